//! Finds what a relation's text says about death.

use std::collections::BTreeSet;

use super::ast::{Expr, ExprKind, Relation, SlotKind, Statement, Transition};

/// Clocks are given by their position among the relation's clocks.
#[derive(Default)]
pub(super) struct Deaths {
    /// It calls `die`.
    pub(super) can_die: bool,
    /// The `c` of each `die(c)`.
    pub(super) killed: BTreeSet<usize>,
    /// The `c` of each `dead(c)`.
    pub(super) watched: BTreeSet<usize>,
}

impl Deaths {
    pub(super) fn of(relation: &Relation, transitions: &[Transition]) -> Self {
        let mut exprs: Vec<&Expr> =
            transitions.iter().filter_map(|transition| transition.guard.as_ref()).collect();
        let mut statements: Vec<&Statement> =
            transitions.iter().filter_map(|transition| transition.action.as_ref()).collect();
        statements.extend(relation.functions.iter().flat_map(|function| &function.body));
        while let Some(statement) = statements.pop() {
            match statement {
                Statement::Block(block) => statements.extend(block),
                Statement::Local { value, .. } | Statement::Expr(value) => exprs.push(value),
                Statement::If { condition, then, otherwise } => {
                    exprs.push(condition);
                    statements.extend(then.iter().chain(otherwise));
                }
                Statement::While { condition, body } => {
                    exprs.push(condition);
                    statements.extend(body);
                }
                Statement::Return { value, .. } => exprs.extend(value),
                Statement::Assign { target, value, .. } => exprs.extend([target, value]),
            }
        }
        let mut deaths = Self::default();
        while let Some(expr) = exprs.pop() {
            exprs.extend(expr.children());
            let ExprKind::Call { function, arguments } = &expr.kind else { continue };
            let is_own = || relation.functions.iter().any(|own| own.name.text == function.text);
            let port = arguments.first().and_then(|argument| port_named(relation, argument));
            match function.text.as_str() {
                "die" if !is_own() => {
                    deaths.can_die = true;
                    deaths.killed.extend(port);
                }
                "dead" if !is_own() => deaths.watched.extend(port),
                _ => {}
            }
        }
        deaths
    }
}

pub(super) fn port_named(relation: &Relation, expr: &Expr) -> Option<usize> {
    let ExprKind::Name(name) = &expr.kind else { return None };
    relation
        .slots
        .iter()
        .filter(|slot| slot.kind == SlotKind::Clock)
        .position(|slot| slot.name.text == name.text)
}

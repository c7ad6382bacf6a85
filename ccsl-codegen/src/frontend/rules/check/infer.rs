//! Finds the types of the members and variables that have none, from how they are used.
//!
//! The first use decides. A later one that disagrees is left for the check of its expression to report.

use rustc_hash::FxHashMap;

use super::{Checker, Meaning};
use crate::frontend::rules::{
    ast::{Expr, Head, Kind, Rule, StatementKind},
    tree::{Comparison, EventId, Type, VariableId},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Term {
    Bool,
    Number,
    Text,
    Member(EventId, usize),
    Variable(VariableId),
}

impl Term {
    fn of(ty: Type) -> Self {
        match ty {
            Type::Bool => Self::Bool,
            Type::Text => Self::Text,
            _ => Self::Number,
        }
    }

    fn ty(self) -> Option<Type> {
        match self {
            Self::Bool => Some(Type::Bool),
            Self::Number => Some(Type::F64),
            Self::Text => Some(Type::Text),
            Self::Member(..) | Self::Variable(_) => None,
        }
    }
}

struct Inference<'c, 'a> {
    checker: &'c mut Checker<'a>,
    /// Each open term may point at another of the same type.
    links: FxHashMap<Term, Term>,
    /// `<` needs numbers or strings, so what is still open in the end is a number for certain.
    ordered: Vec<Term>,
}

impl Checker<'_> {
    pub(super) fn infer_types(&mut self, rules: &[Rule]) {
        let mut inference =
            Inference { checker: self, links: FxHashMap::default(), ordered: Vec::new() };
        rules.iter().for_each(|rule| inference.rule(rule));
        inference.settle();
    }
}

impl Inference<'_, '_> {
    fn rule(&mut self, rule: &Rule) {
        match &rule.head {
            Head::On { triggers, .. } => triggers.iter().for_each(|trigger| _ = self.term(trigger)),
            Head::Once(condition) => self.expect(condition, Term::Bool),
            Head::Span { from, to } => {
                from.iter().chain(to).for_each(|it| self.expect(it, Term::Bool))
            }
            Head::Always | Head::Machine(_) => {}
        }
        rule.visit(&mut |statement| match statement {
            StatementKind::Check(condition) | StatementKind::Deadline { answer: condition, .. } => {
                self.expect(condition, Term::Bool);
            }
            StatementKind::If(branches, _) => {
                branches.iter().for_each(|branch| self.expect(&branch.condition, Term::Bool));
            }
            StatementKind::Print(values) => values.iter().for_each(|value| _ = self.term(value)),
            StatementKind::Assign(name, value) => {
                let target = self.term(&Expr {
                    kind: Kind::Name(name.text.clone()),
                    span: name.span,
                    size: 0,
                });
                self.expect(value, target);
            }
        });
    }

    fn expect(&mut self, expr: &Expr, wanted: Term) {
        let found = self.term(expr);
        self.unify(found, wanted);
    }

    fn term(&mut self, expr: &Expr) -> Term {
        match &expr.kind {
            Kind::Text(_) => Term::Text,
            Kind::Bool(_) | Kind::Transition(_) | Kind::In(_) => Term::Bool,
            Kind::Number(_) | Kind::Now | Kind::TimeAwake => Term::Number,
            Kind::Count(event) | Kind::TimeOf(event) => {
                let _ = self.checker.event(&event.text, event.span);
                Term::Number
            }
            Kind::Name(name) => {
                let meaning = self.checker.meaning(name, expr.span).ok();
                meaning.map_or(Term::Number, |meaning| self.term_of(&meaning))
            }
            Kind::Not(_) | Kind::And(_) | Kind::Or(_) => {
                expr.kind.operands().iter().for_each(|operand| self.expect(operand, Term::Bool));
                Term::Bool
            }
            Kind::Arithmetic(_, operands) => {
                operands.iter().for_each(|operand| self.expect(operand, Term::Number));
                Term::Number
            }
            Kind::Compare(comparison, operands) => {
                let [left, right] = operands.each_ref().map(|operand| self.compared(operand));
                self.unify(left, right);
                if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
                    self.ordered.push(left);
                }
                Term::Bool
            }
        }
    }

    /// An event that is compared is most likely a constant that nobody has declared.
    fn compared(&mut self, operand: &Expr) -> Term {
        let term = self.term(operand);
        let Kind::Name(name) = &operand.kind else { return term };
        if matches!(self.checker.names.get(name), Some((Meaning::Event(_), _))) {
            Term::Number
        } else {
            term
        }
    }

    fn term_of(&self, meaning: &Meaning) -> Term {
        let program = &self.checker.program;
        match *meaning {
            Meaning::Event(_) => Term::Bool,
            Meaning::Constant(ref value) => value.ty().map_or(Term::Number, Term::of),
            Meaning::Variable(variable) if self.checker.is_inferred[variable.0] => {
                Term::Variable(variable)
            }
            Meaning::Variable(variable) => Term::of(program.variables[variable.0].ty),
            Meaning::Member(event, position) => {
                let member = &program.events[event.0].members[position];
                if member.is_guessed { Term::Member(event, position) } else { Term::of(member.ty) }
            }
        }
    }

    fn root(&mut self, mut term: Term) -> Term {
        while let Some(&next) = self.links.get(&term) {
            // Skipping a link keeps chains short.
            let further = self.links.get(&next).copied().unwrap_or(next);
            self.links.insert(term, further);
            term = further;
        }
        term
    }

    fn unify(&mut self, one: Term, other: Term) {
        match [one, other].map(|term| self.root(term)) {
            [one, other] if one == other => {}
            [open, other] | [other, open] if open.ty().is_none() => {
                _ = self.links.insert(open, other)
            }
            _ => {}
        }
    }

    fn settle(mut self) {
        std::mem::take(&mut self.ordered)
            .into_iter()
            .for_each(|term| self.unify(term, Term::Number));
        for term in Vec::from_iter(self.links.keys().copied()) {
            let Some(ty) = self.root(term).ty() else { continue };
            let program = &mut self.checker.program;
            match term {
                Term::Member(event, position) => {
                    let member = &mut program.events[event.0].members[position];
                    (member.ty, member.is_guessed) = (ty, false);
                }
                Term::Variable(variable) => {
                    let variable = &mut program.variables[variable.0];
                    (variable.ty, variable.initial) = (ty, ty.zero());
                }
                Term::Bool | Term::Number | Term::Text => {}
            }
        }
    }
}

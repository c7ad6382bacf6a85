//! Statements. One whose expression has no result does nothing, and breaks its rule if that is a fault.

use super::{Lowering, assign, branch, expression::implied, read, when};
use crate::{
    frontend::rules::tree,
    ir::{self, Attempt, Block, BreachKind, Expr, Operation, Statement, Stop},
    source::Span,
};

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: &[tree::Statement]) -> Block {
        block.iter().flat_map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &tree::Statement) -> Block {
        match statement {
            tree::Statement::Check(condition) => self.test(condition, |this, holds| match holds {
                Expr::Bool(true) => Block::new(),
                _ => when(holds.inverted(), vec![this.breach(condition.span, BreachKind::Failed)]),
            }),
            tree::Statement::Await(deadline) => {
                let [is_running, since] = &self.deadlines[*deadline];
                when(
                    is_running.clone().inverted(),
                    vec![assign(is_running, Expr::Bool(true)), assign(since, self.now())],
                )
            }
            tree::Statement::If(branches, otherwise) => self.branches(branches, otherwise),
            tree::Statement::Print(values, span) => {
                self.attempt(values, Some(*span), |_, values| vec![Statement::Output(values)])
            }
            tree::Statement::Assign(variable, value, span) => {
                self.attempt(std::slice::from_ref(value), Some(*span), |this, values| {
                    if !this.program.variables[variable.0].is_read {
                        return Block::new();
                    }
                    let place = this.variable(*variable);
                    values.into_iter().map(|value| assign(&place, value)).collect()
                })
            }
        }
    }

    fn branches(
        &mut self,
        branches: &[(tree::Expr, tree::Block)],
        otherwise: &tree::Block,
    ) -> Block {
        let [(condition, body), later @ ..] = branches else { return self.block(otherwise) };
        self.test(condition, |this, holds| {
            let then = this.assuming(implied(condition, true), |this| this.block(body));
            let otherwise =
                this.assuming(implied(condition, false), |this| this.branches(later, otherwise));
            branch(holds, then, otherwise)
        })
    }

    /// Runs what `then` makes of the condition's value, if it has one.
    pub(super) fn test(
        &mut self,
        condition: &tree::Expr,
        then: impl FnOnce(&mut Self, Expr) -> Block,
    ) -> Block {
        self.attempt(std::slice::from_ref(condition), Some(condition.span), |this, mut values| {
            then(this, values.remove(0))
        })
    }

    /// `blamed` is the place of a fault, unless faults are to pass in silence.
    pub(super) fn attempt(
        &mut self,
        exprs: &[tree::Expr],
        blamed: Option<Span>,
        then: impl FnOnce(&mut Self, Vec<Expr>) -> Block,
    ) -> Block {
        let values = Vec::from_iter(exprs.iter().map(|expr| self.expression(expr)));
        if !values.iter().any(Expr::may_fault) {
            return then(self, values);
        }
        let locals =
            Vec::from_iter(exprs.iter().map(|expr| self.add_local("value", self.ty(expr.ty))));
        let mut handlers = Vec::new();
        for (stop, span) in [Stop::Overflow, Stop::DivisionByZero].into_iter().zip([blamed; 2]) {
            if let Some(span) = span.filter(|_| values.iter().any(|value| may_stop(value, stop))) {
                handlers.push((stop, vec![self.breach(span, BreachKind::Fault(stop))]));
            }
        }
        let then = then(self, locals.iter().copied().map(read).collect());
        vec![Statement::Attempt(Box::new(Attempt {
            values: locals.into_iter().zip(values).collect(),
            then,
            handlers,
        }))]
    }
}

fn may_stop(expr: &Expr, stop: Stop) -> bool {
    let here = match expr {
        Expr::Apply(Operation::Checked(ir::Arithmetic::Divide | ir::Arithmetic::Remainder), ..) => {
            true
        }
        Expr::Apply(Operation::Checked(_) | Operation::Narrow, ..) => stop == Stop::Overflow,
        _ => false,
    };
    here || expr.operands().iter().any(|operand| may_stop(operand, stop))
}

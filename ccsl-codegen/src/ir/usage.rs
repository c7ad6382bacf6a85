//! What a piece of code reads, writes and risks.

use std::collections::BTreeSet;

use super::{Expr, Function, Statement, Variable};

/// Calls are followed, but a callee's locals are its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Usage {
    pub(crate) reads: BTreeSet<Variable>,
    /// Changed after its declaration, in whole or in part.
    pub(crate) writes: BTreeSet<Variable>,
    pub(crate) loops: bool,
    pub(crate) may_fault: bool,
    /// It has an operation that is not defined everywhere, even if this use of it is known to be.
    pub(crate) is_partial: bool,
}

impl Usage {
    /// The usage of each function, by `FunctionId`.
    pub(crate) fn of_functions(functions: &[Function]) -> Vec<Self> {
        let mut usages = Vec::new();
        for function in functions {
            usages.push(Self::of(&function.body.block, &usages));
        }
        usages
    }

    pub(crate) fn of(block: &[Statement], functions: &[Self]) -> Self {
        let mut usage = Self::default();
        for statement in block {
            statement.visit(&mut |inner| usage.add_statement(inner, functions));
        }
        usage
    }

    /// The positions of the state variables that it touches.
    pub(crate) fn state(&self) -> impl Iterator<Item = usize> {
        self.reads.union(&self.writes).filter_map(|variable| match variable {
            Variable::State(position) => Some(*position),
            Variable::Local(_) => None,
        })
    }

    pub(crate) fn writes_state(&self, position: usize) -> bool {
        self.writes.contains(&Variable::State(position))
    }

    fn add_statement(&mut self, statement: &Statement, functions: &[Self]) {
        for expr in statement.parts().0 {
            self.may_fault |= expr.may_fault();
            expr.visit(&mut |inner| match inner {
                Expr::Variable(variable) => drop(self.reads.insert(*variable)),
                Expr::Index { .. } | Expr::Peek { .. } => self.is_partial = true,
                _ => {}
            });
        }
        match statement {
            Statement::Assign { place, .. }
            | Statement::Shift(place)
            | Statement::SetBit { row: place, .. } => self.writes.extend(place.root()),
            Statement::Push { queue, may_fault, .. } | Statement::Pop { queue, may_fault, .. } => {
                self.writes.extend(queue.root());
                self.may_fault |= may_fault;
                self.is_partial = true;
            }
            Statement::Call { function, .. } => {
                let callee = &functions[function.0];
                let is_state = |variable: &&Variable| matches!(variable, Variable::State(_));
                self.reads.extend(callee.reads.iter().filter(is_state));
                self.writes.extend(callee.writes.iter().filter(is_state));
                self.loops |= callee.loops;
                self.may_fault |= callee.may_fault;
                self.is_partial |= callee.is_partial;
            }
            Statement::WithItem { array, changes: true, .. } => self.writes.extend(array.root()),
            Statement::While { .. } => (self.loops, self.may_fault) = (true, true),
            Statement::Ensure { may_fault, .. } => {
                self.may_fault |= may_fault;
                self.is_partial = true;
            }
            _ => {}
        }
        self.is_partial |= self.may_fault;
    }
}

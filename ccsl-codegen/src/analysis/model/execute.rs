//! Runs an action or a test in all states at once.

use super::{
    super::diagram::{Diagram, Forest, Term, Var},
    evaluate::{Scope, by_value, try_map},
};
use crate::ir::{Body, Expr, Function, StateId, Statement, Variable};

/// A few lines can make calls without number.
const MOST_CALLS: usize = 64;

pub(super) struct Executor<'a> {
    pub(super) forest: &'a mut Forest,
    /// By `StateId`.
    pub(super) state: &'a mut [Option<Diagram>],
    pub(super) variables: &'a [StateId],
    pub(super) functions: &'a [Function],
    pub(super) rows: &'a [(Var, Vec<Var>)],
    /// Where it has faulted, or an `Ensure` has failed.
    pub(super) broken: Diagram,
    /// Whether to run loops and code that may fault.
    pub(super) follows_faults: bool,
    /// How many more rounds of loops it may unroll.
    pub(super) rounds: u32,
    pub(super) calls: usize,
}

struct Frame {
    locals: Vec<Option<Diagram>>,
    result: Diagram,
}

impl Executor<'_> {
    /// Runs `body` within `path`, and gives its result. `None` if diagrams cannot express it.
    pub(super) fn call(
        &mut self,
        body: &Body,
        mut arguments: Vec<Option<Diagram>>,
        path: Diagram,
    ) -> Option<Diagram> {
        self.calls += 1;
        (self.calls <= MOST_CALLS).then_some(())?;
        arguments.resize(body.locals.len(), None);
        let mut frame = Frame { locals: arguments, result: Diagram::FALSE };
        self.block(&body.block, &mut frame, path)?;
        Some(frame.result)
    }

    /// Gives the part of `path` that has not returned.
    fn block(&mut self, block: &[Statement], frame: &mut Frame, path: Diagram) -> Option<Diagram> {
        block.iter().try_fold(path, |path, statement| match path {
            Diagram::FALSE => Some(path),
            _ => self.statement(statement, frame, path),
        })
    }

    fn statement(
        &mut self,
        statement: &Statement,
        frame: &mut Frame,
        path: Diagram,
    ) -> Option<Diagram> {
        if let Statement::While { prelude, condition, body } = statement {
            return self.unroll(prelude, condition, body, frame, path);
        }
        for expr in statement.parts().0 {
            self.note_faults(expr, frame, path)?;
        }
        match statement {
            // It matters that a value cannot be expressed only if it is read.
            Statement::Let(local, value) => {
                frame.locals[local.0] = self.value(value, frame);
            }
            Statement::Assign { place, value } => {
                let value = self.value(value, frame)?;
                self.assign(place, value, frame, path)?;
            }
            Statement::Shift(row) => {
                let old = self.value(row, frame)?;
                let shifted = change_row(self.forest, old, 1, 0)?;
                self.assign(row, shifted, frame, path)?;
            }
            Statement::SetBit { row, index } => {
                let (old, index) = (self.value(row, frame)?, self.value(index, frame)?);
                let set = by_value(self.forest, index, &mut |forest, index| {
                    change_row(forest, old, 0, 1_u32.checked_shl(index as u32).unwrap_or(0))
                })?;
                self.assign(row, set, frame, path)?;
            }
            Statement::Call { function, arguments, into } => {
                let values = arguments.iter().map(|it| self.value(it, frame).map(Some));
                let (values, functions) = (values.collect::<Option<_>>()?, self.functions);
                let result = self.call(&functions[function.0].body, values, path)?;
                into.iter().for_each(|local| frame.locals[local.0] = Some(result));
            }
            Statement::If { condition, then, otherwise } => {
                let condition = self.value(condition, frame)?;
                let paths =
                    [self.forest.and(path, condition), self.forest.without(path, condition)];
                let after_then = self.block(then, frame, paths[0])?;
                let after_otherwise = self.block(otherwise, frame, paths[1])?;
                return Some(self.forest.or(after_then, after_otherwise));
            }
            Statement::Return(value) => {
                if let Some(value) = value {
                    let value = self.value(value, frame)?;
                    frame.result = self.forest.select(path, value, frame.result);
                }
                return Some(Diagram::FALSE);
            }
            Statement::Ensure { condition, may_fault, .. } if self.follows_faults || !may_fault => {
                let holds = self.value(condition, frame)?;
                let fails = self.forest.without(path, holds);
                self.broken = self.forest.or(self.broken, fails);
            }
            Statement::Evaluate(_) | Statement::Print(_) => {}
            _ => return None,
        }
        Some(path)
    }

    fn unroll(
        &mut self,
        prelude: &[Statement],
        condition: &Expr,
        body: &[Statement],
        frame: &mut Frame,
        mut path: Diagram,
    ) -> Option<Diagram> {
        self.follows_faults.then_some(())?;
        let mut ended = Diagram::FALSE;
        while path != Diagram::FALSE {
            path = self.block(prelude, frame, path)?;
            self.note_faults(condition, frame, path)?;
            path = self.forest.without(path, self.broken);
            let goes_on = self.value(condition, frame)?;
            let ends = self.forest.without(path, goes_on);
            (ended, path) = (self.forest.or(ended, ends), self.forest.and(path, goes_on));
            self.rounds = self.rounds.checked_sub((path != Diagram::FALSE).into())?;
            path = self.block(body, frame, path)?;
        }
        Some(ended)
    }

    fn note_faults(&mut self, expr: &Expr, frame: &Frame, path: Diagram) -> Option<()> {
        if expr.may_fault() {
            self.follows_faults.then_some(())?;
            let (variables, locals) = (Some(self.variables), frame.locals.as_slice());
            let scope = Scope { state: self.state, variables, locals, rows: self.rows };
            let faults = scope.faults(self.forest, expr)?;
            let faults = self.forest.and(path, faults);
            self.broken = self.forest.or(self.broken, faults);
        }
        Some(())
    }

    fn value(&mut self, expr: &Expr, frame: &Frame) -> Option<Diagram> {
        let (variables, locals) = (Some(self.variables), frame.locals.as_slice());
        Scope { state: self.state, variables, locals, rows: self.rows }.value(self.forest, expr)
    }

    fn assign(
        &mut self,
        place: &Expr,
        value: Diagram,
        frame: &mut Frame,
        path: Diagram,
    ) -> Option<()> {
        let slot = match place {
            Expr::Variable(Variable::State(position)) => {
                &mut self.state[self.variables[*position].0]
            }
            Expr::Variable(Variable::Local(local)) => &mut frame.locals[local.0],
            _ => return None,
        };
        *slot = Some(self.forest.select(path, value, (*slot)?));
        Some(())
    }
}

/// `(row >> places) | bits`.
fn change_row(forest: &mut Forest, row: Diagram, places: u32, bits: u32) -> Option<Diagram> {
    try_map(forest, row, &mut |forest, term| match term {
        Term::Constant(value) => Some(forest.constant(value >> places | i64::from(bits))),
        Term::Shifted { row, shift, set } if shift + places < u32::BITS => {
            let (shift, set) = (shift + places, set >> places | bits);
            Some(forest.of_term(Term::Shifted { row, shift, set }))
        }
        _ => None,
    })
}

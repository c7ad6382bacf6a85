//! Runs statements over bounds instead of values.

use std::mem;

use super::{
    Interval,
    bounds::{Bounds, Facts, Reach, either},
    expression::{branch, evaluate},
};
use crate::ir::{Block, Body, Expr, Function, Statement, Variable};

/// Statements run, weighted by the variables in scope, before the analysis of one rule gives up.
const BUDGET: usize = 400_000;
/// Rounds of exact growth in a loop, before the bounds that still grow are given up.
const EXACT_ROUNDS: usize = 2;

pub(super) struct Runner<'a> {
    functions: &'a mut [Function],
    spent: usize,
    /// For each variable of the state, all that is ever put in it, if only in the middle of an action.
    pub(super) stored: Vec<Interval>,
}

/// The state and the result with which a body can end.
type Exit = Option<(Vec<Bounds>, Bounds)>;

impl<'a> Runner<'a> {
    pub(super) fn new(functions: &'a mut [Function], start: &Facts) -> Self {
        Self { functions, spent: 0, stored: start.state.iter().map(Bounds::content).collect() }
    }

    pub(super) fn gave_up(&self) -> bool {
        self.spent > BUDGET
    }

    pub(super) fn run(
        &mut self,
        body: &mut Body,
        state: Vec<Bounds>,
        mut arguments: Vec<Bounds>,
    ) -> Exit {
        arguments.resize(body.locals.len(), Bounds::Never);
        let mut exit = None;
        if let Some(end) =
            self.block(&mut body.block, Some(Facts { state, locals: arguments }), &mut exit)
        {
            leave(&mut exit, end, Bounds::Never);
        }
        exit
    }

    fn block(&mut self, block: &mut Block, reach: Reach, exit: &mut Exit) -> Reach {
        block.iter_mut().try_fold(reach?, |facts, statement| self.statement(statement, facts, exit))
    }

    fn statement(&mut self, statement: &mut Statement, mut facts: Facts, exit: &mut Exit) -> Reach {
        self.spent += 1 + (facts.state.len() + facts.locals.len()) / 4;
        if self.gave_up() {
            return None;
        }
        match statement {
            Statement::Let(local, value) => facts.locals[local.0] = evaluate(value, &mut facts),
            Statement::Assign { place, value } => {
                let value = evaluate(value, &mut facts);
                evaluate(place, &mut facts);
                self.record(place, &value);
                facts.store(place, value);
            }
            Statement::Push { queue, item, may_fault, .. } => {
                let item = evaluate(item, &mut facts);
                self.record(queue, &item);
                resize(queue, 1, &item, may_fault, &mut facts)?;
            }
            Statement::Pop { queue, into, may_fault, .. } => {
                facts.locals[into.0] = resize(queue, -1, &Bounds::Never, may_fault, &mut facts)?;
            }
            Statement::Call { function, arguments, into } => {
                let arguments =
                    arguments.iter_mut().map(|argument| evaluate(argument, &mut facts)).collect();
                let mut body = mem::take(&mut self.functions[function.0].body);
                let returned = self.run(&mut body, mem::take(&mut facts.state), arguments);
                self.functions[function.0].body = body;
                let (state, result) = returned?;
                facts.state = state;
                if let Some(local) = into {
                    *facts.variable(Variable::Local(*local)) = result;
                }
            }
            Statement::If { condition, then, otherwise } => {
                let [if_true, if_false] = branch(condition, Some(facts));
                return either(
                    self.block(then, if_true, exit),
                    self.block(otherwise, if_false, exit),
                );
            }
            Statement::While { prelude, condition, body } => {
                return self.repeat(prelude, condition, body, facts, exit);
            }
            Statement::Repeat { counter, times, body } => {
                facts.locals[counter.0] =
                    Bounds::Scalar(Interval::new(0, evaluate(times, &mut facts).interval().high));
                // A condition that can go either way, and tells nothing.
                let mut open = Expr::Bit(Box::new([Expr::Bool(false), Expr::Int(0)]));
                return self.repeat(&mut Vec::new(), &mut open, body, facts, exit);
            }
            Statement::Return(value) => {
                let result =
                    value.as_mut().map_or(Bounds::Never, |value| evaluate(value, &mut facts));
                leave(exit, facts, result);
                return None;
            }
            Statement::Ensure { condition, may_fault, .. } => {
                let [if_true, if_false] = branch(condition, Some(facts));
                *may_fault |= if_false.is_some();
                return if_true;
            }
            // Controllers have neither.
            Statement::WithItem { .. }
            | Statement::Step(_)
            | Statement::Attempt(_)
            | Statement::Output(_) => {}
            Statement::Evaluate(value)
            | Statement::Print(value)
            | Statement::Shift(value)
            | Statement::SetBit { index: value, .. } => drop(evaluate(value, &mut facts)),
        }
        Some(facts)
    }

    fn record(&mut self, place: &Expr, value: &Bounds) {
        if let Some(Variable::State(position)) = place.root() {
            self.stored[position] = self.stored[position].join(value.content());
        }
    }

    fn repeat(
        &mut self,
        prelude: &mut Block,
        condition: &mut Expr,
        body: &mut Block,
        mut head: Facts,
        exit: &mut Exit,
    ) -> Reach {
        let mut round = 0;
        loop {
            let tested = self.block(prelude, Some(head.clone()), exit);
            let [entering, leaving] = branch(condition, tested);
            let Some(again) = self.block(body, entering, exit) else { return leaving };
            let grown =
                if round < EXACT_ROUNDS { head.join(&again) } else { head.widen(&again, &[0]) };
            if grown == head {
                return leaving;
            }
            head = grown;
            round += 1;
        }
    }
}

fn leave(exit: &mut Exit, facts: Facts, result: Bounds) {
    *exit = Some(match exit.take() {
        None => (facts.state, result),
        Some((state, earlier)) => (
            state.iter().zip(&facts.state).map(|(old, new)| old.join(new)).collect(),
            earlier.join(&result),
        ),
    });
}

/// Adds an item to a queue or takes one. Gives the bounds of its items, or `None` if this always faults.
fn resize(
    queue: &mut Expr,
    change: i64,
    added: &Bounds,
    may_fault: &mut bool,
    facts: &mut Facts,
) -> Option<Bounds> {
    let Bounds::Sequence { item, length, capacity } = evaluate(queue, facts) else { return None };
    let (wanted, possible) =
        (Interval::new(length.low + change, length.high + change), Interval::new(0, capacity));
    *may_fault |= !wanted.is_within(possible);
    let (item, length) = (item.join(added), wanted.meet(possible));
    facts.store(queue, Bounds::Sequence { item: Box::new(item.clone()), length, capacity });
    (!length.is_empty()).then_some(item)
}

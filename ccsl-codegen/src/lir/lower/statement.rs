//! Statements of the IR.

use super::{
    expression::{Scope, zero},
    variables::ROUNDS,
};
use crate::{
    ir::{self, Attempt, LocalId, Step, Usage, Variable},
    lir::{
        Binding, Block, Closure, Expr, Intrinsic, Name, Operator, Pattern, Statement, Type,
        build::{arm, boolean, choose, repeat, tuple, when},
    },
};

/// What a monitor prints to.
pub(super) const SINK: Name = Name::Fixed("sink");

pub(super) struct Writer<'a> {
    pub(super) scope: Scope<'a>,
    pub(super) usage: &'a Usage,
    /// The spec's own assignments are in it, and not only those that the compiler has made up.
    pub(super) has_dead_stores: bool,
}

impl Writer<'_> {
    pub(super) fn declaration(&self, local: LocalId) -> (Pattern, Type) {
        let ty = Type::Value(self.scope.locals[local.0].ty.clone());
        let is_reference = self.scope.references.contains(&local);
        (self.binding(local), if is_reference { ty.reference(false) } else { ty })
    }

    fn binding(&self, local: LocalId) -> Pattern {
        let is_reference = self.scope.references.contains(&local);
        let is_written = self.usage.writes.contains(&Variable::Local(local));
        Pattern::Bind(Binding {
            is_reference,
            has_dead_stores: self.has_dead_stores && is_written && !is_reference,
            ..Binding::new(self.scope.local_names[local.0].clone())
        })
    }

    fn bindings(&self, locals: impl Iterator<Item = LocalId>) -> Pattern {
        Pattern::tuple(locals.map(|local| self.binding(local)).collect())
    }

    fn declare(&self, local: LocalId, value: Expr) -> Statement {
        let (pattern, ty) = self.declaration(local);
        Statement::Let(pattern, Some(ty), value)
    }

    /// The whole body of a function.
    pub(super) fn body(&mut self, block: &[ir::Statement]) -> Block {
        let (block, value) = match block.split_last() {
            Some((ir::Statement::Return(value), before)) => (before, self.result(value.as_ref())),
            Some((last, _)) if last.diverges() => (block, None),
            _ => (block, self.result(None)),
        };
        Block { statements: self.block(block), value }
    }

    fn result(&self, value: Option<&ir::Expr>) -> Option<Expr> {
        let value = value.map(|value| self.scope.value(value));
        if self.usage.is_partial { Some(Operator::Ok.of(value)) } else { value }
    }

    pub(super) fn block(&mut self, block: &[ir::Statement]) -> Vec<Statement> {
        block.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &ir::Statement) -> Statement {
        let scope = &self.scope;
        match statement {
            ir::Statement::Let(local, value) => self.declare(*local, scope.value(value)),
            ir::Statement::Assign { place, value } => scope.assignment(place, value),
            ir::Statement::Shift(row) => Intrinsic::ShiftDown.of([scope.place(row, true)]).run(),
            ir::Statement::SetBit { row, index } => Intrinsic::Put
                .of([scope.place(row, true), scope.position(index), boolean(true)])
                .run(),
            ir::Statement::Repeat { counter, times, body } => {
                repeat(self.binding(*counter), scope.value(times), self.block(body))
            }
            ir::Statement::Push { queue, end, item, .. } => {
                let operands = [scope.place(queue, true), scope.stored(queue, item)];
                Intrinsic::Push(*end).of(operands).tried().run()
            }
            ir::Statement::Pop { queue, end, into, .. } => {
                let item = Intrinsic::Pop(*end).of([scope.place(queue, true)]).tried();
                let narrow = scope.narrow_type(queue).into_iter();
                self.declare(
                    *into,
                    narrow.fold(item, |item, narrow| Intrinsic::Extend(narrow).of([item])),
                )
            }
            ir::Statement::Call { function, arguments, into } => {
                let callee = &scope.functions[function.0];
                let rounds = callee.usage.loops.then(|| ROUNDS.get());
                let call =
                    callee.call(&scope.state, scope.values(arguments).into_iter().chain(rounds));
                let call = if callee.usage.is_partial { call.tried() } else { call };
                match into {
                    Some(local) => self.declare(*local, call),
                    None => call.run(),
                }
            }
            ir::Statement::If { condition, then, otherwise } => {
                choose(scope.value(condition), self.block(then), self.block(otherwise)).run()
            }
            ir::Statement::While { prelude, condition, body } => {
                self.repeat(prelude, condition, body)
            }
            ir::Statement::Return(value) => Statement::Return(self.result(value.as_ref())),
            ir::Statement::Ensure { condition, failure, .. } => {
                Intrinsic::Ensure(*failure).of([scope.value(condition)]).tried().run()
            }
            ir::Statement::WithItem { item, array, index, changes, body } => {
                let operands = [scope.place(array, *changes), scope.position(index)];
                let found = Intrinsic::Get { is_mutable: *changes }.of(operands);
                self.scope.references.insert(*item);
                let present = arm(Pattern::Some(Box::new(self.binding(*item))), self.block(body));
                Expr::Match(Box::new(found), vec![present, arm(Pattern::Any, [])]).run()
            }
            ir::Statement::Step(step) => self.step(step),
            ir::Statement::Attempt(attempt) => self.attempt(attempt),
            ir::Statement::Output(values) => {
                let types = values.iter().map(|value| scope.type_of(value).clone()).collect();
                Intrinsic::Print(types)
                    .of([SINK.get()].into_iter().chain(scope.values(values)))
                    .run()
            }
            ir::Statement::Evaluate(value) | ir::Statement::Print(value) => {
                Statement::Let(Pattern::Any, None, scope.place(value, false).borrow(false))
            }
        }
    }

    fn attempt(&mut self, Attempt { values, then, handlers }: &Attempt) -> Statement {
        let results = tuple(values.iter().map(|value| self.scope.value(&value.1)).collect());
        let outcome = Intrinsic::Attempt.of([Closure::new([], Operator::Ok.of([results])).into()]);
        let names = self.bindings(values.iter().map(|value| value.0));
        let mut arms = vec![arm(Pattern::Ok(Box::new(names)), self.block(then))];
        for (stop, block) in handlers {
            arms.push(arm(Pattern::Err(Box::new(Pattern::Stop(*stop))), self.block(block)));
        }
        arms.push(arm(Pattern::Err(Box::new(Pattern::Any)), []));
        Expr::Match(Box::new(outcome), arms).run()
    }

    fn step(&self, Step { procedure, instance, arguments, into, guard }: &Step) -> Statement {
        let scope = &self.scope;
        let instance = instance.iter().map(|instance| scope.place(instance, true).borrow(true));
        let arguments =
            arguments.iter().map(|argument| match scope.type_of(argument).is_scalar() {
                true => scope.value(argument),
                false => scope.place(argument, false).borrow(false),
            });
        let call = scope.procedures[*procedure].call(instance.chain(arguments));
        let zeros = || tuple(into.iter().map(|local| zero(&scope.locals[local.0].ty)).collect());
        let results = match guard {
            Some(guard) => choose(scope.value(guard), call, zeros()),
            None => call,
        };
        Statement::Let(self.bindings(into.iter().copied()), None, results)
    }

    fn repeat(
        &mut self,
        prelude: &[ir::Statement],
        condition: &ir::Expr,
        body: &[ir::Statement],
    ) -> Statement {
        let mut round = self.block(prelude);
        let mut at_start = None;
        match condition {
            ir::Expr::Bool(true) => {}
            _ if prelude.is_empty() => at_start = Some(self.scope.value(condition)),
            _ => {
                round.push(when(self.scope.value(&condition.clone().negated()), [Statement::Break]))
            }
        }
        round.push(Intrinsic::Spend.of([ROUNDS.get()]).tried().run());
        round.extend(self.block(body));
        Statement::While(at_start, round.into())
    }
}

//! Calls and iterators. One is inlined only if it would otherwise need its own results.

use super::{
    Made,
    draft::{Draft, Frame, Guard, guarded, highest, read},
    ty, zero,
};
use crate::{
    frontend::lustre::{
        analysis::is_opaque,
        tree::{Call, Clock, Kind, Node},
    },
    ir::{Expr, LocalId, Statement, Step, Type, Value},
    source::Problem,
};

impl<'a> Draft<'_, 'a> {
    pub(super) fn call(
        &mut self,
        frame: &mut Frame<'a>,
        call: &Call,
        may_be_in_cycle: bool,
    ) -> Result<(), Problem> {
        let (callee, guard) =
            (&self.lowering.program.nodes[call.callee.0], self.guard(frame, call.clock));
        let mut targets: Vec<LocalId> =
            call.targets.iter().map(|target| frame.locals[target.0]).collect();
        if may_be_in_cycle && !is_opaque(call, self.lowering.summaries) {
            return self.inline(frame, call, &targets, guard);
        }
        let made = self.lowering.procedure_of(call.callee)?;
        if made.asserts {
            targets.push(self.local("failed", Type::Int));
            self.failures.extend(targets.last().copied().map(read));
        }
        let instance = Type::Instance(made.procedure);
        let block = match call.iteration {
            Some((iterator, rounds)) => {
                self.iterate(frame, call, made, (iterator.accumulators(), rounds), &targets)
            }
            None => {
                let arguments = (0..callee.inputs)
                    .map(|input| {
                        self.expr(frame, &call.arguments[input], clock_of(call, callee, input))
                    })
                    .collect();
                let instance = made.has_state.then(|| {
                    self.new_state(&callee.name, instance, Value::List(Vec::new())).read()
                });
                let step = Step {
                    procedure: made.procedure,
                    instance,
                    arguments,
                    into: targets.clone(),
                    guard: guard.map(read),
                };
                vec![Statement::Step(Box::new(step))]
            }
        };
        self.definitions.push((targets, block));
        Ok(())
    }

    /// `targets` ends in the rank of a failed assertion, if the callee gives one.
    fn iterate(
        &mut self,
        frame: &mut Frame<'a>,
        call: &Call,
        made: Made,
        (accumulators, rounds): (usize, usize),
        targets: &[LocalId],
    ) -> Vec<Statement> {
        let (callee, counter) =
            (&self.lowering.program.nodes[call.callee.0], self.local("index", Type::Int));
        let mut arrays: Vec<(LocalId, Expr, bool)> = Vec::new();
        let mut item_of = |draft: &mut Self, name: &str, ty: Type, array: Expr, changes: bool| {
            arrays.push((draft.local(name, ty), array, changes));
            read(LocalId(draft.locals.len() - 1))
        };
        let instance = made.has_state.then(|| {
            let (item, initial) = (
                Type::Instance(made.procedure),
                Value::List(vec![Value::List(Vec::new()); rounds]),
            );
            let array = self.new_state(
                &callee.name,
                Type::Array { item: Box::new(item.clone()), length: rounds },
                initial,
            );
            item_of(self, "instance", item, array.read(), true)
        });
        let mut block: Vec<Statement> = targets
            .iter()
            .map(|&target| Statement::Let(target, zero(&self.locals[target.0].ty)))
            .collect();
        let mut arguments = Vec::new();
        for (position, (argument, input)) in
            call.arguments.iter().zip(callee.input_variables()).enumerate()
        {
            arguments.push(match &argument.kind {
                _ if position < accumulators => {
                    block[0] = Statement::Let(targets[0], self.expr(frame, argument, call.clock));
                    read(targets[0])
                }
                Kind::Repeat(item) => self.place(frame, item, call.clock),
                _ => {
                    let array = self.place(frame, argument, call.clock);
                    item_of(self, &input.name, ty(&input.ty), array, false)
                }
            });
        }
        let (mut into, mut assignments) = (Vec::new(), Vec::new());
        for (position, &target) in targets.iter().enumerate() {
            let output = callee.output_variables().get(position);
            let result = self.local(
                output.map_or("failed", |output| &output.name),
                output.map_or(Type::Int, |output| ty(&output.ty)),
            );
            let (place, value) = match output {
                None => (read(target), highest(read(target), read(result))),
                Some(_) if position < accumulators => (read(target), read(result)),
                Some(output) => {
                    (item_of(self, "slot", ty(&output.ty), read(target), true), read(result))
                }
            };
            into.push(result);
            assignments.push(Statement::Assign { place, value });
        }
        assignments.insert(
            0,
            Statement::Step(Box::new(Step {
                procedure: made.procedure,
                instance,
                arguments,
                into,
                guard: None,
            })),
        );
        let body = arrays.into_iter().rev().fold(assignments, |body, (item, array, changes)| {
            vec![Statement::WithItem { item, array, index: read(counter), changes, body }]
        });
        block.extend(guarded(
            self.guard(frame, call.clock),
            vec![Statement::Repeat { counter, times: Expr::Int(rounds as i32), body }],
        ));
        block
    }

    /// An iterator becomes a copy of the node for each round.
    fn inline(
        &mut self,
        frame: &mut Frame<'a>,
        call: &Call,
        targets: &[LocalId],
        guard: Guard,
    ) -> Result<(), Problem> {
        let callee = &self.lowering.program.nodes[call.callee.0];
        let (whole, rounds) = call
            .iteration
            .map_or((usize::MAX, 1), |(iterator, rounds)| (iterator.accumulators(), rounds));
        let mut arguments: Vec<Expr> = (0..callee.inputs)
            .map(|input| self.place(frame, &call.arguments[input], clock_of(call, callee, input)))
            .collect();
        let mut results: Vec<Vec<Expr>> = vec![Vec::new(); targets.len()];
        for round in 0..rounds {
            let mut inner = self.frame(callee, guard);
            for (position, (argument, &input)) in arguments.iter().zip(&inner.locals).enumerate() {
                self.define(
                    input,
                    if position < whole { argument.clone() } else { argument.clone().field(round) },
                    None,
                );
            }
            self.add_body(&mut inner, true)?;
            results
                .iter_mut()
                .zip(&inner.locals[callee.inputs..])
                .for_each(|(results, &output)| results.push(read(output)));
            if whole == 1 {
                arguments[0] = read(inner.locals[callee.inputs]);
            }
        }
        for (position, (&target, mut results)) in targets.iter().zip(results).enumerate() {
            let value = if position < whole {
                results.remove(rounds - 1)
            } else {
                Expr::Build(results, self.locals[target.0].ty.clone())
            };
            self.define(target, value, None);
        }
        Ok(())
    }
}

/// The clock of an argument.
fn clock_of(call: &Call, callee: &Node, input: usize) -> Clock {
    match callee.variables[input].clock {
        Clock::On(clock, tag) if let Kind::Variable(variable) = call.arguments[clock.0].kind => {
            Clock::On(variable, tag)
        }
        _ => call.clock,
    }
}

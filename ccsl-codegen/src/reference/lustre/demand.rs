//! Works out variables on demand, across calls.
//!
//! A chain of dependencies can be longer than any stack, so nothing recurses from one variable to
//! the next. An attempt notes what it lacks and goes on as if that were unknown. Its result is then
//! thrown away, and it is repeated once those questions have answers.

use std::cell::RefCell;

use super::{
    Flow, Value,
    instance::{Answer, Caller, Definition, Instance, InstanceId, Question},
};
use crate::{
    frontend::lustre::tree::{Clock, VariableId},
    reference::Undefined,
};

/// A clock in one instant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tick {
    Quiet,
    Ticks,
    /// It ticks, but it has been nil before.
    Spoiled,
    Unknown,
}

impl Tick {
    fn gate(self, value: impl FnOnce() -> Value) -> Flow {
        match self {
            Self::Quiet => Flow::Absent,
            Self::Ticks => Flow::Present(value()),
            Self::Spoiled => Flow::Present(Value::Nil),
            Self::Unknown => Flow::Unknown,
        }
    }
}

/// Answers a question, and all that it depends on.
pub(super) fn settle(
    instances: &mut [Instance],
    wanted: (InstanceId, Question),
) -> Result<(), Undefined> {
    let mut agenda = vec![wanted];
    while let Some(&(id, question)) = agenda.last() {
        if let Some(Answer::Found(_)) = instances[id].known.get(&question) {
            agenda.pop();
            continue;
        }
        let attempt = Attempt::new(instances);
        let flow = attempt.answer(id, question);
        let lacking = attempt.lacking.into_inner();
        let answer = if lacking.is_empty() { Answer::Found(flow) } else { Answer::Pending };
        instances[id].known.insert(question, answer);
        if lacking.iter().any(|(id, question)| instances[*id].known.contains_key(question)) {
            let node = &instances[id].node.name;
            return Err(Undefined(format!("a flow of `{node}` depends on itself")));
        }
        agenda.extend(lacking);
    }
    Ok(())
}

pub(super) struct Attempt<'a, 'p> {
    pub(super) instances: &'a [Instance<'p>],
    lacking: RefCell<Vec<(InstanceId, Question)>>,
}

impl<'a, 'p> Attempt<'a, 'p> {
    pub(super) fn new(instances: &'a [Instance<'p>]) -> Self {
        Self { instances, lacking: RefCell::default() }
    }

    fn ask(&self, id: InstanceId, question: Question) -> Flow {
        if let Some(Answer::Found(flow)) = self.instances[id].known.get(&question) {
            return flow.clone();
        }
        self.lacking.borrow_mut().push((id, question));
        Flow::Unknown
    }

    pub(super) fn flow(&self, id: InstanceId, variable: VariableId) -> Flow {
        self.ask(id, Question::Variable(variable.0))
    }

    pub(super) fn tick(&self, id: InstanceId, clock: Clock) -> Tick {
        let Clock::On(variable, tag) = clock else {
            return match self.ask(id, Question::Activity) {
                Flow::Absent => Tick::Quiet,
                Flow::Present(Value::Nil) => Tick::Spoiled,
                Flow::Present(_) => Tick::Ticks,
                Flow::Unknown => Tick::Unknown,
            };
        };
        let flow = self.flow(id, variable);
        match flow.value().tag() {
            _ if flow == Flow::Absent => Tick::Quiet,
            None => Tick::Unknown,
            Some(found) if found != tag => Tick::Quiet,
            Some(_) if self.instances[id].was_nil[variable.0] => Tick::Spoiled,
            Some(_) => Tick::Ticks,
        }
    }

    /// The clock that a variable is on.
    pub(super) fn tick_of(&self, id: InstanceId, variable: VariableId) -> Tick {
        self.tick(id, self.instances[id].node.variables[variable.0].clock)
    }

    /// An argument is on the clock of the input that takes it.
    pub(super) fn tick_of_argument(&self, id: InstanceId, call: usize, position: usize) -> Tick {
        self.tick_of(self.instances[id].callees[call].start, VariableId(position))
    }

    fn answer(&self, id: InstanceId, question: Question) -> Flow {
        let Instance { node, caller, definitions, .. } = &self.instances[id];
        match question {
            Question::Activity => {
                let tick = caller.map_or(Tick::Ticks, |Caller { instance, call, .. }| {
                    self.tick(instance, self.instances[instance].node.calls[call].clock)
                });
                tick.gate(|| Value::Bool(true))
            }
            Question::Argument { call, position } => self
                .tick_of_argument(id, call, position)
                .gate(|| self.evaluate(id, &node.calls[call].arguments[position])),
            Question::Variable(variable) => {
                self.tick_of(id, VariableId(variable)).gate(|| match definitions[variable] {
                    Definition::Input => self.input(id, variable),
                    Definition::Equation(value) => self.evaluate(id, value),
                    Definition::Result { call, position } => self.result(id, call, position),
                })
            }
        }
    }

    fn input(&self, id: InstanceId, position: usize) -> Value {
        let Caller { instance, call, round } =
            self.instances[id].caller.expect("the main node's inputs are given");
        let argument = || self.ask(instance, Question::Argument { call, position }).value();
        match self.instances[instance].node.calls[call].iteration {
            Some((iterator, _)) if position >= iterator.accumulators() => argument().part(round),
            Some(_) if round > 0 => self.output(id - 1, 0),
            _ => argument(),
        }
    }

    fn result(&self, id: InstanceId, call: usize, position: usize) -> Value {
        let rounds = self.instances[id].callees[call].clone();
        match self.instances[id].node.calls[call].iteration {
            Some((iterator, _)) if position >= iterator.accumulators() => {
                Value::List(rounds.map(|round| self.output(round, position)).collect())
            }
            _ => self.output(rounds.end - 1, position),
        }
    }

    fn output(&self, id: InstanceId, position: usize) -> Value {
        self.flow(id, VariableId(self.instances[id].node.inputs + position)).value()
    }
}

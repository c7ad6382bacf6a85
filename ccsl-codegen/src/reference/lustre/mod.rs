//! Runs a checked Lustre program, and carries nil where generated code has a zero.
//!
//! An instant has two phases. Every variable is worked out on demand from the inputs and the
//! memories, and then the memories advance.

mod advance;
mod demand;
mod expression;
mod instance;
mod operators;
pub(crate) mod text;
mod value;

pub(crate) use operators::{from_integer, from_real};
pub(crate) use value::{Flow, Value, part_count};

use std::collections::BTreeMap;

use super::Undefined;
use crate::{
    frontend::lustre::tree::{Clock, Node, Program, VariableId},
    source::Span,
};
use demand::Attempt;
use instance::{Answer, Instance, Question};

/// A program in one state. Expressions recurse, so a step needs a deep stack.
pub(crate) struct Interpreter<'p> {
    instances: Vec<Instance<'p>>,
}

/// What can be seen of one instant.
pub(crate) struct Reaction {
    pub(crate) outputs: Vec<Flow>,
    /// In the order of [`Interpreter::assertions`].
    pub(crate) verdicts: Vec<Verdict>,
}

/// Of an `assert` in several instances, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    /// It is true, or its clock is quiet.
    Holds,
    Nil,
    Fails,
}

impl<'p> Interpreter<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        Self { instances: instance::instantiate(program) }
    }

    /// Each `assert` that can be reached, once, in the order of the text, with its node's name.
    pub(crate) fn assertions(&self) -> BTreeMap<Span, &'p str> {
        let of_node = |node: &'p Node| node.assertions.iter().map(|it| (it.span, &*node.name));
        self.instances.iter().flat_map(|instance| of_node(instance.node)).collect()
    }

    /// The inputs have to respect their clocks: see [`is_due`].
    pub(crate) fn step(&mut self, inputs: &[Flow]) -> Result<Reaction, Undefined> {
        let instances = &mut self.instances;
        for (position, flow) in inputs.iter().enumerate() {
            instances[0].known.insert(Question::Variable(position), Answer::Found(flow.clone()));
        }
        for id in 0..instances.len() {
            demand::settle(instances, (id, Question::Activity))?;
            for variable in 0..instances[id].node.variables.len() {
                demand::settle(instances, (id, Question::Variable(variable)))?;
            }
        }
        let reaction = self.reaction();
        advance::advance(&mut self.instances);
        Ok(reaction)
    }

    fn reaction(&self) -> Reaction {
        let (settled, main) = (Attempt::new(&self.instances), self.instances[0].node);
        let mut verdicts = BTreeMap::new();
        for (id, instance) in self.instances.iter().enumerate() {
            for assertion in &instance.node.assertions {
                let verdict = match settled.flow(id, assertion.condition) {
                    Flow::Absent | Flow::Present(Value::Bool(true)) => Verdict::Holds,
                    Flow::Present(Value::Bool(false)) => Verdict::Fails,
                    _ => Verdict::Nil,
                };
                let worst = verdicts.entry(assertion.span).or_insert(verdict);
                *worst = verdict.max(*worst);
            }
        }
        let outputs = main.inputs..main.inputs + main.outputs;
        Reaction {
            outputs: outputs.map(|output| settled.flow(0, VariableId(output))).collect(),
            verdicts: verdicts.into_values().collect(),
        }
    }
}

/// Does the clock of this input tick, if the inputs have these values?
pub(crate) fn is_due(node: &Node, mut input: usize, values: &[Value]) -> bool {
    while let Clock::On(variable, tag) = node.variables[input].clock {
        if values[variable.0].tag() != Some(tag) {
            return false;
        }
        input = variable.0;
    }
    true
}

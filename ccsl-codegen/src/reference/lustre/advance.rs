//! The end of an instant: with every variable known, each memory whose clock ticks takes its value.

use std::collections::VecDeque;

use super::{
    Flow, Value,
    demand::{Attempt, Tick},
    instance::{Instance, InstanceId, Memory, Site},
};
use crate::frontend::lustre::tree::{Clock, Expr, Kind, VariableId};

enum Update {
    Set(Memory),
    /// Of `fby`. `first` counts only if it is the first.
    Push {
        first: Value,
        newest: Value,
        delay: usize,
    },
}

pub(super) fn advance(instances: &mut [Instance]) {
    // Nothing changes until all has been read, since an operand may read another memory.
    let attempt = Attempt::new(instances);
    let changes = Vec::from_iter((0..instances.len()).map(|id| attempt.changes(id)));
    for (instance, (updates, nils)) in instances.iter_mut().zip(changes) {
        nils.into_iter().for_each(|variable| instance.was_nil[variable] = true);
        for (site, update) in updates {
            match update {
                Update::Set(memory) => drop(instance.memories.insert(site, memory)),
                Update::Push { first, newest, delay } => {
                    let empty = Memory::Delayed { first, past: VecDeque::new() };
                    if let Memory::Delayed { past, .. } =
                        instance.memories.entry(site).or_insert(empty)
                    {
                        past.push_back(newest);
                        past.drain(..past.len().saturating_sub(delay));
                    }
                }
            }
        }
        instance.known.clear();
    }
}

impl Attempt<'_, '_> {
    /// What the memories of an instance are to take, and which of its variables are nil.
    fn changes(&self, id: InstanceId) -> (Vec<(Site, Update)>, Vec<usize>) {
        let (node, mut updates) = (self.instances[id].node, Vec::new());
        for equation in &node.equations {
            self.collect(id, &equation.value, self.tick_of(id, equation.target), &mut updates);
        }
        for (call, arguments) in node.calls.iter().map(|call| &call.arguments).enumerate() {
            for (position, argument) in arguments.iter().enumerate() {
                self.collect(id, argument, self.tick_of_argument(id, call, position), &mut updates);
            }
        }
        let is_nil = |&variable: &usize| {
            matches!(self.flow(id, VariableId(variable)), Flow::Unknown | Flow::Present(Value::Nil))
        };
        (updates, (0..node.variables.len()).filter(is_nil).collect())
    }

    /// It enters every branch, since only clocks stop time. Below a clock that has been nil, no
    /// memory is read again.
    fn collect(&self, id: InstanceId, expr: &Expr, tick: Tick, updates: &mut Vec<(Site, Update)>) {
        if tick == Tick::Ticks {
            updates.extend(self.update(id, expr).map(|update| (Site::of(expr), update)));
        }
        for (position, operand) in expr.operands().into_iter().enumerate() {
            let tick = match expr.kind {
                Kind::When(_, variable, _) => self.tick_of(id, variable),
                Kind::Merge(variable, _) => self.tick(id, Clock::On(variable, position)),
                _ => tick,
            };
            self.collect(id, operand, tick, updates);
        }
    }

    fn update(&self, id: InstanceId, expr: &Expr) -> Option<Update> {
        Some(match &expr.kind {
            Kind::Arrow(_) => Update::Set(Memory::Started),
            Kind::Pre(operand) => Update::Set(Memory::Last(self.evaluate(id, operand))),
            Kind::Current(_) => Update::Set(Memory::Last(self.evaluate(id, expr))),
            Kind::Fby { first, flow, delay } => Update::Push {
                first: self.evaluate(id, first),
                newest: self.evaluate(id, flow),
                delay: *delay,
            },
            _ => return None,
        })
    }
}

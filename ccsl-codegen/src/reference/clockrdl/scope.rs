//! What one evaluation can see, change and spend.

use std::sync::Arc;

use ccsl_rt::Fault;

use super::{
    network::Slots,
    value::{Outcome, Value, undefined},
};
use crate::{
    frontend::clockrdl::ast::{NewClock, Relation, SlotKind},
    limits,
    reference::{
        Clocks,
        inventory::{Inventory, qualified},
    },
};

/// Well past the compiler's limit, which counts differently, and still within the deep stack.
const DEPTH: usize = 3 * limits::EVALUATION_DEPTH;

pub(super) struct Scope<'a> {
    /// `None` for the arguments of the root.
    pub(super) relation: Option<&'a Relation>,
    pub(super) slots: Arc<Slots>,
    /// Those of all composites.
    pub(super) variables: Arc<Vec<Value>>,
    /// Those of the running function or action, the innermost last.
    pub(super) locals: Vec<Local<'a>>,
    pub(super) phase: Phase<'a>,
    pub(super) limits: Limits,
    pub(super) prints: Vec<String>,
    /// Whether `die` was called, and with which clocks.
    pub(super) dies: bool,
    pub(super) victims: Clocks,
    rounds: u64,
    depth: usize,
}

#[derive(Clone)]
pub(super) struct Local<'a> {
    pub(super) name: &'a str,
    pub(super) value: Value,
    pub(super) constant: bool,
}

pub(super) enum Phase<'a> {
    Instantiation { path: &'a str, world: &'a mut World },
    Guard { dead: &'a Clocks },
    Action { dead: &'a Clocks },
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) queue_capacity: usize,
    pub(super) loop_rounds: u32,
}

/// What all evaluations during instantiation share.
#[derive(Default)]
pub(super) struct World {
    pub(super) inventory: Inventory,
    /// The first values of the composites' variables.
    pub(super) variables: Arc<Vec<Value>>,
    pub(super) always: Clocks,
    work: u64,
}

impl World {
    pub(super) fn visible_clock(&mut self, path: &str, name: &str) -> usize {
        let clock = self.inventory.create_clock();
        self.inventory.reveal(clock, qualified(path, name));
        clock
    }

    pub(super) fn create_clock(&mut self, path: &str, written: &NewClock) -> Value {
        Value::Clock(match written.name.text.as_str() {
            "always" => {
                let clock = self.inventory.create_clock();
                self.always.insert(clock);
                clock
            }
            _ if written.internal => self.inventory.create_clock(),
            name => self.visible_clock(path, name),
        })
    }

    /// Counts a loop round, a call or an instance, so that instantiation ends whatever the spec.
    pub(super) fn spend(&mut self) -> Outcome<()> {
        self.work += 1;
        if self.work > 2 * limits::FUEL {
            return Err(undefined("instantiation does not end"));
        }
        Ok(())
    }
}

impl<'a> Scope<'a> {
    pub(super) fn new(
        relation: Option<&'a Relation>,
        slots: Arc<Slots>,
        variables: Arc<Vec<Value>>,
        phase: Phase<'a>,
        limits: Limits,
    ) -> Self {
        Self {
            relation,
            slots,
            variables,
            locals: Vec::new(),
            phase,
            limits,
            prints: Vec::new(),
            dies: false,
            victims: Clocks::new(),
            rounds: 0,
            depth: 0,
        }
    }

    fn slot(&self, name: &str) -> Option<(usize, SlotKind)> {
        let mut slots = self.relation?.slots.iter().enumerate();
        slots.find(|(_, slot)| slot.name.text == name).map(|(at, slot)| (at, slot.kind))
    }

    pub(super) fn read(&self, name: &str) -> Outcome<Value> {
        let local = self.locals.iter().rfind(|local| local.name == name).map(|local| &local.value);
        let value = local.or_else(|| self.slots[self.slot(name)?.0].as_ref());
        match value.ok_or_else(|| undefined(format!("`{name}` has no value")))? {
            &Value::Shared(variable) => Ok(self.variables[variable].clone()),
            own => Ok(own.clone()),
        }
    }

    pub(super) fn variable(&mut self, name: &str) -> Outcome<&mut Value> {
        let slot = self.slot(name);
        let local = self.locals.iter_mut().rfind(|local| local.name == name);
        let value = match (local, slot, &self.phase) {
            (Some(local), ..) => (!local.constant).then_some(&mut local.value),
            (None, Some((position, SlotKind::Variable)), Phase::Action { .. }) => {
                Arc::make_mut(&mut self.slots)[position].as_mut()
            }
            (None, Some((position, SlotKind::Reference)), Phase::Action { .. }) => {
                match self.slots[position] {
                    Some(Value::Shared(at)) => Some(&mut Arc::make_mut(&mut self.variables)[at]),
                    _ => None,
                }
            }
            _ => None,
        };
        value.ok_or_else(|| undefined(format!("`{name}` cannot be changed here")))
    }

    pub(super) fn create_clock(&mut self, clock: &NewClock) -> Outcome<Value> {
        let Phase::Instantiation { path, world } = &mut self.phase else {
            return Err(undefined("a guard or an action creates a clock"));
        };
        Ok(world.create_clock(path, clock))
    }

    pub(super) fn enter_loop_body(&mut self) -> Outcome<()> {
        self.rounds += 1;
        match &mut self.phase {
            Phase::Instantiation { world, .. } => world.spend(),
            Phase::Guard { .. } | Phase::Action { .. } => {
                let exceeded = self.rounds > u64::from(self.limits.loop_rounds);
                if exceeded { Err(Fault::LoopLimit.into()) } else { Ok(()) }
            }
        }
    }

    /// Runs `work` one level deeper, unless that could exhaust the stack.
    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth == DEPTH {
            return Err(undefined("the evaluation is nested too deeply"));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }
}

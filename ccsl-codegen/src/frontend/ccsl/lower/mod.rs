//! Turns a network into constraints and a lifecycle.

mod deferral;
mod expression;
mod machine;
mod operators;
mod relation;

use std::mem;

use super::{
    mortality::Mortality,
    network::{Mode, Modes, NamedId, Network, Node, Part},
};
use crate::{
    ir::{Builder, Comparison, Condition, Draft, Expr, Formula, Life, Order, Value},
    source::Problems,
};

/// Gives the life of the whole spec, and its changes of mode.
pub(super) fn lower(
    network: &Network,
    queue_capacity: usize,
    builder: &mut Builder,
    problems: &mut Problems,
) -> (Life, Vec<Order>) {
    let mortality = Mortality::new(network, |name| {
        builder.known_dead_flag(network.named[name.0].clock).is_some()
    });
    let mut lowering = Lowering {
        network,
        mortality,
        queue_capacity,
        builder,
        problems,
        origin: 0,
        owner: String::new(),
        drafts: Vec::new(),
        switches: Vec::new(),
        foreign_settle: Vec::new(),
    };
    let mut life = lowering.parts(&network.parts, &Expr::Bool(true));
    // Their guards can ask which clocks are dead, so they wait until that is known.
    life.settle.extend(Order::when(Condition::IsUnsettled.negated(), lowering.foreign_settle));
    (life, lowering.switches)
}

struct Lowering<'l> {
    network: &'l Network,
    mortality: Mortality,
    queue_capacity: usize,
    builder: &'l mut Builder,
    problems: &'l mut Problems,
    /// The constraint being lowered, and its label.
    origin: usize,
    owner: String,
    /// Of that constraint, operands first.
    drafts: Vec<Draft>,
    switches: Vec<Order>,
    /// The deaths of ClockRDL relations.
    foreign_settle: Vec<Order>,
}

impl Lowering<'_> {
    fn parts(&mut self, parts: &[Part], gate: &Expr) -> Life {
        let mut life = Life::new(Condition::FALSE);
        for part in parts {
            let own = match part {
                Part::Let { origin, name, value } => {
                    self.within(*origin, |this| this.definition(*name, value, gate))
                }
                Part::Relation { origin, kind, sides } => {
                    self.within(*origin, |this| this.relation(*kind, sides, gate))
                }
                Part::Modes(modes) => self.modes(modes),
                Part::Foreign(own) => {
                    self.foreign_settle
                        .extend(Order::when(Condition::holds(gate.clone()), own.settle.clone()));
                    Life { settle: Vec::new(), ..own.clone() }
                }
            };
            life.adopt(own);
        }
        life
    }

    /// Lowers something that the constraint `origin` is to blame for.
    fn within<T>(&mut self, origin: usize, lower: impl FnOnce(&mut Self) -> T) -> T {
        (self.origin, self.owner) = (origin, self.builder.controller.origins[origin].label.clone());
        let lowered = lower(self);
        // An operator reads its operands' state as it was before the step, so it acts before them.
        mem::take(&mut self.drafts)
            .into_iter()
            .rev()
            .for_each(|draft| self.builder.add_draft(draft));
        lowered
    }

    /// A draft that has no actions takes over those of the operand before it. That keeps the state of
    /// `b == a.every(2)` in one rule.
    fn push(&mut self, mut draft: Draft) {
        let only_acts =
            |operand: &mut Draft| operand.defines.is_none() && operand.allows == Formula::TRUE;
        if draft.cases.is_empty()
            && let Some(Draft { name, limits, cases, .. }) = self.drafts.pop_if(only_acts)
        {
            draft = Draft { name, limits, cases, ..draft };
        }
        self.drafts.push(draft);
    }

    fn definition(&mut self, name: NamedId, value: &Node, gate: &Expr) -> Life {
        let (clock, lowered) = (self.network.named[name.0].clock, self.node(value, gate));
        self.push(Draft::definition("definition", Some(self.origin), clock, lowered.ticks));
        let mut life = lowered.life;
        if self.mortality.is_mortal(name) {
            let is_dead = self.builder.dead_flag(clock);
            let dies = Condition::all([
                Condition::holds(gate.clone()),
                Condition::flag(is_dead).negated(),
                life.has_died.clone(),
            ]);
            life.settle.extend(Order::when(dies, vec![is_dead.set(true), Order::Again]));
            life.stop.push(is_dead.set(false));
        }
        life
    }

    fn modes(&mut self, block: &Modes) -> Life {
        let present = self.builder.controller.mode_sets[block.set].present;
        let is_present = |mode: usize| machine::compare(present, Comparison::Equal, mode as i32);
        let (lives, exits): (Vec<Life>, Vec<_>) = block
            .modes
            .iter()
            .enumerate()
            .map(|(position, mode)| self.mode(mode, block.origin, &is_present(position)))
            .unzip();

        let leaving = exits.into_iter().enumerate().map(|(position, exits)| {
            let switch = |(trigger, target): (Condition, usize)| {
                let enter = Order::Set(present, Value::Int(target as i32));
                (
                    trigger,
                    [&lives[position].stop, &[enter][..], &lives[target].start, &[Order::Again]]
                        .concat(),
                )
            };
            (
                Condition::Holds(is_present(position)),
                vec![Order::First(exits.into_iter().map(switch).collect())],
            )
        });
        self.switches.push(Order::First(leaving.collect()));

        let mut life = Life { start: lives[0].start.clone(), ..Life::new(Condition::FALSE) };
        for (position, own) in lives.into_iter().enumerate() {
            life.births.extend(own.births);
            life.settle.extend(Order::when(Condition::Holds(is_present(position)), own.settle));
        }
        life
    }

    /// Its life, and the condition and the target of each `on`.
    fn mode(&mut self, mode: &Mode, origin: usize, gate: &Expr) -> (Life, Vec<(Condition, usize)>) {
        for &clock in &mode.own_clocks {
            self.builder.forbid_when(
                "unborn",
                origin,
                clock,
                "its mode is not present",
                gate.clone().negated(),
            );
        }
        let mut life = self.parts(&mode.parts, gate);
        let mut exits = Vec::new();
        for (trigger, target) in &mode.exits {
            let clock = self.within(origin, |this| {
                let lowered = this.node(trigger, gate);
                life.adopt(lowered.life);
                trigger
                    .name()
                    .map(|name| this.network.named[name.0].clock)
                    .or_else(|| this.hidden_clock(lowered.ticks, trigger))
            });
            exits.push((clock.map_or(Condition::FALSE, Condition::Ticks), *target));
        }
        (self.builder.share(&mode.label, life), exits)
    }
}

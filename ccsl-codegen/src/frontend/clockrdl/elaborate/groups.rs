//! `sequence`, `loop` and `spawn`: instances that are born and die.

use std::mem;

use super::{Elaborator, Enclosure, Outer, Site};
use crate::{
    frontend::clockrdl::{
        ast::{Expr, Instance},
        builtins::mismatch,
        value::Value,
    },
    ir::{self, ClockId, Comparison, Condition, Life, Order, StateId, Type},
    limits,
    source::{Name, Problem, Reported},
};

/// How long the kills made inside a member stand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum KillsLast {
    PastTheMember,
    UntilItEnds,
    /// Those of its own clocks; the others last longer.
    UntilTheSlotIsFree,
}

struct Member<'a> {
    instance: &'a Instance,
    label: String,
    /// What the names inside it start with, before its label.
    prefix: String,
    kills: KillsLast,
    /// True while it is alive.
    is_present: ir::Expr,
}

fn phase_is(phase: StateId, value: usize) -> ir::Expr {
    ir::Expr::compare(Comparison::Equal, phase.read(), ir::Expr::Int(value as i32))
}

impl<'a> Elaborator<'a, '_> {
    fn member(&mut self, member: Member<'a>, origin: usize, outer: Outer<'a, '_>) -> Life {
        let first_clock = self.builder.controller.clocks.len();
        let has_lifetime = member.kills != KillsLast::PastTheMember;
        if has_lifetime {
            self.kills.open(&self.builder, member.kills == KillsLast::UntilTheSlotIsFree);
        }
        let enclosure =
            mem::replace(&mut self.enclosure, Enclosure { is_gated: true, is_in_group: true });
        let mut life = self.instance(
            member.instance,
            Outer { prefix: &member.prefix, ..outer },
            Some(&member.label),
        );
        self.enclosure = enclosure;
        if has_lifetime {
            life.stop.extend(self.kills.close(&mut self.builder));
        }
        for clock in self.builder.clocks_since(first_clock) {
            self.builder.forbid_when(
                "unborn",
                origin,
                clock,
                "its member is not alive",
                member.is_present.clone().negated(),
            );
        }
        self.builder.share(&format!("{}{}", member.prefix, member.label), life)
    }

    /// `phase` is 0 while it is not alive, and else counts the members from 1.
    pub(super) fn sequence(
        &mut self,
        members: &'a [Instance],
        repeats: bool,
        outer: Outer<'a, '_>,
        site: &Site,
    ) -> Result<Life, Reported> {
        let origin = self.origin(site)?;
        let phase = self.builder.new_state(&site.label, "phase", Type::Int, ir::Value::Int(0));
        let (is_at, go_to) = (
            |member| Condition::Holds(phase_is(phase, member)),
            |member: usize| Order::Set(phase, ir::Value::Int(member as i32)),
        );
        let (mut lives, mut lent, mark) = (Vec::new(), Vec::new(), self.pool.mark());
        let labelled = self.labels(members);
        for (position, (instance, label)) in labelled.iter().cloned().enumerate() {
            let kills = if repeats || position + 1 < labelled.len() {
                KillsLast::UntilItEnds
            } else {
                KillsLast::PastTheMember
            };
            let member = Member {
                instance,
                label,
                prefix: site.prefix.clone(),
                kills,
                is_present: phase_is(phase, position + 1),
            };
            lives.push(self.member(member, origin, outer));
            lent.extend(self.pool.lend(mark));
        }
        self.pool.reclaim(&lent);

        let mut life = Life::new(is_at(0));
        let Some(first) = lives.first() else { return Ok(life) };
        // A loop rests one past its last member between two rounds.
        let past_the_end = if repeats { lives.len() + 1 } else { 0 };
        let mut round = Vec::new();
        for (position, member) in lives.iter().enumerate() {
            let next = lives.get(position + 1).map_or_else(
                || vec![go_to(past_the_end)],
                |next| [vec![go_to(position + 2)], next.start.clone()].concat(),
            );
            let hand_over =
                Order::when(member.has_died.clone(), [member.stop.clone(), next].concat());
            round.extend(Order::when(
                is_at(position + 1),
                [member.settle.clone(), hand_over].concat(),
            ));
            life.births.extend(member.births.iter().cloned());
            // Members share their storage, so only the present one may touch it.
            life.stop.extend(Order::when(is_at(position + 1), member.stop.clone()));
        }
        life.stop.push(go_to(0));
        life.start = [vec![go_to(1)], first.start.clone()].concat();
        life.settle = round;
        if repeats {
            let round = self.builder.shared(format!("{}_round", site.label), life.settle);
            let fresh_round = [
                life.start.clone(),
                round.clone(),
                Order::when(is_at(past_the_end), vec![go_to(0)]),
            ]
            .concat();
            life.settle = [round, Order::when(is_at(past_the_end), fresh_round)].concat();
        }
        Ok(life)
    }

    pub(super) fn spawn(
        &mut self,
        slots: &'a Expr,
        trigger: &Name,
        instance: &'a Instance,
        outer: Outer<'a, '_>,
        site: &Site,
    ) -> Result<Life, Reported> {
        let (count, trigger) = (self.slot_count(slots, outer), self.trigger(trigger, outer));
        let (count, trigger, origin) = (count?, trigger?, self.origin(site)?);
        let running = self.builder.new_flag(&site.label, "running");
        let mut life = Life {
            start: vec![running.set(true)],
            stop: vec![running.set(false)],
            ..Life::new(Condition::FALSE)
        };
        let label = instance
            .label
            .as_ref()
            .map_or_else(|| format!("{}_0", instance.stem()), |label| label.text.clone());
        let (mut free_slots, mut taken_flags) = (Vec::new(), vec![running]);
        for slot in 0..count {
            let prefix = format!("{}slot{slot}.", site.prefix);
            let taken = self.builder.new_flag(&prefix, "taken");
            let member = Member {
                instance,
                label: label.clone(),
                prefix,
                kills: KillsLast::UntilTheSlotIsFree,
                is_present: taken.read(),
            };
            let member = self.member(member, origin, outer);
            let free = [member.stop, vec![taken.set(false)]].concat();
            life.settle.extend(Order::when(
                Condition::flag(taken),
                [member.settle, Order::when(member.has_died, free.clone())].concat(),
            ));
            life.stop.extend(Order::when(Condition::flag(taken), free));
            life.births.extend(member.births);
            free_slots.push((
                Condition::flag(taken).negated(),
                [vec![taken.set(true)], member.start].concat(),
            ));
            taken_flags.push(taken);
        }
        // After the members' own births, so that one born now does not act on this very tick.
        life.births.extend(Order::when(
            Condition::all([Condition::flag(running), Condition::Ticks(trigger)]),
            vec![Order::First(free_slots)],
        ));
        self.builder.forbid_when(
            "spawn",
            origin,
            trigger,
            "no slot is free",
            ir::Expr::all(taken_flags.iter().map(|flag| flag.read()).collect()),
        );
        Ok(life)
    }

    fn slot_count(&mut self, slots: &'a Expr, outer: Outer<'a, '_>) -> Result<usize, Reported> {
        let problem = match self.evaluate(outer.scope, outer.prefix, slots)? {
            Value::Int(count) if (1..=limits::SLOTS as i32).contains(&count) => {
                return Ok(count as usize);
            }
            Value::Int(count) => Problem::error(
                slots.span,
                format!("a `spawn` has from 1 to {} slots, not {count}", limits::SLOTS),
            ),
            other => mismatch(slots.span, "an int", other.noun()),
        };
        Err(self.report(problem))
    }

    fn trigger(&mut self, name: &Name, outer: Outer<'a, '_>) -> Result<ClockId, Reported> {
        let binding = outer
            .scope
            .lookup(name, &mut std::iter::empty())
            .map_err(|problem| self.report(problem))?;
        match binding.value.clone()? {
            Value::Clock(clock) => Ok(clock),
            other => Err(self.report(mismatch(name.span, "a clock", other.noun()))),
        }
    }
}

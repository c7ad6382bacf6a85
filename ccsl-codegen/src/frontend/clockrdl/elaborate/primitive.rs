//! Turns an instance of a primitive relation into constraints.

use super::{Elaborator, Site};
use crate::{
    frontend::clockrdl::{
        LEXICON,
        ast::{Relation, SlotKind, Transition},
        deaths::Deaths,
        lower::{LoweredRule, Primitive, SharedInput, Ty, Wiring, to_ir_value},
        scope::Scope,
        value::Value,
    },
    ir::{self, ClockId, ClockKind, Condition, Constraint, Draft, Formula, Life, Order, StateId},
    options::Silent,
    source::{FileId, Name, Problems, Quote, Reported, Span},
};

/// An instance's `silent` clock, and the hidden clock that ticks if it could.
pub(super) struct SilentPair {
    fires: ClockId,
    could_fire: ClockId,
}

/// The position of `item` in `distinct`, to which it is added if it is new.
fn position_in<T: PartialEq>(distinct: &mut Vec<T>, item: T) -> usize {
    distinct.iter().position(|known| *known == item).unwrap_or_else(|| {
        distinct.push(item);
        distinct.len() - 1
    })
}

impl<'a> Elaborator<'a, '_> {
    pub(super) fn primitive(
        &mut self,
        relation: &'a Relation,
        transitions: &'a [Transition],
        scope: &Scope<'a>,
        site: &Site,
    ) -> Result<Life, Reported> {
        let bindings = |kind| {
            relation
                .slots
                .iter()
                .filter(move |slot| slot.kind == kind)
                .map(|slot| &scope.bindings[slot.name.text.as_str()])
        };
        let clock = |value: &Result<Value, Reported>| {
            if let Ok(Value::Clock(clock)) = value { Some(*clock) } else { None }
        };
        let mut clocks: Vec<Option<ClockId>> =
            bindings(SlotKind::Clock).map(|binding| clock(&binding.value)).collect();
        let has_silent_port = self.options.silent != Silent::Together
            && transitions.iter().any(|transition| transition.clocks.is_empty());
        if has_silent_port {
            let name = Name { text: "silent".to_owned(), span: site.path_span };
            clocks.push(clock(&self.create_named(scope, &name)));
        }

        let deaths = Deaths::of(relation, transitions);
        let (mut shared, mut flags) = (Vec::new(), Vec::new());
        let mut wiring = Wiring {
            has_life: deaths.can_die || self.enclosure.is_gated,
            has_silent_port,
            ..Wiring::default()
        };
        for binding in bindings(SlotKind::Reference) {
            binding.value.clone()?;
            wiring
                .references
                .extend(binding.shared.map(|variable| position_in(&mut shared, variable)));
        }
        // A missing clock has been reported, and the rule is still checked.
        let clock_at = |port: usize| clocks[port].unwrap_or(ClockId(0));
        let has_clocks = clocks.iter().all(Option::is_some);
        for &port in deaths.killed.iter().filter(|_| has_clocks) {
            wiring.kills.push((
                port,
                position_in(&mut flags, self.kills.kill_flag(&mut self.builder, clock_at(port))),
            ));
        }
        for &port in deaths.watched.iter().filter(|_| has_clocks) {
            wiring.watches.push((
                port,
                position_in(&mut flags, self.kills.watch_flag(&mut self.builder, clock_at(port))),
            ));
        }
        wiring.flags = flags.len();

        let lowered =
            self.lower(&Primitive { relation, transitions, scope, wiring: &wiring }, &shared)?;
        if !has_clocks {
            self.problems.check()?;
        }
        let origin = self.origin(site)?;
        let mut life = Life::new(Condition::FALSE);
        let mut state = self.own_variables(&lowered, site, &mut life);
        state.extend(
            shared
                .iter()
                .zip(&lowered.shared)
                .map(|(&variable, ty)| self.store_shared(variable, ty)),
        );
        let alive = wiring.has_life.then(|| self.builder.new_flag(&site.label, "alive"));
        state.extend(alive.into_iter().chain(flags.iter().copied()));
        let constraint = Constraint {
            origin,
            rule: lowered.rule,
            clocks: clocks.iter().flatten().copied().collect(),
            state,
        };
        let index = self.builder.add_constraint(constraint.clone());

        for &(port, flag) in &wiring.kills {
            self.builder.forbid_when(
                "killed",
                origin,
                clock_at(port),
                "the clock is dead",
                flags[flag].read(),
            );
        }
        if has_silent_port && self.options.silent == Silent::Interleaved {
            self.watch_silent(&constraint, &lowered.can_fire_silently, site)?;
        }
        if let Some(alive) = alive {
            life.start.push(alive.set(true));
            life.stop.push(alive.set(false));
            life.has_died = Condition::flag(alive).negated();
            if self.enclosure.is_in_group && shared.is_empty() {
                let is_stuck = Condition::all([
                    Condition::flag(alive),
                    Condition::of_tests(&lowered.has_true_guard, index).negated(),
                ]);
                life.settle = Order::when(is_stuck, vec![alive.set(false)]);
            }
        }
        Ok(life)
    }

    fn lower(
        &mut self,
        primitive: &Primitive<'a, '_>,
        shared: &[usize],
    ) -> Result<LoweredRule, Reported> {
        let input = |&index: &usize| {
            let variable = &self.shared[index];
            let known =
                variable.stored.as_ref().map(|stored| &stored.1).or(self.shared_types.get(&index));
            SharedInput {
                name: &variable.name,
                value: &variable.value,
                origin: variable.origin,
                known,
            }
        };
        let (shared, mut found): (Vec<SharedInput>, _) =
            (shared.iter().map(input).collect(), Problems::default());
        let lowered = self.rules.lower(primitive, &shared, &mut self.builder, &mut found);
        for problem in found.into_sorted() {
            self.report(problem);
        }
        lowered
    }

    fn own_variables(
        &mut self,
        lowered: &LoweredRule,
        site: &Site,
        life: &mut Life,
    ) -> Vec<StateId> {
        let variables = self.builder.controller.rules[lowered.rule.0].variables.clone();
        let store = |(variable, initial): (&ir::StateVariable, &ir::Value)| {
            let stored = self.pool.take(&mut self.builder, &site.label, variable, initial);
            if self.builder.controller.state[stored.0].initial != *initial {
                life.start.push(Order::Set(stored, initial.clone()));
            }
            life.stop.push(self.builder.reset(stored));
            stored
        };
        variables.iter().zip(&lowered.initial).map(store).collect()
    }

    fn store_shared(&mut self, index: usize, (ty, stored_type): &(Ty, ir::Type)) -> StateId {
        let variable = &mut self.shared[index];
        let (stored, known) = variable.stored.get_or_insert_with(|| {
            (
                self.builder.new_state(
                    &variable.owner,
                    &variable.name,
                    stored_type.clone(),
                    to_ir_value(&variable.value),
                ),
                ty.clone(),
            )
        });
        if known != ty {
            // Its earlier users took it for something vaguer.
            known.clone_from(ty);
            self.shared_types.insert(index, ty.clone());
            self.must_start_over = true;
        }
        *stored
    }

    /// Defines a hidden clock that ticks if the instance could fire without ticks.
    fn watch_silent(
        &mut self,
        constraint: &Constraint,
        guard: &Formula,
        site: &Site,
    ) -> Result<(), Reported> {
        let created = self.builder.new_clock(
            format!("{}.could_fire", site.label),
            ClockKind::Defined,
            site.span,
        );
        let could_fire = created.map_err(|problem| self.problems.error(problem))?;
        // The same variables and tests, with the hidden clock first and `silent` left out.
        let mut clocks = constraint.clocks.clone();
        let fires = clocks.pop().unwrap_or(could_fire);
        clocks.insert(0, could_fire);
        let rule = *self.silent_rules.entry(constraint.rule).or_insert_with(|| {
            let mut rule = self.builder.controller.rule_of(constraint).clone();
            let quiet = (1..clocks.len()).map(|port| Formula::Ticks(port).negated());
            rule.allows =
                Formula::Ticks(0).equals(Formula::All(quiet.chain([guard.clone()]).collect()));
            rule.ports.rotate_right(1);
            self.builder.add_rule(ir::Rule {
                name: format!("{}_silent", rule.name),
                defines: true,
                cases: Vec::new(),
                ..rule
            })
        });
        self.builder.add_constraint(Constraint { rule, clocks, ..constraint.clone() });
        self.silent_pairs.push(SilentPair { fires, could_fire });
        Ok(())
    }

    /// Of the instances that could fire without ticks, exactly one does.
    pub(super) fn interleave(&mut self) -> Result<(), Reported> {
        if self.silent_pairs.is_empty() {
            return Ok(());
        }
        let file = self.sources.file(FileId::ROOT).portable_name.clone();
        let quote = Quote { text: "interleaved".to_owned(), file, line: 1 };
        let origin = ir::Origin {
            label: "silent".to_owned(),
            quote,
            span: Span::new(FileId::ROOT, 0..0),
            docs: Vec::new(),
        };
        let origin =
            self.builder.add_origin(origin).map_err(|problem| self.problems.error(problem))?;
        let fires: Vec<Formula> = self.silent_pairs.iter().map(|pair| pair.fires.ticks()).collect();
        let none_could = Formula::All(
            self.silent_pairs.iter().map(|pair| pair.could_fire.ticks().negated()).collect(),
        );
        let some_fires = Formula::Any(fires.iter().cloned().chain([none_could]).collect());
        self.builder.add_draft(Draft::new(
            "silent",
            origin,
            Formula::All(vec![Formula::AtMostOne(fires), some_fires]),
        ));
        Ok(())
    }

    pub(super) fn origin(&mut self, site: &Site) -> Result<usize, Reported> {
        let quote = self.sources.quote(site.span, site.lexicon.unwrap_or(&LEXICON));
        let origin =
            ir::Origin { label: site.label.clone(), quote, span: site.span, docs: Vec::new() };
        self.builder.add_origin(origin).map_err(|problem| self.give_up(problem))
    }
}

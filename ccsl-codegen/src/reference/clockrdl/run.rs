//! A network in one state: what it asks of a step, and what the step does to it.
//!
//! The clocks that are dead for good are passed in, because a CCSL spec has a say in them too.

use std::{
    collections::{BTreeMap, BTreeSet},
    hash::{Hash, Hasher},
    sync::Arc,
};

use super::{
    network::{Network, PartKind, Primitive, Slots, WHOLE_SPEC},
    scope::{Phase, Scope},
    value::{Stop, Value},
};
use crate::{
    frontend::clockrdl::ast::Transition,
    reference::{Clocks, Conditions, Halt, Undefined, conditions::Role},
};

#[derive(Clone)]
pub(in crate::reference) struct Run {
    pub(super) network: Arc<Network>,
    /// For each part, its slots if it is alive. A group has none to keep.
    pub(super) living: Vec<Option<Arc<Slots>>>,
    /// The members that are born and have not ended.
    pub(super) present: BTreeSet<usize>,
    pub(super) variables: Arc<Vec<Value>>,
    /// For a member, the clocks that are dead until it ends.
    pub(super) kills: BTreeMap<usize, Clocks>,
    /// The members that were born since the last step.
    pub(super) newborn: BTreeSet<usize>,
}

impl Run {
    pub(super) fn new(network: Network) -> Self {
        let mut run = Self {
            living: vec![None; network.parts.len()],
            present: BTreeSet::new(),
            variables: network.variables.clone(),
            kills: BTreeMap::new(),
            newborn: BTreeSet::new(),
            network: Arc::new(network),
        };
        run.bear(WHOLE_SPEC);
        run
    }

    pub(in crate::reference) fn judge(
        &self,
        dead_for_good: &Clocks,
        conditions: &mut Conditions,
    ) -> Result<(), Undefined> {
        for &clock in &self.network.always {
            conditions.table(Role::Definition, [clock], |[ticks]| ticks);
        }
        let (dead, resting) = (self.with_standing_kills(dead_for_good), Clocks::new());
        let (mut silent_clocks, mut could_fire_silently) = (Clocks::new(), Vec::new());
        for (part, slots) in self.network.parts.iter().zip(&self.living) {
            let role = Role::Rule(part.constraint);
            for &member in part.members() {
                self.silence_if_absent(member, part.constraint, conditions);
            }
            if let PartKind::Spawn { slots: members, trigger } = &part.kind
                && slots.is_some()
                && self.first_absent(members).is_none()
            {
                conditions.quiet(role, *trigger);
            }
            let PartKind::Primitive(primitive) = &part.kind else { continue };
            silent_clocks.extend(primitive.silent);
            for (&victim, lifetime) in &primitive.victims {
                let killed = match *lifetime {
                    WHOLE_SPEC => Some(dead_for_good),
                    member => self.kills.get(&member),
                };
                if killed.is_some_and(|killed| killed.contains(&victim)) {
                    conditions.quiet(role, victim);
                }
            }
            let Some(slots) = slots else {
                primitive.silent.into_iter().for_each(|clock| conditions.quiet(role, clock));
                continue;
            };
            let mut offers = vec![&resting];
            for (transition, ticking) in primitive.matchable() {
                if self.guard_holds(primitive, slots, transition, &dead)? {
                    offers.push(ticking);
                }
            }
            conditions.one_of(role, &primitive.alphabet, &offers);
            let silent =
                primitive.silent.filter(|it| offers.iter().any(|offer| offer.contains(it)));
            could_fire_silently.extend(silent.map(|clock| (clock, &primitive.alphabet)));
        }
        if let Some(constraint) = self.network.interleaving {
            conditions.one_if_any_is_ready(
                Role::Rule(constraint),
                &silent_clocks,
                &could_fire_silently,
            );
        }
        Ok(())
    }

    /// Has `constraint` refuse the clocks created inside `member`, unless that is present.
    pub(in crate::reference) fn silence_if_absent(
        &self,
        member: usize,
        constraint: usize,
        conditions: &mut Conditions,
    ) {
        if !self.present.contains(&member) {
            let clocks = self.network.members[member].clocks.clone();
            for clock in clocks.filter(|clock| !self.network.always.contains(clock)) {
                conditions.quiet(Role::Rule(constraint), clock);
            }
        }
    }

    /// The state after the actions and births of `step`, in which deaths are still to be settled.
    pub(in crate::reference) fn after(
        &self,
        step: &Clocks,
        dead_for_good: &mut Clocks,
        prints: &mut Vec<String>,
    ) -> Result<Self, Halt> {
        let dead = self.with_standing_kills(dead_for_good);
        let mut next = Self { newborn: BTreeSet::new(), ..self.clone() };
        for (position, part) in self.network.parts.iter().enumerate() {
            let Some(slots) = &self.living[position] else { continue };
            if let PartKind::Spawn { slots: members, trigger } = &part.kind
                && step.contains(trigger)
                && let Some(free) = self.first_absent(members)
            {
                next.bear(free);
            }
            let PartKind::Primitive(primitive) = &part.kind else { continue };
            let transition = self.taken(primitive, slots, step, &dead).map_err(Halt::Undefined)?;
            let Some(action) = transition.and_then(|it| it.action.as_ref()) else { continue };
            let mut scope = next.scope(primitive, slots, Phase::Action { dead: &dead });
            let outcome = scope.execute(action);
            prints.append(&mut scope.prints);
            outcome.map_err(|stop| match stop {
                Stop::Fault(fault) => Halt::Fault(part.constraint, fault),
                Stop::Undefined(undefined) => Halt::Undefined(undefined),
            })?;
            next.living[position] = (!scope.dies).then_some(scope.slots);
            next.variables = scope.variables;
            for victim in scope.victims {
                let unnamed = || Undefined("`die` is not given a clock of its relation".into());
                match *primitive.victims.get(&victim).ok_or_else(|| Halt::Undefined(unnamed()))? {
                    WHOLE_SPEC => dead_for_good.insert(victim),
                    member => next.kills.entry(member).or_default().insert(victim),
                };
            }
        }
        Ok(next)
    }

    /// What `dead(c)` sees.
    pub(super) fn with_standing_kills(&self, dead_for_good: &Clocks) -> Clocks {
        self.kills.values().flatten().chain(dead_for_good).copied().collect()
    }

    pub(super) fn guard_holds(
        &self,
        primitive: &Primitive,
        slots: &Arc<Slots>,
        transition: &Transition,
        dead: &Clocks,
    ) -> Result<bool, Undefined> {
        let Some(guard) = &transition.guard else { return Ok(true) };
        match self.scope(primitive, slots, Phase::Guard { dead }).truth(guard) {
            Ok(holds) => Ok(holds),
            Err(Stop::Fault(_)) => Ok(false),
            Err(Stop::Undefined(undefined)) => Err(undefined),
        }
    }

    /// The transition that a primitive takes in `step`, or `None` if it rests.
    fn taken<'a>(
        &self,
        primitive: &'a Primitive,
        slots: &Arc<Slots>,
        step: &Clocks,
        dead: &Clocks,
    ) -> Result<Option<&'a Transition>, Undefined> {
        let own_ticks = &primitive.alphabet & step;
        for (transition, ticking) in primitive.matchable() {
            if *ticking == own_ticks && self.guard_holds(primitive, slots, transition, dead)? {
                return Ok(Some(transition));
            }
        }
        Ok(None)
    }

    fn scope<'a>(
        &self,
        primitive: &'a Primitive,
        slots: &Arc<Slots>,
        phase: Phase<'a>,
    ) -> Scope<'a> {
        let (variables, limits) = (self.variables.clone(), self.network.limits);
        Scope::new(Some(&primitive.relation), slots.clone(), variables, phase, limits)
    }

    fn first_absent(&self, members: &[usize]) -> Option<usize> {
        members.iter().copied().find(|member| !self.present.contains(member))
    }
}

impl Hash for Run {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.living, &self.present, &self.variables, &self.kills).hash(hasher);
    }
}

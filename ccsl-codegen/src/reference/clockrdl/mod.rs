//! ClockRDL as `docs/clockrdl.md` defines it, straight from the syntax tree.

mod evaluate;
mod execute;
mod instantiate;
mod place;
mod scope;
mod value;

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

use super::{Clocks, Condition, Halt, Interpreter, Outline, State, Undefined};
use crate::{
    Checked,
    clockrdl::ast::{Body, Relation, Transition},
    options::Options,
};
use scope::{Limits, Phase, Scope};
use value::{Stop, Value};

/// A spec with its composites taken apart.
struct Network {
    outline: Outline,
    primitives: Vec<Primitive>,
    limits: Limits,
}

/// An instance of a primitive relation: one constraint.
struct Primitive {
    relation: Arc<Relation>,
    alphabet: Clocks,
    /// For each transition, the part of the alphabet that ticks. `None` if it lists one name of a
    /// clock and leaves out another, and so can never match.
    ticking: Vec<Option<Clocks>>,
}

/// The values of a relation's slots. Only during instantiation can one be missing.
type Slots = Vec<Option<Value>>;

struct Configuration {
    network: Arc<Network>,
    /// For each primitive.
    slots: Vec<Arc<Slots>>,
}

pub(super) fn start(checked: Checked, options: &Options) -> Result<State, Undefined> {
    let (network, slots) = instantiate::root(checked, options).map_err(Stop::into_undefined)?;
    let slots = slots.into_iter().map(Arc::new).collect();
    Ok(Arc::new(Configuration { network: Arc::new(network), slots }))
}

impl Primitive {
    /// Each transition that can match, with the clocks that tick in it.
    fn transitions(&self) -> impl Iterator<Item = (&Transition, &Clocks)> {
        let transitions = match &self.relation.body {
            Body::Primitive(transitions) => &transitions[..],
            Body::Composite { .. } => &[],
        };
        let pairs = transitions.iter().zip(&self.ticking);
        pairs.filter_map(|(transition, ticking)| Some((transition, ticking.as_ref()?)))
    }
}

impl Configuration {
    fn scope(&self, position: usize, phase: Phase<'static>) -> Scope<'_> {
        let relation = &self.network.primitives[position].relation;
        Scope::new(Some(relation), self.slots[position].clone(), phase)
    }

    fn guard_holds(&self, position: usize, transition: &Transition) -> Result<bool, Undefined> {
        let Some(guard) = &transition.guard else { return Ok(true) };
        match self.scope(position, Phase::Guard(self.network.limits)).truth(guard) {
            Ok(holds) => Ok(holds),
            Err(Stop::Fault(_)) => Ok(false),
            Err(Stop::Undefined(undefined)) => Err(undefined),
        }
    }

    /// The transition that a primitive takes in `step`, or `None` if it rests.
    fn taken(&self, position: usize, step: &Clocks) -> Result<Option<&Transition>, Undefined> {
        let primitive = &self.network.primitives[position];
        let own_ticks = &primitive.alphabet & step;
        for (transition, ticking) in primitive.transitions() {
            if *ticking == own_ticks && self.guard_holds(position, transition)? {
                return Ok(Some(transition));
            }
        }
        Ok(None)
    }
}

impl Interpreter for Configuration {
    fn outline(&self) -> &Outline {
        &self.network.outline
    }

    fn conditions(&self) -> Result<Vec<Box<dyn Condition>>, Undefined> {
        let mut conditions: Vec<Box<dyn Condition>> = Vec::new();
        for (position, primitive) in self.network.primitives.iter().enumerate() {
            let resting = Vec::new();
            let mut offers = vec![resting];
            for (transition, ticking) in primitive.transitions() {
                if self.guard_holds(position, transition)? {
                    offers.push(ticking.iter().copied().collect());
                }
            }
            let alphabet = primitive.alphabet.iter().copied().collect();
            conditions.push(Box::new(OneOf { alphabet, offers }));
        }
        Ok(conditions)
    }

    fn after(&self, step: &Clocks, prints: &mut Vec<String>) -> Result<State, Halt> {
        let mut slots = self.slots.clone();
        for (position, own_slots) in slots.iter_mut().enumerate() {
            let transition = self.taken(position, step).map_err(Halt::Undefined)?;
            let Some(action) = transition.and_then(|it| it.action.as_ref()) else { continue };
            let mut scope = self.scope(position, Phase::Action(self.network.limits));
            let outcome = scope.execute(action);
            prints.append(&mut scope.prints);
            outcome.map_err(|stop| match stop {
                Stop::Fault(fault) => Halt::Fault(position, fault),
                Stop::Undefined(undefined) => Halt::Undefined(undefined),
            })?;
            *own_slots = scope.slots;
        }
        Ok(Arc::new(Self { network: self.network.clone(), slots }))
    }

    /// ClockRDL has no way to declare a clock dead.
    fn dead(&self) -> Clocks {
        Clocks::new()
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.slots.hash(&mut hasher);
        hasher.finish()
    }
}

/// The clocks of the alphabet that tick are exactly those of one offer.
struct OneOf {
    alphabet: Vec<usize>,
    offers: Vec<Vec<usize>>,
}

impl Condition for OneOf {
    fn clocks(&self) -> &[usize] {
        &self.alphabet
    }

    fn may_hold(&self, ticks: &[Option<bool>]) -> bool {
        let count = |clocks: &[usize], value| {
            clocks.iter().filter(|&&clock| ticks[clock] == Some(value)).count()
        };
        let ticking = count(&self.alphabet, true);
        self.offers.iter().any(|offer| count(offer, true) == ticking && count(offer, false) == 0)
    }
}

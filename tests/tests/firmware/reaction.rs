//! The walk of a controller by `react`, on the reference interpreter.
//! `targets/checks/traces/src/reaction.rs` is its twin on generated code.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    fmt::{self, Write},
};

use ccsl_codegen::{
    Spec,
    differential::{Reference, Rejection},
};
use ccsl_rt::{ViolationKind, policy::Random};

use crate::{
    borrowed,
    calls::{Call, write_run},
    eager_step,
    walk::{SEED, Walk, write_names},
};

pub struct ReactionWalk {
    pub reference: Reference,
    inputs: &'static [&'static str],
    random: Random,
    has_failed: bool,
    /// The refusals that have been worked out in the present state, by input.
    refusals: HashMap<Option<String>, Failure>,
    pub seen: Seen,
}

/// What a walk has come across.
#[derive(Default)]
pub struct Seen {
    /// Calls in which a clock ticked.
    pub busy_calls: usize,
    pub ticked: BTreeSet<String>,
    /// The steps of each run of the scheduler, and whether it settled.
    pub runs: BTreeSet<(usize, bool)>,
    /// The kind of each violation, and the label of the constraint to blame.
    pub violations: HashSet<(ViolationKind, String)>,
    /// Refusals that blame another constraint than `tick` of the input alone would.
    pub indirect_refusals: usize,
}

type Failure = (ViolationKind, String);

fn failure(rejection: &Rejection) -> Failure {
    (rejection.kind(), rejection.label().unwrap_or_default().to_owned())
}

/// Orders refusals by their constraint, whose limits come straight after it.
fn rank(rejection: &Rejection) -> (usize, bool) {
    // Only `Debug` shows the constraint's position.
    let shown = format!("{rejection:?}");
    let (position, _) = shown.split_once("position: ").unwrap().1.split_once(',').unwrap();
    (position.parse().unwrap(), rejection.kind() == ViolationKind::Limit)
}

impl ReactionWalk {
    pub fn new(spec: &Spec, inputs: &'static [&'static str]) -> Self {
        let reference = Reference::new(spec).unwrap();
        Self {
            reference,
            inputs,
            random: Random::new(SEED),
            has_failed: false,
            refusals: HashMap::new(),
            seen: Seen::default(),
        }
    }

    /// What `Controller::react` does. It adds the step's clocks to `ticks`.
    fn react(&mut self, clock: Option<&str>, ticks: &mut Vec<String>) -> Result<(), Failure> {
        if clock.is_some_and(|clock| !self.inputs.contains(&clock)) {
            return Err((ViolationKind::NotAnInput, String::new()));
        }
        let key = clock.map(str::to_owned);
        if let Some(refusal) = self.refusals.get(&key) {
            return Err(refusal.clone());
        }
        let Some(step) = eager_step(&self.reference, self.inputs, clock.as_slice()) else {
            let refusal = self.blame(clock);
            self.refusals.insert(key, refusal.clone());
            return Err(refusal);
        };
        self.reference.tick(&borrowed(&step)).map_err(|fault| failure(&fault))?;
        self.refusals.clear();
        ticks.extend(step);
        Ok(())
    }

    /// What `Scheduler::react` does: the number of steps, and whether it settled.
    fn run(
        &mut self,
        clock: Option<&str>,
        budget: usize,
        ticks: &mut Vec<String>,
    ) -> Result<(usize, bool), Failure> {
        self.react(clock, ticks)?;
        let mut steps = 1;
        while eager_step(&self.reference, self.inputs, &[]).is_some_and(|step| !step.is_empty()) {
            if steps >= budget {
                return Ok((steps, false));
            }
            self.react(None, ticks)?;
            steps += 1;
        }
        Ok((steps, true))
    }

    /// The first constraint that, with those before it, leaves no step for `input`. That is the last
    /// one that `tick` blames for any of the steps with this input and no other.
    fn blame(&mut self, input: Option<&str>) -> Failure {
        let mut others = borrowed(self.reference.clocks());
        others.retain(|clock| !self.inputs.contains(clock));
        assert!(others.len() <= 10, "too many steps to try for the blame of {input:?}");
        let refusal = |subset: usize| {
            let chosen = (0..others.len()).filter(|bit| subset >> bit & 1 == 1);
            let step = Vec::from_iter(chosen.map(|bit| others[bit]).chain(input));
            self.reference.clone().tick(&step).unwrap_err()
        };
        let last = (0..1 << others.len()).map(refusal).max_by_key(rank).unwrap();
        self.seen.indirect_refusals += usize::from(last != refusal(0));
        failure(&last)
    }
}

impl Walk for ReactionWalk {
    fn step(&mut self, number: usize, trace: &mut dyn Write) -> fmt::Result {
        let clocks = self.reference.clocks().to_vec();
        let inputs = (0..clocks.len()).filter(|&it| self.inputs.contains(&clocks[it].as_str()));
        let call = Call::draw(
            &mut self.random,
            number,
            self.has_failed,
            clocks.len(),
            &Vec::from_iter(inputs),
        );
        let (clock, mut ticks) = (call.clock.map(|it| clocks[it].as_str()), Vec::new());
        let outcome = match call.budget {
            Some(budget) => self.run(clock, budget.into(), &mut ticks).map(Some),
            None => self.react(clock, &mut ticks).map(|()| None),
        };
        ticks.iter().try_for_each(|tick| write!(trace, "{tick} "))?;
        self.seen.busy_calls += usize::from(!ticks.is_empty());
        self.seen.ticked.extend(ticks);
        self.has_failed = outcome.is_err();
        match outcome {
            Ok(None) => {}
            Ok(Some((steps, is_settled))) => {
                write_run(trace, steps, is_settled)?;
                self.seen.runs.insert((steps, is_settled));
            }
            Err((kind, label)) => {
                write!(trace, "{kind} in {label}; ")?;
                self.seen.violations.insert((kind, label));
            }
        }
        write_names(trace, self.reference.dead())?;
        writeln!(trace)
    }
}

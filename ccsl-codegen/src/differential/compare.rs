//! Puts one call to the controller and to the reference, and compares the answers.

use std::collections::BTreeSet;

use ccsl_rt::ViolationKind;

use super::{
    Coverage, Rejection,
    query::{Demand, Greed, Query, show},
    subject::{Handle, Subject},
};
use crate::{
    Error,
    reference::{Bounds, Clocks, Instant, Outline, State},
};

/// Of more allowed steps than this, only the first few are compared as a list.
const LISTED_STEPS: usize = 1024;
const FIRST_FEW_STEPS: usize = 32;
/// A controller may call `solve` once per clock for each step, so past this size the list shortens.
const FULLY_LISTED_SIZE: usize = 256;

/// What differed, in words.
pub(super) type Difference = String;

/// A way to a state, and a call that shows a difference in it.
pub(super) struct Failure {
    pub(super) trace: Vec<Clocks>,
    pub(super) query: Query,
    pub(super) difference: Difference,
}

/// Both sides after the same steps.
#[derive(Clone)]
pub(super) struct Pair {
    pub(super) reference: State,
    pub(super) controller: Handle,
}

/// A [`Pair`] that is ready for calls.
pub(super) struct Position {
    pub(super) reference: Instant,
    pub(super) controller: Handle,
}

pub(super) struct Bench<'a> {
    pub(super) subject: &'a mut dyn Subject,
    pub(super) initial: Pair,
    pub(super) coverage: Coverage,
    /// Controllers for `tick` and `step` to work on, so that the one at a position never changes.
    ticked: Handle,
    pub(super) stepped: Handle,
    /// The one that follows a series of reactions by `tick`.
    pub(super) followed: Handle,
}

impl Position {
    pub(super) fn new(pair: Pair) -> Result<Self, Difference> {
        let reference = Instant::new(pair.reference).map_err(|it| Error::from(it).to_string())?;
        Ok(Self { reference, controller: pair.controller })
    }
}

impl<'a> Bench<'a> {
    pub(super) fn new(subject: &'a mut dyn Subject, reference: State) -> Self {
        let initial = Pair { reference, controller: 0 };
        let [ticked, stepped, followed] = [(); 3].map(|()| subject.copy(0));
        Self { subject, initial, coverage: Coverage::default(), ticked, stepped, followed }
    }

    /// Drops the controllers that were copied since the bench was made.
    pub(super) fn clear(&mut self) {
        self.subject.drop_after(self.followed);
    }

    /// How much one call costs, roughly.
    pub(super) fn size(&self) -> usize {
        let outline = self.initial.reference.outline();
        1 + outline.visible.len() + outline.hidden_count + outline.constraints.len()
    }

    /// Every other comparison relies on this one.
    pub(super) fn compare_clocks(&self) -> Result<(), Difference> {
        let outline = self.initial.reference.outline();
        let names = outline.visible.iter().map(String::as_str).collect();
        agree(|| "Clock::ALL".into(), &names, &self.subject.clocks(), |it| it.join(" "))?;
        let inputs = self.subject.inputs();
        agree(|| "ClockSet::INPUTS".into(), &outline.inputs, &inputs, |it| show(it, outline))
    }

    pub(super) fn ask(&mut self, at: &Position, query: &Query) -> Result<(), Difference> {
        let (reference, controller) = (&at.reference, at.controller);
        let set = |clocks: &Clocks| show(clocks, reference.outline());
        match query {
            Query::Steps => self.steps(at).map(drop),
            Query::Enabled => {
                let found = self.subject.enabled(controller);
                agree(|| "enabled()".into(), &reference.enabled(), &found, set)
            }
            Query::Dead => {
                let found = self.subject.dead(controller);
                agree(|| "dead()".into(), &reference.state.dead(), &found, set)
            }
            Query::Tick(ticks) => self.tick(at, ticks).map(drop),
            Query::Solve { bounds, prefer } => agree(
                || {
                    format!(
                        "solve({}, {}, {})",
                        set(&bounds.must),
                        set(&bounds.forbid),
                        set(prefer)
                    )
                },
                &reference.solve(bounds, prefer),
                &self.subject.solve(controller, bounds, prefer),
                |step| step.as_ref().map_or("no step".into(), set),
            ),
            Query::Step(demand, greed) => self.step(at, demand, *greed),
            Query::Explain(demand) => self.explain(at, demand),
            Query::React(inputs, way) => self.react(at, inputs, *way),
        }
    }

    /// Gives the allowed steps, or the first few if there are too many.
    pub(super) fn steps(&self, at: &Position) -> Result<Vec<Clocks>, Difference> {
        let excess = self.size().div_ceil(FULLY_LISTED_SIZE);
        let listed = (LISTED_STEPS / excess.pow(2)).max(4);
        let mut most = listed + 1;
        let mut expected: Vec<Clocks> = at.reference.steps().take(most).collect();
        if expected.len() == most {
            most = FIRST_FEW_STEPS.min(listed);
            expected.truncate(most);
        }
        let found = self.subject.steps(at.controller, most);
        if found == expected {
            return Ok(expected);
        }
        let set = |clocks: &Clocks| show(clocks, at.reference.outline());
        let same = expected.iter().zip(&found).take_while(|(one, other)| one == other).count();
        // In a list that was cut short, a missing step lets in a later one that is allowed too.
        let extra = found.get(same).filter(|step| !at.reference.accepts(step));
        let missing = expected.get(same).filter(|step| !found.contains(step));
        Err(match extra.or(missing) {
            Some(step) => differ(
                &format!("steps(): is {} among them?", set(step)),
                &extra.is_none().to_string(),
                &extra.is_some().to_string(),
            ),
            None => differ(
                &format!("steps().nth({same})"),
                &expected.get(same).map_or("no step".into(), set),
                &found.get(same).map_or("no step".into(), set),
            ),
        })
    }

    /// Gives both sides after the step, if it is taken. That controller lasts until the next call.
    pub(super) fn tick(
        &mut self,
        at: &Position,
        ticks: &Clocks,
    ) -> Result<Result<Pair, Rejection>, Difference> {
        let outline = at.reference.outline();
        let call = |method: &str| format!("{method}({})", show(ticks, outline));
        let next = at.reference.tick(ticks, &mut Vec::new());
        let next = next.map_err(|halt| Rejection::of_halt(halt, outline));
        let expected = next.as_ref().map(drop).map_err(Rejection::clone);

        self.subject.assign(self.ticked, at.controller);
        let found = self.subject.tick(self.ticked, ticks);
        agree(|| call("tick"), &expected, &found, |it| verdict(it, |()| "taken".into()))?;
        let kind = expected.as_ref().err().map(Rejection::kind);
        let allowed = matches!(kind, None | Some(ViolationKind::Fault(_)));
        let accepted = self.subject.accepts(at.controller, ticks);
        agree(|| call("accepts"), &allowed, &accepted, bool::to_string)?;

        if let Err(rejection) = &expected {
            self.rejected(|| call("tick"), rejection, at.controller, self.ticked)?;
        }
        Ok(next.map(|reference| Pair { reference, controller: self.ticked }))
    }

    fn step(&mut self, at: &Position, demand: &Demand, greed: Greed) -> Result<(), Difference> {
        let outline = at.reference.outline();
        let call = |method: &str| format!("{method}({}, {greed:?})", demand.show(outline));
        let describe = |outcome: &_| verdict(outcome, |ticks| show(ticks, outline));
        let reject = |halt| Rejection::of_halt(halt, outline);
        let prefer = match greed {
            Greed::Eager => outline.all(),
            Greed::Lazy => Clocks::new(),
        };
        let planned = at.reference.plan(&demand.bounds(outline), &prefer).map_err(reject);
        let found = self.subject.plan(at.controller, demand, greed);
        agree(|| call("plan"), &planned, &found, describe)?;

        let expected = planned.and_then(|ticks| {
            at.reference.tick(&ticks, &mut Vec::new()).map(|_| ticks).map_err(reject)
        });
        self.subject.assign(self.stepped, at.controller);
        let found = self.subject.step(self.stepped, demand, greed);
        agree(|| call("step"), &expected, &found, describe)?;

        match &expected {
            Err(rejection) => {
                self.rejected(|| call("step"), rejection, at.controller, self.stepped)
            }
            // Walks go on by `tick` alone, so this is what ties the effect of `step` to the spec.
            Ok(ticks) => match self.tick(at, ticks)? {
                Ok(next) if self.subject.equal(next.controller, self.stepped) => Ok(()),
                _ => Err(format!(
                    "{} and tick({}) leave the controller in different states",
                    call("step"),
                    show(ticks, outline)
                )),
            },
        }
    }

    /// Counts a rejection on which both sides agree, and sees that it changed nothing.
    fn rejected(
        &mut self,
        call: impl Fn() -> String,
        rejection: &Rejection,
        before: Handle,
        after: Handle,
    ) -> Result<(), Difference> {
        match rejection.kind() {
            ViolationKind::Refused | ViolationKind::Limit => self.coverage.refusals += 1,
            ViolationKind::Fault(_) => self.coverage.faults += 1,
            _ => {}
        }
        if self.subject.equal(before, after) {
            return Ok(());
        }
        Err(format!("{} fails, yet changes the controller\n  {rejection}", call()))
    }

    /// There can be several minimal sets, so this judges the controller's and computes none.
    fn explain(&self, at: &Position, demand: &Demand) -> Result<(), Difference> {
        let outline = at.reference.outline();
        let members = self.subject.explain(at.controller, demand);
        let Some(flaw) = flaw(&at.reference, &demand.bounds(outline), &members) else {
            return Ok(());
        };
        let labels: Vec<&str> = members.iter().map(|&member| label(outline, member)).collect();
        let call = format!("explain({})", demand.show(outline));
        Err(differ(&call, &flaw, &format!("[{}]", labels.join(", "))))
    }
}

/// Why `members` is not a minimal set of constraints that leaves no step within `bounds`.
fn flaw(reference: &Instant, bounds: &Bounds, members: &[usize]) -> Option<String> {
    if reference.is_feasible(bounds, |_| true) {
        return (!members.is_empty()).then(|| "the request can be met".into());
    }
    let members: BTreeSet<usize> = members.iter().copied().collect();
    let refuses_without = |spared: Option<usize>| {
        !reference.is_feasible(bounds, |at| Some(at) != spared && members.contains(&at))
    };
    if !refuses_without(None) {
        return Some("the request is refused, but not by these constraints alone".into());
    }
    let needless = members.iter().find(|&&member| refuses_without(Some(member)))?;
    Some(format!("the request is refused without `{}`", label(reference.outline(), *needless)))
}

fn label(outline: &Outline, position: usize) -> &str {
    outline.constraints.get(position).map_or("?", |constraint| &constraint.label)
}

pub(super) fn verdict<T>(
    outcome: &Result<T, Rejection>,
    describe: impl Fn(&T) -> String,
) -> String {
    outcome.as_ref().map_or_else(Rejection::in_full, describe)
}

pub(super) fn agree<T: PartialEq>(
    call: impl Fn() -> String,
    expected: &T,
    found: &T,
    describe: impl Fn(&T) -> String,
) -> Result<(), Difference> {
    if expected == found {
        return Ok(());
    }
    Err(differ(&call(), &describe(expected), &describe(found)))
}

fn differ(call: &str, expected: &str, found: &str) -> Difference {
    format!("{call}\n  reference:  {expected}\n  controller: {found}")
}

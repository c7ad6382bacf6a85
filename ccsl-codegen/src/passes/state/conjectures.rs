//! Finds the reachable states, and proves on the way what cells alone cannot show.
//!
//! All conjectures are taken for true, and the search looks for a step that breaks one. Up to the first
//! such step the model is exact, so if there is none, all hold. Otherwise it starts again without them.

use super::{
    delays,
    followers::{self, Following},
    overflows, periods, rows, small_counters,
};
use crate::{
    analysis::{
        diagram::TooLarge,
        model::{Model, Obstacle},
        reachability::{Outcome, Precision, search},
    },
    ir::{Controller, Interval, StateId},
    limits,
    remarks::Remarks,
};

/// The work that one search may take.
const SEARCH_WORK: usize = limits::SPECIALISING_WORK / 8;
/// The work that a model may take to build. Trees over a larger one would be too large, after seconds.
const MODEL_WORK: usize = limits::SPECIALISING_WORK / 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conjecture {
    /// The delay with this variable has one booking at a time.
    OneBooking(StateId),
    Follows {
        follower: StateId,
        leader: StateId,
        how: Following,
    },
    NoOverflow {
        constraint: usize,
    },
    Small(StateId),
}

/// Gives the controller with counters for the delays that allow it, and its model.
pub(in crate::passes) fn prove(
    original: &Controller,
    remarks: &mut Remarks,
) -> Result<(Controller, Model), Obstacle> {
    let original = &with_exact_modes(original);
    let (mut refuted, mut budget) = (Vec::new(), limits::SPECIALISING_WORK);
    let mut precisions = [Precision::Fine, Precision::Coarse].as_slice();
    loop {
        let is_open = |conjecture| !precisions.is_empty() && !refuted.contains(&conjecture);
        let (mut controller, mut conjectures) = delays::as_counters(original, &is_open);
        conjectures.extend(overflows::drop_checks(&mut controller, &is_open));
        let small = small_counters::narrow(&mut controller, &is_open);
        let mut model = match Model::new(&controller, budget.min(MODEL_WORK)) {
            Err(Obstacle::Entangled(_)) if !conjectures.is_empty() || !small.is_empty() => {
                refuted.extend(conjectures.iter().map(|it| it.0));
                refuted.extend(small.into_iter().map(Conjecture::Small));
                continue;
            }
            model => model?,
        };
        model.forest.limit_work(budget);
        // Its code may still treat the counter as a queue, even if no step is allowed.
        let is_opaque = |index| model.opaque_constraints.iter().any(|it| it.constraint == index);
        let mut unprovable =
            Vec::from_iter(conjectures.iter().find(|it| is_opaque(it.1)).map(|it| it.0));
        for counter in small {
            match small_counters::watch(&mut model, counter) {
                Some(position) => conjectures.push((Conjecture::Small(counter), position)),
                None => unprovable.push(Conjecture::Small(counter)),
            }
        }
        if !unprovable.is_empty() {
            refuted.extend(unprovable);
            budget = budget.saturating_sub(model.forest.work());
            continue;
        }
        conjectures.extend(followers::remove(&mut model, &is_open));
        // These need no proof, and make the search shorter.
        let sure =
            [(periods::NAME, periods::divide(&mut model)?), (rows::NAME, rows::share(&mut model))];
        let report_sure = |remarks: &mut Remarks| {
            for (name, changes) in sure {
                changes.into_iter().for_each(|change| remarks.applied(name, change));
            }
        };
        let unwanted = Vec::from_iter(conjectures.iter().map(|it| model.unwanted[it.1]));
        model.unwanted.clear();
        model.forest.check()?;
        let Some(&precision) = precisions.first() else {
            report_sure(remarks);
            remarks.skipped("reachability", "the search would take too long");
            return Ok((controller, model));
        };

        model.forest.limit_work(budget.min(model.forest.work() + SEARCH_WORK));
        let outcome = search(&mut model, precision, &unwanted);
        model.forest.limit_work(budget);
        match outcome {
            Ok(Outcome::Reached(reachable)) => {
                model.reachable = reachable;
                model.simplify();
                conjectures.dedup_by_key(|it| it.0);
                report(conjectures.iter().map(|it| it.0), &refuted, original, remarks);
                report_sure(remarks);
                return Ok((controller, model));
            }
            Ok(Outcome::Met(broken)) => refuted.extend(broken.iter().map(|&it| conjectures[it].0)),
            Err(TooLarge) => precisions = &precisions[1..],
        }
        // Setting out takes time too, which bounds the rounds for a small spec.
        budget = budget.saturating_sub(model.forest.work() + limits::SPECIALISING_WORK / 200);
    }
}

/// Range analysis gives one range to all variables that share a rule.
fn with_exact_modes(controller: &Controller) -> Controller {
    let mut controller = controller.clone();
    for set in &controller.mode_sets {
        controller.state[set.present.0].variable.range =
            Interval::new(0, set.modes.len() as i64 - 1);
    }
    controller
}

fn report(
    proved: impl Iterator<Item = Conjecture>,
    refuted: &[Conjecture],
    controller: &Controller,
    remarks: &mut Remarks,
) {
    let owner = |variable: StateId| &controller.state[variable.0].owner;
    let name =
        |id: StateId| format!("`{}` of `{}`", controller.state[id.0].variable.name, owner(id));
    let label =
        |constraint: usize| &controller.origins[controller.constraints[constraint].origin].label;
    let verdicts = proved.map(|it| (it, true)).chain(refuted.iter().map(|&it| (it, false)));
    for (conjecture, holds) in verdicts {
        let (pass, subject, [claim, doubt]) = match conjecture {
            Conjecture::OneBooking(delay) => (
                delays::NAME,
                format!("`{}`", owner(delay)),
                ["has one booking at a time", "may have several bookings"].map(str::to_owned),
            ),
            Conjecture::Follows { follower, leader, how } => {
                let when = if how == Following::Always { "" } else { " while it runs" };
                let verbs = ["follows", "may part from"];
                (
                    followers::NAME,
                    name(follower),
                    verbs.map(|it| format!("{it} {}{when}", name(leader))),
                )
            }
            Conjecture::NoOverflow { constraint } => (
                overflows::NAME,
                format!("`{}`", label(constraint)),
                ["stays in range", "may overflow"].map(str::to_owned),
            ),
            Conjecture::Small(counter) => (
                small_counters::NAME,
                name(counter),
                ["stays small", "may grow"].map(str::to_owned),
            ),
        };
        if holds {
            remarks.applied(pass, format!("{subject} {claim}"));
        } else {
            remarks.skipped(pass, format!("{subject} {doubt}"));
        }
    }
}

//! Finds the reachable states, and proves on the way what cells alone cannot show.
//!
//! All conjectures are taken for true, and the search looks for a step that breaks one. Up to the first
//! such step the model is exact, so if there is none, all hold. Otherwise it starts again without them.

use super::{
    arrays, delays,
    followers::{self, Following},
    periods, rows, small_counters,
};
use crate::{
    analysis::{
        diagram::TooLarge,
        model::{Model, Obstacle},
        reachability::{Outcome, Precision, search},
    },
    ir::{Controller, Interval, Rule, StateId, Usage},
    limits,
    remarks::Remarks,
};

/// The work that one search may take.
const SEARCH_WORK: usize = limits::SPECIALISING_WORK / 8;
/// The work that a model may take to build. Trees over a larger one would be too large, after seconds.
const MODEL_WORK: usize = limits::SPECIALISING_WORK / 60;
/// What each round is charged for its start, which bounds the rounds for a small spec.
const SETTING_OUT: usize = limits::SPECIALISING_WORK / 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conjecture {
    /// The delay with this variable has one booking at a time.
    OneBooking(StateId),
    Follows {
        follower: StateId,
        leader: StateId,
        how: Following,
    },
    /// Its actions never fault, though range analysis could not tell.
    NoFault {
        constraint: usize,
    },
    /// All code that has this array can be turned into diagrams.
    Items(StateId),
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
        // The items of arrays have other numbers in each round.
        let is_open = |conjecture| match conjecture {
            Conjecture::Follows { follower, leader, .. }
                if follower.max(leader).0 >= original.state.len() =>
            {
                false
            }
            _ => !precisions.is_empty() && !refuted.contains(&conjecture),
        };
        let Hypothesis { controller, mut model, mut conjectures } =
            match assume(original, &is_open, budget)? {
                Ok(hypothesis) => hypothesis,
                Err(unprovable) => {
                    refuted.extend(unprovable);
                    budget = budget.saturating_sub(SETTING_OUT);
                    continue;
                }
            };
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
                report(conjectures.iter().map(|it| it.0), &refuted, original, remarks);
                report_sure(remarks);
                return Ok((controller, model));
            }
            Ok(Outcome::Met(broken)) => refuted.extend(broken.iter().map(|&it| conjectures[it].0)),
            Err(TooLarge) => precisions = &precisions[1..],
        }
        budget = budget.saturating_sub(model.forest.work() + SETTING_OUT);
    }
}

/// A controller as it is if some conjectures hold.
struct Hypothesis {
    controller: Controller,
    model: Model,
    /// Each with the position of the steps that break it, among the model's unwanted ones.
    conjectures: Vec<(Conjecture, usize)>,
}

/// Takes for true all that is open and changes code. The inner error is what no search could prove.
fn assume(
    original: &Controller,
    is_open: &dyn Fn(Conjecture) -> bool,
    budget: usize,
) -> Result<Result<Hypothesis, Vec<Conjecture>>, Obstacle> {
    let (mut controller, delays) = delays::as_counters(original, is_open);
    let faultless = Vec::from_iter((0..controller.rules.len()).filter(|&constraint| {
        may_fault(&controller.rules[constraint]) && is_open(Conjecture::NoFault { constraint })
    }));
    let small = small_counters::narrow(&mut controller, is_open);
    let of_faults = faultless.iter().map(|&it| (Conjecture::NoFault { constraint: it }, it));
    let of_users = Vec::from_iter(of_faults.chain(arrays::split(&mut controller, is_open)));

    let mut model = match Model::new(&controller, &faultless, budget.min(MODEL_WORK)) {
        Ok(model) => model,
        Err(obstacle) => {
            let small = small.into_iter().map(Conjecture::Small);
            let mut suspects = Vec::from_iter(of_users.iter().map(|it| it.0).chain(small));
            if suspects.is_empty() && matches!(obstacle, Obstacle::Entangled(_)) {
                suspects.extend(delays.iter().map(|it| it.0));
            }
            return if suspects.is_empty() { Err(obstacle) } else { Ok(Err(suspects)) };
        }
    };
    model.forest.limit_work(budget);
    let mut conjectures = [delays, of_users].concat();
    // The code of a delay may still treat its counter as a queue, even if no step is allowed.
    let keeps_code = |&&(conjecture, index): &&(Conjecture, usize)| match conjecture {
        Conjecture::Items(_) => model.has_code(index),
        _ => model.opaque_constraints.iter().any(|it| it.constraint == index),
    };
    let mut unprovable = Vec::from_iter(conjectures.iter().filter(keeps_code).map(|it| it.0));
    for counter in small {
        match small_counters::watch(&mut model, counter) {
            Some(position) => conjectures.push((Conjecture::Small(counter), position)),
            None => unprovable.push(Conjecture::Small(counter)),
        }
    }
    Ok(if unprovable.is_empty() {
        Ok(Hypothesis { controller, model, conjectures })
    } else {
        Err(unprovable)
    })
}

fn may_fault(rule: &Rule) -> bool {
    let functions = Usage::of_functions(&rule.functions);
    let (tests, actions) = (rule.tests.iter(), rule.cases.iter());
    let mut bodies = tests.map(|test| &test.body).chain(actions.map(|case| &case.action));
    rule.can_fault && bodies.any(|body| Usage::of(&body.block, &functions).may_fault)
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
    let mut verdicts = Vec::from_iter(verdicts);
    verdicts.dedup();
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
            Conjecture::Items(array) => (
                arrays::NAME,
                name(array),
                ["has a variable for each item", "is used by opaque code"].map(str::to_owned),
            ),
            Conjecture::NoFault { constraint } => (
                "needless checks for faults",
                format!("`{}`", label(constraint)),
                ["never faults", "may fault"].map(str::to_owned),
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

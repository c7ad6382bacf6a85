//! Optimisations from IR to IR. They work on what a controller means, and not on how it was written.

mod reactions;
mod rebuild;
mod state;
mod tree;

use crate::{
    analysis::model::Obstacle,
    ir::{ClockKind, Constraint, Controller},
    limits,
    remarks::Remarks,
};
use state::StatePass;

/// In order. Each runs on the reachable states that the one before has left, and merges none of them,
/// since users compare and hash controllers.
const STATE_PASSES: [(&str, StatePass); 6] = [
    ("constant variables", state::constants::remove),
    ("narrow ranges", state::ranges::narrow),
    ("flags in counters", state::running_flags::fuse),
    ("derived variables", state::derived::remove),
    ("storage shared by modes", state::modes::share),
    ("rings of flags", state::rings::merge),
];

/// So many like constraints in a row are quicker as a vector group than as trees.
const LONG_ROW: usize = 7;
/// Larger specs are not tried.
const MOST_CONSTRAINTS: usize = 400;

/// The same controller with less state, and with its reactions. `None` leaves all to the solver.
/// `may_hint` allows state that says nothing about what the controller will do.
pub(crate) fn specialise(
    controller: &Controller,
    may_hint: bool,
    remarks: &mut Remarks,
) -> Option<Controller> {
    let mut own = Remarks::default();
    let outcome = match controller.constraints.len() {
        _ if is_mostly_rows(controller) => {
            Err("rows of like constraints are quicker as vectors".into())
        }
        ..=MOST_CONSTRAINTS => {
            run(controller, may_hint, &mut own).map_err(|it| describe(it, controller))
        }
        _ => Err(format!("the spec has more than {MOST_CONSTRAINTS} parts")),
    };
    match &outcome {
        Ok(_) => remarks.append(own),
        Err(reason) => remarks.skipped("reactions", reason),
    }
    outcome.ok()
}

fn run(
    original: &Controller,
    may_hint: bool,
    remarks: &mut Remarks,
) -> Result<Controller, Obstacle> {
    let (controller, mut model) = state::conjectures::prove(original, remarks)?;
    let keeps_state = shares_one_rule_without_inputs(original);
    for (name, pass) in STATE_PASSES {
        if keeps_state {
            remarks.skipped(name, "the constraints would no longer share their code");
            continue;
        }
        let changes = pass(&mut model, &controller)?;
        model.forest.check()?;
        if changes.is_empty() {
            remarks.skipped(name, "there are none");
        } else {
            model.simplify();
        }
        changes.into_iter().for_each(|change| remarks.applied(name, change));
    }
    let has_new_types = (original.state.iter().zip(&controller.state))
        .any(|(old, new)| old.variable != new.variable);
    let (mut controller, subjects) = rebuild::rebuild(controller, &mut model, has_new_types)?;
    if controller.update.is_some() {
        controller.update = Some(reactions::update(&mut model, &subjects, &controller)?);
    }
    controller.reactions =
        Some(reactions::reactions(&mut model, &subjects, &controller, may_hint, remarks)?);
    let work = model.forest.work();
    remarks.applied("reactions", format!("in {work} steps, of {}", limits::SPECIALISING_WORK));
    Ok(controller)
}

fn describe(obstacle: Obstacle, controller: &Controller) -> String {
    match obstacle {
        Obstacle::TooLarge => "the trees would grow too large".to_owned(),
        Obstacle::Entangled(variable) => {
            let state = &controller.state[variable.0];
            format!(
                "`{}` of `{}` needs code of its own, and is not private to one constraint",
                state.variable.name, state.owner
            )
        }
    }
}

/// Without inputs it is the solver that runs, and that is smallest while like constraints stay alike.
fn shares_one_rule_without_inputs(controller: &Controller) -> bool {
    let mut kinds = controller.constraints.iter().map(|it| &controller.rule_of(it).name);
    controller.constraints.len() >= LONG_ROW
        && controller.clocks.iter().all(|clock| clock.kind != ClockKind::Input)
        && kinds.next().is_some_and(|first| kinds.all(|kind| kind == first))
}

/// Are three in four constraints in long rows, of one kind and over clocks that follow each other?
fn is_mostly_rows(controller: &Controller) -> bool {
    let kind = |constraint: &Constraint| &controller.rule_of(constraint).name;
    let mut constraints = Vec::from_iter(&controller.constraints);
    constraints.sort_by_key(|constraint| kind(constraint));
    let rows = constraints.chunk_by(|one, next| {
        let mut ports = one.clocks.iter().zip(&next.clocks);
        kind(one) == kind(next)
            && one.clocks != next.clocks
            && ports.all(|(clock, next)| next.0 == clock.0 || next.0 == clock.0 + 1)
    });
    let in_rows: usize = rows.map(<[_]>::len).filter(|&length| length >= LONG_ROW).sum();
    controller.lifecycle.after_step.is_empty()
        && in_rows > 0
        && 4 * in_rows >= 3 * constraints.len()
}

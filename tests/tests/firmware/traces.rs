//! The digests that every core must print are the reference interpreter's, of walks worth comparing.

use std::{collections::BTreeSet, fs, sync::LazyLock};

use ccsl_rt::{BreachKind, Fault, ViolationKind};

use crate::{
    controller::ControllerWalk,
    machines,
    monitor::MonitorWalk,
    node::NodeWalk,
    reaction::ReactionWalk,
    walk::{STEPS, summarise},
};

const FAULTS: [Fault; 7] = [
    Fault::Overflow,
    Fault::DivisionByZero,
    Fault::IndexOutOfRange,
    Fault::EmptyQueue,
    Fault::FullQueue,
    Fault::AssertionFailed,
    Fault::LoopLimit,
];

struct Walked {
    digests: String,
    controllers: Vec<(&'static str, ControllerWalk)>,
    nodes: Vec<(&'static str, NodeWalk)>,
    monitors: Vec<(&'static str, MonitorWalk)>,
    reactive: Vec<(&'static str, ReactionWalk)>,
}

static WALKED: LazyLock<Walked> = LazyLock::new(|| {
    let mut digests = String::new();
    let mut controllers = machines::controllers();
    for (name, walk) in &mut controllers {
        summarise(name, walk, &mut digests).unwrap();
    }
    let mut nodes = machines::nodes();
    for (name, walk) in &mut nodes {
        summarise(name, walk, &mut digests).unwrap();
    }
    let mut monitors = machines::monitors();
    for (name, walk) in &mut monitors {
        summarise(name, walk, &mut digests).unwrap();
    }
    let mut reactive = machines::reactive();
    for (name, walk) in &mut reactive {
        summarise(name, walk, &mut digests).unwrap();
    }
    Walked { digests, controllers, nodes, monitors, reactive }
});

/// `SNAPSHOTS=overwrite` writes the file anew.
#[test]
fn the_expected_digests_are_those_of_the_reference_interpreter() {
    let file = "../targets/checks/traces/expected.txt".as_ref();
    snapbox::assert_data_eq!(&WALKED.digests, snapbox::Data::read_from(file, None).raw());
}

#[test]
fn no_walk_idles() {
    for (name, ControllerWalk { reference, seen, .. }) in &WALKED.controllers {
        let (busy, blocked, clocks) = (seen.busy_steps, seen.blocked_steps, reference.clocks());
        println!("{name}: {} clocks, {busy} steps with ticks, {blocked} blocked", clocks.len());
        assert!(busy > STEPS / 3 && blocked < STEPS / 5, "{name} idles");
        let quiet = Vec::from_iter(clocks.iter().filter(|clock| !seen.ticked.contains(*clock)));
        assert!(quiet.iter().all(|clock| *clock == "silence"), "{name} never ticks {quiet:?}");
    }
}

#[test]
fn every_node_varies_and_each_of_its_assertions_fails() {
    for (name, NodeWalk { signature, rows, failures }) in &WALKED.nodes {
        assert!(BTreeSet::from_iter(rows).len() > STEPS / 5, "{name} idles");
        let outcomes = BTreeSet::from_iter(failures);
        assert_eq!(outcomes.len(), signature.assertions.len() + 1, "{name}: {outcomes:?}");
    }
}

#[test]
fn the_monitors_are_broken_only_at_times_and_print_and_meet_every_kind_of_breach() {
    for (name, MonitorWalk { steps }) in &WALKED.monitors {
        let broken = steps.iter().filter(|step| !step.breaches.is_empty()).count();
        assert!((STEPS / 20..STEPS * 9 / 10).contains(&broken), "{name} is broken {broken} times");
    }
    let steps = || WALKED.monitors.iter().flat_map(|(_, walk)| &walk.steps);
    assert!(BTreeSet::from_iter(steps().flat_map(|step| &step.prints)).len() > STEPS / 5);
    let faults = [Fault::Overflow, Fault::DivisionByZero].map(BreachKind::Fault);
    for kind in [BreachKind::Failed, BreachKind::Late, BreachKind::TwoStates].iter().chain(&faults)
    {
        assert!(steps().flat_map(|step| &step.breaches).any(|it| it.1.kind == *kind), "{kind:?}");
    }
}

#[test]
fn the_walks_meet_refusals_limits_every_fault_death_and_wide_sets() {
    let any =
        |test: &dyn Fn(&ControllerWalk) -> bool| WALKED.controllers.iter().any(|it| test(&it.1));
    let refusals = [ViolationKind::Refused, ViolationKind::Limit];
    for kind in refusals.into_iter().chain(FAULTS.map(ViolationKind::Fault)) {
        assert!(any(&|walk| walk.seen.violations.contains(&kind)), "no walk meets {kind:?}");
    }
    assert!(any(&|walk| !walk.reference.dead().is_empty()));
    assert!(any(&|walk| walk.reference.clocks().len() > 32));
}

#[test]
fn no_walk_by_react_idles() {
    for (name, ReactionWalk { reference, seen, .. }) in &WALKED.reactive {
        println!("{name}: {} calls with ticks", seen.busy_calls);
        // These two need longer runs of bad luck than a walk has: three misses, and 500 ms without a feed.
        let is_quiet = |clock: &&String| {
            !seen.ticked.contains(*clock) && !["give_up", "starved"].contains(&clock.as_str())
        };
        assert_eq!(reference.clocks().iter().find(is_quiet), None, "{name} never ticks it");
        assert!(seen.busy_calls > STEPS / 5, "{name} ticks in {} calls", seen.busy_calls);
        assert!(seen.violations.iter().any(|it| it.0 == ViolationKind::NotAnInput), "{name}");
    }
}

#[test]
fn the_walks_by_react_meet_refusals_every_fault_and_both_ends_of_a_run() {
    let seen = || WALKED.reactive.iter().map(|(_, walk)| &walk.seen);
    for kind in FAULTS.map(ViolationKind::Fault).into_iter().chain([ViolationKind::Refused]) {
        assert!(
            seen().flat_map(|it| &it.violations).any(|it| it.0 == kind),
            "no walk meets {kind:?}"
        );
    }
    assert!(seen().any(|it| it.indirect_refusals > 0));
    for run in [(1, true), (1, false), (2, true), (2, false)] {
        assert!(seen().any(|it| it.runs.contains(&run)), "no run ends as {run:?}");
    }
}

#[test]
fn every_example_is_among_the_machines() {
    let list = include_str!("../../../targets/machines/src/controllers.rs");
    for program in fs::read_dir("../examples/src/bin").unwrap() {
        let name = program.unwrap().path().file_stem().unwrap().to_str().unwrap().replace('_', "");
        assert!(list.to_lowercase().contains(&format!("::<{name}>")), "{name} is not visited");
    }
}

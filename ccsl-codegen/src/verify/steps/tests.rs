//! The lister takes shortcuts. It has to find what the interpreter does when it tries every step.

use std::{collections::BTreeMap, ops::ControlFlow};

use super::{Code, Lister, Visitor};
use crate::{
    Machine, Spec,
    ir::{ClockId, Controller, Fault, Interpreter, Value},
    verify::parts::{self, Part},
};

const MOST_STATES: usize = 40;

/// By the visible clocks that tick: the next state, or the origin that faults.
type Steps<T> = BTreeMap<Vec<usize>, Result<Vec<T>, (usize, Fault)>>;

struct Listed<'c>(&'c Controller, Steps<Code>);

impl Visitor for Listed<'_> {
    fn step(&mut self, ticks: &[usize], next: Result<&[Code], (usize, Fault)>) -> ControlFlow<()> {
        let mut ticks = ticks.to_vec();
        ticks.sort_unstable();
        let next = next.map_err(|(at, fault)| (self.0.constraints[at].origin, fault));
        self.1.insert(ticks, next.map(<[Code]>::to_vec));
        ControlFlow::Continue(())
    }
}

fn interpreted(controller: &Controller, state: Vec<Value>) -> Steps<Value> {
    let mut now = Interpreter::in_state(controller, state);
    now.evaluate_tests();
    let take = |step: u32| {
        let ticks = |clock: ClockId| step >> clock.0 & 1 == 1;
        now.allows(&ticks).then(|| {
            let mut next = now.clone();
            let outcome = next.advance(&ticks).map_err(|(it, fault)| (it.origin, fault));
            let visible = (0..controller.visible).filter(|&clock| ticks(ClockId(clock)));
            (visible.collect(), outcome.map(|()| next.state))
        })
    };
    (0..1 << controller.clocks.len()).filter_map(take).collect()
}

/// Compares the steps of the first states. Gives the controller, and how many steps fault.
fn compare(name: &str, text: &str) -> (Controller, usize) {
    let checked = crate::check(&Spec::text(name, text), crate::Purpose::Meaning)
        .unwrap_or_else(|error| panic!("{error}"));
    let Machine::Controller { controller, .. } = checked.machine else { panic!("no controller") };
    let mut lister = Lister::new(&controller, &Part::union(&parts::split(&controller)));
    let start = (0..controller.state.len()).map(|it| lister.memory.initial_code(it));
    let (mut states, mut faults) = (vec![Vec::from_iter(start)], 0);
    for position in 0..MOST_STATES {
        let Some(state) = states.get(position).cloned() else { break };
        let mut listed = Listed(&controller, Steps::new());
        lister.fuel = u64::MAX;
        assert!(lister.list(&state, &mut listed).is_continue());
        for next in listed.1.values() {
            match next {
                Ok(next) if !states.contains(next) => states.push(next.clone()),
                _ => faults += usize::from(next.is_err()),
            }
        }
        let values = |codes: Vec<Code>| {
            Vec::from_iter(codes.iter().enumerate().map(|(id, &it)| lister.memory.value(id, it)))
        };
        let listed = listed.1.into_iter().map(|(ticks, next)| (ticks, next.map(values)));
        assert_eq!(Steps::from_iter(listed), interpreted(&controller, values(state)));
    }
    assert!(states.len() > 2);
    (controller, faults)
}

#[test]
fn actions_on_a_shared_variable_run_in_order_and_may_fault() {
    let text = "library l {
        relation double clock c; ref n; { [n < 9] {c} [n *= 2]; }
        relation lower clock c; ref n; { {c} [n -= 1]; }
        relation divide clock c; ref n; var q := 0; { {c} [q := 6 / n]; }
        relation top clock a b c; var n := 2; { double(a) lower(b) divide(c) }
    }
    l.top(clock[a] clock[b] clock[c])";
    let (controller, faults) = compare("shared.crd", text);
    assert!(controller.rules.iter().any(|rule| rule.shares_state()) && faults > 0);
}

#[test]
fn births_and_deaths_follow_the_actions() {
    let text = "spec S {
        clock a, b;
        clock c = a.wait(2).then(b.upto(a)).repeat();
        clock d = b.wait(3);
        d precedes c max 2;
    }";
    let (controller, _) = compare("lives.ccsl", text);
    assert!(!controller.lifecycle.after_step.is_empty());
}

#[test]
fn a_wide_constraint_is_read_clock_by_clock() {
    let text =
        "spec S { clock a, b, c, d, e, f, g; exclusive(a, b, c, d, e, f, g); a precedes b max 3; }";
    let (controller, _) = compare("wide.ccsl", text);
    assert!(controller.rules.iter().any(|rule| rule.ports.len() > super::NARROW));
}

//! Visits the states of one part, nearest first.

use std::{collections::BTreeMap, ops::ControlFlow};

use super::{
    Instant, Model, Step,
    bounds::{self, Gauge},
    local::Code,
    parts::{self, Part},
    steps::{Lister, Oddity, Visitor},
    store::{StateNumber, Store},
};
use crate::ir::{Fault, Value};

/// Values of clocks to try in one state, and on average for each state that may be visited.
const FUEL_IN_ONE_STATE: u64 = 1 << 24;
const FUEL_PER_STATE: u64 = 1000;
const MOST_BYTES: usize = 1 << 30;
const STATES_PER_REPORT: usize = 1 << 10;

/// Why a search ended early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Limit {
    States,
    Steps,
    Memory,
}

/// Where something was first seen: in a state, or in one of its steps.
#[derive(Clone)]
pub(super) struct Sighting {
    pub(super) state: StateNumber,
    pub(super) step: Option<Step>,
}

/// How many states have a property, and the nearest.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) count: u64,
    pub(super) first: Option<StateNumber>,
}

impl Tally {
    fn add(&mut self, state: StateNumber) {
        self.count += 1;
        self.first.get_or_insert(state);
    }
}

/// What the steps have shown.
#[derive(Default)]
pub(super) struct Record {
    pub(super) store: Store,
    /// With the empty ones that change nothing.
    pub(super) steps: u64,
    /// The states that have such a step.
    pub(super) idle: u64,
    pub(super) deadlocks: Tally,
    pub(super) finished: Tally,
    /// By clock.
    pub(super) has_ticked: Vec<bool>,
    pub(super) faults: BTreeMap<(usize, Fault), Sighting>,
    pub(super) oddities: BTreeMap<Oddity, Sighting>,
    pub(super) refused_inputs: BTreeMap<usize, StateNumber>,
    /// A step that leads to the first state.
    pub(super) way_back: Option<Sighting>,
}

pub(super) struct Search<'m> {
    model: &'m Model,
    pub(super) part: Part,
    lister: Lister<'m>,
    /// The state at hand, by `StateId`.
    codes: Vec<Code>,
    pub(super) record: Record,
    pub(super) gauges: Vec<Gauge>,
    /// How many states have had all their steps listed.
    pub(super) visited: usize,
    pub(super) limit: Option<Limit>,
}

/// The steps of one state.
struct Visit<'a> {
    record: &'a mut Record,
    variables: &'a [usize],
    inputs: &'a [usize],
    /// By position in `inputs`: a step has it and no other input.
    is_accepted: Vec<bool>,
    state: StateNumber,
    most_states: usize,
    has_moves: bool,
}

impl Visitor for Visit<'_> {
    #[inline]
    fn step(&mut self, ticks: &[usize], next: Result<&[Code], (usize, Fault)>) -> ControlFlow<()> {
        let (record, state) = (&mut *self.record, self.state);
        let here = || Sighting { state, step: Some(sorted(ticks)) };
        let target = match next {
            Ok(codes) => Some(record.store.add(self.variables, codes, state)),
            Err(fault) => {
                record.faults.entry(fault).or_insert_with(here);
                None
            }
        };
        if target == Some(0) {
            record.way_back.get_or_insert_with(here);
        }
        let is_idle = ticks.is_empty() && target == Some(state);
        record.steps += 1;
        record.idle += u64::from(is_idle);
        self.has_moves |= !is_idle;
        ticks.iter().for_each(|&clock| record.has_ticked[clock] = true);
        if !self.inputs.is_empty() {
            let mut inputs = ticks.iter().filter_map(|clock| self.inputs.binary_search(clock).ok());
            if let (Some(input), None) = (inputs.next(), inputs.next()) {
                self.is_accepted[input] = true;
            }
        }
        if record.store.len() > self.most_states || record.store.bytes() > MOST_BYTES {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    fn oddity(&mut self, ticks: &[usize], oddity: Oddity) {
        let here = || Sighting { state: self.state, step: Some(sorted(ticks)) };
        self.record.oddities.entry(oddity).or_insert_with(here);
    }
}

/// Calls a function with each step and the codes after it, which a fault has none of.
struct EachStep<F>(F);

impl<F: FnMut(&[usize], Option<&[Code]>) -> ControlFlow<()>> Visitor for EachStep<F> {
    fn step(&mut self, ticks: &[usize], next: Result<&[Code], (usize, Fault)>) -> ControlFlow<()> {
        (self.0)(ticks, next.ok())
    }
}

impl<'m> Search<'m> {
    /// `progress` gets the number of states found so far.
    pub(super) fn run(
        model: &'m Model,
        part: Part,
        most_states: usize,
        progress: &dyn Fn(usize),
    ) -> Self {
        let controller = &model.controller;
        let mut search = Self {
            model,
            lister: Lister::new(controller, &part),
            codes: vec![0; controller.state.len()],
            record: Record { has_ticked: vec![false; controller.visible], ..Record::default() },
            gauges: part.variables.iter().filter_map(|&it| Gauge::new(controller, it)).collect(),
            visited: 0,
            limit: None,
            part,
        };
        for &variable in &search.part.variables {
            search.codes[variable] = search.lister.memory.initial_code(variable);
        }
        search.record.store.add(&search.part.variables, &search.codes, 0);
        search.limit = search.visit_all(most_states, progress).err();
        search
    }

    pub(super) fn visible(&self) -> impl Iterator<Item = usize> {
        self.part.clocks.iter().copied().take_while(|&clock| clock < self.model.controller.visible)
    }

    fn visit_all(&mut self, most_states: usize, progress: &dyn Fn(usize)) -> Result<(), Limit> {
        let inputs: Vec<usize> =
            self.visible().filter(|&clock| self.model.is_input(clock)).collect();
        let mut fuel = FUEL_IN_ONE_STATE + FUEL_PER_STATE * most_states as u64;
        while self.visited < self.record.store.len() {
            let state = self.visited as StateNumber;
            if self.visited.is_multiple_of(STATES_PER_REPORT) {
                progress(self.record.store.len());
            }
            self.load(state);
            self.gauges.iter_mut().for_each(|it| it.read(state, &self.codes, &self.lister.memory));
            let mut visit = Visit {
                record: &mut self.record,
                variables: &self.part.variables,
                inputs: &inputs,
                is_accepted: vec![false; inputs.len()],
                state,
                most_states,
                has_moves: false,
            };
            let ration = fuel.min(FUEL_IN_ONE_STATE);
            self.lister.fuel = ration;
            let flow = self.lister.list(&self.codes, &mut visit);
            fuel -= ration - self.lister.fuel;
            let Visit { is_accepted, has_moves, .. } = visit;
            let bytes = self.record.store.bytes() + self.lister.memory.cells * size_of::<Value>();
            match flow {
                _ if self.record.store.len() > most_states => return Err(Limit::States),
                _ if bytes > MOST_BYTES => return Err(Limit::Memory),
                ControlFlow::Break(()) => return Err(Limit::Steps),
                ControlFlow::Continue(()) => self.visited += 1,
            }
            if !has_moves && self.visible().all(|clock| self.is_dead(clock)) {
                self.record.finished.add(state);
            } else if !has_moves {
                self.record.deadlocks.add(state);
            }
            for (&input, is_accepted) in inputs.iter().zip(is_accepted) {
                if !is_accepted && !self.is_dead(input) {
                    self.record.refused_inputs.entry(input).or_insert(state);
                }
            }
        }
        Ok(())
    }

    fn load(&mut self, state: StateNumber) {
        self.record.store.load(state, &self.part.variables, &mut self.codes);
    }

    fn is_dead(&self, clock: usize) -> bool {
        self.model.controller.clocks[clock].dead_flag.is_some_and(|flag| self.codes[flag.0] == 1)
    }

    /// In every state that was visited, an instant can pass and change nothing.
    pub(super) fn can_wait(&self) -> bool {
        self.record.idle >= self.visited as u64 && self.record.idle > 0
    }

    fn each_step(
        &mut self,
        state: StateNumber,
        visit: impl FnMut(&[usize], Option<&[Code]>) -> ControlFlow<()>,
    ) {
        self.load(state);
        self.lister.fuel = FUEL_IN_ONE_STATE;
        let _ = self.lister.list(&self.codes, &mut EachStep(visit));
    }

    /// A shortest one. Only states are stored, so the steps between them are looked for again.
    pub(super) fn trace(&mut self, sighting: &Sighting) -> Vec<Step> {
        let (mut trace, variables) = (Vec::new(), self.part.variables.clone());
        for pair in self.record.store.path(sighting.state).windows(2) {
            self.load(pair[1]);
            let wanted = self.codes.clone();
            self.each_step(pair[0], |ticks, next| {
                if next.is_some_and(|next| variables.iter().all(|&it| next[it] == wanted[it])) {
                    trace.push(sorted(ticks));
                    return ControlFlow::Break(());
                }
                ControlFlow::Continue(())
            });
        }
        trace.extend(sighting.step.clone());
        trace
    }

    /// Gives the part's variables in `values` those of `state`.
    pub(super) fn write_values(&mut self, state: StateNumber, values: &mut [Value]) {
        self.load(state);
        for &variable in &self.part.variables {
            values[variable] = self.lister.memory.value(variable, self.codes[variable]);
        }
    }
}

/// All states of a controller, the first being the initial one.
pub(crate) struct Automaton {
    pub(crate) states: Vec<AutomatonState>,
}

pub(crate) struct AutomatonState {
    /// A line for each variable that ever changes.
    pub(crate) values: Vec<String>,
    pub(crate) stuck: Option<super::Stuck>,
    /// By the state that they lead to, or `None` for a fault. An empty step that changes nothing is
    /// left out.
    pub(crate) steps: BTreeMap<Option<usize>, Vec<Step>>,
}

/// `None` if there are more than `most_states`, or too many steps.
pub(crate) fn automaton(model: &Model, most_states: usize) -> Option<Automaton> {
    let controller = &model.controller;
    let whole = Part::union(&parts::split(controller));
    let mut search = Search::run(model, whole, most_states, &|_| {});
    if search.limit.is_some() || search.record.steps > FUEL_PER_STATE * most_states as u64 {
        return None;
    }
    let mut values = vec![controller.initial_values(); search.visited];
    values.iter_mut().zip(0..).for_each(|(values, state)| search.write_values(state, values));
    let changing: Vec<usize> = (0..controller.state.len())
        .filter(|&variable| values.iter().any(|state| state[variable] != values[0][variable]))
        .collect();
    let states = values.into_iter().zip(0..).map(|(values, state)| {
        let (mut listed, mut steps) = (Vec::new(), BTreeMap::<_, Vec<Step>>::new());
        search.each_step(state, |ticks, next| {
            listed.push((sorted(ticks), next.map(<[Code]>::to_vec)));
            ControlFlow::Continue(())
        });
        for (ticks, next) in listed {
            let target =
                next.map(|next| search.record.store.add(&search.part.variables, &next, state));
            if !ticks.is_empty() || target != Some(state) {
                steps.entry(target.map(|target| target as usize)).or_default().push(ticks);
            }
        }
        let show = |&variable: &usize| {
            let modes = controller.mode_sets.iter().find(|modes| modes.present.0 == variable);
            match (modes, &values[variable]) {
                (Some(modes), Value::Int(mode)) => {
                    format!("{} = {}", modes.name, modes.modes[*mode as usize].0)
                }
                (_, value) => format!("{} = {}", bounds::name(controller, variable), text(value)),
            }
        };
        let lines = changing.iter().map(show).collect();
        AutomatonState { values: lines, stuck: Instant::new(model, values).stuck(), steps }
    });
    Some(Automaton { states: states.collect() })
}

fn sorted(ticks: &[usize]) -> Step {
    let mut step = ticks.to_vec();
    step.sort_unstable();
    step
}

fn text(value: &Value) -> String {
    match value {
        Value::Number(bits) => bits.to_string(),
        Value::Bool(flag) => flag.to_string(),
        Value::Int(number) => number.to_string(),
        Value::List(parts) if parts.iter().all(|part| matches!(part, Value::Bool(_))) => {
            let bits = parts.iter().map(|bit| if *bit == Value::Bool(true) { '1' } else { '0' });
            format!("[{}]", bits.collect::<String>())
        }
        Value::List(parts) => format!("[{}]", parts.iter().map(text).collect::<Vec<_>>().join(" ")),
    }
}

//! Explores the parts of a controller apart, and works out what that means for the whole.
//!
//! Parts share only time. If each can let an instant pass, every combination of their states is
//! reachable. That also holds beside one restless part, if it never gets stuck and can come back to
//! its first state. Otherwise the parts have to be explored together.

use super::{
    Bound, Finding, Instant, Kind, Model, Step,
    findings::{self, Draft},
    parts::{self, Part},
    search::{Limit, Search, Sighting},
};

/// What `check` concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// All states were visited, and none is a deadlock or faults.
    Fine,
    /// A deadlock or a fault is reachable.
    Faulty,
    /// None was found before the search had to stop.
    Inconclusive,
}

/// The result of exploring. Counts are exact up to 2^128, and lower bounds if the search stopped.
#[derive(Clone, Debug)]
pub struct Report {
    /// Reachable states.
    pub states: u128,
    /// Their allowed steps, except empty ones that change nothing.
    pub steps: u128,
    /// The states that are deadlocks.
    pub deadlocks: u128,
    /// The states in which every clock is dead.
    pub finished: u128,
    /// Why the search stopped early, if it did.
    pub stopped: Option<String>,
    /// Errors first.
    pub findings: Vec<Finding>,
    /// In the order of the spec.
    pub bounds: Vec<Bound>,
}

impl Report {
    /// The sum of it.
    pub fn verdict(&self) -> Verdict {
        match self.findings.iter().any(|finding| finding.kind.is_error()) {
            true => Verdict::Faulty,
            false if self.stopped.is_some() => Verdict::Inconclusive,
            false => Verdict::Fine,
        }
    }
}

pub(crate) fn check(model: &Model, most_states: usize, progress: &dyn Fn(usize)) -> Report {
    let (mut searches, restless) = search_parts(model, most_states, progress);
    // While one part shows its finding, the restless one goes round and round.
    let round = restless.and_then(|part| {
        let way_back = searches[part].record.way_back.clone()?;
        Some(searches[part].trace(&way_back))
    });
    let mut drafts: Vec<Draft> = deadlock(model, &mut searches).into_iter().collect();
    let is_deadlocked = !drafts.is_empty();
    for (part, search) in searches.iter_mut().enumerate() {
        let mut own = findings::of_part(model, search);
        own.extend(partial_deadlock(model, search).filter(|_| !is_deadlocked));
        if let Some(round) = round.as_ref().filter(|_| Some(part) != restless) {
            for draft in &mut own {
                draft
                    .trace
                    .iter_mut()
                    .zip(round.iter().cycle())
                    .for_each(|(step, other)| join(step, other));
            }
        }
        drafts.extend(own);
    }
    drafts.sort_by_key(|draft| draft.kind);
    let findings =
        drafts.into_iter().map(|Draft { kind, message, notes, origins, trace }| Finding {
            kind,
            message,
            notes,
            constraints: model.cite(&origins),
            trace: trace.iter().map(|step| model.show(step)).collect(),
        });

    let product = |factor: fn(&Search) -> u64| {
        searches.iter().map(|search| u128::from(factor(search))).fold(1, u128::saturating_mul)
    };
    let less = |all: u128, some: u128| if all == u128::MAX { all } else { all - some };
    let finished = product(|it| it.record.finished.count);
    let mut gauges: Vec<_> = searches.iter().flat_map(|search| &search.gauges).collect();
    gauges.sort_by_key(|gauge| gauge.variable);
    Report {
        states: product(|it| it.record.store.len() as u64),
        steps: less(product(|it| it.record.steps), product(|it| it.record.idle)),
        deadlocks: less(
            product(|it| it.record.deadlocks.count + it.record.finished.count),
            finished,
        ),
        finished,
        stopped: searches.iter().find_map(|search| search.limit).map(|limit| match limit {
            Limit::States => format!("there are more than {most_states} states"),
            Limit::Steps => "there are too many steps to list".to_owned(),
            Limit::Memory => "the states take more than a gigabyte".to_owned(),
        }),
        findings: findings.collect(),
        bounds: gauges.into_iter().map(|gauge| gauge.bound.clone()).collect(),
    }
}

/// Also the position of the part that cannot wait, if there are others.
fn search_parts<'m>(
    model: &'m Model,
    most_states: usize,
    progress: &dyn Fn(usize),
) -> (Vec<Search<'m>>, Option<usize>) {
    let parts = parts::split(&model.controller);
    let run = |part: Part| Search::run(model, part, most_states, progress);
    let (mut searches, mut restless, mut used) = (Vec::new(), Vec::new(), 0);
    for part in &parts {
        // Once the states are used up, the other parts get only a look.
        let share = most_states.saturating_sub(used).max(most_states.div_ceil(16));
        let search = Search::run(model, part.clone(), share, &|states| progress(used + states));
        used += search.record.store.len();
        if search.can_wait() { searches.push(search) } else { restless.push(search) }
    }
    if restless.len() > 1 {
        restless = vec![run(Part::union(restless.iter().map(|search| &search.part)))];
    }
    let Some(search) = restless.pop() else { return (searches, None) };
    let record = &search.record;
    let is_endless =
        record.way_back.is_some() && record.deadlocks.count + record.finished.count == 0;
    if searches.is_empty() || is_endless {
        searches.insert(0, search);
        return (searches, Some(0));
    }
    drop((searches, search));
    (vec![run(Part::union(&parts))], None)
}

fn join(step: &mut Step, other: &[usize]) {
    step.extend(other);
    step.sort_unstable();
}

/// Every part is stuck, and at least one of them has not finished.
fn deadlock(model: &Model, searches: &mut [Search]) -> Option<Draft> {
    let distance = |search: &Search, state| search.record.store.path(state).len();
    let deadlocks = searches.iter().enumerate().filter_map(|(part, search)| {
        search.record.deadlocks.first.map(|state| (distance(search, state), part))
    });
    let (_, unfinished) = deadlocks.min()?;
    let (mut values, mut trace) = (model.controller.initial_values(), Vec::<Step>::new());
    for (part, search) in searches.iter_mut().enumerate() {
        let finished = search.record.finished.first.filter(|_| part != unfinished);
        let state = search.record.deadlocks.first.into_iter().chain(finished).min()?;
        search.write_values(state, &mut values);
        let own = search.trace(&Sighting { state, step: None });
        trace.resize(trace.len().max(own.len()), Step::new());
        trace.iter_mut().zip(&own).for_each(|(step, other)| join(step, other));
    }
    let (notes, origins) = Instant::new(model, values).blockers(model.visible());
    let message = format!("deadlock {}", after(trace.len()));
    Some(Draft { kind: Kind::Deadlock, message, notes, origins, trace })
}

fn partial_deadlock(model: &Model, search: &mut Search) -> Option<Draft> {
    // Clocks that never tick have their own warning.
    let state = search.record.deadlocks.first.filter(|&state| state != 0)?;
    let (notes, origins) = findings::instant(model, search, state).blockers(search.visible());
    let trace = search.trace(&Sighting { state, step: None });
    let message =
        format!("some clocks can stop for ever {}, while others go on", after(trace.len()));
    Some(Draft { kind: Kind::PartialDeadlock, message, notes, origins, trace })
}

fn after(steps: usize) -> String {
    match steps {
        0 => "at the start".to_owned(),
        1 => "after 1 step".to_owned(),
        _ => format!("after {steps} steps"),
    }
}

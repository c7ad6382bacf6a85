//! What a state asks of the next step, in forms that can judge a step with clocks still open.

use std::array;

use super::{Clocks, inventory::Layout};

/// One thing that is asked of one step. Clocks are given by position.
pub(crate) trait Condition: Send + Sync {
    /// The clocks that it looks at.
    fn clocks(&self) -> &[usize];

    /// False only if it fails however the open clocks are decided. Exact if none of its own is open.
    fn may_hold(&self, ticks: &[Option<bool>]) -> bool;
}

/// On whose behalf a condition is there. Constraints are given by position.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// It says when a hidden clock ticks. It refuses no step, and is never switched off.
    Definition,
    Rule(usize),
    Limit(usize),
}

/// Takes clocks by number.
pub(crate) struct Conditions<'a> {
    layout: &'a Layout,
    pub(super) roles: Vec<Role>,
    pub(super) list: Vec<Box<dyn Condition>>,
}

impl<'a> Conditions<'a> {
    pub(super) fn new(layout: &'a Layout) -> Self {
        Self { layout, roles: Vec::new(), list: Vec::new() }
    }

    /// `allows` is told which of up to five `clocks` tick.
    pub(super) fn table<const N: usize>(
        &mut self,
        role: Role,
        clocks: [usize; N],
        allows: impl Fn([bool; N]) -> bool,
    ) {
        let is_allowed = |row: &u32| allows(array::from_fn(|bit| row >> bit & 1 == 1));
        let rows = (0..1 << N).filter(is_allowed).fold(0, |rows, row| rows | 1 << row);
        if u32::count_ones(rows) < 1 << N {
            let clocks = clocks.map(|clock| self.layout.positions[clock]);
            self.add(role, Table { clocks, rows });
        }
    }

    pub(super) fn quiet(&mut self, role: Role, clock: usize) {
        self.table(role, [clock], |[ticks]| !ticks);
    }

    pub(super) fn at_most_one(&mut self, role: Role, clocks: &[usize]) {
        self.add(role, AtMostOne(self.positions(clocks)));
    }

    /// The clocks of the `alphabet` that tick are exactly those of one offer.
    pub(super) fn one_of(&mut self, role: Role, alphabet: &Clocks, offers: &[&Clocks]) {
        let offers = offers.iter().map(|&offer| self.positions(offer)).collect();
        self.add(role, OneOf { alphabet: self.positions(alphabet), offers });
    }

    /// A candidate is a clock with its alphabet, and is ready if no other clock of that ticks.
    /// At most one of `silent` ticks, and one does if a candidate is ready.
    pub(super) fn one_if_any_is_ready(
        &mut self,
        role: Role,
        silent: &Clocks,
        candidates: &[(usize, &Clocks)],
    ) {
        let clocks: Clocks = candidates.iter().flat_map(|it| it.1).chain(silent).copied().collect();
        let candidates = candidates.iter().map(|&(clock, alphabet)| {
            self.positions(alphabet.iter().filter(|&&other| other != clock))
        });
        let (silent, others) = (self.positions(silent), candidates.collect());
        self.add(role, OneIfAnyIsReady { clocks: self.positions(&clocks), silent, others });
    }

    fn positions<'c>(&self, clocks: impl IntoIterator<Item = &'c usize>) -> Vec<usize> {
        clocks.into_iter().map(|&clock| self.layout.positions[clock]).collect()
    }

    fn add(&mut self, role: Role, condition: impl Condition + 'static) {
        self.roles.push(role);
        self.list.push(Box::new(condition));
    }
}

fn count(clocks: &[usize], ticks: &[Option<bool>], value: bool) -> usize {
    clocks.iter().filter(|&&clock| ticks[clock] == Some(value)).count()
}

/// Allows the rows whose bit is set. A row has a bit for each of the clocks.
struct Table<const N: usize> {
    clocks: [usize; N],
    rows: u32,
}

impl<const N: usize> Condition for Table<N> {
    fn clocks(&self) -> &[usize] {
        &self.clocks
    }

    fn may_hold(&self, ticks: &[Option<bool>]) -> bool {
        let fits =
            |row: u32| (0..N).all(|bit| ticks[self.clocks[bit]] != Some(row >> bit & 1 == 0));
        (0..1 << N).any(|row| self.rows >> row & 1 == 1 && fits(row))
    }
}

struct AtMostOne(Vec<usize>);

impl Condition for AtMostOne {
    fn clocks(&self) -> &[usize] {
        &self.0
    }

    fn may_hold(&self, ticks: &[Option<bool>]) -> bool {
        count(&self.0, ticks, true) <= 1
    }
}

struct OneOf {
    alphabet: Vec<usize>,
    offers: Vec<Vec<usize>>,
}

impl Condition for OneOf {
    fn clocks(&self) -> &[usize] {
        &self.alphabet
    }

    fn may_hold(&self, ticks: &[Option<bool>]) -> bool {
        let ticking = count(&self.alphabet, ticks, true);
        let fits = |offer| count(offer, ticks, true) == ticking && count(offer, ticks, false) == 0;
        self.offers.iter().any(|offer| fits(offer))
    }
}

struct OneIfAnyIsReady {
    clocks: Vec<usize>,
    silent: Vec<usize>,
    /// For each candidate, the clocks that have to be quiet.
    others: Vec<Vec<usize>>,
}

impl Condition for OneIfAnyIsReady {
    fn clocks(&self) -> &[usize] {
        &self.clocks
    }

    fn may_hold(&self, ticks: &[Option<bool>]) -> bool {
        let one_is_ready =
            self.others.iter().any(|others| count(others, ticks, false) == others.len());
        let one_may_fire = count(&self.silent, ticks, false) < self.silent.len();
        count(&self.silent, ticks, true) <= 1 && (one_may_fire || !one_is_ready)
    }
}

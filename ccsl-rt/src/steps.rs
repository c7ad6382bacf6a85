use core::iter::FusedIterator;

use crate::{Clock, ClockSet, Controller};

/// Every step that a controller allows in its present state. Made by [`Controller::steps`].
///
/// Steps come in the order of binary numbers whose highest digit is the first clock, so the empty
/// step is first if it is allowed. Each takes at most one `solve` per clock to find.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Steps<'a, M: Controller> {
    controller: &'a M,
    upcoming: Option<ClockSet<M::Clock>>,
}

impl<'a, M: Controller> Steps<'a, M> {
    pub(crate) fn new(controller: &'a M) -> Self {
        let none = ClockSet::EMPTY;
        Self { controller, upcoming: controller.solve(none, none, none) }
    }

    /// Keeps as long a prefix of `step` as it can, and lets the clock after that prefix tick.
    fn successor(&self, step: ClockSet<M::Clock>) -> Option<ClockSet<M::Clock>> {
        let mut prefix = ClockSet::ALL;
        M::Clock::ALL.iter().rev().find_map(|&clock| {
            prefix.remove(clock);
            if step.contains(clock) {
                return None;
            }
            self.controller.solve((prefix & step) | clock, prefix - step, ClockSet::EMPTY)
        })
    }
}

impl<M: Controller> Iterator for Steps<'_, M> {
    type Item = ClockSet<M::Clock>;

    fn next(&mut self) -> Option<Self::Item> {
        let step = self.upcoming?;
        self.upcoming = self.successor(step);
        Some(step)
    }
}

impl<M: Controller> FusedIterator for Steps<'_, M> {}

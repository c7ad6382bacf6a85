//! The questions that a controller answers in one state, for any language.

use super::{
    Clocks, Condition, Conditions, Halt, Outline, State, Undefined, conditions::Role,
    search::Search,
};

/// The clocks that a step has to hold, and those that it has to avoid.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bounds {
    pub(crate) must: Clocks,
    pub(crate) forbid: Clocks,
}

/// A state, with what its constraints ask of the next step.
pub(crate) struct Instant {
    pub(crate) state: State,
    conditions: Vec<Box<dyn Condition>>,
    /// For each condition.
    roles: Vec<Role>,
    /// For each clock, the conditions that look at it.
    watchers: Vec<Vec<usize>>,
}

impl Instant {
    /// It needs a deep stack, as [`tick`](Self::tick) does.
    pub(crate) fn new(state: State) -> Result<Self, Undefined> {
        let (outline, Conditions { list: conditions, roles, .. }) =
            (state.outline(), state.conditions()?);
        let watchers = Search::watchers(&conditions, outline.visible.len() + outline.hidden_count);
        Ok(Self { state, conditions, roles, watchers })
    }

    pub(crate) fn outline(&self) -> &Outline {
        self.state.outline()
    }

    /// Every allowed step, in the order of binary numbers whose highest digit is the first clock.
    pub(crate) fn steps(&self) -> impl Iterator<Item = Clocks> {
        self.search(&Bounds::default(), &Clocks::new(), |_| true).map(|step| self.visible(step))
    }

    pub(crate) fn solve(&self, bounds: &Bounds, prefer: &Clocks) -> Option<Clocks> {
        self.search(bounds, prefer, |_| true).next().map(|step| self.visible(step))
    }

    /// Like [`solve`](Self::solve), with the reason if there is no step.
    pub(crate) fn plan(&self, bounds: &Bounds, prefer: &Clocks) -> Result<Clocks, Halt> {
        self.solve(bounds, prefer).ok_or_else(|| self.blame(bounds))
    }

    pub(crate) fn accepts(&self, ticks: &Clocks) -> bool {
        self.is_feasible(&self.exactly(ticks), |_| true)
    }

    /// Would there be a step, if only the `active` constraints counted, each with its limits?
    pub(crate) fn is_feasible(&self, bounds: &Bounds, active: impl Fn(usize) -> bool) -> bool {
        self.has_step(bounds, |role| match role {
            Role::Definition => true,
            Role::Rule(constraint) | Role::Limit(constraint) => active(constraint),
        })
    }

    pub(crate) fn enabled(&self) -> Clocks {
        let (mut enabled, mut untried) = (Clocks::new(), self.outline().all());
        while let Some(clock) = untried.pop_first() {
            let bounds = Bounds { must: Clocks::from([clock]), forbid: Clocks::new() };
            for ticking in self.solve(&bounds, &untried).unwrap_or_default() {
                untried.remove(&ticking);
                enabled.insert(ticking);
            }
        }
        enabled
    }

    /// The state after exactly these visible clocks tick.
    pub(crate) fn tick(&self, ticks: &Clocks, prints: &mut Vec<String>) -> Result<State, Halt> {
        let bounds = self.exactly(ticks);
        // With nothing preferred, each hidden clock is quiet if it can be.
        match self.search(&bounds, &Clocks::new(), |_| true).next() {
            Some(step) => self.state.after(&step, prints),
            None => Err(self.blame(&bounds)),
        }
    }

    /// For bounds that no step meets: the first constraint that, with those before it, leaves none.
    /// A constraint's limits come straight after it.
    fn blame(&self, bounds: &Bounds) -> Halt {
        if !bounds.must.is_disjoint(&bounds.forbid) {
            return Halt::Contradiction;
        }
        let rank = |role| match role {
            Role::Definition => None,
            Role::Rule(constraint) => Some((constraint, false)),
            Role::Limit(constraint) => Some((constraint, true)),
        };
        let constraints = 0..self.outline().constraints.len();
        let ranks: Vec<_> = constraints.flat_map(|it| [(it, false), (it, true)]).collect();
        let passed =
            ranks.partition_point(|&last| self.has_step(bounds, |role| rank(role) <= Some(last)));
        match ranks[passed] {
            (constraint, false) => Halt::Refused(constraint),
            (constraint, true) => Halt::Limit(constraint),
        }
    }

    fn has_step(&self, bounds: &Bounds, active: impl Fn(Role) -> bool) -> bool {
        self.search(bounds, &Clocks::new(), active).next().is_some()
    }

    fn exactly(&self, ticks: &Clocks) -> Bounds {
        Bounds { must: ticks.clone(), forbid: &self.outline().all() - ticks }
    }

    fn visible(&self, mut step: Clocks) -> Clocks {
        step.split_off(&self.outline().visible.len());
        step
    }

    fn search(
        &self,
        bounds: &Bounds,
        prefer: &Clocks,
        active: impl Fn(Role) -> bool,
    ) -> Search<'_> {
        let active = self.roles.iter().copied().map(active).collect();
        Search::new(&self.conditions, &self.watchers, self.outline().visible.len(), active)
            .within(bounds)
            .preferring(prefer)
    }
}

//! The calls that are put to both sides.

use crate::reference::{Bounds, Clocks, Outline};

#[derive(Clone, Debug)]
pub(super) enum Query {
    Steps,
    Enabled,
    Dead,
    /// `accepts`, then `tick`.
    Tick(Clocks),
    Solve {
        bounds: Bounds,
        prefer: Clocks,
    },
    /// `plan`, then `step`.
    Step(Demand, Greed),
    Explain(Demand),
    /// One call for each of the sets, which hold one clock or none.
    React(Vec<Clocks>, Reacting),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Reacting {
    Once,
    UntilSettled,
}

impl Reacting {
    pub(super) fn method(self) -> &'static str {
        match self {
            Self::Once => "react",
            Self::UntilSettled => "Scheduler::react",
        }
    }
}

/// What a `Request` is made from.
#[derive(Clone, Debug)]
pub(super) struct Demand {
    pub(super) must: Clocks,
    pub(super) forbid: Clocks,
    pub(super) allow: Clocks,
}

/// The policy of the same name.
#[derive(Clone, Copy, Debug)]
pub(super) enum Greed {
    Eager,
    Lazy,
}

impl Query {
    pub(super) fn arguments(&mut self) -> Vec<&mut Clocks> {
        match self {
            Self::Steps | Self::Enabled | Self::Dead => vec![],
            Self::Tick(ticks) => vec![ticks],
            Self::Solve { bounds, prefer } => vec![&mut bounds.must, &mut bounds.forbid, prefer],
            Self::Step(demand, _) | Self::Explain(demand) => {
                vec![&mut demand.must, &mut demand.forbid, &mut demand.allow]
            }
            Self::React(inputs, _) => inputs.iter_mut().collect(),
        }
    }
}

impl Demand {
    /// An input stays quiet unless it is required or allowed.
    pub(super) fn bounds(&self, outline: &Outline) -> Bounds {
        let unnamed_inputs = &outline.inputs - &(&self.must | &self.allow);
        Bounds { must: self.must.clone(), forbid: &self.forbid | &unnamed_inputs }
    }

    pub(super) fn show(&self, outline: &Outline) -> String {
        let mut text = format!("Request::from({})", show(&self.must, outline));
        for (method, clocks) in [("forbid", &self.forbid), ("allow", &self.allow)] {
            if !clocks.is_empty() {
                text += &format!(".{method}({})", show(clocks, outline));
            }
        }
        text
    }
}

/// As a `ClockSet` is displayed.
pub(super) fn show(clocks: &Clocks, outline: &Outline) -> String {
    format!("{{{}}}", outline.names(clocks).join(", "))
}

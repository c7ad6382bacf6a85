//! The controller under test, behind a trait object. This is all that is compiled for each type.

use ccsl_rt::{
    Clock, ClockSet, Constraint, Controller, Request, Scheduler, Violation, ViolationKind,
    policy::{Eager, Lazy},
};

use super::{
    Rejection,
    query::{Demand, Greed},
};
use crate::{
    reference::{Bounds, Citation, Clocks, Outline},
    source::Quote,
};

/// One of the controllers that a [`Subject`] keeps, by position. The first is the initial one.
pub(super) type Handle = usize;

/// The most steps in one run. It is small, so that runs are both cut short and not.
pub(super) const RUN_BUDGET: u16 = 3;

/// What a scheduler's run did.
#[derive(PartialEq)]
pub(super) struct Handled {
    /// As the handler got them.
    pub(super) clocks: Vec<usize>,
    /// The number of steps, and whether the run settled.
    pub(super) outcome: Result<(usize, bool), Rejection>,
}

impl Handled {
    pub(super) fn show(&self, outline: &Outline) -> String {
        let names = Vec::from_iter(self.clocks.iter().map(|&clock| &*outline.visible[clock]));
        let ending = match &self.outcome {
            Ok((steps, true)) => format!("settled after step {steps}"),
            Ok((steps, false)) => format!("cut short after step {steps}"),
            Err(rejection) => rejection.in_full(),
        };
        format!("[{}], {ending}", names.join(", "))
    }
}

pub(super) trait Subject {
    fn clocks(&self) -> Vec<&'static str>;
    fn inputs(&self) -> Clocks;

    /// Keeps a copy of a controller, after all the others.
    fn copy(&mut self, of: Handle) -> Handle;
    /// Drops every controller after `last`.
    fn drop_after(&mut self, last: Handle);
    /// Overwrites a controller with a copy of another.
    fn assign(&mut self, to: Handle, from: Handle);
    fn equal(&self, one: Handle, other: Handle) -> bool;

    fn steps(&self, of: Handle, most: usize) -> Vec<Clocks>;
    fn enabled(&self, of: Handle) -> Clocks;
    fn dead(&self, of: Handle) -> Clocks;
    fn accepts(&self, of: Handle, ticks: &Clocks) -> bool;
    fn solve(&self, of: Handle, bounds: &Bounds, prefer: &Clocks) -> Option<Clocks>;
    fn explain(&self, of: Handle, demand: &Demand) -> Vec<usize>;
    fn plan(&self, of: Handle, demand: &Demand, greed: Greed) -> Result<Clocks, Rejection>;
    fn step(&mut self, of: Handle, demand: &Demand, greed: Greed) -> Result<Clocks, Rejection>;
    fn tick(&mut self, of: Handle, ticks: &Clocks) -> Result<(), Rejection>;
    fn react(&mut self, of: Handle, input: Option<usize>) -> Result<Clocks, Rejection>;
    fn run(&mut self, of: Handle, input: Option<usize>) -> Handled;
}

pub(super) struct Adapter<M>(Vec<M>);

impl<M: Controller + Default + Clone + PartialEq> Adapter<M> {
    pub(super) fn boxed<'a>() -> Box<dyn Subject + 'a>
    where
        M: 'a,
    {
        Box::new(Self(vec![M::default()]))
    }
}

impl<M: Controller + Clone + PartialEq> Subject for Adapter<M> {
    fn clocks(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for clock in M::Clock::ALL {
            names.push(clock.name());
        }
        names
    }

    fn inputs(&self) -> Clocks {
        untyped(ClockSet::<M::Clock>::INPUTS)
    }

    fn copy(&mut self, of: Handle) -> Handle {
        self.0.push(self.0[of].clone());
        self.0.len() - 1
    }

    fn drop_after(&mut self, last: Handle) {
        self.0.truncate(last + 1);
    }

    fn assign(&mut self, to: Handle, from: Handle) {
        self.0[to] = self.0[from].clone();
    }

    fn equal(&self, one: Handle, other: Handle) -> bool {
        self.0[one] == self.0[other]
    }

    fn steps(&self, of: Handle, most: usize) -> Vec<Clocks> {
        let (mut found, mut steps) = (Vec::new(), self.0[of].steps());
        while found.len() < most {
            let Some(step) = steps.next() else { break };
            found.push(untyped(step));
        }
        found
    }

    fn enabled(&self, of: Handle) -> Clocks {
        untyped(self.0[of].enabled())
    }

    fn dead(&self, of: Handle) -> Clocks {
        untyped(self.0[of].dead())
    }

    fn accepts(&self, of: Handle, ticks: &Clocks) -> bool {
        self.0[of].accepts(typed(ticks))
    }

    fn solve(&self, of: Handle, bounds: &Bounds, prefer: &Clocks) -> Option<Clocks> {
        Some(untyped(self.0[of].solve(
            typed(&bounds.must),
            typed(&bounds.forbid),
            typed(prefer),
        )?))
    }

    fn explain(&self, of: Handle, demand: &Demand) -> Vec<usize> {
        let mut positions = Vec::new();
        for position in self.0[of].explain(request(demand)).indices() {
            positions.push(position);
        }
        positions
    }

    fn plan(&self, of: Handle, demand: &Demand, greed: Greed) -> Result<Clocks, Rejection> {
        chosen(match greed {
            Greed::Eager => self.0[of].plan(request(demand), &mut Eager),
            Greed::Lazy => self.0[of].plan(request(demand), &mut Lazy),
        })
    }

    fn step(&mut self, of: Handle, demand: &Demand, greed: Greed) -> Result<Clocks, Rejection> {
        chosen(match greed {
            Greed::Eager => self.0[of].step(request(demand), &mut Eager),
            Greed::Lazy => self.0[of].step(request(demand), &mut Lazy),
        })
    }

    fn tick(&mut self, of: Handle, ticks: &Clocks) -> Result<(), Rejection> {
        self.0[of].tick(typed(ticks)).map_err(rejection)
    }

    fn react(&mut self, of: Handle, input: Option<usize>) -> Result<Clocks, Rejection> {
        chosen(self.0[of].react(typed_input::<M::Clock>(input)))
    }

    fn run(&mut self, of: Handle, input: Option<usize>) -> Handled {
        let mut scheduler = Scheduler::new(self.0[of].clone(), Eager).with_budget(RUN_BUDGET);
        let mut clocks = Vec::new();
        let run = scheduler.react(typed_input::<M::Clock>(input), |it| clocks.push(it.index()));
        self.0[of] = scheduler.into_parts().0;
        let outcome = match run {
            Ok(run) => Ok((run.steps(), run.is_settled())),
            Err(violation) => Err(rejection(violation)),
        };
        Handled { clocks, outcome }
    }
}

fn typed_input<C: Clock>(input: Option<usize>) -> Option<C> {
    Some(C::ALL[input?])
}

// Loops rather than iterator adapters, each of which would be compiled again for every controller.
fn typed<C: Clock>(clocks: &Clocks) -> ClockSet<C> {
    let mut set = ClockSet::EMPTY;
    for &clock in clocks {
        set.insert(C::ALL[clock]);
    }
    set
}

fn untyped<C: Clock>(set: ClockSet<C>) -> Clocks {
    let mut clocks = Clocks::new();
    for clock in set {
        clocks.insert(clock.index());
    }
    clocks
}

fn request<C: Clock>(demand: &Demand) -> Request<C> {
    Request::from(typed::<C>(&demand.must))
        .forbid(typed(&demand.forbid))
        .allow(typed(&demand.allow))
}

fn chosen<C: Clock>(outcome: Result<ClockSet<C>, Violation<C>>) -> Result<Clocks, Rejection> {
    outcome.map(untyped).map_err(rejection)
}

fn rejection<C: Clock>(violation: Violation<C>) -> Rejection {
    cite(violation.kind(), violation.constraint_index(), violation.constraint())
}

fn cite(
    kind: ViolationKind,
    position: Option<usize>,
    constraint: Option<&Constraint>,
) -> Rejection {
    let citation = |it: &Constraint| Citation {
        label: it.label().to_owned(),
        quote: Quote { text: it.text().to_owned(), file: it.file().to_owned(), line: it.line() },
    };
    match (position, constraint) {
        (Some(position), None) => Rejection::other(format!("{kind}: no constraint {position}")),
        _ => Rejection::new(kind, position.zip(constraint.map(citation))),
    }
}

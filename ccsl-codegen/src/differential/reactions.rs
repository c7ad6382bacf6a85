//! Compares a series of `react` calls.
//!
//! They are made on one controller, since a reaction may rely on a hint that the one before it left.

use ccsl_rt::ViolationKind;

use super::{
    Rejection,
    compare::{Bench, Difference, Pair, Position, agree, verdict},
    query::{Demand, Reacting, show},
    subject::{Handle, Handled, RUN_BUDGET},
};
use crate::reference::Clocks;

/// The reference after the reactions so far, beside a controller that took the same steps by `tick`.
struct Follower<'a> {
    start: &'a Position,
    /// `None` until a step is taken.
    latest: Option<Position>,
    calls: String,
}

impl Follower<'_> {
    fn at(&self) -> &Position {
        self.latest.as_ref().unwrap_or(self.start)
    }
}

impl Bench<'_> {
    /// Each of `inputs` is one clock, or none.
    pub(super) fn react(
        &mut self,
        from: &Position,
        inputs: &[Clocks],
        way: Reacting,
    ) -> Result<(), Difference> {
        let (reacting, outline) = (self.stepped, from.reference.outline());
        self.subject.assign(reacting, from.controller);
        let mut follower = Follower { start: from, latest: None, calls: String::new() };

        for input in inputs {
            let clock = input.first().copied();
            let name = clock.map_or("None", |clock| &outline.visible[clock]);
            let separator = if follower.calls.is_empty() { "" } else { ", then " };
            follower.calls += &format!("{separator}{}({name})", way.method());
            match way {
                Reacting::Once => {
                    let expected = self.follow(&mut follower, input)?;
                    let found = self.subject.react(reacting, clock);
                    let describe = |outcome: &_| verdict(outcome, |ticks| show(ticks, outline));
                    agree(|| follower.calls.clone(), &expected, &found, describe)?;
                }
                Reacting::UntilSettled => {
                    let expected = self.follow_run(&mut follower, input)?;
                    let found = self.subject.run(reacting, clock);
                    agree(|| follower.calls.clone(), &expected, &found, |it| it.show(outline))?;
                }
            }
            self.same_state(&follower, reacting)?;
            self.coverage.reactions += 1;
        }
        Ok(())
    }

    fn same_state(&self, follower: &Follower, reacting: Handle) -> Result<(), Difference> {
        if self.subject.equal(follower.at().controller, reacting) {
            return Ok(());
        }
        Err(format!("{}: `tick` of the same steps leaves a different state", follower.calls))
    }

    /// Takes the eager step for `input`, if there is one.
    fn follow(
        &mut self,
        follower: &mut Follower,
        input: &Clocks,
    ) -> Result<Result<Clocks, Rejection>, Difference> {
        let ticks = match eager_step(follower.at(), input) {
            Ok(ticks) => ticks,
            Err(rejection) => return Ok(Err(rejection)),
        };
        match self.tick(follower.at(), &ticks)? {
            Ok(next) => {
                self.subject.assign(self.followed, next.controller);
                follower.latest = Some(Position::new(Pair { controller: self.followed, ..next })?);
                Ok(Ok(ticks))
            }
            Err(rejection) => Ok(Err(rejection)),
        }
    }

    fn follow_run(
        &mut self,
        follower: &mut Follower,
        input: &Clocks,
    ) -> Result<Handled, Difference> {
        let (mut clocks, mut input, mut steps) = (Vec::new(), input.clone(), 0);
        let outcome = loop {
            match self.follow(follower, &input)? {
                Ok(ticks) => clocks.extend(ticks),
                Err(rejection) => break Err(rejection),
            }
            (input, steps) = (Clocks::new(), steps + 1);
            let is_settled =
                !eager_step(follower.at(), &input).is_ok_and(|ticks| !ticks.is_empty());
            if is_settled || steps == usize::from(RUN_BUDGET) {
                break Ok((steps, is_settled));
            }
        };
        Ok(Handled { clocks, outcome })
    }
}

fn eager_step(at: &Position, input: &Clocks) -> Result<Clocks, Rejection> {
    let outline = at.reference.outline();
    if !input.is_subset(&outline.inputs) {
        return Err(Rejection::new(ViolationKind::NotAnInput, None));
    }
    let demand = Demand { must: input.clone(), forbid: Clocks::new(), allow: Clocks::new() };
    let planned = at.reference.plan(&demand.bounds(outline), &outline.all());
    planned.map_err(|halt| Rejection::of_halt(halt, outline))
}

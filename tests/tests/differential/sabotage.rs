//! Flaws that no edit of a spec can produce: each is in one method of an otherwise right controller.

use ccsl_codegen::{Spec, differential};
use ccsl_rt::{
    __private::{Checks, ConstraintIndex, Machine, Verdict, Vocabulary, Words},
    ClockSet, Controller, Explanation, Fault, Policy, Request, Violation,
};

ccsl_macros::ccsl! {
    #[ccsl(root = "plant.store", inputs = "blink")]
    struct Store = "tests/differential/plant.crd";
}
use StoreClock::{Ack, Blink, Read, Send, Write};

type Set = ClockSet<StoreClock>;
type Bits = <StoreClock as Vocabulary>::Bits;
type Step = <Store as Machine<StoreClock>>::Step;
type Outcome<T> = Result<T, Violation<StoreClock>>;

const NONE: u8 = 0;
const ACCEPTS: u8 = 1;
const ENABLED: u8 = 2;
const DEAD: u8 = 3;
const SOLVE: u8 = 4;
const PLAN: u8 = 5;
const STEP: u8 = 6;
const REFUSAL: u8 = 7;
const EXPLAINS_NOTHING: u8 = 8;
const EXPLAINS_TOO_MUCH: u8 = 9;
const EXPLAINS_THE_POSSIBLE: u8 = 10;

#[derive(Clone, Default, PartialEq)]
struct Flawed<const FLAW: u8>(Store);

impl<const FLAW: u8> Flawed<FLAW> {
    /// A flaw shows only while the window is full, which takes three steps.
    fn shows(&self, flaw: u8) -> bool {
        FLAW == flaw && !self.0.accepts(Send)
    }
}

impl<const FLAW: u8> Machine<StoreClock> for Flawed<FLAW> {
    type Step = Step;
    const FIRST_DOUBTFUL: ConstraintIndex = Store::FIRST_DOUBTFUL;

    fn widen(ticks: Bits) -> Step {
        Store::widen(ticks)
    }

    fn visible(step: Step) -> Bits {
        Store::visible(step)
    }

    fn complete(this: &Self, step: &mut Step) -> Verdict {
        Store::complete(&this.0, step)
    }

    fn best(
        this: &Self,
        must: &Bits,
        forbid: &Bits,
        prefer: &impl Words,
        blamed: &mut Option<ConstraintIndex>,
    ) -> Option<Step> {
        Store::best(&this.0, must, forbid, prefer, blamed)
    }

    fn feasible(this: &Self, must: &Bits, forbid: &Bits, active: impl Checks) -> bool {
        Store::feasible(&this.0, must, forbid, active)
    }

    fn advance(this: &mut Self, step: &Step) -> Result<(), (ConstraintIndex, Fault)> {
        Store::advance(&mut this.0, step)
    }
}

impl<const FLAW: u8> Controller for Flawed<FLAW> {
    type Clock = StoreClock;

    fn accepts(&self, ticks: impl Into<Set>) -> bool {
        self.shows(ACCEPTS) || self.0.accepts(ticks)
    }

    fn enabled(&self) -> Set {
        if self.shows(ENABLED) { self.0.enabled() - Ack } else { self.0.enabled() }
    }

    fn dead(&self) -> Set {
        if self.shows(DEAD) { Read.into() } else { Set::EMPTY }
    }

    fn solve(
        &self,
        must: impl Into<Set>,
        forbid: impl Into<Set>,
        prefer: impl Into<Set>,
    ) -> Option<Set> {
        let ignored = if self.shows(SOLVE) { Write.into() } else { Set::EMPTY };
        self.0.solve(must, forbid, prefer.into() - ignored)
    }

    fn plan(
        &self,
        request: impl Into<Request<StoreClock>>,
        policy: &mut impl Policy<StoreClock>,
    ) -> Outcome<Set> {
        let invented = if self.shows(PLAN) { Blink.into() } else { Set::EMPTY };
        self.0.plan(request.into().allow(invented), policy)
    }

    fn step(
        &mut self,
        request: impl Into<Request<StoreClock>>,
        policy: &mut impl Policy<StoreClock>,
    ) -> Outcome<Set> {
        if self.shows(STEP) { self.0.plan(request, policy) } else { self.0.step(request, policy) }
    }

    fn tick(&mut self, ticks: impl Into<Set>) -> Outcome<()> {
        let outcome = self.0.tick(ticks);
        if outcome.is_err() && self.shows(REFUSAL) {
            self.0.tick(Blink).unwrap();
        }
        outcome
    }

    fn explain(&self, request: impl Into<Request<StoreClock>>) -> Explanation<StoreClock> {
        let explanation = self.0.explain(request);
        if self.shows(EXPLAINS_NOTHING) {
            self.0.explain(Request::new())
        } else if self.shows(EXPLAINS_THE_POSSIBLE) && explanation.is_empty() {
            self.0.explain(Send)
        } else if self.shows(EXPLAINS_TOO_MUCH) && !explanation.is_empty() {
            every_constraint()
        } else {
            explanation
        }
    }
}

/// The runtime's own `explain` finds every constraint needed if it is told so.
fn every_constraint() -> Explanation<StoreClock> {
    struct Unanimous;

    impl Machine<StoreClock> for Unanimous {
        type Step = Step;

        fn widen(ticks: Bits) -> Step {
            Store::widen(ticks)
        }

        fn visible(step: Step) -> Bits {
            Store::visible(step)
        }

        fn complete(_: &Self, _: &mut Step) -> Verdict {
            Err(0)
        }

        fn best(
            _: &Self,
            _: &Bits,
            _: &Bits,
            _: &impl Words,
            _: &mut Option<ConstraintIndex>,
        ) -> Option<Step> {
            None
        }

        fn feasible(_: &Self, _: &Bits, _: &Bits, active: impl Checks) -> bool {
            (0..StoreClock::CONSTRAINT_COUNT).any(|check| !active.has(check))
        }

        fn advance(_: &mut Self, _: &Step) -> Result<(), (ConstraintIndex, Fault)> {
            Ok(())
        }
    }

    impl Controller for Unanimous {
        type Clock = StoreClock;
    }

    Unanimous.explain(Send)
}

fn check<const FLAW: u8>() -> Result<(), differential::Mismatch> {
    let spec = Spec::file("tests/differential/plant.crd").root("plant.store").inputs(["blink"]);
    differential::check::<Flawed<FLAW>>(&spec, 0)
}

/// The shortest trace fills the window, and the comments after it hold all of `words`.
#[track_caller]
fn assert_caught<const FLAW: u8>(words: &[&str]) {
    let mismatch = check::<FLAW>().unwrap_err();
    let comments = mismatch.trace().strip_prefix("send\nsend\nsend\n# ");
    assert!(
        comments.is_some_and(|text| words.iter().all(|word| text.contains(word))),
        "{mismatch}"
    );
}

#[test]
fn without_a_flaw_the_wrapper_passes() {
    check::<NONE>().unwrap();
}

#[test]
fn wrong_answers() {
    assert_caught::<ACCEPTS>(&["accepts(", "reference:  false"]);
    assert_caught::<ENABLED>(&["enabled()", "reference:  {blink, write, ack}"]);
    assert_caught::<DEAD>(&["dead()", "controller: {read}"]);
    assert_caught::<SOLVE>(&["solve({}, {}, {write})", "reference:  {write}"]);
    assert_caught::<PLAN>(&["plan(Request::from({}), Eager)", "controller: {blink, write, ack}"]);
}

#[test]
fn wrong_effects() {
    assert_caught::<STEP>(&["step(", "leave the controller in different states"]);
    assert_caught::<REFUSAL>(&["tick(", "fails, yet changes the controller"]);
}

#[test]
fn wrong_explanations() {
    assert_caught::<EXPLAINS_NOTHING>(&["explain(", "not by these constraints alone"]);
    assert_caught::<EXPLAINS_TOO_MUCH>(&["explain(", "is refused without `toggle_0`"]);
    assert_caught::<EXPLAINS_THE_POSSIBLE>(&["explain(Request::from({}))", "can be met"]);
}

//! `react` of controllers and of the scheduler, and the requests that must not be taken for a reaction.

use std::{
    collections::HashSet,
    fmt::Debug,
    hash::{BuildHasher, Hash, RandomState},
};

use ccsl_macros::ccsl;
use ccsl_rt::{
    __private::{Machine, draw},
    Clock, ClockSet, Controller, Fault, Policy, Request, Run, Scheduler, Violation, ViolationKind,
    policy::{Eager, Priority, Random},
};

ccsl! {
    spec Link {
        input tick, request;
        clock send, log;
        clock late = send.delayed_on(tick, 2);
        backlog: request precedes send max 2;
        send alternates log;
    }

    #[ccsl(inputs = [start])]
    struct Countdown = clockrdl {
        library l {
            relation r clock start work; var left := 0 share := 0; {
                [left = 0] {start} [left := 3];
                [left > 0] {work} [{ left -= 1 share += 1 assert(true share < 5) }];
            }
        }
        job: l.r(clock[start] clock[work])
    }

    spec WithoutInputs { clock ping, pong; ping alternates pong; }

    #[ccsl(root = "Belt")]
    struct Belt = "../targets/machines/specs/rows.ccsl";

    struct SharedSpi = "benches/specs/everyday/shared_spi.ccsl";
}

// The tests are to meet both the generated reactions and the solver.
const _: () = {
    assert!(Link::HAS_REACTIONS && Countdown::HAS_REACTIONS && SharedSpi::HAS_REACTIONS);
    assert!(!Belt::HAS_REACTIONS);
};

trait Subject: Controller + Clone + Debug + Default + Eq + Hash {}

impl<M: Controller + Clone + Debug + Default + Eq + Hash> Subject for M {}

type Outcome<C> = Result<(usize, bool), Violation<C>>;

/// It chooses what `Eager` does, but always with the solver.
fn by_solver<C: Clock>() -> impl Policy<C> {
    Priority::new(C::ALL)
}

/// No input, and each input.
fn stimuli<M: Controller>() -> Vec<Option<M::Clock>> {
    [None].into_iter().chain(ClockSet::INPUTS.iter().map(Some)).collect()
}

fn request_for<C: Clock>(input: Option<C>) -> Request<C> {
    input.map_or_else(Request::new, Request::from)
}

/// The states of a walk in which reactions take turns with steps that leave work undone.
fn states<M: Subject>() -> Vec<M> {
    let (mut states, mut controller) = (Vec::new(), M::default());
    let (mut random, stimuli) = (Random::new(1), stimuli::<M>());
    for number in 0..200 {
        if number % 50 == 0 {
            controller = M::default();
        }
        states.push(controller.clone());
        let input = stimuli[draw(&mut random) as usize % stimuli.len()];
        // A refusal only repeats a state.
        match draw(&mut random) % 3 {
            0 => _ = controller.react(input),
            1 => {
                let mut scheduler = Scheduler::new(controller, Eager).with_budget(2);
                _ = scheduler.react(input, drop);
                (controller, _) = scheduler.into_parts();
            }
            _ => _ = controller.step(request_for(input), &mut random),
        }
    }
    states
}

/// What the handler got in a run, and how that ended.
fn observed<C: Clock>(
    run: impl FnOnce(&mut dyn FnMut(C)) -> Result<Run, Violation<C>>,
) -> (Vec<C>, Outcome<C>) {
    let mut handled = Vec::new();
    let outcome = run(&mut |clock| handled.push(clock));
    (handled, outcome.map(|run| (run.steps(), run.is_settled())))
}

#[test]
fn a_clock_that_is_no_input_is_turned_away_and_changes_nothing() {
    fn check<M: Subject>() {
        let others = !ClockSet::<M::Clock>::INPUTS;
        assert!(!others.is_empty());
        for before in states::<M>() {
            for clock in others {
                let mut controller = before.clone();
                let violation = controller.react(clock).unwrap_err();
                assert_eq!(violation.kind(), ViolationKind::NotAnInput);
                assert_eq!(violation.to_string(), "the clock is not an input");
                assert_eq!((violation.constraint(), violation.constraint_index()), (None, None));
                assert_eq!(controller, before);

                let mut scheduler = Scheduler::new(controller, Eager);
                assert_eq!(observed(|it| scheduler.react(clock, it)), (vec![], Err(violation)));
                assert_eq!(*scheduler.controller(), before);
            }
        }
    }
    check::<Link>();
    check::<WithoutInputs>();
    check::<Belt>();
}

#[test]
fn without_an_input_react_takes_one_step_of_what_is_pending() {
    use LinkClock::{Log, Request, Send};
    let mut link = Link::new();
    assert_eq!(link.react(None), Ok(ClockSet::EMPTY));
    assert_eq!(link.react(Request), Ok(Request.into()));
    assert_eq!(link.react(None), Ok(Send.into()));
    assert_eq!(link.react(None), Ok(Log.into()));
    assert_eq!(link.react(None), Ok(ClockSet::EMPTY));

    let mut free = WithoutInputs::new();
    assert_eq!(free.react(None), Ok(WithoutInputsClock::Ping.into()));
    assert_eq!(free.react(None), Ok(WithoutInputsClock::Pong.into()));
}

#[test]
fn the_scheduler_reacts_until_it_is_settled_out_of_budget_refused_or_at_a_fault() {
    use CountdownClock::{Start, Work};
    let mut scheduler = Scheduler::new(Countdown::new(), Eager).with_budget(3);
    let mut react = |input| {
        let (handled, outcome) = observed(|it| scheduler.react(input, it));
        (handled, outcome.map_err(|it| (it.kind(), it.constraint().unwrap().label())))
    };
    let fault = Err((ViolationKind::Fault(Fault::AssertionFailed), "job"));
    assert_eq!(react(Some(Start)), (vec![Start, Work, Work], Ok((3, false))));
    assert_eq!(react(Some(Start)), (vec![], Err((ViolationKind::Refused, "job"))));
    assert_eq!(react(None), (vec![Work], Ok((1, true))));
    assert_eq!(react(None), (vec![], Ok((1, true))));
    assert_eq!(react(Some(Start)), (vec![Start, Work], fault));
    assert_eq!(react(None), (vec![], fault));
}

#[test]
fn the_scheduler_reacts_as_it_runs_and_as_the_solver_would() {
    /// Gives the ways in which the runs ended.
    fn check<M: Subject>() -> HashSet<Result<bool, ViolationKind>> {
        let mut endings = HashSet::new();
        for before in states::<M>() {
            for (input, budget) in
                stimuli::<M>().into_iter().flat_map(|it| [0, 1, 2, 64].map(|budget| (it, budget)))
            {
                let mut solving = Scheduler::new(before.clone(), by_solver()).with_budget(budget);
                let mut reacting = Scheduler::new(before.clone(), Eager).with_budget(budget);
                let mut running = reacting.clone();
                let expected = observed(|it| solving.run(request_for(input), it));
                assert_eq!(observed(|it| reacting.react(input, it)), expected);
                assert_eq!(observed(|it| running.run(request_for(input), it)), expected);
                assert_eq!(
                    [reacting.controller(), running.controller()],
                    [solving.controller(); 2]
                );
                endings
                    .insert(expected.1.map(|(_, is_settled)| is_settled).map_err(|it| it.kind()));
            }
        }
        endings
    }
    let (settled, cut_short, refused) = (Ok(true), Ok(false), Err(ViolationKind::Refused));
    let fault = Err(ViolationKind::Fault(Fault::AssertionFailed));
    assert_eq!(check::<Countdown>(), [settled, cut_short, refused, fault].into());
    assert_eq!(check::<SharedSpi>(), [settled, cut_short, refused].into());
    assert!(check::<Link>().is_superset(&[settled, cut_short].into()));
    assert!(check::<Belt>().is_superset(&[settled, cut_short].into()));
    assert_eq!(check::<WithoutInputs>(), [cut_short].into());
}

#[test]
fn a_request_that_is_more_than_a_lone_input_is_met_in_full() {
    use LinkClock::{Log, Request as Ask, Send, Tick};
    let step = |request: Request<LinkClock>| Link::new().step(request, &mut Eager);
    assert_eq!(step((Tick | Ask).into()), Ok(Tick | Ask));
    assert_eq!(step(Request::from(Tick).allow(Ask)), Ok(Tick | Ask));
    assert_eq!(step(Request::new().allow(Tick)), Ok(Tick.into()));
    assert_eq!(step(Send.into()).unwrap_err().constraint().unwrap().label(), "backlog");

    let run = |request: Request<LinkClock>| {
        observed(|it| Scheduler::new(Link::new(), Eager).run(request, it))
    };
    assert_eq!(run(Ask.into()), (vec![Ask, Send, Log], Ok((3, true))));
    assert_eq!(run(Request::from(Ask).forbid(Log)), (vec![Ask, Send], Ok((2, true))));
    assert_eq!(run((Tick | Ask).into()), (vec![Tick, Ask, Send, Log], Ok((3, true))));
}

#[test]
fn eager_meets_every_request_as_the_solver_would() {
    let set = |bits: u32| -> ClockSet<_> {
        LinkClock::ALL.iter().copied().filter(|clock| bits >> clock.index() & 1 == 1).collect()
    };
    let sets =
        (0..1 << LinkClock::ALL.len()).map(set).filter(|it| it.len() <= 2).map(Request::from);
    let mut requests =
        Vec::from_iter(sets.chain(LinkClock::ALL.iter().copied().map(Request::from)));
    for request in requests.clone() {
        for &clock in LinkClock::ALL {
            let (allowing, forbidding) = (request.allow(clock), request.forbid(clock));
            requests.extend([allowing, forbidding, allowing.forbid(LinkClock::Log)]);
        }
    }
    for before in states::<Link>().into_iter().take(40) {
        for &request in &requests {
            let (mut eager, mut solved) = (before.clone(), before.clone());
            let expected = solved.step(request, &mut by_solver());
            assert_eq!((eager.step(request, &mut Eager), eager), (expected, solved), "{request:?}");

            let mut eager = Scheduler::new(before.clone(), Eager);
            let mut solved = Scheduler::new(before.clone(), by_solver());
            let expected = observed(|it| solved.run(request, it));
            assert_eq!(observed(|it| eager.run(request, it)), expected, "{request:?}");
            assert_eq!(eager.controller(), solved.controller(), "{request:?}");
        }
    }
}

#[test]
fn a_state_is_equal_and_hashes_alike_whether_react_or_tick_led_to_it() {
    fn check<M: Subject>() {
        let (hasher, mut random, stimuli) = (RandomState::new(), Random::new(2), stimuli::<M>());
        let (mut scheduler, mut ticked) =
            (Scheduler::new(M::default(), Eager).with_budget(1), M::default());
        let mut hashes = HashSet::new();
        for number in 0..400 {
            let input = stimuli[draw(&mut random) as usize % stimuli.len()];
            // Only the scheduler finds out that a controller is settled, which that may remember.
            let ticks = if number % 3 == 0 {
                scheduler.controller_mut().react(input)
            } else {
                let (handled, outcome) = observed(|it| scheduler.react(input, it));
                outcome.map(|_| handled.into_iter().collect())
            };
            if let Ok(ticks) = ticks {
                ticked.tick(ticks).unwrap();
            }
            assert_eq!(*scheduler.controller(), ticked);
            assert_eq!(hasher.hash_one(scheduler.controller()), hasher.hash_one(&ticked));
            hashes.insert(hasher.hash_one(&ticked));
        }
        assert!(hashes.len() > 4, "the walk stands still, or the hash ignores the state");
    }
    check::<Link>();
    check::<Countdown>();
    check::<SharedSpi>();
    check::<Belt>();
}

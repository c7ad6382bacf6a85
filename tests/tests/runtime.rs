//! Policies and the scheduler, on generated controllers.

use std::collections::BTreeSet;

use ccsl_macros::ccsl;
use ccsl_rt::{
    Clock, ClockSet, Controller, Fault, Policy, Request, Scheduler, Violation, ViolationKind,
    policy::{Choice, Choices, Eager, Fair, Lazy, Priority, Random},
};
use proptest::{prelude::*, test_runner::RngSeed};

ccsl! {
    /// Three users of one bus, a buffer between two of them, and a clock that follows the third.
    #[ccsl(inputs = [irq])]
    #[derive(PartialOrd, Ord, Clone, Copy)]
    struct Board = clockrdl {
        library l {
            relation bus clock a b c; { {a}; {b}; {c}; }
            relation buffer clock put take; var used := 0; {
                [used < 2] {put} [used += 1];
                [used > 0] {take} [used -= 1];
                {put take};
            }
            relation within clock part whole; { {whole}; {part whole}; }
            relation board {
                clock[irq] clock[read] clock[write] clock[log] clock[flush] clock[blink]
                bus(read write log)
                pending: buffer(irq read)
                buffer(read write)
                within(flush log)
            }
        }
        l.board
    }

    #[ccsl(inputs = [start])]
    struct Countdown = clockrdl {
        library l {
            relation r clock start work; var left := 0 share := 0; {
                [left = 0] {start} [left := 3];
                [left > 0] {work} [{ left -= 1 share += 1 assert(true share < 5) }];
            }
        }
        l.r(clock[start] clock[work])
    }

    struct Silent = clockrdl { library l { relation r var n := 0; { {} [n := 1 - n]; } } l.r }
}

static AT_REST: Board = Board::new();

fn set(bits: u8) -> ClockSet<BoardClock> {
    BoardClock::ALL.iter().copied().filter(|clock| bits >> clock.index() & 1 == 1).collect()
}

fn board_after(seed: u64) -> Board {
    let (mut board, mut random) = (AT_REST, Random::new(seed));
    for _ in 0..8 {
        board.step(Request::new().allow(ClockSet::ALL), &mut random).unwrap();
    }
    board
}

fn meeting(board: &Board, request: Request<BoardClock>) -> BTreeSet<ClockSet<BoardClock>> {
    let allowed = (0..64).map(set).filter(|&step| board.accepts(step));
    allowed
        .filter(|&step| request.required().is_subset(step) && step.is_disjoint(request.forbidden()))
        .collect()
}

fn request() -> impl Strategy<Value = Request<BoardClock>> {
    any::<[u8; 5]>().prop_map(|[a, b, c, d, e]| {
        Request::from(set(a & b & c)).forbid(set(d & e & !a)).allow(set(b))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn priority_takes_the_best_step_in_its_order(seed: u64, request in request(), order in Just(BoardClock::ALL.to_vec()).prop_shuffle(), listed in 0..=6_usize) {
        let (board, order) = (board_after(seed), &order[..listed]);
        let rank = |step: &ClockSet<_>| order.iter().chain(BoardClock::ALL).map(|&clock| step.contains(clock)).collect::<Vec<_>>();
        prop_assert_eq!(board.plan(request, &mut Priority::new(order)).ok(), meeting(&board, request).into_iter().max_by_key(rank));
    }

    #[test]
    fn random_reaches_every_step_and_no_other(seed: u64, request in request()) {
        let (board, mut random) = (board_after(seed), Random::new(seed));
        let reached: BTreeSet<_> = (0..1500).filter_map(|_| board.plan(request, &mut random).ok()).collect();
        prop_assert_eq!(reached, meeting(&board, request));
    }

    #[test]
    fn fair_lets_no_possible_clock_wait_long(requests in prop::collection::vec(request(), 1..4)) {
        let (mut board, mut fair, mut waited) = (AT_REST, Fair::new(), [0; 6]);
        for &request in requests.iter().cycle().take(60) {
            let possible = meeting(&board, request).into_iter().fold(ClockSet::EMPTY, |all, step| all | step);
            let planned = board.plan(request, &mut fair);
            prop_assert_eq!(board.step(request, &mut fair), planned);
            let passed_over = possible - planned.unwrap_or_default();
            for clock in BoardClock::ALL {
                let waited = &mut waited[clock.index()];
                *waited = if passed_over.contains(*clock) { *waited + 1 } else { 0 };
                prop_assert!(*waited < BoardClock::ALL.len());
            }
        }
    }
}

#[test]
fn eager_starves_what_fair_serves() {
    fn served(mut policy: impl Policy<BoardClock>) -> ClockSet<BoardClock> {
        let mut board = AT_REST;
        (0..12)
            .flat_map(|_| board.step(Request::new().allow(BoardClock::Irq), &mut policy).unwrap())
            .collect()
    }
    assert_eq!(served(Eager), !(BoardClock::Log | BoardClock::Flush));
    assert_eq!(served(Fair::new()), ClockSet::ALL);
    assert_eq!(served(Lazy), ClockSet::EMPTY);
}

#[test]
fn a_violation_is_small_and_speaks_in_the_specs_words() {
    use BoardClock::{Irq, Read};
    let violation = Board::new().step(Read, &mut Eager).unwrap_err();
    let line =
        include_str!("runtime.rs").lines().position(|line| line.contains("pending: ")).unwrap() + 1;
    assert_eq!(
        violation.to_string(),
        format!("refused by `pending: buffer(irq read)` at runtime.rs:{line}")
    );
    assert_eq!(size_of::<Result<(), Violation<BoardClock>>>(), 4);

    let contradiction = Board::new().step(Request::from(Irq).forbid(Irq), &mut Eager).unwrap_err();
    assert_eq!(
        (contradiction.kind(), contradiction.constraint()),
        (ViolationKind::Contradiction, None)
    );
}

#[test]
fn a_policy_that_chooses_nothing_is_told_apart_from_a_refusal() {
    struct Never;
    impl<C: Clock> Policy<C> for Never {
        fn choose<'a, M: Controller<Clock = C>>(
            &mut self,
            _: Choices<'a, M>,
        ) -> Option<Choice<'a, M>> {
            None
        }
    }
    assert_eq!(
        AT_REST.plan(BoardClock::Irq, &mut Never).unwrap_err().kind(),
        ViolationKind::Declined
    );
    assert_eq!(
        AT_REST.plan(BoardClock::Read, &mut Never).unwrap_err().kind(),
        ViolationKind::Refused
    );
}

#[test]
fn the_scheduler_goes_on_until_it_is_idle_out_of_budget_or_at_a_fault() {
    use CountdownClock::{Start, Work};
    let mut scheduler = Scheduler::new(Countdown::new(), Eager).with_budget(3);
    let mut run = |request: Request<CountdownClock>| {
        let mut handled = Vec::new();
        let outcome = scheduler.run(request, |clock| handled.push(clock));
        (
            handled,
            outcome
                .map(|run| (run.steps(), run.is_settled()))
                .map_err(|violation| violation.kind()),
        )
    };
    assert_eq!(run(Start.into()), (vec![Start, Work, Work], Ok((3, false))));
    assert_eq!(run(Start.into()), (vec![], Err(ViolationKind::Refused)));
    assert_eq!(run(Request::new().forbid(Work)), (vec![], Ok((1, true))));
    assert_eq!(run(Request::new()), (vec![Work], Ok((1, true))));
    assert_eq!(
        run(Start.into()),
        (vec![Start, Work], Err(ViolationKind::Fault(Fault::AssertionFailed)))
    );
}

#[test]
fn the_scheduler_does_not_take_the_empty_plan_that_ends_a_run() {
    let mut scheduler = Scheduler::new(Silent::new(), Eager);
    scheduler.run(Request::new(), |clock| match clock {}).unwrap();
    let mut once = Silent::new();
    once.tick(ClockSet::EMPTY).unwrap();
    assert_ne!(once, Silent::new());
    assert_eq!(*scheduler.controller(), once);
}

#[test]
fn names_and_sets_round_trip() {
    assert!(
        BoardClock::ALL
            .iter()
            .all(|&clock| BoardClock::from_name(&clock.to_string()) == Some(clock))
    );
    assert_eq!(BoardClock::from_name("Irq"), None);
    assert_eq!(BoardClock::set(BoardClock::ALL), ClockSet::ALL);
    assert!((0..64).all(|bits| set(bits).len() == bits.count_ones() as usize
        && (set(bits) ^ !set(bits)) == ClockSet::ALL));
}

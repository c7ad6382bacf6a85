//! A fast timer posts to a small inbox while the main loop serves it at a changing pace. Every clock
//! must be handled, in order, or else reported as lost to both sides.
#![no_std]
#![no_main]

use core::{cell::Cell, hint::black_box};

use board::{eprintln, println};
use ccsl_rt::{Clock, Inbox, Scheduler, policy::Eager};
use critical_section::Mutex;
use machines::Digest;

ccsl_macros::ccsl! { spec Lines { input a, b, c, d, e, f, g; } }

const POSTS: u32 = 50_000;
const PERIOD_IN_MICROSECONDS: u32 = 20;

static INBOX: Inbox<LinesClock, 5> = Inbox::new();
static POSTER: Mutex<Cell<Tally>> = Mutex::new(Cell::new(Tally::EMPTY));

/// What one side of the inbox has seen.
#[derive(Clone, Copy)]
struct Tally {
    passed: u32,
    lost: u32,
    order: Digest,
}

impl Tally {
    const EMPTY: Self = Self { passed: 0, lost: 0, order: Digest::EMPTY };

    fn pass(&mut self, clock: LinesClock) {
        self.passed += 1;
        self.order = self.order.with(clock.index() as u8);
    }

    fn total(&self) -> u32 {
        self.passed + self.lost
    }
}

fn poster() -> Tally {
    critical_section::with(|section| POSTER.borrow(section).get())
}

/// A number below 256 that jumps about as `count` goes up, and sometimes repeats.
fn scatter(count: u32) -> u32 {
    count.wrapping_mul(count).wrapping_mul(0x9e37_79b9) >> 24
}

board::on_timer!(post);

fn post() {
    let mut tally = poster();
    let clock = LinesClock::ALL[scatter(tally.total()) as usize * LinesClock::ALL.len() / 256];
    match INBOX.post(clock) {
        Ok(()) => tally.pass(clock),
        Err(_) => tally.lost += 1,
    }
    if tally.total() == POSTS {
        board::stop_timer();
    }
    critical_section::with(|section| POSTER.borrow(section).set(tally));
}

/// Serves the inbox until the storm is over, then compares the two sides.
#[board::entry]
fn main() -> ! {
    let mut scheduler = Scheduler::new(Lines::new(), Eager);
    let mut server = Tally::EMPTY;
    let mut found_empty = 0;
    board::start_timer(PERIOD_IN_MICROSECONDS);
    for round in 0.. {
        let is_over = poster().total() == POSTS;
        // Before a place is freed, so that a loss can fall in the middle of counting.
        server.lost += INBOX.take_lost();
        match INBOX.try_take() {
            Some(input) => _ = scheduler.run(input, |clock| server.pass(clock)).unwrap(),
            None if is_over => break,
            None => found_empty += 1,
        }
        // Slow and fast spells fill and drain the inbox. Uneven pauses move the point of interruption.
        let pause = if round % 256 < 128 { scatter(round) * 2 } else { scatter(round) % 8 };
        (0..pause).for_each(|turn| _ = black_box(turn));
    }

    let poster = poster();
    println!("posted: {}", poster.total());
    println!("handled plus reported as lost: {}", server.total());
    println!("both sides count the same losses: {}", poster.lost == server.lost);
    println!("handled in the order of posting: {}", poster.order == server.order);
    println!("over a tenth were lost: {}", server.lost > POSTS / 10);
    println!("over a tenth were handled: {}", server.passed > POSTS / 10);
    println!("the inbox also ran empty: {}", found_empty > 100);
    // The split depends on the core and the compiler, so it is not part of the expected output.
    eprintln!("note: {} handled, {} lost", server.passed, server.lost);
    board::exit(0)
}

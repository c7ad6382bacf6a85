//! A timer's interrupt posts to an inbox. The main loop serves it, and sleeps when it is empty.
#![no_std]
#![no_main]

use board::println;
use ccsl_rt::{Inbox, Scheduler, policy::Eager};

ccsl_macros::ccsl!("../meter.ccsl");

static INBOX: Inbox<MeterClock, 4> = Inbox::new();

board::on_timer!(post_tick);

fn post_tick() {
    // The inbox counts what it has no room for, and the main loop reports that.
    let _ = INBOX.post(MeterClock::Tick);
}

/// Runs the meter until it has sent three times.
#[board::entry]
fn main() -> ! {
    let mut scheduler = Scheduler::new(Meter::new(), Eager);
    let mut sent = 0;
    board::start_timer(1_000);
    while sent < 3 {
        board::sleep_if(|| INBOX.is_empty());
        while let Some(input) = INBOX.try_take() {
            let outcome = scheduler.run(input, |clock| {
                println!("{clock}");
                sent += u32::from(clock == MeterClock::Send);
            });
            if let Err(violation) = outcome {
                println!("{input}: {violation}");
            }
        }
        if let lost @ 1.. = INBOX.take_lost() {
            println!("lost {lost} ticks");
        }
    }
    board::exit(0)
}

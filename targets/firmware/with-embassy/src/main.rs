//! Embassy: a timer's interrupt posts to an inbox, and a task awaits it.
#![no_std]
#![no_main]

use board::println;
use ccsl_rt::{Inbox, Scheduler, policy::Eager};
use embassy_executor::Spawner;

ccsl_macros::ccsl!("../meter.ccsl");

static INBOX: Inbox<MeterClock, 4> = Inbox::new();

board::on_timer!(post_tick);

fn post_tick() {
    // The inbox counts what it has no room for, and the task reports that.
    let _ = INBOX.post(MeterClock::Tick);
}

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let mut scheduler = Scheduler::new(Meter::new(), Eager);
    let mut sent = 0;
    board::start_timer(1_000);
    while sent < 3 {
        let input = INBOX.take().await;
        let outcome = scheduler.run(input, |clock| {
            println!("{clock}");
            sent += u32::from(clock == MeterClock::Send);
        });
        if let Err(violation) = outcome {
            println!("{input}: {violation}");
        }
        if let lost @ 1.. = INBOX.take_lost() {
            println!("lost {lost} ticks");
        }
    }
    board::exit(0)
}

//! Logs with defmt: a clock, and each type of `ccsl-rt` that has a `Format`.
#![no_std]
#![no_main]

use core::fmt::Display;

use ccsl_rt::{
    Clock, Controller, Fault, Inbox, Monitor, Request, Scheduler, ViolationKind, policy::Eager,
};
use defmt::{Display2Format, Format, println};
use defmt_semihosting as _;

use MeterClock::{Sample, Send, Tick};

ccsl_macros::ccsl!("../meter.ccsl");

ccsl_macros::ccsl! {
    struct Ratio = clockrdl {
        library sensor { relation ratio clock divide; var n := 0; { { divide } [n := 1 / n]; } }
        sensor.ratio(clock[divide])
    }

    spec Backlog { clock put, get; put precedes get ahead 2147483647; }

    struct Watch = rules {
        time u8;
        var n: u8;
        state_machine ON, OFF;
        on ON: { print "n =", n, -1, true, "."; n -= 1; 1 / n > 0; n > 0; DONE within 1; }
    }
}

/// Logs one of each.
#[board::entry]
fn main() -> ! {
    let mut scheduler = Scheduler::new(Meter::new(), Eager);
    let run = scheduler.run(Tick, |clock| println!("{=str}", clock.name()));
    println!("{}", run.unwrap());
    println!("{}", Request::from(Sample).forbid(Send));

    let meter = scheduler.controller_mut();
    log_both_ways(meter.enabled());
    log_both_ways(meter.dead());
    log_both_ways(meter.tick(Send).unwrap_err());
    log_both_ways(meter.explain(Tick | Sample));
    log_both_ways(meter.step(Request::from(Send).forbid(Send), &mut Eager).unwrap_err());
    log_both_ways(meter.react(Send).unwrap_err());
    log_both_ways(Ratio::new().tick(RatioClock::Divide).unwrap_err());
    log_both_ways(Backlog::new().tick(BacklogClock::Put).unwrap_err());
    log_both_ways(ViolationKind::Refused);
    log_both_ways(ViolationKind::Declined);
    log_both_ways(Fault::Overflow);
    log_both_ways(Fault::IndexOutOfRange);
    log_both_ways(Fault::EmptyQueue);
    log_both_ways(Fault::FullQueue);
    log_both_ways(Fault::AssertionFailed);
    log_both_ways(Fault::LoopLimit);

    let inbox = Inbox::<MeterClock, 1>::new();
    log_both_ways(inbox.post(Tick).and(inbox.post(Tick)).unwrap_err());

    let (mut watch, both) = (Watch::new(), [WatchEvent::On, WatchEvent::Off]);
    let broken = watch.observe_with(0, both, |line| log_both_ways(line));
    broken.breaches().for_each(log_both_ways);
    log_both_ways(watch.observe(2, []));
    board::exit(0)
}

/// A firmware needs only the first line. The second shows that `Display` has the same words.
fn log_both_ways(value: impl Format + Display) {
    println!("defmt:   {}", value);
    println!("Display: {}", Display2Format(&value));
}

//! Three periodic tasks share a bus. One relation, used three times, gives each its period and deadline.

use ccsl_rt::{Controller, Scheduler, policy::Eager};

use BusClock::{Done, ReadBarometer, ReadCompass, ReadGyro, Tick};

ccsl_macros::ccsl!("specs/bus.ccsl");

fn main() {
    let mut bus = Scheduler::new(Bus::new(), Eager);
    let healthy = [Tick, Done, Tick, Done, Tick, Tick, Done, Done, Tick, Tick];
    // A device then holds the bus, in the middle of a transfer.
    let stuck = [Tick, Done, Tick, Tick, Tick, Tick, Tick];
    for interrupt in healthy.into_iter().chain(stuck) {
        let run = bus.run(interrupt, |clock| match clock {
            Tick => println!("tick"),
            Done => println!("the bus is free"),
            ReadGyro => println!("  read the gyro"),
            ReadCompass => println!("  read the compass"),
            ReadBarometer => println!("  read the barometer"),
        });
        if run.is_err() {
            println!("{interrupt:?} is refused, by these together:");
            for constraint in bus.controller().explain(interrupt).iter() {
                println!("  {constraint}");
            }
        }
    }
}

#[test]
fn agrees_with_the_reference_interpreter() -> Result<(), ccsl_codegen::differential::Mismatch> {
    let spec = ccsl_codegen::Spec::file("specs/bus.ccsl");
    ccsl_codegen::differential::check::<Bus>(&spec, 1)
}

#[test]
fn every_clock_can_always_tick_again() {
    assert_eq!(ccsl_examples::starving_clocks::<Bus>(), ccsl_rt::ClockSet::EMPTY);
}

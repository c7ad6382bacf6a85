//! An engine's injection and ignition, timed by the teeth of its crank wheel instead of a timer.

use ccsl_rt::{Controller, policy::Eager};

use EngineClock::{Cam, Charge, Inject, Spark, Tooth};

ccsl_macros::ccsl!("specs/engine.ccsl");

const DEGREES_PER_TOOTH: usize = 30;
const CYCLE: usize = 720;

fn main() {
    let mut engine = Engine::new();
    // The starter finds the crank in the middle of a cycle, and the sensor later misses a tooth.
    let (first_tooth, missed_tooth) = (240, 2 * CYCLE + 600);
    for degrees in (first_tooth..5 * CYCLE).step_by(DEGREES_PER_TOOTH) {
        let report =
            |what: &str| println!("cycle {}, {:3}°: {what}", degrees / CYCLE, degrees % CYCLE);
        if degrees == missed_tooth {
            report("the sensor misses a tooth");
            continue;
        }
        let sensors = if degrees % CYCLE == 0 { Tooth | Cam } else { Tooth.into() };
        match engine.step(sensors, &mut Eager) {
            Ok(ticks) => ticks.iter().for_each(|clock| match clock {
                Tooth => {}
                Cam => report("cam mark"),
                Inject => report("inject"),
                Charge => report("charge the coil"),
                Spark => report("spark"),
            }),
            Err(violation) => {
                report(&format!("{violation}; waiting for the next mark"));
                engine = Engine::new();
            }
        }
    }
}

#[test]
fn agrees_with_the_reference_interpreter() -> Result<(), ccsl_codegen::differential::Mismatch> {
    let spec = ccsl_codegen::Spec::file("specs/engine.ccsl");
    ccsl_codegen::differential::check::<Engine>(&spec, 1)
}

#[test]
fn every_clock_can_always_tick_again() {
    assert_eq!(ccsl_examples::starving_clocks::<Engine>(), ccsl_rt::ClockSet::EMPTY);
}

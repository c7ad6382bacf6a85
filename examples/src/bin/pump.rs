//! A dosing pump whose rate depends on its power mode. The spec is written inline, and the firmware
//! reads the present mode as an enum.

use ccsl_rt::{Controller, Violation, policy::Eager};

use PumpClock::{BatteryLow, Charged, Start, Stop, Stroke, Tick};

ccsl_macros::ccsl! {
    spec Pump {
        input tick, start, stop, battery_low, charged;
        /// Drives the piston once.
        clock stroke;

        modes Power {
            Standby {
                stroke == never;
                on start => Priming;
            }
            // Fills the tube at full speed.
            Priming {
                stroke == tick;
                on stop => Standby;
                on battery_low => Saving;
                on stroke.wait(3) => Running;
            }
            Running {
                stroke == tick.every(2);
                on stop => Standby;
                on battery_low => Saving;
            }
            Saving {
                stroke == tick.every(4);
                on stop => Standby;
                on charged => Running;
            }
        }
    }
}

fn status_light(mode: PumpPowerMode) -> &'static str {
    match mode {
        PumpPowerMode::Standby => "off",
        PumpPowerMode::Priming => "blue",
        PumpPowerMode::Running => "green",
        PumpPowerMode::Saving => "amber",
    }
}

fn main() -> Result<(), Violation<PumpClock>> {
    let mut pump = Pump::new();
    for event in [Start, BatteryLow, Charged, Stop] {
        pump.step(event, &mut Eager)?;
        let entered = pump.power_mode();
        let mut strokes = String::new();
        for _ in 0..12 {
            strokes.push(if pump.step(Tick, &mut Eager)?.contains(Stroke) { '|' } else { '.' });
        }
        let mode = pump.power_mode();
        println!("{event:?} enters {entered:?}");
        println!("  {strokes}  now {mode:?}, and the light is {}", status_light(mode));
    }
    Ok(())
}

#[test]
fn agrees_with_the_reference_interpreter() -> Result<(), ccsl_codegen::differential::Mismatch> {
    let spec = ccsl_codegen::Spec::from_macro("src/bin/pump.rs", "Pump")?;
    ccsl_codegen::differential::check::<Pump>(&spec, 1)
}

#[test]
fn every_clock_can_always_tick_again() {
    assert_eq!(ccsl_examples::starving_clocks::<Pump>(), ccsl_rt::ClockSet::EMPTY);
}

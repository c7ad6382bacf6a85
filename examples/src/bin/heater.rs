//! A controller says when to sample and when to adjust. A node filters the samples and runs a PID loop.

use ccsl_rt::{Controller, Node, policy::Eager};

use HeatingClock::{Adjust, Sample, Tick};

ccsl_macros::ccsl!("specs/heating.ccsl");
ccsl_macros::ccsl!("specs/regulator.lus");

const TARGET: i32 = 600;
const ROOM: i32 = 200;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut heating, mut regulator) = (Heating::new(), Regulator::new());
    let (mut water, mut heat) = (ROOM, 0);
    for tick in 0..96 {
        water += (8 * heat - (water - ROOM)) / 32;
        let ticks = heating.step(Tick, &mut Eager)?;
        if !ticks.contains(Sample) {
            continue;
        }
        // Once, the sensor's wire comes loose.
        let reading = if tick == 86 { -400 } else { water };
        let adjust = ticks.contains(Adjust);
        let output =
            regulator.step(RegulatorInput { reading, adjust, target: adjust.then_some(TARGET) });
        if let Some(assertion) = regulator.failed_assertion() {
            println!("{tick:2}: failed {assertion}");
        }
        if let Some(power) = output.power {
            heat = power;
            println!(
                "{tick:2}: {:4.1} degrees, {power:3}% power",
                f64::from(output.temperature) / 10.0
            );
        }
    }
    Ok(())
}

#[test]
fn agrees_with_the_reference_interpreters() -> Result<(), ccsl_codegen::differential::Mismatch> {
    use ccsl_codegen::{Spec, differential};

    differential::check::<Heating>(&Spec::file("specs/heating.ccsl"), 1)?;
    differential::check_node::<Regulator>(&Spec::file("specs/regulator.lus"), 1)
}

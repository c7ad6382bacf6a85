//! All three kinds of machine: a controller says when to sample and when to adjust, a node filters the
//! samples and runs a PID loop, and a monitor watches both.

use ccsl_rt::{Controller, Monitor, Node, policy::Eager};

use HeatingClock::{Adjust, Sample, Tick};

ccsl_macros::ccsl!("specs/heating.ccsl");
ccsl_macros::ccsl!("specs/regulator.lus");
ccsl_macros::ccsl!("specs/safety.tlr");

const TARGET: i32 = 600;
const ROOM: i32 = 200;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut heating, mut regulator, mut safety) =
        (Heating::new(), Regulator::new(), Safety::new());
    let (mut water, mut heat) = (ROOM, 0);
    for tick in 0..96 {
        water += (8 * heat - (water - ROOM)) / 32;
        let ticks = heating.step(Tick, &mut Eager)?;
        let (mut reading, mut power) = (None, None);
        // Once, the converter gives nothing.
        if ticks.contains(Sample) && tick != 92 {
            // And once, the sensor's wire comes loose.
            let raw = if tick == 86 { -400 } else { water };
            let adjust = ticks.contains(Adjust);
            let output = regulator.step(RegulatorInput {
                reading: raw,
                adjust,
                target: adjust.then_some(TARGET),
            });
            if let Some(assertion) = regulator.failed_assertion() {
                println!("{tick:2}: failed {assertion}");
            }
            reading = Some(SafetyEvent::Reading { raw, filtered: output.temperature });
            if let Some(percent) = output.power {
                (heat, power) = (percent, Some(SafetyEvent::Power { percent }));
                println!(
                    "{tick:2}: {:4.1} degrees, {percent:3}% power",
                    f64::from(output.temperature) / 10.0
                );
            }
        }
        let broken = safety
            .observe_with(tick, (ticks, (reading, power)), |line| println!("{tick:2}: {line}"));
        for breach in broken.iter() {
            println!("{tick:2}: {breach}");
        }
    }
    Ok(())
}

#[test]
fn agrees_with_the_reference_interpreters() -> Result<(), ccsl_codegen::differential::Mismatch> {
    use ccsl_codegen::{Spec, differential};

    differential::check::<Heating>(&Spec::file("specs/heating.ccsl"), 1)?;
    differential::check_node::<Regulator>(&Spec::file("specs/regulator.lus"), 1)?;
    differential::check_monitor::<Safety>(&Spec::file("specs/safety.tlr"), 1)
}

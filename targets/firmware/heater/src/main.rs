//! A timer's interrupt ticks a controller, whose ticks run a node: a filter and a PID loop. A monitor
//! watches both.
#![no_std]
#![no_main]

use board::println;
use ccsl_rt::{Controller, Inbox, Monitor, Node, policy::Eager};

use HeatingClock::{Adjust, Sample, Tick};

ccsl_macros::ccsl!("../../../examples/specs/heating.ccsl");
ccsl_macros::ccsl!("../../../examples/specs/regulator.lus");
ccsl_macros::ccsl!("../../../examples/specs/safety.tlr");

/// In tenths of a degree, as all temperatures here.
const TARGET: i32 = 600;
const ROOM: i32 = 200;

static INBOX: Inbox<HeatingClock, 4> = Inbox::new();

board::on_timer!(post_tick);

fn post_tick() {
    let _ = INBOX.post(Tick);
}

/// Regulates a model of a water tank for 96 ticks.
#[board::entry]
fn main() -> ! {
    let (mut heating, mut regulator, mut safety) =
        (Heating::new(), Regulator::new(), Safety::new());
    let (mut water, mut heat) = (ROOM, 0);
    board::start_timer(1_000);
    for tick in 0..96 {
        let input = loop {
            board::sleep_if(|| INBOX.is_empty());
            if let Some(input) = INBOX.try_take() {
                break input;
            }
        };
        water += (8 * heat - (water - ROOM)) / 32;
        let Ok(ticks) = heating.step(input, &mut Eager) else { board::exit(1) };
        let (mut reading, mut power) = (None, None);
        // Once, the converter gives nothing.
        if ticks.contains(Sample) && tick != 92 {
            let adjust = ticks.contains(Adjust);
            let output = regulator.step(RegulatorInput {
                reading: water,
                adjust,
                target: adjust.then_some(TARGET),
            });
            reading = Some(SafetyEvent::Reading { raw: water, filtered: output.temperature });
            if let Some(percent) = output.power {
                (heat, power) = (percent, Some(SafetyEvent::Power { percent }));
                println!("temperature {}, power {percent}", output.temperature);
            }
        }
        for breach in safety.observe(tick, (ticks, (reading, power))).iter() {
            println!("{breach}");
        }
    }
    board::exit((INBOX.take_lost() > 0).into())
}

//! A timer's interrupt ticks a controller, whose ticks run a node: a filter and a PID loop.
#![no_std]
#![no_main]

use board::println;
use ccsl_rt::{Controller, Inbox, Node, policy::Eager};

use HeatingClock::{Adjust, Sample, Tick};

ccsl_macros::ccsl!("../../../examples/specs/heating.ccsl");
ccsl_macros::ccsl!("../../../examples/specs/regulator.lus");

/// In tenths of a degree, as all temperatures here.
const TARGET: i32 = 600;
const ROOM: i32 = 200;

static INBOX: Inbox<HeatingClock, 4> = Inbox::new();

board::on_timer!(post_tick);

fn post_tick() {
    let _ = INBOX.post(Tick);
}

/// Regulates a model of a water tank for 72 ticks.
#[board::entry]
fn main() -> ! {
    let (mut heating, mut regulator) = (Heating::new(), Regulator::new());
    let (mut water, mut heat) = (ROOM, 0);
    board::start_timer(1_000);
    for _ in 0..72 {
        let input = loop {
            board::sleep_if(|| INBOX.is_empty());
            if let Some(input) = INBOX.try_take() {
                break input;
            }
        };
        water += (8 * heat - (water - ROOM)) / 32;
        let Ok(ticks) = heating.step(input, &mut Eager) else { board::exit(1) };
        if ticks.contains(Sample) {
            let adjust = ticks.contains(Adjust);
            let output = regulator.step(RegulatorInput {
                reading: water,
                adjust,
                target: adjust.then_some(TARGET),
            });
            if let Some(power) = output.power {
                heat = power;
                println!("temperature {}, power {power}", output.temperature);
            }
        }
    }
    board::exit((INBOX.take_lost() > 0).into())
}

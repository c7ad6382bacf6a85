//! `tick` guards the two switches of a motor's half bridge, which short the supply if both conduct.
//! The spec is written inline.

use ccsl_rt::Controller;

use HalfBridgeClock::{HighOff, HighOn, LowOff, LowOn, Timer};

ccsl_macros::ccsl! {
    struct HalfBridge = clockrdl {
        library motor {
            // `on` waits until the other switch has been off for `dead_time` ticks of the timer.
            relation interlock
                clock timer on other_on other_off;
                const dead_time := 2;
                var other_conducts := false wait := 0;
            {
                [!other_conducts & wait = 0] { on };
                [!other_conducts] { other_on }  [other_conducts := true];
                [other_conducts]  { other_off } [{ other_conducts := false wait := dead_time }];
                { timer } [if wait > 0 { wait -= 1 }];
            }

            relation half_bridge {
                clock[timer] clock[high_on] clock[high_off] clock[low_on] clock[low_off]
                high_side: interlock(timer high_on low_on low_off)
                low_side:  interlock(timer low_on high_on high_off)
            }
        }
        motor.half_bridge
    }
}

fn main() {
    let mut bridge = HalfBridge::new();
    for event in [HighOn, LowOn, HighOff, Timer, LowOn, Timer, LowOn, LowOff] {
        match bridge.tick(event) {
            Ok(()) => println!("{event:?}: now possible are {}", bridge.enabled()),
            Err(violation) => println!("{event:?}: {violation}"),
        }
    }
}

#[test]
fn agrees_with_the_reference_interpreter() -> Result<(), ccsl_codegen::differential::Mismatch> {
    let spec = ccsl_codegen::Spec::from_macro("src/bin/half_bridge.rs", "HalfBridge")?;
    ccsl_codegen::differential::check::<HalfBridge>(&spec, 1)
}

//! Each generated node beside its baseline.

use ccsl_macros::ccsl;
use ccsl_rt::Node;

use super::{Pair, Visitor, baselines::nodes as by_hand};

ccsl! { #[ccsl(root = "pid")] struct Pid = "../specs/nodes.lus"; }
ccsl! { #[ccsl(root = "fir")] struct Fir = "../specs/nodes.lus"; }
ccsl! { #[ccsl(root = "charger")] struct Charger = "../specs/nodes.lus"; }

pub fn each_node(visitor: &mut impl Visitor) {
    visitor.visit(&Pair {
        name: "pid",
        generated: |node: &mut Pid, (target, measured)| {
            node.step(PidInput { target, measured }).power
        },
        by_hand: |node: &mut by_hand::Pid, (target, measured)| node.step(target, measured),
        argument: |draws, _| (600, 500 + draws.below(200) as i32),
    });
    visitor.visit(&Pair {
        name: "fir",
        generated: |node: &mut Fir, sample| {
            let FirOutput { filtered, mean } = node.step(FirInput { sample });
            (filtered, mean)
        },
        by_hand: by_hand::Fir::step,
        argument: |draws, _| draws.below(4096) as i32 - 2048,
    });
    visitor.visit(&Pair {
        name: "charger",
        generated: |node: &mut Charger, (plugged, millivolts)| {
            let ChargerOutput { milliamps, charged } =
                node.step(ChargerInput { plugged, millivolts });
            (milliamps, charged)
        },
        by_hand: |node: &mut by_hand::Charger, (plugged, millivolts)| {
            node.step(plugged, millivolts)
        },
        // Plugged in for three quarters of the time, through a contact that bounces.
        argument: |draws, step| {
            ((step % 200 < 150) != (draws.below(8) == 0), 3850 + draws.below(300) as i32)
        },
    });
}

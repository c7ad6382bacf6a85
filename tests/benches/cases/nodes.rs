//! Each generated node beside its baseline.

use ccsl_macros::ccsl;
use ccsl_rt::Node;

use super::{Meter, Side, baselines::nodes as by_hand, workload::Draws};

ccsl! { #[ccsl(root = "pid")] struct Pid = "../specs/nodes.lus"; }
ccsl! { #[ccsl(root = "fir")] struct Fir = "../specs/nodes.lus"; }
ccsl! { #[ccsl(root = "charger")] struct Charger = "../specs/nodes.lus"; }

const STEPS: usize = 10_000;

/// Two sides that take the same arguments and give the same results.
pub struct Pair<G, B, A, R> {
    pub name: &'static str,
    pub(crate) generated: fn(&mut G, A) -> R,
    pub(crate) by_hand: fn(&mut B, A) -> R,
    /// Given the number of the step.
    pub(crate) argument: fn(&mut Draws, usize) -> A,
}

impl<G: Default, B: Default, A: Copy, R: PartialEq> Pair<G, B, A, R> {
    /// The bytes of state: generated, and by hand.
    pub fn sizes(&self) -> [usize; 2] {
        [size_of::<G>(), size_of::<B>()]
    }

    /// Gives how often the result changed, or the first step in which the two sides differ.
    pub fn compare(&self, seed: u64, meter: &mut impl Meter) -> Result<usize, usize> {
        let (mut generated, mut by_hand, mut draws) = (G::default(), B::default(), Draws(seed));
        let (mut last, mut changes) = (None, 0);
        for step in 0..STEPS {
            let argument = (self.argument)(&mut draws, step);
            let result =
                Some(meter.call(Side::Generated, self.generated, &mut generated, argument));
            if result != Some(meter.call(Side::ByHand, self.by_hand, &mut by_hand, argument)) {
                return Err(step);
            }
            changes += usize::from(result != last);
            last = result;
        }
        Ok(changes)
    }
}

/// Takes pairs of any types.
pub trait Visitor {
    fn visit<G: Default, B: Default, A: Copy, R: PartialEq>(&mut self, pair: &Pair<G, B, A, R>);
}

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

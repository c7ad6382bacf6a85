//! The costs of generated code and of its baseline.

use bench_cases::{Meter, Side};

use crate::meter::Cost;

#[derive(Default)]
pub struct BothSides {
    pub generated: Cost,
    pub by_hand: Cost,
}

impl Meter for BothSides {
    fn call<S, A, R>(
        &mut self,
        side: Side,
        function: fn(&mut S, A) -> R,
        state: &mut S,
        argument: A,
    ) -> R {
        match side {
            Side::Generated => self.generated.call(function, state, argument),
            Side::ByHand => self.by_hand.call(function, state, argument),
        }
    }
}

//! Generated and hand-written code that are called alike.

use super::{Meter, Side, draws::Draws};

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

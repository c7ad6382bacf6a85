use super::{Choice, Choices, Policy};
use crate::{__private::choosing, Clock, Controller};

/// Prefers a random set of clocks, so that any allowed step can come up, though not all equally often.
///
/// A seed gives the same steps on every target. Each choice draws afresh, in
/// [`plan`](Controller::plan) too; clone the policy to look ahead. It is no source of secrets.
///
/// ```
/// # ccsl_macros::ccsl! { struct Pair = clockrdl { library l { relation r { clock[a] clock[b] } } l.r } }
/// use ccsl_rt::{Controller, Request, policy::Random};
///
/// let (mut pair, mut random) = (Pair::new(), Random::new(7)); // two unconstrained clocks
/// let seen: std::collections::BTreeSet<_> =
///     (0..50).map(|_| pair.step(Request::new(), &mut random).unwrap()).collect();
/// assert_eq!(seen.len(), 4);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Random {
    /// The state of a small fast counting generator (SFC32), which needs no multiplication.
    mixers: [u32; 3],
    counter: u32,
}

impl Random {
    /// Any seed will do, zero included.
    pub const fn new(seed: u64) -> Self {
        let mut random = Self { mixers: [0, seed as u32, (seed >> 32) as u32], counter: 1 };
        // Seeds that differ in one bit give unrelated numbers after these rounds.
        while random.counter <= 12 {
            random.draw();
        }
        random
    }

    #[inline]
    pub(crate) const fn draw(&mut self) -> u32 {
        let [a, b, c] = self.mixers;
        let drawn = a.wrapping_add(b).wrapping_add(self.counter);
        self.mixers = [b ^ (b >> 9), c.wrapping_add(c << 3), c.rotate_left(21).wrapping_add(drawn)];
        self.counter = self.counter.wrapping_add(1);
        drawn
    }
}

impl<C: Clock> Policy<C> for Random {
    #[inline]
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = C>,
    {
        choosing::random(&choices, self)
    }
}

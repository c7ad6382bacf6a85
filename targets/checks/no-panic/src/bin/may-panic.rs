//! The negative control: an image made in the same way, in which one state of a policy panics.
#![no_std]
#![no_main]

use ccsl_rt::{
    Clock, Controller, Policy,
    policy::{Choice, Choices},
};

ccsl_macros::ccsl! { spec Pair { clock a, b; a alternates b; } }

/// Prefers the clock at an index that it does not check.
struct Favourite(usize);

impl<C: Clock> Policy<C> for Favourite {
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = C>,
    {
        choices.prefer(C::ALL[self.0])
    }
}

/// Reaches the faulty `step`, so that the linker keeps it.
#[board::entry]
fn main() -> ! {
    no_panic::link_step::<Pair, Favourite>();
    board::exit(0)
}

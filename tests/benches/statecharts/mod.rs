//! Three of the twins again, as a user of the crate `statig` would write them. They are model-written.
//!
//! The handlers add what ticks to the context. None of these specs refuses a lone input.

pub mod camera_power;
pub mod modbus_master;
pub mod pump;

use core::ops::{BitOrAssign, SubAssign};

use statig::Outcome;

/// Makes `$Name` a twin that runs the state machine `$Chart`, with the inputs and ticks of `$Twin`.
macro_rules! statechart_twin {
    ($Name:ident, $Chart:ident, $Twin:ty) => {
        pub struct $Name(statig::blocking::InitializedStateMachine<$Chart>);

        impl Default for $Name {
            fn default() -> Self {
                Self($Chart::default().uninitialized_state_machine().init_with_context(&mut 0))
            }
        }

        impl $crate::twins::Twin for $Name {
            type Input = Input;
            type Ticks = Ticks;

            const INPUTS: &[Input] = <$Twin>::INPUTS;

            #[inline]
            fn react(&mut self, input: Option<Input>) -> Result<Ticks, $crate::twins::Refusal> {
                let Some(input) = input else { return Ok(0) };
                let mut ticks = input as Ticks;
                self.0.handle_with_context(&input, &mut ticks);
                Ok(ticks)
            }
        }
    };
}
use statechart_twin;

/// Counts a tick of a timer that is running, and tells whether it was the last.
fn runs_out<T: From<u8> + PartialEq + SubAssign>(left: &mut T) -> bool {
    *left -= 1.into();
    *left == 0.into()
}

fn emit<T: BitOrAssign, S>(ticks: &mut T, output: T, next: S) -> Outcome<S> {
    *ticks |= output;
    Outcome::Transition(next)
}

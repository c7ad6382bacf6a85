//! The runtime of generated controllers: clock sets, requests, policies, a scheduler and an inbox
//! for interrupts.
//!
//! A controller is generated from a spec by the `ccsl!` macro or the `ccsl-codegen` command. It
//! answers two questions through [`Controller`]: may these clocks tick now, and what should tick now?
//! A [`Node`] computes outputs from inputs, and a [`Monitor`] says which rule an event has broken.
//! Nothing here allocates, recurses or panics.
//!
//! ```
//! use ccsl_rt::{Controller, Request, policy::Eager};
//!
//! ccsl_macros::ccsl! {
//!     pub struct Buffer = clockrdl {
//!         library io {
//!             relation buffer
//!                 clock write read;
//!                 var used := 0;
//!             {
//!                 [used < 2] { write } [used += 1];
//!                 [used > 0] { read } [used -= 1];
//!             }
//!         }
//!         rx: io.buffer(clock[write] clock[read])
//!     }
//! }
//! use BufferClock::{Read, Write};
//!
//! let mut buffer = Buffer::new();
//! let violation = buffer.tick(Read).unwrap_err();
//! assert_eq!(violation.constraint().unwrap().label(), "rx");
//!
//! assert_eq!(buffer.step(Request::new(), &mut Eager), Ok(Write.into()));
//! assert_eq!(buffer.enabled(), Write | Read);
//! ```
//!
//! The feature `defmt` implements `defmt::Format` for sets, requests, errors and explanations.
#![no_std]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used, clippy::expect_used)]

mod clock;
mod clock_set;
mod constraint;
mod controller;
mod explanation;
mod inbox;
#[cfg(feature = "defmt")]
mod logging;
mod monitor;
mod node;
pub mod policy;
mod request;
mod scheduler;
mod steps;
mod violation;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use clock::Clock;
pub use clock_set::{ClockSet, Clocks};
pub use constraint::Constraint;
pub use controller::Controller;
pub use explanation::Explanation;
pub use inbox::{Inbox, InboxFull};
pub use monitor::{Breach, BreachKind, Broken, Event, Events, Monitor, Printed, PrintedValue};
pub use node::Node;
pub use policy::Policy;
pub use request::Request;
pub use scheduler::{Run, Scheduler};
pub use steps::Steps;
pub use violation::{Fault, Violation, ViolationKind};

//! The runtime of the state machines that the `ccsl!` macro and the `ccsl-codegen` command generate.
//! Nothing here allocates, recurses or panics.
//!
//! | Trait | An instant | What went wrong | In the spec's words |
//! |---|---|---|---|
//! | [`Controller`] | [`tick`](Controller::tick), [`step`](Controller::step) | [`Violation`] | [`CONSTRAINTS`](Controller::CONSTRAINTS) |
//! | [`Node`] | [`step`](Node::step) | [`failed_assertion`](Node::failed_assertion) | [`ASSERTIONS`](Node::ASSERTIONS) |
//! | [`Monitor`] | [`observe`](Monitor::observe) | [`Broken`] | [`RULES`](Monitor::RULES) |
//!
//! Each machine has a `const fn new`, and is `Clone`, `Debug`, `Default` and `PartialEq`. A [`Scheduler`]
//! runs a controller under a [`policy`], and an [`Inbox`] feeds it from interrupts.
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

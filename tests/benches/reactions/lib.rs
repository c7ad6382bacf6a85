//! Each generated controller beside its twin, for lone inputs. `targets/bench` measures them, and
//! `tests/twins.rs` checks that they agree.

#![no_std]

pub mod cases;
#[path = "../cases/draws.rs"]
mod draws;
mod replay;
#[path = "../statecharts/mod.rs"]
pub mod statecharts;
pub mod subjects;
#[path = "../twins/mod.rs"]
pub mod twins;
#[cfg(feature = "variants")]
pub mod variants {
    //! The everyday specs with their constraints in other orders, as `build/main.rs` makes them.
    include!(concat!(env!("OUT_DIR"), "/variants.rs"));
}
mod workload;

pub use cases::Case;
// The cases that the tables have, and that their limits are on.
#[cfg(not(feature = "further"))]
pub use each_everyday_case as each_measured_case;
#[cfg(feature = "further")]
pub use each_further_case as each_measured_case;
pub use replay::{Blame, Difference, Direct, Meter, replay, replay_on_schedulers};
pub use workload::{Call, Workload};

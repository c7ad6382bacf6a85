//! The yardstick for `Controller::react`: each spec written directly in Rust, to be fast and small.
//!
//! A twin gives what its spec gives under the eager policy, for every sequence of lone inputs from the
//! initial state, and does nothing else. So it leaves out the checks that no such sequence can fail.
//! A spec without inputs has only one run, which a table could replay; its twin still keeps the
//! spec's counters. The twins are model-written, from the specs alone.
#![deny(clippy::std_instead_of_core, clippy::std_instead_of_alloc)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used, clippy::expect_used)]

pub mod alarm_panel;
pub mod alternation;
pub mod attitude_loop;
pub mod audio_ping_pong;
pub mod bike_light;
pub mod bus;
pub mod camera_power;
pub mod can_node;
pub mod causes;
pub mod cell_monitor;
mod chain;
pub mod cold_room;
pub mod dataflow;
pub mod drum_machine;
pub mod energy_meter;
pub mod ev_charger;
pub mod gas_burner;
pub mod go_back_n;
pub mod h_bridge;
pub mod irrigation;
pub mod labeller;
pub mod lift;
pub mod lorawan_class_a;
pub mod mirrored_log;
pub mod modbus_master;
pub mod pacemaker;
pub mod parking_sonar;
pub mod pipeline;
pub mod precedes;
pub mod pump;
pub mod receipt_printer;
pub mod remote_key;
pub mod sampler;
pub mod semaphore;
pub mod shared_spi;
pub mod task_watchdog;
pub mod tasks;
pub mod two_locks;
pub mod uart;
pub mod vending;

/// Why a step was not taken, with the index of the constraint to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Refused(u8),
    Limit(u8),
    Fault(u8),
}

/// `Default` gives the initial state.
pub trait Twin: Default {
    type Input: Copy + 'static;
    /// A bit for each visible clock. The spec's first clock is the lowest bit.
    type Ticks: Into<u128>;

    /// In the order of the spec.
    const INPUTS: &[Self::Input];

    /// Takes the eager step for one input, or for none. A refusal leaves the state as it was.
    fn react(&mut self, input: Option<Self::Input>) -> Result<Self::Ticks, Refusal>;

    /// Has it stopped working for good? Only the workload asks.
    fn is_stuck(&self) -> bool {
        false
    }
}

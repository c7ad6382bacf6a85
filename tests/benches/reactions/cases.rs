//! The generated controllers, and the lists of cases.
//!
//! A new case takes a twin in `../twins` of the same name as its controller, a `ccsl!` here and a line
//! in a list.

use ccsl_macros::ccsl;
use ccsl_rt::Controller;

use crate::{statecharts, twins};

ccsl!("../specs/everyday/audio_ping_pong.ccsl");
ccsl!("../../../examples/specs/bus.ccsl");
ccsl!("../specs/everyday/camera_power.ccsl");
ccsl!("../specs/everyday/h_bridge.ccsl");
ccsl!("../specs/everyday/lorawan_class_a.ccsl");
ccsl!("../specs/everyday/modbus_master.ccsl");
ccsl!("../specs/everyday/pump.ccsl");
ccsl!("../../../examples/specs/sampler.ccsl");
ccsl!("../specs/everyday/shared_spi.ccsl");
ccsl!("../specs/everyday/task_watchdog.ccsl");
ccsl!("../specs/everyday/two_locks.ccsl");
ccsl! { #[ccsl(inputs = "rx, tx_done")] pub struct Uart = "../../../examples/specs/uart.crd"; }

#[cfg(feature = "further")]
ccsl! {
    pub struct AlarmPanel = "../specs/further/alarm_panel.ccsl";
    pub struct AttitudeLoop = "../specs/further/attitude_loop.ccsl";
    pub struct BikeLight = "../specs/further/bike_light.ccsl";
    #[ccsl(inputs = "idle, submit, sent, lost, error, received, read")]
    pub struct CanNode = "../specs/further/can_node.crd";
    pub struct CellMonitor = "../specs/further/cell_monitor.ccsl";
    pub struct ColdRoom = "../specs/further/cold_room.ccsl";
    pub struct DrumMachine = "../specs/further/drum_machine.ccsl";
    pub struct EnergyMeter = "../specs/further/energy_meter.ccsl";
    pub struct EvCharger = "../specs/further/ev_charger.ccsl";
    pub struct GasBurner = "../specs/further/gas_burner.ccsl";
    #[ccsl(inputs = "tick, submit, ack")]
    pub struct GoBackN = "../specs/further/go_back_n.crd";
    pub struct Irrigation = "../specs/further/irrigation.ccsl";
    pub struct Labeller = "../specs/further/labeller.ccsl";
    #[ccsl(inputs = "tick, call0, call1, call2, call3, landing, blocked, closed")]
    pub struct Lift = "../specs/further/lift.crd";
    pub struct MirroredLog = "../specs/further/mirrored_log.ccsl";
    pub struct Pacemaker = "../specs/further/pacemaker.ccsl";
    pub struct ParkingSonar = "../specs/further/parking_sonar.ccsl";
    pub struct ReceiptPrinter = "../specs/further/receipt_printer.ccsl";
    pub struct RemoteKey = "../specs/further/remote_key.ccsl";
    #[ccsl(inputs = "ten, fifty, select, cancel, dropped, coin_out, refill")]
    pub struct Vending = "../specs/further/vending.crd";
}

#[cfg(feature = "families")]
ccsl! {
    pub struct Alternation = "../specs/alternation.crd";
    #[ccsl(root = "pipeline.of32")] pub struct Pipeline32 = "../specs/pipeline.crd";
    pub struct Dataflow = "../specs/dataflow.crd";
    #[ccsl(queue_capacity = 3)] pub struct Semaphore = "../specs/semaphore.crd";
    #[ccsl(root = "Precedes128")] pub struct Precedes128 = "../specs/precedes.ccsl";
    #[ccsl(root = "Causes8")] pub struct Causes8 = "../specs/causes.ccsl";
    pub struct Tasks = "../specs/tasks.ccsl";
}

/// Calls the macro `$each` for every everyday case, with the path of its twin, how often each input
/// comes, and `statig` if it has a statechart.
#[macro_export]
macro_rules! each_everyday_case {
    ($each:ident) => {
        $each!(audio_ping_pong::AudioPingPong, [1, 1, 1, 1, 2]);
        $each!(bus::Bus, [3, 2]);
        $each!(camera_power::CameraPower, [200, 20, 2, 1, 16, 16, 16], statig);
        $each!(h_bridge::HBridge, [200, 6, 6, 4, 4, 1, 6]);
        $each!(lorawan_class_a::LorawanClassA, [2000, 4, 20, 1, 3]);
        $each!(modbus_master::ModbusMaster, [200, 6, 12, 4, 5, 4], statig);
        $each!(pump::Pump, [100, 6, 2, 3, 3], statig);
        $each!(sampler::Sampler, [3, 1]);
        $each!(shared_spi::SharedSpi, [20, 2, 2, 16, 30]);
        $each!(task_watchdog::TaskWatchdog, [40, 1, 1, 1, 1]);
        $each!(two_locks::TwoLocks, [40, 2, 2, 16, 16]);
        $each!(uart::Uart, [1, 1]);
    };
}

/// The same for the further cases. They show how the compiler does on specs that it was not tuned on.
#[cfg(feature = "further")]
#[macro_export]
macro_rules! each_further_case {
    ($each:ident) => {
        $each!(alarm_panel::AlarmPanel, [200, 3, 4, 4, 3]);
        $each!(attitude_loop::AttitudeLoop, [40, 20, 20, 20, 4, 1]);
        $each!(bike_light::BikeLight, [300, 12, 3, 1, 8]);
        $each!(can_node::CanNode, [400, 100, 300, 30, 20, 200, 300]);
        $each!(cell_monitor::CellMonitor, [10, 3, 1, 2]);
        $each!(cold_room::ColdRoom, [100, 15, 4, 8, 5, 40]);
        $each!(drum_machine::DrumMachine, [2000, 100, 20, 1]);
        $each!(energy_meter::EnergyMeter, [100, 90, 200, 4]);
        $each!(ev_charger::EvCharger, [600, 20, 2, 6, 40, 3, 3]);
        $each!(gas_burner::GasBurner, [200, 4, 1, 300, 4]);
        $each!(go_back_n::GoBackN, [20, 2, 3]);
        $each!(irrigation::Irrigation, [60, 4, 5, 1]);
        $each!(labeller::Labeller, [10, 3, 5, 3]);
        $each!(lift::Lift, [100, 3, 1, 1, 1, 20, 4, 25]);
        $each!(mirrored_log::MirroredLog, [10, 2, 2]);
        $each!(pacemaker::Pacemaker, [200, 2, 1, 60]);
        $each!(parking_sonar::ParkingSonar, [100, 12, 12, 12, 20]);
        $each!(receipt_printer::ReceiptPrinter, [20, 2, 15]);
        $each!(remote_key::RemoteKey, [100, 1, 2, 40]);
        $each!(vending::Vending, [12, 12, 10, 1, 30, 60, 1]);
    };
}

/// The same for one size of each family, if the feature `families` is on.
#[cfg(feature = "families")]
#[macro_export]
macro_rules! each_family {
    ($each:ident) => {
        $each!(alternation::Alternation, []);
        $each!(pipeline::Pipeline32, []);
        $each!(dataflow::Dataflow, []);
        $each!(semaphore::Semaphore, []);
        $each!(precedes::Precedes128, []);
        $each!(causes::Causes8, [1, 1]);
        $each!(tasks::Tasks, [1]);
    };
}

#[cfg(not(feature = "families"))]
#[macro_export]
macro_rules! each_family {
    ($each:ident) => {};
}

/// A generated controller that has a twin.
pub trait Case: Controller + Clone + Default {
    type Twin: twins::Twin + Clone;
    /// The twin again, unless `HAS_STATECHART`.
    type Statechart: twins::Twin;

    const NAME: &str;
    const HAS_STATECHART: bool;
    /// How often each input comes in firmware, relative to the others.
    const WEIGHTS: &[usize];
}

macro_rules! implement_case {
    ($name:ident::$Type:ident, $weights:expr) => {
        implement_case!($name::$Type, $weights, twins, false);
    };
    ($name:ident::$Type:ident, $weights:expr, statig) => {
        implement_case!($name::$Type, $weights, statecharts, true);
    };
    ($name:ident::$Type:ident, $weights:expr, $home:ident, $has_statechart:literal) => {
        impl Case for $Type {
            type Twin = twins::$name::$Type;
            type Statechart = $home::$name::$Type;

            const NAME: &str = stringify!($name);
            const HAS_STATECHART: bool = $has_statechart;
            const WEIGHTS: &[usize] = &$weights;
        }
    };
}

each_everyday_case!(implement_case);
#[cfg(feature = "further")]
each_further_case!(implement_case);
each_family!(implement_case);

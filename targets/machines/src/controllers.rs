//! The controllers. `tests/tests/firmware/machines.rs` lists the same for the reference interpreter.

use ccsl_macros::ccsl;

use crate::Visitor;

include!(concat!(env!("OUT_DIR"), "/inline_examples.rs"));

ccsl! {
    pub struct Bus = "../../examples/specs/bus.ccsl";
    struct Engine = "../../examples/specs/engine.ccsl";
    pub struct Heater = "../../examples/specs/heating.ccsl";
    #[ccsl(inputs = "timer, spi_done")]
    pub struct Logger = "../../examples/specs/logger.crd";
    #[ccsl(inputs = "tick, send, pending.slot0.request.reply, pending.slot1.request.reply")]
    pub struct Requests = "../../examples/specs/requests.crd";
    pub struct Sampler = "../../examples/specs/sampler.ccsl";
    #[ccsl(inputs = "rx, tx_done")]
    pub struct Uart = "../../examples/specs/uart.crd";

    #[ccsl(root = "Relations")]
    struct Relations = "specs/operators.ccsl";
    #[ccsl(root = "Combinations")]
    struct Combinations = "specs/operators.ccsl";
    #[ccsl(root = "Filters")]
    struct Filters = "specs/operators.ccsl";
    #[ccsl(root = "Limits", queue_capacity = 3)]
    struct Limits = "specs/operators.ccsl";
    #[ccsl(root = "Deaths")]
    struct Deaths = "specs/lives.ccsl";
    #[ccsl(root = "Radio")]
    pub struct Radio = "specs/lives.ccsl";
    #[ccsl(root = "Conveyor")]
    struct Conveyor = "specs/rows.ccsl";
    #[ccsl(root = "Cascade")]
    struct Cascade = "specs/rows.ccsl";

    #[ccsl(inputs = "tick")]
    struct Camera = "specs/camera.lc";
    struct Voter = "specs/voter.lc";

    #[ccsl(root = "data.sorter")]
    struct Sorter = "specs/data.crd";
    #[ccsl(root = "data.jobs", queue_capacity = 5)]
    struct Jobs = "specs/data.crd";
    #[ccsl(root = "data.faults", loop_limit = 6)]
    struct Faults = "specs/data.crd";
    #[ccsl(root = "groups.pool")]
    struct Pool = "specs/groups.crd";
    #[ccsl(root = "groups.session")]
    struct Session = "specs/groups.crd";
    #[ccsl(root = "groups.cooling")]
    struct CoolingTogether = "specs/groups.crd";
    #[ccsl(root = "groups.cooling", silent = "any")]
    struct CoolingAny = "specs/groups.crd";
    #[ccsl(root = "groups.cooling", silent = "interleaved")]
    struct CoolingInterleaved = "specs/groups.crd";
    #[ccsl(root = "tour.lasting")]
    struct KernelLasting = "specs/kernel_tour.crd";
    #[ccsl(root = "tour.ending")]
    struct KernelEnding = "specs/kernel_tour.crd";
}

pub fn visit(visitor: &mut impl Visitor) {
    visitor.controller::<Bus>("Bus");
    visitor.controller::<Engine>("Engine");
    visitor.controller::<HalfBridge>("HalfBridge");
    visitor.controller::<Heater>("Heater");
    visitor.controller::<Logger>("Logger");
    visitor.controller::<Pump>("Pump");
    visitor.controller::<Requests>("Requests");
    visitor.controller::<Sampler>("Sampler");
    visitor.controller::<Uart>("Uart");
    visitor.controller::<Relations>("Relations");
    visitor.controller::<Combinations>("Combinations");
    visitor.controller::<Filters>("Filters");
    visitor.controller::<Limits>("Limits");
    visitor.controller::<Deaths>("Deaths");
    visitor.controller::<Radio>("Radio");
    visitor.controller::<Conveyor>("Conveyor");
    visitor.controller::<Cascade>("Cascade");
    visitor.controller::<Camera>("Camera");
    visitor.controller::<Voter>("Voter");
    visitor.controller::<Sorter>("Sorter");
    visitor.controller::<Jobs>("Jobs");
    visitor.controller::<Faults>("Faults");
    visitor.controller::<Pool>("Pool");
    visitor.controller::<Session>("Session");
    visitor.controller::<CoolingTogether>("CoolingTogether");
    visitor.controller::<CoolingAny>("CoolingAny");
    visitor.controller::<CoolingInterleaved>("CoolingInterleaved");
    visitor.controller::<KernelLasting>("KernelLasting");
    visitor.controller::<KernelEnding>("KernelEnding");
}

//! The controllers whose inputs go to `react`. `tests/tests/firmware/machines.rs` lists the same for
//! the reference interpreter.

use ccsl_macros::ccsl;
use ccsl_rt::Controller;

use crate::{
    ReactionVisitor,
    controllers::{Bus, Heater, Logger, Radio, Requests, Sampler, Uart},
};

ccsl! {
    struct AudioPingPong = "../../tests/benches/specs/everyday/audio_ping_pong.ccsl";
    struct ModbusMaster = "../../tests/benches/specs/everyday/modbus_master.ccsl";
    struct Pump = "../../tests/benches/specs/everyday/pump.ccsl";
    struct SharedSpi = "../../tests/benches/specs/everyday/shared_spi.ccsl";
    struct TaskWatchdog = "../../tests/benches/specs/everyday/task_watchdog.ccsl";

    #[ccsl(root = "Belt")]
    struct Belt = "specs/rows.ccsl";
    #[ccsl(root = "data.faults", inputs = "turn, try", loop_limit = 6)]
    struct FaultyInputs = "specs/data.crd";
    #[ccsl(root = "data.jobs", inputs = "submit, urgent, run, cancel", queue_capacity = 5)]
    struct QueuedInputs = "specs/data.crd";
}

/// Shows `visitor` each controller that is driven by its inputs.
pub fn visit(visitor: &mut impl ReactionVisitor) {
    generated::<Bus>(visitor, "Bus.react");
    generated::<Heater>(visitor, "Heater.react");
    generated::<Logger>(visitor, "Logger.react");
    generated::<Pump>(visitor, "Pump.react");
    generated::<Requests>(visitor, "Requests.react");
    generated::<Sampler>(visitor, "Sampler.react");
    generated::<Uart>(visitor, "Uart.react");
    generated::<Radio>(visitor, "Radio.react");
    generated::<AudioPingPong>(visitor, "AudioPingPong.react");
    generated::<ModbusMaster>(visitor, "ModbusMaster.react");
    generated::<SharedSpi>(visitor, "SharedSpi.react");
    generated::<TaskWatchdog>(visitor, "TaskWatchdog.react");
    generated::<FaultyInputs>(visitor, "FaultyInputs.react");
    generated::<QueuedInputs>(visitor, "QueuedInputs.react");
    solved::<Belt>(visitor, "Belt.react");
}

fn generated<M: Controller + Clone + Default>(visitor: &mut impl ReactionVisitor, name: &str) {
    const { assert!(M::HAS_REACTIONS, "the controller falls back on the solver") };
    visitor.reactions::<M>(name);
}

fn solved<M: Controller + Clone + Default>(visitor: &mut impl ReactionVisitor, name: &str) {
    const { assert!(!M::HAS_REACTIONS, "the controller has reactions") };
    visitor.solved_reactions::<M>(name);
}

//! The machines of `targets/machines`, in the same order, for the reference interpreter.

use ccsl_codegen::{Silent, Spec};

use crate::{
    controller::ControllerWalk, monitor::MonitorWalk, node::NodeWalk, reaction::ReactionWalk,
};

fn example(file: &str) -> Spec {
    Spec::file(format!("../examples/specs/{file}"))
}

fn inline_example(program: &str, name: &str) -> Spec {
    Spec::from_macro(format!("../examples/src/bin/{program}"), name).unwrap()
}

fn everyday(file: &str) -> Spec {
    Spec::file(format!("benches/specs/everyday/{file}"))
}

fn own(file: &str) -> Spec {
    Spec::file(format!("../targets/machines/specs/{file}"))
}

/// Each controller's name and walk. The reference interpreter knows no inputs, so they are listed too.
pub fn controllers() -> Vec<(&'static str, ControllerWalk)> {
    let walk = |name, spec, inputs| (name, ControllerWalk::new(&spec, inputs));
    let cooling = || own("groups.crd").root("groups.cooling");
    vec![
        walk("Bus", example("bus.ccsl"), &["tick", "done"]),
        walk("Engine", example("engine.ccsl"), &["tooth", "cam"]),
        walk("HalfBridge", inline_example("half_bridge.rs", "HalfBridge"), &[]),
        walk("Heater", example("heating.ccsl"), &["tick"]),
        walk("Logger", example("logger.crd"), &["timer", "spi_done"]),
        walk(
            "Pump",
            inline_example("pump.rs", "Pump"),
            &["tick", "start", "stop", "battery_low", "charged"],
        ),
        walk(
            "Requests",
            example("requests.crd"),
            &["tick", "send", "pending.slot0.request.reply", "pending.slot1.request.reply"],
        ),
        walk("Sampler", example("sampler.ccsl"), &["tick", "dma_done"]),
        walk("Uart", example("uart.crd"), &["rx", "tx_done"]),
        walk("Relations", own("operators.ccsl").root("Relations"), &["a"]),
        walk("Combinations", own("operators.ccsl").root("Combinations"), &[]),
        walk("Filters", own("operators.ccsl").root("Filters"), &["tick"]),
        walk("Limits", own("operators.ccsl").root("Limits").queue_capacity(3), &[]),
        walk("Deaths", own("lives.ccsl").root("Deaths"), &[]),
        walk("Radio", own("lives.ccsl").root("Radio"), &["tick", "wake"]),
        walk("Conveyor", own("rows.ccsl").root("Conveyor"), &["load"]),
        walk("Cascade", own("rows.ccsl").root("Cascade"), &[]),
        walk("Camera", own("camera.lc"), &["tick"]),
        walk("Voter", own("voter.lc"), &[]),
        walk("Sorter", own("data.crd").root("data.sorter"), &[]),
        walk("Jobs", own("data.crd").root("data.jobs").queue_capacity(5), &[]),
        walk("Faults", own("data.crd").root("data.faults").loop_limit(6), &[]),
        walk("Pool", own("groups.crd").root("groups.pool"), &[]),
        walk("Session", own("groups.crd").root("groups.session"), &[]),
        walk("CoolingTogether", cooling(), &[]),
        walk("CoolingAny", cooling().silent(Silent::Any), &[]),
        walk("CoolingInterleaved", cooling().silent(Silent::Interleaved), &[]),
        walk("KernelLasting", own("kernel_tour.crd").root("tour.lasting"), &[]),
        walk("KernelEnding", own("kernel_tour.crd").root("tour.ending"), &[]),
    ]
}

/// Each node's name and walk.
pub fn nodes() -> Vec<(&'static str, NodeWalk)> {
    vec![
        ("Regulator", NodeWalk::new(&example("regulator.lus"))),
        ("Scalars", NodeWalk::new(&own("scalars.lus"))),
        ("Tables", NodeWalk::new(&own("tables.lus"))),
        ("Gears", NodeWalk::new(&own("gears.lus"))),
    ]
}

/// Each monitor's name and walk.
pub fn monitors() -> Vec<(&'static str, MonitorWalk)> {
    vec![
        ("Link", MonitorWalk::new(&own("link.tlr"))),
        ("Oven", MonitorWalk::new(&own("oven.tlr"))),
        ("Safety", MonitorWalk::new(&example("safety.tlr"))),
        ("Sampling", MonitorWalk::new(&own("sampling.tlr"))),
    ]
}

/// The name and the walk of each controller that is driven by `react`.
pub fn reactive() -> Vec<(&'static str, ReactionWalk)> {
    let walk = |name, spec, inputs| (name, ReactionWalk::new(&spec, inputs));
    vec![
        walk("Bus.react", example("bus.ccsl"), &["tick", "done"]),
        walk("Heater.react", example("heating.ccsl"), &["tick"]),
        walk("Logger.react", example("logger.crd"), &["timer", "spi_done"]),
        walk(
            "Pump.react",
            everyday("pump.ccsl"),
            &["tick", "start", "stop", "battery_low", "charged"],
        ),
        walk(
            "Requests.react",
            example("requests.crd"),
            &["tick", "send", "pending.slot0.request.reply", "pending.slot1.request.reply"],
        ),
        walk("Sampler.react", example("sampler.ccsl"), &["tick", "dma_done"]),
        walk("Uart.react", example("uart.crd"), &["rx", "tx_done"]),
        walk("Radio.react", own("lives.ccsl").root("Radio"), &["tick", "wake"]),
        walk(
            "AudioPingPong.react",
            everyday("audio_ping_pong.ccsl"),
            &["rx_half", "rx_full", "tx_half", "tx_full", "dsp_done"],
        ),
        walk(
            "ModbusMaster.react",
            everyday("modbus_master.ccsl"),
            &["t", "request", "tx_complete", "rx_byte", "crc_ok", "crc_bad"],
        ),
        walk(
            "SharedSpi.react",
            everyday("shared_spi.ccsl"),
            &["tick", "lcd_req", "flash_req", "dma_done", "idle"],
        ),
        walk(
            "TaskWatchdog.react",
            everyday("task_watchdog.ccsl"),
            &["ms", "net_ok", "motor_ok", "ui_ok", "log_ok"],
        ),
        walk(
            "FaultyInputs.react",
            own("data.crd").root("data.faults").loop_limit(6),
            &["turn", "try"],
        ),
        walk(
            "QueuedInputs.react",
            own("data.crd").root("data.jobs").queue_capacity(5),
            &["submit", "urgent", "run", "cancel"],
        ),
        walk("Belt.react", own("rows.ccsl").root("Belt"), &["load", "unload"]),
    ]
}

//! Takes any bytes through one parser and all that lies behind it. Only a bug makes it panic.

use std::{io, ops::ControlFlow, sync::LazyLock};

use ccsl_codegen::{
    __driver::{
        ControllerDriver, Driver, Format, GraphFormat, Log, MonitorDriver, NodeDriver,
        NodeSimulation, Policy, Recording, Runnable, Simulation, Trouble, on_deep_stack,
    },
    Spec,
};

use super::options::spec_of;

/// Each parser, by the extension of its files. `rs` is what stands inside a `ccsl!`.
pub const PARSERS: [&str; 11] =
    ["ccsl", "lc", "crd", "lus", "tlr", "rs", "txt", "csv", "vcd", "data", "evt"];

const MOST_STATES: usize = 30;
const INSTANTS: u64 = 8;

fn open(name: &str, text: &str) -> Driver {
    Driver::open(&Spec::text(name, text)).expect("the seeds compile")
}

static CONTROLLER: LazyLock<Driver> =
    LazyLock::new(|| open("link.ccsl", include_str!("../../fuzz/seeds/link.ccsl")));
static NODE: LazyLock<Driver> =
    LazyLock::new(|| open("ports.lus", include_str!("../../fuzz/seeds/ports.lus")));
static MONITOR: LazyLock<Driver> =
    LazyLock::new(|| open("watch.tlr", include_str!("../../fuzz/seeds/watch.tlr")));

/// Tells whether the input was accepted.
///
/// # Panics
/// On a bug, or if `parser` is not one of [`PARSERS`].
pub fn exercise(parser: &str, bytes: &[u8]) -> bool {
    let by_edges = bytes.len() % 4 == 3;
    let recording = |format| Recording { source: Box::new(bytes), format, map: &[], by_edges };
    match (parser, CONTROLLER.machine(), NODE.machine(), MONITOR.machine()) {
        ("txt", Runnable::Controller(it), ..) => it.replay(recording(Format::Text)).is_ok(),
        ("csv", Runnable::Controller(it), ..) => it.replay(recording(Format::Csv)).is_ok(),
        ("vcd", Runnable::Controller(it), ..) => it.replay(recording(Format::Vcd)).is_ok(),
        ("data", _, Runnable::Node(node), _) => simulate_node(node, bytes).is_ok(),
        ("evt", .., Runnable::Monitor(monitor)) => judge(monitor, bytes),
        ("rs", ..) => expand(bytes),
        ("ccsl" | "lc" | "crd" | "lus" | "tlr", ..) => compile(parser, bytes),
        _ => panic!("there is no parser `{parser}`"),
    }
}

fn compile(extension: &str, bytes: &[u8]) -> bool {
    let Ok(spec) = spec_of(extension, bytes) else { return false };
    match spec.compile() {
        Ok(generated) => generated.warnings().iter().for_each(|it| drop(format!("{it:#}"))),
        Err(error) => {
            let message = error.to_string();
            let is_internal = |it: &_| str::starts_with(it, "internal error");
            assert!(!error.diagnostics().iter().any(|it| is_internal(it.message())), "{message}");
            return false;
        }
    }
    let driver = Driver::open(&spec).expect("what gives code can be run");
    on_deep_stack(|| match driver.machine() {
        Runnable::Controller(controller) => run_controller(controller),
        Runnable::Node(node) => run_node(node),
        Runnable::Monitor(monitor) => run_monitor(monitor),
    });
    true
}

fn run_controller(controller: &ControllerDriver) {
    controller.check(MOST_STATES, &|_| {});
    controller.graph(GraphFormat::Dot, None).expect("a network has no limit");
    let (policy, format, mut trace) = (Policy::Random, Format::Text, Vec::new());
    let simulation = Simulation {
        inputs: None,
        steps: INSTANTS,
        policy,
        priority: &[],
        seed: 0,
        format,
        width: 80,
    };
    let simulated = controller.simulate(simulation, &mut trace).expect("nothing is read");
    let recording = Recording { source: Box::new(&trace[..]), format, map: &[], by_edges: false };
    let replayed = controller.replay(recording).expect("what is written can be read");
    assert!(replayed.halt.is_none() && replayed.instants == simulated.instants);
}

fn run_node(node: &NodeDriver) {
    let word = |ty: &str, instant: u64| match ty {
        "bool" => ["t", "t", "f"][instant as usize % 3],
        _ => ["1", "0", "100", "7"][instant as usize % 4],
    };
    let inputs = node.signature().inputs;
    let row = |instant| Vec::from_iter(inputs.iter().map(|it| word(&it.ty, instant))).join(" ");
    let rows = Vec::from_iter((0..INSTANTS).map(row)).join("\n");
    // The rows do not suit every node, but the interpreter has to.
    if let Err(Trouble::Usage(cause)) = simulate_node(node, rows.as_bytes()) {
        panic!("{cause}");
    }
}

fn simulate_node(node: &NodeDriver, rows: &[u8]) -> Result<u64, Trouble> {
    let simulation = NodeSimulation {
        inputs: Some(Box::new(rows)),
        steps: u64::MAX,
        is_json: rows.len().is_multiple_of(2),
        on_failure: &mut |_, _| {},
    };
    node.simulate(simulation, &mut io::sink())
}

fn run_monitor(monitor: &MonitorDriver) {
    let events = monitor.contents().events;
    let entries = events.iter().cycle().zip(0..2 * INSTANTS).map(|((event, members), instant)| {
        let value = |ty| if ty == "string" { "'a'".to_owned() } else { (instant % 2).to_string() };
        let members = members.iter().map(|it| format!("{}={}", it.name, value(it.ty)));
        format!("{}: {event}({});", instant * instant, Vec::from_iter(members).join(","))
    });
    judge(monitor, entries.collect::<String>().as_bytes());
}

fn judge(monitor: &MonitorDriver, log: &[u8]) -> bool {
    monitor.replay(Log::Events(Box::new(log)), &mut |_| ControlFlow::Continue(())).is_ok()
}

fn expand(bytes: &[u8]) -> bool {
    // The lexer keeps each text for as long as its thread lives.
    on_deep_stack(|| {
        let Ok(tokens) = String::from_utf8_lossy(bytes).parse() else { return false };
        let code = ccsl_codegen::__expand(tokens).to_string();
        assert!(!code.contains("\"internal error: "), "{code}");
        !code.contains("compile_error")
    })
}

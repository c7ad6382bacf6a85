//! Times `check` and `replay`, and reads their peak memory from Linux. See `docs/performance.md`.

use std::{
    env,
    error::Error,
    io::{self, BufReader, Read},
};

use ccsl_codegen::{
    __driver::{Driver, Format, Recording, Runnable},
    Spec,
};

use ccsl_tests::peak::measure;

const CLOCKS: usize = 12;
const ROUND: &[u8] = b"c0\nc1\nc2\nc3\nc4\nc5\nc6\nc7\nc8\nc9\nc10\nc11\n";

/// `ROUND`, so many times, for a buffered reader.
struct Rounds(usize);

impl Read for Rounds {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(left) = self.0.checked_sub(1) else { return Ok(0) };
        buffer[..ROUND.len()].copy_from_slice(ROUND);
        self.0 = left;
        Ok(ROUND.len())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo test --all-targets` gets here too, with code that is not worth timing.
    if !env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let links = (1..CLOCKS).map(|to| format!("clock c{to}; c{} precedes c{to} max 2;", to - 1));
    let text = format!("spec Pipeline {{ clock c0; {} }}", links.collect::<String>());
    let driver = Driver::open(&Spec::text("pipeline.ccsl", text))?;
    let Runnable::Controller(driver) = driver.machine() else { return Err("no controller".into()) };

    for rounds in [1000, 10_000_000_usize.div_ceil(CLOCKS)] {
        let source = Box::new(BufReader::new(Rounds(rounds)));
        let recording = Recording { source, format: Format::Text, map: &[], by_edges: false };
        let (run, seconds, bytes) = measure(|| driver.replay(recording))?;
        let instants = run.map_err(|trouble| format!("{trouble:?}"))?.instants;
        println!(
            "replay: {instants} instants in {seconds:.2} s, with {} kB more memory",
            bytes / 1e3
        );
    }
    let (report, seconds, bytes) = measure(|| driver.check(1_000_000, &|_| {}))?;
    println!(
        "check: {} states and {} steps in {seconds:.2} s; {:.1} million steps a second, {:.0} bytes a state",
        report.states,
        report.steps,
        report.steps as f64 / seconds / 1e6,
        bytes / report.states as f64,
    );
    Ok(())
}

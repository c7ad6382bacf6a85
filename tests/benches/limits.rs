//! Times the refusals of specs that pass a limit, and shows how compiling grows with a spec. It needs
//! Linux. See `docs/performance.md`.

use std::{env, error::Error, fs, process::Command, time::Instant};

use ccsl_codegen::Spec;
use ccsl_tests::{
    extremes::{Extreme, LANGUAGES, extremes, usual},
    peak::measure,
};

/// A gigabyte of address space, and five seconds of CPU.
const CAPPED: &str = r#"ulimit -v 1000000 -t 5; exec "$0" "$1""#;
const SIZES: [usize; 2] = [100, 1000];
const REPEATS: usize = 5;

fn main() -> Result<(), Box<dyn Error>> {
    match Vec::from_iter(env::args().skip(1)).as_slice() {
        [flag, extension, size] if flag == "--compile" => compile(extension, size.parse()?),
        [flag] if flag == "--bench" => refusals().and_then(|()| growth()),
        // `cargo test --all-targets` gets here, with code that is not worth timing.
        _ => Ok(()),
    }
}

fn refusals() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    for Extreme { file, text, .. } in extremes() {
        let path = folder.path().join(file);
        fs::write(&path, text)?;
        let mut command = Command::new("bash");
        command.args(["-c", CAPPED, env!("CARGO_BIN_EXE_command-under-test")]).arg(path);
        let start = Instant::now();
        let status = command.output()?.status;
        println!("{file:22} {status} after {:.3} s", start.elapsed().as_secs_f64());
        if status.code() != Some(1) {
            return Err(format!("{file} is not refused within the caps").into());
        }
    }
    Ok(())
}

fn growth() -> Result<(), Box<dyn Error>> {
    for extension in LANGUAGES {
        let [small, large] = SIZES.map(|size| least_cost(extension, size));
        let ([short, little], [long, much]) = (small?, large?);
        println!(
            "{extension:5} {:.1} to {:.1} ms, {:.1} times; {:.1} to {:.1} MB, {:.1} times",
            short * 1e3,
            long * 1e3,
            long / short,
            little / 1e6,
            much / 1e6,
            much / little,
        );
    }
    Ok(())
}

/// Seconds and bytes. Each run is a process of its own, since an allocator keeps what it has once had.
fn least_cost(extension: &str, size: usize) -> Result<[f64; 2], Box<dyn Error>> {
    let mut least = [f64::INFINITY; 2];
    for _ in 0..REPEATS {
        let output = Command::new(env::current_exe()?)
            .args(["--compile", extension, &size.to_string()])
            .output()?;
        let output = String::from_utf8(output.stdout)?;
        let (seconds, bytes) =
            output.trim().split_once(' ').ok_or("a usual spec does not compile")?;
        least = [least[0].min(seconds.parse()?), least[1].min(bytes.parse()?)];
    }
    Ok(least)
}

fn compile(extension: &str, size: usize) -> Result<(), Box<dyn Error>> {
    let spec = |size| Spec::text(format!("usual.{extension}"), usual(extension, size));
    // The compiler's own code is not to count as memory.
    spec(2).compile()?;
    let spec = spec(size);
    let (generated, seconds, bytes) = measure(|| spec.compile())?;
    generated?;
    println!("{seconds} {bytes}");
    Ok(())
}

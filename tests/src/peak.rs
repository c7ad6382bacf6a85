//! Time and peak memory, as Linux tells it.

use std::{error::Error, fs, time::Instant};

/// The seconds that `work` takes, and how many bytes it adds at its peak.
///
/// # Errors
/// The system is not Linux.
pub fn measure<T>(work: impl FnOnce() -> T) -> Result<(T, f64, f64), Box<dyn Error>> {
    // This resets the peak to what is in use now.
    fs::write("/proc/self/clear_refs", "5")?;
    let (before, start) = (peak_bytes()?, Instant::now());
    let result = work();
    Ok((result, start.elapsed().as_secs_f64(), peak_bytes()? - before))
}

fn peak_bytes() -> Result<f64, Box<dyn Error>> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no peak is kept")?;
    Ok(line.trim().trim_end_matches(" kB").parse::<f64>()? * 1024.0)
}

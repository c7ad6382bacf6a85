//! Puts the architecture's memory map and the default interrupt handlers where the linker looks.

use std::{env, error::Error, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let map = format!("memory/{}.x", env::var("CARGO_CFG_TARGET_ARCH")?);
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    fs::copy(&map, out_dir.join("memory.x"))
        .map_err(|error| format!("cannot copy {map}: {error}; is --target set?"))?;
    fs::copy("memory/device.x", out_dir.join("device.x"))?;
    println!("cargo:rustc-link-search={}", out_dir.display());
    println!("cargo:rerun-if-changed=memory");
    Ok(())
}

//! Puts the architecture's memory map where the linker script looks for it.

use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    let map = format!("memory/{}.x", env::var("CARGO_CFG_TARGET_ARCH")?);
    let out_dir = env::var("OUT_DIR")?;
    fs::copy(&map, Path::new(&out_dir).join("memory.x"))
        .map_err(|error| format!("cannot copy {map}: {error}; is --target set?"))?;
    println!("cargo:rustc-link-search={out_dir}");
    println!("cargo:rerun-if-changed={map}");
    Ok(())
}

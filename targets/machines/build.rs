//! Collects the specs that stand inline in the examples, whose programs need `std`.

use std::{env, error::Error, fs, path::Path};

const EXAMPLES: &str = "../../examples/src/bin";

fn main() -> Result<(), Box<dyn Error>> {
    let mut programs = fs::read_dir(EXAMPLES)?.collect::<Result<Vec<_>, _>>()?;
    programs.sort_by_key(fs::DirEntry::path);
    let mut specs = String::new();
    for program in programs {
        let source = fs::read_to_string(program.path())?;
        for rest in source.split("\nccsl_macros::ccsl! {").skip(1) {
            let (spec, _) = rest.split_once("\n}").ok_or("an invocation does not end")?;
            if !spec.contains("\"specs/") {
                specs += &format!("ccsl_macros::ccsl! {{{spec}\n}}\n");
            }
        }
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("inline_examples.rs"), specs)?;
    println!("cargo:rerun-if-changed={EXAMPLES}");
    Ok(())
}

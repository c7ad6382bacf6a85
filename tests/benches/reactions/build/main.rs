//! Makes variants of each everyday `.ccsl` spec that mean the same: its constraints in other orders, or
//! inside a relation. The specs are those that `cases.rs` names alone in a `ccsl!`.

#[path = "../../cases/draws.rs"]
mod draws;
mod outline;
mod rewrite;

use std::{env, error::Error, fmt::Write, fs, path::PathBuf};

use outline::Item;

type Rewrite = fn(&mut Vec<Item>);

const VARIANTS: [(&str, Rewrite); 4] = [
    ("reversed", |file| rewrite::reorder(file, &mut <[_]>::reverse)),
    ("shuffled_1", |file| rewrite::shuffle(file, 1)),
    ("shuffled_2", |file| rewrite::shuffle(file, 2)),
    ("in_relation", rewrite::move_into_relation),
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=cases.rs");
    let (mut modules, mut list) = (String::new(), String::new());
    let cases = fs::read_to_string("cases.rs")?;
    let paths =
        cases.lines().filter_map(|line| line.strip_prefix("ccsl!(\"")?.strip_suffix(".ccsl\");"));
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    for path in paths {
        println!("cargo::rerun-if-changed={path}.ccsl");
        let case = path.rsplit('/').next().unwrap_or(path);
        let original = outline::parse(&fs::read_to_string(format!("{path}.ccsl"))?);
        let name = original.iter().find_map(Item::spec_name).ok_or("a file has no spec")?;
        let mut names = Vec::new();
        for (variant, rewrite) in VARIANTS {
            let (mut items, module) = (original.clone(), format!("{case}_{variant}"));
            rewrite(&mut items);
            let file = folder.join(format!("{module}.ccsl"));
            fs::write(&file, outline::print(&items, 0))?;
            writeln!(modules, "pub mod {module} {{ ccsl_macros::ccsl!({file:?}); }}")?;
            names.push(format!("{variant} = {module}"));
        }
        writeln!(list, "$each!({case}::{name}, {});", names.join(", "))?;
    }
    let code = format!(
        "{modules}
        /// Calls the macro `$each` for every case that has variants, with the name and the module of each.
        #[macro_export]
        macro_rules! each_varied_case {{ ($each:ident) => {{ {list} }}; }}"
    );
    Ok(fs::write(folder.join("variants.rs"), code)?)
}

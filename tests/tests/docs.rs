//! The specs shown in the manual compile, without warnings. Its Rust runs as doc tests of this crate.

use std::{fs, path::Path};

use ccsl_codegen::{Language, Spec};

#[test]
fn every_spec_in_the_manual_compiles() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = fs::read_dir(workspace.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut specs = 0;
    for page in pages.filter(|page| page.is_file()).chain([workspace.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        for (tag, spec) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            let Ok(language) = tag.parse::<Language>() else { continue };
            let generated = Spec::text(&page, spec).lang(language).compile().unwrap();
            assert!(generated.warnings().is_empty(), "{:?}", generated.warnings());
            specs += 1;
        }
    }
    assert!(specs > 0);
}

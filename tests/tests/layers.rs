//! Inside `ccsl-codegen`, imports point one way.

use std::{collections::BTreeSet, fs, path::Path};

use proc_macro2::{TokenStream, TokenTree};

/// Any module may use these, and each of these those before it.
const BASE: [&str; 7] = ["limits", "remarks", "stack", "graph", "source", "error", "options"];

/// What else each module may use. `lib` is what `lib.rs` itself defines: the list of passes.
const LAYERS: [(&str, &str); 19] = [
    ("ir", ""),
    ("clockrdl", "ir"),
    ("ccsl", "ir clockrdl"),
    ("lustre", "ir"),
    ("rules", "ir"),
    ("program", "ir ccsl clockrdl"),
    ("solver", "ir"),
    ("lir", "ir solver"),
    ("backend", "ir lir"),
    ("explore", "ir solver"),
    ("reference", "ccsl clockrdl lustre rules program"),
    ("trace", "lustre rules reference"),
    ("spec", ""),
    ("output", ""),
    ("generate", "lib spec output backend"),
    ("dump", "lib spec"),
    ("expand", "lib spec backend"),
    ("differential", "lib spec lustre rules reference"),
    ("desk", "lib spec output ir solver explore lustre rules reference trace"),
];

/// The module behind a name that follows `crate::`.
fn home(name: &str) -> &str {
    match name {
        "Diagnostic" | "Severity" => "source",
        "Error" => "error",
        "Dialect" | "Language" | "Silent" => "options",
        "Spec" => "spec",
        "Generated" => "output",
        "Checked" | "Compilation" | "Machine" | "check" | "compile" => "lib",
        module => module,
    }
}

fn collect_imports(tokens: TokenStream, imports: &mut BTreeSet<String>) {
    let tokens = Vec::from_iter(tokens);
    for (position, token) in tokens.iter().enumerate() {
        let follows_crate = matches!(&tokens[..position], [.., TokenTree::Ident(root), TokenTree::Punct(_), TokenTree::Punct(_)] if root == "crate");
        match token {
            TokenTree::Ident(name) if follows_crate => drop(imports.insert(name.to_string())),
            TokenTree::Group(list) if follows_crate => {
                let list = Vec::from_iter(list.stream());
                let paths =
                    list.split(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == ','));
                imports.extend(paths.filter_map(|path| path.first()).map(TokenTree::to_string));
            }
            TokenTree::Group(group) => collect_imports(group.stream(), imports),
            _ => {}
        }
    }
}

fn imports_below(path: &Path, imports: &mut BTreeSet<String>) {
    match fs::read_dir(path) {
        Ok(entries) => entries.for_each(|entry| imports_below(&entry.unwrap().path(), imports)),
        Err(_) if path.extension().is_some_and(|it| it == "rs") => {
            collect_imports(fs::read_to_string(path).unwrap().parse().unwrap(), imports);
        }
        Err(_) => {}
    }
}

#[test]
fn each_module_imports_exactly_the_layers_that_it_may() {
    for entry in fs::read_dir("../ccsl-codegen/src").unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "cli"].contains(&module) {
            continue;
        }
        let mut imports = BTreeSet::new();
        imports_below(&path, &mut imports);
        let base = Vec::from_iter(BASE.into_iter().take_while(|it| *it != module));
        let found =
            imports.iter().map(|it| home(it)).filter(|it| *it != module && !base.contains(it));
        let layer = LAYERS.iter().find(|layer| layer.0 == module).map_or("", |layer| layer.1);
        assert_eq!(BTreeSet::from_iter(found), layer.split_whitespace().collect(), "{module}");
    }
}

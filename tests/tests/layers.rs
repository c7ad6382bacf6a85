//! Inside `ccsl-codegen`, imports point one way.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use proc_macro2::{TokenStream, TokenTree};

/// Any module may use these, and each of these those before it.
const BASE: [&str; 7] = ["limits", "remarks", "stack", "graph", "source", "error", "options"];

/// What else each module may use. `lib` is what `lib.rs` itself defines: the list of passes. The
/// members of `frontend` count as modules of their own.
const LAYERS: &[(&str, &str)] = &[
    ("ir", ""),
    ("clockrdl", "ir"),
    ("ccsl", "ir clockrdl"),
    ("lustre", "ir"),
    ("rules", "ir"),
    ("program", "ir ccsl clockrdl"),
    ("analysis", "ir"),
    ("solver", "ir"),
    ("passes", "ir analysis"),
    ("lir", "ir solver"),
    ("backend", "ir lir"),
    ("verify", "ir solver"),
    ("reference", "ccsl clockrdl lustre rules program"),
    ("trace", "lustre rules reference"),
    ("spec", ""),
    ("output", ""),
    ("generate", "lib spec output backend"),
    ("dump", "lib spec"),
    ("expand", "lib spec backend"),
    ("differential", "lib spec lustre rules reference"),
    ("driver", "lib spec output ir solver verify lustre rules reference trace"),
];

/// The module behind a name that follows `crate::`.
fn home(name: &str) -> &str {
    match name {
        "Diagnostic" | "Severity" => "source",
        "Error" => "error",
        "Dialect" | "Language" | "Silent" => "options",
        "Spec" => "spec",
        "Generated" => "output",
        "Checked" | "Compilation" | "Machine" | "Purpose" | "check" | "compile" => "lib",
        module => module,
    }
}

/// Adds the modules that `path` leads into. It is what follows `crate::` or `frontend::`.
fn collect_modules(path: &[TokenTree], imports: &mut BTreeSet<String>) {
    match path {
        [TokenTree::Ident(name), TokenTree::Punct(colon), _, rest @ ..]
            if name == "frontend" && colon.as_char() == ':' =>
        {
            collect_modules(rest, imports);
        }
        [TokenTree::Group(list), ..] => Vec::from_iter(list.stream())
            .split(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == ','))
            .for_each(|path| collect_modules(path, imports)),
        [name, ..] => drop(imports.insert(name.to_string())),
        [] => {}
    }
}

/// `depth` is how many `super`s lead out of the module that is being checked.
fn collect_imports(tokens: TokenStream, depth: usize, imports: &mut BTreeSet<String>) {
    let tokens = Vec::from_iter(tokens);
    for (position, token) in tokens.iter().enumerate() {
        let prefix = tokens[..position].rchunks(3).map_while(|segment| match segment {
            [TokenTree::Ident(name), TokenTree::Punct(one), TokenTree::Punct(other)]
                if [one.as_char(), other.as_char()] == [':'; 2] =>
            {
                Some(name.to_string())
            }
            _ => None,
        });
        let prefix = Vec::from_iter(prefix);
        if prefix == ["crate"] || prefix == vec!["super"; depth] {
            collect_modules(&tokens[position..], imports);
        } else if let TokenTree::Group(group) = token {
            let is_module =
                matches!(&tokens[..position], [.., TokenTree::Ident(word), _] if word == "mod");
            collect_imports(group.stream(), depth + usize::from(is_module), imports);
        }
    }
}

fn imports_below(path: &Path, depth: usize, imports: &mut BTreeSet<String>) {
    if path.is_dir() {
        for entry in entries(path) {
            imports_below(&entry, depth + usize::from(!entry.ends_with("mod.rs")), imports);
        }
    } else if path.extension().is_some_and(|it| it == "rs") {
        let mut found = BTreeSet::new();
        collect_imports(fs::read_to_string(path).unwrap().parse().unwrap(), depth, &mut found);
        // A unit test may compile a spec to get its input.
        found.retain(|it| !(path.ends_with("tests.rs") && ["lib", "spec"].contains(&home(it))));
        imports.extend(found);
    }
}

fn entries(folder: impl AsRef<Path>) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

#[test]
fn each_module_imports_exactly_the_layers_that_it_may() {
    for path in entries("../ccsl-codegen/src").chain(entries("../ccsl-codegen/src/frontend")) {
        let module = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "cli", "frontend"].contains(&module) {
            continue;
        }
        let mut imports = BTreeSet::new();
        imports_below(&path, 1, &mut imports);
        let base = Vec::from_iter(BASE.into_iter().take_while(|it| *it != module));
        let found =
            imports.iter().map(|it| home(it)).filter(|it| *it != module && !base.contains(it));
        let layer = LAYERS.iter().find(|layer| layer.0 == module).map_or("", |layer| layer.1);
        assert_eq!(BTreeSet::from_iter(found), layer.split_whitespace().collect(), "{module}");
    }
}

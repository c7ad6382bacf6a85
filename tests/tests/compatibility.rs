//! What was written for a release keeps working. Nothing in `compatibility/` is ever changed or generated
//! again: a new release adds a folder.

use std::{collections::BTreeSet, fs, path::Path, process::Command};

use quote::ToTokens;
use serde_json::Value;
use syn::{FnArg, ImplItem, Item, Signature, TraitItem, Visibility};

const FOLDER: &str = "compatibility/0.1";

mod with_committed_files {
    include!("../compatibility/0.1/plant.rs");
    include!("../compatibility/0.1/mailbox.rs");
    include!("../compatibility/0.1/filter.rs");
    include!("../compatibility/0.1/watch.rs");
    include!("../compatibility/0.1/runtime_program.rs");
}

mod with_new_code {
    ccsl_macros::ccsl!("compatibility/0.1/plant.ccsl");
    ccsl_macros::ccsl!("compatibility/0.1/mailbox.crd");
    ccsl_macros::ccsl!("compatibility/0.1/filter.lus");
    ccsl_macros::ccsl!("compatibility/0.1/watch.tlr");
    include!("../compatibility/0.1/runtime_program.rs");
}

mod compiler {
    include!("../compatibility/0.1/compiler_program.rs");
}

/// Fields may be added.
fn holds(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old.iter().all(|(name, old)| {
            let is_wording =
                ["message", "rendered", "help", "notes", "code"].contains(&name.as_str());
            new.get(name).is_some_and(|new| is_wording || holds(new, old))
        }),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
        }
        _ => new == old,
    }
}

/// Each paragraph of `commands.txt` has arguments, an exit status, and the records of `--json`.
#[test]
fn commands_read_the_stored_files_and_give_the_same_records() {
    let commands = fs::read_to_string(Path::new(FOLDER).join("commands.txt")).unwrap();
    for paragraph in commands.split("\n\n") {
        let mut lines = paragraph.lines();
        let (arguments, status) = (lines.next().unwrap(), lines.next().unwrap());
        let output = Command::new(env!("CARGO_BIN_EXE_command-under-test"))
            .current_dir(FOLDER)
            .args(arguments.split(' '))
            .output()
            .unwrap();
        assert_eq!(output.status.code(), status.parse().ok(), "{arguments}");
        let parse = |line| serde_json::from_str::<Value>(line).unwrap();
        let new = Value::from_iter(str::from_utf8(&output.stdout).unwrap().lines().map(parse));
        assert!(holds(&new, &lines.map(parse).collect()), "{arguments}: {new}");
    }
}

/// Without the names of its parameters.
fn shape(signature: &Signature) -> String {
    let mut signature = signature.clone();
    for input in &mut signature.inputs {
        if let FnArg::Typed(input) = input {
            *input.pat = syn::parse_quote!(_);
        }
    }
    text(&signature)
}

fn text(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string().replace(" ,", ",").replace(",)", ")").replace(" :", ":")
}

/// What other crates can name. Members of a trait say whether they have to be implemented.
fn declarations(item: &Item) -> Vec<String> {
    let is_public = |visibility: &Visibility| matches!(visibility, Visibility::Public(_));
    let need = |has_default| if has_default { "provides" } else { "requires" };
    match item {
        Item::Fn(it) if is_public(&it.vis) => vec![shape(&it.sig)],
        Item::Const(it) if is_public(&it.vis) => {
            vec![format!("const {}: {}", it.ident, text(&it.ty))]
        }
        Item::Type(it) if is_public(&it.vis) => {
            vec![format!("type {} = {}", it.ident, text(&it.ty))]
        }
        Item::Struct(it) if is_public(&it.vis) => {
            vec![format!("struct {}{}", it.ident, text(&it.generics))]
        }
        Item::Enum(it) if is_public(&it.vis) => {
            it.variants.iter().map(|variant| format!("{}::{}", it.ident, variant.ident)).collect()
        }
        Item::Impl(block) => {
            let member = |member: &ImplItem| match member {
                ImplItem::Fn(it) if is_public(&it.vis) => Some(shape(&it.sig)),
                ImplItem::Const(it) if is_public(&it.vis) => {
                    Some(format!("const {}: {}", it.ident, text(&it.ty)))
                }
                _ => None,
            };
            block
                .items
                .iter()
                .filter_map(member)
                .map(|it| format!("{} has {it}", text(&block.self_ty)))
                .collect()
        }
        Item::Trait(block) if is_public(&block.vis) => {
            let member = |member: &TraitItem| match member {
                TraitItem::Fn(it) => format!("{} {}", need(it.default.is_some()), shape(&it.sig)),
                TraitItem::Const(it) => {
                    format!("{} const {}: {}", need(it.default.is_some()), it.ident, text(&it.ty))
                }
                TraitItem::Type(it) => format!("requires type {}: {}", it.ident, text(&it.bounds)),
                _ => String::new(),
            };
            block.items.iter().map(|it| format!("{} {}", block.ident, member(it))).collect()
        }
        _ => Vec::new(),
    }
}

/// The committed files call only a part of the hidden module, and other specs call the rest.
#[test]
fn the_hidden_module_of_the_runtime_has_only_grown() {
    let mut found = BTreeSet::new();
    for entry in fs::read_dir("../ccsl-rt/src/private").unwrap() {
        let file = syn::parse_file(&fs::read_to_string(entry.unwrap().path()).unwrap()).unwrap();
        found.extend(file.items.iter().flat_map(declarations));
    }
    let released = fs::read_to_string(Path::new(FOLDER).join("hidden.txt")).unwrap();
    let released = BTreeSet::from_iter(released.lines().map(str::to_owned));
    let lost = Vec::from_iter(released.difference(&found));
    assert!(lost.is_empty(), "committed files may need {lost:#?}");
    let is_required_of_old_files = |line: &&String| {
        line.split_once(" requires ").is_some_and(|(owner, _)| {
            released.iter().any(|old| old.starts_with(&format!("{owner} ")))
        })
    };
    let demands = Vec::from_iter(found.difference(&released).filter(is_required_of_old_files));
    assert!(demands.is_empty(), "committed files lack {demands:#?}");
    assert!(released.len() > 100);
}

//! Spreads relations over libraries and files.

use std::path::PathBuf;

use super::{Construct, draft::Draft, signature::Signature};
use crate::{sample::Sample, text::braces};

/// The path of a library.
pub(super) type Library = &'static [&'static str];

pub(super) const LIBRARIES: &[Library] =
    &[&["app"], &["app"], &["app", "parts"], &["base"], &["base", "detail", "deep"]];

const INCLUDE_FOLDER: &str = "vendor";

#[derive(Default)]
pub(super) struct Layout {
    relations: Vec<(Library, String)>,
    pub(super) imports_kernel: bool,
}

impl Layout {
    pub(super) fn add(&mut self, draft: &Draft, signature: &Signature, text: String) {
        let library = signature.library;
        if let [outer @ .., _] = library
            && !outer.is_empty()
        {
            draft.note(Construct::NestedLibrary);
            if draft.maybe(25, Construct::FaultyUnusedRelation) {
                // A lookup that went from the outside in would find this one.
                let decoy = format!("relation {} clock a; {{ [1 + true] {{a}}; }}", signature.name);
                self.relations.push((outer, decoy));
            }
        }
        self.relations.push((library, text));
    }

    /// The files, with `root` at the end of the first.
    pub(super) fn into_sample(mut self, draft: &Draft, root: &str) -> Sample {
        draft.shuffle(&mut self.relations);
        let mut texts = vec![Vec::new(); draft.pick(&[1, 1, 1, 2, 3])];
        for relation in self.relations {
            let file = draft.below(texts.len());
            texts[file].push(relation);
        }
        let mut sample = Sample::default();
        let mut files = vec![(PathBuf::from("main.crd"), String::new())];
        if self.imports_kernel {
            files[0].1 += "import \"std/kernel.crd\"\n";
        }
        if texts.len() > 1 {
            draft.note(Construct::Import);
            files[0].1 += "import \"parts/first.crd\"\n";
            files.push(("parts/first.crd".into(), String::new()));
        }
        if texts.len() > 2 {
            if draft.maybe(50, Construct::IncludeFolder) {
                sample.include = Some(INCLUDE_FOLDER.into());
                files[0].1 += "import \"second.crd\"\n";
                files.push((format!("{INCLUDE_FOLDER}/second.crd").into(), String::new()));
            } else {
                draft.note(Construct::IndirectImport);
                files[1].1 += "import \"../second.crd\" // beside `main.crd`\n";
                files.push(("second.crd".into(), String::new()));
                if draft.chance(50) {
                    files[0].1 += "import \"second.crd\" /* loaded once */\n";
                }
            }
        }
        for ((_, text), relations) in files.iter_mut().zip(texts) {
            text.extend(items(&relations, 0).into_iter().map(|library| library + "\n"));
        }
        files[0].1 += root;
        Sample { files, ..sample }
    }
}

/// The contents of the library that the first `depth` names of every path lead to.
fn items(relations: &[(Library, String)], depth: usize) -> Vec<String> {
    let mut opened = Vec::new();
    let mut found = Vec::new();
    for (library, text) in relations {
        match library.get(depth) {
            None => found.push(text.clone()),
            Some(name) if opened.contains(name) => {}
            Some(name) => {
                opened.push(name);
                let inside = relations.iter().filter(|(other, _)| other.get(depth) == Some(name));
                let inside: Vec<_> = inside.cloned().collect();
                found.push(format!("library {name} {}", braces(&items(&inside, depth + 1))));
            }
        }
    }
    found
}

/// How a composite in the library `from` can name a relation.
pub(super) fn path(draft: &Draft, from: Library, to: &Signature) -> String {
    let shared = from.iter().zip(to.library).take_while(|(left, right)| left == right).count();
    let skipped = if shared > 0 && draft.maybe(75, Construct::RelativePath) { shared } else { 0 };
    to.library[skipped..].iter().map(|name| format!("{name}.")).collect::<String>() + &to.name
}

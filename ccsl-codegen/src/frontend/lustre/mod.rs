//! Lustre: parses, checks types, clocks and causality, and lowers the main node to the IR.

mod analysis;
mod ast;
mod check;
mod constant;
mod lower;
mod parser;
pub(crate) mod tree;
mod types;

pub(crate) use check::Outcome;
pub(crate) use lower::lower;
pub(crate) use parser::LEXICON;

use crate::{
    options::Options,
    source::{Class, FileId, Imported, Imports, Loader, Problems},
};

/// Reads and checks the program in the root file.
pub(crate) fn load(loader: &mut Loader, options: &Options, problems: &mut Problems) -> Outcome {
    let mut whole = ast::File::default();
    include(FileId::ROOT, (&mut whole, &mut Imports::new(FileId::ROOT)), loader, options, problems);
    problems.classify(Class::Syntax);
    let outcome = problems.unless_failed(|problems| check::check(&whole, options, problems));
    match &outcome.program {
        Some(program) if problems.check().is_ok() => {
            analysis::check_initialisation(program, options.is_strict, problems)
        }
        _ => {}
    }
    Outcome { program: outcome.program.filter(|_| problems.check().is_ok()), ..outcome }
}

/// Each file counts once, however often it is included.
fn include(
    id: FileId,
    (whole, imports): (&mut ast::File, &mut Imports),
    loader: &mut Loader,
    options: &Options,
    problems: &mut Problems,
) {
    let mut file = parser::parse(id, &loader.sources.file(id).text, options.dialect, problems);
    for name in &file.includes {
        match imports.enter(name, loader) {
            Ok(Imported::New(included)) => {
                include(included, (whole, imports), loader, options, problems);
                imports.leave();
            }
            Ok(Imported::Known | Imported::Cycle(_)) => {}
            Err(problem) if problem.class.is_some() => problems.add(problem),
            Err(problem) => problems.add(problem.class(Class::Definition)),
        }
    }
    // A library's own main node is not the program's.
    file.nodes
        .iter_mut()
        .filter(|_| !imports.is_in_root())
        .for_each(|node| (node.is_main, node.is_marked_main) = (false, false));
    whole.types.extend(file.types);
    whole.constants.extend(file.constants);
    whole.nodes.extend(file.nodes);
}

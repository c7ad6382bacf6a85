//! Lustre: parses, checks types, clocks and causality, and lowers the main node to the IR.

mod analysis;
mod ast;
mod check;
mod constant;
mod graph;
mod lower;
mod parser;
pub(crate) mod tree;
mod types;

pub(crate) use check::Outcome;
pub(crate) use lower::lower;
pub(crate) use parser::LEXICON;

use crate::{
    limits,
    options::Options,
    source::{Class, FileId, Loader, Problem, Problems},
};

/// Reads and checks the program in the root file.
pub(crate) fn load(loader: &mut Loader, options: &Options, problems: &mut Problems) -> Outcome {
    let mut whole = ast::File::default();
    include(FileId::ROOT, (&mut whole, &mut vec![FileId::ROOT], 0), loader, options, problems);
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
    (whole, seen, depth): (&mut ast::File, &mut Vec<FileId>, usize),
    loader: &mut Loader,
    options: &Options,
    problems: &mut Problems,
) {
    let mut file = parser::parse(id, &loader.sources.file(id).text, options.dialect, problems);
    for name in &file.includes {
        match loader.import(&name.text, name.span) {
            Err(problem) => problems.add(problem.class(Class::Definition)),
            Ok(included) if seen.contains(&included) => {}
            Ok(_) if depth == limits::NESTING => {
                problems.add(
                    Problem::error(
                        name.span,
                        format!("includes are nested more than {} deep", limits::NESTING),
                    )
                    .class(Class::Limit),
                );
            }
            Ok(included) => {
                seen.push(included);
                include(included, (whole, seen, depth + 1), loader, options, problems);
            }
        }
    }
    // A library's own main node is not the program's.
    file.nodes
        .iter_mut()
        .filter(|_| depth > 0)
        .for_each(|node| (node.is_main, node.is_marked_main) = (false, false));
    whole.types.extend(file.types);
    whole.constants.extend(file.constants);
    whole.nodes.extend(file.nodes);
}

//! CCSL: relations and expressions over clocks, with birth, death and modes.
//!
//! `parser` and `light` give the syntax tree, `elaborate` expands it into a `network`, and `lower`
//! turns that into constraints.

mod arithmetic;
pub(crate) mod ast;
mod elaborate;
mod light;
mod lower;
mod mortality;
mod network;
mod parser;

use crate::{
    Language,
    frontend::clockrdl,
    ir::{Condition, Controller, Life},
    options::Options,
    source::{FileId, Problem, Problems, Sources},
};

pub(crate) fn parse(
    language: Language,
    id: FileId,
    text: &str,
    problems: &mut Problems,
) -> ast::File {
    if language == Language::LightCcsl {
        light::parse(id, text, problems)
    } else {
        parser::parse(id, text, problems)
    }
}

/// After errors the result is incomplete, but has the clocks and modes that could be found.
pub(crate) fn compile(
    program: &ast::Program,
    libraries: &clockrdl::ast::Program,
    sources: &Sources,
    options: &Options,
    problems: &mut Problems,
) -> Controller {
    let spec = match pick_spec(program, options.root.as_deref()) {
        Ok(spec) => spec,
        Err(problem) => {
            problems.add(problem);
            return Controller::default();
        }
    };
    let controller = clockrdl::with_elaborator(libraries, sources, options, problems, |shared| {
        let network = elaborate::elaborate(program, spec, sources, shared);
        match shared.problems.check() {
            Ok(()) => lower::lower(
                &network,
                options.queue_capacity,
                &mut shared.builder,
                &mut shared.problems,
            ),
            Err(_) => (Life::new(Condition::FALSE), Vec::new()),
        }
    });
    Controller { name: spec.name.text.clone(), docs: spec.docs.to_vec(), ..controller }
}

fn pick_spec<'a>(program: &'a ast::Program, root: Option<&str>) -> Result<&'a ast::Spec, Problem> {
    let names: Vec<&str> = program.specs.iter().map(|spec| spec.name.text.as_str()).collect();
    let picked: Vec<&ast::Spec> = program
        .specs
        .iter()
        .filter(|spec| root.is_none_or(|root| spec.name.text == root))
        .collect();
    match (picked.as_slice(), root) {
        ([spec], _) => Ok(spec),
        ([], None) => {
            Err(Problem::unplaced("the file has no spec").help("write `spec Name { ... }`"))
        }
        ([], Some(root)) => Err(Problem::unplaced(format!("there is no spec `{root}`"))
            .suggest_or_list(root, "there are", &names)),
        ([first, second, ..], Some(root)) => {
            Err(Problem::error(second.name.span, format!("there are two specs named `{root}`"))
                .related(first.name.span, "the first one"))
        }
        (_, None) => Err(Problem::unplaced("the file has several specs")
            .note("pick one with the option `root` (`--root`)")
            .suggest_or_list("", "they are", &names)),
    }
}

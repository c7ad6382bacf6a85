//! Compiles clock constraints into `no_std` Rust controllers.
#![allow(dead_code, unused_imports)]

mod clockrdl;
#[cfg(feature = "differential")]
pub mod differential;
mod error;
mod limits;
mod options;
mod output;
#[cfg(feature = "differential")]
mod reference;
mod source;
mod spec;

pub use error::Error;
pub use options::Language;
pub use output::Generated;
pub use source::{Diagnostic, Severity};
pub use spec::Spec;

use source::{Loader, Problems, Sources};

/// A spec that compiles, as the reference interpreters get it.
pub(crate) struct Checked {
    pub(crate) sources: Sources,
    pub(crate) program: clockrdl::ast::Program,
}

pub(crate) fn check(spec: &Spec) -> Result<Checked, Error> {
    limits::on_deep_stack(|| {
        let mut loader = Loader::new(&spec.options.base, &spec.options.search_folders);
        let mut problems = Problems::default();
        let root = loader.load_root(&spec.input).map_err(Error::from_problem)?;
        let program = clockrdl::load_program(root, &mut loader, &mut problems);
        if problems.check().is_ok() {
            return Ok(Checked { sources: loader.sources, program });
        }
        let found = problems.into_sorted().into_iter();
        Err(Error {
            diagnostics: found.map(|problem| Diagnostic::new(problem, &loader.sources)).collect(),
        })
    })
}

fn generate_file(spec: &Spec) -> (Vec<std::path::PathBuf>, Result<Generated, Error>) {
    let unsupported = Error::from_problem(source::Problem::unplaced("no code generator"));
    (Vec::new(), check(spec).and(Err(unsupported)))
}

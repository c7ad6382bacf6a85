//! Compiles clock constraints into `no_std` Rust controllers.
//!
//! Start from [`Spec`]: it generates code, also from a `build.rs`. The generated code needs only the
//! crate `ccsl-rt`. The module `differential` tests it against a reference interpreter.
//!
//! ```
//! let text = "library io { relation bus clock spi i2c; { {spi}; {i2c}; } }  io.bus(clock[a] clock[b])";
//! let generated = ccsl_codegen::Spec::text("bus.crd", text).compile()?;
//! assert!(generated.code().contains("pub struct Bus"));
//! # Ok::<(), ccsl_codegen::Error>(())
//! ```

#[cfg(feature = "cli")]
#[doc(hidden)]
#[path = "desk/mod.rs"]
pub mod __desk;
mod ccsl;
mod clockrdl;
#[cfg(feature = "differential")]
pub mod differential;
mod emit;
mod error;
mod expand;
#[cfg(feature = "cli")]
mod explore;
mod ir;
mod limits;
mod options;
mod output;
mod program;
#[cfg(feature = "differential")]
mod reference;
mod solver;
mod source;
mod spec;
#[cfg(feature = "cli")]
mod trace;

pub use error::Error;
#[doc(hidden)]
pub use expand::expand as __expand;
pub use options::{Language, Silent};
pub use output::Generated;
pub use source::{Diagnostic, Severity};
pub use spec::Spec;

use std::path::PathBuf;

use source::{Loader, Problem, Problems};

/// What the passes make of a spec, faulty or not.
struct Compilation {
    loader: Loader,
    problems: Problems,
    /// Empty if nothing could be read.
    #[cfg_attr(not(feature = "differential"), expect(dead_code))]
    program: program::Program,
    /// After an error, the clocks that could be found and no constraints.
    controller: ir::Controller,
    solution: solver::Solution,
}

/// The passes, up to where Rust is written.
fn compile(spec: &Spec) -> Compilation {
    limits::on_deep_stack(|| {
        let options = &spec.options;
        let mut loader = Loader::new(&options.base, &options.search_folders);
        let mut problems = Problems::default();

        let root = options
            .language_of(spec.input.path())
            .and_then(|language| Ok((language, loader.load_root(&spec.input)?)));
        let (program, mut controller) = match root {
            Ok((language, _)) => {
                let program = program::load(language, &mut loader, &mut problems);
                let controller = problems.unless_failed(|problems| match &program.ccsl {
                    Some(ccsl) => {
                        ccsl::compile(ccsl, &program.clockrdl, &loader.sources, options, problems)
                    }
                    None => {
                        clockrdl::elaborate(&program.clockrdl, &loader.sources, options, problems)
                    }
                });
                (program, controller)
            }
            Err(problem) => {
                problems.add(problem);
                Default::default()
            }
        };
        if controller.name.is_empty() {
            controller.name =
                spec.input.path().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        problems.unless_failed(|problems| controller.mark_inputs(&options.inputs, problems));

        let solved = problems.check().and_then(|()| {
            ir::bound_ranges(&mut controller);
            solver::solve(&controller).map_err(|problem| problems.error(problem))
        });
        let solution = solved.unwrap_or_else(|_| {
            controller.drop_constraints();
            solver::Solution::default()
        });
        Compilation { loader, problems, program, controller, solution }
    })
}

/// The code of a spec as a file, and the files that were read on the way.
fn generate_file(spec: &Spec) -> (Vec<PathBuf>, Result<Generated, Error>) {
    let Compilation { loader, mut problems, controller, solution, .. } = compile(spec);
    let code = problems.check().and_then(|()| {
        let file = limits::on_deep_stack(|| -> Result<String, Problem> {
            let declaration = emit::Declaration::new(&spec.options)?;
            let items = emit::controller(&controller, &solution, &declaration)?;
            emit::format_file(&items, &loader.sources.file(source::FileId::ROOT).portable_name)
        });
        file.map_err(|problem| problems.error(problem))
    });
    let diagnostics = problems.into_diagnostics(&loader.sources);
    let generated = match code {
        Ok(code) => Ok(Generated { code, warnings: diagnostics, files: loader.files_read.clone() }),
        Err(_) => Err(Error { diagnostics }),
    };
    (loader.files_read, generated)
}

/// A spec that compiles, as the reference interpreters get it.
#[cfg(feature = "differential")]
struct Checked {
    sources: source::Sources,
    program: program::Program,
}

#[cfg(feature = "differential")]
fn check(spec: &Spec) -> Result<Checked, Error> {
    let Compilation { loader, problems, program, .. } = compile(spec);
    match problems.check() {
        Ok(()) => Ok(Checked { sources: loader.sources, program }),
        Err(_) => Err(Error { diagnostics: problems.into_diagnostics(&loader.sources) }),
    }
}

//! Compiles clock constraints, Lustre and temporal rules into `no_std` Rust state machines.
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
#[path = "driver/mod.rs"]
pub mod __driver;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[path = "dump.rs"]
pub mod __dump;
mod analysis;
mod backend;
#[cfg(feature = "differential")]
pub mod differential;
mod error;
mod expand;
mod frontend;
mod generate;
mod graph;
mod ir;
mod limits;
mod lir;
mod options;
mod output;
mod passes;
#[cfg(feature = "differential")]
mod reference;
mod remarks;
mod solver;
mod source;
mod spec;
mod stack;
#[cfg(feature = "cli")]
mod trace;
#[cfg(feature = "cli")]
mod verify;

pub use error::Error;
#[doc(hidden)]
pub use expand::expand as __expand;
pub use options::{Dialect, Language, Silent};
pub use output::Generated;
pub use source::{Diagnostic, Severity};
pub use spec::Spec;

use frontend::{lustre, program, rules};
use options::Options;
use remarks::Remarks;
use source::{FileId, Loader, Problems};

/// What the passes make of a spec, faulty or not.
struct Compilation {
    loader: Loader,
    problems: Problems,
    machine: Machine,
}

/// After an error, it has the types that could be found and no behaviour. Each `program` is for the
/// reference interpreters.
#[cfg_attr(not(feature = "differential"), expect(dead_code))]
enum Machine {
    Controller {
        program: Box<program::Program>,
        controller: ir::Controller,
        /// What code is generated from, where that is not `controller`.
        specialised: Option<Box<ir::Controller>>,
        solution: Box<solver::Solution>,
        /// Of the passes.
        remarks: Remarks,
    },
    Node {
        program: Option<lustre::tree::Program>,
        node: ir::Node,
    },
    Monitor {
        program: rules::tree::Program,
        monitor: ir::Monitor,
    },
}

impl Machine {
    /// Gives it this name unless it has one.
    fn named_or(mut self, fallback: &str) -> Self {
        let (Self::Controller { controller: ir::Controller { name, .. }, .. }
        | Self::Node { node: ir::Node { name, .. }, .. }
        | Self::Monitor { monitor: ir::Monitor { name, .. }, .. }) = &mut self;
        if name.is_empty() {
            fallback.clone_into(name);
        }
        if let Self::Controller { controller, specialised: Some(specialised), .. } = &mut self {
            specialised.name.clone_from(&controller.name);
        }
        self
    }

    /// Lowered and optimised, for a back end to print.
    fn lower(&self, remarks: &mut Remarks) -> lir::Machine<'_> {
        match self {
            Self::Controller { controller, specialised, solution, remarks: earlier, .. } => {
                remarks.append(earlier.clone());
                lir::controller(specialised.as_deref().unwrap_or(controller), solution, remarks)
            }
            Self::Node { node, .. } => lir::node(node, remarks),
            Self::Monitor { monitor, .. } => lir::monitor(monitor, remarks),
        }
    }
}

/// What a spec is compiled for. The same specs are accepted either way.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Code,
    /// To be interpreted or explored, which needs no optimisation.
    Meaning,
}

/// The passes, up to the LIR.
fn compile(spec: &Spec, purpose: Purpose) -> Compilation {
    stack::on_deep_stack(|| {
        source::spelling::renew_ration();
        let options = &spec.options;
        let (mut loader, mut problems) =
            (Loader::new(&options.base, &options.search_folders), Problems::default());
        let language =
            options.language_of(spec.input.path()).map_err(|problem| problems.error(problem));
        let root = language.and_then(|language| {
            loader
                .load_root(&spec.input)
                .map(|_| language)
                .map_err(|problem| problems.error(problem))
        });
        let stem = spec.input.path().file_stem().unwrap_or_default().to_string_lossy();
        let machine = match language {
            Ok(Language::Lustre) => compile_node(root.is_ok(), &mut loader, options, &mut problems),
            Ok(Language::Rules) => {
                compile_monitor(root.is_ok(), &mut loader, options, &mut problems)
            }
            _ => compile_controller(root.ok(), purpose, &mut loader, options, &mut problems),
        };
        if let Ok(language) = root {
            let has_imports =
                matches!(&machine, Machine::Monitor { program, .. } if !program.imports.is_empty());
            options.warn_of_idle(language, has_imports, &mut problems);
        }
        Compilation { loader, problems, machine: machine.named_or(&stem) }
    })
}

/// `language` is `None` if there is nothing to read.
fn compile_controller(
    language: Option<Language>,
    purpose: Purpose,
    loader: &mut Loader,
    options: &Options,
    problems: &mut Problems,
) -> Machine {
    let (program, mut controller) = language
        .map(|language| program::elaborate(FileId::ROOT, language, loader, options, problems))
        .unwrap_or_default();
    problems.unless_failed(|problems| controller.mark_inputs(&options.inputs, problems));
    let mut remarks = Remarks::default();
    let solved = problems.check().and_then(|()| {
        analysis::bound_ranges(&mut controller);
        let plain = (purpose == Purpose::Meaning).then(|| solver::solve(&controller));
        let may_hint = !options.is_state_seen;
        if !matches!(plain, Some(Ok(_)))
            && let Some(specialised) = passes::specialise(&controller, may_hint, &mut remarks)
        {
            if let Ok(solution) = solver::solve(&specialised) {
                return Ok((Some(Box::new(specialised)), solution));
            }
            remarks = Remarks::default();
            remarks.skipped("reactions", "the smaller state would make the solver too large");
        }
        let plain = plain.unwrap_or_else(|| solver::solve(&controller));
        Ok((None, plain.map_err(|problem| problems.error(problem))?))
    });
    let (specialised, solution) = solved.unwrap_or_else(|_| {
        controller.drop_constraints();
        Default::default()
    });
    let (program, solution) = (Box::new(program), Box::new(solution));
    Machine::Controller { program, controller, specialised, solution, remarks }
}

fn compile_node(
    is_loaded: bool,
    loader: &mut Loader,
    options: &Options,
    problems: &mut Problems,
) -> Machine {
    let outcome = if is_loaded {
        lustre::load(loader, options, problems)
    } else {
        lustre::Outcome::default()
    };
    let node = lustre::lower(&outcome, &loader.sources, problems);
    Machine::Node { program: outcome.program, node }
}

fn compile_monitor(
    is_loaded: bool,
    loader: &mut Loader,
    options: &Options,
    problems: &mut Problems,
) -> Machine {
    let text = if is_loaded { &loader.sources.file(FileId::ROOT).text } else { "" };
    let file = rules::parse(FileId::ROOT, text, problems);
    let clocks = file.imports.iter().map(|import| {
        let root = import.root.as_ref().map(|root| root.text.clone()).or(options.root.clone());
        program::imported_clocks(
            &import.file,
            loader,
            &Options { root, ..options.clone() },
            problems,
        )
    });
    let clocks = Vec::from_iter(clocks);
    let program = problems.unless_failed(|problems| rules::check(&file, &clocks, problems));
    let monitor = rules::lower(&program, &loader.sources, problems);
    Machine::Monitor { program, monitor }
}

/// A spec that compiles.
#[cfg(feature = "differential")]
struct Checked {
    loader: Loader,
    machine: Machine,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    warnings: Vec<Diagnostic>,
}

#[cfg(feature = "differential")]
fn check(spec: &Spec, purpose: Purpose) -> Result<Checked, Error> {
    let Compilation { loader, problems, machine } = compile(spec, purpose);
    let (outcome, diagnostics) = (problems.check(), problems.into_diagnostics(&loader.sources));
    match outcome {
        Ok(()) => Ok(Checked { loader, machine, warnings: diagnostics }),
        Err(_) => Err(Error { diagnostics }),
    }
}

//! Turns a spec into a file of Rust, for the command and for build scripts.

use std::{
    env,
    path::{Path, PathBuf},
};

use crate::{
    Compilation, Error, Generated, Spec,
    backend::rust,
    compile,
    remarks::Remarks,
    source::{FileId, Problem},
    stack,
};

impl Spec {
    /// Generates the Rust code.
    ///
    /// # Errors
    /// The spec has errors, a file cannot be read, or an option makes no sense.
    pub fn compile(&self) -> Result<Generated, Error> {
        generate_file(self).1
    }

    /// For `build.rs`: compiles to `file_name` in `OUT_DIR`, passes warnings on to cargo, and tells it
    /// to run again when any file that was read changes.
    ///
    /// ```no_run
    /// // build.rs; then `include!(concat!(env!("OUT_DIR"), "/pump.rs"));` in the crate
    /// fn main() -> Result<(), ccsl_codegen::Error> {
    ///     ccsl_codegen::Spec::file("specs/pump.crd").build("pump.rs")
    /// }
    /// ```
    ///
    /// # Errors
    /// Those of [`compile`](Self::compile) and [`Generated::write`], or `OUT_DIR` is not set.
    pub fn build(&self, file_name: impl AsRef<Path>) -> Result<(), Error> {
        let out_dir = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::from_problem(
                Problem::io("`OUT_DIR` is not set").help("call `build` from a build script"),
            )
        })?;
        let (files, generated) = generate_file(self);
        for file in files {
            println!("cargo:rerun-if-changed={}", file.display());
        }
        let generated = generated?;
        for warning in generated.warnings() {
            let text = warning.to_string();
            text.trim_start_matches("warning: ")
                .lines()
                .for_each(|line| println!("cargo:warning={line}"));
        }
        generated.write(Path::new(&out_dir).join(file_name))
    }
}

/// The code of a spec as a file, and the files that were read on the way.
fn generate_file(spec: &Spec) -> (Vec<PathBuf>, Result<Generated, Error>) {
    let Compilation { loader, mut problems, machine } = compile(spec, crate::Purpose::Code);
    let code = problems.check().and_then(|()| {
        let file = stack::on_deep_stack(|| -> Result<String, Problem> {
            let declaration = rust::Declaration::new(&spec.options)?;
            let lowered = machine.lower(&mut Remarks::default());
            rust::file(&lowered, &declaration, &loader.sources.file(FileId::ROOT).portable_name)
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

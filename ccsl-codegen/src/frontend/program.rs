//! Gathers a spec and the files that it imports into one program.

use std::path::Path;

use crate::{
    Language,
    frontend::{ccsl, clockrdl},
    ir::Controller,
    options::Options,
    source::{FileId, Imported, Imports, Loader, Name, Problem, Problems},
};

#[derive(Debug, Default)]
pub(crate) struct Program {
    /// `None` if the spec is ClockRDL.
    pub(crate) ccsl: Option<ccsl::ast::Program>,
    /// For a CCSL spec, the libraries that it imports.
    pub(crate) clockrdl: clockrdl::ast::Program,
}

/// The controller of the file `root`, before it is solved.
pub(crate) fn elaborate(
    root: FileId,
    language: Language,
    loader: &mut Loader,
    options: &Options,
    problems: &mut Problems,
) -> (Program, Controller) {
    let program = load(root, language, loader, problems);
    let controller = problems.unless_failed(|problems| match &program.ccsl {
        Some(ccsl) => ccsl::compile(ccsl, &program.clockrdl, &loader.sources, options, problems),
        None => clockrdl::elaborate(&program.clockrdl, &loader.sources, options, problems),
    });
    (program, controller)
}

/// The names of the visible clocks of the spec that a rule file imports.
pub(crate) fn imported_clocks(
    file: &Name,
    loader: &mut Loader,
    options: &Options,
    problems: &mut Problems,
) -> Vec<String> {
    let loaded = match Language::of_file(Path::new(&file.text)) {
        Ok(language @ (Language::Ccsl | Language::LightCcsl | Language::ClockRdl)) => {
            loader.import(&file.text, file.span).map(|id| (id, language))
        }
        _ => Err(Problem::error(file.span, "only `.ccsl`, `.lc` and `.crd` files can be imported")),
    };
    let Ok((id, language)) = loaded.map_err(|problem| problems.error(problem)) else {
        return Vec::new();
    };
    let mut found = Problems::default();
    let (_, controller) = elaborate(id, language, loader, options, &mut found);
    // The spec's warnings are for whoever compiles it.
    for problem in found.into_sorted().into_iter().filter(Problem::is_error) {
        problems.add(problem.or_at(file.span));
    }
    controller.clocks.into_iter().take(controller.visible).map(|clock| clock.name).collect()
}

fn load(root: FileId, language: Language, loader: &mut Loader, problems: &mut Problems) -> Program {
    let mut importer =
        Importer { loader, problems, program: Program::default(), imports: Imports::new(root) };
    importer.include(root, language);
    importer.program
}

struct Importer<'a> {
    loader: &'a mut Loader,
    problems: &'a mut Problems,
    program: Program,
    imports: Imports,
}

impl Importer<'_> {
    fn include(&mut self, id: FileId, language: Language) {
        let (text, is_root) = (&self.loader.sources.file(id).text, self.imports.is_in_root());

        if language == Language::ClockRdl {
            let file = clockrdl::parse(id, text, self.problems);
            file.imports.iter().for_each(|import| self.import(import, Language::ClockRdl));
            self.program.clockrdl.libraries.extend(file.libraries);
            self.program.clockrdl.root = file.root.filter(|_| is_root);
        } else {
            let file = ccsl::parse(language, id, text, self.problems);
            for import in &file.imports {
                let language = Language::of_file(Path::new(&import.text)).ok();
                match language
                    .filter(|language| matches!(language, Language::Ccsl | Language::ClockRdl))
                {
                    Some(language) => self.import(import, language),
                    None => self.problems.add(Problem::error(
                        import.span,
                        "only `.ccsl` and `.crd` files can be imported",
                    )),
                }
            }
            let program = self.program.ccsl.get_or_insert_default();
            program.constants.extend(file.constants);
            program.relations.extend(file.relations);
            program.specs = if is_root { file.specs } else { Vec::new() };
            program.is_light = language == Language::LightCcsl;
        }
    }

    fn import(&mut self, import: &Name, language: Language) {
        match self.imports.enter(import, self.loader) {
            Ok(Imported::New(file)) => {
                self.include(file, language);
                self.imports.leave();
            }
            Ok(Imported::Known) => {}
            Ok(Imported::Cycle(problem)) | Err(problem) => self.problems.add(problem),
        }
    }
}

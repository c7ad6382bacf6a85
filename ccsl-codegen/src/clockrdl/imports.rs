//! Gathers a spec and the files that it imports into one program.

use super::{ast::Program, parser::parse};
use crate::{
    limits,
    source::{FileId, Loader, Problem, Problems},
};

pub(crate) fn load_program(root: FileId, loader: &mut Loader, problems: &mut Problems) -> Program {
    let mut importer =
        Importer { loader, problems, program: Program::default(), open: vec![], done: vec![] };
    importer.include(root);
    importer.program
}

struct Importer<'a> {
    loader: &'a mut Loader,
    problems: &'a mut Problems,
    program: Program,
    /// The chain of imports that led to the present file.
    open: Vec<FileId>,
    done: Vec<FileId>,
}

impl Importer<'_> {
    fn include(&mut self, id: FileId) {
        let file = parse(id, &self.loader.sources.file(id).text, self.problems);
        self.open.push(id);
        for import in &file.imports {
            match self.loader.import(&import.text, import.span) {
                Err(problem) => self.problems.add(problem),
                Ok(imported) if self.open.contains(&imported) => {
                    let cycle =
                        self.open.iter().skip_while(|&&open| open != imported).chain([&imported]);
                    let names: Vec<&str> =
                        cycle.map(|&id| self.loader.sources.file(id).name.as_str()).collect();
                    let problem = Problem::error(import.span, "these imports form a cycle");
                    self.problems.add(problem.note(names.join(" imports ")));
                }
                Ok(imported) if self.done.contains(&imported) => {}
                Ok(_) if self.open.len() == limits::NESTING => {
                    let message = format!("imports are nested more than {} deep", limits::NESTING);
                    self.problems.add(Problem::error(import.span, message));
                }
                Ok(imported) => self.include(imported),
            }
        }
        self.open.pop();
        self.done.push(id);
        self.program.libraries.extend(file.libraries);
        if self.open.is_empty() {
            self.program.root = file.root;
        }
    }
}

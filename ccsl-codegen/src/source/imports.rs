//! Keeps track of which files a spec has brought in.

use rustc_hash::FxHashSet;

use super::{FileId, Loader, Name, Problem};
use crate::limits;

pub(crate) struct Imports {
    /// The chain of imports that led to the present file, from the root on.
    open: Vec<FileId>,
    seen: FxHashSet<FileId>,
}

pub(crate) enum Imported {
    /// It is now the present file, until [`Imports::leave`].
    New(FileId),
    Known,
    /// It led to the present file, which is an error only in some languages.
    Cycle(Problem),
}

impl Imports {
    pub(crate) fn new(root: FileId) -> Self {
        Self { open: vec![root], seen: FxHashSet::from_iter([root]) }
    }

    pub(crate) fn is_in_root(&self) -> bool {
        self.open.len() == 1
    }

    pub(crate) fn enter(&mut self, name: &Name, loader: &mut Loader) -> Result<Imported, Problem> {
        let file = loader.import(&name.text, name.span)?;
        if let Some(start) = self.open.iter().position(|&open| open == file) {
            let cycle = self.open[start..].iter().chain([&file]);
            let names = cycle.map(|&file| loader.sources.file(file).name.as_str());
            let problem = Problem::error(name.span, "these imports form a cycle");
            return Ok(Imported::Cycle(problem.cycle(names, "imports")));
        }
        if !self.seen.insert(file) {
            return Ok(Imported::Known);
        }
        if self.open.len() > limits::NESTING {
            let message = format!("imports are nested more than {} deep", limits::NESTING);
            return Err(Problem::limit(name.span, message));
        }
        self.open.push(file);
        Ok(Imported::New(file))
    }

    pub(crate) fn leave(&mut self) {
        self.open.pop();
    }
}

//! The settings that the library, the macro and the command share.

mod choices;

pub use choices::{Dialect, Language, Silent};

use std::path::{Path, PathBuf};

use crate::{
    limits,
    source::{Problem, Problems},
};

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub(crate) language: Option<Language>,
    pub(crate) root: Option<String>,
    pub(crate) name: Option<String>,
    pub(crate) inputs: Vec<String>,
    pub(crate) search_folders: Vec<PathBuf>,
    /// What relative paths start from; empty for the working folder.
    pub(crate) base: PathBuf,
    pub(crate) queue_capacity: usize,
    pub(crate) loop_limit: u32,
    pub(crate) silent: Silent,
    pub(crate) dialect: Dialect,
    pub(crate) is_strict: bool,
    pub(crate) runtime_crate: String,
    /// Whether the user's derives or attributes look at the fields, which then hold nothing but state.
    pub(crate) is_state_seen: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            language: None,
            root: None,
            name: None,
            inputs: Vec::new(),
            search_folders: Vec::new(),
            base: PathBuf::new(),
            queue_capacity: 16,
            loop_limit: 100_000,
            silent: Silent::Together,
            dialect: Dialect::Common,
            is_strict: false,
            runtime_crate: "::ccsl_rt".to_owned(),
            is_state_seen: false,
        }
    }
}

impl Options {
    /// Warns of the options that are set, but mean nothing in `language`. Rules pass those of a controller
    /// on to what they import.
    pub(crate) fn warn_of_idle(
        &self,
        language: Language,
        has_imports: bool,
        problems: &mut Problems,
    ) {
        let usual = Self::default();
        let is_lustre = language == Language::Lustre;
        let has_clocks = !is_lustre && (language != Language::Rules || has_imports);
        let idle = [
            ("root", self.root.is_some() && !has_clocks && !is_lustre),
            ("inputs", !self.inputs.is_empty() && (is_lustre || language == Language::Rules)),
            ("queue_capacity", self.queue_capacity != usual.queue_capacity && !has_clocks),
            ("loop_limit", self.loop_limit != usual.loop_limit && !has_clocks),
            ("silent", self.silent != usual.silent && !has_clocks),
            ("dialect", self.dialect != usual.dialect && !is_lustre),
            ("strict", self.is_strict && !is_lustre),
        ];
        for (option, _) in idle.into_iter().filter(|(_, is_idle)| *is_idle) {
            problems.add(
                Problem::unplaced(format!("the option `{option}` has no effect on this spec"))
                    .into_warning(),
            );
        }
    }

    /// The language of the spec at `path`, if the options make sense.
    pub(crate) fn language_of(&self, path: &Path) -> Result<Language, Problem> {
        check_queue_capacity(self.queue_capacity)?;
        self.language.map_or_else(|| Language::of_file(path), Ok)
    }
}

pub(crate) fn check_queue_capacity(capacity: usize) -> Result<(), Problem> {
    if (1..=limits::VALUE_CELLS).contains(&capacity) {
        return Ok(());
    }
    Err(Problem::io(format!("the queue capacity must be from 1 to {}", limits::VALUE_CELLS)))
}

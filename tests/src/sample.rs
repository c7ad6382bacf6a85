//! A spec with its options, in a form that can be handed to the library, a program or the macro.

use std::{
    fmt,
    path::{Path, PathBuf},
};

use ccsl_codegen::{Silent, Spec};

use crate::scratch::Project;

/// The files and options of a spec, in any language.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sample {
    /// Relative paths and texts. The first is the spec, and the others are what it imports.
    pub files: Vec<(PathBuf, String)>,
    /// The option `root`.
    pub root: Option<String>,
    /// The option `inputs`.
    pub inputs: Vec<String>,
    /// A folder among `files` in which to look for imports.
    pub include: Option<PathBuf>,
    /// The option `queue_capacity`.
    pub queue_capacity: Option<usize>,
    /// The option `loop_limit`.
    pub loop_limit: Option<u32>,
    /// The option `silent`.
    pub silent: Option<Silent>,
}

impl Sample {
    /// A spec of one file, without options.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self { files: vec![(path.into(), text.into())], ..Self::default() }
    }

    /// Writes the files into `folder` of `project`, and returns the spec that they make.
    pub fn write(&self, project: &mut Project, folder: &Path) -> Spec {
        for (path, text) in &self.files {
            project.write(folder.join(path), text);
        }
        let folder = project.folder().join(folder);
        // A file from an earlier run could be found instead of the import that is meant.
        project.delete_leftovers(&folder);
        let mut spec = Spec::file(folder.join(&self.files[0].0)).inputs(&self.inputs);
        if let Some(root) = &self.root {
            spec = spec.root(root);
        }
        if let Some(include) = &self.include {
            spec = spec.include(folder.join(include));
        }
        if let Some(capacity) = self.queue_capacity {
            spec = spec.queue_capacity(capacity);
        }
        if let Some(limit) = self.loop_limit {
            spec = spec.loop_limit(limit);
        }
        if let Some(mode) = self.silent {
            spec = spec.silent(mode);
        }
        spec
    }

    /// A Rust expression for the `Spec` that [`write`](Self::write) returned.
    pub fn expression(&self, project: &Project, folder: &Path) -> String {
        let folder = project.folder().join(folder);
        let calls = self.options(&folder).into_iter().map(|(name, value)| match name {
            "silent" => format!(".silent({value}.parse().unwrap())"),
            _ => format!(".{name}({value})"),
        });
        let path = folder.join(&self.files[0].0);
        format!("ccsl_codegen::Spec::file({path:?}){}", calls.collect::<String>())
    }

    /// Each option that is set, with its value as a Rust literal, for files written to `folder`.
    pub fn options(&self, folder: &Path) -> Vec<(&'static str, String)> {
        let options = [
            ("root", self.root.as_ref().map(|root| format!("{root:?}"))),
            ("inputs", (!self.inputs.is_empty()).then(|| format!("{:?}", self.inputs))),
            ("include", self.include.as_ref().map(|path| format!("{:?}", folder.join(path)))),
            ("queue_capacity", self.queue_capacity.map(|capacity| capacity.to_string())),
            ("loop_limit", self.loop_limit.map(|limit| limit.to_string())),
            ("silent", self.silent.map(|mode| format!("\"{mode:?}\"").to_lowercase())),
        ];
        options.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }
}

/// All that is needed to reproduce it.
impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, value) in self.options(Path::new("")) {
            writeln!(f, "// option {name} = {value}")?;
        }
        self.files.iter().try_for_each(|(path, text)| writeln!(f, "// {}\n{text}", path.display()))
    }
}

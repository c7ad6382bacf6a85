//! The one place where the compiler reads files.

use std::{
    fs,
    io::{self, Read},
    path::{Component, Path, PathBuf},
};

use rustc_hash::FxHashMap;

use super::{
    FileId, Problem, SourceFile, Sources, Span,
    decode::{decode, normalise},
};
use crate::limits;

/// Files that every spec can import, whatever is on disk.
const BUILT_IN: &[(&str, &str)] = &[("std/kernel.crd", include_str!("../../std/kernel.crd"))];

/// Where the spec itself comes from.
#[derive(Clone, Debug)]
pub(crate) enum Input {
    File(PathBuf),
    /// Text that stands for the file `path`, from line `first_line` on.
    Text {
        path: PathBuf,
        text: String,
        first_line: usize,
        import_folder: PathBuf,
    },
}

impl Input {
    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::File(path) | Self::Text { path, .. } => path,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Loader {
    pub(crate) sources: Sources,
    /// What a build has to watch.
    pub(crate) files_read: Vec<PathBuf>,
    /// What relative paths start from; empty for the working folder.
    base: PathBuf,
    search_folders: Vec<PathBuf>,
    by_identity: FxHashMap<PathBuf, FileId>,
}

impl Loader {
    pub(crate) fn new(base: &Path, search_folders: &[PathBuf]) -> Self {
        Self {
            sources: Sources::default(),
            files_read: Vec::new(),
            base: base.to_owned(),
            search_folders: search_folders.to_vec(),
            by_identity: FxHashMap::default(),
        }
    }

    /// Loads the spec as [`FileId::ROOT`].
    pub(crate) fn load_root(&mut self, input: &Input) -> Result<FileId, Problem> {
        let file_name = input.path().file_name().map(Path::new).unwrap_or(input.path());
        match input {
            Input::File(path) => {
                self.load(path, file_name).map_err(|error| Problem::unreadable(path, &error))
            }
            Input::Text { text, .. } if text.len() > limits::SOURCE_BYTES => {
                Err(Problem::unplaced(too_large().to_string()))
            }
            Input::Text { path, text, first_line, import_folder } => {
                Ok(self.add(path, file_name, import_folder, text, *first_line))
            }
        }
    }

    /// Loads the file that the import at `span` names, unless it is loaded already.
    pub(crate) fn import(&mut self, written: &str, span: Span) -> Result<FileId, Problem> {
        let relative = PathBuf::from(written.replace('\\', "/"));
        if let Some(&(name, text)) = BUILT_IN.iter().find(|file| relative == Path::new(file.0)) {
            let known = self.by_identity.get(&relative).copied();
            let file = known.unwrap_or_else(|| {
                self.add(Path::new(name), Path::new(name), Path::new(""), text, 1)
            });
            self.by_identity.insert(relative, file);
            return Ok(file);
        }
        let importer = self.sources.file(span.file);
        let beside_importer = Path::new(&importer.portable_name).with_file_name("").join(&relative);
        let mut candidates = vec![(importer.folder.join(&relative), beside_importer)];
        let searched = self.search_folders.iter();
        candidates.extend(searched.map(|folder| (folder.join(&relative), relative.clone())));

        for (path, portable) in &candidates {
            match self.load(path, portable) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => {
                    return Err(Problem::error(span, format!("cannot read `{written}`: {error}")));
                }
                Ok(file) => return Ok(file),
            }
        }
        let tried: Vec<String> =
            candidates.iter().map(|(path, _)| format!("`{}`", tidy(path))).collect();
        let problem = Problem::error(span, format!("cannot find `{written}`"))
            .note(format!("looked for {}", tried.join(", ")));
        let neighbours = self.neighbours(&candidates[0].0);
        let wanted = relative.file_name().unwrap_or_default().to_string_lossy();
        Err(problem.suggest(&wanted, neighbours.iter().map(String::as_str)))
    }

    fn neighbours(&self, path: &Path) -> Vec<String> {
        let entries = fs::read_dir(self.base.join(path.with_file_name("."))).into_iter().flatten();
        entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    fn load(&mut self, path: &Path, portable: &Path) -> io::Result<FileId> {
        let on_disk = self.base.join(path);
        // A pipe has no canonical path, yet can be read.
        let identity = fs::canonicalize(&on_disk).unwrap_or_else(|_| on_disk.clone());
        if let Some(&file) = self.by_identity.get(&identity) {
            return Ok(file);
        }
        let text = read_text(fs::File::open(&on_disk)?)?;
        let file = self.add(path, portable, &path.with_file_name(""), &text, 1);
        self.by_identity.insert(identity, file);
        self.files_read.push(on_disk);
        Ok(file)
    }

    fn add(
        &mut self,
        path: &Path,
        portable: &Path,
        folder: &Path,
        text: &str,
        first_line: usize,
    ) -> FileId {
        let text = normalise(text);
        let after_newlines = text.match_indices('\n').map(|(offset, _)| offset + 1);
        self.sources.files.push(SourceFile {
            name: tidy(path),
            portable_name: tidy(portable),
            folder: folder.to_owned(),
            line_starts: [0].into_iter().chain(after_newlines).collect(),
            text,
            first_line,
        });
        FileId(self.sources.files.len() as u32 - 1)
    }
}

pub(crate) fn read_text(reader: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    reader.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::SOURCE_BYTES {
        return Err(too_large());
    }
    Ok(decode(&bytes))
}

fn too_large() -> io::Error {
    io::Error::new(
        io::ErrorKind::FileTooLarge,
        format!("a source file may hold at most {} MiB", limits::SOURCE_BYTES >> 20),
    )
}

/// The path for people: forward slashes, and no `.` or `folder/..`.
fn tidy(path: &Path) -> String {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => drop(tidied.pop()),
            _ => tidied.push(component),
        }
    }
    tidied.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

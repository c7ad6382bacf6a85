//! Writing results to disk.

use std::{
    fs,
    io::{self, BufRead, BufReader, BufWriter, Read, Write},
    path::{Path, PathBuf},
    process,
    sync::atomic::{AtomicUsize, Ordering},
};

use crate::{Diagnostic, Error, source::Problem};

/// The Rust code for a spec.
#[derive(Clone, Debug)]
pub struct Generated {
    pub(crate) code: String,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) files: Vec<PathBuf>,
}

impl Generated {
    /// The formatted code. It works as a module's file and under `include!`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// What looked like a mistake but was not an error.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Every file that was read, imports included.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Does the file at `path` hold this code? Line ends may be CRLF, as git leaves them on Windows.
    pub fn is_up_to_date(&self, path: impl AsRef<Path>) -> bool {
        let path = path.as_ref();
        path.is_file()
            && fs::read_to_string(path).is_ok_and(|old| old.replace("\r\n", "\n") == self.code)
    }

    /// Replaces the file at `path` in one stroke, unless it is up to date.
    ///
    /// # Errors
    /// The file cannot be written, or it is one of the spec's own. It is then as it was.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if self.is_up_to_date(path) {
            return Ok(());
        }
        refuse_to_overwrite(path, &self.files)
            .and_then(|()| replace(path, |file| file.write_all(self.code.as_bytes())))
            .map_err(|error| {
                Error::from_problem(Problem::io(format!(
                    "cannot write `{}`: {error}",
                    path.display()
                )))
            })
    }
}

pub(crate) fn refuse_to_overwrite(path: &Path, inputs: &[PathBuf]) -> io::Result<()> {
    let Ok(target) = fs::canonicalize(path) else { return Ok(()) };
    if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
        return Err(io::Error::other("it is a source of the spec"));
    }
    Ok(())
}

pub(crate) fn replace<T, E: From<io::Error>>(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);

    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe is to be written to, not replaced.
        return fill(&fs::File::create(path)?, content);
    }
    // Through a link, the file behind it changes.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let serial = WRITES.fetch_add(1, Ordering::Relaxed);
    let draft = target.with_file_name(format!(".ccsl-{}-{serial}.tmp", process::id()));
    let written = fs::File::create(&draft).map_err(E::from).and_then(|file| {
        let result = fill(&file, content)?;
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        file.sync_all()?;
        if is_same(&draft, &target).unwrap_or(false) {
            fs::remove_file(&draft)?;
        } else {
            fs::rename(&draft, &target)?;
        }
        Ok(result)
    });
    if written.is_err() {
        let _ = fs::remove_file(&draft);
    }
    written
}

fn fill<T, E: From<io::Error>>(
    file: &fs::File,
    content: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let mut buffered = BufWriter::new(file);
    let result = content(&mut buffered)?;
    buffered.flush()?;
    Ok(result)
}

fn is_same(one: &Path, other: &Path) -> io::Result<bool> {
    let (mut one, mut other) = (BufReader::new(fs::File::open(one)?), fs::File::open(other)?);
    let mut same = one.get_ref().metadata()?.len() == other.metadata()?.len();
    while same && !one.fill_buf()?.is_empty() {
        let mut piece = vec![0; one.buffer().len()];
        other.read_exact(&mut piece)?;
        same = piece == one.buffer();
        one.consume(piece.len());
    }
    Ok(same)
}

use std::{io, path::PathBuf};

use crate::{
    Dialect, Error, Language, Silent,
    options::Options,
    source::{Input, Problem, read_text},
};

/// A spec and the options to compile it with. The options are those of the command and the macro.
///
/// ```
/// use ccsl_codegen::Spec;
///
/// let text = "library io { relation bus clock spi i2c; { {spi}; {i2c}; } }";
/// let generated = Spec::text("io.crd", text).root("io.bus").inputs(["spi"]).compile()?;
/// assert!(generated.code().contains("pub enum BusClock"));
/// # Ok::<(), ccsl_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Spec {
    pub(crate) input: Input,
    pub(crate) options: Options,
}

impl Spec {
    /// The spec in a file. Its language comes from the extension, in any letter case.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { input: Input::File(path.into()), options: Options::default() }
    }

    /// The spec in `text`, taken as if it were the file `path`, which need not exist.
    pub fn text(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let path = path.into();
        let import_folder = path.with_file_name("");
        let input = Input::Text { path, text: text.into(), first_line: 1, import_folder };
        Self { input, options: Options::default() }
    }

    /// Like [`text`](Self::text), with bytes that are decoded as a file's would be.
    ///
    /// # Errors
    /// Reading fails, or yields more than a source file may hold.
    pub fn read(path: impl Into<PathBuf>, reader: impl io::Read) -> Result<Self, Error> {
        let path = path.into();
        match read_text(reader) {
            Ok(text) => Ok(Self::text(path, text)),
            Err(error) => Err(Error::from_problem(Problem::unreadable(&path, &error))),
        }
    }

    /// Sets the language, whatever the extension says.
    pub fn lang(mut self, language: Language) -> Self {
        self.options.language = Some(language);
        self
    }

    /// Picks the root, such as `library.relation`, or the main node. It gives the interface.
    pub fn root(mut self, path: impl Into<String>) -> Self {
        self.options.root = Some(path.into());
        self
    }

    /// Names the generated type. The default is the root's name in upper camel case.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.options.name = Some(name.into());
        self
    }

    /// Adds clocks that belong to the environment, by their names in the spec.
    pub fn inputs(mut self, clocks: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.inputs.extend(clocks.into_iter().map(Into::into));
        self
    }

    /// Adds a folder in which to look for imports that are not beside the importing file.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.search_folders.push(folder.into());
        self
    }

    /// Sets how many elements a queue holds. The default is 16.
    pub fn queue_capacity(mut self, elements: usize) -> Self {
        self.options.queue_capacity = elements;
        self
    }

    /// Sets how often the loops of one guard or action may go round, all together. The default is
    /// 100,000.
    pub fn loop_limit(mut self, rounds: u32) -> Self {
        self.options.loop_limit = rounds;
        self
    }

    /// Sets when a ClockRDL transition without ticks fires.
    pub fn silent(mut self, mode: Silent) -> Self {
        self.options.silent = mode;
        self
    }

    /// Sets how Lustre is read where compilers disagree.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.options.dialect = dialect;
        self
    }

    /// Holds Lustre to the rules of Lustre*: no clock is deduced, and no output may be nil.
    pub fn strict(mut self, is_strict: bool) -> Self {
        self.options.is_strict = is_strict;
        self
    }

    /// Sets the path by which generated code reaches `ccsl-rt`: the option `crate`.
    pub fn runtime_crate(mut self, path: impl Into<String>) -> Self {
        self.options.runtime_crate = path.into();
        self
    }
}

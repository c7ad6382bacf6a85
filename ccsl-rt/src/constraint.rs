use core::fmt;

/// One constraint of a spec, in the spec's own words.
///
/// In ClockRDL it is an instance of a primitive relation, in Lustre an `assert`, and for a monitor a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub(crate) label: &'static str,
    pub(crate) text: &'static str,
    pub(crate) file: &'static str,
    pub(crate) line: u32,
}

impl Constraint {
    /// Its label, with the instance path: `left.fifo`.
    pub const fn label(&self) -> &'static str {
        self.label
    }

    /// Its source text, on one line and without comments.
    pub const fn text(&self) -> &'static str {
        self.text
    }

    /// The file that holds it, relative to the folder of the spec.
    pub const fn file(&self) -> &'static str {
        self.file
    }

    /// The line on which it starts, counted from 1.
    pub const fn line(&self) -> u32 {
        self.line
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}: {}` at {}:{}", self.label, self.text, self.file, self.line)
    }
}

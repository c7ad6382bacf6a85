//! Errors and warnings as users get them.

use std::{fmt, ops::Range};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Class, FileId, Problem, Sources, Span, spelling};

/// Bytes between the first and the last line that a diagnostic marks, above which it gives only the place.
const LONGEST_EXCERPT: usize = 100_000;

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// No code is generated.
    Error,
    /// Code is generated, but the spec may not say what its author meant.
    Warning,
}

/// An error or a warning about a spec.
///
/// `Display` shows it in the style of rustc, with the source excerpt. The alternate form, `{:#}`,
/// adds colours for a terminal.
#[derive(Clone)]
pub struct Diagnostic {
    pub(crate) problem: Problem,
    place: Option<Place>,
    plain: String,
    coloured: String,
}

#[derive(Clone, Debug)]
struct Place {
    file: String,
    line: usize,
    column: usize,
}

impl Diagnostic {
    pub(crate) fn new(problem: Problem, sources: &Sources) -> Self {
        let place = problem.span.map(|span| Place {
            file: sources.file(span.file).name.clone(),
            line: sources.line(span),
            column: column(span, sources),
        });
        let report = [report(&problem, sources)];
        let plain = Renderer::plain().render(&report);
        let coloured = Renderer::styled().render(&report);
        Self { problem, place, plain, coloured }
    }

    /// Error or warning.
    pub fn severity(&self) -> Severity {
        self.problem.severity
    }

    /// The cause, on one line.
    pub fn message(&self) -> &str {
        &self.problem.message
    }

    /// `limit` if the spec passes one. Every other error in Lustre has the check that found it: `syntax`,
    /// `definition`, `type`, `clock`, `causality` or `initialisation`.
    pub fn class(&self) -> Option<&str> {
        self.problem.class.map(Class::name)
    }

    /// What to do about it, such as a spelling hint.
    pub fn help(&self) -> Option<&str> {
        self.problem.help.as_deref()
    }

    /// The file that it points into.
    pub fn file(&self) -> Option<&str> {
        self.place.as_ref().map(|place| place.file.as_str())
    }

    /// The line that it points at, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The column that it points at, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if f.alternate() { &self.coloured } else { &self.plain })
    }
}

/// The same as `Display`, so that `unwrap` shows something readable.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.plain)
    }
}

fn column(span: Span, sources: &Sources) -> usize {
    let (file, start) = (sources.file(span.file), span.range().start);
    file.text[file.line_starts[file.line_index(start)]..start].chars().count() + 1
}

fn report<'a>(problem: &'a Problem, sources: &'a Sources) -> Group<'a> {
    let level = match problem.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let primary =
        problem.span.map(|span| (span, AnnotationKind::Primary, problem.label.as_deref()));
    let related = problem.related.iter();
    let marks: Vec<(Span, AnnotationKind, Option<&str>)> = primary
        .into_iter()
        .chain(related.map(|(span, label)| (*span, AnnotationKind::Context, Some(label.as_str()))))
        .collect();

    let title = problem
        .class
        .into_iter()
        .fold(level.primary_title(&problem.message), |title, class| title.id(class.name()));
    let mut group = Group::with_title(title);
    let mut shown: Vec<FileId> = Vec::new();
    for id in marks.iter().map(|mark| mark.0.file) {
        if shown.contains(&id) {
            continue;
        }
        shown.push(id);
        let file = sources.file(id);
        let here = || marks.iter().filter(move |mark| mark.0.file == id);
        // The renderer walks all the text that it is given.
        let first = here().map(|mark| file.line_index(mark.0.range().start)).min().unwrap_or(0);
        let last = here().map(|mark| file.line_index(mark.0.range().end)).max().unwrap_or(0);
        let start = file.line_starts[first];
        let end = file.line_starts.get(last + 1).copied().unwrap_or(file.text.len());
        if let Some(&(span, ..)) = here().next().filter(|_| end - start > LONGEST_EXCERPT) {
            group = group.element(
                Origin::path(&file.name)
                    .line(sources.line(span))
                    .char_column(column(span, sources)),
            );
            continue;
        }
        let within = |range: Range<usize>| range.start - start..range.end - start;
        let annotations =
            here().map(|&(span, kind, label)| kind.span(within(span.range())).label(label));
        let snippet = Snippet::source(&file.text[start..end]).line_start(file.first_line + first);
        group = group.element(snippet.path(&file.name).annotations(annotations));
    }
    group
        .elements(problem.notes.iter().map(|note| Level::NOTE.message(printable(note))))
        .elements(problem.help.iter().map(|help| Level::HELP.message(printable(help))))
}

/// The renderer passes notes through as they are, and they can quote the spec.
fn printable(text: &str) -> String {
    text.replace(|letter| !spelling::is_printable(letter), "\u{fffd}")
}

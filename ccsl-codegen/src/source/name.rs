//! A name where it stands.

use rustc_hash::FxHashMap;

use super::{Problem, Span};
use crate::limits;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

/// An error for each of `names` that an earlier one has taken. `what` has its article.
pub(crate) fn repeats<'a>(
    what: &str,
    names: impl IntoIterator<Item = &'a Name>,
) -> impl Iterator<Item = Problem> {
    let mut seen = FxHashMap::default();
    names.into_iter().filter_map(move |name| {
        let first = *seen.entry(&name.text).or_insert(name.span);
        (first != name.span).then(|| {
            let message = format!("there is already {what} named `{}`", name.text);
            Problem::error(name.span, message).related(first, "the first one")
        })
    })
}

pub(crate) fn long_name(span: Span) -> Problem {
    Problem::limit(span, format!("a name or a number has at most {} bytes", limits::NAME_BYTES))
}

//! Finds relations by their paths.

use std::collections::BTreeMap;

use crate::{
    frontend::clockrdl::ast::{Body, Library, Relation, SlotKind},
    source::{Problem, Span},
};

#[derive(Clone, Copy)]
pub(super) struct Found<'a, 'c> {
    pub(super) relation: &'a Relation,
    /// The path of its library.
    pub(super) library: &'c str,
}

/// Every relation, by its full path. There can be two, which is an error only if the path is used.
pub(super) struct Catalogue<'a>(BTreeMap<String, Vec<&'a Relation>>);

impl<'a> Catalogue<'a> {
    pub(super) fn new(libraries: &'a [Library]) -> Self {
        let mut catalogue = Self(BTreeMap::new());
        catalogue.add("", libraries);
        catalogue
    }

    fn add(&mut self, prefix: &str, libraries: &'a [Library]) {
        for library in libraries {
            let prefix = format!("{prefix}{}.", library.name.text);
            for relation in &library.relations {
                self.0.entry(format!("{prefix}{}", relation.name.text)).or_default().push(relation);
            }
            self.add(&prefix, &library.libraries);
        }
    }

    /// Looks for `path`, written at `span` or in an option, from `library` outwards.
    pub(super) fn find(
        &self,
        library: &str,
        path: &str,
        span: Option<Span>,
    ) -> Result<Found<'a, '_>, Problem> {
        let error = |message: String| match span {
            Some(span) => Problem::error(span, message),
            None => Problem::unplaced(message),
        };
        let found =
            prefixes(library).find_map(|prefix| self.0.get_key_value(&format!("{prefix}{path}")));
        match found.map(|(full, relations)| (full, relations.as_slice())) {
            Some((full, [relation])) => {
                Ok(Found { relation, library: full.rsplit_once('.').map_or("", |split| split.0) })
            }
            Some((full, relations)) => {
                let problem =
                    error(format!("there are {} relations named `{full}`", relations.len()));
                Err(relations.iter().fold(problem, |problem, relation| {
                    problem.related(relation.name.span, "one is here")
                }))
            }
            None => {
                Err(self.hint(error(format!("cannot find the relation `{path}`")), library, path))
            }
        }
    }

    fn hint(&self, problem: Problem, library: &str, path: &str) -> Problem {
        let last = |path: &str| path.rsplit('.').next().unwrap_or_default().to_owned();
        let spellings: Vec<&str> = prefixes(library)
            .flat_map(|prefix| self.0.keys().filter_map(move |full| full.strip_prefix(&prefix)))
            .collect();
        match spellings.iter().find(|spelling| last(spelling) == last(path)) {
            Some(elsewhere) => problem.help(format!("did you mean `{elsewhere}`?")),
            None => problem.suggest_or_list(path, "the relations are", &self.paths(|_| true)),
        }
        .suggest(path, spellings)
    }

    fn paths(&self, wanted: impl Fn(&Relation) -> bool) -> Vec<&str> {
        self.0
            .iter()
            .filter(|(_, relations)| wanted(relations[0]))
            .map(|(path, _)| path.as_str())
            .collect()
    }

    /// The relations that need no arguments, composite ones first.
    pub(super) fn possible_roots(&self) -> Vec<&str> {
        let complete = |relation: &Relation| {
            relation.slots.iter().all(|slot| slot.kind == SlotKind::Clock || slot.default.is_some())
        };
        let is_composite = |relation: &Relation| matches!(relation.body, Body::Composite { .. });
        let mut roots = self.paths(|relation| complete(relation) && is_composite(relation));
        roots.extend(self.paths(|relation| complete(relation) && !is_composite(relation)));
        roots
    }
}

/// `a.b.`, `a.` and the empty prefix, for the library `a.b`.
fn prefixes(library: &str) -> impl Iterator<Item = String> {
    let outer = library.rmatch_indices('.').map(|(dot, _)| &library[..dot]);
    let libraries = [library].into_iter().chain(outer).filter(|library| !library.is_empty());
    libraries.map(|library| format!("{library}.")).chain([String::new()])
}

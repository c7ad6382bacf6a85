use std::{collections::BTreeMap, sync::Arc};

use super::value::{Outcome, undefined};
use crate::frontend::clockrdl::ast::{Library, Relation};

/// Every relation by its full path, which merges the libraries of one name.
pub(in crate::reference) struct Catalogue(BTreeMap<Vec<String>, Arc<Relation>>);

/// A relation, with the path of the library that holds it.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) library: &'a [String],
    pub(super) relation: &'a Arc<Relation>,
}

impl Catalogue {
    pub(in crate::reference) fn new(libraries: Vec<Library>) -> Self {
        let mut catalogue = Self(BTreeMap::new());
        catalogue.collect(libraries, &[]);
        catalogue
    }

    fn collect(&mut self, libraries: Vec<Library>, parent: &[String]) {
        for library in libraries {
            let path = [parent, &[library.name.text]].concat();
            for relation in library.relations {
                let mut full_path = path.clone();
                full_path.push(relation.name.text.clone());
                self.0.insert(full_path, Arc::new(relation));
            }
            self.collect(library.libraries, &path);
        }
    }

    /// What `path` means inside `library`.
    pub(super) fn look_up<'p>(
        &self,
        library: &[String],
        path: impl Iterator<Item = &'p str>,
    ) -> Outcome<Entry<'_>> {
        let path: Vec<String> = path.map(str::to_owned).collect();
        let mut candidates =
            (0..=library.len()).rev().map(|kept| [&library[..kept], &path].concat());
        let (full_path, relation) = candidates
            .find_map(|candidate| self.0.get_key_value(&candidate))
            .ok_or_else(|| undefined(format!("there is no relation `{}`", path.join("."))))?;
        Ok(Entry { library: &full_path[..full_path.len() - 1], relation })
    }
}

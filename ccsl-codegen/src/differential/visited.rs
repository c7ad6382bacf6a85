use std::collections::BTreeMap;

use super::{
    compare::Pair,
    subject::{Handle, Subject},
};

/// Pairs of states. A faulty controller can be in several states while the reference is in one.
#[derive(Default)]
pub(super) struct Visited(BTreeMap<u64, Vec<Handle>>);

impl Visited {
    pub(super) fn contains(&self, subject: &dyn Subject, pair: &Pair) -> bool {
        let known = self.0.get(&pair.reference.fingerprint());
        known.into_iter().flatten().any(|&kept| subject.equal(kept, pair.controller))
    }

    /// If the pair is new, keeps a copy of it and gives that.
    pub(super) fn insert(&mut self, subject: &mut dyn Subject, pair: &Pair) -> Option<Pair> {
        if self.contains(subject, pair) {
            return None;
        }
        let controller = subject.copy(pair.controller);
        self.0.entry(pair.reference.fingerprint()).or_default().push(controller);
        Some(Pair { reference: pair.reference.clone(), controller })
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }
}

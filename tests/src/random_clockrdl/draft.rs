//! What all parts of one spec share while it is being written.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeSet,
    ops::Deref,
};

use super::Construct;
use crate::rng::Rng;

const DEFAULT_QUEUE_CAPACITY: usize = 16;

/// It dereferences to its random numbers, which nearly every line of the generator draws.
pub(super) struct Draft {
    rng: Rng,
    constructs: RefCell<BTreeSet<Construct>>,
    names: Cell<usize>,
    pub(super) queue_capacity: Option<usize>,
    pub(super) loop_limit: Option<u32>,
    /// May it leave out brackets that the compiler warns about?
    pub(super) sloppy: bool,
}

impl Draft {
    pub(super) fn new(seed: u64) -> Self {
        let rng = Rng::new(seed);
        Self {
            queue_capacity: rng.chance(80).then(|| rng.count(1..=5)),
            loop_limit: rng.chance(50).then(|| rng.count(1..=12) as u32),
            sloppy: rng.chance(20),
            rng,
            constructs: RefCell::default(),
            names: Cell::new(0),
        }
    }

    pub(super) fn capacity(&self) -> usize {
        self.queue_capacity.unwrap_or(DEFAULT_QUEUE_CAPACITY)
    }

    pub(super) fn note(&self, construct: Construct) {
        self.constructs.borrow_mut().insert(construct);
    }

    /// Decides whether to use `construct`.
    pub(super) fn maybe(&self, percent: usize, construct: Construct) -> bool {
        let used = self.chance(percent);
        if used {
            self.note(construct);
        }
        used
    }

    /// Decides which of several constructs to use.
    pub(super) fn one_of<T: Clone>(&self, table: &[(T, Construct)]) -> T {
        let (choice, construct) = self.pick(table);
        self.note(construct);
        choice
    }

    /// A name that nothing else in the spec has.
    pub(super) fn fresh(&self, stem: &str) -> String {
        format!("{stem}{}", self.names.replace(self.names.get() + 1))
    }

    /// The items of a list, split by blanks wherever that does not join two of them.
    pub(super) fn list(&self, items: impl IntoIterator<Item = String>) -> String {
        let commas = self.chance(20);
        let mut text = String::new();
        for item in items {
            if !text.is_empty() {
                text += if commas || joins_previous(&item) { ", " } else { " " };
            }
            text += &item;
        }
        text
    }

    pub(super) fn into_constructs(self) -> BTreeSet<Construct> {
        self.constructs.into_inner()
    }
}

impl Deref for Draft {
    type Target = Rng;

    fn deref(&self) -> &Rng {
        &self.rng
    }
}

fn joins_previous(item: &str) -> bool {
    match item.as_bytes() {
        // Two numbers cannot be an index.
        [b'[', b'0'..=b'9', b' ', b'0'..=b'9', ..] => false,
        [b'[' | b'(' | b'+' | b'-', ..] => true,
        _ => false,
    }
}

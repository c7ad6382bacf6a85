//! What all parts of one spec share while it is being written.

use std::ops::Deref;

use super::Construct;
use crate::choices::Choices;

const DEFAULT_QUEUE_CAPACITY: usize = 16;

pub(super) struct Draft {
    choices: Choices<Construct>,
    /// May it use what the original tool lacks?
    pub(super) extended: bool,
    pub(super) queue_capacity: Option<usize>,
    pub(super) loop_limit: Option<u32>,
    /// May it leave out brackets that the compiler warns about?
    pub(super) sloppy: bool,
}

impl Draft {
    pub(super) fn new(seed: u64, extended: bool) -> Self {
        let choices = Choices::new(seed);
        Self {
            queue_capacity: choices.chance(80).then(|| choices.count(1..=5)),
            loop_limit: choices.chance(50).then(|| choices.count(1..=12) as u32),
            sloppy: choices.chance(20),
            choices,
            extended,
        }
    }

    pub(super) fn capacity(&self) -> usize {
        self.queue_capacity.unwrap_or(DEFAULT_QUEUE_CAPACITY)
    }

    /// Decides whether to use `construct`, which is an extension.
    pub(super) fn extension(&self, percent: usize, construct: Construct) -> bool {
        self.extended && self.maybe(percent, construct)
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
}

impl Deref for Draft {
    type Target = Choices<Construct>;

    fn deref(&self) -> &Self::Target {
        &self.choices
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

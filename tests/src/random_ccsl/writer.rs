//! What is known while a free-form spec is being written.

use super::{Construct, reuse::Reusable};
use crate::choices::Choices;

/// The differential test lists the allowed steps, and each free clock doubles them.
const MOST_FREE_CLOCKS: usize = 7;

/// Words of CCSL and of Rust, and pairs that differ only in what Rust names leave out.
const KEYWORDS: &str = "max ahead on of in wait every then repeat int input clock let const modes \
    spec relation import precedes causes alternates excludes subclock exclusive inf sup xor \
    self Self type gen fn crate T t a_b aB";

pub(super) struct Writer<'a> {
    pub(super) choices: &'a Choices<Construct>,
    pub(super) block: Block,
    /// The constants and relations outside the spec. Each uses only those before it.
    pub(super) file_items: Vec<String>,
    pub(super) relations: Vec<Reusable>,
    pub(super) clockrdl_imports: Vec<&'static str>,
    /// How often in a hundred an expression is one that dies. At 0 nothing in the spec can.
    pub(super) mortality: usize,
    pub(super) free_clocks: usize,
    keyword_share: usize,
}

/// The spec or a relation.
#[derive(Default)]
pub(super) struct Block {
    pub(super) items: Vec<Item>,
    /// What expressions can read. A `let` joins once it is written, so `let`s form no cycle.
    pub(super) clocks: Vec<String>,
    /// Those of the clocks that are meant to die.
    pub(super) mortals: Vec<String>,
    /// In a relation, the parameter to which uses pass a follower.
    pub(super) output: Option<String>,
    /// Parameters, each from 1 to 4.
    pub(super) ints: Vec<String>,
    /// How many relations are being written around this point.
    pub(super) depth: usize,
    /// While a mode is being written, the clocks that its block governs.
    pub(super) governed: Option<Vec<String>>,
    pub(super) has_modes: bool,
    names: Vec<String>,
}

pub(super) enum Item {
    Declaration { keyword: &'static str, name: String, definition: Option<String> },
    Other(String),
}

impl Block {
    pub(super) fn at_depth(depth: usize) -> Self {
        Self { depth, ..Self::default() }
    }

    pub(super) fn in_mode(&self) -> bool {
        self.governed.is_some()
    }
}

impl<'a> Writer<'a> {
    pub(super) fn new(choices: &'a Choices<Construct>) -> Self {
        let immortal = choices.maybe(20, Construct::Immortal);
        Self {
            choices,
            block: Block::default(),
            file_items: Vec::new(),
            relations: Vec::new(),
            clockrdl_imports: Vec::new(),
            mortality: if immortal { 0 } else { choices.pick(&[8, 15, 30]) },
            free_clocks: 0,
            keyword_share: choices.pick(&[0, 0, 0, 60]),
        }
    }

    /// A clock's name that is new to the block.
    pub(super) fn name(&mut self, stem: &str) -> String {
        let choices = self.choices;
        let unused = |word: &&str| self.block.names.iter().all(|name| name != word);
        let name = match choices.choose(KEYWORDS.split_whitespace().filter(unused)) {
            Some(word) if choices.maybe(self.keyword_share, Construct::KeywordName) => word.into(),
            _ => choices.fresh(stem),
        };
        self.block.names.push(name.clone());
        name
    }

    pub(super) fn declare(
        &mut self,
        keyword: &'static str,
        name: &str,
        definition: Option<String>,
    ) {
        self.block.items.push(Item::Declaration { keyword, name: name.to_owned(), definition });
        self.block.clocks.push(name.to_owned());
    }

    pub(super) fn free_clock(&mut self, keyword: &'static str) -> String {
        let name = self.name("c");
        self.choices.note_if(self.block.depth > 0, Construct::ClockOfRelation);
        self.free_clocks += 1;
        self.declare(keyword, &name, None);
        name
    }

    /// A clock that little else constrains, so that one more constraint seldom makes the spec stuck.
    pub(super) fn follower(&mut self) -> String {
        match &self.block.governed {
            Some(governed) if self.choices.chance(85) => self.choices.pick(governed),
            None if self.free_clocks < MOST_FREE_CLOCKS && self.block.depth == 0 => {
                self.free_clock("clock")
            }
            _ => self.block.output.clone().unwrap_or_else(|| self.some_clock()),
        }
    }

    /// The first clocks are the least constrained, and the last may have no reader yet.
    pub(super) fn some_clock(&self) -> String {
        let clocks = &self.block.clocks;
        self.choices.pick(match self.choices.below(10) {
            0..4 => &clocks[..clocks.len().min(3)],
            4..6 => &clocks[clocks.len() - 1..],
            _ => clocks,
        })
    }
}

//! Random choices that keep a record of the constructs chosen, so that a test can tell that a
//! generator leaves nothing out.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeSet,
    ops::Deref,
};

use crate::{rng::Rng, sample::Sample};

/// Declares a generator's `enum Construct`.
macro_rules! constructs {
    ($($name:ident)*) => {
        /// A feature of the language, an option, or a shape of spec.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[expect(missing_docs, reason = "the names say it all")]
        pub enum Construct {
            $($name),*
        }

        impl Construct {
            /// All that the generator should reach.
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}
pub(crate) use constructs;

/// A spec, and what it is made of.
#[derive(Clone, Debug)]
pub struct RandomSpec<C> {
    /// Its files and options.
    pub sample: Sample,
    /// What its constraints and its options use.
    pub constructs: BTreeSet<C>,
}

/// It dereferences to its random numbers, which nearly every line of a generator draws.
pub(crate) struct Choices<C> {
    rng: Rng,
    constructs: RefCell<BTreeSet<C>>,
    names: Cell<usize>,
}

impl<C: Copy + Ord> Choices<C> {
    pub(crate) fn new(seed: u64) -> Self {
        Self { rng: Rng::new(seed), constructs: RefCell::default(), names: Cell::new(0) }
    }

    pub(crate) fn note(&self, construct: C) {
        self.constructs.borrow_mut().insert(construct);
    }

    pub(crate) fn note_if(&self, used: bool, construct: C) -> bool {
        if used {
            self.note(construct);
        }
        used
    }

    /// Decides whether to use `construct`.
    pub(crate) fn maybe(&self, percent: usize, construct: C) -> bool {
        self.note_if(self.chance(percent), construct)
    }

    /// Decides which of several constructs to use.
    pub(crate) fn one_of<T: Clone>(&self, table: &[(T, C)]) -> T {
        let (choice, construct) = self.pick(table);
        self.note(construct);
        choice
    }

    /// A name that nothing else in the spec has.
    pub(crate) fn fresh(&self, stem: &str) -> String {
        format!("{stem}{}", self.names.replace(self.names.get() + 1))
    }

    pub(crate) fn finish(&self, sample: Sample) -> RandomSpec<C> {
        RandomSpec { sample, constructs: self.constructs.take() }
    }
}

impl<C> Deref for Choices<C> {
    type Target = Rng;

    fn deref(&self) -> &Rng {
        &self.rng
    }
}

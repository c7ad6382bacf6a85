//! The identity of a variable, field, table or function.

use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};

/// Its text is only a hint. The back end spells it, and keeps different names apart.
#[derive(Clone, Debug)]
pub(crate) enum Name {
    /// Equal to any other with this text. A declaration of it hides an earlier one.
    Fixed(&'static str),
    /// Equal only to its clones, so that code can be moved without capturing a variable.
    Fresh(Rc<str>),
}

/// The machine, by reference.
pub(crate) const THIS: Name = Name::Fixed("this");
/// A bit for each clock that ticks.
pub(crate) const STEP: Name = Name::Fixed("step");

impl Name {
    pub(crate) fn fresh(hint: impl AsRef<str>) -> Self {
        Self::Fresh(hint.as_ref().into())
    }

    pub(crate) fn hint(&self) -> &str {
        match self {
            Self::Fixed(hint) => hint,
            Self::Fresh(hint) => hint,
        }
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Fixed(one), Self::Fixed(other)) => one == other,
            (Self::Fresh(one), Self::Fresh(other)) => Rc::ptr_eq(one, other),
            _ => false,
        }
    }
}

impl Eq for Name {}

/// Addresses differ from run to run, so nothing may iterate over a hash table of names.
impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Fixed(hint) => hint.hash(state),
            Self::Fresh(hint) => hint.as_ptr().hash(state),
        }
    }
}

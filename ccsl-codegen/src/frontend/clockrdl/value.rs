//! Values at compile time, where types are checked only as they are used.

use std::{
    collections::{BTreeMap, VecDeque},
    fmt,
    rc::Rc,
};

use crate::ir::ClockId;

/// Copies share their contents until one is changed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Bool(bool),
    Int(i32),
    Clock(ClockId),
    Array(Rc<VecDeque<Value>>),
    /// With its capacity, which counts only at run time.
    Queue(Rc<VecDeque<Value>>, usize),
    Record(Rc<BTreeMap<String, Value>>),
}

/// How much room a value takes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) cells: usize,
    pub(super) depth: usize,
}

impl Value {
    pub(super) fn noun(&self) -> &'static str {
        match self {
            Self::Bool(_) => "a bool",
            Self::Int(_) => "an int",
            Self::Clock(_) => "a clock",
            Self::Array(_) => "an array",
            Self::Queue(..) => "a queue",
            Self::Record(_) => "a record",
        }
    }

    pub(super) fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Bool(_) | Self::Int(_) | Self::Clock(_) => Vec::new(),
            Self::Array(items) | Self::Queue(items, _) => items.iter().collect(),
            Self::Record(fields) => fields.values().collect(),
        }
    }

    pub(super) fn extent(&self) -> Extent {
        let inside = self.parts().into_iter().map(Self::extent);
        let extent = inside.fold(Extent { cells: 0, depth: 0 }, |all, part| Extent {
            cells: all.cells + part.cells,
            depth: all.depth.max(part.depth + 1),
        });
        Extent { cells: extent.cells.max(1), ..extent }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            _ => f.write_str(self.noun()),
        }
    }
}

//! What generated code calls. Users commit generated files, so items here are only ever added.

mod bits;
mod cells;
mod checked;
mod checks;
pub mod choosing;
mod exact;
mod machine;
mod macros;
mod planes;
mod queue;
mod reaction;
mod rulebook;
mod solving;
mod total;
mod unroll;
mod view;

pub use crate::{
    __controller as controller, __inline_unless_smaller as inline_unless_smaller,
    __step_type as step_type,
};
pub(crate) use bits::window;
pub use bits::{Bits, lanes, lanes_of};
pub use cells::{Cell, Cells, Sink, Source};
pub use checked::*;
pub use checks::{Checks, EVERY_CHECK};
pub use exact::{Exact, Stop, attempt, if_known, narrowed, narrowed_real};
pub use machine::{ConstraintIndex, Machine, NO_CONSTRAINT, Verdict, Vocabulary};
pub use planes::{Constant, Counters, Planes, by_lane};
pub use queue::{Queue, Seed, Seeded};
pub use reaction::{Hint, Reaction, at_limit, cold_path, not_an_input, refused, unless_faulty};
pub use rulebook::{Rulebook, broken, printed, text};
pub use solving::*;
pub use total::{Integer, count_is_between, slice};
pub use unroll::{FAVOURS_SIZE, find_member};
pub use view::{View, Words, outside, preferred};

// Generated code reaches these through this module, since the user's own names may hide them.
pub use crate::{
    BreachKind, Broken, Clock, ClockSet, Constraint, Controller, Event, Events, Fault, Monitor,
    Node, Printed, PrintedValue,
};
pub use core::{
    option::Option::{self, None, Some},
    result::Result::{self, Err, Ok},
};
pub use heapless::String;

/// Of taking a step: the first fault comes with the position of its constraint.
pub type Outcome = Result<(), (ConstraintIndex, Fault)>;

/// The position among `count` assertions of that with this rank. The last has rank 1, and none has 0.
#[inline]
pub fn from_rank(rank: i32, count: usize) -> Option<usize> {
    (rank != 0).then(|| count.wrapping_sub(rank as usize))
}

/// `bits` must have no bit past the last clock.
#[inline]
pub const fn clock_set<C: Clock>(bits: C::Bits) -> ClockSet<C> {
    ClockSet { bits }
}

pub const fn constraint(
    label: &'static str,
    text: &'static str,
    file: &'static str,
    line: u32,
) -> Constraint {
    Constraint { label, text, file, line }
}

/// Sets a bit in a `const fn`, where [`Bits`] is out of reach.
#[inline]
pub const fn set_bit(words: &mut [u32], index: usize) {
    if let Some((_, [word, ..])) = words.split_at_mut_checked(index / 32) {
        *word |= 1 << (index % 32);
    }
}

/// The next of the numbers behind [`Random`](crate::policy::Random).
#[inline]
pub const fn draw(random: &mut crate::policy::Random) -> u32 {
    random.draw()
}

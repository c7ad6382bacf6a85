//! Builds the LIR from the IR and the solver's gates.
//!
//! Where the solver has found something that an optimisation needs, the code comes from that
//! optimisation's file in `opt`.

mod advance;
pub(super) mod calling;
pub(super) mod check;
pub(super) mod controller;
mod dispatch;
mod expression;
pub(super) mod gates;
pub(super) mod guard;
pub(super) mod layout;
mod lifecycle;
pub(super) mod monitor;
pub(super) mod node;
mod operation;
pub(super) mod plan;
mod procedure;
pub(super) mod rule;
pub(super) mod solving;
mod statement;
pub(super) mod wiring;

/// The variables that several parts of a controller's code agree on.
pub(crate) mod variables {
    use crate::lir::Name;

    /// The clocks that a request requires, and those that it forbids.
    pub(crate) const MUST: Name = Name::Fixed("must");
    pub(crate) const FORBID: Name = Name::Fixed("forbid");
    /// The clocks that tick if they are free to.
    pub(crate) const PREFER: Name = Name::Fixed("prefer");
    /// Receives the check that refuses a request.
    pub(crate) const BLAMED: Name = Name::Fixed("blamed");
    /// The checks that count.
    pub(crate) const ACTIVE: Name = Name::Fixed("active");
    pub(crate) const MAY_REST: Name = Name::Fixed("may_rest");
    pub(crate) const MAY_TICK: Name = Name::Fixed("may_tick");
    pub(crate) const PREFERRED: Name = Name::Fixed("preferred");
    /// The clocks that no unary constraint has disabled.
    pub(crate) const ENABLED: Name = Name::Fixed("enabled");
    /// The index of the word in hand, and the lanes of it that count.
    pub(crate) const WORD: Name = Name::Fixed("word");
    pub(crate) const LANES: Name = Name::Fixed("lanes");
    /// The ports of a rule that tick, as the bits of a word.
    pub(crate) const TICKS: Name = Name::Fixed("ticks");
    /// How often the loops of a test or action may still go round.
    pub(crate) const ROUNDS: Name = Name::Fixed("rounds");
}
mod reactions;
mod tree;
mod tree_guards;

//! A monitor: state, and a step from the events of an instant to the ways in which rules were broken.

use super::{Origin, Port, Procedure, Stop, Type};
use crate::source::Quote;

#[derive(Clone, Debug)]
pub(crate) struct Monitor {
    pub(crate) name: String,
    pub(crate) time: Type,
    /// Imported clocks come first.
    pub(crate) events: Vec<Event>,
    /// How many clocks each import brings.
    pub(crate) imports: Vec<usize>,
    pub(crate) rules: Vec<Origin>,
    /// Sorted by rule.
    pub(crate) breaches: Vec<Breach>,
    /// It takes the time, a bit for each event, and each member that is read. It gives a bit for
    /// each breach.
    pub(crate) judge: Procedure,
}

#[derive(Clone, Debug)]
pub(crate) struct Event {
    pub(crate) name: String,
    /// Each with whether it is read.
    pub(crate) members: Vec<(Port, bool)>,
}

/// One way to break a rule.
#[derive(Clone, Debug)]
pub(crate) struct Breach {
    pub(crate) rule: usize,
    pub(crate) kind: BreachKind,
    pub(crate) quote: Quote,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BreachKind {
    Failed,
    Late,
    TwoStates,
    Fault(Stop),
}

//! Steps as trees of decisions on the whole state, with the updates at their leaves.

use super::{ClockId, Interval, StateId, Value, ValueSet};

/// The spec, specialised for one input at a time under the eager policy.
#[derive(Clone, Debug)]
pub(crate) struct Reactions {
    /// Refuses an input, or takes its step.
    pub(crate) react: Vec<Decision>,
    /// Without an input, the step would be empty or refused.
    pub(crate) is_settled: Guard,
    /// The state has a flag that is set whenever it is not settled, and perhaps at other times.
    pub(crate) has_waking_flag: bool,
}

/// What a guard can ask about. It always has the value from before the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// The position of the clock that a reaction is given, or for none the number of visible clocks.
    Input,
    /// The waking flag.
    Awake,
    /// 1 if it ticks in the step that is taken.
    Clock(ClockId),
    /// An integer, or a flag as 0 or 1.
    State(StateId),
    Bit {
        row: StateId,
        index: u32,
    },
    Test {
        constraint: usize,
        test: usize,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Guard {
    /// The subject has one of `values`. It always lies in `range`.
    Among {
        subject: Subject,
        values: ValueSet,
        range: Interval,
    },
    All(Vec<Guard>),
    Any(Vec<Guard>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Decision {
    Do(Effect),
    If {
        guard: Guard,
        then: Vec<Decision>,
        otherwise: Vec<Decision>,
    },
    /// The arms' values are disjoint.
    Switch {
        subject: Subject,
        arms: Vec<(ValueSet, Vec<Decision>)>,
        otherwise: Vec<Decision>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Effect {
    /// Ends the reaction. Nothing has changed before it.
    Refuse(Check),
    /// The same, for a clock that is not an input.
    NotAnInput,
    /// Ends the step if that case's action would fault. Nothing has changed before it.
    Precheck {
        constraint: usize,
        case: usize,
    },
    /// Adds a clock to the result of a reaction.
    Tick(ClockId),
    /// Adds the input, which is not none.
    TickInput,
    /// Makes the reaction set the waking flag, which it otherwise clears.
    Wake,
    /// Does nothing, but tells that its block is seldom run.
    Rarely,
    Assign(StateId, Update),
    /// Runs the action of a case.
    Act {
        constraint: usize,
        case: usize,
    },
    Reset(StateId, Value),
}

/// Earlier ones are blamed first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Check {
    pub(crate) origin: usize,
    /// It is about the constraint's limits, and not about what that allows.
    pub(crate) is_limit: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Update {
    Constant(i64),
    /// Adds to the value that the variable has by now.
    Add(i64),
    /// The value of a variable before the step, plus a number.
    Copy(StateId, i64),
    /// `(row >> shift) | set`.
    Shift {
        shift: u32,
        set: u32,
    },
}

impl Guard {
    pub(crate) const TRUE: Self = Self::All(Vec::new());
    pub(crate) const FALSE: Self = Self::Any(Vec::new());

    pub(crate) fn negated(self) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(Self::negated).collect();
        match self {
            Self::Among { subject, values, range } => {
                Self::Among { subject, values: ValueSet::from(range).without(&values), range }
            }
            Self::All(parts) => Self::Any(each(parts)),
            Self::Any(parts) => Self::All(each(parts)),
        }
    }

    pub(crate) fn and(self, other: Self) -> Self {
        let conjuncts = |guard| if let Self::All(parts) = guard { parts } else { vec![guard] };
        let mut parts = [conjuncts(self), conjuncts(other)].concat();
        match parts.len() {
            _ if parts.contains(&Self::FALSE) => Self::FALSE,
            1 => parts.remove(0),
            _ => Self::All(parts),
        }
    }

    pub(crate) fn or(self, other: Self) -> Self {
        self.negated().and(other.negated()).negated()
    }

    /// Visits the subject of each comparison.
    pub(crate) fn visit(&self, visitor: &mut impl FnMut(Subject)) {
        match self {
            Self::Among { subject, .. } => visitor(*subject),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.visit(visitor))
            }
        }
    }
}

impl Decision {
    pub(crate) fn blocks(&self) -> Vec<&[Self]> {
        match self {
            Self::Do(_) => Vec::new(),
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Switch { arms, otherwise, .. } => {
                arms.iter().map(|arm| arm.1.as_slice()).chain([otherwise.as_slice()]).collect()
            }
        }
    }

    pub(crate) fn blocks_mut(&mut self) -> Vec<&mut Vec<Self>> {
        match self {
            Self::Do(_) => Vec::new(),
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Switch { arms, otherwise, .. } => {
                arms.iter_mut().map(|arm| &mut arm.1).chain([otherwise]).collect()
            }
        }
    }

    /// Visits this decision and those inside it.
    pub(crate) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        self.blocks().into_iter().flatten().for_each(|inner| inner.visit(visitor));
    }

    /// Does control never pass on to the next decision?
    pub(crate) fn always_refuses(&self) -> bool {
        match self {
            Self::Do(effect) => effect.is_refusal(),
            _ => self.blocks().iter().all(|block| block.last().is_some_and(Self::always_refuses)),
        }
    }
}

impl Effect {
    pub(crate) fn is_refusal(&self) -> bool {
        matches!(self, Self::Refuse(_) | Self::NotAnInput)
    }
}

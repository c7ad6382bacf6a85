//! Checked rules. Names are resolved, every expression has a type, and no conversion is implied.

pub(crate) use super::types::{Arithmetic, Comparison, Type, Value};
use crate::source::{Quote, Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EventId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VariableId(pub(crate) usize);

/// A rule's position in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleId(pub(crate) usize);

#[derive(Debug)]
pub(crate) struct Program {
    /// A type of numbers.
    pub(crate) time: Type,
    /// The bytes that a string can hold in generated code.
    pub(crate) text_capacity: usize,
    /// The imported clocks, the declared events, and then the others as they come up.
    pub(crate) events: Vec<Event>,
    /// How many clocks each import brings.
    pub(crate) imports: Vec<usize>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) rules: Vec<Rule>,
}

#[derive(Debug)]
pub(crate) struct Event {
    pub(crate) name: String,
    pub(crate) origin: Origin,
    pub(crate) members: Vec<Member>,
    /// The `state_machine` that has it for a state.
    pub(crate) machine: Option<RuleId>,
    /// Where it first comes up.
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Imported,
    Declared,
    Implied,
}

#[derive(Debug)]
pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) ty: Type,
    /// It is only printed, copied or tested for equality with its like, so `f64` is a guess.
    pub(crate) is_guessed: bool,
    pub(crate) is_read: bool,
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) initial: Value,
    pub(crate) is_read: bool,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) label: String,
    pub(crate) span: Span,
    pub(crate) head: Head,
    pub(crate) body: Block,
    pub(crate) deadlines: Vec<Deadline>,
}

#[derive(Debug)]
pub(crate) enum Head {
    Always,
    /// Each trigger is `Occurs` or `Transition`.
    On {
        at_start: bool,
        triggers: Vec<Expr>,
    },
    Once(Expr),
    Span {
        from: Option<Expr>,
        to: Option<Expr>,
    },
    /// Its states. It has no body.
    Machine(Vec<EventId>),
}

#[derive(Debug)]
pub(crate) struct Deadline {
    pub(crate) answer: Expr,
    /// Of the kind of the time's type, and not negative.
    pub(crate) limit: Value,
    /// That of its statement.
    pub(crate) span: Span,
}

pub(crate) type Block = Vec<Statement>;

/// Spans leave out the `;`.
#[derive(Debug)]
pub(crate) enum Statement {
    Check(Expr),
    /// Starts the rule's deadline at this position, unless that is running.
    Await(usize),
    /// Also a `switch`. The last block is that of `else`.
    If(Vec<(Expr, Block)>, Block),
    Print(Vec<Expr>, Span),
    /// The value has the variable's type.
    Assign(VariableId, Expr, Span),
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Kind,
    pub(crate) ty: Type,
    pub(crate) span: Span,
}

/// Operands are evaluated from left to right, and the first without a result ends the evaluation.
#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Literal(Value),
    Occurs(EventId),
    Transition(EventId, EventId),
    In(EventId),
    /// With its position in the event.
    Member(EventId, usize),
    Count(EventId),
    TimeOf(EventId),
    Now,
    /// `$time_alert`. Under integer time it is unsigned, and wraps.
    TimeAwake,
    Variable(VariableId),
    Not(Box<Expr>),
    And(Box<[Expr; 2]>),
    Or(Box<[Expr; 2]>),
    /// Both sides have one type. Strings compare byte by byte.
    Compare(Comparison, Box<[Expr; 2]>),
    /// Both sides have the result's type. Integer `/` floors, and `%` has the divisor's sign. A zero
    /// divisor is a fault, as is a result that is out of the type's range or not finite.
    Arithmetic(Arithmetic, Box<[Expr; 2]>),
    /// From a number or a `bool` to another type of number, but never from real to integer. Reals
    /// are rounded once. An integer out of range, or an `f64` that is not finite as `f32`, overflows.
    Convert(Box<Expr>),
    /// `+` or `-` on two integers of the result's type, modulo its size.
    Wrapping(Arithmetic, Box<[Expr; 2]>),
    /// An integer, modulo the size of the result's type.
    Wrap(Box<Expr>),
    /// Under integer time: now less the operand, which has the time's type. It is unsigned, and wraps.
    Age(Box<Expr>),
}

impl Rule {
    /// Without its label and its last `;`.
    pub(crate) fn quote(&self, sources: &Sources) -> Quote {
        let mut quote = sources.quote(self.span, &super::LEXICON);
        let label =
            quote.text.strip_prefix("rule ").and_then(|rest| rest.strip_prefix(&self.label));
        let rest = label.and_then(|rest| rest.trim_start().strip_prefix(':'));
        quote.text = rest.unwrap_or(&quote.text).trim_start().trim_end_matches(';').to_owned();
        quote
    }
}

impl Expr {
    pub(crate) fn operands(&self) -> &[Self] {
        match &self.kind {
            Kind::Not(one) | Kind::Convert(one) | Kind::Wrap(one) | Kind::Age(one) => {
                std::slice::from_ref(one)
            }
            Kind::And(two)
            | Kind::Or(two)
            | Kind::Compare(_, two)
            | Kind::Arithmetic(_, two)
            | Kind::Wrapping(_, two) => &**two,
            _ => &[],
        }
    }
}

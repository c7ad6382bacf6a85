//! The text of expressions, with no more brackets than the grammar needs.

use std::fmt;

/// The magnitude of an integer about which nothing is known.
pub(super) const ANY_MAGNITUDE: i64 = 1 << 31;

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Conditional,
    Logical,
    Equality,
    Order,
    Sum,
    Product,
    Unary,
    Atom,
}

#[derive(Clone, Debug)]
pub(super) struct Code {
    text: String,
    pub(super) level: Level,
    /// For an integer, a bound on its absolute value.
    pub(super) magnitude: i64,
}

impl Code {
    pub(super) fn new(level: Level, text: impl Into<String>) -> Self {
        Self { text: text.into(), level, magnitude: ANY_MAGNITUDE }
    }

    pub(super) fn atom(text: impl Into<String>) -> Self {
        Self::new(Level::Atom, text)
    }

    pub(super) fn int(value: i64) -> Self {
        let value = value.clamp(i32::MIN.into(), i32::MAX.into());
        let level = if value < 0 { Level::Unary } else { Level::Atom };
        Self::new(level, value.to_string()).at_most(value.abs())
    }

    pub(super) fn at_most(self, magnitude: i64) -> Self {
        Self { magnitude: magnitude.min(ANY_MAGNITUDE), ..self }
    }

    /// The text, in brackets unless it binds at least as tightly as `level`.
    pub(super) fn at(&self, level: Level) -> String {
        if self.level >= level { self.text.clone() } else { format!("({})", self.text) }
    }

    pub(super) fn unary(operator: &str, operand: &Self) -> Self {
        let text = format!("{operator}{}", operand.at(Level::Unary));
        Self::new(Level::Unary, text).at_most(operand.magnitude)
    }

    pub(super) fn binary(&self, operator: &str, right: &Self) -> Self {
        let (mine, theirs) = (self.magnitude, right.magnitude);
        let (left_level, level, right_level, magnitude) = match operator {
            "*" => (Level::Product, Level::Product, Level::Unary, mine * theirs),
            "/" => (Level::Product, Level::Product, Level::Unary, mine),
            "%" => (Level::Product, Level::Product, Level::Unary, mine.min(theirs)),
            "+" | "-" => (Level::Sum, Level::Sum, Level::Product, mine + theirs),
            "<" | "<=" | ">" | ">=" => (Level::Order, Level::Order, Level::Sum, 1),
            "=" | "!=" => (Level::Equality, Level::Equality, Level::Order, 1),
            // A mix of logical operators without brackets draws a warning.
            _ => (Level::Equality, Level::Logical, Level::Equality, 1),
        };
        let text = format!("{} {operator} {}", self.at(left_level), right.at(right_level));
        Self::new(level, text).at_most(magnitude)
    }

    pub(super) fn select(&self, then: &Self, otherwise: &Self) -> Self {
        let [condition, last] = [self, otherwise].map(|code| code.at(Level::Logical));
        Self::new(Level::Conditional, format!("{condition} ? {then} : {last}"))
            .at_most(then.magnitude.max(otherwise.magnitude))
    }

    pub(super) fn member(&self, name: &str) -> Self {
        Self::atom(format!("{}.{name}", self.at(Level::Atom)))
    }

    pub(super) fn index(&self, index: &Self) -> Self {
        Self::atom(format!("{}[{index}]", self.at(Level::Atom)))
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

//! Boolean terms, without nested chains of the same operator or needless parentheses.

use std::fmt::{self, Display};

use super::joined;

pub(super) enum Term {
    Atom(String),
    /// It needs parentheses inside another term.
    Infix(String),
    All(Vec<Term>),
    Any(Vec<Term>),
}

impl Term {
    pub(super) fn atom(text: impl ToString) -> Self {
        Self::Atom(text.to_string())
    }

    pub(super) fn all(parts: Vec<Self>) -> Self {
        let inner = |part| if let Self::All(inner) = part { inner } else { vec![part] };
        Self::chain(parts.into_iter().flat_map(inner).collect(), Self::All)
    }

    pub(super) fn any(parts: Vec<Self>) -> Self {
        let inner = |part| if let Self::Any(inner) = part { inner } else { vec![part] };
        Self::chain(parts.into_iter().flat_map(inner).collect(), Self::Any)
    }

    fn chain(mut parts: Vec<Self>, join: fn(Vec<Self>) -> Self) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { join(parts) }
    }

    pub(super) fn negated(self) -> Self {
        Self::Atom(format!("!{}", self.enclosed()))
    }

    fn enclosed(&self) -> String {
        match self {
            Self::Atom(text) => text.clone(),
            Self::All(parts) | Self::Any(parts) if parts.is_empty() => self.to_string(),
            _ => format!("({self})"),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(text) | Self::Infix(text) => f.write_str(text),
            Self::All(parts) if parts.is_empty() => f.write_str("true"),
            Self::Any(parts) if parts.is_empty() => f.write_str("false"),
            Self::All(parts) => f.write_str(&joined(parts.iter().map(Self::enclosed), " && ")),
            Self::Any(parts) => f.write_str(&joined(parts.iter().map(Self::enclosed), " || ")),
        }
    }
}

use std::{error, fmt};

use ccsl_rt::ViolationKind;

use crate::{
    Error,
    reference::{Citation, Halt, Outline},
};

/// Why the [`Reference`](super::Reference) did not take a step. Its state is as it was.
///
/// It displays exactly as the generated controller's [`Violation`](ccsl_rt::Violation) does.
///
/// ```
/// use ccsl_codegen::{Spec, differential::Reference};
/// use ccsl_rt::ViolationKind;
///
/// let text = "library l { relation one clock a b; { {a}; {b}; } } bus: l.one(clock[x] clock[y])";
/// let mut reference = Reference::new(&Spec::text("bus.crd", text))?;
///
/// let rejection = reference.tick(&["x", "y"]).unwrap_err();
/// assert_eq!((rejection.kind(), rejection.label()), (ViolationKind::Refused, Some("bus")));
/// assert_eq!(rejection.to_string(), "refused by `bus: l.one(clock[x] clock[y])` at bus.crd:1");
///
/// let rejection = reference.tick(&["z"]).unwrap_err();
/// assert_eq!(rejection.label(), None);
/// assert_eq!(rejection.to_string(), "the spec has no visible clock `z`");
/// # Ok::<(), ccsl_codegen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    kind: ViolationKind,
    culprit: Culprit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Culprit {
    Constraint {
        position: usize,
        citation: Citation,
    },
    Request,
    /// Something that cannot happen to a generated controller, in words.
    Other(String),
}

impl Rejection {
    /// The kind of violation. A step with an unknown clock is `Refused`.
    pub fn kind(&self) -> ViolationKind {
        self.kind
    }

    /// The label of the constraint to blame; `None` if there is none, as for an unknown clock.
    pub fn label(&self) -> Option<&str> {
        match &self.culprit {
            Culprit::Constraint { citation, .. } => Some(&citation.label),
            Culprit::Request | Culprit::Other(_) => None,
        }
    }

    pub(super) fn new(kind: ViolationKind, constraint: Option<(usize, Citation)>) -> Self {
        let culprit = match constraint {
            Some((position, citation)) => Culprit::Constraint { position, citation },
            None => Culprit::Request,
        };
        Self { kind, culprit }
    }

    pub(super) fn of_halt(halt: Halt, outline: &Outline) -> Self {
        let cite = |position: usize| Some((position, outline.constraints[position].clone()));
        match halt {
            Halt::Refused(position) => Self::new(ViolationKind::Refused, cite(position)),
            Halt::Limit(position) => Self::new(ViolationKind::Limit, cite(position)),
            Halt::Fault(position, fault) => Self::new(ViolationKind::Fault(fault), cite(position)),
            Halt::Contradiction => Self::new(ViolationKind::Contradiction, None),
            Halt::Undefined(undefined) => Self::other(Error::from(undefined).to_string()),
        }
    }

    pub(super) fn other(reason: String) -> Self {
        Self { kind: ViolationKind::Refused, culprit: Culprit::Other(reason) }
    }

    /// With the constraint's position, so that two that differ never read the same.
    pub(super) fn in_full(&self) -> String {
        match self.culprit {
            Culprit::Constraint { position, .. } => format!("{self} (constraint {position})"),
            Culprit::Request | Culprit::Other(_) => self.to_string(),
        }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.culprit {
            Culprit::Constraint { citation: Citation { label, quote }, .. } => {
                let link = if self.kind == ViolationKind::Refused { "by" } else { "in" };
                let (kind, text) = (self.kind, &quote.text);
                write!(f, "{kind} {link} `{label}: {text}` at {}:{}", quote.file, quote.line)
            }
            Culprit::Request => self.kind.fmt(f),
            Culprit::Other(reason) => f.write_str(reason),
        }
    }
}

impl error::Error for Rejection {}

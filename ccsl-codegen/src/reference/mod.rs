//! The interpreters that generated code is tested against, written to be obviously right.
//!
//! They share the parser with the compiler and nothing else, because a shared mistake would pass a
//! differential test. A language supplies an [`Interpreter`], and [`Instant`] answers every question
//! about steps from that. Nodes and monitors have no steps to choose, so [`lustre`] and [`rules`]
//! stand apart, and read the checked tree.

mod arguments;
mod ccsl;
mod clockrdl;
mod conditions;
mod instant;
mod inventory;
pub(crate) mod lustre;
mod random;
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only `replay` explains a breach"))]
pub(crate) mod rules;
mod search;

pub(crate) use instant::{Bounds, Instant};
pub(crate) use random::Random;

use std::{collections::BTreeSet, sync::Arc};

use ccsl_rt::Fault;

use crate::{
    Error,
    frontend::program::Program,
    options::Options,
    source::{Problem, Quote, Sources},
};
use conditions::{Condition, Conditions};

/// Clocks by position: the visible ones in order, then the hidden ones in order. Inside an
/// interpreter they are by number, as [`inventory`] explains.
pub(crate) type Clocks = BTreeSet<usize>;

pub(crate) type State = Arc<dyn Interpreter>;

/// A spec in one state. Evaluation recurses, so `conditions` and `after` need a deep stack.
pub(crate) trait Interpreter: Send + Sync {
    fn outline(&self) -> &Outline;

    /// What each constraint asks of the next step.
    fn conditions(&self) -> Result<Conditions<'_>, Undefined>;

    /// The state after an allowed step, which includes its hidden clocks.
    fn after(&self, step: &Clocks, prints: &mut Vec<String>) -> Result<State, Halt>;

    /// The visible clocks that never tick again.
    fn dead(&self) -> Clocks;

    /// Equal for equal states. It only guides the walks and the shrinking.
    fn fingerprint(&self) -> u64;
}

/// What is the same in every state of a spec.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub(crate) visible: Vec<String>,
    pub(crate) hidden_count: usize,
    pub(crate) inputs: Clocks,
    pub(crate) constraints: Vec<Citation>,
}

/// A constraint as a violation names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Citation {
    pub(crate) label: String,
    pub(crate) quote: Quote,
}

/// Why a step has no successor. Constraints are given by position.
#[derive(Debug)]
pub(crate) enum Halt {
    Refused(usize),
    Limit(usize),
    Fault(usize, Fault),
    Contradiction,
    Undefined(Undefined),
}

/// Something that the language gives no meaning, so the compiler should have refused the spec.
#[derive(Debug)]
pub(crate) struct Undefined(pub(crate) String);

/// The initial state. It needs a deep stack.
pub(crate) fn start(
    program: Program,
    sources: &Sources,
    options: &Options,
) -> Result<State, Undefined> {
    match &program.ccsl {
        Some(ccsl) => ccsl::start(ccsl, program.clockrdl, sources, options),
        None => clockrdl::start(program.clockrdl, sources, options),
    }
}

impl Outline {
    pub(crate) fn position(&self, clock: &str) -> Option<usize> {
        self.visible.iter().position(|name| name == clock)
    }

    pub(crate) fn all(&self) -> Clocks {
        (0..self.visible.len()).collect()
    }

    pub(crate) fn names(&self, clocks: &Clocks) -> Vec<&str> {
        clocks.iter().map(|&clock| self.visible[clock].as_str()).collect()
    }
}

impl From<Undefined> for Error {
    fn from(Undefined(reason): Undefined) -> Self {
        let message = format!("the reference interpreter cannot run this spec: {reason}");
        Self::from_problem(Problem::unplaced(message))
    }
}

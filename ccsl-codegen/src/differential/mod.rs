//! Tests a generated controller against an interpreter that shares only the parser with the compiler.
//!
//! [`check`] walks both from a seed and compares their answers in every state on the way. [`Test`]
//! does the same with settings, and [`Reference`] is the interpreter on its own. [`check_node`] tests a
//! Lustre node and [`check_monitor`] a monitor, whose interpreters also share the checker.
//!
//! ```
//! use ccsl_codegen::{Spec, differential};
//!
//! ccsl_macros::ccsl! { struct Link = "src/differential/link.crd"; }
//!
//! differential::check::<Link>(&Spec::file("src/differential/link.crd"), 1)?;
//! # Ok::<(), differential::Mismatch>(())
//! ```

mod compare;
mod coverage;
mod feed;
mod mismatch;
mod monitor;
mod node;
mod query;
mod reactions;
mod rejection;
mod sequence;
mod shrink;
mod standalone;
mod subject;
mod visited;
mod walk;

pub use coverage::Coverage;
pub use mismatch::Mismatch;
pub use rejection::Rejection;
pub use standalone::Reference;

use ccsl_rt::{__private::Cells, Controller, Monitor, Node};

use crate::{
    Checked, Error, Machine, Spec,
    reference::{self, State},
    source::Problem,
    stack,
};
use compare::Bench;
use subject::{Adapter, Subject};

/// Runs a [`Test`] of the controller `M` from `seed`, with the default number of walks and steps.
///
/// # Errors
/// `M` does not behave as `spec` says, or `spec` does not compile.
pub fn check<M>(spec: &Spec, seed: u64) -> Result<(), Mismatch>
where
    M: Controller + Default + Clone + PartialEq,
{
    Test::new(spec).seed(seed).run::<M>().map(|_| ())
}

/// Runs a [`Test`] of the node `N` from `seed`, with the default number of walks and steps.
///
/// ```
/// use ccsl_codegen::{Spec, differential};
///
/// ccsl_macros::ccsl! {
///     struct Delay = lustre "node delay(x : int) returns (y : int); let y = 0 fby x; tel";
/// }
///
/// let text = "node delay(x : int) returns (y : int); let y = 0 -> pre x; tel";
/// differential::check_node::<Delay>(&Spec::text("delay.lus", text), 1)?;
/// # Ok::<(), differential::Mismatch>(())
/// ```
///
/// # Errors
/// `N` does not behave as `spec` says, or `spec` does not compile.
pub fn check_node<N>(spec: &Spec, seed: u64) -> Result<(), Mismatch>
where
    N: Node<Input: Cells, Output: Cells> + Default,
{
    Test::new(spec).seed(seed).run_node::<N>().map(|_| ())
}

/// Runs a [`Test`] of the monitor `M` from `seed`, with the default number of walks and steps.
///
/// ```
/// use ccsl_codegen::{Spec, differential};
///
/// ccsl_macros::ccsl! { struct Link = "src/differential/link.tlr"; }
///
/// differential::check_monitor::<Link>(&Spec::file("src/differential/link.tlr"), 1)?;
/// # Ok::<(), differential::Mismatch>(())
/// ```
///
/// # Errors
/// `M` does not behave as `spec` says, or `spec` does not compile.
pub fn check_monitor<M>(spec: &Spec, seed: u64) -> Result<(), Mismatch>
where
    M: Monitor<Time: Cells> + Default,
{
    Test::new(spec).seed(seed).run_monitor::<M>().map(|_| ())
}

/// A differential test. The same settings always give the same result.
///
/// ```
/// use ccsl_codegen::{Spec, differential::Test};
///
/// ccsl_macros::ccsl! { struct Link = "src/differential/link.crd"; }
///
/// let spec = Spec::file("src/differential/link.crd");
/// let coverage = Test::new(&spec).seed(7).walks(3).steps(50).run::<Link>()?;
/// assert_eq!(coverage.steps(), 150);
/// assert!(coverage.refusals() > 0);
/// assert_eq!(coverage.faults(), 0);
/// # Ok::<(), ccsl_codegen::differential::Mismatch>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Test {
    spec: Spec,
    seed: u64,
    walks: usize,
    steps: usize,
}

impl Test {
    /// A test against `spec`, which needs the options that the machine was generated with.
    pub fn new(spec: &Spec) -> Self {
        Self { spec: spec.clone(), seed: 0, walks: 8, steps: 100 }
    }

    /// Sets the seed of every random choice. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets how often the test starts from the initial state. The default is 8.
    pub fn walks(mut self, walks: usize) -> Self {
        self.walks = walks;
        self
    }

    /// Sets the most steps that one walk takes. The default is 100.
    pub fn steps(mut self, steps: usize) -> Self {
        self.steps = steps;
        self
    }

    /// Runs the controller `M` beside the interpreter.
    ///
    /// # Errors
    /// `M` does not behave as the spec says, or the spec does not compile.
    pub fn run<M>(&self) -> Result<Coverage, Mismatch>
    where
        M: Controller + Default + Clone + PartialEq,
    {
        self.run_on(Adapter::<M>::boxed)
    }

    /// Runs the node `N` beside the interpreter, on random inputs.
    ///
    /// # Errors
    /// `N` does not behave as the spec says, or the spec does not compile.
    pub fn run_node<N>(&self) -> Result<Coverage, Mismatch>
    where
        N: Node<Input: Cells, Output: Cells> + Default,
    {
        node::run(self, node::subject::boxed::<N>)
    }

    /// Runs the monitor `M` beside the interpreter, on random logs. Each step is an instant.
    ///
    /// # Errors
    /// `M` does not behave as the spec says, or the spec does not compile.
    pub fn run_monitor<M>(&self) -> Result<Coverage, Mismatch>
    where
        M: Monitor<Time: Cells> + Default,
    {
        monitor::run(self, monitor::subject::boxed::<M>)
    }

    /// The controller is made on the deep stack, so it need be neither `Send` nor small.
    fn run_on<'a>(&self, subject: fn() -> Box<dyn Subject + 'a>) -> Result<Coverage, Mismatch> {
        stack::on_deep_stack(|| {
            let initial = initial_state(&self.spec)?;
            let mut subject = subject();
            let mut bench = Bench::new(&mut *subject, initial.clone());
            let outline = initial.outline();
            bench.compare_clocks().map_err(|text| Mismatch::new(outline, self.seed, &[], &text))?;
            walk::run(&mut bench, self).map_err(|failure| {
                let failure = shrink::shrink(&mut bench, *failure);
                Mismatch::new(outline, self.seed, &failure.trace, &failure.difference)
            })
        })
    }
}

/// Of the reference interpreter. It needs a deep stack.
fn initial_state(spec: &Spec) -> Result<State, Error> {
    let Checked { loader, machine, .. } = crate::check(spec, crate::Purpose::Meaning)?;
    let Machine::Controller { program, .. } = machine else { return Err(other_kind("controller")) };
    Ok(reference::start(*program, &loader.sources, &spec.options)?)
}

fn other_kind(machine: &str) -> Error {
    Error::from_problem(Problem::io(format!("the spec is not that of a {machine}")))
}

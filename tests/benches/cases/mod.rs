//! Each generated controller beside its baseline. Shared by the benchmark and `tests/baselines.rs`.

#[path = "../baselines/mod.rs"]
mod baselines;
mod compare;
mod workload;

use ccsl_macros::ccsl;
use ccsl_rt::{Clock, Controller};

use baselines::Baseline;
use compare::Mask;
pub use compare::Tally;
pub use workload::{Operation, Workload};

ccsl! { struct Alternation = "benches/specs/alternation.crd"; }
ccsl! { #[ccsl(root = "pipeline.of8")] struct Pipeline8 = "benches/specs/pipeline.crd"; }
ccsl! { #[ccsl(root = "pipeline.of32")] struct Pipeline32 = "benches/specs/pipeline.crd"; }
ccsl! { #[ccsl(root = "pipeline.of128")] struct Pipeline128 = "benches/specs/pipeline.crd"; }
ccsl! { struct Dataflow = "benches/specs/dataflow.crd"; }
// One place fewer than there are tasks, so that the queue can overflow.
ccsl! { #[ccsl(queue_capacity = 3)] struct Semaphore = "benches/specs/semaphore.crd"; }

pub const CASES: &[Case] = &[
    Case::new::<Alternation, baselines::Alternation>("alternation"),
    Case::new::<Pipeline8, baselines::Pipeline<7, 1>>("pipeline"),
    Case::new::<Pipeline32, baselines::Pipeline<31, 1>>("pipeline"),
    Case::new::<Pipeline128, baselines::Pipeline<127, 4>>("pipeline"),
    Case::new::<Dataflow, baselines::Dataflow>("dataflow"),
    Case::new::<Semaphore, baselines::Semaphore>("semaphore"),
];

pub struct Case {
    /// Cases of one name are one spec in several sizes, the smallest first.
    pub name: &'static str,
    pub clocks: usize,
    /// Runs both sides. The error describes the first call on which they differ.
    pub compare: fn(Workload) -> Result<Tally, String>,
}

impl Case {
    const fn new<G: Controller + Default, B: Baseline<Mask: Mask>>(name: &'static str) -> Self {
        Self { name, clocks: G::Clock::ALL.len(), compare: compare::compare::<G, B> }
    }
}

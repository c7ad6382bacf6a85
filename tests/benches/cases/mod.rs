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
ccsl! { #[ccsl(root = "Precedes8")] struct Precedes8 = "benches/specs/precedes.ccsl"; }
ccsl! { #[ccsl(root = "Precedes128")] struct Precedes128 = "benches/specs/precedes.ccsl"; }
ccsl! { #[ccsl(root = "Precedes1024")] struct Precedes1024 = "benches/specs/precedes.ccsl"; }
ccsl! { #[ccsl(root = "Causes8")] struct Causes8 = "benches/specs/causes.ccsl"; }
ccsl! { #[ccsl(root = "Causes128")] struct Causes128 = "benches/specs/causes.ccsl"; }
ccsl! { #[ccsl(root = "Causes1024")] struct Causes1024 = "benches/specs/causes.ccsl"; }
ccsl! { pub struct Tasks = "benches/specs/tasks.ccsl"; }

const CALLS: usize = 10_000;

pub const CASES: &[Case] = &[
    Case::new::<Alternation, baselines::Alternation>("alternation"),
    Case::new::<Pipeline8, baselines::Pipeline<7, 1>>("pipeline"),
    Case::new::<Pipeline32, baselines::Pipeline<31, 1>>("pipeline"),
    Case::new::<Pipeline128, baselines::Pipeline<127, 4>>("pipeline"),
    Case::new::<Dataflow, baselines::Dataflow>("dataflow"),
    Case::new::<Semaphore, baselines::Semaphore>("semaphore"),
    Case::wide::<Precedes8, baselines::Precedes<7, 1>>("precedes", CALLS),
    Case::wide::<Precedes128, baselines::Precedes<127, 4>>("precedes", CALLS / 5),
    Case::wide::<Precedes1024, baselines::Precedes<1023, 32>>("precedes", CALLS / 20),
    Case::wide::<Causes8, baselines::Causes<7, 1>>("causes", CALLS),
    Case::wide::<Causes128, baselines::Causes<127, 4>>("causes", CALLS / 5),
    Case::wide::<Causes1024, baselines::Causes<1023, 32>>("causes", CALLS / 20),
    Case::new::<Tasks, baselines::Tasks>("tasks"),
];

pub struct Case {
    /// Cases of one name are one spec in several sizes, the smallest first.
    pub name: &'static str,
    pub clocks: usize,
    /// How many calls the benchmark makes. Large cases get fewer, to keep its run short.
    pub calls: usize,
    /// Runs both sides. The error describes the first call on which they differ.
    pub compare: fn(Workload) -> Result<Tally, String>,
}

impl Case {
    const fn new<G: Controller + Default, B: Baseline<Mask: Mask>>(name: &'static str) -> Self {
        let clocks = G::Clock::ALL.len();
        Self { name, clocks, calls: CALLS, compare: compare::compare::<G, B, u8> }
    }

    /// For a baseline that can have more constraints than a byte can number.
    const fn wide<G: Controller + Default, B: Baseline<u16, Mask: Mask>>(
        name: &'static str,
        calls: usize,
    ) -> Self {
        Self { name, clocks: G::Clock::ALL.len(), calls, compare: compare::compare::<G, B, u16> }
    }
}

//! Each generated controller beside its baseline. `targets/bench` measures them, and
//! `tests/baselines.rs` checks that they agree.

#![no_std]

#[path = "../baselines/mod.rs"]
pub mod baselines;
mod compare;
mod draws;
mod monitors;
mod nodes;
mod pair;
mod workload;

use ccsl_macros::ccsl;

pub use compare::{Case, Difference, Direct, Mask, Meter, Side, Tally, compare};
pub use monitors::each_monitor;
pub use nodes::each_node;
pub use pair::{Pair, Visitor};
pub use workload::{Operation, Workload};

ccsl! { pub struct Alternation = "../specs/alternation.crd"; }
ccsl! { #[ccsl(root = "pipeline.of8")] pub struct Pipeline8 = "../specs/pipeline.crd"; }
ccsl! { #[ccsl(root = "pipeline.of32")] pub struct Pipeline32 = "../specs/pipeline.crd"; }
ccsl! { #[ccsl(root = "pipeline.of128")] pub struct Pipeline128 = "../specs/pipeline.crd"; }
ccsl! { pub struct Dataflow = "../specs/dataflow.crd"; }
// One place fewer than there are tasks, so that the queue can overflow.
ccsl! { #[ccsl(queue_capacity = 3)] pub struct Semaphore = "../specs/semaphore.crd"; }
ccsl! { #[ccsl(root = "Precedes8")] pub struct Precedes8 = "../specs/precedes.ccsl"; }
ccsl! { #[ccsl(root = "Precedes128")] pub struct Precedes128 = "../specs/precedes.ccsl"; }
ccsl! { #[ccsl(root = "Precedes1024")] pub struct Precedes1024 = "../specs/precedes.ccsl"; }
ccsl! { #[ccsl(root = "Causes8")] pub struct Causes8 = "../specs/causes.ccsl"; }
ccsl! { #[ccsl(root = "Causes128")] pub struct Causes128 = "../specs/causes.ccsl"; }
ccsl! { #[ccsl(root = "Causes1024")] pub struct Causes1024 = "../specs/causes.ccsl"; }
ccsl! { pub struct Tasks = "../specs/tasks.ccsl"; }

/// Calls the macro `$each` for every case, with its name, the generated type, the baseline, the
/// type that numbers its constraints, and the number of calls. The smallest of one name comes first.
#[macro_export]
macro_rules! each_case {
    ($each:ident) => {
        $each!("alternation", Alternation, $crate::baselines::Alternation, u8, 10_000);
        $each!("pipeline", Pipeline8, $crate::baselines::Pipeline<7, 1>, u8, 10_000);
        $each!("pipeline", Pipeline32, $crate::baselines::Pipeline<31, 1>, u8, 10_000);
        $each!("pipeline", Pipeline128, $crate::baselines::Pipeline<127, 4>, u8, 10_000);
        $each!("dataflow", Dataflow, $crate::baselines::Dataflow, u8, 10_000);
        $each!("semaphore", Semaphore, $crate::baselines::Semaphore, u8, 10_000);
        $each!("precedes", Precedes8, $crate::baselines::Precedes<7, 1>, u16, 10_000);
        $each!("precedes", Precedes128, $crate::baselines::Precedes<127, 4>, u16, 2_000);
        $each!("precedes", Precedes1024, $crate::baselines::Precedes<1023, 32>, u16, 500);
        $each!("causes", Causes8, $crate::baselines::Causes<7, 1>, u16, 10_000);
        $each!("causes", Causes128, $crate::baselines::Causes<127, 4>, u16, 2_000);
        $each!("causes", Causes1024, $crate::baselines::Causes<1023, 32>, u16, 500);
        $each!("tasks", Tasks, $crate::baselines::Tasks, u8, 10_000);
    };
}

macro_rules! implement_case {
    ($name:literal, $Generated:ident, $Baseline:ty, $Index:ty, $calls:literal) => {
        impl Case for $Generated {
            type Baseline = $Baseline;
            type Index = $Index;
            const NAME: &str = $name;
            const CALLS: usize = $calls;
        }
    };
}

each_case!(implement_case);

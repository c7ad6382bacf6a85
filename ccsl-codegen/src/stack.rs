//! A stack that is deep enough for the passes.

use std::{panic, thread};

/// Enough for the depths of `limits` in an unoptimised build. Only the pages touched are ever mapped.
const STACK_BYTES: usize = 128 << 20;

/// Runs recursive passes on a stack of known size, whatever thread the caller is on.
pub(crate) fn on_deep_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
            Ok(worker) => worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
            Err(_) => work(),
        }
    })
}

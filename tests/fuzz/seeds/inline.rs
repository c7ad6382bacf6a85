import "std/kernel.crd";
const DEPTH = 2;
relation pair(a, b) { a alternates b; }
/// Docs.
#[derive(PartialOrd)]
#[cfg(all())]
#[ccsl(name = Other, crate = ::hal::rt, inputs = [filter, "start"], queue_capacity = 4)]
pub(crate) spec Sampler {
    /// The timer.
    input tick;
    clock start, filter, r#in = tick.every(3);
    start precedes filter max DEPTH;
}

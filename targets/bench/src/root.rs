//! For geometric means.

/// By bisection, since `core` has no `powf`.
pub fn root(value: f64, degree: u32) -> f64 {
    let (mut low, mut high) = (0.0, value.max(1.0));
    // Enough halvings to come down from the largest `f64`.
    for _ in 0..1100 {
        let middle = f64::midpoint(low, high);
        let power: f64 = (0..degree).map(|_| middle).product();
        *(if power < value { &mut low } else { &mut high }) = middle;
    }
    high
}

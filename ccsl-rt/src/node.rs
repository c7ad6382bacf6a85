use crate::Constraint;

/// A state machine that computes outputs from inputs, step by step. Generated code implements it.
///
/// ```
/// use ccsl_rt::Node;
///
/// ccsl_macros::ccsl! {
///     struct Total = lustre "
///         node total(amount : int) returns (sum : int);
///         let
///             sum = amount + (0 -> pre sum);
///             assert amount >= 0;
///         tel";
/// }
///
/// let mut total = Total::new();
/// assert_eq!(total.step(TotalInput { amount: 5 }).sum, 5);
/// assert_eq!(total.failed_assertion(), None);
/// assert_eq!(total.step(TotalInput { amount: -2 }).sum, 3);
/// assert_eq!(total.failed_assertion().unwrap().text(), "assert amount >= 0");
/// ```
pub trait Node {
    /// The struct of its inputs.
    type Input;
    /// The struct of its outputs.
    type Output;

    /// Every `assert` that it can reach, in the order of the program's text. Each is labelled with
    /// the name of its node. They take flash only in firmware that uses them.
    const ASSERTIONS: &'static [Constraint] = &[];

    /// Takes one step. It cannot fail: an operation without a result gives zero.
    fn step(&mut self, input: Self::Input) -> Self::Output;

    /// The first of [`ASSERTIONS`](Self::ASSERTIONS) that failed in the last step.
    #[inline]
    fn failed_assertion(&self) -> Option<&'static Constraint> {
        Self::ASSERTIONS.get(self.failed_assertion_index()?)
    }

    /// Its position there. It is what to log where there is no flash to spare for texts.
    #[inline]
    fn failed_assertion_index(&self) -> Option<usize> {
        None
    }
}

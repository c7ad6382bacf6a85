//! A node: state, and a step from inputs to outputs that cannot fail.

use super::{Body, Expr, Origin, State, Type};

#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    /// As the program spells it.
    pub(crate) name: String,
    pub(crate) inputs: Vec<Port>,
    pub(crate) outputs: Vec<Port>,
    /// What the program calls its records and enums.
    pub(crate) type_names: Vec<(String, Type)>,
    /// Each calls only earlier ones.
    pub(crate) procedures: Vec<Procedure>,
    /// It takes the inputs. It gives each output, an optional one followed by whether it is present;
    /// and then, if there are assertions, the rank of the first that failed. `None` after an error.
    pub(crate) main: Option<Procedure>,
    /// The last has rank 1, the one before it rank 2, and so on.
    pub(crate) assertions: Vec<Origin>,
}

#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub(crate) name: String,
    pub(crate) ty: Type,
    /// It has a value only in some steps.
    pub(crate) is_optional: bool,
}

/// A function with state of its own, which `Variable::State` numbers. It cannot fault.
#[derive(Clone, Debug)]
pub(crate) struct Procedure {
    pub(crate) name: String,
    pub(crate) state: Vec<State>,
    /// How many of the first locals are parameters.
    pub(crate) parameters: usize,
    pub(crate) body: Body,
    /// They are worked out after the body, and read no state.
    pub(crate) results: Vec<Expr>,
}

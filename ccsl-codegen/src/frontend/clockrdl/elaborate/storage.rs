//! Where variables are kept: those that members of a sequence take turns in, and those shared by `ref`.

use crate::{
    frontend::clockrdl::{lower::Ty, value::Value},
    ir::{self, Builder, StateId},
    source::Span,
};

/// Hands out variables, reusing those of members that cannot be alive at the same time.
#[derive(Default)]
pub(super) struct Pool {
    in_use: Vec<StateId>,
    spare: Vec<StateId>,
}

impl Pool {
    pub(super) fn take(
        &mut self,
        builder: &mut Builder,
        owner: &str,
        variable: &ir::StateVariable,
        initial: &ir::Value,
    ) -> StateId {
        let fitting = self
            .spare
            .iter()
            .position(|spare| builder.controller.state[spare.0].variable.ty == variable.ty);
        let taken = match fitting {
            Some(position) => self.spare.remove(position),
            None => builder.new_state(owner, &variable.name, variable.ty.clone(), initial.clone()),
        };
        self.in_use.push(taken);
        taken
    }

    pub(super) fn mark(&self) -> usize {
        self.in_use.len()
    }

    /// Lets what comes next reuse the variables taken since `mark`, and gives them.
    pub(super) fn lend(&mut self, mark: usize) -> Vec<StateId> {
        let lent = self.in_use.split_off(mark);
        self.spare.extend(&lent);
        lent
    }

    /// Ends the loan, for variables that are not in use again.
    pub(super) fn reclaim(&mut self, lent: &[StateId]) {
        self.in_use.extend(self.spare.extract_if(.., |spare| lent.contains(spare)));
    }
}

/// A variable of a composite.
pub(super) struct Shared {
    pub(super) owner: String,
    pub(super) name: String,
    pub(super) value: Value,
    pub(super) origin: Span,
    /// Where it is kept and what its users have made of its type, once a `ref` reaches it.
    pub(super) stored: Option<(StateId, Ty)>,
}

//! A controller on the desk. `run` and `graph` hold the rest of what can be done with it.

use super::Report;
use crate::{
    explore::{self, Model},
    ir,
    solver::CircuitEvaluator,
    source::Problem,
    stack,
};

/// A controller that is ready to be run.
pub struct ControllerDesk {
    pub(super) model: Model,
}

impl ControllerDesk {
    pub(super) fn new(controller: ir::Controller) -> Result<Self, Problem> {
        let answerer = stack::on_deep_stack(|| CircuitEvaluator::new(&controller))?;
        Ok(Self { model: Model { controller, answerer } })
    }

    /// Explores the states. `progress` gets how many have been found.
    pub fn check(&self, most_states: usize, progress: &(dyn Fn(usize) + Sync)) -> Report {
        stack::on_deep_stack(|| explore::check(&self.model, most_states, progress))
    }
}

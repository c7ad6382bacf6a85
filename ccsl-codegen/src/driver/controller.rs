//! What the commands do with a controller. `run` and `graph` add simulation, replay and drawing.

use super::Report;
use crate::{
    ir,
    solver::CircuitEvaluator,
    source::Problem,
    stack,
    verify::{self, Model},
};

/// A controller that is ready to be run.
pub struct ControllerDriver {
    pub(super) model: Model,
}

impl ControllerDriver {
    pub(super) fn new(controller: ir::Controller) -> Result<Self, Problem> {
        let answerer = stack::on_deep_stack(|| CircuitEvaluator::new(&controller))?;
        Ok(Self { model: Model { controller, answerer } })
    }

    /// Explores the states. `progress` gets how many have been found.
    pub fn check(&self, most_states: usize, progress: &(dyn Fn(usize) + Sync)) -> Report {
        stack::on_deep_stack(|| verify::check(&self.model, most_states, progress))
    }
}

//! The machines that the checks run on every core: each example, and specs that between them use
//! every feature of the languages.
#![no_std]

mod controllers;
mod digest;
mod monitors;
mod nodes;
mod reactive;

use ccsl_rt::{__private::Cells, Clock, Controller, Monitor, Node};

pub use controllers::Radio;
pub use digest::Digest;
pub use reactive::visit as visit_reactive;

/// A check of controllers that are driven by one input at a time.
pub trait ReactionVisitor {
    /// Checks `react` of `M`, which has generated reactions.
    fn reactions<M: Controller + Clone + Default>(&mut self, name: &str);

    /// Checks `react` of `M`, which falls back on the solver.
    fn solved_reactions<M: Controller + Clone + Default>(&mut self, name: &str) {
        self.reactions::<M>(name);
    }
}

/// A check, with a method for each kind of machine.
pub trait Visitor: ReactionVisitor {
    /// Checks the controller `M`.
    fn controller<M: Controller + Clone + Default>(&mut self, name: &str);

    /// Checks the node `N`.
    fn node<N: Node<Input: Cells, Output: Cells> + Default>(&mut self, name: &str);

    /// Checks the monitor `M`.
    fn monitor<M: Monitor<Time: Cells> + Default>(&mut self, name: &str);

    /// Checks the monitor `M`, whose rules import the clocks `C`.
    fn monitor_of<M: Monitor<Time: Cells> + Default, C: Clock>(&mut self, name: &str);
}

/// Shows every machine to `visitor`.
pub fn visit_all(visitor: &mut impl Visitor) {
    controllers::visit(visitor);
    nodes::visit(visitor);
    monitors::visit(visitor);
    visit_reactive(visitor);
}

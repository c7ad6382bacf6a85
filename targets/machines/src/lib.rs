//! The machines that the checks run on every core: each example, and specs that between them use
//! every feature of the languages.
#![no_std]

mod controllers;
mod digest;
mod nodes;

use ccsl_rt::{__private::Cells, Controller, Node};

pub use digest::Digest;

/// A check, with a method for each kind of machine.
pub trait Visitor {
    /// Checks the controller `M`.
    fn controller<M: Controller + Clone + Default>(&mut self, name: &str);

    /// Checks the node `N`.
    fn node<N: Node<Input: Cells, Output: Cells> + Default>(&mut self, name: &str);
}

/// Shows every machine to `visitor`.
pub fn visit_all(visitor: &mut impl Visitor) {
    controllers::visit(visitor);
    nodes::visit(visitor);
}

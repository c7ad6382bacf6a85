//! Random Lustre programs that are well typed, well clocked and causal.

mod call;
mod construct;
mod expression;
mod node;
mod types;

use std::cell::RefCell;

pub use construct::Construct;
use node::{Node, Scope};
use types::Types;

use crate::{
    choices::{Choices, RandomSpec},
    rng::Rng,
    sample::Sample,
};

/// What the nodes of one program share.
struct Program {
    choices: Choices<Construct>,
    types: Types,
    nodes: RefCell<Vec<Node>>,
}

/// The program of a seed. Its main node is `main`.
pub fn generate(seed: u64) -> RandomSpec<Construct> {
    write(seed, None)
}

/// The same program, with the equations of each node in another order.
pub fn generate_shuffled(seed: u64) -> RandomSpec<Construct> {
    write(seed, Some(&Rng::new(!seed)))
}

fn write(seed: u64, order: Option<&Rng>) -> RandomSpec<Construct> {
    let choices = Choices::new(seed);
    let program = Program { types: Types::new(&choices), choices, nodes: RefCell::default() };
    let main = Scope::new(&program, 0, true).with_free_interface("main".to_owned());
    let mut text = program.types.declarations();
    for node in program.nodes.borrow().iter().chain([&main]) {
        text += &node.text(order);
    }
    program.choices.finish(Sample::new("main.lus", text))
}

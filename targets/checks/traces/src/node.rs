//! The walk of a generated node. `tests/tests/firmware/node.rs` is its twin on the reference
//! interpreter.

use core::fmt::{self, Write};

use ccsl_rt::{__private::Cells, Node};

use crate::{
    cells::{Draws, write_cell, write_failure},
    walk::Walk,
};

pub struct NodeWalk<N> {
    node: N,
    draws: Draws,
}

impl<N: Default> NodeWalk<N> {
    pub fn new() -> Self {
        Self { node: N::default(), draws: Draws::new() }
    }
}

impl<N: Node<Input: Cells, Output: Cells>> Walk for NodeWalk<N> {
    fn step(&mut self, _: usize, trace: &mut dyn Write) -> fmt::Result {
        let (output, mut written) = (self.node.step(Cells::read(&mut self.draws)), Ok(()));
        output.write(&mut |cell| written = written.and_then(|()| write_cell(trace, cell)));
        written.and_then(|()| write_failure(trace, self.node.failed_assertion_index()))
    }
}

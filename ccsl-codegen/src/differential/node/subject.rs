//! A generated node behind flat lists of cells, so that the test is compiled once for all nodes.

use ccsl_rt::{
    __private::{Cell, Cells},
    Node,
};

use crate::differential::feed::Feed;

pub(in crate::differential) trait Subject {
    fn assertion_count(&self) -> usize;

    /// The outputs and the first failed assertion. `None` if the cells do not fit its inputs.
    fn step(&mut self, inputs: &[Cell]) -> Option<(Vec<Cell>, Option<usize>)>;
}

pub(in crate::differential) fn boxed<'a, N>() -> Box<dyn Subject + 'a>
where
    N: Node<Input: Cells, Output: Cells> + Default + 'a,
{
    Box::new(N::default())
}

impl<N: Node<Input: Cells, Output: Cells>> Subject for N {
    fn assertion_count(&self) -> usize {
        N::ASSERTIONS.len()
    }

    fn step(&mut self, inputs: &[Cell]) -> Option<(Vec<Cell>, Option<usize>)> {
        Feed::all(inputs, N::Input::read).map(|input| {
            let mut outputs = Vec::new();
            Node::step(self, input).write(&mut |cell| outputs.push(cell));
            (outputs, self.failed_assertion_index())
        })
    }
}

//! A generated node behind flat lists of cells, so that the test is compiled once for all nodes.

use std::slice;

use ccsl_rt::{
    __private::{Cell, Cells, Source},
    Node,
};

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
        let mut feed = Feed { cells: inputs.iter(), fits: true };
        let input = N::Input::read(&mut feed);
        (feed.fits && feed.cells.len() == 0).then(|| {
            let mut outputs = Vec::new();
            Node::step(self, input).write(&mut |cell| outputs.push(cell));
            (outputs, self.failed_assertion_index())
        })
    }
}

struct Feed<'a> {
    cells: slice::Iter<'a, Cell>,
    fits: bool,
}

impl Feed<'_> {
    fn misfit<T: Default>(&mut self) -> T {
        self.fits = false;
        T::default()
    }
}

impl Source for Feed<'_> {
    fn bool(&mut self) -> bool {
        if let Some(&Cell::Bool(truth)) = self.cells.next() { truth } else { self.misfit() }
    }

    fn integer(&mut self) -> i64 {
        if let Some(&Cell::Integer(number)) = self.cells.next() { number } else { self.misfit() }
    }

    fn real(&mut self) -> f64 {
        if let Some(&Cell::Real(number)) = self.cells.next() { number } else { self.misfit() }
    }
}

//! Makes typed values of flat lists of cells.

use std::slice;

use ccsl_rt::__private::{Cell, Source};

pub(super) struct Feed<'a> {
    cells: slice::Iter<'a, Cell>,
    fits: bool,
}

impl<'a> Feed<'a> {
    /// `None` unless `read` takes all the cells, each as what it is.
    pub(super) fn all<T>(cells: &'a [Cell], read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let mut feed = Self { cells: cells.iter(), fits: true };
        let value = read(&mut feed);
        (feed.fits && feed.cells.len() == 0).then_some(value)
    }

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

use core::{cmp::Ordering, fmt, hash};

use heapless::Deque;

use super::checked::position;
use crate::Fault;

/// Where a queue keeps the elements that it starts with. A `Deque` cannot be filled in a `const fn`,
/// so they stay in flash until the first change.
pub trait Seed<T>: Copy {
    const NONE: Self;

    fn items(&self) -> &[T];
}

/// For specs whose queues all start empty: it costs nothing.
impl<T> Seed<T> for () {
    const NONE: Self = ();

    #[inline(always)]
    fn items(&self) -> &[T] {
        &[]
    }
}

impl<T> Seed<T> for &'static [T] {
    const NONE: Self = &[];

    #[inline(always)]
    fn items(&self) -> &[T] {
        self
    }
}

/// A spec's queue. Equality, order and hash look at the elements alone.
#[derive(Clone)]
pub struct Queue<T, const N: usize, S = ()> {
    /// At most one of the two holds elements.
    seed: S,
    deque: Deque<T, N>,
}

/// A queue that can start with elements.
pub type Seeded<T, const N: usize> = Queue<T, N, &'static [T]>;

impl<T, const N: usize> Seeded<T, N> {
    /// `seed` must fit in the queue.
    pub const fn seeded(seed: &'static [T]) -> Self {
        Self { seed, deque: Deque::new() }
    }
}

impl<T: Clone, const N: usize, S: Seed<T>> Queue<T, N, S> {
    pub const EMPTY: Self = Self { seed: S::NONE, deque: Deque::new() };

    /// `items` must fit in the queue.
    #[inline]
    pub fn of(items: &[T]) -> Self {
        let mut queue = Self::EMPTY;
        for item in items {
            let _ = queue.deque.push_back(item.clone());
        }
        queue
    }

    #[inline]
    fn changing(&mut self) -> &mut Deque<T, N> {
        if !self.seed.items().is_empty() {
            *self = Self::of(self.seed.items());
        }
        &mut self.deque
    }

    fn iter(&self) -> impl Iterator<Item = &T> {
        self.seed.items().iter().chain(&self.deque)
    }

    #[inline]
    pub fn size(&self) -> i32 {
        (self.seed.items().len() + self.deque.len()) as i32
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.seed.items().is_empty() && self.deque.is_empty()
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.seed.items().len() == N || self.deque.is_full()
    }

    #[inline]
    pub fn first(&self) -> Result<&T, Fault> {
        self.seed.items().first().or(self.deque.front()).ok_or(Fault::EmptyQueue)
    }

    #[inline]
    pub fn last(&self) -> Result<&T, Fault> {
        self.seed.items().last().or(self.deque.back()).ok_or(Fault::EmptyQueue)
    }

    #[inline]
    pub fn element(&self, index: i32) -> Result<&T, Fault> {
        let index = position(index);
        self.seed.items().get(index).or(self.deque.get(index)).ok_or(Fault::IndexOutOfRange)
    }

    #[inline]
    pub fn element_mut(&mut self, index: i32) -> Result<&mut T, Fault> {
        self.changing().get_mut(position(index)).ok_or(Fault::IndexOutOfRange)
    }

    #[inline]
    pub fn add_first(&mut self, item: T) -> Result<(), Fault> {
        self.changing().push_front(item).map_err(|_| Fault::FullQueue)
    }

    #[inline]
    pub fn add_last(&mut self, item: T) -> Result<(), Fault> {
        self.changing().push_back(item).map_err(|_| Fault::FullQueue)
    }

    #[inline]
    pub fn remove_first(&mut self) -> Result<T, Fault> {
        self.changing().pop_front().ok_or(Fault::EmptyQueue)
    }

    #[inline]
    pub fn remove_last(&mut self) -> Result<T, Fault> {
        self.changing().pop_back().ok_or(Fault::EmptyQueue)
    }
}

impl<T: Clone + PartialEq, const N: usize, S: Seed<T>> PartialEq for Queue<T, N, S> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: Clone + Eq, const N: usize, S: Seed<T>> Eq for Queue<T, N, S> {}

impl<T: Clone + PartialOrd, const N: usize, S: Seed<T>> PartialOrd for Queue<T, N, S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.iter().partial_cmp(other.iter())
    }
}

impl<T: Clone + Ord, const N: usize, S: Seed<T>> Ord for Queue<T, N, S> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other.iter())
    }
}

impl<T: Clone + hash::Hash, const N: usize, S: Seed<T>> hash::Hash for Queue<T, N, S> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        state.write_i32(self.size());
        self.iter().for_each(|item| item.hash(state));
    }
}

impl<T: Clone + fmt::Debug, const N: usize, S: Seed<T>> fmt::Debug for Queue<T, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seeded_queue_acts_like_one_that_was_filled() {
        let mut seeded = Seeded::<i32, 3>::seeded(&[1, 2, 3]);
        assert_eq!(seeded, Seeded::of(&[1, 2, 3]));
        assert!(seeded.is_full());
        assert_eq!((seeded.first(), seeded.element(1), seeded.last()), (Ok(&1), Ok(&2), Ok(&3)));
        assert_eq!(seeded.element(-1), Err(Fault::IndexOutOfRange));
        assert_eq!(seeded.add_last(4), Err(Fault::FullQueue));
        assert_eq!(seeded.remove_first(), Ok(1));
        assert_eq!(seeded.add_last(4), Ok(()));
        assert_eq!(seeded, Seeded::seeded(&[2, 3, 4]));
    }
}

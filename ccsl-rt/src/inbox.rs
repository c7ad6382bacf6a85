use core::{
    cell::{Cell, RefCell},
    error::Error,
    fmt,
    future::poll_fn,
    task::{Poll, Waker},
};

use critical_section::{CriticalSection, Mutex};
use heapless::Deque;

use crate::Clock;

/// A queue of up to `N` clocks from interrupts to the [`Scheduler`](crate::Scheduler). It keeps
/// their order and their repeats.
///
/// Any number of interrupts, tasks and threads can post. Each operation is a short critical section,
/// so the firmware needs an implementation of the crate `critical-section`, but no compare-and-swap.
///
/// ```
/// use ccsl_rt::{Inbox, Scheduler, policy::Eager};
/// use MeterClock::{Sample, Tick};
///
/// ccsl_macros::ccsl! { spec Meter { input tick; clock sample = tick.every(2); } }
///
/// static INBOX: Inbox<MeterClock, 8> = Inbox::new();
///
/// // In the timer's interrupt:
/// INBOX.post(Tick)?;
/// INBOX.post(Tick)?;
///
/// // In the main loop:
/// let mut scheduler = Scheduler::new(Meter::new(), Eager);
/// let mut done = Vec::new();
/// while let Some(input) = INBOX.try_take() {
///     scheduler.run(input, |clock| done.push(clock))?;
/// }
/// assert_eq!(done, [Tick, Sample, Tick]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Inbox<C: Clock, const N: usize> {
    clocks: Mutex<RefCell<Deque<C, N>>>,
    lost: Mutex<Cell<u32>>,
    // Wakers run the executor's code, so they are cloned, woken and dropped outside critical sections.
    waiter: Mutex<Cell<Option<Waker>>>,
}

impl<C: Clock, const N: usize> Inbox<C, N> {
    /// An empty inbox. One without room does not compile:
    ///
    /// ```compile_fail,E0080
    /// # ccsl_macros::ccsl! { spec Meter { input tick; } }
    /// static INBOX: ccsl_rt::Inbox<MeterClock, 0> = ccsl_rt::Inbox::new();
    /// ```
    pub const fn new() -> Self {
        const { assert!(N > 0, "an inbox needs room for at least one clock") };
        Self {
            clocks: Mutex::new(RefCell::new(Deque::new())),
            lost: Mutex::new(Cell::new(0)),
            waiter: Mutex::new(Cell::new(None)),
        }
    }

    /// Puts `clock` at the back, and wakes the task that waits in [`take`](Self::take).
    ///
    /// # Errors
    /// The inbox is full. It keeps what it holds, and counts `clock` for [`take_lost`](Self::take_lost).
    pub fn post(&self, clock: C) -> Result<(), InboxFull<C>> {
        let waiter = critical_section::with(|section| {
            if self.with_clocks(section, |clocks| clocks.push_back(clock).ok()).is_none() {
                let lost = self.lost.borrow(section);
                lost.set(lost.get().saturating_add(1));
                return Err(InboxFull { clock });
            }
            Ok(self.waiter.borrow(section).take())
        })?;
        if let Some(waiter) = waiter {
            waiter.wake();
        }
        Ok(())
    }

    /// Takes the oldest clock, if there is one.
    pub fn try_take(&self) -> Option<C> {
        critical_section::with(|section| self.with_clocks(section, Deque::pop_front))
    }

    /// Waits for a clock, on any executor, and takes the oldest.
    ///
    /// The clock leaves the inbox only as the future completes, so cancelling it loses nothing. An
    /// inbox is meant for one waiting task. Several get each clock once between them, but keep
    /// waking each other, so the core does not sleep.
    ///
    /// ```
    /// # use ccsl_rt::{Inbox, Scheduler, Violation, policy::Eager};
    /// # ccsl_macros::ccsl! { spec Meter { input tick; clock sample = tick.every(2); } }
    /// static INBOX: Inbox<MeterClock, 8> = Inbox::new();
    ///
    /// async fn control() -> Result<(), Violation<MeterClock>> {
    ///     let mut scheduler = Scheduler::new(Meter::new(), Eager);
    ///     loop {
    ///         scheduler.run(INBOX.take().await, |clock| println!("{clock}"))?;
    ///     }
    /// }
    /// ```
    // An `async fn` would panic if polled after its end.
    pub fn take(&self) -> impl Future<Output = C> + Send + Unpin {
        poll_fn(|context| self.poll_take(context.waker()))
    }

    /// Is no clock waiting? To sleep without missing one, ask with interrupts masked.
    pub fn is_empty(&self) -> bool {
        critical_section::with(|section| {
            self.with_clocks(section, |clocks| clocks.front().copied()).is_none()
        })
    }

    /// The number of clocks that found the inbox full since the last call. The count does not wrap:
    /// `u32::MAX` means that many or more.
    ///
    /// ```
    /// # ccsl_macros::ccsl! { spec Meter { input tick; } }
    /// # use MeterClock::Tick;
    /// let inbox = ccsl_rt::Inbox::<MeterClock, 1>::new();
    /// assert!(inbox.post(Tick).is_ok());
    /// assert_eq!(inbox.post(Tick).unwrap_err().clock(), Tick);
    /// assert_eq!(inbox.take_lost(), 1);
    /// assert_eq!(inbox.take_lost(), 0);
    /// ```
    #[must_use = "the count starts again from 0"]
    pub fn take_lost(&self) -> u32 {
        critical_section::with(|section| self.lost.borrow(section).take())
    }

    fn poll_take(&self, waker: &Waker) -> Poll<C> {
        let mut waiter = Some(waker.clone());
        // One section, so that no post falls between finding nothing and leaving the waker.
        let oldest = critical_section::with(|section| {
            let oldest = self.with_clocks(section, Deque::pop_front);
            if oldest.is_none() {
                waiter = self.waiter.borrow(section).replace(waiter.take());
            }
            oldest
        });
        if let Some(clock) = oldest {
            return Poll::Ready(clock);
        }
        // Another task has lost its place, and has to ask again.
        if let Some(displaced) = waiter.filter(|displaced| !displaced.will_wake(waker)) {
            displaced.wake();
        }
        Poll::Pending
    }

    /// The borrow cannot fail, since no `access` calls out. `try_` keeps the panic out of the image.
    fn with_clocks<T>(
        &self,
        section: CriticalSection<'_>,
        access: impl FnOnce(&mut Deque<C, N>) -> Option<T>,
    ) -> Option<T> {
        access(&mut *self.clocks.borrow(section).try_borrow_mut().ok()?)
    }
}

impl<C: Clock, const N: usize> Default for Inbox<C, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: Clock, const N: usize> fmt::Debug for Inbox<C, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A copy, so that interrupts are not masked while the text is written.
        let (clocks, lost) = critical_section::with(|section| {
            let clocks = self.with_clocks(section, |clocks| Some(clocks.clone()));
            (clocks.unwrap_or_default(), self.lost.borrow(section).get())
        });
        f.debug_struct("Inbox").field("clocks", &clocks).field("lost", &lost).finish()
    }
}

/// A clock was lost, because its [`Inbox`] had no room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InboxFull<C: Clock> {
    clock: C,
}

impl<C: Clock> InboxFull<C> {
    /// The clock that was lost.
    pub const fn clock(&self) -> C {
        self.clock
    }
}

impl<C: Clock> fmt::Display for InboxFull<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the inbox is full, so `{}` is lost", self.clock.name())
    }
}

impl<C: Clock> Error for InboxFull<C> {}

#[cfg(test)]
mod tests {
    use super::*;

    ccsl_macros::ccsl! { #[ccsl(crate = "crate")] spec Meter { input tick; } }

    #[test]
    fn the_count_of_lost_clocks_stops_at_its_maximum() {
        let inbox = Inbox::<MeterClock, 1>::new();
        critical_section::with(|section| inbox.lost.borrow(section).set(u32::MAX - 1));
        assert_eq!(
            [(); 4].map(|()| inbox.post(MeterClock::Tick).is_ok()),
            [true, false, false, false]
        );
        assert_eq!(inbox.take_lost(), u32::MAX);
    }
}

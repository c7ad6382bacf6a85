use super::{Refusal, Twin};

const PERIODS: [u8; 16] = [8, 10, 12, 14, 15, 16, 18, 20, 24, 25, 28, 30, 32, 36, 40, 50];
/// Each is below its period, so a task has run before it is released again.
const DEADLINES: [u8; 16] = [2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10];

const TIMER: u64 = 1;
const FIRST_RELEASE: u32 = 1;
const FIRST_RUN: u32 = 17;

const FIRST_DEADLINE: u8 = 33;

/// A number for each task, as a word for each binary digit. The lowest digit is first.
type Sliced = [u16; 6];

const AFTER_RELEASE: Sliced = periods_less([1; 16]);
const AT_DEADLINE: Sliced = periods_less(DEADLINES);

#[expect(clippy::indexing_slicing, reason = "it runs at compile time")]
const fn periods_less(amounts: [u8; 16]) -> Sliced {
    let (mut digits, mut position) = ([0; 6], 0);
    while position < 6 * 16 {
        let (digit, task) = (position / 16, position % 16);
        digits[digit] |= ((PERIODS[task] - amounts[task]) as u16 >> digit & 1) << task;
        position += 1;
    }
    digits
}

#[derive(Clone, Copy)]
pub enum Input {
    Timer,
}

/// Each `u16` here has a bit for each task.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Tasks {
    /// The ticks of the timer that pass before the one that releases the task.
    until_release: Sliced,
    ready: u16,
}

impl Tasks {
    /// The tasks that have to run with the next tick of the timer.
    #[inline]
    fn urgent(&self) -> u16 {
        let digits = self.until_release.iter().zip(&AT_DEADLINE);
        digits.fold(self.ready, |urgent, (digit, due)| urgent & !(digit ^ due))
    }

    /// Counts a tick of the timer, and gives the tasks that it releases.
    #[inline]
    fn count_down(&mut self) -> u16 {
        let mut borrow = u16::MAX;
        for digit in &mut self.until_release {
            *digit ^= borrow;
            borrow &= *digit;
        }
        if borrow != 0 {
            // Their counters have wrapped to all ones.
            for (digit, start) in self.until_release.iter_mut().zip(&AFTER_RELEASE) {
                *digit ^= borrow & !start;
            }
        }
        borrow
    }
}

impl Twin for Tasks {
    type Input = Input;
    type Ticks = u64;

    const INPUTS: &[Input] = &[Input::Timer];

    #[inline]
    fn react(&mut self, input: Option<Input>) -> Result<u64, Refusal> {
        let (mut candidates, mut released, mut ticks) = (self.ready, 0, 0);
        if input.is_some() {
            let urgent = if self.ready == 0 { 0 } else { self.urgent() };
            if urgent != 0 {
                let late = urgent & (urgent - 1);
                if late != 0 {
                    return Err(Refusal::Refused(FIRST_DEADLINE + late.trailing_zeros() as u8));
                }
                candidates = urgent;
            }
            released = self.count_down();
            ticks = TIMER | u64::from(released) << FIRST_RELEASE;
        }
        let running = candidates & candidates.wrapping_neg();
        self.ready = self.ready ^ running | released;
        Ok(ticks | u64::from(running) << FIRST_RUN)
    }
}

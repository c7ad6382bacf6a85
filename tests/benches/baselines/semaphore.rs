use heapless::Deque;

use super::{Baseline, Violation};

const TASKS: usize = 4;
/// The semaphore's own constraint follows those of the tasks.
const PERMITS: u8 = TASKS as u8;

/// What a task does next. The value is the bit of that clock for task 0; the other tasks' follow.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Release = 0,
    Grant = 4,
    Ask = 8,
}

impl Next {
    #[inline]
    fn clock(self, task: usize) -> u16 {
        (1 << self as u8) << task
    }
}

pub struct Semaphore {
    tasks: [Next; TASKS],
    free: u8,
    waiting: Deque<u8, 3>,
}

impl Semaphore {
    /// The semaphore does one thing at a time, so an eager step is the earliest clock that can tick.
    #[inline]
    fn earliest_clock(&self) -> u16 {
        let first_to = |next| self.tasks.iter().position(|&task| task == next);
        if let Some(task) = first_to(Next::Release) {
            Next::Release.clock(task)
        } else if let Some(&task) = self.waiting.front() {
            // Nobody holds a permit, so one is free.
            Next::Grant.clock(task.into())
        } else {
            Next::Ask.clock(0)
        }
    }
}

impl Baseline for Semaphore {
    type Mask = u16;

    const INITIAL: Self = Self { tasks: [Next::Ask; TASKS], free: 2, waiting: Deque::new() };

    #[inline]
    fn tick(&mut self, ticks: u16) -> Result<(), Violation> {
        for (task, next) in self.tasks.iter().enumerate() {
            let own = Next::Release.clock(task) | Next::Grant.clock(task) | Next::Ask.clock(task);
            if ticks & own & !next.clock(task) != 0 {
                return Err(Violation::Refused(task as u8));
            }
        }
        if ticks == 0 {
            return Ok(());
        }
        let task = ticks.trailing_zeros() as usize % TASKS;
        let Some(next) = self.tasks.get_mut(task).filter(|_| ticks & (ticks - 1) == 0) else {
            return Err(Violation::Refused(PERMITS));
        };
        match next {
            Next::Ask => {
                self.waiting.push_back(task as u8).map_err(|_| Violation::FullQueue(PERMITS))?;
                *next = Next::Grant;
            }
            Next::Grant => {
                if self.free == 0 || self.waiting.front() != Some(&(task as u8)) {
                    return Err(Violation::Refused(PERMITS));
                }
                self.waiting.pop_front();
                self.free -= 1;
                *next = Next::Release;
            }
            Next::Release => {
                self.free += 1;
                *next = Next::Ask;
            }
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, must: u16) -> Result<u16, Violation> {
        let ticks = if must == 0 { self.earliest_clock() } else { must };
        self.tick(ticks).map(|()| ticks)
    }
}

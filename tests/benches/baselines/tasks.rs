use super::{Baseline, Violation};

const TASKS: usize = 16;
const PERIODS: [u8; TASKS] = [8, 10, 12, 14, 15, 16, 18, 20, 24, 25, 28, 30, 32, 36, 40, 50];
/// Each is below its period, so a task has run before it is released again.
const DEADLINES: [u8; TASKS] = [2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10];

// The bits of the clocks: the timer, the releases, the runs.
const TIMER: u64 = 1;
const FIRST_RELEASE: u32 = 1;
const FIRST_RUN: u32 = 17;

// The indices of the constraints.
const FIRST_PERIOD: u8 = 0;
const FIRST_ALTERNATION: u8 = 16;
const EXCLUSION: u8 = 32;
const FIRST_DEADLINE: u8 = 33;

/// Each `u16` here has a bit for each task.
pub struct Tasks {
    /// The ticks of the timer that pass before the one that releases the task.
    until_release: [u8; TASKS],
    /// The ticks of the timer up to and including the deadline, or 0 once that has passed.
    until_deadline: [u8; TASKS],
    ready: u16,
}

impl Tasks {
    /// The tasks that this step releases, and those that have to run in it.
    #[inline]
    fn released_and_urgent(&self, timer: bool) -> (u16, u16) {
        if !timer {
            return (0, 0);
        }
        (tasks_at(&self.until_release, 0), tasks_at(&self.until_deadline, 1) & self.ready)
    }

    #[inline]
    fn check_runs(&self, runs: u16, urgent: u16) -> Result<(), Violation> {
        refuse_any(runs & !self.ready, FIRST_ALTERNATION)?;
        if runs & runs.wrapping_sub(1) != 0 {
            return Err(Violation::Refused(EXCLUSION));
        }
        refuse_any(urgent & !runs, FIRST_DEADLINE)
    }

    #[inline]
    fn advance(&mut self, timer: bool, released: u16, runs: u16) {
        self.ready = (self.ready & !runs) | released;
        if !timer {
            return;
        }
        let counters = self.until_release.iter_mut().zip(&mut self.until_deadline);
        let settings = PERIODS.iter().zip(&DEADLINES);
        for ((until_release, until_deadline), (&period, &deadline)) in counters.zip(settings) {
            if *until_release == 0 {
                *until_release = period - 1;
                *until_deadline = deadline;
            } else {
                *until_release -= 1;
                *until_deadline = until_deadline.saturating_sub(1);
            }
        }
    }
}

impl Baseline for Tasks {
    type Mask = u64;

    const INITIAL: Self = Self { until_release: [0; TASKS], until_deadline: [0; TASKS], ready: 0 };

    #[inline]
    fn tick(&mut self, ticks: u64) -> Result<(), Violation> {
        let (timer, releases, runs) = split(ticks);
        let (released, urgent) = self.released_and_urgent(timer);
        refuse_any(releases ^ released, FIRST_PERIOD)?;
        self.check_runs(runs, urgent)?;
        self.advance(timer, released, runs);
        Ok(())
    }

    #[inline]
    fn step(&mut self, must: u64) -> Result<u64, Violation> {
        let (timer, releases, mut runs) = split(must);
        let (released, urgent) = self.released_and_urgent(timer);
        refuse_any(releases & !released, FIRST_PERIOD)?;
        if runs == 0 {
            let candidates = if urgent == 0 { self.ready } else { urgent };
            runs = candidates & candidates.wrapping_neg();
        }
        self.check_runs(runs, urgent)?;
        self.advance(timer, released, runs);
        Ok(u64::from(timer) | u64::from(released) << FIRST_RELEASE | u64::from(runs) << FIRST_RUN)
    }
}

#[inline]
fn split(clocks: u64) -> (bool, u16, u16) {
    (clocks & TIMER != 0, (clocks >> FIRST_RELEASE) as u16, (clocks >> FIRST_RUN) as u16)
}

#[inline]
fn tasks_at(counters: &[u8; TASKS], value: u8) -> u16 {
    let mut tasks = 0;
    for (task, &counter) in counters.iter().enumerate() {
        tasks |= u16::from(counter == value) << task;
    }
    tasks
}

/// Blames the constraint of the first task in `offenders`, in the group that starts at `first`.
#[inline]
fn refuse_any(offenders: u16, first: u8) -> Result<(), Violation> {
    match offenders {
        0 => Ok(()),
        _ => Err(Violation::Refused(first + offenders.trailing_zeros() as u8)),
    }
}

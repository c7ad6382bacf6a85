//! The nodes of `../specs/nodes.lus`, as a firmware author would write them. Arithmetic wraps.

#[derive(Default)]
pub struct Pid {
    integral: i32,
    last_error: Option<i32>,
}

impl Pid {
    #[inline]
    pub fn step(&mut self, target: i32, measured: i32) -> i32 {
        let error = target.wrapping_sub(measured);
        self.integral = self.integral.wrapping_add(error.wrapping_mul(24)).clamp(0, 25_600);
        let change = self.last_error.replace(error).map_or(0, |last| error.wrapping_sub(last));
        let sum = error
            .wrapping_mul(120)
            .wrapping_add(self.integral)
            .wrapping_add(change.wrapping_mul(40));
        (sum / 256).clamp(0, 100)
    }
}

const WEIGHTS: [i32; 16] = [-3, -7, -5, 9, 37, 75, 110, 131, 131, 110, 75, 37, 9, -5, -7, -3];

#[derive(Default)]
pub struct Fir {
    earlier: [i32; 16],
    results: [i32; 32],
    oldest: usize,
    total: i32,
}

impl Fir {
    /// The filtered sample, and the mean.
    #[inline]
    pub fn step(&mut self, sample: i32) -> (i32, i32) {
        let (mut tap, mut filtered) = (sample, 0_i32);
        for (earlier, weight) in self.earlier.iter_mut().zip(WEIGHTS) {
            filtered = filtered.wrapping_add(tap.wrapping_mul(weight));
            tap = core::mem::replace(earlier, tap);
        }
        if let Some(oldest) = self.results.get_mut(self.oldest % 32) {
            self.total = self
                .total
                .wrapping_add(filtered)
                .wrapping_sub(core::mem::replace(oldest, filtered));
        }
        self.oldest = self.oldest.wrapping_add(1);
        (filtered, self.total / 32)
    }
}

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Idle,
    Fast,
    Trickle,
}

#[derive(Default)]
pub struct Charger {
    is_plugged: bool,
    differing: u8,
    phase: Phase,
    ramp: i32,
    pulse: bool,
    charged: i32,
}

impl Charger {
    /// The current, and the charge so far.
    #[inline]
    pub fn step(&mut self, plugged: bool, millivolts: i32) -> (i32, i32) {
        self.differing = if plugged == self.is_plugged { 0 } else { self.differing + 1 };
        if self.differing == 3 {
            (self.is_plugged, self.differing) = (plugged, 0);
        }
        self.phase = match self.phase {
            _ if !self.is_plugged => Phase::Idle,
            Phase::Fast if millivolts > 4100 => Phase::Trickle,
            Phase::Trickle if millivolts >= 3900 => Phase::Trickle,
            _ => Phase::Fast,
        };
        let milliamps = match self.phase {
            Phase::Idle => 0,
            Phase::Fast => {
                self.ramp = (self.ramp + 100).min(2000);
                self.ramp
            }
            Phase::Trickle => {
                self.pulse = !self.pulse;
                if self.pulse { 50 } else { 0 }
            }
        };
        self.charged = self.charged.wrapping_add(milliamps);
        (milliamps, self.charged)
    }
}

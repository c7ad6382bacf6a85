//! How code gets at the clocks of one constraint.

use std::collections::BTreeSet;

use super::variables::ENABLED;
use crate::{
    ir::ClockId,
    lir::{
        Expr, Intrinsic, STEP,
        build::{array, bits, clock, mask, number},
    },
};

/// By port.
pub(crate) enum Wiring {
    /// Constants, and all within the word that starts at a clock.
    Near { start: usize, clocks: Vec<usize> },
    /// The positions of the clocks.
    Far(Vec<Expr>),
    /// Their masks in a step of one word.
    Masks(Vec<Expr>),
}

/// The bits of all `masks`.
pub(crate) fn union(masks: impl IntoIterator<Item = Expr>) -> Expr {
    masks.into_iter().reduce(Expr::bit_or).unwrap_or(number(0))
}

impl Wiring {
    pub(crate) fn of(clocks: &[ClockId]) -> Self {
        let clocks: Vec<usize> = clocks.iter().map(|clock| clock.0).collect();
        let distinct: BTreeSet<usize> = clocks.iter().copied().collect();
        let [first, last] =
            [distinct.first(), distinct.last()].map(|end| end.copied().unwrap_or(0));
        let start = if first / 32 == last / 32 { first / 32 * 32 } else { first };
        if distinct.len() == clocks.len() && last - start < 32 {
            return Self::Near { start, clocks };
        }
        Self::Far(clocks.into_iter().map(clock).collect())
    }

    pub(crate) fn ticks(&self, port: usize) -> Expr {
        match self {
            Self::Near { clocks, .. } => STEP.get().bit(clock(clocks[port])),
            Self::Far(positions) => STEP.get().bit(positions[port].clone()),
            Self::Masks(masks) => STEP.get().word(number(0)).overlaps(masks[port].clone()),
        }
    }

    /// The ports that tick, each as its [`mask`](Self::mask). There must be no more than 32.
    pub(crate) fn word(&self) -> Expr {
        match self {
            Self::Near { start, clocks } => {
                let word = match start % 32 {
                    0 => STEP.get().word(number(start / 32)),
                    _ => Intrinsic::WindowAt.of([STEP.get(), number(0), clock(*start)]),
                };
                word.bit_and(mask(clocks.iter().copied(), *start))
            }
            Self::Far(positions) => {
                Intrinsic::Pack.of([array((0..positions.len()).map(|port| self.ticks(port)))])
            }
            Self::Masks(masks) => STEP.get().word(number(0)).bit_and(union(masks.iter().cloned())),
        }
    }

    pub(crate) fn mask(&self, port: usize) -> Expr {
        match self {
            Self::Near { start, clocks } => mask([clocks[port]], *start),
            Self::Far(_) => bits(1 << port),
            Self::Masks(masks) => masks[port].clone(),
        }
    }

    /// Takes the ports whose masks are in `disabled` out of `ENABLED`, and is false if one ticks.
    pub(crate) fn disable(&self, step: Expr, disabled: Expr) -> Expr {
        let (intrinsic, clocks) = match self {
            Self::Near { start, .. } => (Intrinsic::Disable, number(*start)),
            Self::Masks(_) => (Intrinsic::Disable, number(0)),
            Self::Far(positions) => (Intrinsic::DisableScattered, array(positions.iter().cloned())),
        };
        intrinsic.of([step, ENABLED.get(), clocks, disabled])
    }
}

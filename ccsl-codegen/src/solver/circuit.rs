//! Boolean expressions over what is known only at run time, shared and folded as they are built.

use std::ops::Not;

use rustc_hash::{FxHashMap, FxHashSet};

/// A row of bits in generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Row {
    /// By clock: it may stay quiet, as far as is known.
    MayRest,
    /// By clock: it may tick, as far as is known.
    MayTick,
    /// By clock: it would tick if the clocks before it had no say.
    PreferredPhase,
    /// By clock: it ticks.
    Step,
    /// By check: it counts.
    Active,
    /// By lane of a vector group: what the constraint allows counts, or its limits do.
    GroupActive { group: usize, is_limit: bool },
    /// By lane of a vector group: the test holds.
    GroupTest { group: usize, test: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Signal {
    Bit(Row, usize),
    /// A test of a constraint that is in no vector group.
    Test {
        constraint: usize,
        test: usize,
    },
    /// In a rule's own logic: the clock at this port ticks.
    Port(usize),
    /// In a rule's own logic: this test holds.
    OwnTest(usize),
}

/// A gate or its negation. A gate's inputs always have lower numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Wire(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    True,
    Input(Signal),
    And([Wire; 2]),
    /// The condition, and the values if it is true and false.
    Select([Wire; 3]),
}

impl Wire {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The number of its gate.
    pub(super) fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// The same gate, not negated.
    pub(crate) fn plain(self) -> Self {
        Self(self.0 & !1)
    }

    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

impl Gate {
    pub(crate) fn inputs(&self) -> &[Wire] {
        match self {
            Self::True | Self::Input(_) => &[],
            Self::And(inputs) => inputs,
            Self::Select(inputs) => inputs,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Circuit {
    gates: Vec<Gate>,
    known: FxHashMap<Gate, Wire>,
}

impl Default for Circuit {
    fn default() -> Self {
        Self { gates: vec![Gate::True], known: FxHashMap::default() }
    }
}

impl Circuit {
    pub(crate) fn gate(&self, wire: Wire) -> &Gate {
        &self.gates[wire.gate()]
    }

    #[cfg(feature = "cli")]
    pub(super) fn len(&self) -> usize {
        self.gates.len()
    }

    fn add(&mut self, key: Gate, gate: Gate) -> Wire {
        *self.known.entry(key).or_insert_with(|| {
            self.gates.push(gate);
            Wire((self.gates.len() as u32 - 1) << 1)
        })
    }

    pub(crate) fn input(&mut self, signal: Signal) -> Wire {
        self.add(Gate::Input(signal), Gate::Input(signal))
    }

    pub(crate) fn bit(&mut self, row: Row, index: usize) -> Wire {
        self.input(Signal::Bit(row, index))
    }

    pub(crate) fn and(&mut self, left: Wire, right: Wire) -> Wire {
        if left == Wire::FALSE || right == Wire::FALSE || left == !right {
            return Wire::FALSE;
        }
        for (one, other) in [(left, right), (right, left)] {
            if one == Wire::TRUE || one == other {
                return other;
            }
            let Gate::And([a, b]) = *self.gate(other) else { continue };
            let (agrees, clashes) = (one == a || one == b, one == !a || one == !b);
            match other.is_negated() {
                false if agrees => return other,
                false if clashes => return Wire::FALSE,
                true if clashes => return one,
                true if agrees => return self.and(one, if one == a { !b } else { !a }),
                _ => {}
            }
        }
        // The operands keep their order, so that like constraints give gates of like shape.
        self.add(Gate::And([left.min(right), left.max(right)]), Gate::And([left, right]))
    }

    pub(crate) fn or(&mut self, left: Wire, right: Wire) -> Wire {
        !self.and(!left, !right)
    }

    pub(crate) fn select(&mut self, condition: Wire, then: Wire, otherwise: Wire) -> Wire {
        let given = |value: Wire, known: Wire| {
            if value.plain() == condition.plain() {
                known.negated_if(value != condition)
            } else {
                value
            }
        };
        match (condition, given(then, Wire::TRUE), given(otherwise, Wire::FALSE)) {
            (_, then, otherwise) if then == otherwise => then,
            (_, then, otherwise) if condition.is_negated() => {
                self.select(!condition, otherwise, then)
            }
            (Wire::TRUE, then, _) => then,
            (_, Wire::TRUE, otherwise) => self.or(condition, otherwise),
            (_, Wire::FALSE, otherwise) => self.and(!condition, otherwise),
            (_, then, Wire::TRUE) => self.or(!condition, then),
            (_, then, Wire::FALSE) => self.and(condition, then),
            (_, then, otherwise) => {
                let gate = Gate::Select([condition, then, otherwise]);
                self.add(gate, gate)
            }
        }
    }

    /// `outputs` as they are while every check counts.
    pub(super) fn with_all_active(&mut self, outputs: &[Wire]) -> Vec<Wire> {
        let mut made: FxHashMap<Wire, Wire> = FxHashMap::default();
        let new = |made: &FxHashMap<Wire, Wire>, wire: Wire| {
            made[&wire.plain()].negated_if(wire.is_negated())
        };
        for wire in self.cone(outputs.iter().copied()) {
            let replacement = match *self.gate(wire) {
                Gate::Input(Signal::Bit(Row::Active | Row::GroupActive { .. }, _)) => Wire::TRUE,
                Gate::True | Gate::Input(_) => wire,
                Gate::And([left, right]) => self.and(new(&made, left), new(&made, right)),
                Gate::Select([condition, then, otherwise]) => {
                    self.select(new(&made, condition), new(&made, then), new(&made, otherwise))
                }
            };
            made.insert(wire, replacement);
        }
        outputs.iter().map(|&wire| new(&made, wire)).collect()
    }

    /// The gates that `outputs` depend on, not negated, each after its inputs.
    pub(crate) fn cone(&self, outputs: impl IntoIterator<Item = Wire>) -> Vec<Wire> {
        let mut pending: Vec<Wire> = outputs.into_iter().collect();
        let mut seen = FxHashSet::default();
        let mut cone = Vec::new();
        while let Some(wire) = pending.pop() {
            if seen.insert(wire.plain()) {
                cone.push(wire.plain());
                pending.extend(self.gate(wire).inputs());
            }
        }
        cone.sort_unstable();
        cone
    }
}

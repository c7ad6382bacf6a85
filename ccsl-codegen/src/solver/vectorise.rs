//! Finds writes that differ only by a shift of their bits, so that 32 can be done at once.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Effect, Write,
    circuit::{Circuit, Gate, Row, Signal, Wire},
};

const SHORTEST_VECTOR: usize = 4;
/// Larger expressions share gates with their neighbours, which a vector operation would work out again.
const LARGEST_SHAPE: usize = 96;

pub(crate) enum Operation {
    One(Write),
    Vector(VectorOperation),
}

/// Like writes to consecutive clocks.
pub(crate) struct VectorOperation {
    /// The write for one of the clocks.
    pub(crate) sample: Write,
    pub(crate) clocks: Range<usize>,
    pub(crate) descending: bool,
    /// The sample's signals that shift with the clock. The others are the same for all.
    pub(crate) shifting: FxHashSet<Signal>,
    /// It reads what it writes. A clock depends only on those before it in that order, so repeating the
    /// write settles at least one more each time.
    pub(crate) feeds_back: bool,
}

/// A write's gates with the positions of its bits left out.
#[derive(PartialEq)]
enum ShapePart {
    Narrow,
    Negation,
    Seen(usize),
    True,
    Bit(Row),
    And,
    Select,
}

#[derive(Default)]
struct Shape {
    parts: Vec<ShapePart>,
    bits: Vec<(Row, usize)>,
}

pub(super) fn vectorise(writes: Vec<Write>, circuit: &Circuit) -> Vec<Operation> {
    let shapes: Vec<Option<Shape>> = writes.iter().map(|write| shape(write, circuit)).collect();
    let mut operations = Vec::new();
    let mut start = 0;
    while start < writes.len() {
        let vector = vector_at_start(&writes[start..], &shapes[start..]);
        let length = vector.as_ref().map_or(1, |vector| vector.clocks.len());
        operations.push(vector.map_or(Operation::One(writes[start]), Operation::Vector));
        start += length;
    }
    operations
}

fn vector_at_start(writes: &[Write], shapes: &[Option<Shape>]) -> Option<VectorOperation> {
    let (sample, next) = (writes[0], writes.get(1)?);
    let (shape, next_shape) = (shapes[0].as_ref()?, shapes[1].as_ref()?);
    let descending = next.clock < sample.clock;
    let shifts: Vec<bool> =
        shape.bits.iter().zip(&next_shape.bits).map(|(bit, next)| bit != next).collect();
    let continues = |&(lane, (write, other)): &(usize, (&Write, &Option<Shape>))| {
        let shifted =
            |index: usize| if descending { index.wrapping_sub(lane) } else { index + lane };
        let expected = shape
            .bits
            .iter()
            .zip(&shifts)
            .map(|(&(row, index), &shifts)| (row, if shifts { shifted(index) } else { index }));
        write.clock == shifted(sample.clock)
            && other.as_ref().is_some_and(|other| {
                other.parts == shape.parts && expected.eq(other.bits.iter().copied())
            })
    };
    let length = writes.iter().zip(shapes).enumerate().take_while(continues).count();
    if length < SHORTEST_VECTOR {
        return None;
    }
    let first = if descending { sample.clock + 1 - length } else { sample.clock };
    let clocks = first..first + length;
    let written = |row: Row| match sample.effect {
        Effect::Narrow { rest, tick } => {
            row == Row::MayRest && rest != Wire::TRUE || row == Row::MayTick && tick != Wire::TRUE
        }
        Effect::Choose(_) => row == Row::Step,
    };
    let bits = || shape.bits.iter().zip(&shifts);
    let feeds_back = bits().any(|(&(row, index), &shifts)| {
        written(row)
            && if shifts { index.abs_diff(sample.clock) < length } else { clocks.contains(&index) }
    });
    let shifting = bits()
        .filter(|(_, shifts)| **shifts)
        .map(|(&(row, index), _)| Signal::Bit(row, index))
        .collect();
    Some(VectorOperation { sample, clocks, descending, shifting, feeds_back })
}

fn shape(write: &Write, circuit: &Circuit) -> Option<Shape> {
    fn describe(
        wire: Wire,
        circuit: &Circuit,
        seen: &mut FxHashMap<Wire, usize>,
        shape: &mut Shape,
    ) -> Option<()> {
        if wire.is_negated() {
            shape.parts.push(ShapePart::Negation);
        }
        if let Some(&earlier) = seen.get(&wire.plain()) {
            shape.parts.push(ShapePart::Seen(earlier));
            return Some(());
        }
        if seen.len() == LARGEST_SHAPE {
            return None;
        }
        seen.insert(wire.plain(), seen.len());
        let gate = circuit.gate(wire);
        shape.parts.push(match *gate {
            Gate::True => ShapePart::True,
            Gate::Input(Signal::Bit(row, index)) => {
                shape.bits.push((row, index));
                ShapePart::Bit(row)
            }
            Gate::Input(_) => return None,
            Gate::And(_) => ShapePart::And,
            Gate::Select(_) => ShapePart::Select,
        });
        gate.inputs().iter().try_for_each(|&input| describe(input, circuit, seen, shape))
    }
    let (mut shape, mut seen) = (Shape::default(), FxHashMap::default());
    if matches!(write.effect, Effect::Narrow { .. }) {
        shape.parts.push(ShapePart::Narrow);
    }
    write.wires().try_for_each(|wire| describe(wire, circuit, &mut seen, &mut shape))?;
    Some(shape)
}

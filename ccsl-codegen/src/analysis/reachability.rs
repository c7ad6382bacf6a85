//! Finds a set that holds every state which a controller can reach, by any allowed steps.
//!
//! The values of each counter are cut into *cells*, inside which no diagram tells them apart, and a step
//! may leave a counter in any cell that it could lead to. So a timer of 6,000 ticks has three states.

use super::{
    diagram::{Diagram, Forest, Term, TooLarge, Var, VarSet},
    model::{Model, Stored, row_bit},
};
use crate::ir::Interval;

/// Relations are joined while they stay below so many nodes.
const CLUSTER_NODES: usize = 400;
/// With [`Precision::Fine`], a counter has a cell for each value so near to its first.
const NEAR: i64 = 16;
/// The same, if it counts up and down over a wide range. Most such are kept small by other constraints.
const NEAR_IF_WIDE: i64 = 5;
/// The most values of a counter with longer moves that have a cell each.
const MOST_STRIDES: i64 = 64;
/// A bound so far from a counter's first value is the limit of its type.
const FAR: i64 = 1 << 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Small counters are exact, which finds how they relate and takes as long as their common period.
    Fine,
    /// Rows of bits may hold anything.
    Coarse,
}

pub(crate) enum Outcome {
    Reached(Diagram),
    /// The positions of the unwanted sets that were reached first.
    Met(Vec<usize>),
}

/// `unwanted` are sets of steps, at which the search stops.
pub(crate) fn search(
    model: &mut Model,
    precision: Precision,
    unwanted: &[Diagram],
) -> Result<Outcome, TooLarge> {
    let cells = Cells::new(model, precision, unwanted);
    let (start, relations) = relations(model, &cells, precision);
    let clusters = clusters(model, relations)?;
    let (clocks, allowed, forest) = (model.clock_set(), model.allowed, &mut model.forest);
    let unwanted =
        Vec::from_iter(unwanted.iter().map(|&it| forest.and_exists(it, allowed, clocks)));

    let (mut reached, mut frontier) = (start, start);
    while frontier != Diagram::FALSE {
        let met = (0..unwanted.len()).filter(|&it| forest.intersects(frontier, unwanted[it]));
        let met = Vec::from_iter(met);
        if !met.is_empty() {
            return forest.check().map(|()| Outcome::Met(met));
        }
        let image = clusters.iter().fold(frontier, |image, &(relation, finished)| {
            forest.and_exists(image, relation, finished)
        });
        let image = forest.unprimed(image);
        frontier = forest.without(image, reached);
        reached = forest.or(reached, frontier);
    }
    forest.check().map(|()| Outcome::Reached(reached))
}

/// By the index of a variable: the least value of each cell, in order, and the end of the last.
struct Cells(Vec<Vec<i64>>);

impl Cells {
    fn new(model: &mut Model, precision: Precision, unwanted: &[Diagram]) -> Self {
        let mut diagrams = Vec::from_iter(model.observations().into_iter().map(|it| *it));
        diagrams.extend(model.stored.iter().map(|stored| stored.next).chain(unwanted.to_vec()));
        let count = model.stored.iter().map(|it| it.variable.index() + 1).max().unwrap_or(0);
        let mut cuts = vec![Vec::new(); count];
        for (variable, bound) in model.forest.questions(&diagrams) {
            cuts.get_mut(variable.index()).into_iter().for_each(|cuts| cuts.push(bound));
        }
        for stored in model.stored.clone() {
            let (range, own) =
                (model.forest.range(stored.variable), &mut cuts[stored.variable.index()]);
            for term in model.forest.terms_of(stored.next) {
                if let Term::Constant(value) = term {
                    own.extend([value, value + 1]);
                }
            }
            own.extend(strides(&mut model.forest, &stored, own));
            let near = match precision {
                Precision::Fine if range.high - range.low <= NEAR => NEAR,
                _ if model.counts_down(&stored) => 0,
                _ => NEAR_IF_WIDE,
            };
            own.extend((stored.initial - near..=stored.initial + near + 1).chain([range.low]));
            own.retain(|cut| (range.low..=range.high).contains(cut));
            own.sort_unstable();
            own.dedup();
            own.push(range.high + 1);
        }
        Self(cuts)
    }

    fn of(&self, variable: Var) -> impl Iterator<Item = Interval> {
        self.0[variable.index()].windows(2).map(|cuts| Interval::new(cuts[0], cuts[1] - 1))
    }

    /// Where `variable` is in a cell that has some of `values`.
    fn around(&self, forest: &mut Forest, variable: Var, values: Interval) -> Diagram {
        let touched = self.of(variable).filter(|it| it.low <= values.high && values.low <= it.high);
        touched.reduce(Interval::join).map_or(Diagram::FALSE, |it| forest.is_within(variable, it))
    }
}

/// For a counter that moves by more than 1: cuts that give each value which it can have a cell, as
/// far as a move can lead past its other cuts. Of many such values, only the first and the last get one.
fn strides(forest: &mut Forest, stored: &Stored, cuts: &[i64]) -> Vec<i64> {
    let moves = forest.terms_of(stored.next).into_iter().filter_map(|term| match term {
        Term::Offset(source, offset) if source == stored.variable => Some(offset.abs()),
        _ => None,
    });
    let (stride, longest) =
        moves.fold((0, 0), |(stride, longest), it| (gcd(stride, it), it.max(longest)));
    if longest <= 1 {
        return Vec::new();
    }
    let distances = cuts.iter().map(|cut| cut - stored.initial).filter(|it| it.abs() < FAR);
    let (low, high) = distances.fold((0, 0), |(low, high), it| (it.min(low), it.max(high)));
    let (first, last) = ((low - longest) / stride, (high + longest) / stride);
    let counts =
        if last - first <= MOST_STRIDES { Vec::from_iter(first..=last) } else { vec![first, last] };
    let values = counts.into_iter().map(|count| stored.initial + count * stride);
    values.flat_map(|value| [value, value + 1]).collect()
}

fn gcd(one: i64, other: i64) -> i64 {
    if other == 0 { one } else { gcd(other, one % other) }
}

/// The first state, and for each variable how its primed twin follows from a step.
fn relations(model: &mut Model, cells: &Cells, precision: Precision) -> (Diagram, Vec<Diagram>) {
    let (mut stored, forest) = (model.stored.clone(), &mut model.forest);
    stored.sort_by_key(|stored| forest.rank(stored.variable));
    let (mut start, mut relations) = (Vec::new(), Vec::new());
    for Stored { variable, bits, next, initial, .. } in &stored {
        for (index, &bit) in (0..).zip(bits).filter(|_| precision == Precision::Fine) {
            start.push(forest.is_within(bit, Interval::only(initial >> index & 1)));
            let (is_set, twin) = (row_bit(forest, *next, bits, index), forest.is_set(bit.primed()));
            let is_clear = forest.not(twin);
            relations.push(forest.select(is_set, twin, is_clear));
        }
        if !bits.is_empty() {
            continue;
        }
        start.push(cells.around(forest, *variable, Interval::only(*initial)));
        let twin = variable.primed();
        relations.push(forest.map(*next, &mut |forest, term| match term {
            Term::Constant(value) => cells.around(forest, twin, Interval::only(value)),
            Term::Offset(source, offset) => {
                cells.of(source).fold(Diagram::FALSE, |others, cell| {
                    let moved = Interval::new(cell.low + offset, cell.high + offset);
                    let (from, to) =
                        (forest.is_within(source, cell), cells.around(forest, twin, moved));
                    forest.select(from, to, others)
                })
            }
            Term::Shifted { .. } => Diagram::TRUE,
        }));
    }
    (forest.all(start.into_iter().rev()), relations)
}

/// The transition relation in parts, each with the variables that no later part needs.
fn clusters(
    model: &mut Model,
    relations: Vec<Diagram>,
) -> Result<Vec<(Diagram, VarSet)>, TooLarge> {
    let mut present = model.clock_set();
    present = model.opaque_tests.iter().fold(present, |all, test| all.with(test.variable));
    let unstored = present;
    for stored in &model.stored {
        present = stored.bits.iter().fold(present.with(stored.variable), |all, &bit| all.with(bit));
    }
    let forest = &mut model.forest;
    let mut joined = vec![model.allowed];
    for relation in relations {
        let last = joined.len() - 1;
        if forest.node_count(joined[last]) < CLUSTER_NODES {
            joined[last] = forest.and(joined[last], relation);
        } else {
            joined.push(relation);
        }
    }
    let (mut clusters, mut needed) = (Vec::new(), VarSet::EMPTY);
    for (position, &relation) in joined.iter().enumerate().rev() {
        let own = if position == 0 { present } else { forest.support(relation) };
        let earlier =
            joined[..position].iter().fold(VarSet::EMPTY, |all, &it| all.union(forest.support(it)));
        // Clocks that only this part has need not be quantified in every round.
        let relation = forest.exists(relation, unstored.without(earlier).without(needed));
        clusters.push((relation, own.without(needed)));
        needed = needed.union(own);
    }
    clusters.reverse();
    forest.check().map(|()| clusters)
}

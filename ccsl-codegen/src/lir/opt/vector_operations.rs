//! Like writes of the solver to consecutive clocks are done a word at a time. Where each clock depends
//! on its neighbour, a *chain* of five shifts settles a word.

use std::{cell::RefCell, ops::Range};

use super::Log;
use crate::{
    lir::{
        Block, Closure, Expr, For, Intrinsic, Name, Pattern, Statement,
        build::{bits, clock, integer, number, repeat, when},
        lower::{
            controller::Lowering,
            gates::{Gates, Input, Style},
            plan::targets,
            variables::{LANES, WORD},
        },
        quoted,
    },
    solver::{Effect, Gate, Operation, Row, Signal, VectorOperation, Wire},
};

/// Up to this length, an operation that feeds back is settled sooner by repeating it.
const SHORT: usize = 8;
/// In a chain, the word of the neighbours.
const LINK: Name = Name::Fixed("link");
const OLD: Name = Name::Fixed("old");

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    let plan = &lowering.solution.best;
    for operation in plan.narrowing.operations.iter().chain(&plan.choosing) {
        if let Operation::Vector(vector) = operation {
            let is_chain = Writer::new(lowering, vector, 0).links().is_some();
            log.applied(
                lowering.describe_vector(vector) + if is_chain { ", as a chain" } else { "" },
            );
        }
    }
    log.otherwise("too few consecutive clocks are solved for alike");
}

/// Statements for each word, before and after the operation's own.
#[derive(Default)]
pub(crate) struct Fused {
    pub(crate) before: Vec<Statement>,
    pub(crate) after: Vec<Statement>,
}

struct Writer<'a> {
    lowering: &'a Lowering<'a>,
    vector: &'a VectorOperation,
    /// The clock at bit 0 of word 0.
    origin: isize,
    /// The rows whose last word is carried along to the next, each with the variable for that.
    carried: RefCell<Vec<(Row, Name)>>,
}

/// A signal by which a row depends on itself, and its distance from the clock that is written.
type Link = (Signal, isize);

impl Lowering<'_> {
    pub(crate) fn vector_operation(&self, vector: &VectorOperation, fused: Fused) -> Statement {
        // A short one across two words is done in a word of its own.
        let Range { start, end } = vector.clocks;
        let straddles = end - start <= 32
            && start / 32 != (end - 1) / 32
            && !vector.feeds_back
            && matches!(vector.sample.effect, Effect::Narrow { .. });
        let statements = match straddles {
            true => Writer::new(self, vector, start as isize).in_own_word(),
            false => Writer::new(self, vector, 0).word_by_word(fused),
        };
        let comment = Statement::Comment(format!("This {}.", self.describe_vector(vector)));
        Expr::Block(Box::new(Block::from(statements).after([comment]))).run()
    }

    /// Does it visit every word of a step, and look only at the present one and the last?
    pub(super) fn streams_whole_step(&self, vector: &VectorOperation) -> bool {
        let writer = Writer::new(self, vector, 0);
        let is_streamed =
            |signal| writer.offset_of(signal).is_some_and(|offset| writer.streams(offset));
        words(vector) == (0..self.controller.clocks.len().div_ceil(32))
            && vector.clocks.len() > 32
            && vector.sample.wires().flat_map(|wire| writer.signals(wire)).all(is_streamed)
    }

    fn describe_vector(&self, VectorOperation { sample, clocks, .. }: &VectorOperation) -> String {
        let verb = if matches!(sample.effect, Effect::Choose(_)) { "chooses" } else { "narrows" };
        let [first, last] =
            [clocks.start, clocks.end - 1].map(|it| quoted(&self.controller.clocks[it].name));
        format!("{verb} the {} clocks from {first} to {last}", clocks.len())
    }
}

fn words(vector: &VectorOperation) -> Range<usize> {
    vector.clocks.start / 32..vector.clocks.end.div_ceil(32)
}

fn row_name(row: Row) -> &'static str {
    match row {
        Row::MayRest => "may rest",
        Row::MayTick => "may tick",
        Row::PreferredPhase => "preferred",
        Row::Step => "step",
        Row::Active | Row::GroupActive { .. } => "active",
        Row::GroupTest { .. } => "test",
    }
}

/// A narrowing only ever clears bits.
fn narrowed(row: Row, old: &Name, value: Expr) -> Expr {
    if row == Row::Step { value } else { old.get().bit_and(value) }
}

impl<'a> Writer<'a> {
    fn new(lowering: &'a Lowering<'a>, vector: &'a VectorOperation, origin: isize) -> Self {
        Self { lowering, vector, origin, carried: RefCell::default() }
    }

    fn signals(&self, wire: Wire) -> impl Iterator<Item = Signal> {
        let circuit = &self.lowering.solution.circuit;
        circuit.cone([wire]).into_iter().filter_map(|wire| match *circuit.gate(wire) {
            Gate::Input(signal) => Some(signal),
            _ => None,
        })
    }

    /// How far from the clock that is written a signal lies, if it shifts with it.
    fn offset_of(&self, signal: Signal) -> Option<isize> {
        let Signal::Bit(_, index) = signal else { return None };
        self.vector
            .shifting
            .contains(&signal)
            .then(|| index as isize - self.vector.sample.clock as isize)
    }

    /// Does a window need only this word and the one that the operation has just left?
    fn streams(&self, offset: isize) -> bool {
        offset == 0 || offset.abs() < 32 && (offset > 0) == self.vector.descending
    }

    /// The word at `WORD` of a row, which need not be stored.
    fn word_of(&self, row: Row) -> Expr {
        match row {
            Row::GroupTest { group, test } => {
                self.lowering.lanes_input(group, Signal::OwnTest(test)).value
            }
            _ => self.lowering.row(row).word(WORD.get()),
        }
    }

    /// The word of `row` which the operation has just left.
    fn carry(&self, row: Row) -> Expr {
        let mut carried = self.carried.borrow_mut();
        let position = carried.iter().position(|known| known.0 == row).unwrap_or(carried.len());
        if position == carried.len() {
            carried.push((row, Name::fresh(format!("previous {}", row_name(row)))));
        }
        carried[position].1.get()
    }

    fn input(&self, signal: Signal) -> Input {
        let Signal::Bit(row, index) = signal else { return self.lowering.input(signal) };
        let (whole, is_long) = (self.lowering.row(row), self.vector.clocks.len() > 32);
        let value = match self.offset_of(signal) {
            Some(0) if is_long => self.word_of(row),
            Some(offset) if is_long && self.streams(offset) => {
                Intrinsic::Beside.of([self.word_of(row), self.carry(row), integer(offset as i64)])
            }
            Some(offset) => {
                Intrinsic::Window.of([whole, WORD.get(), integer((self.origin + offset) as i64)])
            }
            // The solver reads the split variable as its `MayTick`.
            None => (self.lowering.split_lanes(index).filter(|_| row == Row::MayTick))
                .unwrap_or_else(|| Intrinsic::Spread.of([whole, Lowering::index_in(row, index)])),
        };
        Input { value, name: Some(format!("{} lanes", row_name(row))) }
    }

    /// What a wire needs before it, and its value, with `LINK` in place of `link`.
    fn value(&self, (row, wire): (Row, Wire), link: Option<Signal>) -> (Vec<Statement>, Expr) {
        let input =
            |signal| if Some(signal) == link { LINK.get().into() } else { self.input(signal) };
        let mut gates = Gates::new(&self.lowering.solution.circuit, Style::Lanes, [wire], &input);
        let value = gates.output(wire, row_name(row));
        (gates.declarations(), value)
    }

    fn in_own_word(&self) -> Vec<Statement> {
        let (clocks, mut statements) = (&self.vector.clocks, vec![WORD.bind(number(0))]);
        for target in targets(&self.vector.sample) {
            let (declarations, value) = self.value(target, None);
            let kept = value.bit_or(bits(!(u32::MAX >> (32 - clocks.len()))));
            statements.extend(declarations);
            statements.push(
                Intrinsic::KeepFrom
                    .of([self.lowering.row(target.0), clock(clocks.start), kept])
                    .run(),
            );
        }
        statements
    }

    fn word_by_word(&self, Fused { before, after }: Fused) -> Vec<Statement> {
        let (vector, words) = (self.vector, words(self.vector));
        let settle =
            self.links().map_or_else(|| self.by_repetition(), |links| self.as_chains(links));
        let outside = match vector.descending {
            true => Some(words.end)
                .filter(|&word| word < self.lowering.controller.clocks.len().div_ceil(32)),
            false => words.start.checked_sub(1),
        };
        let lanes = Intrinsic::LanesOf.of([
            WORD.get(),
            clock(vector.clocks.start),
            number(vector.clocks.end),
        ]);
        let mut body = Vec::from_iter(
            [LANES.bind(lanes)].into_iter().chain(before).chain(settle).chain(after),
        );
        let mut statements = Vec::from_iter(outside.map(|word| WORD.bind(number(word))));
        for (row, previous) in self.carried.take() {
            statements.push(previous.bind(outside.map_or(number(0), |_| self.word_of(row))));
            body.push(previous.get().assign(self.word_of(row)));
        }
        statements.push(Statement::For(Box::new(For {
            counter: WORD.into(),
            start: number(words.start),
            end: number(words.end),
            is_descending: vector.descending,
            body: body.into(),
        })));
        statements
    }

    /// For each target, its link if it has one. `None` unless each row depends on itself at just one distance.
    fn links(&self) -> Option<Vec<Option<Link>>> {
        let targets = targets(&self.vector.sample);
        let is_written = |signal: &Signal| match signal {
            Signal::Bit(row, _) => targets.iter().any(|target| target.0 == *row),
            _ => false,
        };
        let link_of = |&(row, wire): &(Row, Wire)| match *Vec::from_iter(
            self.signals(wire).filter(is_written),
        ) {
            [] => Some(None),
            [link @ Signal::Bit(own, _)] if own == row => self
                .offset_of(link)
                .filter(|&offset| offset != 0 && self.streams(offset))
                .map(|offset| Some((link, offset))),
            _ => None,
        };
        (self.vector.feeds_back && self.vector.clocks.len() > SHORT).then_some(())?;
        targets.iter().map(link_of).collect()
    }

    fn as_chains(&self, links: Vec<Option<Link>>) -> Vec<Statement> {
        let mut statements = Vec::new();
        for ((row, wire), link) in targets(&self.vector.sample).into_iter().zip(links) {
            let (declarations, value) = self.value((row, wire), link.map(|link| link.0));
            let mut word =
                Intrinsic::Blend.of([LANES.get(), narrowed(row, &OLD, value), OLD.get()]);
            statements.push(OLD.bind(self.lowering.row(row).word(WORD.get())));
            if let Some((_, offset)) = link {
                let next = Closure::new([LINK], Block::new(declarations, word)).always_inlined();
                let span = number(self.vector.clocks.len().min(32));
                word = Intrinsic::Chain.of([
                    integer(offset as i64),
                    span,
                    self.carry(row),
                    next.into(),
                ]);
            } else {
                statements.extend(declarations);
            }
            statements
                .push(Intrinsic::SetWord.of([self.lowering.row(row), WORD.get(), word]).run());
        }
        statements
    }

    /// If the operation reads what it writes, each round settles at least one more clock.
    fn by_repetition(&self) -> Vec<Statement> {
        let (mut statements, mut round, mut merges) = (Vec::new(), Vec::new(), Vec::new());
        for (row, wire) in targets(&self.vector.sample) {
            let [old, new] =
                ["old", "new"].map(|age| Name::fresh(format!("{age} {}", row_name(row))));
            let (declarations, value) = self.value((row, wire), None);
            statements.push(old.bind(self.lowering.row(row).word(WORD.get())));
            round.extend(declarations);
            round.push(new.bind(narrowed(row, &old, value)));
            merges.push(Intrinsic::Merge.of([
                self.lowering.row(row),
                WORD.get(),
                LANES.get(),
                new.get(),
            ]));
        }
        if self.vector.feeds_back {
            let is_settled =
                merges.into_iter().map(|has_changed| !has_changed).reduce(Expr::bit_and);
            round.extend(is_settled.map(|it| when(it, [Statement::Break])));
            statements.push(repeat(Pattern::Any, number(self.vector.clocks.len().min(32)), round));
        } else {
            statements.extend(round.into_iter().chain(merges.into_iter().map(Expr::run)));
        }
        statements
    }
}

//! A guess at which reactions are the common ones, from a seeded run of the model.
//!
//! The run is like firmware's: most inputs are timers, few are refused, and each is followed by
//! reactions without an input until nothing more ticks. The guess decides only how code is laid out.

use rustc_hash::FxHashMap;

use crate::{
    analysis::{
        diagram::{Diagram, Forest, Term, Var},
        model::Model,
    },
    ir::{Interval, ValueSet},
};

/// A bit for each sample.
pub(super) type Samples = u128;

/// A path that takes this share of all calls is worth a test of its own.
pub(in crate::passes) const COMMON: f64 = 0.15;

const SAMPLES: usize = Samples::BITS as usize;
/// One call in so many is a sample.
const SPACING: u32 = 12;
/// The run then starts again, since it may have got stuck.
const LONGEST_RUN: usize = 400;
const TIMERS_IN_100: u32 = 85;
/// An input that is refused comes all the same, so many times in 100.
const REFUSALS_IN_100: u32 = 20;
const LONGEST_FOLLOW_UP: usize = 8;

/// The reactions of a model, as functions of the input and the state.
pub(in crate::passes) struct Behaviour<'a> {
    pub(in crate::passes) inputs: &'a [usize],
    pub(in crate::passes) has_step: Diagram,
    /// A clock ticks that is not the input.
    pub(in crate::passes) ticks: Diagram,
    pub(in crate::passes) unsettled: Diagram,
    /// By stored variable.
    pub(in crate::passes) next: &'a [Diagram],
}

/// The default has no samples.
#[derive(Default)]
pub(in crate::passes) struct Profile {
    /// Each has the values of the variables, by their index.
    samples: Vec<Vec<i64>>,
    /// Where each input is given, and where none is.
    inputs: Vec<Diagram>,
    among: FxHashMap<(Var, ValueSet), Samples>,
    within: FxHashMap<Diagram, Samples>,
}

impl Profile {
    pub(in crate::passes) fn new(model: &mut Model, behaviour: &Behaviour) -> Self {
        let timers = timers(model, behaviour);
        let none = model.forest.range(model.input).high;
        let mut run = Run { model, behaviour, values: Vec::new(), seed: 1 };
        let (mut samples, mut follow_ups) = (Vec::new(), 0);
        for call in 0.. {
            if call % LONGEST_RUN == 0 {
                run.restart();
            }
            let input = if follow_ups > 0 { None } else { run.draw_input(&timers) };
            run.offer(input.map_or(none, |input| input as i64));
            if run.below(SPACING) == 0 {
                samples.push(run.values.clone());
            }
            if samples.len() == SAMPLES {
                break;
            }
            let is_taken = run.holds(behaviour.has_step);
            follow_ups = match input {
                Some(_) if is_taken => LONGEST_FOLLOW_UP,
                None if is_taken && run.holds(behaviour.ticks) => follow_ups.saturating_sub(1),
                _ => 0,
            };
            if is_taken {
                let is_eventful =
                    run.holds(behaviour.ticks) || input.is_some_and(|it| !timers.contains(&it));
                run.advance();
                run.values[run.model.awake.index()] =
                    i64::from(is_eventful || run.holds(behaviour.unsettled));
            }
        }
        let inputs = behaviour.inputs.iter().map(|&input| input as i64).chain([none]);
        let inputs = inputs
            .map(|input| model.forest.is_within(model.input, Interval::only(input)))
            .collect();
        Self { samples, inputs, ..Self::default() }
    }

    pub(super) fn all(&self) -> Samples {
        if self.samples.is_empty() { 0 } else { Samples::MAX }
    }

    pub(super) fn among(&mut self, variable: Var, values: &ValueSet) -> Samples {
        *self.among.entry((variable, values.clone())).or_insert_with(|| {
            let holds = self.samples.iter().map(|sample| values.contains(sample[variable.index()]));
            holds.fold(0, |samples, holds| samples << 1 | Samples::from(holds))
        })
    }

    pub(in crate::passes) fn share_of(&mut self, forest: &Forest, set: Diagram) -> f64 {
        share(self.within(forest, set))
    }

    /// The conditions that part off a common path, though no guard may ask them: each input that many
    /// of `calls` have.
    pub(super) fn shortcuts(&mut self, forest: &Forest, calls: Samples) -> Vec<Diagram> {
        let inputs = self.inputs.clone().into_iter();
        inputs.filter(|&input| share(self.within(forest, input) & calls) >= COMMON).collect()
    }

    pub(super) fn within(&mut self, forest: &Forest, set: Diagram) -> Samples {
        if let Some(&samples) = self.within.get(&set) {
            return samples;
        }
        let Some((variable, cases)) = forest.cases(set).filter(|_| self.all() != 0) else {
            return if set == Diagram::TRUE { self.all() } else { 0 };
        };
        let each =
            cases.iter().map(|case| self.among(variable, &case.0) & self.within(forest, case.1));
        let samples = each.fold(0, |all, samples| all | samples);
        self.within.insert(set, samples);
        samples
    }
}

/// What part of all calls these are.
pub(super) fn share(samples: Samples) -> f64 {
    f64::from(samples.count_ones()) / SAMPLES as f64
}

/// The inputs that move the longest countdowns.
fn timers(model: &mut Model, behaviour: &Behaviour) -> Vec<usize> {
    let mut timers = Vec::new();
    for (stored, &next) in model.stored.clone().iter().zip(behaviour.next) {
        let is_countdown = model.counts_down(stored);
        let forest = &mut model.forest;
        let moves = forest.map(next, &mut |_, term| match term {
            Term::Offset(_, -1) if is_countdown => Diagram::TRUE,
            Term::Shifted { shift: 1.., .. } => Diagram::TRUE,
            _ => Diagram::FALSE,
        });
        let moves = forest.all([moves, behaviour.has_step, model.reachable]);
        let inputs = forest.values(moves, model.input);
        let length = forest.range(stored.variable).high.max(stored.bits.len() as i64);
        if !inputs.contains(forest.range(model.input).high) {
            let own = behaviour.inputs.iter().filter(|&&input| inputs.contains(input as i64));
            timers.extend(own.map(|&input| (input, length)));
        }
    }
    // Short countdowns beside long ones count events, such as retries.
    let longest = timers.iter().map(|timer| timer.1).max().unwrap_or(0);
    timers.into_iter().filter(|timer| 4 * timer.1 > longest).map(|timer| timer.0).collect()
}

struct Run<'a> {
    model: &'a Model,
    behaviour: &'a Behaviour<'a>,
    values: Vec<i64>,
    seed: u64,
}

impl Run<'_> {
    /// Knuth's linear congruential generator.
    fn below(&mut self, bound: u32) -> u32 {
        self.seed = self
            .seed
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (((self.seed >> 32) * u64::from(bound)) >> 32) as u32
    }

    fn restart(&mut self) {
        self.values = vec![0; self.model.forest.variable_count()];
        self.values[self.model.awake.index()] = 1;
        self.store(Vec::from_iter(self.model.stored.iter().map(|stored| stored.initial)));
    }

    fn store(&mut self, values: Vec<i64>) {
        for (stored, value) in self.model.stored.iter().zip(values) {
            self.values[stored.variable.index()] = value;
            (0..)
                .zip(&stored.bits)
                .for_each(|(index, bit)| self.values[bit.index()] = value >> index & 1);
        }
        for test in &self.model.opaque_tests {
            self.values[test.variable.index()] = self.below(2).into();
        }
    }

    fn offer(&mut self, input: i64) {
        self.values[self.model.input.index()] = input;
    }

    fn evaluate(&self, diagram: Diagram) -> i64 {
        self.model.forest.evaluate(diagram, &|variable| self.values[variable.index()])
    }

    fn holds(&self, set: Diagram) -> bool {
        self.evaluate(set) == 1
    }

    fn advance(&mut self) {
        self.store(Vec::from_iter(self.behaviour.next.iter().map(|&next| self.evaluate(next))));
    }

    fn draw_input(&mut self, timers: &[usize]) -> Option<usize> {
        loop {
            let is_timer = !timers.is_empty() && self.below(100) < TIMERS_IN_100;
            let choices = if is_timer { timers } else { self.behaviour.inputs };
            let input = *choices.get(self.below(choices.len() as u32) as usize)?;
            self.offer(input as i64);
            if self.holds(self.behaviour.has_step) || self.below(100) < REFUSALS_IN_100 {
                return Some(input);
            }
        }
    }
}

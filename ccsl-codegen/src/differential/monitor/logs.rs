//! Random logs that keep to the edges of the rules.

use super::literals::Literals;
use crate::{
    frontend::rules::tree::{EventId, Program, Type, Value},
    reference::{
        Random,
        rules::{Instant, Occurrence, rounded, wrap},
    },
};

pub(super) struct Logs<'p> {
    program: &'p Program,
    literals: Literals,
    random: Random,
    /// This walk has extremes, and reals that are not finite. They would soon spoil every sum.
    is_wild: bool,
}

impl<'p> Logs<'p> {
    pub(super) fn new(program: &'p Program, seed: u64) -> Self {
        Self { program, literals: Literals::of(program), random: Random::new(seed), is_wild: false }
    }

    /// In every second walk, integer time starts shortly before it wraps.
    pub(super) fn walk(&mut self, number: usize, length: usize) -> Vec<Instant> {
        self.is_wild = number % 3 == 2;
        let all = Vec::from_iter((0..self.program.events.len()).map(EventId));
        // Favourites make long runs without some event, and repeats of others.
        let favourites = self.random.sample(all.clone(), 1 + number % 4);
        let mut log: Vec<Instant> = Vec::new();
        for _ in 0..length {
            let time = match (log.last(), self.program.time.range()) {
                (None, Some(range)) if number % 2 == 1 => {
                    let lead = self.duration().min(range.end() - 8);
                    Value::Integer(range.end() - lead - self.random.below(8) as i128)
                }
                (None, _) => self.later(&self.program.time.zero(), &self.program.time.zero()),
                (Some(last), _) => {
                    // A limit counts from an instant that need not be the last.
                    let back = self.random.below(log.len().min(6));
                    self.later(&last.time, &log[log.len() - 1 - back].time)
                }
            };
            let pool = if self.random.one_in(2) { &all } else { &favourites };
            log.push(Instant { time, events: self.events(pool) });
        }
        log
    }

    fn events(&mut self, pool: &[EventId]) -> Vec<Occurrence> {
        let count = if pool.is_empty() { 0 } else { self.pick(&[0, 1, 1, 1, 1, 1, 2, 2, 3, 5]) };
        let occurrence = |_| {
            let event = self.pick(pool);
            let members = self.program.events[event.0].members.iter();
            Occurrence { event, members: members.map(|member| self.value(member.ty)).collect() }
        };
        (0..count).map(occurrence).collect()
    }

    /// A time from `last` on. It is often about one of the rules' constants after `anchor`.
    fn later(&mut self, last: &Value, anchor: &Value) -> Value {
        let (choice, ty) = (self.random.below(8), self.program.time);
        match (last, anchor) {
            (&Value::Integer(last), &Value::Integer(anchor)) => Value::Integer(match choice {
                0 | 1 => last,
                2..5 => last + 1 + self.random.below(2) as i128,
                _ => last.max(anchor + self.duration()),
            }),
            (&Value::Real(last), &Value::Real(anchor)) => {
                let time = match choice {
                    0 | 1 => last,
                    2..5 => last + self.pick(&[0.1, 0.25, 1.0]),
                    _ => {
                        let limit = self.literal_real().abs();
                        // After a huge step, small ones would be rounded away.
                        let limit = if limit < 1e6 || self.is_wild { limit } else { 1.0 };
                        self.beside(anchor + limit, ty)
                    }
                };
                Value::Real(
                    Some(rounded(time, ty))
                        .filter(|it| it.is_finite() && *it > last)
                        .unwrap_or(last),
                )
            }
            _ => last.clone(),
        }
    }

    /// Less than a period of integer time.
    fn duration(&mut self) -> i128 {
        wrap(self.near_integer().abs(), self.program.time.with_sign(false))
    }

    fn value(&mut self, ty: Type) -> Value {
        let is_extreme = self.is_wild && self.random.one_in(4);
        match (ty, ty.range()) {
            (Type::Bool, _) => Value::Bool(self.random.one_in(2)),
            (Type::Text, _) => Value::Text(self.text()),
            (_, Some(range)) => {
                let (least, most) = range.into_inner();
                Value::Integer(match self.random.below(4) {
                    _ if is_extreme => {
                        let any = wrap(self.random.bits().into(), ty);
                        self.pick(&[least, least + 1, most - 1, most, any])
                    }
                    0 => (self.random.below(9) as i128 - 3).max(least),
                    _ => self.near_integer().clamp(least, most),
                })
            }
            _ if is_extreme => {
                let (most, tiny) = match ty {
                    Type::F32 => (f32::MAX.into(), f32::from_bits(1).into()),
                    _ => (f64::MAX, f64::from_bits(1)),
                };
                let infinity = f64::INFINITY;
                Value::Real(self.pick(&[f64::NAN, infinity, -infinity, most, -most, tiny, -0.0]))
            }
            _ if self.random.one_in(4) => Value::Real(self.random.below(17) as f64 / 2.0 - 3.0),
            _ => {
                let literal = self.literal_real();
                Value::Real(self.beside(literal, ty))
            }
        }
    }

    fn near_integer(&mut self) -> i128 {
        let literal = self.literals.integers[self.random.below(self.literals.integers.len())];
        literal + self.pick(&[-1, 0, 0, 1])
    }

    fn literal_real(&mut self) -> f64 {
        self.literals.reals[self.random.below(self.literals.reals.len())]
    }

    /// The number, its neighbour in the type, or one more or less.
    fn beside(&mut self, number: f64, ty: Type) -> f64 {
        let (below, above) = match ty {
            Type::F32 => ((number as f32).next_down().into(), (number as f32).next_up().into()),
            _ => (number.next_down(), number.next_up()),
        };
        rounded(self.pick(&[number, number, number, below, above, number - 1.0, number + 1.0]), ty)
    }

    /// A literal, or one that is a little longer or shorter, or as long as can be.
    fn text(&mut self) -> String {
        let mut text = self.literals.texts[self.random.below(self.literals.texts.len())].clone();
        match self.random.below(10) {
            0 => _ = text.pop(),
            1 | 2 => text.push(self.pick(&['a', 'Z', ' ', 'é'])),
            3 if self.is_wild => text.push_str(&"z".repeat(self.program.text_capacity)),
            _ => {}
        }
        while text.len() > self.program.text_capacity {
            text.pop();
        }
        text
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.below(items.len())]
    }
}

//! When each operator ticks and dies, and what it has to remember for that.

use std::sync::Arc;

use super::{
    deferral::deferred,
    machine::{Machine, add, all, any, assign, compare, not},
};
use crate::{
    frontend::ccsl::network::{Operator, Word},
    ir::{Comparison, Condition, Expr, Formula, StateId, Statement, Type, Value},
};

/// An expression, as the one around it sees it.
#[derive(Clone)]
pub(super) struct Behaviour {
    pub(super) ticks: Formula,
    pub(super) has_died: Condition,
}

/// For all but names, `then` and `repeat`, which are not functions of their operands' behaviour.
pub(super) fn apply(
    operator: &Operator,
    operands: &[Behaviour],
    machine: &mut Machine,
    queue_capacity: usize,
) -> Behaviour {
    let ticks = || operands.iter().map(|operand| operand.ticks.clone());
    let deaths = || operands.iter().map(|operand| operand.has_died.clone());
    let (ticks, has_died) = match (operator, operands) {
        (Operator::Always, _) => (Formula::TRUE, Condition::FALSE),
        (Operator::Union, _) => (Formula::Any(ticks().collect()), Condition::all(deaths())),
        (Operator::Intersection, _) => (Formula::All(ticks().collect()), Condition::any(deaths())),
        (Operator::Difference, [first, ..]) => (
            all([&first.ticks, &not(&Formula::Any(ticks().skip(1).collect()))]),
            first.has_died.clone(),
        ),
        (Operator::Xor, [a, b]) => {
            (a.ticks.clone().equals(not(&b.ticks)), Condition::all(deaths()))
        }
        (Operator::Inf, [a, b]) => (extreme(machine, a, b, true).0, Condition::all(deaths())),
        (Operator::Sup, [a, b]) => extreme(machine, a, b, false),
        (Operator::Sampled { strict }, [a, b]) => sampled(machine, a, b, *strict),
        (Operator::Upto, [a, b]) => {
            let stopped = machine.zeroed("stopped", Type::Bool);
            machine.on(b.ticks.clone(), "stopped := true", vec![assign(stopped, Expr::Bool(true))]);
            (
                all([&a.ticks, &not(&b.ticks)]),
                Condition::any([Condition::flag(stopped), a.has_died.clone()]),
            )
        }
        (Operator::Wait(count), [a]) => {
            let left = machine.counter("left", *count);
            let (is_last, is_waiting) = (machine.is_below(left, 2), machine.is_above(left, 0));
            machine.count(all([&a.ticks, &is_waiting]), left, -1);
            (all([&a.ticks, &is_last]), Condition::any([is_zero(left), a.has_died.clone()]))
        }
        (Operator::Filtered(word), [a]) => filtered(machine, a, word),
        (Operator::Periodic { skip, period, times }, [a]) => {
            (periodic(machine, &a.ticks, *skip, *period, *times), a.has_died.clone())
        }
        (Operator::Deferred(word), [a, b]) => deferred(machine, a, b, word, queue_capacity),
        _ => (Formula::FALSE, Condition::FALSE),
    };
    Behaviour { ticks, has_died }
}

pub(super) fn is_zero(counter: StateId) -> Condition {
    Condition::Holds(compare(counter, Comparison::Equal, 0))
}

/// `inf` if it follows the faster clock, else `sup`. The death is that of `sup`.
fn extreme(
    machine: &mut Machine,
    a: &Behaviour,
    b: &Behaviour,
    follows_faster: bool,
) -> (Formula, Condition) {
    let lead = machine.counter("lead", 0);
    let (a_leads, b_leads) = (machine.is_above(lead, 0), machine.is_below(lead, 0));
    let has_room = [machine.is_below(lead, i32::MAX), machine.is_above(lead, -i32::MAX)];
    for ((one, other, change), has_room) in [(a, b, 1), (b, a, -1)].into_iter().zip(has_room) {
        let alone = all([&one.ticks, &not(&other.ticks)]);
        machine.count(all([&alone, &has_room]), lead, change);
        machine.limit(&all([&alone, &not(&has_room)]));
    }
    let ticks = match follows_faster {
        true => any([&all([&a.ticks, &not(&b_leads)]), &all([&b.ticks, &not(&a_leads)])]),
        false => all([&any([&a.ticks, &a_leads]), &any([&b.ticks, &b_leads])]),
    };
    let caught_up = |dead: &Behaviour, comparison| {
        Condition::all([dead.has_died.clone(), Condition::Holds(compare(lead, comparison, 0))])
    };
    (
        ticks,
        Condition::any([
            caught_up(a, Comparison::LessOrEqual),
            caught_up(b, Comparison::GreaterOrEqual),
        ]),
    )
}

fn sampled(
    machine: &mut Machine,
    a: &Behaviour,
    b: &Behaviour,
    strict: bool,
) -> (Formula, Condition) {
    let waiting = machine.zeroed("waiting", Type::Bool);
    let is_waiting = machine.builder.test("waiting", waiting.read());
    // Together with `b`, a tick of `a` is sampled at once, or if strictly then by the next `b`.
    for (clock, value) in if strict { [(a, true), (b, false)] } else { [(b, false), (a, true)] } {
        machine.on(
            clock.ticks.clone(),
            &format!("waiting := {value}"),
            vec![assign(waiting, Expr::Bool(value))],
        );
    }
    let has_sample = if strict { is_waiting } else { any([&a.ticks, &is_waiting]) };
    let is_spent = Condition::all([a.has_died.clone(), Condition::flag(waiting).negated()]);
    (all([&b.ticks, &has_sample]), Condition::any([b.has_died.clone(), is_spent]))
}

/// The offset and the period share one countdown.
fn periodic(
    machine: &mut Machine,
    base: &Formula,
    skip: i32,
    period: i32,
    times: Option<i32>,
) -> Formula {
    let left = times.map(|times| machine.counter("left", times));
    let counts = all([base, &left.map_or(Formula::TRUE, |left| machine.is_above(left, 0))]);
    let mut on_tick: Vec<Statement> = left.map(|left| add(left, -1)).into_iter().collect();
    let mut ticks = counts.clone();
    if skip > 0 || period > 1 {
        let countdown = machine.counter("countdown", skip);
        let is_early = machine.is_above(countdown, 0);
        machine.count(all([&counts, &is_early]), countdown, -1);
        on_tick.extend((period > 1).then(|| assign(countdown, Expr::Int(period - 1))));
        ticks = all([&counts, &not(&is_early)]);
    }
    if !on_tick.is_empty() {
        machine.on(ticks.clone(), "the next period begins", on_tick);
    }
    ticks
}

fn filtered(machine: &mut Machine, a: &Behaviour, word: &Word) -> (Formula, Condition) {
    let reader = WordReader::new(machine, word);
    let bits = Value::List(word.letters.iter().map(|&letter| Value::Bool(letter == 1)).collect());
    let is_one = match word.letters.as_slice() {
        letters if !letters.contains(&1) => Formula::FALSE,
        letters if !letters.contains(&0) => Formula::TRUE,
        letters => machine.builder.test(
            "the letter is 1",
            Expr::Bit(Box::new([
                Expr::Constant(Arc::new(bits), Type::Bits(letters.len())),
                reader.position.clone(),
            ])),
        ),
    };
    if let Some(advance) = reader.advance {
        machine.on(a.ticks.clone(), "on to the next letter", vec![advance]);
    }
    (
        all([&a.ticks, &is_one]),
        Condition::any([Condition::holds(reader.is_used_up), a.has_died.clone()]),
    )
}

/// A place in a word.
pub(super) struct WordReader {
    pub(super) position: Expr,
    /// `None` if it never has to move.
    pub(super) advance: Option<Statement>,
    pub(super) is_used_up: Expr,
}

impl WordReader {
    pub(super) fn new(machine: &mut Machine, word: &Word) -> Self {
        let length = word.letters.len() as i32;
        if length == 0
            || word.repeats_from.is_some()
                && word.letters.iter().all(|letter| *letter == word.letters[0])
        {
            return Self {
                position: Expr::Int(0),
                advance: None,
                is_used_up: Expr::Bool(length == 0),
            };
        }
        let position = machine.counter("position", 0);
        let after_last = word.repeats_from.map_or(length, |start| start as i32);
        let condition = compare(position, Comparison::Less, length - 1);
        Self {
            position: position.read(),
            advance: Some(Statement::If {
                condition,
                then: vec![add(position, 1)],
                otherwise: vec![assign(position, Expr::Int(after_last))],
            }),
            is_used_up: if word.repeats_from.is_some() {
                Expr::Bool(false)
            } else {
                compare(position, Comparison::GreaterOrEqual, length)
            },
        }
    }
}

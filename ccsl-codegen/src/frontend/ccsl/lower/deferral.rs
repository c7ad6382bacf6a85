//! `deferred` and `delayed_on`: three ways to keep the ticks that are booked.

use std::sync::Arc;

use super::{
    machine::{Machine, add, all, any, assign, compare, not, offset, when},
    operators::{Behaviour, WordReader, is_zero},
};
use crate::{
    frontend::ccsl::network::Word,
    ir::{
        Arithmetic, Block, Body, Comparison, Condition, End, Expr, Formula, Local, LocalId,
        StateId, Statement, Type, Value, Variable,
    },
};

/// Up to this delay there is a bit for each tick to come, and so no limit on the bookings.
const LONGEST_ROW: i32 = 256;

/// The booked ticks of the base clock.
struct Diary {
    /// The next one is booked.
    is_due: Formula,
    is_empty: Condition,
    /// What a tick of the base clock does.
    pass: Block,
    /// What a booking does, after `pass` if both come at once.
    book: Block,
    /// A booking does not fit: without a tick of the base clock, and with one.
    overflows: Option<[Formula; 2]>,
    locals: Vec<Local>,
}

pub(super) fn deferred(
    machine: &mut Machine,
    a: &Behaviour,
    b: &Behaviour,
    word: &Word,
    capacity: usize,
) -> (Formula, Condition) {
    let reader = WordReader::new(machine, word);
    let longest = word.letters.iter().copied().max().unwrap_or(1);
    let is_constant = word.letters.iter().all(|&letter| letter == longest);
    let letters = Value::List(word.letters.iter().map(|&letter| Value::Int(letter)).collect());
    let letters = Expr::Constant(
        Arc::new(letters),
        Type::Array { item: Box::new(Type::Int), length: word.letters.len() },
    );
    let delay = if is_constant { Expr::Int(longest) } else { letters.index(reader.position) };
    let diary = match longest {
        ..=LONGEST_ROW => row_of_bits(machine, longest as usize, delay),
        _ if is_constant => queue_of_gaps(machine, longest, capacity),
        _ => queue_of_delays(machine, &delay, capacity),
    };

    let books = all([
        &a.ticks,
        &not(&machine.builder.test("the word is used up", reader.is_used_up.clone())),
    ]);
    let book: Block = diary.book.into_iter().chain(reader.advance).collect();
    let cases = [
        (
            all([&books, &b.ticks]),
            "a tick passes, and one is booked",
            [diary.pass.clone(), book.clone()].concat(),
        ),
        (books.clone(), "a tick is booked", book),
        (b.ticks.clone(), "a tick passes", diary.pass),
    ];
    for (condition, text, block) in cases {
        machine.on_with_locals(condition, text, Body { locals: diary.locals.clone(), block });
    }
    if let Some([alone, together]) = &diary.overflows {
        machine.limit(&all([
            &books,
            &any([&all([&not(&b.ticks), alone]), &all([&b.ticks, together])]),
        ]));
    }
    let books_no_more = Condition::any([a.has_died.clone(), Condition::holds(reader.is_used_up)]);
    (
        all([&b.ticks, &diary.is_due]),
        Condition::any([b.has_died.clone(), Condition::all([books_no_more, diary.is_empty])]),
    )
}

/// Bit 0 stands for the next tick.
fn row_of_bits(machine: &mut Machine, length: usize, delay: Expr) -> Diary {
    let ty = Type::Bits(length);
    let (nothing, booked) = (Expr::constant(ty.zero(), &ty), machine.zeroed("booked", ty));
    Diary {
        is_due: machine
            .builder
            .test("the next tick is booked", Expr::Bit(Box::new([booked.read(), Expr::Int(0)]))),
        is_empty: Condition::Holds(Expr::compare(Comparison::Equal, booked.read(), nothing)),
        pass: vec![Statement::Shift(booked.read())],
        book: vec![Statement::SetBit { row: booked.read(), index: offset(delay, -1) }],
        overflows: None,
        locals: Vec::new(),
    }
}

fn queue(machine: &mut Machine, name: &str, capacity: usize) -> StateId {
    machine.zeroed(name, Type::Queue { item: Box::new(Type::Int), capacity })
}

fn size_is(queue: StateId, comparison: Comparison, size: usize) -> Expr {
    Expr::compare(comparison, queue.read().queue_size(), Expr::Int(size as i32))
}

fn push(queue: StateId, item: Expr) -> Statement {
    Statement::Push { queue: queue.read(), end: End::Last, item, may_fault: false }
}

fn pop(queue: StateId, into: LocalId) -> Statement {
    Statement::Pop { queue: queue.read(), end: End::First, into, may_fault: false }
}

/// Locals with these names and types, and the expressions that read them.
fn locals<const N: usize>(named: [(&str, Type); N]) -> (Vec<Local>, [(LocalId, Expr); N]) {
    let reads = std::array::from_fn(|index| {
        (LocalId(index), Expr::Variable(Variable::Local(LocalId(index))))
    });
    (named.into_iter().map(|(name, ty)| Local { name: name.to_owned(), ty }).collect(), reads)
}

/// With one delay, bookings come due in order. So a step touches only the two ends, however many there are.
fn queue_of_gaps(machine: &mut Machine, delay: i32, capacity: usize) -> Diary {
    let (first, last) = (machine.counter("until_first", 0), machine.counter("until_last", 0));
    let gaps = queue(machine, "gaps", (capacity - 1).max(1));
    let (locals, [(next, read_next), (gap, read_gap)]) =
        locals([("next", Type::Int), ("gap", Type::Int)]);
    let has_any = machine.is_above(first, 0);
    let is_due = all([&has_any, &machine.is_below(first, 2)]);
    let is_full = all([
        &has_any,
        &machine
            .builder
            .test("the queue is full", size_is(gaps, Comparison::GreaterOrEqual, capacity - 1)),
    ]);
    let is_new = machine.is_below(last, delay);

    let take_next = when(
        size_is(gaps, Comparison::NotEqual, 0),
        vec![pop(gaps, next), assign(first, read_next)],
    );
    let count_down =
        |counter| when(compare(counter, Comparison::Greater, 0), vec![add(counter, -1)]);
    let append = vec![
        Statement::Let(gap, Expr::arithmetic(Arithmetic::Subtract, Expr::Int(delay), last.read())),
        push(gaps, read_gap),
    ];
    let start_or_append = Statement::If {
        condition: compare(first, Comparison::Equal, 0),
        then: vec![assign(first, Expr::Int(delay))],
        otherwise: vec![when(compare(last, Comparison::Less, delay), append)],
    };
    Diary {
        overflows: Some([all([&is_full, &is_new]), all([&is_full, &not(&is_due)])]),
        is_due,
        is_empty: is_zero(first),
        pass: vec![
            count_down(first),
            count_down(last),
            when(compare(first, Comparison::Equal, 0), vec![take_next]),
        ],
        book: vec![start_or_append, assign(last, Expr::Int(delay))],
        locals,
    }
}

/// For each booking, how many ticks it is away.
fn queue_of_delays(machine: &mut Machine, delay: &Expr, capacity: usize) -> Diary {
    let booked = queue(machine, "booked", capacity);
    let (
        locals,
        [
            (index, read_index),
            (turn, _),
            (away, read_away),
            (nearer, read_nearer),
            (wanted, read_wanted),
            (is_new, read_is_new),
        ],
    ) = locals([
        ("index", Type::Int),
        ("turn", Type::Int),
        ("away", Type::Int),
        ("nearer", Type::Int),
        ("wanted", Type::Int),
        ("is_new", Type::Bool),
    ]);
    let each =
        |counter, body| Statement::Repeat { counter, times: booked.read().queue_size(), body };
    let entry = booked.read().index(read_index);
    let search = |entry: &Expr, value: &Expr, found| {
        each(
            index,
            vec![when(Expr::compare(Comparison::Equal, entry.clone(), value.clone()), vec![found])],
        )
    };
    let mut holds = |text: &str, entry: &Expr, value: &Expr| {
        let block = vec![
            search(entry, value, Statement::Return(Some(Expr::Bool(true)))),
            Statement::Return(Some(Expr::Bool(false))),
        ];
        machine.builder.test_by(text, &Body { locals: locals.clone(), block })
    };
    let is_due = holds("the next tick is booked", &entry, &Expr::Int(1));
    let merges = holds("that tick is booked already", &entry, delay);
    let merges_after_pass =
        holds("the tick after that is booked already", &offset(entry.clone(), -1), delay);
    let is_full = machine
        .builder
        .test("the queue is full", size_is(booked, Comparison::GreaterOrEqual, capacity));

    let keep = when(
        Expr::compare(Comparison::Greater, read_nearer.clone(), Expr::Int(0)),
        vec![push(booked, read_nearer)],
    );
    let book = vec![
        Statement::Let(wanted, delay.clone()),
        Statement::Let(is_new, Expr::Bool(true)),
        search(
            &entry,
            &read_wanted,
            Statement::Assign { place: read_is_new.clone(), value: Expr::Bool(false) },
        ),
        when(read_is_new, vec![push(booked, read_wanted)]),
    ];
    Diary {
        overflows: Some([
            all([&is_full, &not(&merges)]),
            all([&is_full, &not(&is_due), &not(&merges_after_pass)]),
        ]),
        is_due,
        is_empty: Condition::Holds(size_is(booked, Comparison::Equal, 0)),
        pass: vec![each(
            turn,
            vec![pop(booked, away), Statement::Let(nearer, offset(read_away, -1)), keep],
        )],
        book,
        locals,
    }
}

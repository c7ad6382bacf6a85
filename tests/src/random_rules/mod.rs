//! Random temporal rules that are well typed.

mod construct;
mod expression;
mod rule;

use std::cell::Cell;

pub use construct::Construct;

use crate::{
    choices::{Choices, RandomSpec},
    sample::Sample,
};

const EVENTS: [&str; 4] = ["A", "B", "C", "D"];
/// The first events are the states, if there is a machine.
const STATES: usize = 3;
const INTEGERS: [&str; 8] = ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64"];
const TIMES: [(&str, Construct); 10] = [
    ("u8", Construct::TimeU8),
    ("u16", Construct::TimeU16),
    ("u32", Construct::TimeU32),
    ("u64", Construct::TimeU64),
    ("i8", Construct::TimeI8),
    ("i16", Construct::TimeI16),
    ("i32", Construct::TimeI32),
    ("i64", Construct::TimeI64),
    ("f32", Construct::TimeF32),
    ("f64", Construct::TimeF64),
];

/// What the rules of one file share. A name tells its sort, so that expressions need no table:
/// `whole`, `real`, `flag` and `text` are members of `A` and `B` and also variables, and `mark` is a time.
struct Writer {
    choices: Choices<Construct>,
    is_declared: bool,
    has_real_time: bool,
    has_machine: bool,
    is_in_span: Cell<bool>,
}

/// The rules of a seed.
pub fn generate(seed: u64) -> RandomSpec<Construct> {
    let choices = Choices::new(seed);
    let is_declared = choices.maybe(70, Construct::Declared);
    choices.note_if(!is_declared, Construct::Undeclared);
    let time = if is_declared { choices.one_of(&TIMES) } else { "f64" };
    let writer = Writer {
        is_declared,
        has_real_time: time.starts_with('f'),
        has_machine: choices.maybe(60, Construct::Machine),
        is_in_span: Cell::new(false),
        choices,
    };
    let mut items = writer.declarations(time);
    items.extend((0..writer.choices.count(2..=5)).map(|_| writer.rule()));
    items.extend(
        writer.has_machine.then(|| format!("state_machine {};", EVENTS[..STATES].join(", "))),
    );
    writer.choices.shuffle(&mut items);
    writer.choices.finish(Sample::new("main.tlr", items.join("\n") + "\n"))
}

impl Writer {
    fn declarations(&self, time: &str) -> Vec<String> {
        let choices = &self.choices;
        let mut items = vec![format!("const Some = {};", choices.int(1..=6))];
        if !self.is_declared {
            // It makes variables of these names, and settles the types that a copy leaves open.
            items.push(
                "on B: { whole = B.whole + 0; real = 0.5; flag = not B.flag; text = \"a\"; mark = $time; }"
                    .to_owned(),
            );
            return items;
        }
        let (integer, real) = (|| choices.pick(&INTEGERS), || choices.pick(&["f32", "f64"]));
        items.extend(EVENTS[..2].iter().map(|event| {
            format!(
                "event {event}(whole: {}, real: {}, flag: bool, text: string);",
                integer(),
                real()
            )
        }));
        items.extend([
            format!("time {time};"),
            format!("var whole: {} = {};", integer(), choices.int(0..=3)),
            format!("var real: {};", real()),
            format!("var flag = {};", choices.chance(50)),
            format!("var text = {};", choices.pick(&["\"\"", "\"ab\""])),
            choices.pick(&["var mark;", "var mark = 0;", &format!("var mark: {time};")]).to_owned(),
            format!("on {}: mark = $time;", choices.pick(&EVENTS)),
        ]);
        items.extend(choices.maybe(30, Construct::TextCapacity).then(|| "string 3;".to_owned()));
        items
    }
}

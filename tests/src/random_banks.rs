//! Random specs made of rows of like constraints, which the compiler handles a word at a time.

use crate::{
    choices::{Choices, RandomSpec, constructs},
    sample::Sample,
    text::braces,
};

constructs! {
    Every Delayed Deadline Precedes Causes Unbounded Sampled Subclock Gauge Latch Meter Stride
    SameConstants DifferentConstants OverOneWord Exclusion
    HubFirst HubBetween HubLast HubIsInput
}

/// `stride` does more than count, and so is kept in arrays.
const PARTS: &str = "library parts {
    relation gauge clock up down; const top := 3; var n := 0; {
        [n != top & n < 20] {up} [n += 1]; [n = top] {down} [n := 1]; [n >= 2] {up down} [n -= 1];
    }
    relation latch clock set take base; var held := false; {
        [!held] {set} [held := true]; {base}; [held] {take base} [held := false];
    }
    relation meter clock up down; const start := 0; var n := start; {
        [n < 2147483647] {up} [n += 1]; [n > 7] {down} [n -= 1]; [n = 9] {up down} [n := 6];
    }
    relation stride clock up down; var n := 0; { [n < 5] {up} [n += 2]; [n > 2] {down} [n -= 3]; }
}
";

/// `@` and `#` are the clocks of a lane, and `$` is its constant.
const ROWS: [(&str, Construct); 12] = [
    ("@ == hub.every($ + 1);", Construct::Every),
    ("@ subclock of #.delayed($);", Construct::Delayed),
    ("# causes @.delayed_on(hub, $);", Construct::Deadline),
    ("@ precedes # max $ + 1;", Construct::Precedes),
    ("@ causes # ahead $ max $ + 2;", Construct::Causes),
    ("@ causes # ahead $ + 4;", Construct::Unbounded),
    ("# == @.sampled_on(hub);", Construct::Sampled),
    ("@ subclock of hub;", Construct::Subclock),
    ("parts.gauge(@, #, $ + 1);", Construct::Gauge),
    ("parts.latch(@, #, hub);", Construct::Latch),
    ("parts.meter(@, #, $ + 4);", Construct::Meter),
    ("parts.stride(@, #);", Construct::Stride),
];

/// The spec for `seed`.
pub fn generate(seed: u64) -> RandomSpec<Construct> {
    let choices = Choices::new(seed);
    let is_long = choices.maybe(15, Construct::OverOneWord);
    let lanes = if is_long { choices.count(33..=38) } else { choices.count(4..=18) };
    let clocks =
        |stem: &str| Vec::from_iter((0..lanes).map(|lane| format!("{stem}{lane}"))).join(", ");

    let mut items = vec![format!("clock {};", clocks("a")), format!("clock {};", clocks("b"))];
    let place = [(0, Construct::HubFirst), (1, Construct::HubBetween), (2, Construct::HubLast)];
    let hub = if choices.maybe(50, Construct::HubIsInput) { "input hub;" } else { "clock hub;" };
    items.insert(choices.one_of(&place), hub.to_owned());

    for _ in 0..choices.count(1..=3) {
        let (row, mut constant) = (choices.one_of(&ROWS), choices.count(1..=5));
        let differ = [(false, Construct::SameConstants), (true, Construct::DifferentConstants)];
        let differ = choices.one_of(&differ);
        for lane in 0..lanes {
            if differ {
                constant = choices.count(1..=6);
            }
            let item = row.replace('@', &format!("a{lane}")).replace('#', &format!("b{lane}"));
            items.push(item.replace('$', &constant.to_string()));
        }
    }
    if choices.maybe(25, Construct::Exclusion) {
        items.push(format!("exclusive({});", clocks("b")));
    }
    let text = format!("import \"parts.crd\";\nspec Main {}\n", braces(&items));
    let mut sample = Sample::new("main.ccsl", text);
    sample.files.push(("parts.crd".into(), PARTS.to_owned()));
    choices.finish(sample)
}

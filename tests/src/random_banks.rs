//! Random specs made of rows of like constraints, which the compiler handles a word at a time, or
//! in a loop where their clocks do not line up.

use crate::{
    choices::{Choices, RandomSpec, constructs},
    sample::Sample,
    text::braces,
};

constructs! {
    Every Delayed Deadline Precedes Causes Unbounded Sampled Subclock Gauge Latch Meter Stride
    BoundedByNeighbour Cycle Mailbox Paired Chained Shuffled OverTwoWords InMode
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
    relation cycle clock go stop; var phase := 0; {
        [phase = 0] {go} [phase := 1]; [phase = 1] {stop} [phase := 2]; [phase = 2] {stop} [phase := 0];
    }
    relation mailbox clock put take; const top := 3; var box := {|200|} seen := [0 0]; {
        [box.isEmpty] {put} [box.add(top)];
        [box.size = 1 & seen[0] = 0] {put} [box.add(-7)];
        [box.size = 1 & seen[0] != 0] {put} [box.add(200)];
        [box.isNotEmpty & box.first > 0] {take} [{ seen[0] := box.first - 200 box.remove }];
        [box.isNotEmpty & box.first < 0] {take} [{ seen[0] := 0 box.remove }];
    }
}
";

/// `@` and `#` are the clocks of a lane, and `$` is its constant.
const ROWS: [(&str, Construct); 15] = [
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
    ("parts.cycle(@, #);", Construct::Cycle),
    ("parts.mailbox(@, #, $);", Construct::Mailbox),
    ("@ causes #; @ precedes # max $;", Construct::BoundedByNeighbour),
];

/// The spec for `seed`.
pub fn generate(seed: u64) -> RandomSpec<Construct> {
    let choices = Choices::new(seed);
    let wiring = [Construct::Paired, Construct::Paired, Construct::Chained, Construct::Shuffled];
    let wiring = choices.one_of(&wiring.map(|wiring| (wiring, wiring)));
    let lanes = match wiring {
        Construct::Chained if choices.maybe(25, Construct::OverTwoWords) => choices.count(65..=70),
        _ if choices.maybe(15, Construct::OverOneWord) => choices.count(33..=38),
        _ => choices.count(4..=18),
    };
    let reach = choices.count(1..=2);
    let partner = |lane: usize| match wiring {
        Construct::Chained => format!("a{}", lane + reach),
        Construct::Shuffled => format!("b{}", (lanes - 1 - lane + reach) % lanes),
        _ => format!("b{lane}"),
    };
    let clocks = |stem: &str, count: usize| {
        Vec::from_iter((0..count).map(|lane| format!("{stem}{lane}"))).join(", ")
    };
    let partners = if wiring == Construct::Chained { 3 } else { lanes };

    let mut items = vec![
        format!("clock {};", clocks("a", lanes + reach)),
        format!("clock {};", clocks("b", partners)),
    ];
    let place = [(0, Construct::HubFirst), (1, Construct::HubBetween), (2, Construct::HubLast)];
    let hub = if choices.maybe(50, Construct::HubIsInput) { "input hub;" } else { "clock hub;" };
    items.insert(choices.one_of(&place), hub.to_owned());

    let mut rows = Vec::new();
    for _ in 0..choices.count(1..=if wiring == Construct::Chained { 1 } else { 3 }) {
        let (row, mut constant) = (choices.one_of(&ROWS), choices.count(1..=5));
        let differ = [(false, Construct::SameConstants), (true, Construct::DifferentConstants)];
        let differ = choices.one_of(&differ);
        for lane in 0..lanes {
            if differ {
                constant = choices.count(1..=6);
            }
            let item = row.replace('@', &format!("a{lane}")).replace('#', &partner(lane));
            rows.push(item.replace('$', &constant.to_string()));
        }
    }
    if lanes < 10 && choices.maybe(20, Construct::InMode) {
        rows = vec![format!(
            "modes Work {{ Busy {} Idle {{ on hub => Busy; }} }}",
            braces(&[rows, vec!["on hub => Idle;".to_owned()]].concat())
        )];
    }
    items.extend(rows);
    if choices.maybe(25, Construct::Exclusion) {
        items.push(format!("exclusive({});", clocks("b", partners)));
    }
    let text = format!("import \"parts.crd\";\nspec Main {}\n", braces(&items));
    let mut sample = Sample::new("main.ccsl", text);
    sample.files.push(("parts.crd".into(), PARTS.to_owned()));
    choices.finish(sample)
}

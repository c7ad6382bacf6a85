//! Specs of many clocks in a regular shape.

use super::Construct;
use crate::{choices::Choices, sample::Sample, text::braces};

pub(super) fn spec(choices: &Choices<Construct>) -> Sample {
    let items = match choices.below(20) {
        0..8 => pipeline(choices),
        8..11 => dividers(choices),
        11..15 => wide(choices),
        15..17 => star(choices),
        _ => periodic_tasks(choices),
    };
    let sample = Sample::new("main.ccsl", format!("spec Main {}\n", braces(&items)));
    Sample { queue_capacity: choices.chance(50).then(|| choices.count(1..=4)), ..sample }
}

fn numbered(stem: &str, count: usize) -> Vec<String> {
    (0..count).map(|index| format!("{stem}{index}")).collect()
}

fn declaration(clocks: &[String]) -> String {
    format!("clock {};", clocks.join(", "))
}

/// A precedence, with `@` and `#` for its sides.
fn link(choices: &Choices<Construct>) -> String {
    let (keyword, max) = (choices.pick(&["precedes", "causes"]), choices.count(1..=3));
    match choices.below(10) {
        0..3 => format!("@ {keyword} #;"),
        3..6 => format!("@ {keyword} # max {max};"),
        6..8 => format!("@ {keyword} # ahead {} max {max};", choices.count(0..=max)),
        8 => format!("@ {keyword} # ahead {};", choices.pick(&[1, 255, i32::MAX - 2])),
        _ => "@ alternates #;".to_owned(),
    }
}

fn between(link: &str, left: &str, right: &str) -> String {
    link.replace('@', left).replace('#', right)
}

/// Makes `clock` die after a few ticks.
fn mortal_source(choices: &Choices<Construct>, clock: &str) -> [String; 2] {
    let source = match choices.below(3) {
        0 => format!("fuel.upto(fuel.wait({}))", choices.count(2..=9)),
        1 => "fuel.filtered([1, 1, 0, 1])".to_owned(),
        _ => format!("fuel.wait({})", choices.count(1..=3)),
    };
    ["input fuel;".to_owned(), format!("{clock} == {source};")]
}

fn pipeline(choices: &Choices<Construct>) -> Vec<String> {
    let length = match choices.below(10) {
        0..6 => choices.count(4..=12),
        6..8 => choices.count(13..=61),
        _ => choices.count(62..=70),
    };
    choices.note_if(length >= u64::BITS as usize, Construct::PipelineOverOneWord);
    let mut stages = numbered("c", length + 1);
    let mut items = vec![declaration(&stages)];
    if choices.one_of(&[(false, Construct::ForwardPipeline), (true, Construct::BackwardPipeline)]) {
        stages.reverse();
    }
    let kinds = if choices.maybe(25, Construct::MixedPipeline) { 3 } else { 1 };
    let links: Vec<String> = (0..kinds).map(|_| link(choices)).collect();
    choices.note(if links[0].contains("max") || links[0].contains("alternates") {
        Construct::BoundedPipeline
    } else {
        Construct::UnboundedPipeline
    });
    items.extend(stages.windows(2).map(|pair| between(&choices.pick(&links), &pair[0], &pair[1])));
    if choices.maybe(35, Construct::MortalSource) {
        items.extend(mortal_source(choices, &stages[0]));
    }
    items
}

fn dividers(choices: &Choices<Construct>) -> Vec<String> {
    let methods = choices.one_of(&[
        (&["every(2)", "every(1, 1)", "every(3, 1)"][..], Construct::EveryChain),
        (&["delayed(1)", "delayed(2)", "delayed_on(c0, 2)"][..], Construct::DelayedChain),
        (&["delayed(1)", "every(2)", "every(1)"][..], Construct::EveryChain),
    ]);
    let (methods, hiding) = (&methods[..choices.pick(&[1, 3])], choices.pick(&[0, 0, 50]));
    let length = choices.count(4..=24);
    let mut items = vec!["clock c0;".to_owned()];
    items.extend((1..=length).map(|at| {
        let keyword = if at < length && choices.chance(hiding) { "let" } else { "clock" };
        format!("{keyword} c{at} = c{}.{};", at - 1, choices.pick(methods))
    }));
    // The interpreter backtracks through every clock that comes before those it depends on.
    if length <= 10 && choices.chance(50) {
        items.reverse();
    }
    if choices.maybe(25, Construct::MortalSource) {
        items.extend(mortal_source(choices, "c0"));
    }
    items
}

fn wide(choices: &Choices<Construct>) -> Vec<String> {
    let clocks = numbered("c", choices.count(7..=36));
    let operator = choices.one_of(&[
        (" + ", Construct::WideUnion),
        (" * ", Construct::WideIntersection),
        (", ", Construct::WideExclusion),
    ]);
    let joined = clocks.join(operator);
    let mut items = vec![declaration(&clocks)];
    if operator == ", " {
        items.push(format!("exclusive({joined});"));
        if choices.chance(50) {
            items.push(format!("clock busy = {};", clocks.join(" + ")));
        }
    } else if choices.chance(60) {
        items.insert(choices.below(2), format!("clock whole = {joined};"));
    } else {
        items.extend(["clock done;".to_owned(), between(&link(choices), &joined, "done")]);
    }
    if choices.maybe(25, Construct::MortalSource) {
        items.extend(mortal_source(choices, &choices.pick(&clocks)));
    }
    items
}

fn star(choices: &Choices<Construct>) -> Vec<String> {
    choices.note(Construct::Star);
    let tips = numbered("c", choices.count(4..=18));
    let mut items = vec![declaration(&tips)];
    items.insert(choices.below(2), "clock hub;".to_owned());
    let ray = match choices.below(6) {
        0 => "# subclock of @;".to_owned(),
        1 => "@ excludes #;".to_owned(),
        _ => link(choices),
    };
    let outwards = choices.chance(65);
    items.extend(
        tips.iter().map(|tip| {
            if outwards { between(&ray, "hub", tip) } else { between(&ray, tip, "hub") }
        }),
    );
    if outwards && choices.maybe(35, Construct::MortalSource) {
        items.extend(mortal_source(choices, "hub"));
    }
    items
}

fn periodic_tasks(choices: &Choices<Construct>) -> Vec<String> {
    choices.note(Construct::PeriodicTasks);
    let tasks = numbered("run", choices.count(2..=6));
    let mut items = vec!["input tick;".to_owned(), declaration(&tasks)];
    for task in &tasks {
        let (period, offset) = (choices.pick(&[3, 4, 5, 8, 10, 20, 40]), choices.below(3));
        let keyword = choices.pick(&["let", "clock"]);
        items.extend([
            format!("{keyword} {task}_due = tick.every({period}, {offset});"),
            format!("{task}_due {} {task};", choices.pick(&["alternates", "precedes", "causes"])),
            format!("{task} causes {task}_due.delayed_on(tick, {});", choices.count(1..=period)),
        ]);
    }
    items.push(format!("exclusive({});", tasks.join(", ")));
    items
}

//! The small relations that networks are built from.

use super::{Construct, draft::Draft};
use crate::text::braces;

/// A relation whose only state is the variable `n`.
pub(super) struct Automaton {
    pub(super) name: String,
    pub(super) text: String,
    /// Values that `n` can start from. The first is its default.
    pub(super) starts: Vec<String>,
}

/// Transitions over `a` and `b`, split by `;`, in which `#` stands for a small bound.
const COUNTERS: &[(&str, Construct)] = &[
    ("{a} [n += 1]; [n > 0] {b} [n -= 1]; [n > 0] {a b}", Construct::StrictStyle),
    ("[n < #] {a} [n += 1]; [n > 0] {b} [n -= 1]; [n > 0 & n < #] {a b}", Construct::StrictStyle),
    ("[n < #] {a} [n += 1]; [n > 0] {b} [n -= 1]; [n > 0] {a b}", Construct::StrictStyle),
    ("[n < #] {a} [n += 1]; [n > 0] {b} [n -= 1]", Construct::ExclusiveStyle),
    ("[n = 0] {a} [n := 1]; [n != 0] {b} [n := 0]", Construct::ExclusiveStyle),
    ("{a} [n += 1]; [n > 0] {b} [n -= 1]; {a b}", Construct::SimultaneousStyle),
    ("[n < #] {a} [n += 1]; [n > 0] {b} [n -= 1]; {a b}", Construct::SimultaneousStyle),
    ("[n < #] {a} [n += 1]; [n >= #] {a b} [n := 0]", Construct::SimultaneousStyle),
    ("[n < #] {a} [n += 1]; [n >= #] {a b}", Construct::SimultaneousStyle),
];
const FLAGS: &[(&str, Construct)] = &[
    ("[!n] {a} [n := true]; [n] {b} [n := false]", Construct::ExclusiveStyle),
    ("[!n] {a} [n := true]; [n] {b} [n := false]; [n] {a b}", Construct::StrictStyle),
    ("[!n] {a} [n := true]; [n] {b} [n := false]; {a b}", Construct::SimultaneousStyle),
];
const STATELESS: &[&str] = &["{a}; {b}", "{a}; {a b}", "{b}; {a b}", "{a b}"];
/// Union, intersection, sampling, and a buffer with two readers.
const TERNARY: &[&str] = &[
    "{a c}; {b c}; {a b c}",
    "{a}; {b}; {a b c}",
    "{a} [n := 1]; [n = 0] {b}; [n > 0] {b c} [n := 0]; {a b c} [n := 0]",
    "[n < #] {a} [n += 1]; [n > 0] {b} [n -= 1]; [n > 0] {c} [n -= 1]; [n > 0] {a c}",
];

impl Automaton {
    pub(super) fn binary(draft: &Draft) -> Self {
        let clocks = ["a", "b"];
        match draft.below(20) {
            0..10 => Self::counter(draft, &clocks, draft.one_of(COUNTERS)),
            10..13 => {
                let starts = vec!["false".into(), "true".into()];
                Self::new(draft, &clocks, draft.one_of(FLAGS), starts)
            }
            13..15 => {
                draft.note(Construct::StatelessStyle);
                Self::counter(draft, &clocks, draft.pick(STATELESS))
            }
            15 => {
                // It soon overflows, or leaves a narrow type.
                let edge = draft.pick(&[127, 255, 65_535, i32::MAX]);
                let starts = (0..3).map(|below| (edge - below).to_string()).collect();
                let transitions = format!("{{a}} [n += 1]; [n > {}] {{b}} [n -= 1]", edge - 2);
                Self::new(draft, &clocks, &transitions, starts)
            }
            _ => Self::random(draft, &clocks),
        }
    }

    pub(super) fn ternary(draft: &Draft) -> Self {
        let clocks = ["a", "b", "c"];
        if draft.chance(30) {
            return Self::random(draft, &clocks);
        }
        Self::counter(draft, &clocks, draft.pick(TERNARY))
    }

    /// An exclusion, a rotation or a fork of `width` clocks, or some random steps of them.
    pub(super) fn wide(draft: &Draft, width: usize) -> Self {
        let names: Vec<String> = (0..width).map(|index| format!("w{index}")).collect();
        let clocks: Vec<&str> = names.iter().map(String::as_str).collect();
        let style = draft.below(4);
        let transitions = clocks.iter().enumerate().map(|(index, clock)| match style {
            0 => format!("{{{clock}}}"),
            1 => format!("[n != {index}] {{{clock}}} [n := {index}]"),
            2 if index > 0 => format!("[n % 3 != {}] {{w0 {clock}}} [n := (n + 1) % 6]", index % 3),
            _ => {
                let some = clocks.iter().filter(|&other| other == clock || draft.chance(30));
                let some: Vec<&str> = some.copied().collect();
                format!(
                    "[n != {}] {{{}}} [n := {}]",
                    draft.below(4),
                    some.join(" "),
                    draft.below(4)
                )
            }
        });
        Self::counter(draft, &clocks, &transitions.collect::<Vec<_>>().join("; "))
    }

    fn random(draft: &Draft, clocks: &[&str]) -> Self {
        draft.note(Construct::RandomStyle);
        let guards = ["", "", "[n = 0] ", "[n != 0] ", "[n < #] ", "[n >= #] ", "[n % 2 = 1] "];
        let actions = ["", " [n := 0]", " [n := #]", " [n := (n + 1) % 3]", " [n := # - n]"];
        let mut subsets: Vec<usize> = (0..clocks.len()).map(|index| 1 << index).collect();
        subsets.extend((0..draft.count(1..=3)).map(|_| draft.below(1 << clocks.len())));
        draft.shuffle(&mut subsets);
        let transitions = subsets.into_iter().map(|subset| {
            let members = (0..clocks.len()).filter(|index| subset >> index & 1 == 1);
            let members: Vec<&str> = members.map(|index| clocks[index]).collect();
            format!("{}{{{}}}{}", draft.pick(&guards), members.join(" "), draft.pick(&actions))
        });
        Self::counter(draft, clocks, &transitions.collect::<Vec<_>>().join("; "))
    }

    fn counter(draft: &Draft, clocks: &[&str], transitions: &str) -> Self {
        let bound = draft.count(1..=3);
        let mut starts: Vec<String> = (0..=bound).map(|start| start.to_string()).collect();
        starts.swap(0, draft.below(2));
        Self::new(draft, clocks, &transitions.replace('#', &bound.to_string()), starts)
    }

    fn new(draft: &Draft, clocks: &[&str], transitions: &str, starts: Vec<String>) -> Self {
        let name = draft.fresh("link");
        let mut body: Vec<String> =
            transitions.split("; ").map(|text| format!("{text};")).collect();
        if draft.extended {
            // Networks take no other extension than the silent modes, which need such a transition.
            body.push(format!("[n != {0}] {{}} [n := {0}];", starts[0]));
        }
        let (clocks, start) = (clocks.join(" "), &starts[0]);
        let text = format!("relation {name} clock {clocks}; var n := {start}; {}", braces(&body));
        Self { name, text, starts }
    }
}

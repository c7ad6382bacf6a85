//! Random specs in the style of firmware: a few inputs, and the handshakes, timers and modes that they
//! drive. The compiler shrinks their state, and gives them reactions.

use crate::{
    choices::{Choices, RandomSpec, constructs},
    sample::Sample,
    text::braces,
};

constructs! {
    Handshake Buffer Credit Backlog Pause Deadline Divider Sampler Streak Ring Mutex Exclusion Gate
    Rates Chain Belt Modes ModeTimer ModeDeadline ModeSampler
}

/// `I` and `J` are inputs, `O` and `P` outputs, `X` and `Y` either, `N` a new name and `$` a number.
const PATTERNS: [(&str, Construct); 19] = [
    ("I alternates O;", Construct::Handshake),
    ("I alternates O; O alternates J;", Construct::Handshake),
    ("I precedes O max $;", Construct::Buffer),
    ("I causes O max $; O alternates J;", Construct::Buffer),
    ("X precedes O ahead $ max $ + 1;", Construct::Credit),
    ("I precedes O;", Construct::Backlog),
    ("O alternates O.delayed_on(ms, $);", Construct::Pause),
    ("I alternates O; O causes I.delayed_on(ms, $);", Construct::Deadline),
    ("clock N = ms.every($ + 1); N precedes O max 1;", Construct::Divider),
    ("clock N = X.sampled_on(ms) * Y.strictly_sampled_on(ms);", Construct::Sampler),
    ("clock N = ms.upto(X).wait($).repeat();", Construct::Streak),
    ("O alternates I; I alternates P; O alternates P;", Construct::Ring),
    ("O excludes P; (O + P) alternates I;", Construct::Mutex),
    ("O excludes X;", Construct::Exclusion),
    ("O subclock of X + Y;", Construct::Gate),
    ("clock N = ms.every(2 * $, 1); O == ms.every(6 * $, $);", Construct::Rates),
    (
        "clock N = ms.every($ + 6).delayed_on(ms, 3); I causes N.delayed_on(ms, $);",
        Construct::Chain,
    ),
    ("clock N = X.sampled_on(ms.every($ + 3, 2)).delayed_on(ms, 4);", Construct::Chain),
    ("clock N = I.delayed_on(ms, $ + 2); O causes I.delayed_on(ms, 2);", Construct::Belt),
];

/// What may hold in a mode.
const IN_MODE: [(&str, Construct); 6] = [
    ("O == never;", Construct::Modes),
    ("O + P == never;", Construct::Modes),
    ("O == ms.wait($) - I;", Construct::ModeTimer),
    ("O == ms.every($);", Construct::ModeTimer),
    ("ms.wait($ + 2) == never;", Construct::ModeDeadline),
    ("O == I.sampled_on(ms);", Construct::ModeSampler),
];

struct Writer<'a> {
    choices: &'a Choices<Construct>,
    inputs: Vec<String>,
    outputs: Vec<String>,
}

/// The spec for `seed`.
pub fn generate(seed: u64) -> RandomSpec<Construct> {
    let choices = Choices::new(seed);
    let names = |stem| (0..choices.count(2..=4)).map(|_| choices.fresh(stem)).collect();
    let writer = Writer { choices: &choices, inputs: names("event"), outputs: names("command") };

    let mut items = Vec::from_iter((0..choices.count(1..=4)).map(|_| writer.one_of(&PATTERNS)));
    items.extend((0..choices.pick(&[0, 1, 1, 2])).map(|_| writer.modes()));
    items.push(format!("input ms, {};", writer.inputs.join(", ")));
    items.push(format!("clock {};", writer.outputs.join(", ")));
    choices.shuffle(&mut items);
    choices.finish(Sample::new("main.ccsl", format!("spec Main {}\n", braces(&items))))
}

impl Writer<'_> {
    fn one_of(&self, patterns: &[(&str, Construct)]) -> String {
        self.fill(self.choices.one_of(patterns))
    }

    fn fill(&self, pattern: &str) -> String {
        let choices = self.choices;
        let all = [&self.inputs[..], &self.outputs].concat();
        let mut text = pattern.to_owned();
        for (letters, mut clocks) in [
            (['I', 'J'], self.inputs.clone()),
            (['O', 'P'], self.outputs.clone()),
            (['X', 'Y'], all),
        ] {
            choices.shuffle(&mut clocks);
            text = text.replace(letters[0], &clocks[0]).replace(letters[1], &clocks[1]);
        }
        let number = choices.pick(&["1", "2", "2", "3", "5", "12"]);
        text.replace('N', &choices.fresh("derived")).replace('$', number)
    }

    fn modes(&self) -> String {
        let choices = self.choices;
        let count = choices.count(2..=4);
        let modes = Vec::from_iter((0..count).map(|mode| {
            let mut items = Vec::from_iter((0..choices.below(3)).map(|_| self.one_of(&IN_MODE)));
            for target in [(mode + 1) % count, choices.below(count)] {
                let trigger = self.fill(choices.pick(&["I", "I", "O", "X + Y", "ms.wait($)"]));
                items.push(format!("on {trigger} => M{target};"));
            }
            format!("M{mode} {}", braces(&items))
        }));
        format!("modes {} {}", choices.fresh("Block"), braces(&modes))
    }
}

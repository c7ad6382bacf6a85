//! The built-in relations.

use super::{Construct, writer::Writer};

const UNBOUNDED: i64 = i32::MAX as i64;

/// Each with the construct that it is, and the one that it is beside a clock that dies.
const KEYWORDS: &[(&str, Construct, Option<Construct>)] = &[
    ("subclock of", Construct::Subclock, Some(Construct::DeathThroughSubclock)),
    ("==", Construct::Equals, Some(Construct::DeathThroughEquals)),
    ("precedes", Construct::Precedes, Some(Construct::DeathThroughPrecedes)),
    ("causes", Construct::Causes, Some(Construct::DeathThroughCauses)),
    ("precedes", Construct::Precedes, Some(Construct::DeathThroughPrecedes)),
    ("causes", Construct::Causes, Some(Construct::DeathThroughCauses)),
    ("alternates", Construct::Alternates, Some(Construct::DeathThroughAlternates)),
    ("excludes", Construct::Excludes, None),
];

impl Writer<'_> {
    /// A constraint of any kind, as an item.
    pub(super) fn constraint(&mut self) -> String {
        let choices = self.choices;
        let text = match choices.below(20) {
            0..3 if self.block.depth < 2 => self.relation_use(),
            3..5 => self.clockrdl_use(),
            5 => self.exclusion(),
            _ => self.binary_relation(),
        };
        let docs =
            if choices.maybe(5, Construct::Docs) { "/// Holds in every step.\n" } else { "" };
        if choices.maybe(25, Construct::Label) {
            format!("{docs}{}: {text};", choices.fresh("rule"))
        } else {
            format!("{docs}{text};")
        }
    }

    fn exclusion(&mut self) -> String {
        let choices = self.choices;
        choices.note(Construct::Exclusive);
        let mut members = self.block.clocks.clone();
        choices.shuffle(&mut members);
        members.truncate(choices.count(1..=3));
        members.push(self.expression(1).to_string());
        format!("exclusive({})", members.join(", "))
    }

    fn binary_relation(&mut self) -> String {
        let choices = self.choices;
        let (keyword, construct, propagation) = choices.pick(KEYWORDS);
        choices.note(construct);
        let mortal = choices.choose(self.block.mortals.clone()).filter(|_| choices.chance(45));
        let leader = match &mortal {
            Some(name) => name.clone(),
            None => self.expression(choices.pick(&[0, 0, 1, 1, 2])).to_string(),
        };
        let follower = if choices.chance(20) {
            self.expression(choices.below(2)).to_string()
        } else {
            self.follower()
        };
        let reversed = choices.chance(if keyword == "==" { 50 } else { 15 });
        if let Some(propagation) = propagation
            && mortal.is_some()
            && !reversed
            && self.block.clocks.contains(&follower)
        {
            choices.note(propagation);
            choices.note_if(self.block.in_mode(), Construct::DeathInMode);
            self.block.mortals.push(follower.clone());
        }
        let bounds =
            if matches!(keyword, "precedes" | "causes") { self.bounds() } else { String::new() };
        if reversed == (keyword == "subclock of") {
            format!("{leader} {keyword} {follower}{bounds}")
        } else {
            format!("{follower} {keyword} {leader}{bounds}")
        }
    }

    fn bounds(&mut self) -> String {
        let choices = self.choices;
        if let Some(parameter) = choices.choose(&self.block.ints).filter(|_| choices.chance(50)) {
            return choices
                .pick(&[" max #", " ahead #", " ahead # - 1 max #"])
                .replace('#', parameter);
        }
        let (ahead, max) = match choices.below(20) {
            0..4 => (None, None),
            4..6 => (Some(choices.int(0..=3)), None),
            6..10 => (None, Some(choices.pick(&[0, 1, 1, 2, 2, 3, 3, 4]))),
            10..14 => {
                let max = choices.int(1..=4);
                (Some(choices.int(0..=max)), Some(max))
            }
            14..16 => {
                choices.note(Construct::BoundNearNarrowType);
                let edge = choices.pick(&[127, 255, 32_767, 65_535]);
                let max = choices.chance(70).then(|| edge + choices.int(0..=1));
                (Some(edge - choices.int(0..=2)), max)
            }
            _ => {
                choices.note(Construct::AheadNearLimit);
                (Some(UNBOUNDED - choices.int(0..=3)), choices.chance(20).then_some(UNBOUNDED))
            }
        };
        let mut text = String::new();
        for (keyword, value, construct) in
            [("ahead", ahead, Construct::Ahead), ("max", max, Construct::Max)]
        {
            if let Some(value) = value {
                choices.note(construct);
                text += &format!(" {keyword} {}", self.int(value));
            }
        }
        text
    }
}

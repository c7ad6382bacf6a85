//! `modes` blocks.

use super::{
    Construct,
    writer::{Item, Writer},
};
use crate::text::braces;

const KEYWORD_NAMES: [&str; 8] = ["Self", "self", "Clock", "type", "on", "modes", "idle", "Idle"];

impl Writer<'_> {
    pub(super) fn modes(&mut self) {
        let choices = self.choices;
        choices.note(Construct::Modes);
        let mut names: Vec<String> = if choices.maybe(15, Construct::KeywordMode) {
            KEYWORD_NAMES.map(str::to_owned).into()
        } else {
            (0..4).map(|index| format!("M{index}")).collect()
        };
        choices.shuffle(&mut names);
        names.truncate(choices.pick(&[1, 2, 2, 2, 3, 3, 4]));

        let governed = (0..choices.count(1..=2)).map(|_| self.follower()).collect();
        self.block.governed = Some(governed);
        let modes: Vec<String> = (0..names.len()).map(|index| self.mode(&names, index)).collect();
        self.block.governed = None;
        self.block.has_modes = true;
        let text = format!("modes {} {}", choices.fresh("Phase"), braces(&modes));
        self.block.items.push(Item::Other(text));
    }

    fn mode(&mut self, names: &[String], index: usize) -> String {
        let choices = self.choices;
        let constraints = choices.pick(&[0, 1, 1, 1, 1, 2]);
        choices.note_if(constraints == 0, Construct::EmptyMode);
        let mut items: Vec<String> = (0..constraints).map(|_| self.constraint()).collect();

        let is_final =
            index > 0 && index + 1 == names.len() && choices.maybe(15, Construct::FinalMode);
        let mut targets = Vec::from_iter((!is_final).then_some((index + 1) % names.len()));
        if !is_final && choices.maybe(35, Construct::SeveralExits) {
            targets.push(choices.below(names.len()));
        }
        for target in targets {
            choices.note_if(target == index, Construct::ReEntry);
            let exit = format!("on {} => {};", self.trigger(), names[target]);
            items.insert(choices.below(items.len() + 1), exit);
        }
        format!("{} {}", names[index], braces(&items))
    }

    /// Mostly a rare one, or no mode would last long enough for its state to matter.
    fn trigger(&mut self) -> String {
        let choices = self.choices;
        match choices.below(6) {
            0..2 => format!("{}.delayed({})", self.some_clock(), choices.count(1..=5)),
            2 if self.mortality > 0 => self.mortal(1).to_string(),
            3 => self.some_clock(),
            _ => self.expression(1).to_string(),
        }
    }
}

//! The items of a spec or of a reusable relation.

use std::mem;

use super::{
    Construct,
    writer::{Item, Writer},
};
use crate::{sample::Sample, text::braces};

impl Writer<'_> {
    pub(super) fn spec(mut self) -> Sample {
        let choices = self.choices;
        let mut inputs = Vec::new();
        for _ in 0..choices.count(2..=3) {
            if choices.maybe(40, Construct::Input) {
                self.free_clock("input");
            } else {
                let name = self.free_clock("clock");
                inputs.extend(choices.maybe(8, Construct::InputsOption).then_some(name));
            }
        }
        if choices.chance(self.mortality * 3) {
            self.mortal_clock();
        }
        self.add_items(choices.count(2..=4));
        if choices.chance(30) {
            self.modes();
            if choices.maybe(25, Construct::SeveralModeBlocks) {
                self.modes();
            }
        }
        // Only a visible clock shows what an expression does.
        self.defined_clock();
        let body = self.body();
        Sample { inputs, ..self.into_sample(&body) }
    }

    pub(super) fn add_items(&mut self, count: usize) {
        for _ in 0..count {
            match self.choices.below(20) {
                0..3 => self.defined_clock(),
                3..6 => self.hidden_clock(),
                6 if self.mortality > 0 && self.block.depth == 0 => self.equality_cycle(),
                _ => self.add_constraint(),
            }
        }
    }

    pub(super) fn add_constraint(&mut self) {
        let constraint = self.constraint();
        self.block.items.push(Item::Other(constraint));
    }

    fn defined_clock(&mut self) {
        let (choices, name) = (self.choices, self.name("d"));
        choices.note(Construct::DefinedClock);
        let mut definition = self.expression(choices.count(1..=3)).to_string();
        if choices.maybe(6, Construct::CyclicDefinition) {
            let base = self.some_clock();
            definition += &format!(" + {name}.delayed_on({base}, {})", self.small(1));
        }
        self.declare("clock", &name, Some(definition));
    }

    fn hidden_clock(&mut self) {
        let (choices, name) = (self.choices, self.name("h"));
        choices.note(Construct::Let);
        let definition = self.expression(choices.below(3)).to_string();
        self.declare("let", &name, Some(definition));
        if let Some(mortal) = choices.choose(&self.block.mortals)
            && choices.maybe(25, Construct::KilledLet)
        {
            let killer = format!("{mortal} causes {name} ahead {};", choices.below(4));
            self.block.items.push(Item::Other(killer));
        }
    }

    fn mortal_clock(&mut self) -> String {
        let (choices, name) = (self.choices, self.name("m"));
        let definition = self.mortal(choices.below(3)).to_string();
        self.declare(choices.pick(&["clock", "let"]), &name, Some(definition));
        self.block.mortals.push(name.clone());
        name
    }

    /// Clocks that each would die if the one before did, with or without a death to set them off.
    fn equality_cycle(&mut self) {
        let choices = self.choices;
        choices.note(Construct::EqualityCycle);
        let mut ring = vec![if choices.chance(50) { self.mortal_clock() } else { self.follower() }];
        for _ in 0..choices.count(1..=3) {
            let name = self.name("e");
            self.declare("clock", &name, None);
            ring.push(name);
        }
        for (index, left) in ring.iter().enumerate() {
            let right = &ring[(index + 1) % ring.len()];
            self.block.items.push(Item::Other(format!("{left} == {right};")));
        }
        if let Some(mortal) = choices.choose(&self.block.mortals) {
            let killer = format!("{} subclock of {mortal};", choices.pick(&ring));
            self.block.items.push(Item::Other(killer));
        }
    }

    /// The block in braces, often in another order than it was written in.
    pub(super) fn body(&mut self) -> String {
        let choices = self.choices;
        let mut items = mem::take(&mut self.block.items);
        if choices.chance(50) {
            choices.shuffle(&mut items);
        }
        let mut lines: Vec<String> = Vec::new();
        let mut open_list = None;
        for item in items {
            let (keyword, name, definition) = match item {
                Item::Declaration { keyword, name, definition } => (keyword, name, definition),
                Item::Other(text) => {
                    lines.push(text);
                    open_list = None;
                    continue;
                }
            };
            if definition.is_some() && lines.iter().any(|line| mentions(line, &name)) {
                choices.note(match keyword {
                    "let" => Construct::LetBeforeDeclaration,
                    _ => Construct::DefinedBeforeDeclaration,
                });
            }
            let text = definition.map_or(name.clone(), |value| format!("{name} = {value}"));
            match lines.last_mut() {
                Some(last)
                    if open_list == Some(keyword)
                        && choices.maybe(40, Construct::SeveralInOneDeclaration) =>
                {
                    *last = format!("{}, {text};", last.trim_end_matches(';'));
                }
                _ => lines.push(format!("{keyword} {text};")),
            }
            open_list = (keyword != "let").then_some(keyword);
        }
        braces(&lines)
    }
}

fn mentions(text: &str, name: &str) -> bool {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').any(|word| word == name)
}

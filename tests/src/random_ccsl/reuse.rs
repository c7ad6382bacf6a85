//! Reusable relations. Each is written when a use wants it, so all are used and none uses itself.

use std::mem;

use super::{
    Construct,
    writer::{Block, Writer},
};

#[derive(Clone)]
pub(super) struct Reusable {
    name: String,
    parameters: Vec<Parameter>,
    has_modes: bool,
}

#[derive(Clone)]
struct Parameter {
    name: String,
    is_int: bool,
}

impl Writer<'_> {
    pub(super) fn relation_use(&mut self) -> String {
        let (choices, in_mode) = (self.choices, self.block.in_mode());
        choices.note(if in_mode { Construct::UseInMode } else { Construct::Use });
        choices.note_if(self.block.depth > 0, Construct::UseInRelation);
        let may_hold_modes = !in_mode && self.block.depth == 0;
        let usable = self.relations.iter().filter(|known| may_hold_modes || !known.has_modes);
        let relation = match choices.choose(usable.cloned()) {
            Some(known) if choices.maybe(70, Construct::SharedRelation) => known,
            _ => self.define(may_hold_modes),
        };

        let last_clock = relation.parameters.iter().rposition(|parameter| !parameter.is_int);
        let mut arguments = Vec::new();
        for (index, Parameter { name, is_int }) in relation.parameters.iter().enumerate() {
            let value = if choices.note_if(*is_int, Construct::IntArgument) {
                self.small(1)
            } else {
                self.clock_argument(Some(index) == last_clock)
            };
            arguments.push((name.as_str(), value));
        }
        format!("{}({})", relation.name, self.argument_list(arguments))
    }

    pub(super) fn clock_argument(&mut self, follows: bool) -> String {
        if follows && self.choices.chance(85) {
            self.follower()
        } else if self.choices.maybe(35, Construct::ExpressionArgument) {
            self.expression(1).to_string()
        } else {
            self.some_clock()
        }
    }

    /// Some of the arguments get their parameters' names, and then stand anywhere.
    pub(super) fn argument_list(&self, arguments: Vec<(&str, String)>) -> String {
        let choices = self.choices;
        let naming = choices.pick(&[0, 0, 40, 100]);
        let (named, positional): (Vec<_>, Vec<_>) =
            arguments.into_iter().partition(|_| choices.maybe(naming, Construct::NamedArgument));
        let mut list: Vec<String> = positional.into_iter().map(|(_, value)| value).collect();
        for (name, value) in named {
            list.insert(choices.below(list.len() + 1), format!("{name}: {value}"));
        }
        list.join(", ")
    }

    fn define(&mut self, may_hold_modes: bool) -> Reusable {
        let choices = self.choices;
        let inner = Block::at_depth(self.block.depth + 1);
        let outer = mem::replace(&mut self.block, inner);
        let mut parameters = Vec::new();
        for _ in 0..choices.count(2..=3) {
            let name = self.name("p");
            self.block.clocks.push(name.clone());
            parameters.push(Parameter { name, is_int: false });
        }
        self.block.output = self.block.clocks.last().cloned();
        if choices.chance(60) {
            let name = self.name("n");
            self.block.ints.push(name.clone());
            parameters
                .insert(choices.below(parameters.len() + 1), Parameter { name, is_int: true });
        }
        if choices.chance(20) {
            self.free_clock("clock");
        }
        self.add_items(choices.below(2));
        self.add_constraint();
        if may_hold_modes && choices.maybe(15, Construct::ModesInRelation) {
            self.modes();
        }
        let body = self.body();
        let has_modes = mem::replace(&mut self.block, outer).has_modes;

        let list =
            parameters.iter().map(
                |Parameter { name, is_int }| {
                    if *is_int { format!("{name}: int") } else { name.clone() }
                },
            );
        let (name, list) = (choices.fresh("pattern"), list.collect::<Vec<_>>().join(", "));
        self.file_items.push(format!("relation {name}({list}) {body}"));
        let relation = Reusable { name, parameters, has_modes };
        self.relations.push(relation.clone());
        relation
    }
}

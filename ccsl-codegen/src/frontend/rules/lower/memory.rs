//! What a monitor remembers of events and variables. Each piece comes about when a rule first reads it.

use std::collections::BTreeMap;

use super::{Lowering, NOW, assign, branch, read, when};
use crate::{
    frontend::rules::tree::{self, EventId, Head, RuleId, VariableId},
    ir::{
        Arithmetic, Block, Expr, Interval, LocalId, Operation, StateVariable, Statement, Type,
        Value,
    },
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fact {
    Seen,
    Count,
    Time,
    Member(usize),
}

#[derive(Default)]
pub(super) struct Memory {
    /// Each with its type.
    facts: BTreeMap<(EventId, Fact), (Expr, tree::Type)>,
    variables: BTreeMap<VariableId, Expr>,
    /// The number of the present state from 1, and a local for the one before this instant.
    machines: BTreeMap<RuleId, (Expr, LocalId)>,
}

impl Lowering<'_> {
    pub(super) fn fact(&mut self, id: EventId, fact: Fact, ty: tree::Type) -> Expr {
        if let Some((place, _)) = self.memory.facts.get(&(id, fact)) {
            return place.clone();
        }
        let event = &self.program.events[id.0];
        let name = match fact {
            Fact::Seen => format!("has seen {}", event.name),
            Fact::Count => format!("{}.count()", event.name),
            Fact::Time => format!("{}.time()", event.name),
            Fact::Member(position) => format!("{}.{}", event.name, event.members[position].name),
        };
        let place = self.add_state(&name, self.ty(ty));
        self.memory.facts.insert((id, fact), (place.clone(), ty));
        place
    }

    pub(super) fn variable(&mut self, id: VariableId) -> Expr {
        if !self.memory.variables.contains_key(&id) {
            let tree::Variable { name, ty, initial, .. } = &self.program.variables[id.0];
            let variable = StateVariable::new(name, self.ty(*ty));
            let initial =
                if *ty == tree::Type::Text { variable.ty.zero() } else { self.value(initial, *ty) };
            let place = self.add_state_with(variable, initial);
            self.memory.variables.insert(id, place);
        }
        self.memory.variables[&id].clone()
    }

    /// A `const fn` cannot fill a string.
    pub(super) fn initial_texts(&self) -> Block {
        let texts = self.memory.variables.iter().filter_map(|(id, place)| {
            let tree::Variable { ty, initial, .. } = &self.program.variables[id.0];
            (*ty == tree::Type::Text && *initial != ty.zero())
                .then(|| assign(place, self.literal(initial, *ty)))
        });
        texts.collect()
    }

    fn states(&self, machine: RuleId) -> &[EventId] {
        match &self.program.rules[machine.0].head {
            Head::Machine(states) => states,
            _ => &[],
        }
    }

    /// The number of `state`, and what holds that of its machine: now, and before this instant.
    pub(super) fn machine_of(&mut self, state: EventId) -> [Expr; 3] {
        let machine = self.program.events[state.0].machine.unwrap_or(RuleId(0));
        if !self.memory.machines.contains_key(&machine) {
            let label = &self.program.rules[machine.0].label;
            let range = Interval::new(0, self.states(machine).len() as i64);
            let place = self.add_state_with(
                StateVariable { range, ..StateVariable::new(label, Type::Int) },
                Value::Int(0),
            );
            let before = self.add_local(&format!("{label} before"), Type::Int);
            self.memory.machines.insert(machine, (place, before));
        }
        let number = self.states(machine).iter().take_while(|&&other| other != state).count() + 1;
        let (place, before) = &self.memory.machines[&machine];
        [Expr::Int(number as i32), place.clone(), read(*before)]
    }

    pub(super) fn at_most_one(&self, states: &[EventId]) -> Expr {
        let ty = Type::Array { item: Box::new(Type::Bool), length: states.len() };
        let occurring = Expr::Build(states.iter().map(|&state| self.occurs(state)).collect(), ty);
        Expr::Apply(Operation::CountIsBetween(0, 1), vec![occurring], Type::Bool)
    }

    /// Takes in the events of an instant.
    pub(super) fn store(&self) -> Block {
        let mut by_event = BTreeMap::<EventId, Block>::new();
        for (&(event, fact), (place, ty)) in &self.memory.facts {
            let value = match fact {
                Fact::Seen => Expr::Bool(true),
                Fact::Time => read(NOW),
                Fact::Member(position) => read(self.members[&(event, position)]),
                Fact::Count => Expr::Apply(
                    Operation::Total(Arithmetic::Add),
                    vec![place.clone(), self.whole(1, *ty)],
                    self.ty(*ty),
                ),
            };
            by_event.entry(event).or_default().push(assign(place, value));
        }
        let mut block = Vec::from_iter(
            by_event.into_iter().flat_map(|(event, stores)| when(self.occurs(event), stores)),
        );
        for (&machine, (place, before)) in &self.memory.machines {
            let states = self.states(machine);
            let entries = states.iter().zip(1..).flat_map(|(&state, number)| {
                when(self.occurs(state), vec![assign(place, Expr::Int(number))])
            });
            block.push(Statement::Let(*before, place.clone()));
            block.extend(branch(
                self.at_most_one(states),
                entries.collect(),
                vec![assign(place, Expr::Int(0))],
            ));
        }
        block
    }
}

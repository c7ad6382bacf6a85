//! From a root down to the primitive instances: filling slots, forming groups, naming.

use std::{collections::BTreeMap, sync::Arc};

use super::{
    Builder, Enclosure,
    catalogue::Entry,
    network::{PartKind, Primitive, Slots, transitions},
    scope::{Local, Phase, Scope},
    value::{Outcome, Stop, Value, undefined},
};
use crate::{
    Silent,
    frontend::clockrdl::ast::{
        Argument, Body, Expr, ExprKind, Instance, InstanceKind, Relation, SlotKind,
    },
    limits,
    reference::{Undefined, arguments::match_arguments, inventory::qualified},
    source::{Name, Quote},
};

/// An instance of a relation, whose arguments are evaluated.
struct Call<'a> {
    entry: Entry<'a>,
    slots: Slots,
    title: Title,
    /// A clock with neither argument nor default becomes a visible one, in its turn among the slots.
    exposes_clocks: bool,
}

/// What an instance is called.
struct Title {
    path: String,
    /// What a violation calls it, which is its path unless it is the root.
    label: String,
    quote: Quote,
}

/// Where expressions are evaluated: in an instance, or at the top of the file.
#[derive(Clone, Default)]
struct Site<'a> {
    library: &'a [String],
    relation: Option<&'a Relation>,
    slots: Arc<Slots>,
    body_clocks: Vec<Local<'a>>,
    /// For each name, the nearest `var` or `ref` of a composite.
    variables: BTreeMap<&'a str, usize>,
    /// What the clocks created here are named by.
    path: String,
    depth: usize,
}

impl<'a> Builder<'a> {
    /// The root that the option names. It has no arguments.
    pub(super) fn picked_root(&mut self, path: &str) -> Outcome<()> {
        let entry = self.catalogue.look_up(&[], path.split('.'))?;
        let Relation { name, header, slots, .. } = &**entry.relation;
        let title =
            Title { path: String::new(), label: name.text.clone(), quote: self.quote(*header) };
        let call = Call { entry, slots: vec![None; slots.len()], title, exposes_clocks: true };
        self.expand(call, &Site::default())
    }

    pub(super) fn written_root(&mut self, root: &Instance) -> Outcome<()> {
        let label = root.label.as_ref().map_or(root.stem(), |label| &label.text).to_owned();
        let title = Title { path: String::new(), label, quote: self.quote(root.span) };
        self.instance(root, title, &Site::default())
    }

    /// An instance that a CCSL spec asks for.
    pub(in crate::reference) fn use_relation(
        &mut self,
        path: &[Name],
        arguments: Vec<(Option<&Name>, Value)>,
        label: &str,
        quote: Quote,
    ) -> Result<(), Undefined> {
        let entry = self.look_up(&[], path).map_err(Stop::into_undefined)?;
        let mut slots = vec![None; entry.relation.slots.len()];
        let targets = match_arguments(slot_names(entry), arguments.iter().map(|it| it.0))?;
        for ((_, value), target) in arguments.into_iter().zip(targets) {
            slots[target] = Some(value);
        }
        let title = Title { path: label.to_owned(), label: label.to_owned(), quote };
        let call = Call { entry, slots, title, exposes_clocks: false };
        self.expand(call, &Site::default()).map_err(Stop::into_undefined)
    }

    fn look_up(&self, library: &[String], path: &[Name]) -> Outcome<Entry<'a>> {
        self.catalogue.look_up(library, path.iter().map(|name| name.text.as_str()))
    }

    fn in_scope<'s, T>(&'s mut self, site: &'s Site, work: impl FnOnce(Scope<'s>) -> T) -> T {
        let (limits, variables) = (self.limits(), self.world.variables.clone());
        let phase = Phase::Instantiation { path: &site.path, world: &mut self.world };
        let mut scope = Scope::new(site.relation, site.slots.clone(), variables, phase, limits);
        scope.locals.clone_from(&site.body_clocks);
        work(scope)
    }

    fn evaluate(&mut self, expr: &Expr, site: &Site) -> Outcome<Value> {
        self.in_scope(site, |mut scope| scope.evaluate(expr))
    }

    /// An instance at `position` in a body or a group.
    fn inner(&mut self, instance: &Instance, position: usize, site: &Site<'a>) -> Outcome<()> {
        let path = match &instance.label {
            Some(label) => qualified(&site.path, &label.text),
            None => qualified(&site.path, &format!("{}_{position}", instance.stem())),
        };
        let title = Title { label: path.clone(), path, quote: self.quote(instance.span) };
        self.instance(instance, title, site)
    }

    fn instance(&mut self, instance: &Instance, title: Title, site: &Site<'a>) -> Outcome<()> {
        self.world.spend()?;
        if site.depth > 2 * limits::NESTING {
            return Err(undefined("instances are nested too deeply"));
        }
        match &instance.kind {
            InstanceKind::Relation { path, arguments } => {
                let entry = self.look_up(site.library, path)?;
                let slots = self.arguments(entry, arguments, site)?;
                self.expand(Call { entry, slots, title, exposes_clocks: false }, site)
            }
            &InstanceKind::Sequence { ref members, repeats } => {
                let group = |members| PartKind::Sequence { members, repeats };
                let part = self.add_part(title.label, title.quote, group(Vec::new()));
                let (inside, mut built) = (site.group(title.path), Vec::new());
                for (position, member) in members.iter().enumerate() {
                    let is_last = !repeats && position + 1 == members.len();
                    let kind =
                        if is_last { Enclosure::LastOfSequence } else { Enclosure::Succeeded };
                    built.push(self.open(kind));
                    self.inner(member, position, &inside)?;
                    self.close();
                }
                self.parts[part].kind = group(built);
                Ok(())
            }
            InstanceKind::Spawn { slots, trigger, member } => {
                let count = self.evaluate(slots, site)?.int()?;
                let trigger = self.in_scope(site, |scope| scope.read(&trigger.text))?.clock()?;
                let group = |slots| PartKind::Spawn { slots, trigger };
                let part = self.add_part(title.label, title.quote, group(Vec::new()));
                let mut built = Vec::new();
                for slot in 0..count {
                    let inside = site.group(qualified(&title.path, &format!("slot{slot}")));
                    built.push(self.open(Enclosure::Slot));
                    self.inner(member, 0, &inside)?;
                    self.close();
                }
                self.parts[part].kind = group(built);
                Ok(())
            }
        }
    }

    /// Evaluates the arguments, and puts them in their slots.
    fn arguments(&mut self, entry: Entry, arguments: &[Argument], site: &Site) -> Outcome<Slots> {
        let names = arguments.iter().map(|argument| argument.name.as_ref());
        let targets = match_arguments(slot_names(entry), names).map_err(Stop::Undefined)?;
        let mut slots = vec![None; entry.relation.slots.len()];
        for (Argument { value, .. }, target) in arguments.iter().zip(targets) {
            slots[target] = Some(match (entry.relation.slots[target].kind, &value.kind) {
                (SlotKind::Reference, ExprKind::Name(name)) => site.variable(name)?,
                (SlotKind::Reference, _) => return Err(undefined("a `ref` is given a value")),
                _ => self.evaluate(value, site)?,
            });
        }
        Ok(slots)
    }

    fn expand(&mut self, call: Call<'a>, outside: &Site<'a>) -> Outcome<()> {
        let mut site = self.with_defaults(&call, outside)?;
        let relation = call.entry.relation;
        let Body::Composite { clocks, instances } = &relation.body else {
            let has_silent_clock = self.options.silent != Silent::Together
                && transitions(relation).iter().any(|transition| transition.clocks.is_empty());
            let silent = has_silent_clock.then(|| self.world.visible_clock(&site.path, "silent"));
            let primitive =
                Primitive::connect(relation, site.slots, silent, |it| self.lifetime_of_kill(it))?;
            self.add_part(call.title.label, call.title.quote, PartKind::Primitive(primitive));
            return Ok(());
        };
        let values = Arc::make_mut(&mut site.slots).iter_mut().flatten();
        for (slot, value) in relation.slots.iter().zip(values) {
            if slot.kind == SlotKind::Variable {
                *value = Value::Shared(self.add_variable(value.clone()));
            }
            if let Value::Shared(variable) = *value {
                site.variables.insert(&slot.name.text, variable);
            }
        }
        for clock in clocks {
            let value = self.world.create_clock(&site.path, clock);
            site.body_clocks.push(Local { name: &clock.name.text, value, constant: true });
        }
        let mut instances = instances.iter().enumerate();
        instances.try_for_each(|(position, instance)| self.inner(instance, position, &site))
    }

    /// The inside of an instance, with a value in every slot.
    fn with_defaults(&mut self, call: &Call<'a>, outside: &Site<'a>) -> Outcome<Site<'a>> {
        let Entry { library, relation } = call.entry;
        let mut slots = call.slots.clone();
        for (slot, value) in relation.slots.iter().zip(&mut slots) {
            if slot.kind == SlotKind::Reference && value.is_none() {
                *value = Some(outside.variable(&slot.name)?);
            }
        }
        let mut site = Site {
            library,
            relation: Some(relation),
            slots: Arc::new(slots),
            body_clocks: Vec::new(),
            variables: outside.variables.clone(),
            path: call.title.path.clone(),
            depth: outside.depth + 1,
        };
        for (position, slot) in relation.slots.iter().enumerate() {
            if site.slots[position].is_none() {
                let name = &slot.name.text;
                let value = match &slot.default {
                    Some(default) => self.evaluate(default, &site)?,
                    None if call.exposes_clocks && slot.kind == SlotKind::Clock => {
                        Value::Clock(self.world.visible_clock(&site.path, name))
                    }
                    None => return Err(undefined(format!("`{name}` needs an argument"))),
                };
                Arc::make_mut(&mut site.slots)[position] = Some(value);
            }
        }
        Ok(site)
    }
}

impl Site<'_> {
    /// The inside of a group, which sees the same names.
    fn group(&self, path: String) -> Self {
        Self { path, depth: self.depth + 1, ..self.clone() }
    }

    fn variable(&self, Name { text, .. }: &Name) -> Outcome<Value> {
        let found = self.variables.get(text.as_str()).map(|&variable| Value::Shared(variable));
        found.ok_or_else(|| undefined(format!("no enclosing composite has a variable `{text}`")))
    }
}

fn slot_names(entry: Entry<'_>) -> impl Iterator<Item = &Name> {
    entry.relation.slots.iter().map(|slot| &slot.name)
}

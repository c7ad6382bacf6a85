//! From the root down to the primitive instances: looking up relations, filling slots, naming.

use std::{collections::BTreeMap, sync::Arc};

use super::{
    Network, Primitive, Slots,
    scope::{Limits, Local, Phase, Scope, World, qualified},
    value::{Outcome, Value, undefined},
};
use crate::{
    Checked,
    clockrdl::{
        LEXICON,
        ast::{Body, Expr, Instance, Library, Relation, SlotKind},
    },
    limits,
    options::Options,
    reference::{Citation, Clocks, Outline},
    source::{Name, Sources, Span},
};

/// Every relation by its full path, which merges the libraries of one name.
type Catalogue = BTreeMap<Vec<String>, Arc<Relation>>;

/// An instance whose arguments are evaluated.
struct Call<'a> {
    library: &'a [String],
    relation: &'a Arc<Relation>,
    slots: Slots,
    path: String,
    /// What a violation calls it, which is its path unless it is the root.
    label: String,
    quoted: Span,
    /// A clock with neither argument nor default becomes a visible one, in its turn among the slots.
    exposes_clocks: bool,
}

/// Where expressions are evaluated: in an instance, or at the top of the file.
#[derive(Default)]
struct Site<'a> {
    library: &'a [String],
    relation: Option<&'a Relation>,
    slots: Arc<Slots>,
    body_clocks: Vec<Local<'a>>,
    path: String,
}

struct Builder<'a> {
    catalogue: &'a Catalogue,
    world: World,
    primitives: Vec<Call<'a>>,
}

/// The spec's network, and the initial slots of each primitive.
pub(super) fn root(checked: Checked, options: &Options) -> Outcome<(Network, Vec<Slots>)> {
    let (sources, program) = (checked.sources, checked.program.clockrdl);
    let mut catalogue = Catalogue::new();
    collect(program.libraries, &[], &mut catalogue);
    let mut builder =
        Builder { catalogue: &catalogue, world: World::default(), primitives: vec![] };
    let root = match (&options.root, &program.root) {
        (Some(path), _) => builder.picked_root(path)?,
        (None, Some(instance)) => {
            let mut call = builder.call(instance, &Site::default(), String::new())?;
            call.label = instance.label.as_ref().unwrap_or(&call.relation.name).text.clone();
            call
        }
        (None, None) => return Err(undefined("there is no root")),
    };
    builder.expand(root, 0)?;
    builder.finish(&sources, options)
}

fn collect(libraries: Vec<Library>, parent: &[String], catalogue: &mut Catalogue) {
    for library in libraries {
        let path = [parent, &[library.name.text]].concat();
        for relation in library.relations {
            let mut full_path = path.clone();
            full_path.push(relation.name.text.clone());
            catalogue.insert(full_path, Arc::new(relation));
        }
        collect(library.libraries, &path, catalogue);
    }
}

impl<'a> Builder<'a> {
    /// The relation that `path` means inside `library`, and the library that holds it.
    fn look_up(
        &self,
        library: &[String],
        path: &[String],
    ) -> Outcome<(&'a [String], &'a Arc<Relation>)> {
        let mut candidates =
            (0..=library.len()).rev().map(|kept| [&library[..kept], path].concat());
        let (full_path, relation) = candidates
            .find_map(|candidate| self.catalogue.get_key_value(&candidate))
            .ok_or_else(|| undefined(format!("there is no relation `{}`", path.join("."))))?;
        Ok((&full_path[..full_path.len() - 1], relation))
    }

    /// The root that the option names. It has no arguments.
    fn picked_root(&self, path: &str) -> Outcome<Call<'a>> {
        let path: Vec<String> = path.split('.').map(str::to_owned).collect();
        let (library, relation) = self.look_up(&[], &path)?;
        Ok(Call {
            library,
            relation,
            slots: vec![None; relation.slots.len()],
            path: String::new(),
            label: relation.name.text.clone(),
            quoted: relation.header,
            exposes_clocks: true,
        })
    }

    fn evaluate(&mut self, expr: &Expr, site: &Site) -> Outcome<Value> {
        let phase = Phase::Instantiation { path: &site.path, world: &mut self.world };
        let mut scope = Scope::new(site.relation, site.slots.clone(), phase);
        scope.locals.clone_from(&site.body_clocks);
        scope.evaluate(expr)
    }

    /// Evaluates the arguments of `instance`, and puts them in their slots.
    fn call(&mut self, instance: &Instance, site: &Site, path: String) -> Outcome<Call<'a>> {
        let crate::clockrdl::ast::InstanceKind::Relation { path: names, arguments } =
            &instance.kind
        else {
            return Err(undefined("a group is not a relation"));
        };
        let written: Vec<String> = names.iter().map(|name| name.text.clone()).collect();
        let (library, relation) = self.look_up(site.library, &written)?;
        let mut slots = vec![None; relation.slots.len()];
        let mut positional = Vec::new();
        for argument in arguments {
            let value = self.evaluate(&argument.value, site)?;
            match &argument.name {
                Some(name) => slots[slot_named(relation, name)?] = Some(value),
                None => positional.push(value),
            }
        }
        for value in positional {
            let empty = slots.iter_mut().find(|slot| slot.is_none());
            *empty.ok_or_else(|| undefined("there are too many arguments"))? = Some(value);
        }
        Ok(Call {
            library,
            relation,
            slots,
            label: path.clone(),
            path,
            quoted: instance.span,
            exposes_clocks: false,
        })
    }

    fn expand(&mut self, call: Call<'a>, depth: usize) -> Outcome<()> {
        self.world.spend()?;
        if depth > 2 * limits::NESTING {
            return Err(undefined("instances are nested too deeply"));
        }
        let mut site = self.with_defaults(&call)?;
        let Body::Composite { clocks, instances } = &call.relation.body else {
            self.primitives.push(Call { slots: Arc::unwrap_or_clone(site.slots), ..call });
            return Ok(());
        };
        for clock in clocks {
            let name = &clock.name.text;
            let value = self.world.create_clock(&site.path, name, clock.internal);
            site.body_clocks.push(Local { name, value, constant: true });
        }
        for (position, instance) in instances.iter().enumerate() {
            let label = match (&instance.label, instance.stem()) {
                (Some(label), _) => label.text.clone(),
                (None, name) => format!("{}_{position}", name),
            };
            let inner = self.call(instance, &site, qualified(&site.path, &label))?;
            self.expand(inner, depth + 1)?;
        }
        Ok(())
    }

    /// The inside of an instance, with a value in every slot.
    fn with_defaults(&mut self, call: &Call<'a>) -> Outcome<Site<'a>> {
        let mut site = Site {
            library: call.library,
            relation: Some(call.relation),
            slots: Arc::new(call.slots.clone()),
            body_clocks: Vec::new(),
            path: call.path.clone(),
        };
        for (position, slot) in call.relation.slots.iter().enumerate() {
            if site.slots[position].is_none() {
                let name = &slot.name.text;
                let value = match &slot.default {
                    Some(default) => self.evaluate(default, &site)?,
                    None if call.exposes_clocks && slot.kind == SlotKind::Clock => {
                        self.world.create_clock(&site.path, name, false)
                    }
                    None => return Err(undefined(format!("`{name}` needs an argument"))),
                };
                Arc::make_mut(&mut site.slots)[position] = Some(value);
            }
        }
        Ok(site)
    }

    fn finish(self, sources: &Sources, options: &Options) -> Outcome<(Network, Vec<Slots>)> {
        let mut clocks: Vec<_> = self.world.clocks.into_iter().enumerate().collect();
        clocks.sort_by_key(|(created, clock)| (clock.hidden, *created));
        let mut outline = Outline::default();
        let mut positions = vec![0; clocks.len()];
        for (position, (created, clock)) in clocks.into_iter().enumerate() {
            positions[created] = position;
            if clock.hidden {
                outline.hidden_count += 1;
            } else {
                outline.visible.push(clock.name);
            }
        }
        for input in &options.inputs {
            let unknown = || undefined(format!("there is no clock `{input}`"));
            outline.inputs.insert(outline.position(input).ok_or_else(unknown)?);
        }
        let (mut primitives, mut slots) = (Vec::new(), Vec::new());
        for call in self.primitives {
            primitives.push(connect(&call, &positions)?);
            let quote = sources.quote(call.quoted, &LEXICON);
            outline.constraints.push(Citation { label: call.label, quote });
            slots.push(call.slots);
        }
        let limits =
            Limits { queue_capacity: options.queue_capacity, loop_rounds: options.loop_limit };
        Ok((Network { outline, primitives, limits }, slots))
    }
}

fn slot_named(relation: &Relation, name: &Name) -> Outcome<usize> {
    let found = relation.slots.iter().position(|slot| slot.name.text == name.text);
    found.ok_or_else(|| undefined(format!("`{}` has no `{}`", relation.name.text, name.text)))
}

/// Works out which of the spec's clocks each transition means. `positions` is by order of creation.
fn connect(call: &Call, positions: &[usize]) -> Outcome<Primitive> {
    let mut clocks = BTreeMap::new();
    for (slot, value) in call.relation.slots.iter().zip(call.slots.iter().flatten()) {
        match (slot.kind, value) {
            (SlotKind::Clock, &Value::Clock(created)) => {
                clocks.insert(slot.name.text.as_str(), positions[created]);
            }
            (SlotKind::Clock, other) => return Err(other.is_not("a clock")),
            _ => {}
        }
    }
    let mut ticking = Vec::new();
    if let Body::Primitive(transitions) = &call.relation.body {
        for transition in transitions {
            let mut unlisted = clocks.clone();
            let mut listed = Clocks::new();
            for Name { text, .. } in &transition.clocks {
                let unknown = || undefined(format!("`{text}` is not a clock of its relation"));
                listed.insert(*clocks.get(text.as_str()).ok_or_else(unknown)?);
                unlisted.remove(text.as_str());
            }
            ticking.push(unlisted.values().all(|clock| !listed.contains(clock)).then_some(listed));
        }
    }
    let alphabet = clocks.into_values().collect();
    Ok(Primitive { relation: call.relation.clone(), alphabet, ticking })
}

//! Unfolds the root instance, depth first, into clocks and constraints.

mod arguments;
mod catalogue;
mod clocks;
mod entry;
mod evaluate;
mod execute;
mod groups;
mod kills;
mod primitive;
mod storage;

pub(crate) use entry::{Foreign, ForeignUse, elaborate, with_elaborator};

use std::ptr;

use rustc_hash::FxHashMap;

use super::{
    ast::{Argument, Body, Expr, ExprKind, Instance, InstanceKind, NewClock, Relation, SlotKind},
    builtins::check_distinct,
    lower::{Rules, Ty},
    scope::{Binding, Scope, Stop},
    value::Value,
};
use crate::{
    ir::{Builder, ClockKind, Condition, Life, RuleId},
    limits,
    options::Options,
    source::{Lexicon, Name, Problem, Problems, Reported, Sources, Span},
};
use arguments::Given;
use catalogue::{Catalogue, Found};
use clocks::Clocks;
use evaluate::Evaluator;
use kills::Kills;
use primitive::SilentPair;
use storage::{Pool, Shared};

pub(crate) struct Elaborator<'a, 'e> {
    pub(crate) builder: Builder,
    pub(crate) problems: Problems,
    pub(crate) kills: Kills,
    catalogue: &'e Catalogue<'a>,
    sources: &'a Sources,
    options: &'a Options,
    clocks: Clocks,
    rules: Rules<'a>,
    pool: Pool,
    shared: Vec<Shared>,
    /// By position in `shared`: what an earlier start has learnt.
    shared_types: FxHashMap<usize, Ty>,
    must_start_over: bool,
    silent_pairs: Vec<SilentPair>,
    silent_rules: FxHashMap<RuleId, RuleId>,
    enclosure: Enclosure,
    /// Outermost first.
    open: Vec<Open<'a>>,
    /// At zero, a limit has been reported and all work stops.
    fuel: u64,
    instances: usize,
}

/// What the present instance is inside of.
#[derive(Clone, Copy, Default)]
struct Enclosure {
    /// A group or a mode, so it is not always alive.
    is_gated: bool,
    /// A group, so it dies once it can do nothing.
    is_in_group: bool,
}

/// A relation that is being unfolded.
struct Open<'a> {
    relation: &'a Relation,
    span: Span,
    label: String,
    is_root: bool,
    /// The names that a `ref` can reach, each with its position in `shared`.
    variables: Vec<(&'a str, usize)>,
}

/// What an instance is written in.
#[derive(Clone, Copy)]
struct Outer<'a, 's> {
    scope: &'s Scope<'a>,
    /// What its path starts with.
    prefix: &'s str,
    library: &'s str,
}

/// Where an instance stands.
struct Site {
    label: String,
    /// What the names inside it start with.
    prefix: String,
    span: Span,
    path_span: Span,
    /// For text that is not ClockRDL.
    lexicon: Option<&'static Lexicon>,
    /// It was picked by the option `root`, so its clocks are created for it.
    is_interface: bool,
}

impl Site {
    fn root(label: String, span: Span, path_span: Span) -> Self {
        Self { label, prefix: String::new(), span, path_span, lexicon: None, is_interface: false }
    }
}

impl<'a, 'e> Elaborator<'a, 'e> {
    /// `label` is `None` for the root.
    fn instance(
        &mut self,
        instance: &'a Instance,
        outer: Outer<'a, '_>,
        label: Option<&str>,
    ) -> Life {
        let root_label = instance.label.as_ref().map_or(instance.stem(), |label| &label.text);
        let mut site = Site::root(root_label.to_owned(), instance.span, instance.span);
        if let Some(label) = label {
            (site.label, site.prefix) =
                (format!("{}{label}", outer.prefix), format!("{}{label}.", outer.prefix));
        }
        let life = self.admit(&site).and_then(|()| match &instance.kind {
            InstanceKind::Relation { path, arguments } => {
                let given =
                    arguments.iter().map(|argument| self.argument(argument, outer)).collect();
                let (found, path_span) = self.find(outer.library, path)?;
                self.unfold(found, given, &Site { path_span, ..site })
            }
            InstanceKind::Sequence { members, repeats } => {
                self.sequence(members, *repeats, outer, &site)
            }
            InstanceKind::Spawn { slots, trigger, member } => {
                self.spawn(slots, trigger, member, outer, &site)
            }
        });
        life.unwrap_or_else(|_| Life::new(Condition::FALSE))
    }

    fn argument(&mut self, argument: &'a Argument, outer: Outer<'a, '_>) -> Given<'a> {
        let shared = match &argument.value.kind {
            ExprKind::Name(name) => {
                outer.scope.bindings.get(name.text.as_str()).and_then(|binding| binding.shared)
            }
            _ => None,
        };
        let value = self.evaluate(outer.scope, outer.prefix, &argument.value);
        Given { name: argument.name.as_ref(), value, span: argument.value.span, shared }
    }

    fn find(&mut self, library: &str, path: &[Name]) -> Result<(Found<'a, 'e>, Span), Reported> {
        let span = path[0].span.to(path[path.len() - 1].span);
        let path: Vec<&str> = path.iter().map(|name| name.text.as_str()).collect();
        let found = self.catalogue.find(library, &path.join("."), Some(span));
        Ok((found.map_err(|problem| self.problems.error(problem))?, span))
    }

    fn admit(&mut self, site: &Site) -> Result<(), Reported> {
        self.instances += 1;
        let excess = if self.fuel == 0 {
            return self.problems.check();
        } else if self.instances > limits::INSTANCES {
            format!("more than {} instances", limits::INSTANCES)
        } else if site.prefix.matches('.').count() > limits::NESTING {
            format!("instances are nested more than {} deep", limits::NESTING)
        } else {
            return self
                .builder
                .unfold_text(site.label.len(), site.span)
                .map_err(|problem| self.give_up(problem));
        };
        Err(self.give_up(Problem::limit(site.span, excess)))
    }

    fn give_up(&mut self, problem: Problem) -> Reported {
        self.fuel = 0;
        self.problems.error(problem)
    }

    fn unfold(
        &mut self,
        Found { relation, library }: Found<'a, '_>,
        given: Vec<Given<'a>>,
        site: &Site,
    ) -> Result<Life, Reported> {
        self.check_cycle(relation, site)
            .and_then(|()| check_names(relation))
            .map_err(|problem| self.problems.error(problem))?;
        self.open.push(Open {
            relation,
            span: site.path_span,
            label: site.label.clone(),
            is_root: site.prefix.is_empty(),
            variables: Vec::new(),
        });
        let mut scope = self.bind(relation, given, site);
        let life = match &relation.body {
            Body::Primitive(transitions) => self.primitive(relation, transitions, &scope, site),
            Body::Composite { clocks, instances } => {
                let own = self.share_variables(relation, &mut scope, site);
                let mut life = self.composite(clocks, instances, &mut scope, library);
                let stored =
                    self.shared[own].iter().filter_map(|variable| variable.stored.as_ref());
                life.stop.extend(stored.map(|stored| self.builder.reset(stored.0)));
                Ok(life)
            }
        };
        self.open.pop();
        life
    }

    fn check_cycle(&self, relation: &Relation, site: &Site) -> Result<(), Problem> {
        let Some(start) = self.open.iter().position(|open| ptr::eq(open.relation, relation)) else {
            return Ok(());
        };
        let cycle = self.open[start..].iter().map(|open| open.relation).chain([relation]);

        Err(Problem::error(site.path_span, format!("`{}` contains itself", relation.name.text))
            .cycle(cycle.map(|it| it.name.text.as_str()), "contains"))
    }

    /// Puts a composite's variables within reach of `ref`s. Gives the positions of its own in `shared`.
    fn share_variables(
        &mut self,
        relation: &'a Relation,
        scope: &mut Scope<'a>,
        site: &Site,
    ) -> std::ops::Range<usize> {
        let (first, mut variables) = (self.shared.len(), Vec::new());
        for name in relation.slots.iter().map(|slot| slot.name.text.as_str()) {
            let Some(binding) = scope.bindings.get_mut(name) else { continue };
            if let (SlotKind::Variable, Ok(value)) = (binding.kind, &binding.value) {
                binding.shared = Some(self.shared.len());
                self.shared.push(Shared {
                    owner: site.label.clone(),
                    name: name.to_owned(),
                    value: value.clone(),
                    origin: binding.origin,
                    stored: None,
                });
            }
            variables.extend(binding.shared.map(|shared| (name, shared)));
        }
        if let Some(open) = self.open.last_mut() {
            open.variables = variables;
        }
        first..self.shared.len()
    }

    fn composite(
        &mut self,
        clocks: &'a [NewClock],
        instances: &'a [Instance],
        scope: &mut Scope<'a>,
        library: &str,
    ) -> Life {
        for clock in clocks {
            let created = self.clocks.create(&mut self.builder, &scope.prefix, clock);
            let value = created.map(Value::Clock).map_err(|problem| self.problems.error(problem));
            scope.bindings.insert(
                &clock.name.text,
                Binding { kind: SlotKind::Clock, value, origin: clock.name.span, shared: None },
            );
        }
        let (mut life, mut deaths) = (Life::new(Condition::TRUE), Vec::new());
        for (instance, label) in self.labels(instances) {
            let part = self.instance(
                instance,
                Outer { scope, prefix: &scope.prefix, library },
                Some(&label),
            );
            deaths.push(life.adopt(part));
        }
        Life { has_died: Condition::all(deaths), ..life }
    }

    /// Each instance with its label, except those whose label is taken.
    fn labels(&mut self, instances: &'a [Instance]) -> Vec<(&'a Instance, String)> {
        let (mut places, mut labelled): (FxHashMap<String, Span>, _) =
            (FxHashMap::default(), Vec::new());
        for (position, instance) in instances.iter().enumerate() {
            let label = instance.label.clone().unwrap_or_else(|| Name {
                text: format!("{}_{position}", instance.stem()),
                span: instance.span,
            });
            match places.insert(label.text.clone(), label.span) {
                None => labelled.push((instance, label.text)),
                Some(first) => {
                    let problem = Problem::error(
                        label.span,
                        format!("there is already an instance named `{}`", label.text),
                    );
                    self.problems.add(problem.related(first, "the first one"));
                }
            }
        }
        labelled
    }

    /// A visible clock that no `clock[...]` asks for.
    fn create_named(&mut self, scope: &Scope, name: &Name) -> Result<Value, Reported> {
        let created = self.clocks.named(&mut self.builder, &scope.prefix, name, ClockKind::Visible);
        created.map(Value::Clock).map_err(|problem| self.problems.error(problem))
    }

    /// The names of the clocks that `expr` creates start with `prefix`.
    fn evaluate(
        &mut self,
        scope: &Scope<'a>,
        prefix: &str,
        expr: &'a Expr,
    ) -> Result<Value, Reported> {
        if self.fuel == 0 {
            self.problems.check()?;
        }
        let mut create = |clock: &NewClock| self.clocks.create(&mut self.builder, prefix, clock);
        let value = Evaluator::new(scope, &mut create, &mut self.fuel, self.options.queue_capacity)
            .value(expr);
        value.map_err(|stop| match stop {
            Stop::New(problem) => self.report(problem),
            Stop::Known(reported) => reported,
        })
    }

    /// Adds which instance it was, since the same text may be fine in another. That is plain to see for
    /// the root, and for a mistake in the instance's own arguments.
    fn report(&mut self, problem: Problem) -> Reported {
        let is_inside =
            |open: &&Open| problem.span.is_some_and(|span| open.relation.whole.contains(span));
        match self.open.iter().rfind(is_inside) {
            Some(open) if !open.is_root && problem.is_error() => self
                .problems
                .error(problem.related(open.span, format!("in the instance `{}`", open.label))),
            _ => self.problems.error(problem),
        }
    }
}

fn check_names(relation: &Relation) -> Result<(), Problem> {
    let clocks = match &relation.body {
        Body::Composite { clocks, .. } => clocks.as_slice(),
        Body::Primitive(_) => &[],
    };
    let mut names: Vec<&Name> = relation.slots.iter().map(|slot| &slot.name).collect();
    names.extend(relation.functions.iter().map(|function| &function.name));
    names.extend(clocks.iter().map(|clock| &clock.name));
    names.sort_by_key(|name| name.span);
    check_distinct("something", names)?;
    relation
        .functions
        .iter()
        .try_for_each(|function| check_distinct("a parameter", &function.parameters))
}

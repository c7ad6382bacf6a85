//! Unfolds the root instance, depth first, into clocks and constraints.

mod arguments;
mod catalogue;
mod clocks;
mod evaluate;
mod execute;

use std::ptr;

use rustc_hash::FxHashMap;

use super::{
    LEXICON,
    ast::{Body, Expr, Instance, NewClock, Program, Relation, SlotKind, Transition},
    builtins::check_distinct,
    lower::{Primitive, Rules},
    scope::{Binding, Scope, Stop},
    value::Value,
};
use crate::{
    ir, limits,
    options::Options,
    source::{Name, Problem, Problems, Reported, Sources, Span},
};
use arguments::Given;
use catalogue::{Catalogue, Found};
use clocks::Clocks;
use evaluate::Evaluator;

/// After errors the result is incomplete, but has the clocks that could be found.
pub(crate) fn elaborate(
    program: &Program,
    sources: &Sources,
    options: &Options,
    problems: &mut Problems,
) -> ir::Controller {
    let catalogue = Catalogue::new(&program.libraries);
    let mut elaborator = Elaborator {
        catalogue: &catalogue,
        sources,
        problems,
        clocks: Clocks::default(),
        rules: Rules::new(sources, options.queue_capacity),
        controller: ir::Controller { loop_limit: options.loop_limit, ..ir::Controller::default() },
        open: Vec::new(),
        fuel: limits::FUEL,
        instances: 0,
        state_cells: 0,
    };
    match (&options.root, &program.root) {
        (Some(path), _) => elaborator.interface(path),
        (None, Some(root)) => elaborator.instance(root, &Scope::new(None, String::new()), "", None),
        (None, None) => elaborator.problems.add(no_root(&catalogue)),
    }
    let Elaborator { clocks, rules, mut controller, .. } = elaborator;
    controller.rules = rules.finish();
    clocks.finish(&mut controller);
    controller
}

fn no_root(catalogue: &Catalogue) -> Problem {
    Problem::unplaced("the spec has no root")
        .note("end the file with an instance, or name a relation with the option `root` (`--root`)")
        .suggest_or_list("", "the candidates are", &catalogue.possible_roots())
}

struct Elaborator<'a, 'e> {
    catalogue: &'e Catalogue<'a>,
    sources: &'a Sources,
    problems: &'e mut Problems,
    clocks: Clocks,
    rules: Rules<'a>,
    controller: ir::Controller,
    /// The relations being unfolded, outermost first, each with its instance's place and label.
    open: Vec<(&'a Relation, Span, String)>,
    /// At zero, a limit has been reported and all work stops.
    fuel: u64,
    instances: usize,
    state_cells: usize,
}

/// Where an instance stands.
struct Site {
    label: String,
    /// What the names inside it start with.
    prefix: String,
    span: Span,
    path_span: Span,
    /// It was picked by the option `root`, so its clocks are created for it.
    is_interface: bool,
}

impl<'a> Elaborator<'a, '_> {
    fn interface(&mut self, path: &str) {
        match self.catalogue.find("", path, None) {
            Err(problem) => self.problems.add(problem),
            Ok(found) => {
                let Relation { name, header, .. } = found.relation;
                let site = Site {
                    label: name.text.clone(),
                    prefix: String::new(),
                    span: *header,
                    path_span: name.span,
                    is_interface: true,
                };
                self.unfold(found, Vec::new(), &site);
            }
        }
    }

    /// `label` is `None` for the root.
    fn instance(
        &mut self,
        instance: &'a Instance,
        outer: &Scope<'a>,
        library: &str,
        label: Option<&str>,
    ) {
        let super::ast::InstanceKind::Relation { path, arguments } = &instance.kind else { return };
        let (first, last) = (&path[0], &path[path.len() - 1]);
        let path_span = first.span.to(last.span);
        let path: Vec<&str> = path.iter().map(|name| name.text.as_str()).collect();
        let given = arguments.iter().map(|argument| Given {
            name: argument.name.as_ref(),
            value: self.evaluate(outer, &argument.value),
            span: argument.value.span,
        });
        let given = given.collect();
        let (label, prefix) = match label {
            Some(label) => {
                (format!("{}{label}", outer.prefix), format!("{}{label}.", outer.prefix))
            }
            None => (instance.label.as_ref().unwrap_or(last).text.clone(), String::new()),
        };
        match self.catalogue.find(library, &path.join("."), Some(path_span)) {
            Ok(found) => self.unfold(
                found,
                given,
                &Site { label, prefix, span: instance.span, path_span, is_interface: false },
            ),
            Err(problem) => self.problems.add(problem),
        }
    }

    fn unfold(
        &mut self,
        Found { relation, library }: Found<'a, '_>,
        given: Vec<Given<'a>>,
        site: &Site,
    ) {
        if self.open.is_empty() {
            self.controller.name.clone_from(&relation.name.text);
        }
        if let Err(problem) = self.admit(relation, site).and_then(|()| check_names(relation)) {
            return self.problems.add(problem);
        }
        let mut scope = self.bind(relation, given, site);
        self.open.push((relation, site.path_span, site.label.clone()));
        match &relation.body {
            Body::Primitive(transitions) => {
                let _ = self.primitive(relation, transitions, &scope, site);
            }
            Body::Composite { clocks, instances } => {
                self.composite(clocks, instances, &mut scope, library)
            }
        }
        self.open.pop();
    }

    fn admit(&mut self, relation: &Relation, site: &Site) -> Result<(), Problem> {
        self.instances += 1;
        if let Some(start) = self.open.iter().position(|open| ptr::eq(open.0, relation)) {
            let cycle = self.open[start..].iter().map(|open| open.0).chain([relation]);
            let names: Vec<String> =
                cycle.map(|relation| format!("`{}`", relation.name.text)).collect();
            let problem =
                Problem::error(site.path_span, format!("`{}` contains itself", relation.name.text));
            return Err(problem.note(names.join(" contains ")));
        }
        let excess = if self.instances > limits::INSTANCES {
            format!("more than {} instances", limits::INSTANCES)
        } else if self.open.len() == limits::NESTING {
            format!("instances are nested more than {} deep", limits::NESTING)
        } else {
            return Ok(());
        };
        self.fuel = 0;
        Err(Problem::error(site.path_span, excess))
    }

    fn composite(
        &mut self,
        clocks: &'a [NewClock],
        instances: &'a [Instance],
        scope: &mut Scope<'a>,
        library: &str,
    ) {
        for NewClock { name, internal } in clocks {
            let value = self.create_clock(scope, name, *internal);
            scope
                .bindings
                .insert(&name.text, Binding { kind: SlotKind::Clock, value, origin: name.span });
        }
        let mut labels: FxHashMap<String, Span> = FxHashMap::default();
        for (position, instance) in instances.iter().enumerate() {
            if self.fuel == 0 {
                return;
            }
            let label = instance.label.clone().unwrap_or_else(|| Name {
                text: format!("{}_{position}", instance.stem()),
                span: instance.span,
            });
            match labels.insert(label.text.clone(), label.span) {
                None => self.instance(instance, scope, library, Some(&label.text)),
                Some(first) => {
                    let problem = Problem::error(
                        label.span,
                        format!("there is already an instance named `{}`", label.text),
                    );
                    self.problems.add(problem.related(first, "the first one"));
                }
            }
        }
    }

    fn primitive(
        &mut self,
        relation: &'a Relation,
        transitions: &'a [Transition],
        scope: &Scope<'a>,
        site: &Site,
    ) -> Result<(), Reported> {
        let mut found = Problems::default();
        let lowered = self.rules.lower(&Primitive { relation, transitions, scope }, &mut found);
        for problem in found.into_sorted() {
            self.report(problem);
        }
        let (rule, initial) = lowered?;
        self.state_cells += self.rules.state_cells(rule);
        if self.state_cells > limits::VALUE_CELLS {
            self.fuel = 0;
            return Err(self.report(Problem::error(
                site.span,
                format!("the state holds more than {} values", limits::VALUE_CELLS),
            )));
        }
        let mut clocks = Vec::new();
        for slot in relation.slots.iter().filter(|slot| slot.kind == SlotKind::Clock) {
            if let Value::Clock(created) = scope.bindings[slot.name.text.as_str()].value.clone()? {
                clocks.push(ir::ClockId(created.0));
            }
        }
        let first = self.controller.initial.len();
        self.controller.initial.extend(initial);
        let state = (first..self.controller.initial.len()).map(ir::StateId).collect();
        let quote = self.sources.quote(site.span, &LEXICON);
        self.controller.constraints.push(ir::Constraint {
            label: site.label.clone(),
            quote,
            span: site.span,
            rule,
            clocks,
            state,
        });
        Ok(())
    }

    fn create_clock(
        &mut self,
        scope: &Scope,
        name: &Name,
        hidden: bool,
    ) -> Result<Value, Reported> {
        self.clocks
            .create(&scope.prefix, name, hidden)
            .map(Value::Clock)
            .map_err(|problem| self.problems.error(problem))
    }

    fn evaluate(&mut self, scope: &Scope<'a>, expr: &'a Expr) -> Result<Value, Reported> {
        if self.fuel == 0 {
            self.problems.check()?;
        }
        Evaluator::new(scope, &mut self.clocks, &mut self.fuel).value(expr).map_err(|stop| {
            match stop {
                Stop::New(problem) => self.report(problem),
                Stop::Known(reported) => reported,
            }
        })
    }

    /// Adds which instance it was, since the same text may be fine in another.
    fn report(&mut self, problem: Problem) -> Reported {
        match self.open.last() {
            Some((_, span, label)) if self.open.len() > 1 && problem.is_error() => {
                self.problems.error(problem.related(*span, format!("in the instance `{label}`")))
            }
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

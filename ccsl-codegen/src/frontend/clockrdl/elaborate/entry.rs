//! The ways into the elaborator: for a ClockRDL spec, and for a CCSL spec that uses ClockRDL relations.

use std::{collections::VecDeque, rc::Rc};

use rustc_hash::FxHashMap;

use super::{Elaborator, Enclosure, Outer, Site, arguments::Given, catalogue::Catalogue};
use crate::{
    frontend::clockrdl::{ast::Program, lower::Rules, scope::Scope, value::Value},
    ir::{Builder, ClockId, Condition, Controller, Life, Order},
    limits,
    options::Options,
    source::{Lexicon, Name, Problem, Problems, Reported, Sources, Span},
};

/// Each start over makes the type of a shared variable more exact.
const MOST_STARTS: usize = 16;

/// After errors the result is incomplete, but has the clocks that could be found.
pub(crate) fn elaborate(
    program: &Program,
    sources: &Sources,
    options: &Options,
    problems: &mut Problems,
) -> Controller {
    with_elaborator(program, sources, options, problems, |elaborator| {
        let life = match (&options.root, &program.root) {
            (Some(path), _) => elaborator.interface(path),
            (None, Some(root)) => {
                elaborator.builder.controller.name = root
                    .label
                    .as_ref()
                    .filter(|_| !root.is_relation())
                    .map_or(root.stem(), |label| &label.text)
                    .to_owned();
                Ok(elaborator.instance(
                    root,
                    Outer { scope: &Scope::new(None, String::new()), prefix: "", library: "" },
                    None,
                ))
            }
            (None, None) => Err(elaborator.problems.error(no_root(elaborator.catalogue))),
        };
        (life.unwrap_or_else(|_| Life::new(Condition::FALSE)), Vec::new())
    })
}

fn no_root(catalogue: &Catalogue) -> Problem {
    Problem::unplaced("the spec has no root")
        .note("end the file with an instance, or name a relation with the option `root` (`--root`)")
        .suggest_or_list("", "the candidates are", &catalogue.possible_roots())
}

/// Builds a controller with the relations of `program` at hand. `fill` gives the life of the whole spec and
/// its changes of mode. It is called again if the type of a shared variable comes out too late.
pub(crate) fn with_elaborator<'a>(
    program: &'a Program,
    sources: &'a Sources,
    options: &'a Options,
    problems: &mut Problems,
    fill: impl Fn(&mut Elaborator<'a, '_>) -> (Life, Vec<Order>),
) -> Controller {
    let catalogue = Catalogue::new(&program.libraries);
    let (mut shared_types, mut starts) = (FxHashMap::default(), 1);
    loop {
        let mut elaborator = Elaborator {
            catalogue: &catalogue,
            sources,
            options,
            problems: Problems::default(),
            builder: Builder::default(),
            clocks: Default::default(),
            rules: Rules::new(sources, options.queue_capacity),
            kills: Default::default(),
            pool: Default::default(),
            shared: Vec::new(),
            shared_types,
            must_start_over: false,
            silent_pairs: Vec::new(),
            silent_rules: FxHashMap::default(),
            enclosure: Enclosure::default(),
            open: Vec::new(),
            fuel: limits::FUEL,
            instances: 0,
        };
        let (mut life, switches) = fill(&mut elaborator);
        if elaborator.must_start_over && starts < MOST_STARTS {
            (shared_types, starts) = (elaborator.shared_types, starts + 1);
            continue;
        }
        let _ = elaborator.interleave();
        let Elaborator {
            mut builder, clocks, mut kills, problems: mut found, must_start_over, ..
        } = elaborator;
        if must_start_over {
            found.add(Problem::unplaced("cannot infer the types of the shared variables"));
        }
        if let Some(last) = builder.controller.origins.last() {
            builder.check_size(last.span).unwrap_or_else(|problem| found.add(problem));
        }
        clocks.finish(&mut builder);
        life.settle.splice(0..0, kills.finish(&mut builder));
        builder.controller.loop_limit = options.loop_limit;
        if found.check().is_err() {
            life = Life::new(Condition::FALSE);
        }
        problems.merge(found);
        return builder.finish(life, switches);
    }
}

/// An argument that a CCSL spec gives a ClockRDL relation.
pub(crate) enum Foreign {
    Bool(bool),
    Int(i32),
    Clock(ClockId),
    Ints(Vec<i32>),
}

/// A use of a ClockRDL relation in a CCSL spec.
pub(crate) struct ForeignUse<'a> {
    pub(crate) path: &'a [Name],
    pub(crate) arguments: Vec<(Option<&'a Name>, Result<Foreign, Reported>, Span)>,
    pub(crate) label: String,
    pub(crate) span: Span,
    pub(crate) lexicon: &'static Lexicon,
    /// It is alive only between its start and its stop.
    pub(crate) is_gated: bool,
}

impl<'a> Elaborator<'a, '_> {
    fn interface(&mut self, path: &str) -> Result<Life, Reported> {
        let found =
            self.catalogue.find("", path, None).map_err(|problem| self.problems.error(problem))?;
        let name = &found.relation.name;
        self.builder.controller.name.clone_from(&name.text);
        let site = Site {
            is_interface: true,
            ..Site::root(name.text.clone(), found.relation.header, name.span)
        };
        self.unfold(found, Vec::new(), &site)
    }

    pub(crate) fn use_foreign(&mut self, foreign: ForeignUse<'a>) -> Result<Life, Reported> {
        let value = |argument| match argument {
            Foreign::Bool(value) => Value::Bool(value),
            Foreign::Int(value) => Value::Int(value),
            Foreign::Clock(clock) => Value::Clock(clock),
            Foreign::Ints(items) => {
                Value::Array(Rc::new(items.into_iter().map(Value::Int).collect::<VecDeque<_>>()))
            }
        };
        let given = foreign.arguments.into_iter().map(|(name, argument, span)| Given {
            name,
            value: argument.map(value),
            span,
            shared: None,
        });
        let (found, path_span) = self.find("", foreign.path)?;
        let site = Site {
            prefix: format!("{}.", foreign.label),
            lexicon: Some(foreign.lexicon),
            ..Site::root(foreign.label, foreign.span, path_span)
        };
        self.enclosure = Enclosure { is_gated: foreign.is_gated, is_in_group: false };
        self.unfold(found, given.collect(), &site)
    }
}

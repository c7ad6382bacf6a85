//! Resolves a spec's names, and expands its relations into a network.

mod cycles;
mod expression;
mod modes;
mod scope;
mod uses;

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::{
    ast::{self, ClockKind, ConstraintKind, Item, Program},
    network::{Named, NamedId, Network, Node, Operator, Part, Relation},
};
use crate::{
    frontend::clockrdl::Elaborator,
    ir,
    source::{Name, Problem, Problems, Reported, Sources, Span},
};
use scope::{Meaning, Progress, Scope};
use uses::Use;

pub(super) fn elaborate<'a>(
    program: &'a Program,
    spec: &'a ast::Spec,
    sources: &Sources,
    shared: &mut Elaborator<'a, '_>,
) -> Network {
    let mut relations: FxHashMap<&str, Vec<&ast::Relation>> = FxHashMap::default();
    program
        .relations
        .iter()
        .for_each(|relation| relations.entry(&relation.name.text).or_default().push(relation));
    let mut expander = Expander {
        program,
        sources,
        relations,
        shared,
        network: Network::default(),
        open: Vec::new(),
        uses: 0,
        is_in_mode: false,
        gave_up: false,
    };

    let mut files = Scope::default();
    expander.constants(program.constants.iter(), &mut files);
    let mut parts = Vec::new();
    expander.block(&spec.items, Scope::inside(&files, String::new()), &mut parts);

    let network = Network { parts, ..expander.network };
    cycles::check(&network, &shared.builder.controller)
        .unwrap_or_else(|problem| shared.problems.add(problem));
    network
}

struct Expander<'a, 'e, 'x> {
    program: &'a Program,
    sources: &'x Sources,
    relations: FxHashMap<&'a str, Vec<&'a ast::Relation>>,
    /// It holds the controller, and unfolds the ClockRDL relations that the spec uses.
    shared: &'x mut Elaborator<'a, 'e>,
    network: Network,
    /// The relations being expanded, outermost first.
    open: Vec<&'a ast::Relation>,
    uses: usize,
    is_in_mode: bool,
    /// A limit has been reported.
    gave_up: bool,
}

/// The labels of one block or mode.
#[derive(Default)]
struct Labels {
    places: FxHashMap<String, Span>,
    constraints: usize,
}

impl<'a> Expander<'a, '_, '_> {
    fn problems(&mut self) -> &mut Problems {
        &mut self.shared.problems
    }

    fn error(&mut self, problem: Problem) -> Reported {
        self.problems().error(problem)
    }

    fn give_up(&mut self, problem: Problem) -> Reported {
        self.gave_up = true;
        self.error(problem)
    }

    fn origin(&mut self, label: String, span: Span, docs: &[String]) -> Result<usize, Reported> {
        let origin = ir::Origin {
            label,
            quote: self.sources.quote(span, self.program.lexicon()),
            span,
            docs: docs.to_vec(),
        };
        self.shared.builder.add_origin(origin).map_err(|problem| self.give_up(problem))
    }

    fn unfold_text(&mut self, bytes: usize, span: Span) -> Result<(), Reported> {
        self.shared.builder.unfold_text(bytes, span).map_err(|problem| self.give_up(problem))
    }

    fn reserve(
        &mut self,
        name: String,
        kind: ir::ClockKind,
        span: Span,
        is_plain: bool,
    ) -> Result<NamedId, Reported> {
        if self.gave_up {
            self.problems().check()?;
        }
        let clock = self
            .shared
            .builder
            .reserve_clock(name, kind, span)
            .map_err(|problem| self.give_up(problem))?;
        self.network.named.push(Named { clock, is_plain });
        Ok(NamedId(self.network.named.len() - 1))
    }

    fn constants(
        &mut self,
        constants: impl Iterator<Item = &'a ast::Constant> + Clone,
        scope: &mut Scope<'a, '_>,
    ) {
        for constant in constants.clone() {
            scope.declare(
                &constant.name,
                Meaning::Constant(&constant.value, Cell::new(Progress::Waiting)),
                self.problems(),
            );
        }
        for constant in constants {
            if self.unfold_text(constant.value.span.range().len(), constant.name.span).is_err() {
                return;
            }
            let _ = scope.named_int(&constant.name, self.problems());
        }
    }

    fn block(&mut self, items: &'a [Item], mut scope: Scope<'a, '_>, parts: &mut Vec<Part>) {
        // Names first, since they can be used before their declaration.
        let mut names = Vec::new();
        for item in items {
            if let Item::Clock(clock) = item {
                names.push(self.name_clock(clock, &mut scope));
            }
        }
        self.constants(
            items.iter().filter_map(|item| {
                if let Item::Constant(constant) = item { Some(constant) } else { None }
            }),
            &mut scope,
        );

        let (mut names, mut labels) = (names.into_iter(), Labels::default());
        for item in items {
            // Each failure has been reported, and the other items are still checked.
            let _ = match item {
                _ if self.gave_up => return,
                Item::Constant(_) => Ok(()),
                Item::Clock(clock) => names
                    .next()
                    .map_or(Ok(()), |name| self.define_clock(clock, name?, &scope, parts)),
                Item::Constraint(constraint) => {
                    self.constraint(constraint, &scope.prefix, &mut labels, &scope, parts)
                }
                Item::Modes(modes) => self
                    .label(&modes.name, &mut labels)
                    .and_then(|()| self.modes(modes, &scope))
                    .map(|modes| parts.push(Part::Modes(modes))),
            };
        }
    }

    fn name_clock(
        &mut self,
        clock: &'a ast::Clock,
        scope: &mut Scope<'a, '_>,
    ) -> Result<NamedId, Reported> {
        scope.is_free(&clock.name).map_err(|problem| self.error(problem))?;
        let kind = match clock.kind {
            ClockKind::Input => ir::ClockKind::Input,
            ClockKind::Visible => ir::ClockKind::Visible,
            ClockKind::Let => ir::ClockKind::Defined,
        };
        let is_plain = clock.kind != ClockKind::Let || !self.is_in_mode;
        let name = self.reserve(
            format!("{}{}", scope.prefix, clock.name.text),
            kind,
            clock.name.span,
            is_plain,
        );
        scope.declare(&clock.name, Meaning::Clock(name), self.problems());
        name
    }

    fn define_clock(
        &mut self,
        clock: &ast::Clock,
        name: NamedId,
        scope: &Scope,
        parts: &mut Vec<Part>,
    ) -> Result<(), Reported> {
        self.unfold_text(clock.docs.iter().map(|line| line.len() + 1).sum(), clock.span)?;
        let (builder, id) = (&mut self.shared.builder, self.network.named[name.0].clock);
        builder.declare(id);
        builder.controller.clocks[id.0].docs = clock.docs.to_vec();
        let Some(definition) = &clock.definition else { return Ok(()) };
        let value = scope.node(definition, self.problems())?;
        let origin =
            self.origin(format!("{}{}", scope.prefix, clock.name.text), clock.span, &clock.docs)?;
        parts.push(match clock.kind {
            ClockKind::Let => Part::Let { origin, name, value },
            _ => {
                let defined = Node {
                    operator: Operator::Named(name),
                    operands: Vec::new(),
                    span: clock.name.span,
                };
                Part::Relation { origin, kind: Relation::Equals, sides: vec![defined, value] }
            }
        });
        Ok(())
    }

    fn label(&mut self, label: &Name, labels: &mut Labels) -> Result<(), Reported> {
        let Some(first) = labels.places.insert(label.text.clone(), label.span) else {
            return Ok(());
        };
        Err(self.error(
            Problem::error(label.span, format!("there is already a label `{}`", label.text))
                .related(first, "the first one"),
        ))
    }

    fn constraint(
        &mut self,
        constraint: &'a ast::Constraint,
        prefix: &str,
        labels: &mut Labels,
        scope: &Scope<'a, '_>,
        parts: &mut Vec<Part>,
    ) -> Result<(), Reported> {
        let unlabelled = || Name {
            text: format!("{}_{}", constraint.kind.keyword(), labels.constraints),
            span: constraint.span,
        };
        let label = constraint.label.clone().unwrap_or_else(unlabelled);
        labels.constraints += 1;
        self.label(&label, labels)?;
        let label = format!("{prefix}{}", label.text);

        let (kind, sides) = match &constraint.kind {
            ConstraintKind::Use { path, arguments } => {
                return self.expand(
                    Use { path, arguments, label, span: constraint.span },
                    scope,
                    parts,
                );
            }
            ConstraintKind::Precedence { left, right, strict, ahead, max } => {
                (self.precedence(*strict, ahead.as_ref(), max.as_ref(), scope), vec![left, right])
            }
            ConstraintKind::Alternates(left, right) => (
                Ok(Relation::Precedence { strict: true, ahead: 0, max: Some(1) }),
                vec![left, right],
            ),
            ConstraintKind::Excludes(left, right) => (Ok(Relation::Exclusive), vec![left, right]),
            ConstraintKind::Equals(left, right) => (Ok(Relation::Equals), vec![left, right]),
            ConstraintKind::Subclock(left, right) => (Ok(Relation::Subclock), vec![left, right]),
            ConstraintKind::Exclusive(sides) => (Ok(Relation::Exclusive), sides.iter().collect()),
        };
        let (sides, kind) = (scope.nodes(sides, self.problems())?, kind?);
        parts.push(Part::Relation {
            origin: self.origin(label, constraint.span, &constraint.docs)?,
            kind,
            sides,
        });
        Ok(())
    }

    fn precedence(
        &mut self,
        strict: bool,
        ahead: Option<&ast::Expr>,
        max: Option<&ast::Expr>,
        scope: &Scope,
    ) -> Result<Relation, Reported> {
        let [start, most] = [(ahead, "`ahead`"), (max, "`max`")].map(|(expr, what)| {
            expr.map(|expr| scope.int_from(0, what, expr, self.problems())).transpose()
        });
        let (start, most) = (start?.unwrap_or(0), most?);
        if let (Some(ahead), Some(max), Some(most)) =
            (ahead, max, most.filter(|&most| start > most))
        {
            let problem =
                Problem::error(ahead.span, format!("`ahead` is {start}, which is above `max`"));
            return Err(self.error(
                problem.related(max.span, format!("`max` is {most}, and includes the head start")),
            ));
        }
        Ok(Relation::Precedence { strict, ahead: start, max: most })
    }
}

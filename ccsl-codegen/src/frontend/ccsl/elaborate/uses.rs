//! Expands the use of a relation, be it CCSL or ClockRDL.

use std::ptr;

use super::{
    Expander,
    scope::{Meaning, Scope},
};
use crate::{
    frontend::{
        ccsl::{
            ast::{Argument, Expr, ExprKind, Relation},
            network::{NamedId, Part},
        },
        clockrdl::{Foreign, ForeignUse},
    },
    ir::ClockKind,
    limits,
    source::{Name, Problem, Reported, Span},
};

/// A use, as the text has it.
pub(super) struct Use<'a> {
    pub(super) path: &'a [Name],
    pub(super) arguments: &'a [Argument],
    /// With its prefix.
    pub(super) label: String,
    pub(super) span: Span,
}

impl<'a> Expander<'a, '_, '_> {
    pub(super) fn expand(
        &mut self,
        used: Use<'a>,
        scope: &Scope<'a, '_>,
        parts: &mut Vec<Part>,
    ) -> Result<(), Reported> {
        self.unfold_text(used.label.len() + used.span.range().len(), used.span)?;
        let [name] = used.path else { return self.expand_foreign(used, scope, parts) };
        let relation =
            self.relation(name).and_then(|relation| self.admit(relation, name).map(|()| relation));
        let relation = relation.map_err(|problem| self.error(problem))?;
        let matched = match_arguments(relation, name, used.arguments)
            .map_err(|problem| self.error(problem))?;

        let mut inner = Scope::inside(scope.outer.unwrap_or(scope), format!("{}.", used.label));
        for (argument, parameter) in used.arguments.iter().zip(matched) {
            let parameter = &relation.parameters[parameter];
            let meaning = match parameter.is_int {
                true => Meaning::Int(scope.int(&argument.value, self.problems())),
                false => {
                    Meaning::Clock(self.clock_argument(&argument.value, &used.label, scope, parts))
                }
            };
            inner.declare(&parameter.name, meaning, self.problems());
        }
        self.open.push(relation);
        self.block(&relation.items, inner, parts);
        self.open.pop();
        Ok(())
    }

    fn relation(&self, name: &Name) -> Result<&'a Relation, Problem> {
        let relations = &self.program.relations;
        match self.relations.get(name.text.as_str()).map(Vec::as_slice) {
            Some([relation]) => Ok(relation),
            Some(several) => {
                let problem = Problem::error(
                    name.span,
                    format!("there are {} relations named `{}`", several.len(), name.text),
                );
                Err(several.iter().fold(problem, |problem, relation| {
                    problem.related(relation.name.span, "one is here")
                }))
            }
            None => {
                let known = relations.iter().map(|relation| relation.name.text.as_str());
                let problem =
                    Problem::error(name.span, format!("cannot find the relation `{}`", name.text))
                        .suggest(&name.text, known.chain(["exclusive"]));
                Err(if problem.help.is_some() {
                    problem
                } else {
                    problem.note("a ClockRDL relation goes by its full path: `library.relation`")
                })
            }
        }
    }

    fn admit(&mut self, relation: &Relation, name: &Name) -> Result<(), Problem> {
        if let Some(start) = self.open.iter().position(|open| ptr::eq(*open, relation)) {
            let cycle = self.open[start..].iter().copied().chain([relation]);
            return Err(Problem::error(name.span, format!("`{}` uses itself", name.text))
                .cycle(cycle.map(|it| it.name.text.as_str()), "uses"));
        }
        self.uses += 1;
        self.gave_up |= self.uses > limits::INSTANCES || self.open.len() == limits::NESTING;
        if self.gave_up {
            let (most, deepest) = (limits::INSTANCES, limits::NESTING);
            return Err(Problem::limit(
                name.span,
                format!("relations are used more than {most} times, or more than {deepest} deep"),
            ));
        }
        Ok(())
    }

    /// A plain name stays that clock, and anything else gets a hidden one.
    fn clock_argument(
        &mut self,
        argument: &Expr,
        label: &str,
        scope: &Scope,
        parts: &mut Vec<Part>,
    ) -> Result<NamedId, Reported> {
        let value = scope.node(argument, self.problems())?;
        if let Some(name) = value.name() {
            return Ok(name);
        }
        let name =
            self.reserve(format!("{label}.argument"), ClockKind::Defined, argument.span, false)?;
        let origin = self.origin(label.to_owned(), argument.span, &[])?;
        parts.push(Part::Let { origin, name, value });
        Ok(name)
    }

    fn expand_foreign(
        &mut self,
        used: Use<'a>,
        scope: &Scope<'a, '_>,
        parts: &mut Vec<Part>,
    ) -> Result<(), Reported> {
        let mut arguments = Vec::new();
        for Argument { name, value } in used.arguments {
            arguments.push((
                name.as_ref(),
                self.foreign_argument(value, &used.label, scope, parts),
                value.span,
            ));
        }
        let Use { path, label, span, .. } = used;
        let foreign = ForeignUse {
            path,
            arguments,
            label,
            span,
            lexicon: self.program.lexicon(),
            is_gated: self.is_in_mode,
        };
        parts.push(Part::Foreign(self.shared.use_foreign(foreign)?));
        Ok(())
    }

    fn foreign_argument(
        &mut self,
        value: &Expr,
        label: &str,
        scope: &Scope,
        parts: &mut Vec<Part>,
    ) -> Result<Foreign, Reported> {
        match &value.kind {
            ExprKind::Name(name)
                if matches!(name.text.as_str(), "true" | "false")
                    && scope.find(&name.text).is_none() =>
            {
                Ok(Foreign::Bool(name.text == "true"))
            }
            ExprKind::Word { period, .. } if !period.is_empty() => {
                Err(self.error(Problem::error(value.span, "a ClockRDL array has no period")))
            }
            ExprKind::Word { .. } => Ok(Foreign::Ints(
                scope
                    .word(value, self.problems(), |letter, problems| scope.int(letter, problems))?
                    .letters,
            )),
            _ if scope.is_number(value) => scope.int(value, self.problems()).map(Foreign::Int),
            _ => self
                .clock_argument(value, label, scope, parts)
                .map(|name| Foreign::Clock(self.network.named[name.0].clock)),
        }
    }
}

/// The position of each argument's parameter.
fn match_arguments(
    relation: &Relation,
    name: &Name,
    arguments: &[Argument],
) -> Result<Vec<usize>, Problem> {
    let parameters: Vec<&str> =
        relation.parameters.iter().map(|parameter| parameter.name.text.as_str()).collect();
    if arguments.len() != parameters.len() {
        let problem = Problem::error(
            name.span,
            format!(
                "`{}` takes {} arguments, but gets {}",
                name.text,
                parameters.len(),
                arguments.len()
            ),
        );
        return Err(problem.related(relation.name.span, "it is declared here"));
    }
    let mut matched: Vec<Option<usize>> = Vec::new();
    for argument in arguments {
        let named = argument.name.as_ref().map(|given| {
            match parameters.iter().position(|parameter| *parameter == given.text) {
                Some(position) if matched.contains(&Some(position)) => {
                    Err(Problem::error(given.span, format!("`{}` is given twice", given.text)))
                }
                Some(position) => Ok(position),
                None => Err(Problem::error(
                    given.span,
                    format!("`{}` has no parameter `{}`", name.text, given.text),
                )
                .suggest_or_list(&given.text, "it takes", &parameters)),
            }
        });
        matched.push(named.transpose()?);
    }
    let mut unnamed = (0..parameters.len()).filter(|position| !matched.contains(&Some(*position)));
    Ok(matched.iter().filter_map(|named| named.or_else(|| unnamed.next())).collect())
}

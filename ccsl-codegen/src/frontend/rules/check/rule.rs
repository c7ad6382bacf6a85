//! Rules and their statements.

use rustc_hash::FxHashMap;

use super::{Checked, Checker, Meaning, Operand};
use crate::{
    frontend::rules::{
        ast::{self, StatementKind},
        tree::{Block, Deadline, Expr, Head, Kind, Rule, Statement, Type, Value},
    },
    limits,
    source::{Name, Problem, Span},
};

/// Those of the rule in hand, or `None` if it can have none.
type Deadlines = Option<Vec<Deadline>>;

impl Checker<'_> {
    pub(super) fn check_rules(&mut self, rules: &[ast::Rule]) {
        let mut labels = FxHashMap::default();
        for Name { text, span } in rules.iter().filter_map(|rule| rule.label.as_ref()) {
            if let Some(first) = labels.insert(text, *span) {
                self.fail(
                    Problem::error(*span, format!("two rules have the label `{text}`"))
                        .related(first, "the other one"),
                );
            }
        }
        if let Some(extra) = rules.get(limits::CONSTRAINTS) {
            self.fail(Problem::limit(
                extra.span,
                format!("a monitor can have at most {} rules", limits::CONSTRAINTS),
            ));
            return;
        }
        for (position, rule) in rules.iter().enumerate() {
            let (head, word) = self.head(&rule.head);
            let mut deadlines =
                matches!(rule.head, ast::Head::On { .. } | ast::Head::Once(_)).then(Vec::new);
            let body = self.block(&rule.body, &mut deadlines);
            let label = rule
                .label
                .as_ref()
                .map_or_else(|| format!("{word}_{position}"), |it| it.text.clone());
            let deadlines = deadlines.unwrap_or_default();
            self.program.rules.extend(head.map(|head| Rule {
                label,
                span: rule.span,
                head,
                body,
                deadlines,
            }));
        }
    }

    /// With the word that labels a rule without a label.
    fn head(&mut self, head: &ast::Head) -> (Checked<Head>, &'static str) {
        self.is_in_span = false;
        match head {
            ast::Head::Always => (Ok(Head::Always), "always"),
            ast::Head::Once(condition) => (self.condition(condition).map(Head::Once), "once"),
            ast::Head::On { at_start, triggers } => {
                let triggers =
                    triggers.iter().filter_map(|trigger| self.trigger(trigger).ok()).collect();
                (Ok(Head::On { at_start: *at_start, triggers }), "on")
            }
            ast::Head::Span { from, to } => {
                let word = if from.is_some() { "from" } else { "to" };
                let from = from.as_ref().map(|from| self.condition(from)).transpose();
                self.is_in_span = true;
                let to = to.as_ref().map(|to| self.condition(to)).transpose();
                (from.and_then(|from| Ok(Head::Span { from, to: to? })), word)
            }
            ast::Head::Machine(states) => (
                states
                    .iter()
                    .map(|state| self.named_event(state))
                    .collect::<Checked<_>>()
                    .map(Head::Machine),
                "state_machine",
            ),
        }
    }

    fn trigger(&mut self, trigger: &ast::Expr) -> Checked<Expr> {
        if let ast::Kind::Name(name) = &trigger.kind {
            self.event(name, trigger.span).map_err(|problem| self.fail(problem))?;
        }
        self.condition(trigger)
    }

    /// A statement is left out only after an error.
    fn block(&mut self, block: &ast::Block, deadlines: &mut Deadlines) -> Block {
        block.iter().filter_map(|statement| self.statement(statement, deadlines).ok()).collect()
    }

    fn statement(
        &mut self,
        statement: &ast::Statement,
        deadlines: &mut Deadlines,
    ) -> Checked<Statement> {
        let span = statement.span;
        Ok(match &statement.kind {
            StatementKind::Check(condition) => Statement::Check(self.condition(condition)?),
            StatementKind::Deadline { answer, limit } => {
                let Some(deadlines) = deadlines else {
                    let problem =
                        Problem::error(span, "a deadline needs an `on` or a `once` to start it");
                    return Err(self.fail(problem.help("write `on REQUEST: ANSWER within 10;`")));
                };
                let (answer, limit) = (self.condition(answer), self.limit(limit));
                deadlines.push(Deadline { answer: answer?, limit: limit?, span });
                Statement::Await(deadlines.len() - 1)
            }
            StatementKind::If(branches, otherwise) => {
                let branches = branches.iter().filter_map(|branch| {
                    let (condition, body) =
                        (self.condition(&branch.condition), self.block(&branch.body, deadlines));
                    Some((condition.ok()?, body))
                });
                Statement::If(branches.collect(), self.block(otherwise, deadlines))
            }
            StatementKind::Print(values) => Statement::Print(
                values.iter().filter_map(|value| self.printed(value).ok()).collect(),
                span,
            ),
            StatementKind::Assign(name, value) => self.assignment(name, value, span)?,
        })
    }

    fn printed(&mut self, value: &ast::Expr) -> Checked<Expr> {
        // It is never stored, so it need not fit in a string.
        if let ast::Kind::Text(text) = &value.kind {
            return Ok(Expr {
                kind: Kind::Literal(Value::Text(text.clone())),
                ty: Type::Text,
                span: value.span,
            });
        }
        self.operand(value).map(|operand| self.settled(operand, None))
    }

    fn assignment(&mut self, name: &Name, value: &ast::Expr, span: Span) -> Checked<Statement> {
        let value = self.operand(value)?;
        let Some(&(Meaning::Variable(variable), _)) = self.names.get(&name.text) else {
            let problem = Problem::error(name.span, format!("`{}` is not a variable", name.text));
            let other = self.names.get(&name.text).map(|known| known.1);
            return Err(self.fail(
                other
                    .into_iter()
                    .fold(problem, |it, span| it.related(span, "this gives it another meaning")),
            ));
        };
        let ty = self.program.variables[variable.0].ty;
        self.warn_of_time_as_real(&value, ty, name);
        Ok(Statement::Assign(variable, self.assigned(value, ty)?, span))
    }

    fn limit(&mut self, limit: &ast::Expr) -> Checked<Value> {
        let (time, value) = (self.program.time, self.constant(limit, None)?);
        let durations = time.with_sign(false);
        let is_number = matches!(value, Operand::Number(..));
        let value = self.settled(value, Some(durations));
        let wanted = match (value.kind, durations.range()) {
            (Kind::Literal(Value::Integer(limit)), Some(range))
                if (0..*range.end()).contains(&limit) =>
            {
                return Ok(Value::Integer(limit));
            }
            (Kind::Literal(Value::Real(limit)), None)
                if is_number && limit >= 0.0 && value.ty == time =>
            {
                return Ok(Value::Real(limit));
            }
            (_, Some(range)) => format!(
                "a whole number from 0 to {}, since time is `{}`",
                range.end() - 1,
                time.name()
            ),
            (_, None) => format!("an `{}` that is not negative", time.name()),
        };
        Err(self.fail(Problem::error(limit.span, format!("a deadline must be {wanted}"))))
    }
}

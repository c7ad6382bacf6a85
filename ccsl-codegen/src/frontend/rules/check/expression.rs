//! The types of expressions.

use super::{Checked, Checker, Meaning, Moment, Operand, numbers::converted};
use crate::{
    frontend::rules::{
        ast,
        tree::{Comparison, EventId, Expr, Kind, Type, Value},
    },
    limits,
    source::{Name, Problem, Span},
};

impl Checker<'_> {
    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        match self.operand(expr)? {
            Operand::Typed(condition @ Expr { ty: Type::Bool, .. }, _) => Ok(condition),
            other => {
                let problem = Problem::error(
                    expr.span,
                    format!("expected a condition, found {}", other.describe()),
                );
                Err(self.fail(problem.help("compare it with something, such as `!= 0`")))
            }
        }
    }

    pub(super) fn operand(&mut self, expr: &ast::Expr) -> Checked<Operand> {
        let (span, time) = (expr.span, self.program.time);
        let moment = |kind| {
            Operand::Typed(
                Expr { kind, ty: time, span },
                if time.is_integer() { Moment::Past } else { Moment::No },
            )
        };
        let (kind, ty) = match &expr.kind {
            ast::Kind::Number(number) => return Ok(Operand::Number(*number, span)),
            ast::Kind::Name(name) => return self.name(name, span),
            ast::Kind::Now => return Ok(moment(Kind::Now)),
            ast::Kind::TimeOf(event) => return Ok(moment(Kind::TimeOf(self.named_event(event)?))),
            ast::Kind::Arithmetic(operator, operands) => {
                let [left, right] = operands.each_ref().map(|operand| self.number(operand));
                let result = self.arithmetic(*operator, [left?, right?], span);
                self.warn_of_long_shift(&result);
                return Ok(result);
            }
            ast::Kind::Bool(truth) => (Kind::Literal(Value::Bool(*truth)), Type::Bool),
            ast::Kind::Text(text) => (self.text(text, span)?, Type::Text),
            ast::Kind::Count(event) => (
                Kind::Count(self.named_event(event)?),
                if self.prefers_integers { Type::I64 } else { Type::F64 },
            ),
            ast::Kind::TimeAwake if self.is_in_span => (Kind::TimeAwake, time.with_sign(false)),
            ast::Kind::TimeAwake => {
                let problem = Problem::error(
                    span,
                    "`$time_alert` has a value only while a `from` or `to` rule is awake",
                );
                return Err(self
                    .fail(problem.help("for the time since an event, write `$time - E.time()`")));
            }
            ast::Kind::In(state) => (Kind::In(self.state(state)?), Type::Bool),
            ast::Kind::Transition(states) => (self.transition(states, span)?, Type::Bool),
            ast::Kind::Not(operand) => (Kind::Not(Box::new(self.condition(operand)?)), Type::Bool),
            ast::Kind::And(operands) => (Kind::And(self.conditions(operands)?), Type::Bool),
            ast::Kind::Or(operands) => (Kind::Or(self.conditions(operands)?), Type::Bool),
            ast::Kind::Compare(comparison, operands) => {
                (self.compare(*comparison, operands, span)?, Type::Bool)
            }
        };
        Ok(Expr { kind, ty, span }.into())
    }

    fn conditions(&mut self, operands: &[ast::Expr; 2]) -> Checked<Box<[Expr; 2]>> {
        let [left, right] = operands.each_ref().map(|operand| self.condition(operand));
        Ok(Box::new([left?, right?]))
    }

    fn name(&mut self, name: &str, span: Span) -> Checked<Operand> {
        let (kind, ty, moment) =
            match self.meaning(name, span).map_err(|problem| self.fail(problem))? {
                Meaning::Constant(value) => return Ok(value.at(span)),
                Meaning::Event(event) => (Kind::Occurs(event), Type::Bool, Moment::No),
                Meaning::Member(event, position) => {
                    let member = &mut self.program.events[event.0].members[position];
                    member.is_read = true;
                    (Kind::Member(event, position), member.ty, Moment::No)
                }
                Meaning::Variable(id) => {
                    let variable = &mut self.program.variables[id.0];
                    variable.is_read = true;
                    (Kind::Variable(id), variable.ty, self.moments[id.0])
                }
            };
        Ok(Operand::Typed(Expr { kind, ty, span }, moment))
    }

    fn text(&mut self, text: &str, span: Span) -> Checked<Kind> {
        let most = self.capacity_span.map_or(limits::TEXT_BYTES, |_| self.program.text_capacity);
        if text.len() > most {
            let problem = Problem::error(span, format!("this string is longer than {most} bytes"));
            return Err(self.fail(
                self.capacity_span
                    .into_iter()
                    .fold(problem, |it, span| it.related(span, "the limit")),
            ));
        }
        self.program.text_capacity = self.program.text_capacity.max(text.len());
        Ok(Kind::Literal(Value::Text(text.to_owned())))
    }

    pub(super) fn named_event(&mut self, name: &Name) -> Checked<EventId> {
        self.event(&name.text, name.span).map_err(|problem| self.fail(problem))
    }

    fn state(&mut self, name: &Name) -> Checked<EventId> {
        let event = self.named_event(name)?;
        if self.program.events[event.0].machine.is_some() {
            return Ok(event);
        }
        let states = self.program.events.iter().filter(|event| event.machine.is_some());
        let problem = Problem::error(name.span, format!("`{}` is not a state", name.text))
            .help(format!("list it in a declaration such as `state_machine {}, OTHER;`", name.text))
            .suggest(
                &name.text,
                states.map(|state| state.name.as_str()).filter(|_| !self.problems.is_full()),
            );
        Err(self.fail(problem))
    }

    fn transition(&mut self, names: &[Name; 2], span: Span) -> Checked<Kind> {
        let [from, to] = names.each_ref().map(|name| self.state(name));
        let (from, to) = (from?, to?);
        if self.program.events[from.0].machine == self.program.events[to.0].machine {
            return Ok(Kind::Transition(from, to));
        }
        let message =
            format!("`{}` and `{}` are states of different machines", names[0].text, names[1].text);
        Err(self.fail(Problem::error(span, message)))
    }

    fn number(&mut self, expr: &ast::Expr) -> Checked<Operand> {
        let operand = self.operand(expr)?;
        let operand = self.event_as_number(operand);
        if operand.ty().is_none_or(Type::is_number) {
            return Ok(operand);
        }
        Err(self.fail(Problem::error(
            expr.span,
            format!("expected a number, found {}", operand.describe()),
        )))
    }

    /// Anything else passes unchanged.
    pub(super) fn event_as_number(&mut self, operand: Operand) -> Operand {
        let Operand::Typed(expr @ Expr { kind: Kind::Occurs(event), .. }, _) = operand else {
            return operand;
        };
        let name = &self.program.events[event.0].name;
        let problem =
            Problem::warning(expr.span, format!("`{name}` is an event, but is used as a number"))
                .label("this is 1 when it occurs, and otherwise 0");
        self.problems.add(
            problem.help(format!(
                "declare `const {name} = ...;`, or read a member or `{name}.count()`"
            )),
        );
        converted(expr, if self.prefers_integers { Type::I32 } else { Type::F64 }).into()
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        operands: &[ast::Expr; 2],
        span: Span,
    ) -> Checked<Kind> {
        let [left, right] = operands.each_ref().map(|operand| self.operand(operand));
        let (mut operands, is_order) =
            ([left?, right?], !matches!(comparison, Comparison::Equal | Comparison::NotEqual));
        let is_number = |operand: &Operand| operand.ty().is_none_or(Type::is_number);
        if is_order || operands.iter().any(is_number) {
            operands = operands.map(|operand| self.event_as_number(operand));
        }
        let problem = match operands {
            _ if operands.iter().all(is_number) => {
                self.warn_of_unreachable_bound(&operands);
                return Ok(self.compare_numbers(comparison, operands, span));
            }
            [Operand::Typed(left, _), Operand::Typed(right, _)] if left.ty == right.ty => {
                if !(is_order && left.ty == Type::Bool) {
                    return Ok(Kind::Compare(comparison, Box::new([left, right])));
                }
                Problem::error(span, "conditions have no order")
                    .help("compare them with `==` or `!=`")
            }
            [left, right] => Problem::error(
                left.span(),
                format!("cannot compare {} with {}", left.describe(), right.describe()),
            )
            .label(format!("this is {}", left.describe()))
            .related(right.span(), format!("this is {}", right.describe())),
        };
        Err(self.fail(problem))
    }
}

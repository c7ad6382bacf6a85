//! Evaluates arguments and defaults at compile time: calls, statements and changes to variables.

use std::{mem, ops::ControlFlow, rc::Rc};

use super::evaluate::{Evaluator, Local, Outcome, empty_queue, field, item};
use crate::{
    frontend::clockrdl::{
        ast::{BinaryOp, Block, Expr, ExprKind, Statement},
        builtins::{Global, Method, no_member, not_a_place},
        scope::Callee,
        value::Value,
    },
    ir::End,
    source::{Name, Problem, Span, values},
};

/// Breaks with what a `return` gives.
type Flow = ControlFlow<Option<Value>>;

/// A local, or something inside one.
struct Place<'a> {
    local: usize,
    path: Vec<Selector<'a>>,
    span: Span,
}

enum Selector<'a> {
    Index(i32, Span),
    Field(&'a Name),
}

/// Copying this many elements costs one step.
const COPIES_PER_STEP: usize = 8;

impl<'a> Evaluator<'a, '_> {
    pub(super) fn call(&mut self, name: &Name, arguments: &'a [Expr]) -> Outcome<Option<Value>> {
        let function = match self.scope.callee(name, arguments.len(), self.local(name).is_some())? {
            Callee::Function(function) => function,
            Callee::Global(global) => return self.call_global(global, name, arguments),
        };
        let mut frame = Vec::new();
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            frame.push(Local {
                name: &parameter.text,
                value: self.value(argument)?,
                constant: false,
            });
        }
        let caller = mem::replace(&mut self.locals, frame);
        // A function changes only its own locals, which tells nothing about the caller's progress.
        let changes = self.changes;
        self.calls += 1;
        let flow = self.block(&function.body, name.span);
        self.calls -= 1;
        (self.locals, self.changes) = (caller, changes);
        Ok(flow?.break_value().flatten())
    }

    fn call_global(
        &mut self,
        global: Global,
        name: &Name,
        arguments: &'a [Expr],
    ) -> Outcome<Option<Value>> {
        let too_early = || {
            Problem::error(name.span, format!("`{}` has no meaning at compile time", name.text))
                .into()
        };
        let first = arguments.first().ok_or_else(too_early)?;
        match global {
            Global::Die | Global::Dead => return Err(too_early()),
            Global::Queue => {
                return Ok(Some(Value::Queue(
                    Rc::default(),
                    values::queue_capacity(self.int(first)?, first.span)?,
                )));
            }
            Global::Array => {
                let length = values::array_length(self.int(first)?, first.span)?;
                self.spend(length, first.span)?;
                return Ok(Some(Value::Array(Rc::new(vec![Value::Int(0); length].into()))));
            }
            Global::Assert => {
                let expected = self.value(first)?;
                if let (false, found) = self.equals(&expected, &arguments[1])? {
                    let problem = Problem::error(name.span, "this assertion fails");
                    return Err(problem
                        .label(format!("expected {expected}, found {found}"))
                        .into());
                }
            }
            Global::Print => drop(self.value(first)?),
        }
        Ok(None)
    }

    fn block(&mut self, block: &'a Block, span: Span) -> Outcome<Flow> {
        self.deeper(span, |this| {
            let outer = this.locals.len();
            let mut flow = Flow::Continue(());
            for statement in block {
                flow = this.statement(statement, span)?;
                if flow.is_break() {
                    break;
                }
            }
            this.locals.truncate(outer);
            Ok(flow)
        })
    }

    fn statement(&mut self, statement: &'a Statement, span: Span) -> Outcome<Flow> {
        match statement {
            Statement::Block(block) => return self.block(block, span),
            Statement::Local { name, value, constant } => {
                let value = self.value(value)?;
                self.locals.push(Local { name: &name.text, value, constant: *constant });
            }
            Statement::If { condition, then, otherwise } => {
                let chosen = if self.bool(condition)? { then } else { otherwise };
                return self.block(chosen, condition.span);
            }
            Statement::While { condition, body } => return self.repeat(condition, body),
            Statement::Return { value, .. } => {
                return Ok(Flow::Break(value.as_ref().map(|value| self.value(value)).transpose()?));
            }
            Statement::Assign { target, operator, value } => {
                self.assign(target, *operator, value)?
            }
            Statement::Expr(Expr { kind: ExprKind::Call { function, arguments }, .. }) => {
                drop(self.call(function, arguments)?)
            }
            Statement::Expr(expr) => drop(self.value(expr)?),
        }
        Ok(Flow::Continue(()))
    }

    fn repeat(&mut self, condition: &'a Expr, body: &'a Block) -> Outcome<Flow> {
        loop {
            let changes = self.changes;
            if !self.bool(condition)? {
                return Ok(Flow::Continue(()));
            }
            if let flow @ Flow::Break(_) = self.block(body, condition.span)? {
                return Ok(flow);
            }
            if self.changes == changes {
                let problem = Problem::error(condition.span, "this loop never ends");
                return Err(problem
                    .label("this stays true, since a round of the loop changes nothing")
                    .into());
            }
        }
    }

    fn assign(
        &mut self,
        target: &'a Expr,
        operator: Option<BinaryOp>,
        value: &'a Expr,
    ) -> Outcome<()> {
        let place = self.place(target)?;
        let new = match operator {
            None => self.value(value)?,
            Some(operator) => {
                let old = self.read(&place)?.clone();
                self.binary(operator, old, target.span, value)?
            }
        };
        let new = self.admit(new, place.path.len(), value.span)?;
        if *self.read(&place)? != new {
            *self.changing(&place)? = new;
        }
        Ok(())
    }

    pub(super) fn change_queue(
        &mut self,
        queue: &'a Expr,
        name: &Name,
        arguments: Option<&'a [Expr]>,
    ) -> Outcome<Value> {
        let place = self.place(queue)?;
        let method = Method::resolve(name, arguments, true)?;
        let mut added = None;
        if let Some([argument]) = arguments {
            let value = self.value(argument)?;
            added = Some(self.admit(value, place.path.len() + 1, argument.span)?);
        }
        let items = match self.changing(&place)? {
            Value::Queue(items, _) => Rc::make_mut(items),
            other => return Err(no_member(name, other.noun(), &[]).into()),
        };
        let result = match (method, added) {
            (Method::Add(End::First), Some(item)) => {
                items.push_front(item);
                Some(Value::Bool(true))
            }
            (_, Some(item)) => {
                items.push_back(item);
                Some(Value::Bool(true))
            }
            (Method::Remove(End::First), None) => items.pop_front(),
            (_, None) => items.pop_back(),
        };
        result.ok_or_else(|| empty_queue(name).into())
    }

    fn place(&mut self, expr: &'a Expr) -> Outcome<Place<'a>> {
        let (mut place, selector) = match &expr.kind {
            ExprKind::Name(name) => {
                let local = self.local(name).filter(|&local| !self.locals[local].constant);
                let Some(local) = local else {
                    self.name(name)?;
                    let problem = Problem::error(
                        name.span,
                        format!("`{}` cannot be changed here", name.text),
                    );
                    return Err(problem
                        .note("at compile time only a function's own variables can")
                        .into());
                };
                return Ok(Place { local, path: Vec::new(), span: expr.span });
            }
            ExprKind::Index { base, index } => {
                (self.place(base)?, Selector::Index(self.int(index)?, index.span))
            }
            ExprKind::Member { base, name, arguments: None } => {
                (self.place(base)?, Selector::Field(name))
            }
            _ => return Err(not_a_place(expr.span).into()),
        };
        place.path.push(selector);
        Ok(place)
    }

    fn read(&self, place: &Place) -> Result<&Value, Problem> {
        place.path.iter().try_fold(
            &self.locals[place.local].value,
            |value, selector| match selector {
                Selector::Index(index, span) => item(value, place.span, *index, *span),
                Selector::Field(name) => field(value, name),
            },
        )
    }

    /// The value at `place`, shared with no other.
    fn changing(&mut self, place: &Place) -> Outcome<&mut Value> {
        self.read(place)?;
        self.changes += 1;
        let mut value = &mut self.locals[place.local].value;
        let mut selectors = place.path.iter();
        loop {
            if let Value::Array(items) | Value::Queue(items, _) = value
                && Rc::strong_count(items) > 1
            {
                *self.fuel = self.fuel.saturating_sub((items.len() / COPIES_PER_STEP) as u64);
            }
            let Some(selector) = selectors.next() else { return Ok(value) };
            let inner = match (value, selector) {
                (Value::Array(items) | Value::Queue(items, _), Selector::Index(index, _)) => {
                    Rc::make_mut(items).get_mut(*index as usize)
                }
                (Value::Record(fields), Selector::Field(name)) => {
                    Rc::make_mut(fields).get_mut(&name.text)
                }
                _ => None,
            };
            value = inner.ok_or_else(|| not_a_place(place.span))?;
        }
    }
}

//! Evaluates arguments and defaults at compile time: the expressions.

use std::{
    collections::{BTreeMap, VecDeque},
    rc::Rc,
};

use crate::{
    frontend::clockrdl::{
        ast::{BinaryOp, Expr, ExprKind, NewClock, UnaryOp},
        builtins::{
            Method, Operation, check_distinct, mismatch, no_member, no_value, not_indexable,
        },
        scope::{Scope, Stop},
        value::Value,
    },
    ir::{Arithmetic, ClockId, Comparison, End, Logic},
    limits,
    source::{Name, Problem, Span, values},
};

pub(super) type Outcome<T> = Result<T, Stop>;

pub(super) struct Evaluator<'a, 'e> {
    pub(super) scope: &'e Scope<'a>,
    create: &'e mut dyn FnMut(&NewClock) -> Result<ClockId, Problem>,
    queue_capacity: usize,
    pub(super) fuel: &'e mut u64,
    /// Those of the running function, innermost last.
    pub(super) locals: Vec<Local<'a>>,
    pub(super) calls: usize,
    pub(super) depth: usize,
    /// How often a variable has got a different value.
    pub(super) changes: u64,
}

pub(super) struct Local<'a> {
    pub(super) name: &'a str,
    pub(super) value: Value,
    pub(super) constant: bool,
}

impl<'a, 'e> Evaluator<'a, 'e> {
    pub(super) fn new(
        scope: &'e Scope<'a>,
        create: &'e mut dyn FnMut(&NewClock) -> Result<ClockId, Problem>,
        fuel: &'e mut u64,
        queue_capacity: usize,
    ) -> Self {
        Self {
            scope,
            create,
            queue_capacity,
            fuel,
            locals: Vec::new(),
            calls: 0,
            depth: 0,
            changes: 0,
        }
    }

    pub(super) fn spend(&mut self, steps: usize, span: Span) -> Outcome<()> {
        *self.fuel = self.fuel.saturating_sub(steps as u64);
        if *self.fuel > 0 {
            return Ok(());
        }
        let message = format!("working out the constants takes more than {} steps", limits::FUEL);
        Err(Problem::limit(span, message)
            .label("it was still busy here")
            .help("look for a loop that does not end")
            .into())
    }

    pub(super) fn deeper<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.spend(1, span)?;
        if self.depth == limits::EVALUATION_DEPTH {
            let problem = Problem::limit(
                span,
                format!("evaluation is nested more than {} deep", limits::EVALUATION_DEPTH),
            );
            return Err(problem.help("look for a recursion that does not end").into());
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    /// Pays for a value that is built or stored `depth` levels inside another.
    pub(super) fn admit(&mut self, value: Value, depth: usize, span: Span) -> Outcome<Value> {
        let extent = value.extent();
        self.spend(extent.cells, span)?;
        values::check_size(extent.cells, extent.depth + depth, span)?;
        Ok(value)
    }

    pub(super) fn value(&mut self, expr: &'a Expr) -> Outcome<Value> {
        self.deeper(expr.span, |this| this.value_unmetered(expr))
    }

    fn value_unmetered(&mut self, expr: &'a Expr) -> Outcome<Value> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Int(value) => Ok(Value::Int(*value)),
            ExprKind::Bool(value) => Ok(Value::Bool(*value)),
            ExprKind::Name(name) => self.name(name),
            ExprKind::NewClock(_) if self.calls > 0 => {
                Err(Problem::error(span, "a function cannot create a clock").into())
            }
            ExprKind::NewClock(clock) => Ok(Value::Clock((self.create)(clock)?)),
            ExprKind::Array(items) => self.sequence(items, Value::Array, span),
            ExprKind::Queue(items) => {
                let capacity = self.queue_capacity;
                self.sequence(items, |items| Value::Queue(items, capacity), span)
            }
            ExprKind::Record(fields) => self.record(fields, span),
            ExprKind::Index { base, index } => {
                let (sequence, position) = (self.value(base)?, self.int(index)?);
                Ok(item(&sequence, base.span, position, index.span)?.clone())
            }
            ExprKind::Member { base, name, arguments } => {
                self.member(base, name, arguments.as_deref())
            }
            ExprKind::Call { function, arguments } => {
                self.call(function, arguments)?.ok_or_else(|| no_value(function).into())
            }
            ExprKind::Unary { operator: UnaryOp::Not, operand } => {
                Ok(Value::Bool(!self.bool(operand)?))
            }
            ExprKind::Unary { operator: UnaryOp::Plus, operand } => {
                Ok(Value::Int(self.int(operand)?))
            }
            ExprKind::Unary { operator: UnaryOp::Minus, operand } => {
                arithmetic(Arithmetic::Subtract, 0, self.int(operand)?, span)
            }
            ExprKind::Binary { operator, left, right } => {
                let known = self.value(left)?;
                self.binary(*operator, known, left.span, right)
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let chosen = if self.bool(condition)? { then } else { otherwise };
                self.value(chosen)
            }
        }
    }

    pub(super) fn int(&mut self, expr: &'a Expr) -> Outcome<i32> {
        as_int(&self.value(expr)?, expr.span)
    }

    pub(super) fn bool(&mut self, expr: &'a Expr) -> Outcome<bool> {
        as_bool(&self.value(expr)?, expr.span)
    }

    pub(super) fn local(&self, name: &Name) -> Option<usize> {
        self.locals.iter().rposition(|local| local.name == name.text)
    }

    pub(super) fn name(&self, name: &Name) -> Outcome<Value> {
        match self.local(name) {
            Some(local) => Ok(self.locals[local].value.clone()),
            None => Ok(self
                .scope
                .lookup(name, &mut self.locals.iter().map(|local| local.name))?
                .value
                .clone()?),
        }
    }

    fn sequence(
        &mut self,
        items: &'a [Expr],
        kind: impl FnOnce(Rc<VecDeque<Value>>) -> Value,
        span: Span,
    ) -> Outcome<Value> {
        let items = items.iter().map(|item| self.part(item)).collect::<Outcome<_>>()?;
        self.admit(kind(Rc::new(items)), 0, span)
    }

    fn record(&mut self, fields: &'a [(Name, Expr)], span: Span) -> Outcome<Value> {
        check_distinct("a field", fields.iter().map(|(name, _)| name))?;
        let mut record = BTreeMap::new();
        for (name, value) in fields {
            record.insert(name.text.clone(), self.part(value)?);
        }
        self.admit(Value::Record(Rc::new(record)), 0, span)
    }

    /// Paid for one by one, since measuring a whole of many shared parts could take for ever.
    fn part(&mut self, expr: &'a Expr) -> Outcome<Value> {
        let value = self.value(expr)?;
        self.admit(value, 1, expr.span)
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOp,
        left: Value,
        left_span: Span,
        right: &'a Expr,
    ) -> Outcome<Value> {
        let span = left_span.to(right.span);
        Ok(Value::Bool(match Operation::from(operator) {
            Operation::Arithmetic(operator) => {
                return arithmetic(operator, as_int(&left, left_span)?, self.int(right)?, span);
            }
            Operation::Order(comparison) => {
                comparison.holds(as_int(&left, left_span)?, self.int(right)?)
            }
            Operation::Equality(comparison) => {
                self.equals(&left, right)?.0 == (comparison == Comparison::Equal)
            }
            Operation::Logic { operator: Logic::And, negated } => {
                negated != (as_bool(&left, left_span)? && self.bool(right)?)
            }
            Operation::Logic { operator: Logic::Or, negated } => {
                negated != (as_bool(&left, left_span)? || self.bool(right)?)
            }
            Operation::Xor => as_bool(&left, left_span)? != self.bool(right)?,
        }))
    }

    /// Whether `right` equals `left`, and its value.
    pub(super) fn equals(&mut self, left: &Value, right: &'a Expr) -> Outcome<(bool, Value)> {
        let value = self.value(right)?;
        if value.noun() != left.noun() {
            return Err(mismatch(right.span, left.noun(), value.noun()).into());
        }
        self.spend(value.extent().cells, right.span)?;
        Ok((*left == value, value))
    }

    fn member(
        &mut self,
        base: &'a Expr,
        name: &Name,
        arguments: Option<&'a [Expr]>,
    ) -> Outcome<Value> {
        if arguments.is_some() && Method::named(&name.text).is_some_and(Method::changes_queue) {
            return self.change_queue(base, name, arguments);
        }
        let owner = self.value(base)?;
        let (items, is_queue) = match &owner {
            Value::Array(items) => (items, false),
            Value::Queue(items, _) => (items, true),
            _ if arguments.is_some() => return Err(no_member(name, owner.noun(), &[]).into()),
            _ => return Ok(field(&owner, name)?.clone()),
        };
        Ok(match Method::resolve(name, arguments, is_queue)? {
            Method::AsQueue => Value::Queue(Rc::clone(items), items.len().max(self.queue_capacity)),
            Method::Size => Value::Int(items.len() as i32),
            Method::IsEmpty => Value::Bool(items.is_empty()),
            Method::IsNotEmpty => Value::Bool(!items.is_empty()),
            Method::Peek(End::First) => items.front().ok_or_else(|| empty_queue(name))?.clone(),
            Method::Peek(End::Last) => items.back().ok_or_else(|| empty_queue(name))?.clone(),
            Method::Add(_) | Method::Remove(_) => {
                drop(owner);
                return self.change_queue(base, name, arguments);
            }
        })
    }
}

pub(super) fn empty_queue(method: &Name) -> Problem {
    Problem::error(method.span, format!("`{}` of an empty queue", method.text))
}

pub(super) fn item(
    sequence: &Value,
    sequence_span: Span,
    index: i32,
    index_span: Span,
) -> Result<&Value, Problem> {
    let (Value::Array(items) | Value::Queue(items, _)) = sequence else {
        return Err(not_indexable(sequence_span, sequence.noun()));
    };
    usize::try_from(index).ok().and_then(|index| items.get(index)).ok_or_else(|| {
        Problem::error(
            index_span,
            format!("index {index} is out of range for a size of {}", items.len()),
        )
    })
}

pub(super) fn field<'v>(record: &'v Value, name: &Name) -> Result<&'v Value, Problem> {
    let Value::Record(fields) = record else { return Err(no_member(name, record.noun(), &[])) };
    let known = || fields.keys().map(String::as_str).collect::<Vec<_>>();
    fields.get(&name.text).ok_or_else(|| no_member(name, "this record", &known()))
}

fn as_int(value: &Value, span: Span) -> Outcome<i32> {
    match value {
        Value::Int(value) => Ok(*value),
        _ => Err(mismatch(span, "an int", value.noun()).into()),
    }
}

fn as_bool(value: &Value, span: Span) -> Outcome<bool> {
    match value {
        Value::Bool(value) => Ok(*value),
        _ => Err(mismatch(span, "a bool", value.noun()).into()),
    }
}

fn arithmetic(operator: Arithmetic, left: i32, right: i32, span: Span) -> Outcome<Value> {
    operator
        .apply(left, right)
        .map(Value::Int)
        .ok_or_else(|| Problem::of_arithmetic(left, right, span).into())
}

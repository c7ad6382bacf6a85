//! Expressions. One that needs what has not been seen, or that faults, has no result.

use super::{EVENTS, Lowering, NOW, When, memory::Fact, read};
use crate::{
    frontend::rules::tree::{self, EventId, Kind},
    ir::{Arithmetic, Comparison, Expr, Logic, Operation, Type, Value},
};

/// The events that occur for certain if `condition` is `truth`.
pub(super) fn implied(condition: &tree::Expr, truth: bool) -> Vec<EventId> {
    // It only saves state, and a longer search would make long chains take quadratic time.
    const MOST_VISITS: usize = 32;
    let (mut events, mut pending) = (Vec::new(), vec![(condition, truth)]);
    for (condition, truth) in (0..MOST_VISITS).map_while(|at| {
        let &(condition, truth) = pending.get(at)?;
        match (&condition.kind, truth) {
            (Kind::Not(operand), _) => pending.push((operand, !truth)),
            (Kind::And(operands), true) | (Kind::Or(operands), false) => {
                pending.extend(operands.iter().map(|operand| (operand, truth)));
            }
            _ => {}
        }
        Some((condition, truth))
    }) {
        if let (&(Kind::Occurs(event) | Kind::Transition(_, event)), true) =
            (&condition.kind, truth)
        {
            events.push(event);
        }
    }
    events
}

fn arithmetic(operator: tree::Arithmetic) -> Arithmetic {
    match operator {
        tree::Arithmetic::Add => Arithmetic::Add,
        tree::Arithmetic::Subtract => Arithmetic::Subtract,
        tree::Arithmetic::Multiply => Arithmetic::Multiply,
        tree::Arithmetic::Divide => Arithmetic::Divide,
        tree::Arithmetic::Remainder => Arithmetic::Remainder,
    }
}

fn comparison(comparison: tree::Comparison) -> Comparison {
    match comparison {
        tree::Comparison::Equal => Comparison::Equal,
        tree::Comparison::NotEqual => Comparison::NotEqual,
        tree::Comparison::Less => Comparison::Less,
        tree::Comparison::LessOrEqual => Comparison::LessOrEqual,
        tree::Comparison::Greater => Comparison::Greater,
        tree::Comparison::GreaterOrEqual => Comparison::GreaterOrEqual,
    }
}

impl Lowering<'_> {
    /// Runs `lower` for code that is reached only if `events` occur.
    pub(super) fn assuming<T>(
        &mut self,
        events: Vec<EventId>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let When::Instant(certain) = &mut self.when else { return lower(self) };
        let before = certain.len();
        certain.extend(events);
        let lowered = lower(self);
        if let When::Instant(certain) = &mut self.when {
            certain.truncate(before);
        }
        lowered
    }

    pub(super) fn occurs(&self, event: EventId) -> Expr {
        match &self.when {
            When::Instant(certain) if certain.contains(&event) => Expr::Bool(true),
            When::Instant(_) => Expr::Bit(Box::new([read(EVENTS), Expr::Int(event.0 as i32)])),
            When::Gap | When::Start => Expr::Bool(false),
        }
    }

    pub(super) fn now(&self) -> Expr {
        if matches!(self.when, When::Start) { self.whole(0, self.program.time) } else { read(NOW) }
    }

    /// The time since `moment`. An integer one is unsigned.
    pub(super) fn age(&self, moment: Expr) -> Expr {
        let (time, durations) = (self.program.time, self.program.time.with_sign(false));
        let age = Expr::Apply(
            Operation::Total(Arithmetic::Subtract),
            vec![self.now(), moment],
            self.ty(time),
        );
        if time == durations {
            age
        } else {
            Expr::Apply(Operation::Cast, vec![age], self.ty(durations))
        }
    }

    pub(super) fn value(&self, value: &tree::Value, ty: tree::Type) -> Value {
        match *value {
            tree::Value::Bool(truth) => Value::Bool(truth),
            tree::Value::Integer(integer) if ty == tree::Type::I32 => Value::Int(integer as i32),
            tree::Value::Integer(integer) => Value::Number(integer as u64),
            tree::Value::Real(real) => Value::Number(real.to_bits()),
            tree::Value::Text(ref text) => Value::of_text(text),
        }
    }

    pub(super) fn literal(&self, value: &tree::Value, ty: tree::Type) -> Expr {
        Expr::constant(self.value(value, ty), &self.ty(ty))
    }

    pub(super) fn whole(&self, number: u8, ty: tree::Type) -> Expr {
        let value = if ty.is_integer() {
            tree::Value::Integer(number.into())
        } else {
            tree::Value::Real(number.into())
        };
        self.literal(&value, ty)
    }

    pub(super) fn expression(&mut self, expr: &tree::Expr) -> Expr {
        let ty = self.ty(expr.ty);
        match &expr.kind {
            Kind::Literal(value) => self.literal(value, expr.ty),
            Kind::Occurs(event) => self.occurs(*event),
            Kind::Transition(from, to) => match self.occurs(*to) {
                never @ Expr::Bool(false) => never,
                occurs => {
                    let [number, _, before] = self.machine_of(*from);
                    Expr::logic(
                        Logic::And,
                        occurs,
                        Expr::compare(Comparison::Equal, before, number),
                    )
                }
            },
            Kind::In(state) => {
                let [number, present, _] = self.machine_of(*state);
                Expr::compare(Comparison::Equal, present, number)
            }
            Kind::Member(event, position) => self.latest(
                *event,
                Fact::Member(*position),
                read(self.members[&(*event, *position)]),
                expr.ty,
            ),
            Kind::TimeOf(event) => self.latest(*event, Fact::Time, read(NOW), expr.ty),
            Kind::Count(event) => self.fact(*event, Fact::Count, expr.ty),
            Kind::Now => self.now(),
            Kind::TimeAwake => {
                let woke = self.woke();
                self.age(woke)
            }
            Kind::Variable(variable) => self.variable(*variable),
            Kind::Not(operand) => self.expression(operand).inverted(),
            Kind::And(operands) => self.logic(Logic::And, operands),
            Kind::Or(operands) => self.logic(Logic::Or, operands),
            Kind::Compare(operator, operands) => Expr::Compare(
                comparison(*operator),
                Box::new(operands.each_ref().map(|it| self.expression(it))),
            ),
            Kind::Arithmetic(operator, _) => {
                self.apply(Operation::Checked(arithmetic(*operator)), expr, ty)
            }
            Kind::Wrapping(operator, _) => {
                self.apply(Operation::Total(arithmetic(*operator)), expr, ty)
            }
            Kind::Wrap(_) => self.apply(Operation::Cast, expr, ty),
            Kind::Age(moment) => {
                let moment = self.expression(moment);
                self.age(moment)
            }
            Kind::Convert(operand) => match (operand.ty, expr.ty) {
                (tree::Type::Bool, to) => {
                    Expr::choose(self.expression(operand), self.whole(1, to), self.whole(0, to))
                }
                (tree::Type::F64, tree::Type::F32) => self.apply(Operation::Narrow, expr, ty),
                (from, to) if to.is_integer() && !to.holds_all_of(from) => {
                    self.apply(Operation::Narrow, expr, ty)
                }
                _ => self.apply(Operation::Cast, expr, ty),
            },
        }
    }

    fn apply(&mut self, operation: Operation, expr: &tree::Expr, ty: Type) -> Expr {
        Expr::Apply(
            operation,
            expr.operands().iter().map(|operand| self.expression(operand)).collect(),
            ty,
        )
    }

    fn logic(&mut self, operator: Logic, [left, right]: &[tree::Expr; 2]) -> Expr {
        let (first, goes_on_if) = (self.expression(left), operator == Logic::And);
        if first == Expr::Bool(!goes_on_if) {
            return first;
        }
        let second = self.assuming(implied(left, goes_on_if), |this| this.expression(right));
        Expr::logic(operator, first, second)
    }

    /// `fresh` is the value in an instant of the event, which takes no memory.
    fn latest(&mut self, event: EventId, fact: Fact, fresh: Expr, ty: tree::Type) -> Expr {
        if self.occurs(event) == Expr::Bool(true) {
            return fresh;
        }
        let operands =
            vec![self.fact(event, Fact::Seen, tree::Type::Bool), self.fact(event, fact, ty)];
        Expr::Apply(Operation::IfKnown, operands, self.ty(ty))
    }
}

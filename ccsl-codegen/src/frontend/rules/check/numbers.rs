//! Arithmetic: which type it is done in, and what is worked out at compile time.

use super::{Checked, Checker, Moment, Operand};
use crate::{
    frontend::rules::{
        ast::Number,
        tree::{Arithmetic, Comparison, Expr, Kind, Type, Value},
    },
    source::{Problem, Span},
};

/// The types that integer arithmetic is done in. Narrower ones would overflow for no good reason.
const WORKING_TYPES: [Type; 4] = [Type::I32, Type::U32, Type::I64, Type::U64];

pub(super) fn converted(expr: Expr, ty: Type) -> Expr {
    let span = expr.span;
    let kind = match expr.kind {
        _ if expr.ty == ty => return expr,
        Kind::Literal(Value::Integer(integer)) if ty.holds(integer) => expr.kind,
        _ => Kind::Convert(Box::new(expr)),
    };
    Expr { kind, ty, span }
}

fn common_type(one: Type, other: Type) -> Type {
    match [Type::F64, Type::F32].into_iter().find(|&real| one == real || other == real) {
        Some(real) => real,
        None => {
            let holds_both = |ty: &Type| ty.holds_all_of(one) && ty.holds_all_of(other);
            WORKING_TYPES.into_iter().find(holds_both).unwrap_or(Type::I64)
        }
    }
}

/// In `wanted` if it fits, and otherwise in the nearest type that it does fit.
fn literal(number: Number, wanted: Type, span: Span) -> Expr {
    let integer = number.integer.filter(|_| wanted.is_integer());
    let fitting = |integer| {
        Some((integer, [wanted].into_iter().chain(WORKING_TYPES).find(|ty| ty.holds(integer))?))
    };
    let (value, ty) = match (integer.and_then(fitting), number.real as f32) {
        (Some((integer, ty)), _) => (Value::Integer(integer), ty),
        (None, narrow) if wanted == Type::F32 && narrow.is_finite() => {
            (Value::Real(narrow.into()), wanted)
        }
        (None, _) => (Value::Real(number.real), Type::F64),
    };
    Expr { kind: Kind::Literal(value), ty, span }
}

/// `None` if there is no result, which then breaks the rule at run time.
fn folded(operator: Arithmetic, left: Number, right: Number) -> Option<Number> {
    let (a, b) = (left.real, right.real);
    let real = match operator {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::Divide => a / b,
        Arithmetic::Remainder if a % b != 0.0 && (a < 0.0) != (b < 0.0) => a % b + b,
        Arithmetic::Remainder => (a % b).copysign(b),
    };
    let floor =
        |a: i128, b: i128| Some(a.checked_div(b)? - i128::from(a % b != 0 && (a < 0) != (b < 0)));
    let integer = left.integer.zip(right.integer).and_then(|(a, b)| match operator {
        Arithmetic::Add => a.checked_add(b),
        Arithmetic::Subtract => a.checked_sub(b),
        Arithmetic::Multiply => a.checked_mul(b),
        Arithmetic::Divide => floor(a, b),
        Arithmetic::Remainder => Some(a - floor(a, b)? * b),
    });
    match integer.filter(|&integer| Type::I64.holds(integer) || Type::U64.holds(integer)) {
        Some(integer) if left.is_declared || right.is_declared => {
            Some(Number { is_declared: true, ..Number::whole(integer) })
        }
        integer => real.is_finite().then_some(Number { integer, real, is_declared: false }),
    }
}

impl Checker<'_> {
    /// A number without a type takes that of what it meets, if there is anything.
    pub(super) fn settled(&self, operand: Operand, meets: Option<Type>) -> Expr {
        let usual = if self.prefers_integers { Type::I32 } else { Type::F64 };
        match operand {
            Operand::Number(number, span) => literal(number, meets.unwrap_or(usual), span),
            Operand::Typed(expr, _) => expr,
        }
    }

    /// With whether each is a point in time, which only counts among integers.
    fn settled_pair(&self, [left, right]: [Operand; 2]) -> ([Expr; 2], [Moment; 2]) {
        let moments = [&left, &right].map(|operand| match operand {
            Operand::Typed(_, moment) => *moment,
            Operand::Number(..) => Moment::No,
        });
        let (left_type, right_type) = (left.ty(), right.ty());
        let pair = [self.settled(left, right_type), self.settled(right, left_type)];
        let are_integers = pair.iter().all(|expr| expr.ty.is_integer());
        (pair, if are_integers { moments } else { [Moment::No; 2] })
    }

    pub(super) fn arithmetic(
        &self,
        operator: Arithmetic,
        operands: [Operand; 2],
        span: Span,
    ) -> Operand {
        if let [Operand::Number(left, _), Operand::Number(right, _)] = operands
            && let Some(result) = folded(operator, left, right)
        {
            return Operand::Number(result, span);
        }
        let is_by_constant = matches!(operands[1], Operand::Number(..));
        let (pair, moments) = self.settled_pair(operands);
        let ty = match (operator, moments, common_type(pair[0].ty, pair[1].ty)) {
            (Arithmetic::Add, [Moment::No, _] | [_, Moment::No], _)
                if moments != [Moment::No; 2] =>
            {
                return self.shift(operator, pair, span);
            }
            (Arithmetic::Subtract, [Moment::Past | Moment::Shifted, _], _) if is_by_constant => {
                return self.shift(operator, pair, span);
            }
            (Arithmetic::Subtract, [Moment::Past | Moment::Shifted, _], _) => {
                return self.distance(pair, moments, span).into();
            }
            // A difference may be negative.
            (Arithmetic::Subtract, _, Type::U32) => Type::I64,
            (_, _, ty) => ty,
        };
        let kind = Kind::Arithmetic(operator, Box::new(pair.map(|operand| converted(operand, ty))));
        Expr { kind, ty, span }.into()
    }

    pub(super) fn compare_numbers(
        &self,
        comparison: Comparison,
        operands: [Operand; 2],
        span: Span,
    ) -> Kind {
        if let [Operand::Number(left, _), Operand::Number(right, _)] = operands {
            let order = match left.integer.zip(right.integer).filter(|_| self.prefers_integers) {
                Some((left, right)) => left.cmp(&right),
                None => (left.real + 0.0).total_cmp(&(right.real + 0.0)),
            };
            return Kind::Literal(Value::Bool(match comparison {
                Comparison::Equal => order.is_eq(),
                Comparison::NotEqual => order.is_ne(),
                Comparison::Less => order.is_lt(),
                Comparison::LessOrEqual => order.is_le(),
                Comparison::Greater => order.is_gt(),
                Comparison::GreaterOrEqual => order.is_ge(),
            }));
        }
        let (mut pair, moments) = self.settled_pair(operands);
        if !moments.contains(&Moment::No) {
            let distance = self.distance(pair, moments, span);
            let zero = literal(Number::whole(0), distance.ty, span);
            pair = [distance, zero];
        }
        let ty = common_type(pair[0].ty, pair[1].ty);
        Kind::Compare(comparison, Box::new(pair.map(|operand| converted(operand, ty))))
    }

    /// As the value of something of type `ty`.
    pub(super) fn assigned(&mut self, value: Operand, ty: Type) -> Checked<Expr> {
        let value = if ty.is_number() { self.event_as_number(value) } else { value };
        let (found, is_constant) = (value.describe(), value.ty().is_none());
        let value = self.settled(value, Some(ty));
        let problem = |message: String| Problem::error(value.span, message);
        let problem = match value.ty {
            found if found == ty => return Ok(value),
            _ if !(ty.is_number() && value.ty.is_number()) => {
                problem(format!("expected `{}`, found {found}", ty.name()))
            }
            _ if is_constant => problem(format!("this number does not fit in `{}`", ty.name())),
            Type::F32 | Type::F64 if ty.is_integer() => {
                problem(format!("expected `{}`, found {found}", ty.name()))
                    .note("members and variables without a declaration are `f64`, and so is time")
            }
            _ => return Ok(converted(value, ty)),
        };
        Err(self.fail(problem))
    }
}

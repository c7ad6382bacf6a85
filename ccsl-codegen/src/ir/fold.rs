//! Constructors that fold what is known at compile time.

use std::sync::Arc;

use super::{Arithmetic, Comparison, Expr, Function, Logic, Test, Type, Value, Variable};

impl Arithmetic {
    /// `None` for a fault.
    pub(crate) fn apply(self, left: i32, right: i32) -> Option<i32> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => (right != 0).then(|| left.wrapping_rem(right)),
        }
    }
}

impl Comparison {
    pub(crate) fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The comparison that says the same with its sides swapped.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }
}

impl Expr {
    pub(crate) fn constant(value: Value, ty: &Type) -> Self {
        match value {
            Value::Bool(value) => Self::Bool(value),
            Value::Int(value) if !matches!(ty, Type::Enum(_)) => Self::Int(value),
            _ => Self::Constant(Arc::new(value), ty.clone()),
        }
    }

    pub(crate) fn is_constant(&self) -> bool {
        matches!(self, Self::Bool(_) | Self::Int(_) | Self::Constant(..))
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Bool(value) => Self::Bool(!value),
            Self::Not(inner) => *inner,
            Self::Compare(comparison, operands) => Self::Compare(comparison.negated(), operands),
            _ => Self::Not(Box::new(self)),
        }
    }

    /// Unlike [`negated`](Self::negated) it leaves comparisons alone, which a NaN makes false either way.
    pub(crate) fn inverted(self) -> Self {
        if let Self::Compare(..) = self { Self::Not(Box::new(self)) } else { self.negated() }
    }

    pub(crate) fn arithmetic(operator: Arithmetic, left: Self, right: Self) -> Self {
        if let (Self::Int(left), Self::Int(right)) = (&left, &right)
            && let Some(result) = operator.apply(*left, *right)
        {
            return Self::Int(result);
        }
        let divides = matches!(operator, Arithmetic::Divide | Arithmetic::Remainder);
        let may_fault = !(divides && matches!(right, Self::Int(1..)));
        Self::Arithmetic { operator, operands: Box::new([left, right]), may_fault }
    }

    pub(crate) fn compare(comparison: Comparison, left: Self, right: Self) -> Self {
        match (left, right) {
            (Self::Int(left), Self::Int(right)) => Self::Bool(comparison.holds(left, right)),
            (Self::Bool(known), other) | (other, Self::Bool(known)) => {
                if known == (comparison == Comparison::Equal) { other } else { other.negated() }
            }
            (left, right) => Self::Compare(comparison, Box::new([left, right])),
        }
    }

    pub(crate) fn logic(operator: Logic, left: Self, right: Self) -> Self {
        let neutral = operator == Logic::And;
        match (left, right) {
            (Self::Bool(known), other) | (other, Self::Bool(known)) if known == neutral => other,
            (Self::Bool(known), _) => Self::Bool(known),
            (other, Self::Bool(known)) if !other.may_fault() => Self::Bool(known),
            (left, right) => Self::Logic(operator, Box::new([left, right])),
        }
    }

    pub(crate) fn all(parts: Vec<Self>) -> Self {
        Self::joined(Logic::And, parts)
    }

    pub(crate) fn any(parts: Vec<Self>) -> Self {
        Self::joined(Logic::Or, parts)
    }

    /// Balanced, so that it stays shallow.
    fn joined(operator: Logic, mut parts: Vec<Self>) -> Self {
        if parts.len() < 2 {
            return parts.pop().unwrap_or(Self::Bool(operator == Logic::And));
        }
        let later = parts.split_off(parts.len() / 2);
        Self::logic(operator, Self::joined(operator, parts), Self::joined(operator, later))
    }

    pub(crate) fn choose(condition: Self, then: Self, otherwise: Self) -> Self {
        match condition {
            Self::Bool(true) => then,
            Self::Bool(false) => otherwise,
            _ => Self::If(Box::new([condition, then, otherwise])),
        }
    }

    pub(crate) fn field(self, position: usize) -> Self {
        self.constant_part(position).unwrap_or_else(|| Self::Field(Box::new(self), position))
    }

    pub(crate) fn index(self, index: Self) -> Self {
        let position =
            if let Self::Int(index) = index { usize::try_from(index).ok() } else { None };
        position
            .and_then(|position| self.constant_part(position))
            .unwrap_or_else(|| Self::Index { operands: Box::new([self, index]), may_fault: true })
    }

    fn constant_part(&self, position: usize) -> Option<Self> {
        let Self::Constant(value, ty) = self else { return None };
        Some(Self::constant(value.parts().get(position)?.clone(), ty.part(position)))
    }

    pub(crate) fn queue_size(self) -> Self {
        match &self {
            Self::Constant(value, _) => Self::Int(value.parts().len() as i32),
            _ => Self::QueueSize(Box::new(self)),
        }
    }

    /// Replaces variables, and folds again.
    pub(crate) fn substituted(&self, value_of: &impl Fn(Variable) -> Option<Self>) -> Self {
        let operand = |position: usize| self.operands()[position].substituted(value_of);
        match self {
            Self::Variable(variable) => value_of(*variable).unwrap_or_else(|| self.clone()),
            Self::Not(_) => operand(0).negated(),
            Self::Arithmetic { operator, .. } => {
                Self::arithmetic(*operator, operand(0), operand(1))
            }
            Self::Compare(comparison, _) => Self::compare(*comparison, operand(0), operand(1)),
            Self::Logic(operator, _) => Self::logic(*operator, operand(0), operand(1)),
            Self::If(_) => Self::choose(operand(0), operand(1), operand(2)),
            Self::Field(_, position) => operand(0).field(*position),
            Self::Index { .. } => operand(0).index(operand(1)),
            Self::Bit(_) => match (operand(0), operand(1)) {
                (row @ Self::Constant(..), Self::Int(index)) => {
                    row.constant_part(index as usize).unwrap_or(Self::Bool(false))
                }
                (row, index) => Self::Bit(Box::new([row, index])),
            },
            Self::QueueSize(_) => operand(0).queue_size(),
            Self::Peek { end, .. } => {
                Self::Peek { queue: Box::new(operand(0)), end: *end, may_fault: true }
            }
            Self::Build(parts, ty) => {
                Self::Build((0..parts.len()).map(operand).collect(), ty.clone())
            }
            Self::Apply(operation, operands, ty) => {
                Self::Apply(*operation, (0..operands.len()).map(operand).collect(), ty.clone())
            }
            Self::Bool(_) | Self::Int(_) | Self::Constant(..) => self.clone(),
        }
    }
}

impl Test {
    /// Its result for these values of the rule's scalar variables, if folding is enough to tell.
    pub(crate) fn result(&self, state: &[&Value]) -> Option<bool> {
        let value_of = |variable| match variable {
            Variable::State(position) => match state[position] {
                Value::Bool(value) => Some(Expr::Bool(*value)),
                Value::Int(value) => Some(Expr::Int(*value)),
                Value::Number(_) | Value::List(_) => None,
            },
            Variable::Local(_) => None,
        };
        match self.body.as_expr()?.substituted(&value_of) {
            Expr::Bool(result) => Some(result),
            _ => None,
        }
    }
}

impl Function {
    /// The value of a call as an expression, if the function is a short one that only returns. A
    /// guard can then be split and analysed through the call.
    pub(crate) fn inlined<'a>(&self, arguments: impl Iterator<Item = &'a Expr>) -> Option<Expr> {
        const MOST_PARTS: usize = 32;
        let (value, arguments) = (self.body.as_expr()?, arguments.collect::<Vec<_>>());
        let mut parts = 0;
        value.visit(&mut |_| parts += 1);
        // Anything else might be evaluated twice, or not at all.
        let is_plain =
            |argument: &&Expr| argument.is_constant() || matches!(argument, Expr::Variable(_));
        (parts <= MOST_PARTS && arguments.iter().all(is_plain)).then(|| {
            value.substituted(&|variable| match variable {
                Variable::Local(local) => arguments.get(local.0).map(|&argument| argument.clone()),
                Variable::State(_) => None,
            })
        })
    }
}

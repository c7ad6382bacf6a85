//! Expressions of the IR.

use std::{collections::BTreeSet, sync::Arc};

use super::calling::Callable;
use crate::{
    ir::{self, Arithmetic, Comparison, Local, LocalId, Logic, Narrow, StateVariable, Variable},
    lir::{
        Binary, Expr, Intrinsic, Literal, Name, Operator, Statement, Type,
        build::{boolean, choose, integer, number},
    },
};

/// What the code of one body can name.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) variables: &'a [StateVariable],
    /// The place of each of those.
    pub(super) state: Vec<Expr>,
    pub(super) locals: &'a [Local],
    pub(super) local_names: Vec<Name>,
    /// The locals that are references.
    pub(super) references: BTreeSet<LocalId>,
    pub(super) functions: &'a [Callable],
    pub(super) procedures: &'a [Name],
}

pub(super) fn zero(ty: &ir::Type) -> Expr {
    Expr::Literal(Literal::Value(Arc::new(ty.zero()), ty.clone()))
}

pub(super) fn names_of(locals: &[Local]) -> Vec<Name> {
    locals.iter().map(|local| Name::fresh(&local.name)).collect()
}

impl<'a> Scope<'a> {
    pub(super) fn type_of<'e>(&self, expr: &'e ir::Expr) -> &'e ir::Type
    where
        'a: 'e,
    {
        let (variables, locals) = (self.variables, self.locals);
        expr.ty(&|variable| match variable {
            Variable::State(position) => &variables[position].ty,
            Variable::Local(local) => &locals[local.0].ty,
        })
    }

    /// The narrow type of a state variable, or of an item of one.
    pub(super) fn narrow_type(&self, expr: &ir::Expr) -> Option<Narrow> {
        let is_item = matches!(expr, ir::Expr::Index { .. } | ir::Expr::Peek { .. });
        let whole = if is_item { &expr.operands()[0] } else { expr };
        let ir::Expr::Variable(Variable::State(position)) = whole else { return None };
        self.variables[*position].narrow()
    }

    /// `value` as `place` stores it, or stores its items.
    pub(super) fn stored(&self, place: &ir::Expr, value: &ir::Expr) -> Expr {
        match (place, value, self.narrow_type(place)) {
            (
                ir::Expr::Variable(Variable::State(position)),
                ir::Expr::Constant(value, _),
                Some(_),
            ) => {
                Expr::Literal(Literal::Stored((**value).clone(), self.variables[*position].clone()))
            }
            (_, _, Some(narrow)) => Intrinsic::Truncate(narrow).of([self.value(value)]),
            _ if matches!(self.type_of(place), ir::Type::Text(_)) => {
                Intrinsic::OwnText.of([self.value(value)])
            }
            _ => self.value(value),
        }
    }

    pub(super) fn values(&self, exprs: &[ir::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    /// An owned value. Integers are `i32`.
    pub(super) fn value(&self, expr: &ir::Expr) -> Expr {
        match expr {
            ir::Expr::Bool(value) => boolean(*value),
            ir::Expr::Int(value) => integer(*value),
            ir::Expr::Constant(value, ty) if ty.is_scalar() || **value == ty.zero() => {
                Expr::Literal(Literal::Value(Arc::clone(value), ty.clone()))
            }
            ir::Expr::Constant(..)
            | ir::Expr::Variable(_)
            | ir::Expr::Field(..)
            | ir::Expr::Index { .. }
            | ir::Expr::Peek { .. } => self.read(expr),
            ir::Expr::Build(parts, ty) => Operator::Build(ty.clone()).of(self.values(parts)),
            ir::Expr::Apply(operation, operands, ty) => self.apply(*operation, operands, ty),
            ir::Expr::Not(operand) => !self.value(operand),
            ir::Expr::Arithmetic { operator, operands, may_fault } => {
                self.arithmetic(*operator, operands, *may_fault)
            }
            ir::Expr::Compare(comparison, operands) => self.compare(*comparison, operands),
            ir::Expr::Logic(Logic::And, sides) => self.value(&sides[0]).and(self.value(&sides[1])),
            ir::Expr::Logic(Logic::Or, sides) => self.value(&sides[0]).or(self.value(&sides[1])),
            ir::Expr::If(operands) => {
                let [condition, then, otherwise] = operands.each_ref().map(|it| self.value(it));
                choose(condition, then, otherwise)
            }
            ir::Expr::Bit(operands) => {
                self.place(&operands[0], false).bit(self.position(&operands[1]))
            }
            ir::Expr::QueueSize(queue) => Intrinsic::Size.of([self.place(queue, false)]),
        }
    }

    fn read(&self, expr: &ir::Expr) -> Expr {
        let conversion = match (self.type_of(expr), self.narrow_type(expr)) {
            (ty, _) if ty.holds_queue() => Intrinsic::Copy,
            (ir::Type::Text(_), _) if matches!(expr.root(), Some(Variable::State(_))) => {
                Intrinsic::BorrowText
            }
            (_, Some(narrow)) => Intrinsic::Extend(narrow),
            _ => return self.place(expr, false),
        };
        conversion.of([self.place(expr, false)])
    }

    /// An index into a row of bits.
    pub(super) fn position(&self, index: &ir::Expr) -> Expr {
        match *index {
            ir::Expr::Int(position) if (0..i32::MAX).contains(&position) => integer(position),
            _ => Intrinsic::Position.of([self.value(index)]),
        }
    }

    pub(super) fn assignment(&self, place: &ir::Expr, value: &ir::Expr) -> Statement {
        self.place(place, true).assign(self.stored(place, value))
    }

    /// The value where it lies, if it lies anywhere.
    pub(super) fn place(&self, expr: &ir::Expr, is_mutable: bool) -> Expr {
        match expr {
            ir::Expr::Constant(value, ty) if !ty.is_scalar() => {
                Expr::Literal(Literal::Static(Arc::clone(value), ty.clone()))
            }
            ir::Expr::Variable(Variable::State(position)) => self.state[*position].clone(),
            ir::Expr::Variable(Variable::Local(local)) => {
                let variable = self.local_names[local.0].get();
                if self.references.contains(local) { variable.dereference() } else { variable }
            }
            ir::Expr::Field(whole, position) => {
                let part = match self.type_of(whole) {
                    ir::Type::Array { .. } => Operator::Item(*position),
                    record => Operator::Member(record.clone(), *position),
                };
                part.of([self.place(whole, is_mutable)])
            }
            ir::Expr::Index { operands, .. } => {
                let (whole, index) =
                    (self.place(&operands[0], is_mutable), self.value(&operands[1]));
                let element = match self.type_of(&operands[0]) {
                    ir::Type::Queue { .. } => {
                        Intrinsic::QueueElement { is_mutable }.of([whole, index])
                    }
                    _ => Intrinsic::Element { is_mutable }.of([whole.borrow(is_mutable), index]),
                };
                element.tried().dereference()
            }
            ir::Expr::Peek { queue, end, .. } => {
                Intrinsic::Peek(*end).of([self.place(queue, false)]).tried().dereference()
            }
            _ => self.value(expr),
        }
    }

    fn arithmetic(&self, operator: Arithmetic, operands: &[ir::Expr; 2], may_fault: bool) -> Expr {
        let values = self.values(operands);
        match (operator, &operands[1]) {
            _ if may_fault => Intrinsic::Checked(operator).of(values).tried(),
            (Arithmetic::Divide | Arithmetic::Remainder, ir::Expr::Int(..=-2 | 1..)) => {
                Operator::Binary(Binary::Arithmetic(operator)).of(values)
            }
            (Arithmetic::Divide | Arithmetic::Remainder, _) => {
                Intrinsic::ValueOr.of([Intrinsic::Checked(operator).of(values), number(0)])
            }
            _ => Intrinsic::Wrapping(operator, Type::Value(ir::Type::Int)).of(values),
        }
    }

    fn compare(&self, comparison: Comparison, operands: &[ir::Expr; 2]) -> Expr {
        if let Some(shortcut) = self.compare_queue_size(comparison, operands) {
            return shortcut;
        }
        let [left, right] = operands.each_ref().map(|operand| match self.type_of(operand) {
            ty if ty.is_scalar() || matches!(ty, ir::Type::Bits(_)) => self.value(operand),
            _ => self.place(operand, false),
        });
        left.compare(comparison, right)
    }

    /// A deque knows at once whether it is empty or full, but has to work out its size.
    fn compare_queue_size(&self, comparison: Comparison, operands: &[ir::Expr; 2]) -> Option<Expr> {
        let [ir::Expr::QueueSize(queue), ir::Expr::Int(size)] = operands else { return None };
        let ir::Type::Queue { capacity, .. } = *self.type_of(queue) else { return None };
        let (is_zero, is_capacity) = (*size == 0, capacity as i32 == *size);
        let (question, holds) = match comparison {
            Comparison::Equal | Comparison::LessOrEqual if is_zero => (Intrinsic::IsEmpty, true),
            Comparison::NotEqual | Comparison::Greater if is_zero => (Intrinsic::IsEmpty, false),
            Comparison::Equal | Comparison::GreaterOrEqual if is_capacity => {
                (Intrinsic::IsFull, true)
            }
            Comparison::NotEqual | Comparison::Less if is_capacity => (Intrinsic::IsFull, false),
            _ => return None,
        };
        let answer = question.of([self.place(queue, false)]);
        Some(if holds { answer } else { !answer })
    }
}

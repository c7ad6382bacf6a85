//! The operations of nodes and monitors, on every type of number and on arrays.

use super::expression::Scope;
use crate::{
    ir::{self, Arithmetic, Operation, Value},
    lir::{Binary, Expr, Intrinsic, Operator, Type, build::number},
};

impl Scope<'_> {
    pub(super) fn apply(&self, operation: Operation, operands: &[ir::Expr], ty: &ir::Type) -> Expr {
        let (result, is_real) = (Type::Value(ty.clone()), ty.is_scalar() && ty.holds_reals());
        let (values, array) =
            (|| self.values(operands), || self.place(&operands[0], false).borrow(false));
        match operation {
            Operation::Slice(start) => {
                Intrinsic::Slice { start, length: ty.length() }.of([array()])
            }
            Operation::CountIsBetween(least, most) => {
                Intrinsic::CountIsBetween.of([array(), number(least), number(most)])
            }
            Operation::Total(operator) if is_real || is_safe_division(operator, operands) => {
                Operator::Binary(Binary::Arithmetic(operator)).of(values())
            }
            Operation::Total(operator) => Intrinsic::Wrapping(operator, result).of(values()),
            Operation::Negate if is_real => Operator::Negate.of(values()),
            Operation::Negate => Intrinsic::WrappingNegate(result).of(values()),
            // A literal would take on the new type, and might not fit it.
            Operation::Cast
                if *self.type_of(&operands[0]) == ir::Type::Int && operands[0].root().is_none() =>
            {
                Operator::Cast(result)
                    .of([Intrinsic::Typed(Type::Value(ir::Type::Int)).of(values())])
            }
            Operation::Cast => Operator::Cast(result).of(values()),
            Operation::Checked(operator) => Intrinsic::Exact(operator, result).of(values()).tried(),
            Operation::Narrow if is_real => Intrinsic::NarrowedReal.of(values()).tried(),
            Operation::Narrow => {
                let wide = Type::Value(self.type_of(&operands[0]).clone());
                Intrinsic::Narrowed(wide, result).of(values()).tried()
            }
            Operation::IfKnown => Intrinsic::IfKnown.of(values()).tried(),
            Operation::Max => Intrinsic::Max.of(values()),
            Operation::Repeat => Operator::Repeat(ty.length()).of(values()),
        }
    }
}

/// Is it a division of a variable by a constant other than 0 and -1?
fn is_safe_division(operator: Arithmetic, operands: &[ir::Expr]) -> bool {
    let is_safe_divisor = match &operands[1] {
        ir::Expr::Constant(value, _) => {
            matches!(**value, Value::Number(bits) if bits != 0 && bits != u64::MAX)
        }
        divisor => matches!(divisor, ir::Expr::Int(..=-2 | 1..)),
    };
    matches!(operator, Arithmetic::Divide | Arithmetic::Remainder)
        && is_safe_divisor
        && !operands[0].is_constant()
}

//! The types of unary and binary operators.

use super::{Checked, Checker};
use crate::{
    Dialect,
    frontend::lustre::tree::{Binary, Expr, Kind, Scalar, Type, Unary},
    source::{Problem, Span},
};

impl Checker<'_> {
    pub(super) fn unary(&mut self, operator: Unary, operand: Expr, span: Span) -> Checked<Expr> {
        let ty = match operator {
            Unary::Not => self
                .expect(&operand, |ty| *ty == Type::BOOL, "`not` takes `bool`")
                .map(|()| Type::BOOL),
            Unary::Cast(target) if !Type::Scalar(target).is_number() => {
                let problem =
                    Problem::error(span, format!("there is no cast to `{}`", target.name()));
                Err(self.wrong_type(problem.note("casts go between the six types of numbers")))
            }
            Unary::Cast(target) => self
                .expect(&operand, Type::is_number, "a cast takes a number")
                .map(|()| Type::Scalar(target)),
            Unary::Plus | Unary::Minus => {
                self.refuse_array(operator.text(), &operand)?;
                self.expect(
                    &operand,
                    Type::is_number,
                    &format!("`{}` takes a number", operator.text()),
                )
                .map(|()| operand.ty.clone())
            }
        }?;
        Ok(Expr { kind: Kind::Unary(operator, Box::new(operand)), ty, span })
    }

    pub(super) fn binary(
        &mut self,
        operator: Binary,
        mut operands: [Expr; 2],
        span: Span,
    ) -> Checked<Expr> {
        let (fits, wanted, is_arithmetic): (fn(&Type) -> bool, _, _) = match operator {
            Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Divide => {
                (Type::is_number, "numbers", true)
            }
            Binary::Div | Binary::Mod => (Type::is_integer, "integers", true),
            Binary::And | Binary::Or | Binary::Xor | Binary::Implies => {
                (|ty| *ty == Type::BOOL, "`bool`", false)
            }
            Binary::Equal | Binary::NotEqual => (|_| true, "", false),
            _ => (
                |ty| ty.is_number() || *ty == Type::Scalar(Scalar::Char),
                "numbers or `char`",
                false,
            ),
        };
        let text = operator.text();
        for operand in operands.iter().filter(|operand| !fits(&operand.ty)) {
            self.refuse_array(text, operand)?;
            self.expect(operand, fits, &format!("`{text}` takes {wanted}"))?;
        }
        self.expect_same(
            &format!("the operands of `{text}` have different types"),
            &operands[1],
            (&operands[0].ty, operands[0].span),
        )?;
        if operator == Binary::Divide
            && operands[0].ty.is_integer()
            && self.options.dialect == Dialect::L2c
        {
            operands = operands.map(|operand| {
                let (span, kind) =
                    (operand.span, Kind::Unary(Unary::Cast(Scalar::Real), Box::new(operand)));
                Expr { kind, ty: Type::Scalar(Scalar::Real), span }
            });
        }
        let ty = if is_arithmetic { operands[0].ty.clone() } else { Type::BOOL };
        Ok(Expr { kind: Kind::Binary(operator, Box::new(operands)), ty, span })
    }

    fn refuse_array(&mut self, operator: &str, operand: &Expr) -> Checked<()> {
        let Type::Array(_, length) = operand.ty else { return Ok(()) };
        let problem = Problem::error(operand.span, "arithmetic on whole arrays is not supported");
        let problem = problem.label(format!("this is {}", self.show(&operand.ty)));
        Err(self.wrong_type(problem.help(format!("write `map<<{operator}; {length}>>(...)`"))))
    }
}

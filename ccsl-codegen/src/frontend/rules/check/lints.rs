//! Warnings for what is legal, but would let a broken rule pass.

use super::{Checker, Moment, Operand};
use crate::{
    frontend::rules::{
        ast::Number,
        tree::{Expr, Kind, Type, Value},
    },
    source::{Name, Problem},
};

impl Checker<'_> {
    /// `n = 1;` in place of `n == 1;` checks nothing.
    pub(super) fn warn_of_unread_variables(&mut self) {
        // After an error, the statement that reads it may be missing.
        if self.problems.check().is_err() {
            return;
        }
        for variable in self.program.variables.iter().filter(|variable| !variable.is_read) {
            let (name, span) = (&variable.name, self.names[&variable.name].1);
            let problem = Problem::warning(span, format!("`{name}` is never read"));
            self.problems.add(problem.help("`=` assigns, and `==` compares"));
        }
    }

    /// With `time u8;`, `$time - A.time() < 300` always holds.
    pub(super) fn warn_of_unreachable_bound(&mut self, operands: &[Operand; 2]) {
        if let [Operand::Typed(Expr { ty, .. }, _), Operand::Number(number, span)]
        | [Operand::Number(number, span), Operand::Typed(Expr { ty, .. }, _)] = operands
            && let Number { integer: Some(bound), .. } = *number
            && ty.is_integer()
            && !ty.holds(bound)
        {
            let message = format!("no `{}` reaches {bound}", ty.name());
            let problem = Problem::warning(*span, message);
            self.problems.add(problem.label("so the comparison always has the same result"));
        }
    }

    /// A point half a period ahead looks like one that is behind.
    pub(super) fn warn_of_long_shift(&mut self, result: &Operand) {
        let Operand::Typed(Expr { kind: Kind::Wrapping(_, operands), ty, span }, _) = result else {
            return;
        };
        let is_long = |operand: &Expr| {
            let inner = if let Kind::Wrap(inner) = &operand.kind { inner } else { operand };
            matches!(inner.kind, Kind::Literal(Value::Integer(by)) if !ty.with_sign(true).holds(by.abs()))
        };
        if operands.iter().any(is_long) {
            let message =
                format!("this moves a time by half the period of `{}` or more", ty.name());
            let problem = Problem::warning(*span, message).label("so it compares wrongly");
            self.problems.add(problem.help("compare a difference of times, or widen `time`"));
        }
    }

    /// Reals are not subtracted by their distance.
    pub(super) fn warn_of_time_as_real(&mut self, value: &Operand, ty: Type, target: &Name) {
        if matches!(value, Operand::Typed(_, Moment::Past | Moment::Shifted))
            && matches!(ty, Type::F32 | Type::F64)
        {
            let message = format!("`{}` is a real, so it goes wrong when time wraps", target.text);
            let help = format!("declare it as `{}`", self.program.time.name());
            self.problems.add(Problem::warning(target.span, message).help(help));
        }
    }
}

//! Where an expression faults.

use super::{
    super::diagram::{Diagram, Forest},
    evaluate::{Scope, by_value},
};
use crate::ir::{Arithmetic, Expr, Interval, Logic, Type};

impl Scope<'_> {
    /// `None` if diagrams cannot express it.
    pub(super) fn faults(&self, forest: &mut Forest, expr: &Expr) -> Option<Diagram> {
        if !expr.may_fault() {
            return Some(Diagram::FALSE);
        }
        let operands = expr.operands();
        let inner = operands.iter().map(|operand| self.faults(forest, operand));
        let inner: Vec<Diagram> = inner.collect::<Option<_>>()?;
        let skipped = match expr {
            Expr::Logic(Logic::And, _) => Some([inner[1], Diagram::FALSE]),
            Expr::Logic(Logic::Or, _) => Some([Diagram::FALSE, inner[1]]),
            Expr::If(_) => Some([inner[1], inner[2]]),
            _ => None,
        };
        if let Some([if_true, if_false]) = skipped {
            let first = self.value(forest, &operands[0])?;
            let later = forest.select(first, if_true, if_false);
            return Some(forest.or(inner[0], later));
        }
        let own = self.own_faults(forest, expr)?;
        Some(forest.any(inner.into_iter().chain([own])))
    }

    /// Given that its operands have none.
    fn own_faults(&self, forest: &mut Forest, expr: &Expr) -> Option<Diagram> {
        let (number, allowed) = match expr {
            Expr::Not(_)
            | Expr::Compare(..)
            | Expr::Arithmetic { may_fault: false, .. }
            | Expr::Index { may_fault: false, .. } => return Some(Diagram::FALSE),
            Expr::Arithmetic { operator: Arithmetic::Add | Arithmetic::Subtract, .. } => {
                (expr, Interval::new(i32::MIN.into(), i32::MAX.into()))
            }
            Expr::Arithmetic { operator, operands, .. } => {
                let (left, right) =
                    (self.value(forest, &operands[0])?, self.value(forest, &operands[1])?);
                return by_value(forest, right, &mut |forest, right| {
                    by_value(forest, left, &mut |forest, left| {
                        let result = operator.apply(left as i32, right as i32);
                        Some(forest.constant(result.is_none().into()))
                    })
                });
            }
            Expr::Index { operands, .. } => match &**operands {
                [Expr::Constant(_, Type::Array { length: length @ 1.., .. }), index] => {
                    (index, Interval::new(0, *length as i64 - 1))
                }
                _ => return None,
            },
            _ => return None,
        };
        let number = self.value(forest, number)?;
        let fits = forest.lies_in(number, allowed);
        Some(forest.not(fits))
    }
}

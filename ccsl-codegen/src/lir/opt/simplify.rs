//! Tidies what inlining leaves in a controller, for the reader: negations, and unions of masks.

use super::Log;
use crate::lir::{
    Binary, Expr, Interface, Literal, Machine, NodeMut, Operator,
    build::{choose, mask},
};

pub(super) fn run(machine: &mut Machine, log: &mut Log) {
    // Nodes and monitors have reals, for which `!(a < b)` is not `a >= b`.
    if !matches!(machine.interface, Interface::Controller(_)) {
        return;
    }
    let mut count = 0;
    for function in machine.code_mut() {
        NodeMut::Block(&mut function.body).rewrite(&mut |node| {
            if let NodeMut::Expr(expr) = node
                && let Some(simpler) = simplified(expr)
            {
                (*expr, count) = (simpler, count + 1);
            }
        });
    }
    log.counted(count, "expressions");
    log.otherwise("there is nothing to tidy");
}

/// It takes `expr` apart only if it gives another.
fn simplified(expr: &mut Expr) -> Option<Expr> {
    let Expr::Apply(operator, operands) = expr else { return None };
    match (operator, operands.as_mut_slice()) {
        (Operator::Not, [operand]) if negates_plainly(operand) => Some(negated(operand.take())),
        (
            Operator::Binary(Binary::BitOr),
            [
                Expr::Literal(Literal::Mask { clocks, start }),
                Expr::Literal(Literal::Mask { clocks: more, start: other }),
            ],
        ) if start == other => Some(mask(clocks.drain(..).chain(more.drain(..)), *start)),
        _ => None,
    }
}

/// Is its negation no harder to read than it is with a `!` before it?
fn negates_plainly(expr: &Expr) -> bool {
    match expr {
        Expr::Apply(
            Operator::Not | Operator::Binary(Binary::Compare(_) | Binary::And | Binary::Or),
            _,
        )
        | Expr::Literal(Literal::Bool(_)) => true,
        Expr::If(choice) => {
            choice.then.statements.is_empty() && choice.otherwise.statements.is_empty()
        }
        _ => false,
    }
}

fn negated(expr: Expr) -> Expr {
    match expr {
        Expr::Apply(Operator::Binary(Binary::Compare(comparison)), sides) => {
            Operator::Binary(Binary::Compare(comparison.negated())).of(sides)
        }
        Expr::Apply(Operator::Binary(Binary::And), sides) => {
            Operator::Binary(Binary::Or).of(sides.into_iter().map(negated))
        }
        Expr::Apply(Operator::Binary(Binary::Or), sides) => {
            Operator::Binary(Binary::And).of(sides.into_iter().map(negated))
        }
        Expr::If(mut choice) => {
            for side in [&mut choice.then, &mut choice.otherwise] {
                side.value = side.value.take().map(negated);
            }
            choose(choice.condition, choice.then, choice.otherwise)
        }
        other => !other,
    }
}

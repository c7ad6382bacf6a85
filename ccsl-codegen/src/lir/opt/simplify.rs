//! Tidies what inlining leaves in a controller, for the reader: negations, choices between
//! conditions, and unions of masks.

use super::Log;
use crate::{
    ir::Comparison,
    lir::{
        Binary, Block, Expr, If, Interface, Literal, Machine, Node, NodeMut, Operator,
        build::{choose, integer, mask},
    },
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
    if let Expr::If(choice) = expr {
        return [Binary::And, Binary::Or].into_iter().find_map(|it| factored(choice, it));
    }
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

/// `if c { a && b } else { a }` is `a && (!c || b)`, and likewise with the sides or the operators swapped.
fn factored(If { condition, then, otherwise }: &If, operator: Binary) -> Option<Expr> {
    let [then, otherwise] = [terms(then, operator)?, terms(otherwise, operator)?];
    let is_then_longer = then.len() > otherwise.len();
    let (longer, common) = if is_then_longer { (then, otherwise) } else { (otherwise, then) };
    let is_pure =
        !Node::Expr(condition).has_effect() && !longer.iter().any(|it| Node::Expr(it).has_effect());
    (is_pure && common.iter().all(|term| longer.contains(term))).then_some(())?;
    let join = |left: Expr, right| left.binary(operator, right);
    let extra = longer.into_iter().filter(|term| !common.contains(term)).cloned().reduce(join)?;
    let is_and = operator == Binary::And;
    let guard =
        if is_then_longer == is_and { negated(condition.clone()) } else { condition.clone() };
    let extra = if is_and { guard.or(extra) } else { guard.and(extra) };
    common.into_iter().cloned().chain([extra]).reduce(join)
}

/// The operands of a short chain of `operator` that is all of a block.
fn terms(block: &Block, operator: Binary) -> Option<Vec<&Expr>> {
    const MOST_TERMS: usize = 8;
    let (mut pending, mut terms) =
        (vec![block.value.as_ref().filter(|_| block.statements.is_empty())?], Vec::new());
    while let Some(term) = pending.pop() {
        match term {
            _ if terms.len() + pending.len() >= MOST_TERMS => return None,
            Expr::Apply(Operator::Binary(it), sides) if *it == operator => {
                pending.extend(sides.iter().rev())
            }
            _ => terms.push(term),
        }
    }
    Some(terms)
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
            let is_below_all = comparison == Comparison::Less && sides[1] == integer(i32::MAX);
            let opposite = if is_below_all { Comparison::Equal } else { comparison.negated() };
            Operator::Binary(Binary::Compare(opposite)).of(sides)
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

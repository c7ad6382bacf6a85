//! Anti-unification: generalises code that differs only in its numbers, so that it can be written once.

use super::{Body, Expr};

/// Sets every number in `bodies` to 0, and gives the numbers in order.
pub(crate) fn take_numbers<'a>(bodies: impl IntoIterator<Item = &'a mut Body>) -> Vec<i32> {
    let mut numbers = Vec::new();
    for body in bodies {
        body.visit_exprs_mut(&mut |expr| {
            if let Expr::Int(number) = expr {
                numbers.push(std::mem::take(number));
            }
        });
    }
    numbers
}

/// Makes `bodies` stand for all `members`, which are lists from [`take_numbers`]. Where those differ,
/// it reads `parameter(n)`. Gives the value of each parameter in each member.
pub(crate) fn lift_numbers<'a>(
    bodies: impl IntoIterator<Item = &'a mut Body>,
    members: &[&[i32]],
    parameter: impl Fn(usize) -> Expr,
) -> Vec<Vec<i32>> {
    let (mut columns, mut position): (Vec<Vec<i32>>, usize) = (Vec::new(), 0);
    for body in bodies {
        body.visit_exprs_mut(&mut |expr| {
            if !matches!(expr, Expr::Int(_)) {
                return;
            }
            let column: Vec<i32> = members.iter().map(|numbers| numbers[position]).collect();
            position += 1;
            if column.iter().any(|&number| number != column[0]) {
                let known = columns.iter().position(|known| *known == column);
                *expr = parameter(known.unwrap_or(columns.len()));
                columns.extend(known.is_none().then_some(column));
            }
        });
    }
    columns
}

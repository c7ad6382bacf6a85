//! Expressions and formulas as diagrams.

use super::super::diagram::{Diagram, Forest, Term, Var};
use crate::ir::{
    Arithmetic, Comparison, Expr, Formula, Interval, Logic, StateId, Type, Value, Variable,
};

/// A variable with more values is not tried one value at a time.
const MOST_TABULATED: i64 = 64;
/// The bits of a stored row.
pub(super) const WIDEST_ROW: usize = 32;

/// What code can read. `None` stands for an opaque variable, and for a result that needs one.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    /// By `StateId`.
    pub(super) state: &'a [Option<Diagram>],
    /// The variables of the code. `None` if it numbers them by `StateId`.
    pub(super) variables: Option<&'a [StateId]>,
    pub(super) locals: &'a [Option<Diagram>],
    /// Each row with its bits.
    pub(super) rows: &'a [(Var, Vec<Var>)],
}

/// A flag, an integer or a short row as a number.
pub(super) fn number(value: &Value, ty: &Type) -> Option<i64> {
    match (value, ty) {
        (Value::Bool(value), _) => Some(i64::from(*value)),
        (Value::Int(value), Type::Int) => Some(i64::from(*value)),
        (Value::List(bits), Type::Bits(..=WIDEST_ROW)) => Some(
            bits.iter().rev().fold(0, |row, bit| row << 1 | i64::from(*bit == Value::Bool(true))),
        ),
        _ => None,
    }
}

/// Where a bit of a row is set.
pub(crate) fn row_bit(forest: &mut Forest, row: Diagram, bits: &[Var], index: u32) -> Diagram {
    forest.map(row, &mut |forest, term| match term {
        Term::Shifted { shift, set, .. } if set >> index & 1 == 0 => {
            bits.get((index + shift) as usize).map_or(Diagram::FALSE, |&bit| forest.is_set(bit))
        }
        Term::Constant(value) => forest.constant(value >> index & 1),
        _ => Diagram::TRUE,
    })
}

/// [`Forest::map`] for a function that may fail.
pub(super) fn try_map(
    forest: &mut Forest,
    diagram: Diagram,
    replace: &mut dyn FnMut(&mut Forest, Term) -> Option<Diagram>,
) -> Option<Diagram> {
    let mut has_failed = false;
    let mapped = forest.map(diagram, &mut |forest, term| {
        let result = if has_failed { None } else { replace(forest, term) };
        has_failed = result.is_none();
        result.unwrap_or(Diagram::FALSE)
    });
    (!has_failed).then_some(mapped)
}

/// The same number, with only constants for leaves.
pub(super) fn spelt_out(forest: &mut Forest, number: Diagram) -> Option<Diagram> {
    try_map(forest, number, &mut |forest, term| match term {
        Term::Constant(_) => Some(forest.of_term(term)),
        Term::Offset(variable, offset) => {
            let range = forest.range(variable);
            (range.high - range.low < MOST_TABULATED).then_some(())?;
            forest.tabulate(variable, &mut |value| Some(value + offset))
        }
        Term::Shifted { .. } => None,
    })
}

/// `function` of the value of `number`.
pub(super) fn by_value(
    forest: &mut Forest,
    number: Diagram,
    function: &mut dyn FnMut(&mut Forest, i64) -> Option<Diagram>,
) -> Option<Diagram> {
    let table = spelt_out(forest, number)?;
    try_map(forest, table, &mut |forest, term| match term {
        Term::Constant(value) => function(forest, value),
        _ => None,
    })
}

impl Scope<'_> {
    pub(super) fn slot(&self, position: usize) -> StateId {
        self.variables.map_or(StateId(position), |variables| variables[position])
    }

    /// It means nothing where `expr` [faults](Self::faults).
    pub(super) fn value(&self, forest: &mut Forest, expr: &Expr) -> Option<Diagram> {
        let mut operand = |position: usize| self.value(forest, &expr.operands()[position]);
        match expr {
            Expr::Bool(value) => Some(forest.constant(i64::from(*value))),
            Expr::Int(value) => Some(forest.constant(i64::from(*value))),
            Expr::Constant(value, ty) => Some(forest.constant(number(value, ty)?)),
            Expr::Variable(Variable::State(position)) => self.state[self.slot(*position).0],
            Expr::Variable(Variable::Local(local)) => *self.locals.get(local.0)?,
            Expr::Not(_) => operand(0).map(|set| forest.not(set)),
            Expr::Logic(operator, _) => {
                let (left, right) = (operand(0)?, operand(1)?);
                Some(match operator {
                    Logic::And => forest.and(left, right),
                    Logic::Or => forest.or(left, right),
                })
            }
            Expr::If(_) => {
                let (condition, then, otherwise) = (operand(0)?, operand(1)?, operand(2)?);
                Some(forest.select(condition, then, otherwise))
            }
            Expr::Arithmetic { operator, .. } => {
                let sides = [operand(0)?, operand(1)?];
                arithmetic(forest, *operator, sides)
            }
            Expr::Compare(comparison, _) => {
                let sides = [operand(0)?, operand(1)?];
                self.compare(forest, *comparison, sides)
            }
            Expr::Index { operands, .. } | Expr::Bit(operands) => {
                let index = operand(1)?;
                self.item(forest, &operands[0], index)
            }
            _ => None,
        }
    }

    /// An index out of range gives 0: a bit is then false, and an array is known never to be read so.
    fn item(&self, forest: &mut Forest, sequence: &Expr, index: Diagram) -> Option<Diagram> {
        if let Expr::Constant(items, ty @ (Type::Array { .. } | Type::Bits(_))) = sequence {
            return by_value(forest, index, &mut |forest, index| {
                let item = usize::try_from(index).ok().and_then(|index| items.parts().get(index));
                Some(forest.constant(item.map_or(Some(0), |item| number(item, ty.part(0)))?))
            });
        }
        let row = self.value(forest, sequence)?;
        let bits = self.bits_of(forest, row);
        by_value(forest, index, &mut |forest, index| match u32::try_from(index) {
            Ok(index @ ..32) => Some(row_bit(forest, row, bits, index)),
            _ => Some(Diagram::FALSE),
        })
    }

    fn bits_of(&self, forest: &Forest, row: Diagram) -> &[Var] {
        let support = forest.support(row);
        self.rows.iter().find(|row| support.contains(row.0)).map_or(&[], |row| &row.1)
    }

    fn compare(
        &self,
        forest: &mut Forest,
        comparison: Comparison,
        [left, right]: [Diagram; 2],
    ) -> Option<Diagram> {
        try_map(forest, left, &mut |forest, one| {
            try_map(forest, right, &mut |forest, other| match (one, other) {
                (Term::Shifted { .. }, Term::Constant(value)) => {
                    let row = forest.of_term(one);
                    let equal = self.row_equals(forest, row, value);
                    Some(if comparison == Comparison::Equal { equal } else { forest.not(equal) })
                }
                (Term::Shifted { .. }, _) | (_, Term::Shifted { .. }) => None,
                (_, Term::Constant(value)) => Some(compare_with(forest, comparison, one, value)),
                (Term::Constant(value), _) => {
                    Some(compare_with(forest, comparison.mirrored(), other, value))
                }
                (Term::Offset(..), Term::Offset(..)) => {
                    let right = forest.of_term(other);
                    by_value(forest, right, &mut |forest, value| {
                        Some(compare_with(forest, comparison, one, value))
                    })
                }
            })
        })
    }

    fn row_equals(&self, forest: &mut Forest, row: Diagram, value: i64) -> Diagram {
        let bits = self.bits_of(forest, row);
        (0..bits.len() as u32).rev().fold(Diagram::TRUE, |rest, index| {
            let bit = row_bit(forest, row, bits, index);
            if value >> index & 1 == 1 { forest.and(bit, rest) } else { forest.without(rest, bit) }
        })
    }
}

fn compare_with(forest: &mut Forest, comparison: Comparison, term: Term, value: i64) -> Diagram {
    let number = forest.of_term(term);
    match comparison {
        Comparison::Less => forest.is_less(number, value),
        Comparison::LessOrEqual => forest.is_less(number, value + 1),
        Comparison::Equal => forest.lies_in(number, Interval::only(value)),
        _ => {
            let opposite = compare_with(forest, comparison.negated(), term, value);
            forest.not(opposite)
        }
    }
}

/// Sums and differences are exact. Where another operation faults, any value will do.
fn arithmetic(forest: &mut Forest, operator: Arithmetic, sides: [Diagram; 2]) -> Option<Diagram> {
    let [left, right] = match (operator, forest.term(sides[0])) {
        (Arithmetic::Add, Some(Term::Constant(_))) => [sides[1], sides[0]],
        _ => sides,
    };
    by_value(forest, right, &mut |forest, right| match operator {
        Arithmetic::Add => Some(forest.plus(left, right)),
        Arithmetic::Subtract => Some(forest.plus(left, -right)),
        _ => try_map(forest, left, &mut |forest, term| {
            let left = forest.of_term(term);
            let wrapped = (operator == Arithmetic::Remainder).then(|| wrapped(forest, term, right));
            wrapped.flatten().or_else(|| {
                by_value(forest, left, &mut |forest, left| {
                    let result = operator.apply(left as i32, right as i32);
                    Some(forest.constant(result.unwrap_or(0).into()))
                })
            })
        }),
    })
}

/// `term % modulus` as a comparison and a subtraction, as for the index of a ring.
fn wrapped(forest: &mut Forest, term: Term, modulus: i64) -> Option<Diagram> {
    let Term::Offset(variable, offset) = term else { return None };
    let range = forest.range(variable);
    (range.low + offset >= 0 && range.high + offset < 2 * modulus).then_some(())?;
    let (value, fits) = (forest.of_term(term), forest.is_below(variable, modulus - offset));
    let over = match range.high + offset == modulus {
        true => Diagram::FALSE,
        false => forest.plus(value, -modulus),
    };
    Some(forest.select(fits, value, over))
}

/// `ports` and `tests` are those of the formula's rule.
pub(super) fn formula(
    forest: &mut Forest,
    formula: &Formula,
    ports: &[Diagram],
    tests: &[Diagram],
) -> Diagram {
    let mut each = |parts: &[Formula]| {
        Vec::from_iter(parts.iter().map(|part| self::formula(forest, part, ports, tests)))
    };
    match formula {
        Formula::Ticks(port) => ports[*port],
        Formula::Test(test) => tests[*test],
        Formula::Not(inner) => {
            let inner = each(std::slice::from_ref(inner))[0];
            forest.not(inner)
        }
        Formula::All(parts) => {
            let parts = each(parts);
            forest.all(parts)
        }
        Formula::Any(parts) => {
            let parts = each(parts);
            forest.any(parts)
        }
        Formula::Only(ticking) => {
            ports.iter().enumerate().fold(Diagram::TRUE, |all, (port, &ticks)| {
                if ticking.contains(&port) {
                    forest.and(all, ticks)
                } else {
                    forest.without(all, ticks)
                }
            })
        }
        Formula::AtMostOne(parts) => {
            let ladder = each(parts).into_iter().fold([Diagram::TRUE; 2], |[none, one], part| {
                [forest.without(none, part), forest.select(part, none, one)]
            });
            ladder[1]
        }
    }
}

//! The lints that literals and operators can trigger.

use super::code::Survey;
use crate::{
    backend::rust::expression::MOST_NAMED_CLOCKS,
    ir::{self, Arithmetic, Comparison, Value},
    lir::{Binary, Expr, Intrinsic, Literal, Node, Operator, Type},
};

/// The most operands of one chain of Boolean operators that are compared with each other.
const MOST_COMPARED: usize = 32;

impl Survey {
    pub(super) fn literal(&mut self, literal: &Literal) {
        match literal {
            Literal::Integer(value) => self.value(&Value::Int(*value as i32), &ir::Type::Int),
            Literal::Word(word) => {
                self.add_if((100_000..u32::MAX).contains(word), "unreadable_literal")
            }
            Literal::Value(value, ty) | Literal::Static(value, ty) => {
                self.data_type(ty);
                self.value(value, ty);
            }
            Literal::Stored(value, variable) => self.value(value, &variable.ty),
            _ => {}
        }
    }

    fn value(&mut self, value: &Value, ty: &ir::Type) {
        match (value, ty) {
            (Value::Int(i32::MIN | i32::MAX) | Value::Bool(_), _) => {}
            (Value::Int(value), _) => {
                self.add_if(value.unsigned_abs() >= 100_000, "unreadable_literal")
            }
            (Value::Number(bits), ir::Type::Number(number)) if number.range().is_some() => {
                self.add_if(number.integer(*bits).abs() >= 100_000, "unreadable_literal");
            }
            (Value::Number(bits), _) => {
                let real = f64::from_bits(*bits).abs();
                let digits = if *ty == ir::Type::Number(ir::Number::F32) {
                    format!("{:?}", real as f32)
                } else {
                    format!("{real:?}")
                };
                self.add_if(digits.len() > 3 && (0.3..6.3).contains(&real), "approx_constant");
                self.add_all_if(digits.len() > 7, &["unreadable_literal", "excessive_precision"]);
            }
            (Value::List(parts), _) => {
                self.add_if(
                    parts.len() > 32 && parts.iter().any(|it| *it != parts[0]),
                    "too_many_lines",
                );
                parts
                    .iter()
                    .enumerate()
                    .for_each(|(position, part)| self.value(part, ty.part(position)));
            }
        }
    }

    pub(super) fn apply(&mut self, whole: &Expr, operator: &Operator, operands: &[Expr]) {
        match (operator, operands) {
            (Operator::Binary(operator), [left, right]) => {
                self.binary(whole, *operator, left, right)
            }
            (Operator::Not, [Expr::Apply(Operator::Binary(inner), _)]) => {
                self.add_if(
                    matches!(inner, Binary::Compare(_) | Binary::And | Binary::Or),
                    "nonminimal_bool",
                );
                self.add_if(matches!(inner, Binary::Compare(_)), "neg_cmp_op_on_partial_ord");
            }
            (Operator::Not, [Expr::Literal(Literal::Bool(_))]) => {
                self.add_if(true, "nonminimal_bool")
            }
            (Operator::Cast(_), [Expr::Literal(Literal::Constant(_))]) => {
                self.add_if(*operator != Operator::Cast(Type::Index), "cast_possible_truncation");
            }
            (Operator::Cast(Type::Stored(_)), _) => {
                self.add_all_if(true, &["cast_possible_truncation", "cast_sign_loss"]);
            }
            (Operator::Cast(ty), _) => {
                self.ty(ty);
                self.add_all_if(
                    true,
                    &["cast_lossless", "cast_possible_truncation", "cast_possible_wrap"],
                );
                self.add_all_if(
                    true,
                    &["cast_precision_loss", "cast_sign_loss", "unnecessary_cast"],
                );
            }
            (Operator::Build(ty), _) => {
                self.data_type(ty);
                let is_copy =
                    matches!(operands, [Expr::Apply(Operator::Intrinsic(Intrinsic::Copy), _)]);
                self.add_if(is_copy, "cloned_ref_to_slice_refs");
            }
            (Operator::Repeat(length), _) => self.add_if(*length > 1024, "large_stack_arrays"),
            (
                Operator::Borrow { is_mutable: true },
                [Expr::Apply(Operator::Intrinsic(Intrinsic::Copy), _)],
            ) => {
                self.add_if(true, "clone_on_copy");
            }
            (Operator::Intrinsic(Intrinsic::Get { .. }), [_, index]) => {
                self.add_if(is_literal(index), "get_first")
            }
            (Operator::Intrinsic(Intrinsic::Max), _) => {
                self.add_if(operands.iter().any(is_literal), "unnecessary_min_or_max");
            }
            (Operator::Intrinsic(Intrinsic::Exact(_, ty) | Intrinsic::Narrowed(ty, _)), _) => {
                self.ty(ty)
            }
            (Operator::Intrinsic(Intrinsic::Attempt), [Expr::Closure(closure)]) => {
                self.add_if(
                    closure.body.value.as_ref().is_some_and(wraps_try),
                    "needless_question_mark",
                );
            }
            _ => {}
        }
    }

    fn binary(&mut self, whole: &Expr, operator: Binary, left: &Expr, right: &Expr) {
        let sides = [left, right];
        let either = |holds: &dyn Fn(&Expr) -> bool| holds(left) || holds(right);
        let is_bool = |side: &Expr| matches!(side, Expr::Literal(Literal::Bool(_)));
        self.add_if(left == right, "eq_op");
        match operator {
            Binary::And | Binary::Or => {
                if let (Some((_, a)), Some((_, b))) = (compared(left), compared(right)) {
                    self.add_if(a.iter().all(|side| b.contains(side)), "double_comparisons");
                }
                self.boolean(whole);
            }
            Binary::BitAnd | Binary::BitOr => {
                let is_trivial = |side: &Expr| match side {
                    Expr::Literal(Literal::Word(bits) | Literal::Bits(bits)) => {
                        [0, 0xff, 0xffff, u32::MAX].contains(bits)
                    }
                    Expr::Literal(Literal::Mask { clocks, .. }) => clocks.len().is_multiple_of(8),
                    _ => matches!(side, Expr::Literal(Literal::Integer(0 | -1))),
                };
                self.add_all_if(either(&is_trivial), &["identity_op", "erasing_op"]);
                // A chain of one operator is printed without brackets, so any operand may end up on the right.
                self.add_if(either(&is_plain_condition), "needless_bitwise_bool");
                let (terms, _) = operands_of(whole, |it| *it == Operator::Binary(operator));
                self.add_if(any_pair(&terms, Expr::eq), "eq_op");
            }
            Binary::ShiftRight => {
                self.add_if(
                    either(&|it| matches!(it, Expr::Literal(Literal::Integer(0)))),
                    "identity_op",
                );
            }
            Binary::Compare(comparison) => {
                let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
                let is_negated = |side: &Expr| matches!(side, Expr::Apply(Operator::Not, _));
                self.add_if(either(&is_bool) || either(&is_negated), "bool_comparison");
                self.add_if(is_equality && either(&is_negated), "nonminimal_bool");
                self.add_if(is_equality, "float_cmp");
                let is_unnamed_mask = |it: &Expr| match it {
                    Expr::Literal(Literal::Mask { clocks, .. }) => clocks.len() > MOST_NAMED_CLOCKS,
                    _ => matches!(it, Expr::Literal(Literal::Bits(_))),
                };
                let is_masked = match left {
                    Expr::Apply(Operator::Binary(Binary::BitAnd), it) => {
                        it.iter().any(is_unnamed_mask)
                    }
                    _ => false,
                };
                self.add_if(comparison == Comparison::Equal && is_masked, "verbose_bit_mask");
                let is_absurd =
                    is_extreme(left, comparison.mirrored()) || is_extreme(right, comparison);
                self.add_if(is_absurd, "absurd_extreme_comparisons");
                self.add_if(
                    either(&|it| is_arithmetic(it, Arithmetic::Remainder)),
                    "manual_is_multiple_of",
                );
                self.add_if(
                    !is_equality && either(&|it| is_arithmetic(it, Arithmetic::Subtract)),
                    "float_equality_without_abs",
                );
                self.add_if(
                    either(&|it| matches!(it, Expr::Apply(Operator::Cast(_), _))),
                    "invalid_upcast_comparisons",
                );
                let is_empty = |side: &Expr| match side {
                    Expr::Literal(Literal::Value(it, _)) => **it == Value::List(Vec::new()),
                    _ => false,
                };
                self.add_if(either(&is_empty), "comparison_to_empty");
            }
            Binary::Arithmetic(operator) => {
                let is_unit = sides.iter().any(|side| matches!(small_value(side), Some(-1 | 1)));
                let is_zero = sides.iter().any(|side| small_value(side) == Some(0));
                self.add_if(is_unit || is_zero, "identity_op");
                self.add_if(is_zero, "erasing_op");
                self.add_if(is_unit && operator == Arithmetic::Remainder, "modulo_one");
                self.add_if(is_unit && operator == Arithmetic::Multiply, "neg_multiply");
                self.add_if(is_zero && operator == Arithmetic::Divide, "zero_divided_by_zero");
                self.add_if(
                    operator == Arithmetic::Divide && is_arithmetic(left, Arithmetic::Add),
                    "manual_midpoint",
                );
            }
        }
    }

    /// A formula is open to simplification if it looks twice at one thing, or has a constant in it.
    fn boolean(&mut self, formula: &Expr) {
        let is_logic = |it: &Operator| {
            matches!(it, Operator::Not | Operator::Binary(Binary::And | Binary::Or))
        };
        let (atoms, is_cut) = operands_of(formula, is_logic);
        let is_open = is_cut || atoms.iter().any(|atom| is_literal(atom));
        let is_repeated = |one: &Expr, other: &Expr| match (compared(one), compared(other)) {
            (Some((first, a)), Some((second, b))) => {
                a == b && (first == second || first == second.negated())
                    || a[0] == b[1] && a[1] == b[0]
            }
            _ => one == other,
        };
        self.add_all_if(
            is_open || any_pair(&atoms, is_repeated),
            &["nonminimal_bool", "overly_complex_bool_expr"],
        );

        let Expr::Apply(connective, _) = formula else { return };
        let (terms, is_cut) = operands_of(formula, |operator| operator == connective);
        self.add_if(any_pair(&terms, Expr::eq), "eq_op");
        let is_ordering = |it| !matches!(it, Comparison::Equal | Comparison::NotEqual);
        let bound_one_value = |one: &Expr, other: &Expr| {
            compared(one).zip(compared(other)).is_some_and(|((first, a), (second, b))| {
                is_ordering(first)
                    && is_ordering(second)
                    && a.iter().any(|it| !is_literal(it) && b.contains(it))
            })
        };
        self.add_all_if(
            is_cut || any_pair(&terms, bound_one_value),
            &["manual_range_contains", "impossible_comparisons", "redundant_comparisons"],
        );
    }
}

/// What a tree of the chosen operators joins, and whether there is too much of it to list.
fn operands_of(tree: &Expr, is_chosen: impl Fn(&Operator) -> bool) -> (Vec<&Expr>, bool) {
    let (mut pending, mut operands) = (vec![tree], Vec::new());
    while let Some(part) = pending.pop() {
        match part {
            _ if operands.len() + pending.len() >= MOST_COMPARED => return (operands, true),
            Expr::Apply(operator, parts) if is_chosen(operator) => pending.extend(parts),
            operand => operands.push(operand),
        }
    }
    (operands, false)
}

fn any_pair(items: &[&Expr], holds: impl Fn(&Expr, &Expr) -> bool) -> bool {
    items
        .iter()
        .enumerate()
        .any(|(index, one)| items[..index].iter().any(|other| holds(one, other)))
}

/// Is it `Ok(value?)`?
pub(super) fn wraps_try(expr: &Expr) -> bool {
    let Expr::Apply(Operator::Ok, value) = expr else { return false };
    matches!(value[..], [Expr::Apply(Operator::Try, _)])
}

pub(super) fn is_literal(expr: &Expr) -> bool {
    matches!(expr, Expr::Literal(_))
}

fn is_arithmetic(expr: &Expr, operator: Arithmetic) -> bool {
    matches!(expr, Expr::Apply(Operator::Binary(Binary::Arithmetic(it)), _) if *it == operator)
}

pub(super) fn compared(expr: &Expr) -> Option<(Comparison, &[Expr])> {
    let Expr::Apply(Operator::Binary(Binary::Compare(comparison)), sides) = expr else {
        return None;
    };
    Some((*comparison, sides))
}

/// Is it a `bool` with an operator or a call that clippy knows to have no effect?
fn is_plain_condition(expr: &Expr) -> bool {
    let is_call = |node| {
        matches!(node, Node::Expr(Expr::Apply(Operator::Call(_) | Operator::Intrinsic(_), _)))
    };
    let is_stored =
        |node| matches!(node, Node::Expr(Expr::Apply(Operator::Not | Operator::Binary(_), _)));
    is_stored(Node::Expr(expr)) && !Node::Expr(expr).any(is_call)
}

/// That of a literal number, if it is whole.
pub(super) fn small_value(expr: &Expr) -> Option<i128> {
    match expr {
        Expr::Literal(Literal::Integer(value)) => Some((*value).into()),
        Expr::Literal(Literal::Value(value, ty)) => match (&**value, ty) {
            (Value::Int(value), ir::Type::Int) => Some((*value).into()),
            (Value::Number(bits), ir::Type::Number(number)) if number.range().is_some() => {
                Some(number.integer(*bits))
            }
            (Value::Number(bits), _) => {
                Some(f64::from_bits(*bits)).filter(|it| it.fract() == 0.0).map(|it| it as i128)
            }
            _ => None,
        },
        _ => None,
    }
}

/// On the right of this comparison, does its type decide the result or leave only equality?
fn is_extreme(bound: &Expr, comparison: Comparison) -> bool {
    let range = match bound {
        Expr::Literal(Literal::Value(_, ir::Type::Number(number))) => number.range(),
        _ => Some(i32::MIN.into()..=i32::MAX.into()),
    };
    match (small_value(bound).zip(range), comparison) {
        (_, Comparison::Equal | Comparison::NotEqual) => false,
        (Some((value, range)), _) => {
            value == *range.start() && comparison != Comparison::Greater
                || value == *range.end() && comparison != Comparison::Less
        }
        (None, _) => matches!(bound, Expr::Literal(Literal::Bool(_))),
    }
}

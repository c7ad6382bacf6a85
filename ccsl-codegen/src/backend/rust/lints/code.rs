//! The lints that the constructs of the LIR can trigger.

use super::{Lints, MOST_LINES};
use crate::{
    ir::{self, Arithmetic, Comparison, Value},
    lir::{
        Arm, Binary, Block, Expr, Function, If, Inlining, Interface, Intrinsic, Literal, Machine,
        Node, Operator, Pattern, Role, Statement, Type,
    },
};

/// The most operands of one chain of Boolean operators that are compared with each other.
const MOST_COMPARED: usize = 32;
/// Clippy takes a value of more bytes for large, and one of up to `SMALL` bytes for cheap to copy.
const LARGE: usize = 256;
const SMALL: usize = 8;

/// Those that need reals, each found by a construct that cannot tell them from integers.
const FOR_REALS: [&str; 6] = [
    "cast_precision_loss",
    "float_cmp",
    "float_equality_without_abs",
    "neg_cmp_op_on_partial_ord",
    "neg_multiply",
    "zero_divided_by_zero",
];

#[derive(Default)]
pub(super) struct Survey {
    lints: Lints,
    has_reals: bool,
}

impl Survey {
    pub(super) fn of(machine: &Machine) -> Lints {
        let mut survey = Self::default();
        machine.functions.iter().for_each(|function| survey.signature(function));
        machine.code().for_each(|function| survey.function(function));
        let instances =
            if let Interface::Node(node) = &machine.interface { &node.instances[..] } else { &[] };
        let fields = machine.fields.iter().chain(instances.iter().flatten());
        let data = fields
            .map(|it| (&it.ty, &it.initial))
            .chain(machine.tables.iter().map(|it| (&it.ty, &it.value)));
        for (ty, value) in data {
            survey.ty(ty);
            Node::Expr(value).walk(&mut |node| survey.node(node));
        }
        if let Interface::Controller(controller) = &machine.interface {
            survey.add_if(
                controller.source.mode_sets.iter().any(|set| set.modes.len() == 1),
                "match_single_binding",
            );
        }
        let has_reals = survey.has_reals;
        survey.lints.0.retain(|lint| has_reals || !FOR_REALS.contains(lint));
        survey.lints
    }

    fn add_if(&mut self, condition: bool, lint: &'static str) {
        self.lints.add_if(condition, lint);
    }

    fn add_all_if(&mut self, condition: bool, lints: &[&'static str]) {
        lints.iter().for_each(|lint| self.add_if(condition, lint));
    }

    /// That of a method is the runtime's, and so not to blame.
    fn signature(&mut self, function: &Function) {
        // Clippy leaves a signature alone if it comes from a macro.
        if function.inlining == Inlining::UnlessSmaller {
            return;
        }
        let types = || function.parameters.iter().map(|parameter| &parameter.1);
        let is_bool = |ty: &&Type| data_of(ty) == Some(&ir::Type::Bool);
        self.add_if(types().count() > 7, "too_many_arguments");
        self.add_if(types().filter(is_bool).count() > 3, "fn_params_excessive_bools");
        for ty in types() {
            match ty {
                Type::Reference { target, is_mutable: false } => {
                    self.add_if(
                        least_bytes(target).is_some_and(|bytes| bytes <= SMALL),
                        "trivially_copy_pass_by_ref",
                    );
                }
                Type::Value(ty) => {
                    self.add_if(ty.holds_queue(), "needless_pass_by_value");
                    self.add_if(8 * ty.cells() > LARGE, "large_types_passed_by_value");
                }
                _ => {}
            }
        }
        let may_fail = |node| match node {
            Node::Expr(Expr::Apply(operator, _)) => {
                matches!(operator, Operator::Try | Operator::Err)
            }
            _ => false,
        };
        let is_passed_on = matches!(
            function.body.value,
            Some(Expr::Apply(Operator::Call(_) | Operator::Intrinsic(_), _))
        );
        let never_fails = !is_passed_on && !Node::Block(&function.body).any(may_fail);
        self.add_if(
            matches!(function.result, Type::Fallible(..)) && never_fails,
            "unnecessary_wraps",
        );
        self.add_if(
            matches!(&function.result, Type::Tuple(parts) if parts.len() > 4),
            "type_complexity",
        );
        let is_unwrapped =
            function.role != Role::Whole && matches!(function.result, Type::Fallible(..));
        let wraps_try = |node| matches!(node, Node::Expr(Expr::Apply(Operator::Ok, it)) if matches!(it[..], [Expr::Apply(Operator::Try, _)]));
        self.add_if(
            is_unwrapped && Node::Block(&function.body).any(wraps_try),
            "needless_question_mark",
        );
    }

    fn function(&mut self, function: &Function) {
        let Function { docs, parameters, result, body, inlining, .. } = function;
        self.lints.add_docs(docs);
        self.add_if(*inlining == Inlining::Always, "inline_always");
        parameters.iter().for_each(|(pattern, ty)| self.declaration(pattern, Some(ty)));
        self.ty(result);
        self.add_if(ends_in_return(body), "needless_return");
        // In fifths of a line.
        let mut length = 0;
        Node::Block(body).walk(&mut |node| {
            self.node(node);
            length += match node {
                Node::Expr(_) => 2,
                Node::Statement(_) | Node::Block(_) => 3,
            };
        });
        self.add_if(
            length > 5 * MOST_LINES && *inlining != Inlining::UnlessSmaller,
            "too_many_lines",
        );
    }

    fn declaration(&mut self, pattern: &Pattern, ty: Option<&Type>) {
        let is_underscored = matches!(pattern, Pattern::Bind(it) if it.has_dead_stores);
        self.add_all_if(
            is_underscored,
            &["used_underscore_binding", "no_effect_underscore_binding"],
        );
        ty.into_iter().for_each(|ty| self.ty(ty));
    }

    fn ty(&mut self, ty: &Type) {
        match ty {
            Type::Value(ty) | Type::Stored(ir::StateVariable { ty, .. }) => self.data_type(ty),
            Type::Array(item, length) => {
                self.add_if(*length > 1024, "large_stack_arrays");
                self.ty(item);
            }
            Type::Reference { target: inner, .. }
            | Type::Option(inner)
            | Type::Fallible(inner, _) => self.ty(inner),
            Type::Tuple(parts) => {
                self.add_if(parts.len() > 6, "type_complexity");
                parts.iter().for_each(|part| self.ty(part));
            }
            _ => {}
        }
    }

    fn data_type(&mut self, ty: &ir::Type) {
        self.has_reals |= ty.holds_reals();
        self.add_all_if(ty.cells() > 1024, &["large_stack_arrays", "large_const_arrays"]);
        self.add_if(nesting(ty) > 3, "type_complexity");
    }

    fn node(&mut self, node: Node) {
        match node {
            Node::Block(block) => self.block(block),
            Node::Statement(statement) => self.statement(statement),
            Node::Expr(Expr::Literal(literal)) => self.literal(literal),
            Node::Expr(expr @ Expr::Apply(operator, operands)) => {
                self.apply(expr, operator, operands)
            }
            Node::Expr(Expr::If(choice)) => self.choice(choice),
            Node::Expr(Expr::Match(_, arms)) => self.selection(arms),
            Node::Expr(Expr::Variable(_) | Expr::Block(_) | Expr::Closure(_)) => {}
        }
    }

    fn block(&mut self, Block { statements, value }: &Block) {
        if let (Some(Statement::Let(Pattern::Bind(last), ..)), Some(Expr::Variable(name))) =
            (statements.last(), value)
        {
            self.add_if(last.name == *name, "let_and_return");
        }
        for pair in statements.windows(2) {
            let Statement::Assign(second, None, from) = &pair[1] else { continue };
            let is_swap = match &pair[0] {
                Statement::Assign(first, None, value) => first == from && second == value,
                Statement::Let(Pattern::Bind(first), _, value) => {
                    first.name.get() == *from && second == value
                }
                _ => false,
            };
            self.add_if(is_swap, "almost_swapped");
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let(pattern, ty, _) => {
                self.add_if(*pattern == Pattern::Tuple(Vec::new()), "let_unit_value");
                self.declaration(pattern, ty.as_ref());
            }
            Statement::Assign(place, None, value) => {
                self.add_if(place == value, "self_assignment");
                match value {
                    Expr::Apply(Operator::Binary(Binary::Arithmetic(_)), sides) => {
                        self.add_if(sides.contains(place), "assign_op_pattern");
                    }
                    Expr::Apply(Operator::Intrinsic(Intrinsic::Copy), _) => {
                        self.add_if(true, "assigning_clones")
                    }
                    _ => {}
                }
            }
            Statement::While(condition, body) => {
                self.add_if(condition.is_some(), "while_immutable_condition");
                self.add_if(
                    Node::Block(body).any(|it| matches!(it, Node::Statement(Statement::Return(_)))),
                    "never_loop",
                );
            }
            _ => {}
        }
    }

    fn literal(&mut self, literal: &Literal) {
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

    fn apply(&mut self, whole: &Expr, operator: &Operator, operands: &[Expr]) {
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
            (Operator::Cast(Type::Index), _) => {}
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
                let value = closure.body.value.as_ref();
                let is_try = matches!(value, Some(Expr::Apply(_, it)) if matches!(it[..], [Expr::Apply(Operator::Try, _)]));
                self.add_if(is_try, "needless_question_mark");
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
            Binary::BitAnd | Binary::BitOr | Binary::BitXor => {
                let is_trivial = |side: &Expr| match side {
                    Expr::Literal(Literal::Word(bits) | Literal::Bits(bits)) => {
                        [0, 0xff, 0xffff, u32::MAX].contains(bits)
                    }
                    Expr::Literal(Literal::Mask { clocks, .. }) => clocks.len().is_multiple_of(8),
                    _ => matches!(side, Expr::Literal(Literal::Integer(0 | -1))),
                };
                self.add_all_if(either(&is_trivial), &["identity_op", "erasing_op"]);
                self.add_if(is_plain_condition(right), "needless_bitwise_bool");
            }
            Binary::ShiftLeft | Binary::ShiftRight => {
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
                let is_empty = |side: &Expr| matches!(side, Expr::Literal(Literal::Value(it, _)) if **it == Value::List(Vec::new()));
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
        let (mut pending, mut atoms) = (vec![formula], Vec::new());
        while let Some(part) =
            pending.pop().filter(|_| atoms.len() + pending.len() <= MOST_COMPARED)
        {
            match part {
                Expr::Apply(Operator::Not | Operator::Binary(Binary::And | Binary::Or), parts) => {
                    pending.extend(parts)
                }
                atom => atoms.push(atom),
            }
        }
        let is_open = !pending.is_empty() || atoms.iter().any(|atom| is_literal(atom));
        self.add_all_if(is_open, &["nonminimal_bool", "overly_complex_bool_expr"]);
        for (index, one) in atoms.iter().enumerate() {
            for other in &atoms[..index] {
                let (Some((first, a)), Some((second, b))) = (compared(one), compared(other)) else {
                    self.add_all_if(one == other, &["nonminimal_bool", "overly_complex_bool_expr"]);
                    continue;
                };
                let is_same = a == b && (first == second || first == second.negated())
                    || a[0] == b[1] && a[1] == b[0];
                self.add_all_if(is_same, &["nonminimal_bool", "overly_complex_bool_expr"]);
                let is_ordering = |it| !matches!(it, Comparison::Equal | Comparison::NotEqual);
                let is_related = a.iter().any(|side| !is_literal(side) && b.contains(side));
                self.add_all_if(
                    is_related && is_ordering(first) && is_ordering(second),
                    &["manual_range_contains", "impossible_comparisons", "redundant_comparisons"],
                );
            }
        }
    }

    fn choice(&mut self, If { condition, then, otherwise }: &If) {
        let is_bool = |it: Option<&Expr>| matches!(it, Some(Expr::Literal(Literal::Bool(_))));
        let both = |holds: &dyn Fn(&Block) -> bool| holds(then) && holds(otherwise);
        let next = lone_choice(otherwise);
        let has_else = !otherwise.is_empty();
        let is_negated = matches!(
            condition,
            Expr::Apply(Operator::Not | Operator::Binary(Binary::Compare(Comparison::NotEqual)), _)
        );
        let is_mask_test =
            matches!(compared(condition), Some((_, [_, zero])) if small_value(zero) == Some(0));
        self.add_if(has_else && next.is_none() && is_negated && !is_mask_test, "if_not_else");
        self.add_if(!has_else && then.is_empty(), "needless_ifs");
        self.add_if(
            !has_else && lone_choice(then).is_some_and(|it| it.otherwise.is_empty()),
            "collapsible_if",
        );
        let is_if_let =
            |block: &Block| matches!(&block.statements[..], [Statement::Do(Expr::Match(..))]);
        self.add_if(!has_else && is_if_let(then), "collapsible_if");
        self.add_if(is_if_let(otherwise), "collapsible_else_if");
        self.add_if(
            has_else && is_alike(then, next.map_or(otherwise, |it| &it.then)),
            "if_same_then_else",
        );
        self.add_if(has_else && diverges(then), "redundant_else");
        self.add_if(
            both(&|it| it.statements.is_empty() && is_bool(it.value.as_ref())),
            "needless_bool",
        );
        self.add_if(
            both(&|it| matches!(&it.statements[..], [Statement::Return(Some(_))])),
            "needless_bool",
        );
        let assigns_bool = |it: &Block| matches!(&it.statements[..], [Statement::Assign(_, _, value)] if is_bool(Some(value)));
        self.add_if(both(&assigns_bool), "needless_bool_assign");
        let is_bit = |it: &Block| matches!(it.value.as_ref().and_then(small_value), Some(0 | 1));
        self.add_if(
            is_bit(then) && is_bit(next.map_or(otherwise, |it| &it.then)),
            "bool_to_int_with_if",
        );
        let has_block =
            |node| matches!(node, Node::Expr(Expr::Closure(it)) if !it.body.statements.is_empty());
        self.add_if(matches!(condition, Expr::Block(_)) || matches!(condition, Expr::Apply(Operator::Intrinsic(_), it) if it.iter().map(Node::Expr).any(has_block)), "blocks_in_conditions");
        for later in
            std::iter::successors(next, |it| lone_choice(&it.otherwise)).take(2 * MOST_COMPARED)
        {
            self.add_all_if(
                later.condition == *condition,
                &["ifs_same_cond", "same_functions_in_if_condition"],
            );
            if let (Some((_, a)), Some((_, b))) = (compared(condition), compared(&later.condition))
            {
                self.add_if(a.iter().all(|side| b.contains(side)), "comparison_chain");
            }
        }
    }

    fn selection(&mut self, arms: &[Arm]) {
        if matches!(arms, [_, Arm { pattern: Pattern::Any, body, .. }] if body.is_empty()) {
            return self.add_if(
                matches!(
                    arms[0].pattern,
                    Pattern::Literal(_) | Pattern::Range(_) | Pattern::OneOf(_)
                ),
                "single_match",
            );
        }
        let is_repeated = |(index, arm): (usize, &Arm)| {
            arms[..index].iter().any(|it| it.guard.is_none() && is_alike(&it.body, &arm.body))
        };
        self.add_if(
            arms.len() > 4 * MOST_COMPARED || arms.iter().enumerate().any(is_repeated),
            "match_same_arms",
        );
        self.add_if(arms.len() == 1, "match_single_binding");
        if let [first, second] = arms {
            self.add_if(second.body.is_empty(), "single_match");
            self.add_if(
                !second.body.statements.is_empty()
                    || !first.body.statements.is_empty() && !second.body.is_empty(),
                "single_match_else",
            );
        }
    }
}

fn is_literal(expr: &Expr) -> bool {
    matches!(expr, Expr::Literal(_))
}

fn is_arithmetic(expr: &Expr, operator: Arithmetic) -> bool {
    matches!(expr, Expr::Apply(Operator::Binary(Binary::Arithmetic(it)), _) if *it == operator)
}

fn compared(expr: &Expr) -> Option<(Comparison, &[Expr])> {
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
fn small_value(expr: &Expr) -> Option<i128> {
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

/// The `If` that is all of a block.
fn lone_choice(block: &Block) -> Option<&If> {
    match (&block.statements[..], &block.value) {
        ([], Some(Expr::If(choice))) | ([Statement::Do(Expr::If(choice))], None) => Some(choice),
        _ => None,
    }
}

/// Might they be the same, but for the names of their own variables?
fn is_alike(one: &Block, other: &Block) -> bool {
    let declares =
        |block: &Block| block.statements.iter().any(|it| matches!(it, Statement::Let(..)));
    one == other
        || declares(one) && declares(other) && one.statements.len() == other.statements.len()
}

fn diverges(block: &Block) -> bool {
    match block.statements.last().filter(|_| block.value.is_none()) {
        Some(Statement::Return(_) | Statement::Break) => true,
        Some(Statement::Do(Expr::If(choice))) => {
            diverges(&choice.then) && diverges(&choice.otherwise)
        }
        _ => false,
    }
}

fn ends_in_return(block: &Block) -> bool {
    match (block.statements.last(), &block.value) {
        (Some(Statement::Return(_)), None) => true,
        (Some(Statement::Do(Expr::If(choice))), None) | (_, Some(Expr::If(choice))) => {
            ends_in_return(&choice.then) || ends_in_return(&choice.otherwise)
        }
        _ => false,
    }
}

fn data_of(ty: &Type) -> Option<&ir::Type> {
    if let Type::Value(ty) | Type::Stored(ir::StateVariable { ty, .. }) = ty {
        Some(ty)
    } else {
        None
    }
}

/// `None` if it is not `Copy`.
fn least_bytes(ty: &Type) -> Option<usize> {
    match ty {
        Type::Row(bits) => Some(bits.div_ceil(8)),
        _ => data_of(ty).filter(|ty| !ty.holds_queue()).map(least_data_bytes),
    }
}

fn least_data_bytes(ty: &ir::Type) -> usize {
    match ty {
        ir::Type::Array { item, length } => least_data_bytes(item) * length,
        ir::Type::Record(fields) => fields.iter().map(|field| least_data_bytes(&field.1)).sum(),
        ir::Type::Bits(length) => length.div_ceil(8),
        ir::Type::Enum(values) => usize::from(values.len() > 1),
        _ => 1,
    }
}

fn nesting(ty: &ir::Type) -> usize {
    match ty {
        ir::Type::Array { item, .. } | ir::Type::Queue { item, .. } => 1 + nesting(item),
        _ => 0,
    }
}

//! The lints that statements, `if` and `match` can trigger.

use super::{
    code::Survey,
    operators::{compared, is_literal, small_value},
};
use crate::{
    ir::Comparison,
    lir::{Arm, Binary, Block, Expr, If, Intrinsic, Literal, Node, Operator, Pattern, Statement},
};

/// The most branches of one chain that are compared with each other.
const MOST_COMPARED: usize = 128;

impl Survey {
    pub(super) fn block(&mut self, Block { statements, value }: &Block) {
        if let (Some(Statement::Let(Pattern::Bind(last), ..)), Some(Expr::Variable(name))) =
            (statements.last(), value)
        {
            self.add_if(last.name == *name, "let_and_return");
        }
        for pair in statements.windows(2) {
            if let [Statement::Do(Expr::If(one)), Statement::Do(Expr::If(other))] = pair {
                self.add_if(may_clamp(one, other), "manual_clamp");
            }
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

    pub(super) fn statement(&mut self, statement: &Statement) {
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

    pub(super) fn choice(&mut self, choice @ If { condition, then, otherwise }: &If) {
        let is_bool = |it: Option<&Expr>| matches!(it, Some(Expr::Literal(Literal::Bool(_))));
        let both = |holds: &dyn Fn(&Block) -> bool| holds(then) && holds(otherwise);
        let next = lone_choice(otherwise);
        let has_else = !otherwise.is_empty();
        self.add_if(next.is_some_and(|next| may_clamp(choice, next)), "manual_clamp");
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
        let assigns_bool = |it: &Block| match &it.statements[..] {
            [Statement::Assign(_, _, value)] => is_bool(Some(value)),
            _ => false,
        };
        self.add_if(both(&assigns_bool), "needless_bool_assign");
        let is_bit = |it: &Block| matches!(it.value.as_ref().and_then(small_value), Some(0 | 1));
        self.add_if(
            is_bit(then) && is_bit(next.map_or(otherwise, |it| &it.then)),
            "bool_to_int_with_if",
        );
        let has_block =
            |node| matches!(node, Node::Expr(Expr::Closure(it)) if !it.body.statements.is_empty());
        let is_block = match condition {
            Expr::Apply(Operator::Intrinsic(_), it) => it.iter().map(Node::Expr).any(has_block),
            _ => matches!(condition, Expr::Block(_)),
        };
        self.add_if(is_block, "blocks_in_conditions");
        for later in
            std::iter::successors(next, |it| lone_choice(&it.otherwise)).take(MOST_COMPARED)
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

    pub(super) fn selection(&mut self, arms: &[Arm]) {
        let is_nested = |arm: &Arm| match &arm.body.statements[..] {
            [Statement::Do(Expr::If(inner))] => inner.otherwise.is_empty(),
            only => matches!(only, [Statement::Do(Expr::Match(..))]),
        };
        if matches!(arms, [_, Arm { pattern: Pattern::Any, body, .. }] if body.is_empty()) {
            self.add_if(is_nested(&arms[0]), "collapsible_if");
            return self.add_if(
                matches!(
                    arms[0].pattern,
                    Pattern::Literal(_) | Pattern::Range(_) | Pattern::OneOf(_)
                ),
                "single_match",
            );
        }
        let falls_through = arms.last().is_some_and(|last| last.body.is_empty());
        let could_be_guard =
            |arm: &Arm| lone_choice(&arm.body).is_some_and(|it| it.otherwise.is_empty());
        self.add_if(falls_through && arms.iter().any(could_be_guard), "collapsible_match");
        let is_repeated = |(index, arm): (usize, &Arm)| {
            arms[..index].iter().any(|it| it.guard.is_none() && is_alike(&it.body, &arm.body))
        };
        self.add_if(
            arms.len() > MOST_COMPARED || arms.iter().enumerate().any(is_repeated),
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

pub(super) fn ends_in_return(block: &Block) -> bool {
    match (block.statements.last(), &block.value) {
        (Some(Statement::Return(_)), None) => true,
        (Some(Statement::Do(Expr::If(choice))), None) | (_, Some(Expr::If(choice))) => {
            ends_in_return(&choice.then) || ends_in_return(&choice.otherwise)
        }
        _ => false,
    }
}

/// Do both order one value against a constant?
fn may_clamp(one: &If, other: &If) -> bool {
    let bounded = |choice| match compared(choice)? {
        (Comparison::Equal | Comparison::NotEqual, _) => None,
        (_, sides) => {
            sides.iter().find(|side| !is_literal(side)).filter(|_| sides.iter().any(is_literal))
        }
    };
    let is_bound = |block: &Block| match (&block.statements[..], &block.value) {
        ([], Some(value)) | ([Statement::Assign(_, None, value)], None) => is_literal(value),
        _ => false,
    };
    bounded(&one.condition).is_some_and(|value| Some(value) == bounded(&other.condition))
        && is_bound(&one.then)
        && is_bound(&other.then)
}

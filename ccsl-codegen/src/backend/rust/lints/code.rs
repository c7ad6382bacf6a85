//! Walks over the LIR, and finds the lints that its signatures and types can trigger.

use super::{Lints, MOST_LINES, control::ends_in_return, operators::wraps_try};
use crate::{
    ir,
    lir::{Expr, Function, Inlining, Interface, Machine, Node, Operator, Pattern, Role, Type},
};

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

    pub(super) fn add_if(&mut self, condition: bool, lint: &'static str) {
        self.lints.add_if(condition, lint);
    }

    pub(super) fn add_all_if(&mut self, condition: bool, lints: &[&'static str]) {
        lints.iter().for_each(|lint| self.add_if(condition, lint));
    }

    /// That of a method is the runtime's, and so not to blame.
    fn signature(&mut self, function: &Function) {
        // Its signature comes from a macro, which clippy leaves alone.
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
        let wraps_try = |node| matches!(node, Node::Expr(expr) if wraps_try(expr));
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

    pub(super) fn declaration(&mut self, pattern: &Pattern, ty: Option<&Type>) {
        let is_underscored = matches!(pattern, Pattern::Bind(it) if it.has_dead_stores);
        self.add_all_if(
            is_underscored,
            &["used_underscore_binding", "no_effect_underscore_binding"],
        );
        ty.into_iter().for_each(|ty| self.ty(ty));
    }

    pub(super) fn ty(&mut self, ty: &Type) {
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

    pub(super) fn data_type(&mut self, ty: &ir::Type) {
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

//! Types and lowers expressions. Whatever has an effect becomes a statement before its use.

use std::rc::Rc;

use super::{
    context::{Lowering, Outcome, Typed},
    types::{Ty, to_ir_value},
};
use crate::{
    frontend::clockrdl::{
        ast::{self, BinaryOp, ExprKind, UnaryOp},
        builtins::{Operation, check_distinct, not_indexable},
    },
    ir::{Arithmetic, Block, Comparison, Expr, Logic, Statement, Variable},
    source::{Name, Problem, Span},
};

/// Higher expressions are cut into statements, which spares the stack of every later pass and of rustc.
const HEIGHT: usize = 24;

impl Typed {
    pub(super) fn bool(expr: Expr) -> Self {
        Self { expr, ty: Ty::Bool }
    }

    pub(super) fn int(expr: Expr) -> Self {
        Self { expr, ty: Ty::Int }
    }
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn expect(&mut self, expr: &'a ast::Expr, wanted: &Ty) -> Outcome<Expr> {
        let value = self.expression(expr)?;
        self.unify(wanted, &value.ty, expr.span)?;
        Ok(value.expr)
    }

    pub(super) fn expression(&mut self, expr: &'a ast::Expr) -> Outcome<Typed> {
        let value = self.expression_of_any_height(expr)?;
        Ok(if value.expr.height() > HEIGHT { self.bind("part", value) } else { value })
    }

    fn expression_of_any_height(&mut self, expr: &'a ast::Expr) -> Outcome<Typed> {
        let span = expr.span;
        Ok(match &expr.kind {
            ExprKind::Int(value) => Typed::int(Expr::Int(*value)),
            ExprKind::Bool(value) => Typed::bool(Expr::Bool(*value)),
            ExprKind::Name(name) => self.name(name)?,
            ExprKind::NewClock(_) => {
                return Err(
                    Problem::error(span, "a guard or an action cannot create a clock").into()
                );
            }
            ExprKind::Array(items) => {
                self.sequence(items, span, |item| Ty::Array(item, items.len()))?
            }
            ExprKind::Queue(items) if items.len() > self.types.queue_capacity => {
                let message = format!(
                    "this queue has {} elements, but the queue capacity is {}",
                    items.len(),
                    self.types.queue_capacity
                );
                return Err(Problem::error(span, message).into());
            }
            ExprKind::Queue(items) => {
                let capacity = self.types.queue_capacity;
                self.sequence(items, span, |item| Ty::Queue(item, capacity))?
            }
            ExprKind::Record(fields) => self.record(fields, span)?,
            ExprKind::Index { base, index } => {
                let mut sequence = [self.expression(base)?];
                if let Some(nothing) = self.part_of_nothing(&sequence[0], span) {
                    return Ok(nothing);
                }
                let ty = self.item_type(&sequence[0].ty, base.span)?;
                let index = self.after(&mut sequence, |this| this.expect(index, &Ty::Int))?;
                let [sequence] = sequence;
                Typed { expr: sequence.expr.index(index), ty }
            }
            ExprKind::Member { base, name, arguments } => {
                self.member(base, name, arguments.as_deref())?
            }
            ExprKind::Call { function, arguments } => self.call_for_value(function, arguments)?,
            ExprKind::Unary { operator: UnaryOp::Not, operand } => {
                Typed::bool(self.expect(operand, &Ty::Bool)?.negated())
            }
            ExprKind::Unary { operator: UnaryOp::Plus, operand } => {
                Typed::int(self.expect(operand, &Ty::Int)?)
            }
            ExprKind::Unary { operator: UnaryOp::Minus, operand } => Typed::int(Expr::arithmetic(
                Arithmetic::Subtract,
                Expr::Int(0),
                self.expect(operand, &Ty::Int)?,
            )),
            ExprKind::Binary { operator, left, right } => {
                let lowered = self.expression(left)?;
                self.binary(*operator, lowered, left.span, right)?
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let condition = self.expect(condition, &Ty::Bool)?;
                let (then_block, then) = self.aside(|this| this.expression(then))?;
                let otherwise = self.aside(|this| this.expect(otherwise, &then.ty))?;
                self.choose(condition, (then_block, then.expr), otherwise, then.ty)
            }
        })
    }

    pub(super) fn name(&mut self, name: &'a Name) -> Outcome<Typed> {
        if let Some(local) = self.local(name) {
            return Ok(local.value.clone()?);
        }
        if let Some(&(_, position)) =
            self.variables.names.iter().find(|variable| variable.0 == name.text)
        {
            return Ok(Typed {
                expr: Expr::Variable(Variable::State(position)),
                ty: self.variables.types[position].1.clone(),
            });
        }
        if let Some(constant) = self.constants.get(name.text.as_str()) {
            return Ok(constant.clone());
        }
        let binding = self
            .scope
            .lookup(name, &mut self.frame.names.iter().map(|local| local.name.text.as_str()))?;
        let value = binding.value.as_ref().map_err(|reported| *reported)?;
        let ty =
            self.types.of_value(value, &mut (binding.origin, Vec::new(), 0)).map_err(|cause| {
                Problem::error(
                    name.span,
                    format!("a guard or an action cannot use `{}`, which holds {cause}", name.text),
                )
                .related(binding.origin, "its value comes from here")
            })?;
        let constant =
            Typed { expr: Expr::constant(to_ir_value(value), &self.storable(&ty, name.span)?), ty };
        self.constants.insert(&name.text, constant.clone());
        Ok(constant)
    }

    /// If nothing decides the type of `whole`, it is an item of a queue or an array that is always
    /// empty. Reading it faults, so the part of it at `span` may have any type.
    pub(super) fn part_of_nothing(&mut self, whole: &Typed, span: Span) -> Option<Typed> {
        let Ty::Unknown(_) = self.types.resolve(&whole.ty) else { return None };
        self.discard(whole.expr.clone());
        let ty = self.types.unknown((span, self.frame.parameters.clone(), 0));
        let stored = self.types.to_ir(&ty);
        Some(Typed { expr: Expr::constant(stored.zero(), &stored), ty })
    }

    pub(super) fn item_type(&self, sequence: &Ty, span: Span) -> Result<Ty, Problem> {
        match self.types.resolve(sequence) {
            Ty::Array(item, _) | Ty::Queue(item, _) => Ok((*item).clone()),
            other => Err(not_indexable(span, &format!("`{other}`"))),
        }
    }

    /// Lowers expressions that are evaluated one after another.
    pub(super) fn in_order(
        &mut self,
        exprs: impl IntoIterator<Item = &'a ast::Expr>,
    ) -> Outcome<Vec<Typed>> {
        let mut values: Vec<Typed> = Vec::new();
        let mut pinned = 0;
        for expr in exprs {
            let statements = self.frame.block.len();
            let value = self.after(&mut values[pinned..], |this| this.expression(expr))?;
            if self.frame.block.len() > statements {
                pinned = values.len();
            }
            values.push(value);
        }
        Ok(values)
    }

    fn sequence(
        &mut self,
        items: &'a [ast::Expr],
        span: Span,
        kind: impl FnOnce(Rc<Ty>) -> Ty,
    ) -> Outcome<Typed> {
        let values = self.in_order(items)?;
        let item = match values.first() {
            Some(first) => first.ty.clone(),
            None => self.types.unknown((span, self.frame.parameters.clone(), 0)),
        };
        for (value, written) in values.iter().zip(items) {
            self.unify(&item, &value.ty, written.span)?;
        }
        self.build(values, kind(Rc::new(item)), span)
    }

    fn record(&mut self, fields: &'a [(Name, ast::Expr)], span: Span) -> Outcome<Typed> {
        check_distinct("a field", fields.iter().map(|(name, _)| name))?;
        let mut values = self.in_order(fields.iter().map(|(_, value)| value))?;
        if !fields.is_sorted_by_key(|(name, _)| &name.text) {
            // Sorting must not change which fault comes first.
            values
                .iter_mut()
                .filter(|value| value.expr.may_fault())
                .for_each(|value| self.pin(value));
        }
        let mut named: Vec<(&str, Typed)> =
            fields.iter().map(|(name, _)| name.text.as_str()).zip(values).collect();
        named.sort_by_key(|(name, _)| *name);
        let ty = Ty::Record(
            named.iter().map(|(name, value)| ((*name).to_owned(), value.ty.clone())).collect(),
        );
        self.build(named.into_iter().map(|(_, value)| value).collect(), ty, span)
    }

    fn build(&mut self, parts: Vec<Typed>, ty: Ty, span: Span) -> Outcome<Typed> {
        let parts = parts.into_iter().map(|part| part.expr).collect();
        Ok(Typed { expr: Expr::Build(parts, self.storable(&ty, span)?), ty })
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOp,
        left: Typed,
        left_span: Span,
        right: &'a ast::Expr,
    ) -> Outcome<Typed> {
        let operation = Operation::from(operator);
        let operand = match operation {
            Operation::Arithmetic(_) | Operation::Order(_) => Ty::Int,
            Operation::Equality(_) => left.ty.clone(),
            Operation::Logic { .. } | Operation::Xor => Ty::Bool,
        };
        self.unify(&operand, &left.ty, left_span)?;
        let comparison = match operation {
            Operation::Logic { operator, negated } => {
                let right = self.aside(|this| this.expect(right, &Ty::Bool))?;
                let value = self.logic(operator, left, right);
                return Ok(Typed::bool(if negated { value.negated() } else { value }));
            }
            Operation::Arithmetic(operator) => {
                let [left, right] = self.operands(left, right)?;
                return Ok(Typed::int(Expr::arithmetic(operator, left, right)));
            }
            Operation::Order(comparison) | Operation::Equality(comparison) => comparison,
            Operation::Xor => Comparison::NotEqual,
        };
        let [left, right] = self.operands(left, right)?;
        Ok(Typed::bool(Expr::compare(comparison, left, right)))
    }

    fn operands(&mut self, left: Typed, right: &'a ast::Expr) -> Outcome<[Expr; 2]> {
        let ty = left.ty.clone();
        let mut left = [left];
        let right = self.after(&mut left, |this| this.expect(right, &ty))?;
        let [left] = left;
        Ok([left.expr, right])
    }

    fn logic(&mut self, operator: Logic, left: Typed, right: (Block, Expr)) -> Expr {
        if right.0.is_empty() {
            return Expr::logic(operator, left.expr, right.1);
        }
        let (undecided, decided) = match operator {
            Logic::And => (left.expr, false),
            Logic::Or => (left.expr.negated(), true),
        };
        self.choose(undecided, right, (Vec::new(), Expr::Bool(decided)), Ty::Bool).expr
    }

    /// Each side comes with the statements that it needs.
    fn choose(
        &mut self,
        condition: Expr,
        then: (Block, Expr),
        otherwise: (Block, Expr),
        ty: Ty,
    ) -> Typed {
        if let Expr::Bool(known) = condition {
            let (block, expr) = if known { then } else { otherwise };
            self.append(block);
            return Typed { expr, ty };
        }
        if then.0.is_empty() && otherwise.0.is_empty() {
            return Typed { expr: Expr::choose(condition, then.1, otherwise.1), ty };
        }
        let stored = self.types.to_ir(&ty);
        let chosen =
            self.bind("chosen", Typed { expr: Expr::constant(stored.zero(), &stored), ty });
        let [then, otherwise] = [then, otherwise].map(|(mut block, value)| {
            block.push(Statement::Assign { place: chosen.expr.clone(), value });
            block
        });
        self.push(Statement::If { condition, then, otherwise });
        chosen
    }
}

//! Fields, methods, and the places that code can change.

use std::rc::Rc;

use super::{
    context::{Lowering, Outcome, Typed},
    types::Ty,
};
use crate::{
    frontend::clockrdl::{
        ast::{self, ExprKind},
        builtins::{Method, no_member, not_a_place},
    },
    ir::{Comparison, End, Expr, Statement, Variable},
    source::{Name, Problem, Span},
};

impl<'a> Lowering<'a, '_> {
    pub(super) fn member(
        &mut self,
        base: &'a ast::Expr,
        name: &Name,
        arguments: Option<&'a [ast::Expr]>,
    ) -> Outcome<Typed> {
        // Without brackets, `remove` could be a record's field.
        if Method::named(&name.text).is_some_and(Method::changes_queue)
            && (arguments.is_some() || matches!(self.type_of_place(base), Some(Ty::Queue(..))))
        {
            return self.change_queue(base, name, arguments);
        }
        let owner = self.expression(base)?;
        if let Some(nothing) = self.part_of_nothing(&owner, name.span) {
            return Ok(nothing);
        }
        let item = match self.types.resolve(&owner.ty) {
            Ty::Queue(item, _) => (*item).clone(),
            Ty::Array(item, length) => {
                if Method::resolve(name, arguments, false)? == Method::AsQueue {
                    return self.queue_from(owner, item, length, name.span);
                }
                self.discard(owner.expr);
                return Ok(Typed::int(Expr::Int(length as i32)));
            }
            other if arguments.is_some() => {
                return Err(no_member(name, &format!("`{other}`"), &[]).into());
            }
            _ => return Ok(self.field(owner, name)?),
        };
        let queue = owner.expr;
        Ok(match Method::resolve(name, arguments, true)? {
            Method::Size => Typed::int(queue.queue_size()),
            Method::IsEmpty => {
                Typed::bool(Expr::compare(Comparison::Equal, queue.queue_size(), Expr::Int(0)))
            }
            Method::IsNotEmpty => {
                Typed::bool(Expr::compare(Comparison::NotEqual, queue.queue_size(), Expr::Int(0)))
            }
            Method::Peek(end) => Typed {
                expr: Expr::Peek { queue: Box::new(queue), end, may_fault: true },
                ty: item,
            },
            Method::AsQueue | Method::Add(_) | Method::Remove(_) => {
                return Err(not_a_place(base.span).into());
            }
        })
    }

    fn queue_from(
        &mut self,
        mut array: Typed,
        item: Rc<Ty>,
        length: usize,
        span: Span,
    ) -> Outcome<Typed> {
        self.pin(&mut array);
        let ty = Ty::Queue(Rc::clone(&item), length.max(self.types.queue_capacity));
        let stored = self.storable(&ty, span)?;
        let queue = self.bind("queue", Typed { expr: Expr::constant(stored.zero(), &stored), ty });
        let ((counter, index), (local, next)) =
            (self.new_local("index", &Ty::Int), self.new_local("item", &item));
        let push = Statement::Push {
            queue: queue.expr.clone(),
            end: End::Last,
            item: next.expr,
            may_fault: true,
        };
        let body = vec![Statement::Let(local, array.expr.index(index.expr)), push];
        self.push(Statement::Repeat { counter, times: Expr::Int(length as i32), body });
        Ok(queue)
    }

    fn change_queue(
        &mut self,
        base: &'a ast::Expr,
        name: &Name,
        arguments: Option<&'a [ast::Expr]>,
    ) -> Outcome<Typed> {
        let place = self.place(base)?;
        if let Some(nothing) = self.part_of_nothing(&place, name.span) {
            return Ok(nothing);
        }
        let Typed { expr: queue, ty } = place;
        let item = match self.types.resolve(&ty) {
            Ty::Queue(item, _) => (*item).clone(),
            other => return Err(no_member(name, &format!("`{other}`"), &[]).into()),
        };
        match (Method::resolve(name, arguments, true)?, arguments) {
            (Method::Add(end), Some([argument])) => {
                let mut added = Typed { expr: self.expect(argument, &item)?, ty: item };
                self.pin(&mut added);
                self.push(Statement::Push { queue, end, item: added.expr, may_fault: true });
                Ok(Typed::bool(Expr::Bool(true)))
            }
            (method, _) => {
                let end = if method == Method::Remove(End::Last) { End::Last } else { End::First };
                let (into, removed) = self.new_local("removed", &item);
                self.push(Statement::Pop { queue, end, into, may_fault: true });
                Ok(removed)
            }
        }
    }

    /// The type of a variable or a part of one, without lowering any index.
    fn type_of_place(&mut self, expr: &'a ast::Expr) -> Option<Ty> {
        let ty = match &expr.kind {
            ExprKind::Name(name) => self.name(name).ok()?.ty,
            ExprKind::Index { base, .. } => {
                let sequence = self.type_of_place(base)?;
                self.item_type(&sequence, base.span).ok()?
            }
            ExprKind::Member { base, name, arguments: None } => {
                let Ty::Record(fields) = self.type_of_place(base)? else { return None };
                fields.iter().find(|(field, _)| *field == name.text)?.1.clone()
            }
            _ => return None,
        };
        Some(self.types.resolve(&ty))
    }

    fn field(&self, record: Typed, name: &Name) -> Result<Typed, Problem> {
        let ty = self.types.resolve(&record.ty);
        let fields = if let Ty::Record(fields) = &ty { &**fields } else { &[] };
        match fields.iter().position(|(field, _)| *field == name.text) {
            Some(position) => {
                Ok(Typed { expr: record.expr.field(position), ty: fields[position].1.clone() })
            }
            None => {
                let known: Vec<&str> = fields.iter().map(|(field, _)| field.as_str()).collect();
                Err(no_member(name, &format!("`{ty}`"), &known))
            }
        }
    }

    /// Lowers something that is about to be changed. Its indices are evaluated now.
    pub(super) fn place(&mut self, expr: &'a ast::Expr) -> Outcome<Typed> {
        match &expr.kind {
            ExprKind::Name(name) => self.variable(name),
            ExprKind::Index { base, index } => {
                let sequence = self.place(base)?;
                if let Some(nothing) = self.part_of_nothing(&sequence, expr.span) {
                    return Ok(self.bind("nowhere", nothing));
                }
                let ty = self.item_type(&sequence.ty, base.span)?;
                let mut index = Typed::int(self.expect(index, &Ty::Int)?);
                if !index.expr.is_constant() {
                    index = self.bind("index", index);
                }
                Ok(Typed { expr: sequence.expr.index(index.expr), ty })
            }
            ExprKind::Member { base, name, arguments: None } => {
                let record = self.place(base)?;
                if let Some(nothing) = self.part_of_nothing(&record, expr.span) {
                    return Ok(self.bind("nowhere", nothing));
                }
                if matches!(self.types.resolve(&record.ty), Ty::Array(..) | Ty::Queue(..)) {
                    return Err(not_a_place(expr.span).into());
                }
                Ok(self.field(record, name)?)
            }
            _ => Err(not_a_place(expr.span).into()),
        }
    }

    fn variable(&mut self, name: &'a Name) -> Outcome<Typed> {
        let fixed = match (self.local(name), self.scope.bindings.get(name.text.as_str())) {
            (Some(local), _) => local.constant.then_some(ast::SlotKind::Constant),
            (None, binding) => binding.map(|binding| binding.kind).filter(|&kind| {
                !matches!(kind, ast::SlotKind::Variable | ast::SlotKind::Reference)
            }),
        };
        if let Some(kind) = fixed {
            let problem = Problem::error(
                name.span,
                format!("the {} `{}` cannot be changed", kind.noun(), name.text),
            );
            return Err(problem.help("only what is declared with `var` can").into());
        }
        let variable = self.name(name)?;
        if let Expr::Variable(Variable::State(_)) = variable.expr {
            self.changes_state(name.span, None)?;
        }
        Ok(variable)
    }
}

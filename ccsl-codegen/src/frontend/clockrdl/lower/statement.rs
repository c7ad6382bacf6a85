//! Types and lowers statements.

use super::{
    context::{LocalName, Lowering, Outcome, Role},
    types::Ty,
};
use crate::{
    frontend::clockrdl::ast::{self, BinaryOp, ExprKind},
    ir::{Block, Expr, Statement},
    source::{Problem, Span},
};

impl<'a> Lowering<'a, '_> {
    /// Lowers a block into the present one. An error costs only its own statement.
    pub(super) fn statements(&mut self, block: &'a ast::Block) {
        let outer = self.frame.names.len();
        for statement in block {
            if let Err(stop) = self.statement(statement) {
                self.note(stop);
            }
        }
        self.frame.names.truncate(outer);
    }

    fn block(&mut self, block: &'a ast::Block) -> Outcome<Block> {
        let lowered = self.aside(|this| {
            this.statements(block);
            Ok(())
        });
        Ok(lowered?.0)
    }

    pub(super) fn statement(&mut self, statement: &'a ast::Statement) -> Outcome<()> {
        match statement {
            ast::Statement::Block(block) => self.statements(block),
            ast::Statement::Local { name, value, constant } => {
                let value = match self.expression(value) {
                    Ok(value) if *constant && value.expr.is_constant() => Ok(value),
                    Ok(value) => Ok(self.bind(&name.text, value)),
                    Err(stop) => Err(self.note(stop)),
                };
                self.frame.names.push(LocalName { name, value, constant: *constant });
            }
            ast::Statement::If { condition, then, otherwise } => {
                let condition = self.expect(condition, &Ty::Bool);
                let (then, otherwise) = (self.block(then)?, self.block(otherwise)?);
                match condition? {
                    Expr::Bool(known) => self.append(if known { then } else { otherwise }),
                    condition if then.is_empty() && otherwise.is_empty() => self.discard(condition),
                    condition => self.push(Statement::If { condition, then, otherwise }),
                }
            }
            ast::Statement::While { condition, body } => {
                let condition = self.aside(|this| this.expect(condition, &Ty::Bool));
                let body = self.block(body)?;
                match condition? {
                    (prelude, Expr::Bool(false)) => self.append(prelude),
                    (prelude, condition) => {
                        self.push(Statement::While { prelude, condition, body })
                    }
                }
            }
            ast::Statement::Return { value, span } => self.leave(value.as_ref(), *span)?,
            ast::Statement::Assign { target, operator, value } => {
                let place = self.place(target)?;
                let value = match operator {
                    Some(operator) => {
                        self.binary(*operator, place.clone(), target.span, value)?.expr
                    }
                    None => self.expect(value, &place.ty)?,
                };
                self.push(Statement::Assign { place: place.expr, value });
            }
            ast::Statement::Expr(expr) => self.for_effect(expr)?,
        }
        Ok(())
    }

    fn leave(&mut self, value: Option<&'a ast::Expr>, span: Span) -> Outcome<()> {
        let result = match (value, self.frame.role) {
            (Some(value), Role::Function) => {
                let lowered = self.expression(value)?;
                let wanted = self.frame.result.get_or_insert_with(|| lowered.ty.clone()).clone();
                self.unify(&wanted, &lowered.ty, value.span)?;
                Some(lowered.expr)
            }
            (None, Role::Function) => {
                return Err(Problem::error(
                    span,
                    "this returns no value, but the function's value is used",
                )
                .into());
            }
            (Some(value), _) => {
                let lowered = self.expression(value)?;
                self.discard(lowered.expr);
                None
            }
            (None, _) => None,
        };
        self.push(Statement::Return(result));
        Ok(())
    }

    fn for_effect(&mut self, expr: &'a ast::Expr) -> Outcome<()> {
        match &expr.kind {
            ExprKind::Call { function, arguments } => {
                return self.call(function, arguments, false).map(drop);
            }
            ExprKind::Binary { operator: BinaryOp::Equal, .. } => {
                let problem = Problem::warning(expr.span, "this comparison has no effect");
                self.found.add(problem.help("`=` compares; `:=` assigns"));
            }
            _ => {}
        }
        let value = self.expression(expr)?;
        self.discard(value.expr);
        Ok(())
    }
}

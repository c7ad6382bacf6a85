//! Statements.

use super::{
    scope::{Local, Scope},
    value::{Outcome, Value},
};
use crate::frontend::clockrdl::ast::{Expr, Statement};

/// Where control goes after a statement.
pub(super) enum Flow {
    Next,
    Return(Value),
}

impl<'a> Scope<'a> {
    pub(super) fn execute(&mut self, statement: &'a Statement) -> Outcome<Flow> {
        self.nested(|scope| match statement {
            Statement::Block(block) => scope.block(block),
            Statement::Local { name, value, constant } => scope.evaluate(value).map(|value| {
                scope.locals.push(Local { name: &name.text, value, constant: *constant });
                Flow::Next
            }),
            Statement::If { condition, then, otherwise } => scope
                .truth(condition)
                .and_then(|holds| scope.block(if holds { then } else { otherwise })),
            Statement::While { condition, body } => scope.repeat(condition, body),
            Statement::Return { value: Some(value), .. } => scope.evaluate(value).map(Flow::Return),
            Statement::Return { value: None, .. } => Ok(Flow::Return(Value::Nothing)),
            Statement::Assign { target, operator, value } => {
                scope.assign(target, *operator, value).map(|()| Flow::Next)
            }
            Statement::Expr(expr) => scope.evaluate(expr).map(|_| Flow::Next),
        })
    }

    pub(super) fn block(&mut self, statements: &'a [Statement]) -> Outcome<Flow> {
        let outer_locals = self.locals.len();
        let mut flow = Flow::Next;
        for statement in statements {
            flow = self.execute(statement)?;
            if let Flow::Return(_) = flow {
                break;
            }
        }
        self.locals.truncate(outer_locals);
        Ok(flow)
    }

    fn repeat(&mut self, condition: &'a Expr, body: &'a [Statement]) -> Outcome<Flow> {
        while self.truth(condition)? {
            self.enter_loop_body()?;
            if let Flow::Return(value) = self.block(body)? {
                return Ok(Flow::Return(value));
            }
        }
        Ok(Flow::Next)
    }
}

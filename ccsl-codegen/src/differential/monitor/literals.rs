//! The constants of a rule file, which is where its behaviour changes.

use crate::frontend::rules::tree::{Block, Expr, Head, Kind, Program, Statement, Value};

#[derive(Default)]
pub(super) struct Literals {
    pub(super) integers: Vec<i128>,
    pub(super) reals: Vec<f64>,
    pub(super) texts: Vec<String>,
}

impl Literals {
    /// Each number is in both lists, since types mix. 0, 1 and `""` are always there.
    pub(super) fn of(program: &Program) -> Self {
        let mut literals = Self::default();
        for value in [Value::Integer(0), Value::Integer(1), Value::Text(String::new())] {
            literals.value(&value);
        }
        program.variables.iter().for_each(|variable| literals.value(&variable.initial));
        for rule in &program.rules {
            match &rule.head {
                Head::Once(condition) => literals.expression(condition),
                Head::Span { from, to } => {
                    from.iter().chain(to).for_each(|condition| literals.expression(condition));
                }
                Head::Always | Head::On { .. } | Head::Machine(_) => {}
            }
            for deadline in &rule.deadlines {
                literals.expression(&deadline.answer);
                literals.value(&deadline.limit);
            }
            literals.block(&rule.body);
        }
        literals
    }

    fn block(&mut self, block: &Block) {
        for statement in block {
            match statement {
                Statement::Check(expr) | Statement::Assign(_, expr, _) => self.expression(expr),
                Statement::Await(_) => {}
                Statement::If(branches, otherwise) => {
                    for (condition, body) in branches {
                        self.expression(condition);
                        self.block(body);
                    }
                    self.block(otherwise);
                }
                // A literal that is only printed decides nothing.
                Statement::Print(items, _) => {
                    items.iter().flat_map(Expr::operands).for_each(|it| self.expression(it));
                }
            }
        }
    }

    fn expression(&mut self, expr: &Expr) {
        if let Kind::Literal(value) = &expr.kind {
            self.value(value);
        }
        expr.operands().iter().for_each(|operand| self.expression(operand));
    }

    fn value(&mut self, value: &Value) {
        let (integer, real) = match value {
            Value::Bool(_) => return,
            Value::Text(text) => return self.texts.push(text.clone()),
            Value::Integer(number) => (*number, *number as f64),
            Value::Real(number) => ((*number as i64).into(), *number),
        };
        self.integers.push(integer);
        self.reals.push(real);
    }
}

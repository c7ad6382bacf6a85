//! Gives each clock expression, and each part of one, a hidden clock.

use super::{
    Outcome,
    expand::Expander,
    expression::{Operation, Word},
    model::{Definition, Form, Operand, Tie},
    names::{Names, at_least},
};
use crate::{
    frontend::ccsl::ast::{Expr, ExprKind, Operator},
    reference::Undefined,
};

impl Expander<'_> {
    /// An expression that is no part of another, and so is born with the spec or its mode.
    pub(super) fn expression(
        &mut self,
        expr: &Expr,
        names: &Names,
        constraint: usize,
    ) -> Outcome<Operand> {
        let operand = Reader { expander: self, names, constraint }.operand(expr)?;
        if operand.tie == Tie::Part {
            self.contents.expressions.push(operand.clock);
        }
        Ok(operand)
    }

    /// Makes `clock` a name for `expr`.
    pub(super) fn alias(
        &mut self,
        clock: usize,
        expr: &Expr,
        names: &Names,
        constraint: usize,
    ) -> Outcome<()> {
        let form = Form::Alias(Reader { expander: self, names, constraint }.operand(expr)?);
        self.model.definitions.insert(clock, Definition { form, constraint });
        self.contents.expressions.push(clock);
        Ok(())
    }
}

struct Reader<'a, 'b> {
    expander: &'a mut Expander<'b>,
    names: &'a Names<'a>,
    constraint: usize,
}

impl Reader<'_, '_> {
    fn operand(&mut self, expr: &Expr) -> Outcome<Operand> {
        match &expr.kind {
            ExprKind::Name(name) => match (self.names.clock(&name.text), name.text.as_str()) {
                (Some(clock), _) => Ok(clock),
                (None, word @ ("always" | "never")) => {
                    Ok(self.define(Form::Constant(word == "always")))
                }
                (None, other) => Err(Undefined(format!("`{other}` is not a clock"))),
            },
            ExprKind::Chain { first, rest } => {
                rest.iter().try_fold(self.operand(first)?, |left, (operator, right)| {
                    let operation = match operator {
                        Operator::Plus => Operation::Union,
                        Operator::Minus => Operation::Difference,
                        Operator::Times => Operation::Intersection,
                        _ => return Err(Undefined("a clock is divided".into())),
                    };
                    self.binary(operation, left, right)
                })
            }
            ExprKind::Function { name, arguments } => self.function(&name.text, arguments),
            ExprKind::Method { receiver, name, arguments } => {
                let receiver = self.operand(receiver)?;
                self.method(receiver, &name.text, arguments)
            }
            &ExprKind::Window { ref base, from, period, up_to } => {
                let base = self.operand(base)?;
                let Ok(up_to) = up_to.map(usize::try_from).transpose() else {
                    return Ok(self.define(Form::Constant(false)));
                };
                let (from, period) = (at_least(0, from)?, at_least(1, period)?);
                Ok(self.unary(Operation::Periodic { from, period, up_to }, base))
            }
            ExprKind::Int(_) | ExprKind::Word { .. } => {
                Err(Undefined("a clock is wanted, and something else is given".into()))
            }
        }
    }

    fn function(&mut self, name: &str, arguments: &[Expr]) -> Outcome<Operand> {
        let Some((first, rest)) = arguments.split_first() else {
            return Err(Undefined(format!("`{name}` has no arguments")));
        };
        rest.iter().try_fold(self.operand(first)?, |left, right| {
            let operation = match name {
                "inf" => Operation::Inf,
                "sup" => Operation::Sup,
                _ => Operation::Xor,
            };
            self.binary(operation, left, right)
        })
    }

    fn method(&mut self, a: Operand, name: &str, arguments: &[Expr]) -> Outcome<Operand> {
        let names = self.names;
        let periodic = |from, period| Operation::Periodic { from, period, up_to: None };
        Ok(match (name, arguments) {
            ("sampled_on", [b]) => self.binary(Operation::Sampled { strictly: false }, a, b)?,
            ("strictly_sampled_on", [b]) => {
                self.binary(Operation::Sampled { strictly: true }, a, b)?
            }
            ("upto", [b]) => self.binary(Operation::Upto, a, b)?,
            ("wait", [count]) => self.unary(Operation::Wait(names.at_least(1, count)?), a),
            ("filtered", [word]) => self.unary(Operation::Filtered(names.word(0, word)?), a),
            ("every", [period]) => self.unary(periodic(0, names.at_least(1, period)?), a),
            ("every", [period, skipped]) => {
                self.unary(periodic(names.at_least(0, skipped)?, names.at_least(1, period)?), a)
            }
            ("delayed", [skipped]) => self.unary(periodic(names.at_least(0, skipped)?, 1), a),
            ("deferred", [b, word]) => {
                self.binary(Operation::Deferred(names.word(1, word)?), a, b)?
            }
            ("delayed_on", [b, delay]) => {
                let word = Word { prefix: Vec::new(), period: vec![names.at_least(1, delay)?] };
                self.binary(Operation::Deferred(word), a, b)?
            }
            ("then", [next]) => {
                let next = self.operand(next)?;
                self.define(Form::Then([a, next]))
            }
            ("repeat", []) => self.define(Form::Repeat(a)),
            _ => return Err(Undefined(format!("no method `{name}` takes these arguments"))),
        })
    }

    fn unary(&mut self, operation: Operation, a: Operand) -> Operand {
        // As `b` it is only read, so that it is born and ended once.
        self.define(Form::Operation(operation, [a, Operand { tie: Tie::OtherName, ..a }]))
    }

    fn binary(&mut self, operation: Operation, a: Operand, b: &Expr) -> Outcome<Operand> {
        let b = self.operand(b)?;
        Ok(self.define(Form::Operation(operation, [a, b])))
    }

    fn define(&mut self, form: Form) -> Operand {
        let clock = self.expander.inventory().create_clock();
        let definition = Definition { form, constraint: self.constraint };
        self.expander.model.definitions.insert(clock, definition);
        Operand { clock, tie: Tie::Part }
    }
}

//! Expressions and statements.

use super::{
    Listing, distinct, joined,
    values::{record, value},
};
use crate::ir::{
    Arithmetic, Attempt, Body, Comparison, End, Expr, Failure, LocalId, Logic, Operation,
    Statement, Step, Stop, Type, Variable,
};

/// What the positions in a piece of code stand for.
#[derive(Clone)]
pub(crate) struct Names<'a> {
    state: Vec<(String, &'a Type)>,
    locals: Vec<(String, &'a Type)>,
    /// The functions of a rule, or the procedures of a node.
    pub(super) callees: Vec<String>,
}

impl<'a> Names<'a> {
    /// `state` is in the order in which `Variable::State` counts.
    pub(crate) fn new(
        state: impl IntoIterator<Item = (String, &'a Type)>,
        callees: Vec<String>,
    ) -> Self {
        Self { state: state.into_iter().collect(), locals: Vec::new(), callees }
    }

    /// The names for what is inside `body`, which include its locals.
    pub(crate) fn within(&self, body: &'a Body) -> Self {
        let state = self.state.iter().map(|variable| &variable.0);
        let names = distinct(state.chain(body.locals.iter().map(|local| &local.name)));
        let types = body.locals.iter().map(|local| &local.ty);
        Self {
            locals: names.into_iter().skip(self.state.len()).zip(types).collect(),
            ..self.clone()
        }
    }

    /// A line for each statement, each with its line break.
    pub(crate) fn body(&self, body: &'a Body) -> String {
        let mut listing = Listing::default();
        self.within(body).block(&body.block, &mut listing);
        listing.text
    }

    /// One line. If it has locals, `self` must come from [`Self::within`].
    pub(crate) fn expr(&self, expr: &Expr) -> String {
        let operand = |position: usize| self.operand(&expr.operands()[position]);
        let infix = |operator: &str| format!("{} {operator} {}", operand(0), operand(1));
        match expr {
            Expr::Bool(flag) => flag.to_string(),
            Expr::Int(integer) => integer.to_string(),
            Expr::Constant(constant, ty) => value(constant, ty),
            Expr::Variable(variable) => self.variable(*variable).0.clone(),
            Expr::Build(parts, Type::Record(fields)) => {
                record(fields.iter().zip(parts).map(|(field, part)| (&field.0, self.expr(part))))
            }
            Expr::Build(parts, _) => format!("[{}]", self.list(parts)),
            Expr::Apply(operation, operands, ty) => {
                let call = |name: &str| format!("{name}({})", self.list(operands));
                match operation {
                    Operation::Total(operator) => infix(arithmetic(*operator)),
                    Operation::Checked(operator) => infix(&format!("{}?", arithmetic(*operator))),
                    Operation::Negate => format!("-{}", operand(0)),
                    Operation::Cast => format!("{} as {}", operand(0), self.ty(ty)),
                    Operation::Narrow => format!("{} as? {}", operand(0), self.ty(ty)),
                    Operation::Max => call("max"),
                    Operation::IfKnown => call("if_known"),
                    Operation::Repeat => format!("[{}; {}]", operand(0), ty.length()),
                    Operation::Slice(from) => {
                        format!("{}[{from}..{}]", operand(0), from + ty.length())
                    }
                    Operation::CountIsBetween(least, most) => {
                        format!("{} in {least}..={most}", call("count"))
                    }
                }
            }
            Expr::Not(_) => format!("!{}", operand(0)),
            Expr::Arithmetic { operator, may_fault, .. } => {
                infix(&format!("{}{}", arithmetic(*operator), mark(*may_fault)))
            }
            Expr::Compare(operator, _) => infix(comparison(*operator)),
            Expr::Logic(Logic::And, _) => infix("&&"),
            Expr::Logic(Logic::Or, _) => infix("||"),
            Expr::If(parts) => {
                format!("if {} then {} else {}", self.expr(&parts[0]), operand(1), operand(2))
            }
            Expr::Field(whole, position) => match whole.ty(&|it| self.variable(it).1) {
                Type::Record(fields) => format!("{}.{}", operand(0), fields[*position].0),
                _ => format!("{}[{position}]", operand(0)),
            },
            Expr::Index { operands, may_fault } => {
                format!("{}[{}]{}", operand(0), self.expr(&operands[1]), mark(*may_fault))
            }
            Expr::Bit(operands) => format!("{}.bit({})", operand(0), self.expr(&operands[1])),
            Expr::QueueSize(_) => format!("{}.size", operand(0)),
            Expr::Peek { end, may_fault, .. } => {
                format!("{}.{}{}", operand(0), end_name(*end), mark(*may_fault))
            }
        }
    }

    /// In parentheses if it has an infix operator, so that no precedence has to be known.
    fn operand(&self, expr: &Expr) -> String {
        if is_infix(expr) { format!("({})", self.expr(expr)) } else { self.expr(expr) }
    }

    pub(super) fn list(&self, exprs: &[Expr]) -> String {
        joined(exprs.iter().map(|expr| self.expr(expr)), ", ")
    }

    /// The first `count` locals, with their types.
    pub(super) fn parameters(&self, count: usize) -> String {
        let locals = self.locals.iter().take(count);
        joined(locals.map(|(name, ty)| format!("{name}: {}", self.ty(ty))), ", ")
    }

    fn variable(&self, variable: Variable) -> &(String, &'a Type) {
        match variable {
            Variable::State(position) => &self.state[position],
            Variable::Local(local) => &self.locals[local.0],
        }
    }

    fn local(&self, local: LocalId) -> &str {
        &self.locals[local.0].0
    }

    /// What a statement that declares `locals` starts with.
    fn binding(&self, locals: &[LocalId]) -> String {
        let names = joined(locals.iter().map(|&local| self.local(local)), ", ");
        if locals.is_empty() { names } else { format!("let {names} = ") }
    }

    pub(super) fn block(&self, block: &[Statement], out: &mut Listing) {
        block.iter().for_each(|statement| self.statement(statement, out));
    }

    fn statement(&self, statement: &Statement, out: &mut Listing) {
        let expr = |expr: &Expr| self.expr(expr);
        match statement {
            Statement::Let(local, value) => out.line(self.binding(&[*local]) + &expr(value)),
            Statement::Assign { place, value } => {
                out.line(format!("{} := {}", expr(place), expr(value)))
            }
            Statement::Push { queue, end, item, may_fault } => {
                let (end, mark) = (end_name(*end), mark(*may_fault));
                out.line(format!("{}.push_{end}({}){mark}", expr(queue), expr(item)));
            }
            Statement::Pop { queue, end, into, may_fault } => {
                let (end, mark) = (end_name(*end), mark(*may_fault));
                out.line(format!("{}{}.pop_{end}(){mark}", self.binding(&[*into]), expr(queue)));
            }
            Statement::Call { function, arguments, into } => {
                let (binding, name) = (self.binding(into.as_slice()), &self.callees[function.0]);
                out.line(format!("{binding}{name}({})", self.list(arguments)));
            }
            Statement::If { condition, then, otherwise } => {
                out.nest(format!("if {}", expr(condition)), |out| self.block(then, out));
                out.section("else", |out| self.block(otherwise, out));
            }
            Statement::While { prelude, condition, body } => out.nest("loop", |out| {
                self.block(prelude, out);
                out.line(format!("break unless {}", expr(condition)));
                self.block(body, out);
            }),
            Statement::Repeat { counter, times, body } => {
                let head = format!("for {} in 0..{}", self.local(*counter), self.operand(times));
                out.nest(head, |out| self.block(body, out));
            }
            Statement::Shift(row) => out.line(format!("{}.shift()", expr(row))),
            Statement::SetBit { row, index } => {
                out.line(format!("{}.set_bit({})", expr(row), expr(index)))
            }
            Statement::Return(None) => out.line("return"),
            Statement::Return(Some(value)) => out.line(format!("return {}", expr(value))),
            Statement::Ensure { condition, failure, may_fault } => {
                let word = match failure {
                    Failure::Assertion => "assert",
                    Failure::FullQueue => "assert_room",
                };
                out.line(format!("{word}{} {}", mark(*may_fault), expr(condition)));
            }
            Statement::Evaluate(value) => out.line(format!("evaluate {}", expr(value))),
            Statement::Print(value) => out.line(format!("print {}", expr(value))),
            Statement::Output(parts) => out.line(format!("output {}", self.list(parts))),
            Statement::WithItem { item, array, index, body, .. } => {
                let head = format!(
                    "with {} = {}[{}]",
                    self.local(*item),
                    self.operand(array),
                    expr(index)
                );
                out.nest(head, |out| self.block(body, out));
            }
            Statement::Step(step) => out.line(self.step(step)),
            Statement::Attempt(attempt) => self.attempt(attempt, out),
        }
    }

    fn step(&self, Step { procedure, instance, arguments, into, guard }: &Step) -> String {
        let clause = |word: &str, expr: &Option<Expr>| {
            expr.as_ref().map_or(String::new(), |expr| format!(" {word} {}", self.expr(expr)))
        };
        let call = format!("{}({})", self.callees[*procedure], self.list(arguments));
        [self.binding(into), call, clause("on", instance), clause("when", guard)].concat()
    }

    fn attempt(&self, Attempt { values, then, handlers }: &Attempt, out: &mut Listing) {
        let values =
            values.iter().map(|(local, it)| format!("{} = {}", self.local(*local), self.expr(it)));
        out.nest(format!("try {}", joined(values, ", ")), |out| self.block(then, out));
        for (stop, handler) in handlers {
            out.nest(format!("on {}", stop_name(*stop)), |out| self.block(handler, out));
        }
    }
}

pub(super) fn is_infix(expr: &Expr) -> bool {
    use Operation::{Cast, Checked, CountIsBetween, Narrow, Total};
    matches!(
        expr,
        Expr::Arithmetic { .. }
            | Expr::Compare(..)
            | Expr::Logic(..)
            | Expr::If(_)
            | Expr::Apply(Total(_) | Checked(_) | Cast | Narrow | CountIsBetween(..), ..)
    )
}

fn mark(may_fault: bool) -> &'static str {
    if may_fault { "?" } else { "" }
}

fn end_name(end: End) -> &'static str {
    match end {
        End::First => "first",
        End::Last => "last",
    }
}

pub(super) fn stop_name(stop: Stop) -> &'static str {
    match stop {
        Stop::Overflow => "overflow",
        Stop::DivisionByZero => "division by zero",
    }
}

fn arithmetic(operator: Arithmetic) -> &'static str {
    match operator {
        Arithmetic::Add => "+",
        Arithmetic::Subtract => "-",
        Arithmetic::Multiply => "*",
        Arithmetic::Divide => "/",
        Arithmetic::Remainder => "%",
    }
}

fn comparison(operator: Comparison) -> &'static str {
    match operator {
        Comparison::Equal => "==",
        Comparison::NotEqual => "!=",
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Greater => ">",
        Comparison::GreaterOrEqual => ">=",
    }
}

//! Expressions. What remembers or searches becomes definitions of its own.

use super::{
    draft::{Draft, Frame, Guard, is_plain, read},
    ty, value, zero,
};
use crate::{
    frontend::lustre::{
        constant::evaluate,
        tree::{self, Binary, Clock, Kind, Selector, Unary},
    },
    ir::{Arithmetic, Block, Comparison, Expr, Logic, Operation, Statement, Type},
};

/// Higher expressions are cut with a `let`, for the sake of readers and of rustc's stack.
const HIGHEST: usize = 16;

/// A step of a path, lowered.
enum Turn {
    Field(usize),
    Index(Expr),
}

impl<'a> Draft<'_, 'a> {
    /// The value, whenever `clock` ticks.
    pub(super) fn expr(&mut self, frame: &mut Frame<'a>, expr: &tree::Expr, clock: Clock) -> Expr {
        let (ty, guard) = (ty(&expr.ty), self.guard(frame, clock));
        let lowered = self.expr_of_kind(frame, expr, &ty, clock);
        self.shallow(lowered, &ty, guard)
    }

    fn shallow(&mut self, expr: Expr, ty: &Type, guard: Guard) -> Expr {
        if expr.height() > HIGHEST { self.named("part", expr, ty, guard) } else { expr }
    }

    fn expr_of_kind(
        &mut self,
        frame: &mut Frame<'a>,
        expr: &tree::Expr,
        ty: &Type,
        clock: Clock,
    ) -> Expr {
        let guard = self.guard(frame, clock);
        let apply = |operation, operand| Expr::Apply(operation, vec![operand], ty.clone());
        if let Kind::Constant(_) | Kind::Build(_) | Kind::Repeat(_) = expr.kind
            && let Ok(constant) = evaluate(expr)
        {
            return Expr::constant(value(&constant, ty), ty);
        }
        match &expr.kind {
            Kind::Constant(_) => zero(ty),
            Kind::Variable(variable) => read(frame.locals[variable.0]),
            Kind::Unary(operator, operand) => match (operator, self.expr(frame, operand, clock)) {
                (Unary::Not, operand) => operand.inverted(),
                (Unary::Minus, operand) => apply(Operation::Negate, operand),
                (Unary::Cast(_), lowered) if operand.ty != expr.ty => {
                    apply(Operation::Cast, lowered)
                }
                (_, operand) => operand,
            },
            Kind::Binary(operator, operands) => {
                binary(*operator, operands.each_ref().map(|it| self.expr(frame, it, clock)), ty)
            }
            Kind::Pre(flow) => self.delayed(frame, (None, flow, 1), clock),
            Kind::Fby { first, flow, delay } => {
                self.delayed(frame, (Some(first), flow, *delay), clock)
            }
            Kind::Arrow(operands) => match &operands[1].kind {
                Kind::Pre(flow) if evaluate(&operands[0]).is_ok() => {
                    self.delayed(frame, (Some(&operands[0]), flow, 1), clock)
                }
                _ => {
                    let [first, later] =
                        operands.each_ref().map(|operand| self.expr(frame, operand, clock));
                    Expr::choose(self.has_started(guard), later, first)
                }
            },
            Kind::When(operand, variable, _) => {
                self.expr(frame, operand, frame.node.variables[variable.0].clock)
            }
            Kind::Current(variable) => self.held(frame, *variable),
            Kind::Merge(variable, operands) => {
                let mut arms: Vec<_> = operands
                    .iter()
                    .enumerate()
                    .map(|(tag, operand)| {
                        (
                            self.has_tag(frame, *variable, tag),
                            self.expr(frame, operand, Clock::On(*variable, tag)),
                        )
                    })
                    .collect();
                // `true` first.
                arms.rotate_left(usize::from(
                    frame.node.variables[variable.0].ty == tree::Type::BOOL,
                ));
                self.first_of(arms, ty, guard)
            }
            Kind::If(operands) => {
                let [condition, then, otherwise] =
                    operands.each_ref().map(|operand| self.expr(frame, operand, clock));
                Expr::choose(condition, then, otherwise)
            }
            Kind::Case(subject, patterns, operands) => {
                let (subject, subject_type) =
                    (frame.locals[subject.0], super::ty(&frame.node.variables[subject.0].ty));
                let matches = |pattern| {
                    Expr::compare(
                        Comparison::Equal,
                        read(subject),
                        Expr::constant(value(pattern, &subject_type), &subject_type),
                    )
                };
                let conditions = patterns.iter().map(matches).chain([Expr::Bool(true)]);
                let arms = conditions
                    .zip(operands)
                    .map(|(condition, operand)| (condition, self.expr(frame, operand, clock)))
                    .collect();
                self.first_of(arms, ty, guard)
            }
            Kind::Count { least, most, array } => {
                apply(Operation::CountIsBetween(*least, *most), self.expr(frame, array, clock))
            }
            Kind::Build(parts) => Expr::Build(
                parts.iter().map(|part| self.expr(frame, part, clock)).collect(),
                ty.clone(),
            ),
            Kind::Repeat(item) => apply(Operation::Repeat, self.expr(frame, item, clock)),
            Kind::Part(whole, position) => self.expr(frame, whole, clock).field(*position),
            Kind::Slice(whole, start) => {
                apply(Operation::Slice(*start), self.expr(frame, whole, clock))
            }
            Kind::Project { whole, path, default } => {
                let default = default
                    .as_ref()
                    .map_or_else(|| zero(ty), |default| self.expr(frame, default, clock));
                let (place, path) =
                    (self.place(frame, whole, clock), self.turns(frame, path, clock));
                let result = self.local("item", ty.clone());
                let search = self.along((place, &super::ty(&whole.ty)), &path, false, |value| {
                    Statement::Assign { place: read(result), value }
                });
                self.definitions
                    .push((vec![result], [vec![Statement::Let(result, default)], search].concat()));
                read(result)
            }
            Kind::With { whole, path, part } => {
                let (whole, value, path) = (
                    self.expr(frame, whole, clock),
                    self.expr(frame, part, clock),
                    self.turns(frame, path, clock),
                );
                let result = self.local("changed", ty.clone());
                let change = self.along((read(result), ty), &path, true, |place| {
                    Statement::Assign { place, value }
                });
                self.definitions
                    .push((vec![result], [vec![Statement::Let(result, whole)], change].concat()));
                read(result)
            }
        }
    }

    /// A value that can be borrowed.
    pub(super) fn place(&mut self, frame: &mut Frame<'a>, expr: &tree::Expr, clock: Clock) -> Expr {
        let (lowered, guard) = (self.expr(frame, expr, clock), self.guard(frame, clock));
        if is_plain(&lowered) {
            lowered
        } else {
            self.named("whole", lowered, &ty(&expr.ty), guard)
        }
    }

    /// The last condition is not asked.
    fn first_of(&mut self, arms: Vec<(Expr, Expr)>, ty: &Type, guard: Guard) -> Expr {
        let mut arms = arms.into_iter().rev();
        let last = arms.next().map_or_else(|| zero(ty), |arm| arm.1);
        arms.fold(last, |otherwise, (condition, then)| {
            self.shallow(Expr::choose(condition, then, otherwise), ty, guard)
        })
    }

    fn turns(&mut self, frame: &mut Frame<'a>, path: &[Selector], clock: Clock) -> Vec<Turn> {
        let turn = |selector: &Selector| match selector {
            Selector::Field(position) => Turn::Field(*position),
            Selector::Index(index) if index.ty == tree::Type::INT => {
                Turn::Index(self.expr(frame, index, clock))
            }
            // A `uint` that turns negative was out of range before.
            Selector::Index(index) => Turn::Index(Expr::Apply(
                Operation::Cast,
                vec![self.expr(frame, index, clock)],
                Type::Int,
            )),
        };
        path.iter().map(turn).collect()
    }

    /// Runs a statement on the place that `path` leads to, if every index is in range.
    fn along(
        &mut self,
        (whole, ty): (Expr, &Type),
        path: &[Turn],
        changes: bool,
        act: impl FnOnce(Expr) -> Statement,
    ) -> Block {
        match path {
            [] => vec![act(whole)],
            [Turn::Field(position), rest @ ..] => self.along(
                (Expr::Field(Box::new(whole), *position), ty.part(*position)),
                rest,
                changes,
                act,
            ),
            [Turn::Index(index), rest @ ..] => {
                let item = self.local("slot", ty.part(0).clone());
                let body = self.along((read(item), ty.part(0)), rest, changes, act);
                vec![Statement::WithItem {
                    item,
                    array: whole,
                    index: index.clone(),
                    changes,
                    body,
                }]
            }
        }
    }
}

fn binary(operator: Binary, [left, right]: [Expr; 2], ty: &Type) -> Expr {
    let comparison = match operator {
        Binary::And => return Expr::logic(Logic::And, left, right),
        Binary::Or => return Expr::logic(Logic::Or, left, right),
        Binary::Implies => return Expr::logic(Logic::Or, left.inverted(), right),
        Binary::Equal => Comparison::Equal,
        Binary::NotEqual | Binary::Xor => Comparison::NotEqual,
        Binary::Less => Comparison::Less,
        Binary::LessOrEqual => Comparison::LessOrEqual,
        Binary::Greater => Comparison::Greater,
        Binary::GreaterOrEqual => Comparison::GreaterOrEqual,
        Binary::Add
        | Binary::Subtract
        | Binary::Multiply
        | Binary::Divide
        | Binary::Div
        | Binary::Mod => {
            let arithmetic = match operator {
                Binary::Add => Arithmetic::Add,
                Binary::Subtract => Arithmetic::Subtract,
                Binary::Multiply => Arithmetic::Multiply,
                Binary::Mod => Arithmetic::Remainder,
                _ => Arithmetic::Divide,
            };
            return Expr::Apply(Operation::Total(arithmetic), vec![left, right], ty.clone());
        }
    };
    Expr::Compare(comparison, Box::new([left, right]))
}

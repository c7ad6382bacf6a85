//! Integer time wraps, so points in time are subtracted and compared by how far apart they are.

use rustc_hash::FxHashMap;

use super::{Checker, Meaning, Operand, numbers::converted};
use crate::{
    frontend::rules::{
        ast::{self, Rule, StatementKind},
        tree::{Arithmetic, Expr, Kind, Type, Value, VariableId},
    },
    source::Span,
};

/// Is an integer a point in time?
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Moment {
    No,
    /// Now or earlier.
    Past,
    /// On either side of now.
    Shifted,
}

impl Checker<'_> {
    /// A variable that is ever given a point in time holds one.
    pub(super) fn find_moments(&mut self, rules: &[Rule]) {
        let time = self.program.time;
        let (mut pending, mut readers) = (Vec::new(), FxHashMap::<VariableId, Vec<_>>::default());
        for rule in rules.iter().filter(|_| time.is_integer()) {
            rule.visit(&mut |statement| {
                if let StatementKind::Assign(name, value) = statement
                    && let Some(&(Meaning::Variable(target), _)) = self.names.get(&name.text)
                {
                    pending.push((target, value));
                    self.moment_of(value, &mut |read| {
                        readers.entry(read).or_default().push((target, value))
                    });
                }
            });
        }
        while let Some((target, value)) = pending.pop() {
            let moment = self.moment_of(value, &mut drop);
            let variable = &mut self.program.variables[target.0];
            if moment != Moment::No
                && self.may_take_time[target.0]
                && let Value::Real(initial) = variable.initial
                && initial.fract() == 0.0
                && time.holds(initial as i128)
            {
                (variable.ty, variable.initial) = (time, Value::Integer(initial as i128));
            }
            if moment > self.moments[target.0] && variable.ty.is_integer() {
                self.moments[target.0] = moment;
                pending.extend(readers.get(&target).into_iter().flatten());
            }
        }
    }

    /// `on_read` gets the variables that the answer depends on.
    fn moment_of(&self, expr: &ast::Expr, on_read: &mut impl FnMut(VariableId)) -> Moment {
        let shifted = |moment| if moment == Moment::No { moment } else { Moment::Shifted };
        match &expr.kind {
            ast::Kind::Now | ast::Kind::TimeOf(_) => Moment::Past,
            ast::Kind::Name(name) => match self.names.get(name) {
                Some(&(Meaning::Variable(variable), _)) => {
                    on_read(variable);
                    self.moments[variable.0]
                }
                _ => Moment::No,
            },
            ast::Kind::Arithmetic(Arithmetic::Add, operands) => shifted(
                self.moment_of(&operands[0], on_read).max(self.moment_of(&operands[1], on_read)),
            ),
            ast::Kind::Arithmetic(Arithmetic::Subtract, operands)
                if self.is_constant(&operands[1]) =>
            {
                shifted(self.moment_of(&operands[0], on_read))
            }
            _ => Moment::No,
        }
    }

    fn is_constant(&self, expr: &ast::Expr) -> bool {
        match &expr.kind {
            ast::Kind::Number(_) => true,
            ast::Kind::Name(name) => {
                matches!(self.names.get(name), Some((Meaning::Constant(_), _)))
            }
            ast::Kind::Arithmetic(_, operands) => operands.iter().all(|it| self.is_constant(it)),
            _ => false,
        }
    }

    /// Integers of which one is a point in time, moved by the other.
    pub(super) fn shift(&self, operator: Arithmetic, operands: [Expr; 2], span: Span) -> Operand {
        let ty = self.program.time;
        let kind = Kind::Wrapping(operator, Box::new(operands.map(|operand| wrapped(operand, ty))));
        Operand::Typed(Expr { kind, ty, span }, Moment::Shifted)
    }

    /// The first less the second. It is right for any two past times within one period of now, and
    /// otherwise for two within half a period of each other.
    pub(super) fn distance(&self, operands: [Expr; 2], moments: [Moment; 2], span: Span) -> Expr {
        let time = self.program.time;
        let [later, earlier] = operands.map(|operand| wrapped(operand, time));
        if moments.contains(&Moment::Shifted) {
            let kind = Kind::Wrapping(Arithmetic::Subtract, Box::new([later, earlier]));
            return wrapped(Expr { kind, ty: time, span }, time.with_sign(true));
        }
        let age =
            |moment| Expr { kind: Kind::Age(Box::new(moment)), ty: time.with_sign(false), span };
        if matches!(later.kind, Kind::Now) {
            return age(earlier);
        }
        let ty = if Type::I32.holds_all_of(time.with_sign(false)) { Type::I32 } else { Type::I64 };
        let ages = [earlier, later].map(|moment| converted(age(moment), ty));
        Expr { kind: Kind::Arithmetic(Arithmetic::Subtract, Box::new(ages)), ty, span }
    }
}

fn wrapped(expr: Expr, ty: Type) -> Expr {
    if expr.ty == ty {
        expr
    } else {
        Expr { span: expr.span, kind: Kind::Wrap(Box::new(expr)), ty }
    }
}

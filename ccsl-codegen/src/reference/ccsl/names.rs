//! What the names of a block mean, and the numbers that are made from them.

use std::{cell::Cell, collections::BTreeMap};

use super::{Outcome, expression::Word, model::Operand};
use crate::{
    frontend::ccsl::ast::{Constant, Expr, ExprKind, Operator},
    reference::Undefined,
};

#[derive(Default)]
pub(super) struct Names<'a> {
    /// The constants of the files, unless these are they.
    outer: Option<&'a Names<'a>>,
    own: BTreeMap<&'a str, Meaning<'a>>,
}

enum Meaning<'a> {
    Clock(Operand),
    Number(i32),
    /// Worked out when it is first used, since it may use those declared after it.
    Constant(&'a Expr, Cell<Progress>),
}

#[derive(Clone, Copy)]
enum Progress {
    Untouched,
    Started,
    Known(i32),
}

impl<'a> Names<'a> {
    pub(super) fn inside(outer: &'a Self) -> Self {
        Self { outer: Some(outer), own: BTreeMap::new() }
    }

    pub(super) fn declare_clock(&mut self, name: &'a str, clock: Operand) {
        self.own.insert(name, Meaning::Clock(clock));
    }

    pub(super) fn declare_number(&mut self, name: &'a str, value: i32) {
        self.own.insert(name, Meaning::Number(value));
    }

    pub(super) fn declare_constant(&mut self, Constant { name, value }: &'a Constant) {
        self.own.insert(&name.text, Meaning::Constant(value, Cell::new(Progress::Untouched)));
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.own.contains_key(name) || self.outer.is_some_and(|outer| outer.is_declared(name))
    }

    pub(super) fn clock(&self, name: &str) -> Option<Operand> {
        if let Meaning::Clock(clock) = self.own.get(name)? { Some(*clock) } else { None }
    }

    /// Tells a number from a clock, where either may stand.
    pub(super) fn is_number(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Int(_) => true,
            ExprKind::Name(name) => {
                self.is_declared(&name.text) && self.clock(&name.text).is_none()
            }
            ExprKind::Chain { first, .. } => self.is_number(first),
            _ => false,
        }
    }

    pub(super) fn number(&self, expr: &Expr) -> Outcome<i32> {
        match &expr.kind {
            ExprKind::Int(value) => Ok(*value),
            ExprKind::Name(name) => self.named_number(&name.text),
            ExprKind::Chain { first, rest } => {
                rest.iter().try_fold(self.number(first)?, |left, (operator, right)| {
                    calculate(left, *operator, self.number(right)?)
                })
            }
            _ => Err(Undefined("a number is wanted, and something else is given".into())),
        }
    }

    pub(super) fn at_least(&self, least: usize, expr: &Expr) -> Outcome<usize> {
        at_least(least, self.number(expr)?)
    }

    /// One whose letters are at least `least`.
    pub(super) fn word(&self, least: usize, expr: &Expr) -> Outcome<Word> {
        let ExprKind::Word { prefix, period } = &expr.kind else {
            return Err(Undefined("a word is wanted, and something else is given".into()));
        };
        let letters = |letters: &[Expr]| -> Outcome<Vec<usize>> {
            letters.iter().map(|letter| self.at_least(least, letter)).collect()
        };
        Ok(Word { prefix: letters(prefix)?, period: letters(period)? })
    }

    fn named_number(&self, name: &str) -> Outcome<i32> {
        match (self.own.get(name), self.outer) {
            (Some(Meaning::Number(value)), _) => Ok(*value),
            (Some(Meaning::Constant(expr, progress)), _) => {
                let value = match progress.replace(Progress::Started) {
                    Progress::Untouched => self.number(expr)?,
                    Progress::Started => return Err(Undefined(format!("`{name}` uses itself"))),
                    Progress::Known(value) => value,
                };
                progress.set(Progress::Known(value));
                Ok(value)
            }
            (None, Some(outer)) => outer.named_number(name),
            _ => Err(Undefined(format!("`{name}` is not a number"))),
        }
    }
}

pub(super) fn at_least(least: usize, value: i32) -> Outcome<usize> {
    let fitting = usize::try_from(value).ok().filter(|&value| value >= least);
    fitting.ok_or_else(|| Undefined(format!("{value} is less than {least}")))
}

fn calculate(left: i32, operator: Operator, right: i32) -> Outcome<i32> {
    let (left, right) = (i64::from(left), i64::from(right));
    let exact = match operator {
        Operator::Plus => Some(left + right),
        Operator::Minus => Some(left - right),
        Operator::Times => Some(left * right),
        Operator::Divide => left.checked_div(right),
        Operator::Remainder => left.checked_rem(right),
    };
    let fitting = exact.and_then(|exact| i32::try_from(exact).ok());
    fitting.ok_or_else(|| Undefined("a number overflows, or is divided by zero".into()))
}

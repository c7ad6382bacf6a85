//! Recognises rules whose tests and actions each relate one variable to one constant.

use crate::ir::{
    Arithmetic, Comparison, Expr, Formula, Rule, StateVariable, Statement, Type, Variable,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Query {
    Nonzero,
    Less,
    Equal,
    Overlap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Change {
    Count,
    Assign,
    Shift,
    Include,
}

/// A test or a statement without its constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Form<Kind> {
    /// Its position in the rule.
    pub(crate) variable: usize,
    pub(crate) kind: Kind,
    /// A query is negated, or a count goes down.
    pub(crate) is_reversed: bool,
}

/// What the rules of one vector group have in common.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Shape<'r> {
    pub(super) ports_and_variables: [usize; 2],
    formulas: Vec<&'r Formula>,
    pub(super) tests: Vec<Form<Query>>,
    /// By case.
    pub(super) actions: Vec<Vec<Form<Change>>>,
}

/// The rest of a rule, in the same order.
#[derive(PartialEq)]
pub(super) struct Constants {
    pub(super) tests: Vec<u32>,
    pub(super) actions: Vec<Vec<u32>>,
}

/// How many bits it needs, if it can be sliced.
pub(super) fn planes(variable: &StateVariable) -> Option<usize> {
    match variable.ty {
        _ if variable.is_shared => None,
        Type::Bool => Some(1),
        Type::Bits(length @ 1..=32) => Some(length),
        Type::Int if variable.range.low >= 0 => {
            Some(variable.range.high.checked_ilog2().map_or(1, |top| top as usize + 1))
        }
        _ => None,
    }
}

pub(super) fn take_apart(rule: &Rule) -> Option<(Shape<'_>, Constants)> {
    let planes: Vec<usize> = rule.variables.iter().map(planes).collect::<Option<_>>()?;
    if rule.defines || planes.is_empty() {
        return None;
    }
    fn fitting<Kind>(planes: &[usize], (form, constant): Parts<Kind>) -> Option<(Form<Kind>, u32)> {
        let constant = u32::try_from(constant).ok()?;
        (u64::from(constant) >> planes[form.variable] == 0).then_some((form, constant))
    }
    let tests = rule.tests.iter().map(|test| fitting(&planes, query(test.body.as_expr()?)?));
    let (test_forms, tests) = tests.collect::<Option<_>>()?;
    let actions = rule.cases.iter().map(|case| {
        let statements = case.action.block.iter();
        statements.map(|statement| fitting(&planes, change(statement)?)).collect()
    });
    let (action_forms, actions) = actions.collect::<Option<_>>()?;
    let whens = rule.cases.iter().map(|case| &case.when);
    let shape = Shape {
        ports_and_variables: [rule.ports.len(), planes.len()],
        formulas: [&rule.allows, &rule.limits].into_iter().chain(whens).collect(),
        tests: test_forms,
        actions: action_forms,
    };
    Some((shape, Constants { tests, actions }))
}

/// A form and its constant, which may be too large for it.
type Parts<Kind> = (Form<Kind>, i64);

fn parts<Kind>(place: &Expr, kind: Kind, is_reversed: bool, constant: i64) -> Option<Parts<Kind>> {
    let Expr::Variable(Variable::State(variable)) = *place else { return None };
    Some((Form { variable, kind, is_reversed }, constant))
}

fn bit(index: &Expr) -> Option<i64> {
    if let Expr::Int(index @ 0..32) = index { Some(1 << index) } else { None }
}

fn query(test: &Expr) -> Option<Parts<Query>> {
    match test {
        Expr::Not(inner) => {
            let (form, constant) = query(inner)?;
            Some((Form { is_reversed: !form.is_reversed, ..form }, constant))
        }
        Expr::Bit(operands) => parts(&operands[0], Query::Overlap, false, bit(&operands[1])?),
        Expr::Compare(comparison, operands) => {
            let (place, comparison, constant) = match &**operands {
                [place, Expr::Int(constant)] => (place, *comparison, i64::from(*constant)),
                [Expr::Int(constant), place] => {
                    (place, comparison.mirrored(), i64::from(*constant))
                }
                _ => return None,
            };
            let (kind, is_reversed, constant) = match comparison {
                Comparison::Equal => (Query::Equal, false, constant),
                Comparison::NotEqual => (Query::Equal, true, constant),
                Comparison::Less => (Query::Less, false, constant),
                Comparison::GreaterOrEqual => (Query::Less, true, constant),
                Comparison::LessOrEqual => (Query::Less, false, constant + 1),
                Comparison::Greater => (Query::Less, true, constant + 1),
            };
            match (kind, constant) {
                (Query::Equal, 0) | (Query::Less, 1) => {
                    parts(place, Query::Nonzero, !is_reversed, 0)
                }
                _ => parts(place, kind, is_reversed, constant),
            }
        }
        flag => parts(flag, Query::Nonzero, false, 0),
    }
}

fn change(statement: &Statement) -> Option<Parts<Change>> {
    match statement {
        Statement::Shift(row) => parts(row, Change::Shift, false, 0),
        Statement::SetBit { row, index } => parts(row, Change::Include, false, bit(index)?),
        Statement::Assign { place, value } => match value {
            Expr::Bool(value) => parts(place, Change::Assign, false, i64::from(*value)),
            Expr::Int(value) => parts(place, Change::Assign, false, i64::from(*value)),
            Expr::Arithmetic { operator, operands, may_fault: false }
                if matches!(operator, Arithmetic::Add | Arithmetic::Subtract)
                    && (&operands[0], &operands[1]) == (place, &Expr::Int(1)) =>
            {
                parts(place, Change::Count, *operator == Arithmetic::Subtract, 0)
            }
            _ => None,
        },
        _ => None,
    }
}

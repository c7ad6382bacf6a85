//! The one meeting point of the languages and the back end: typed state, code over it, and constraints.

mod build;
mod code;
mod controller;
mod formula;
mod ranges;
mod trial;
mod types;
mod usage;

pub(crate) use code::{
    Arithmetic, Block, Body, Comparison, End, Expr, Failure, Function, FunctionId, Local, LocalId,
    Logic, Statement, Variable,
};
pub(crate) use controller::{
    Case, Clock, ClockId, Constraint, Controller, Rule, RuleId, StateId, StateVariable, Test,
};
pub(crate) use formula::{Formula, TestTable};
pub(crate) use ranges::{Interval, bound_ranges};
pub(crate) use trial::{after_trial, trial};
pub(crate) use types::{Type, Value};
pub(crate) use usage::Usage;

//! The one meeting point of the languages and the back end: typed state, code over it, and constraints.

mod anti_unification;
mod builder;
mod controller;
mod decision;
mod draft;
mod expression;
mod fault_precheck;
mod fold;
mod formula;
mod interpreter;
mod interval;
mod lifecycle;
mod monitor;
mod node;
#[cfg(feature = "cli")]
pub(crate) mod print;
mod statement;
mod types;
mod usage;
mod value_set;
mod width;

pub(crate) use anti_unification::{lift_numbers, take_numbers};
pub(crate) use builder::Builder;
pub(crate) use controller::{
    Case, Clock, ClockId, ClockKind, Constraint, Controller, ModeSet, Origin, Rule, RuleId, State,
    StateId, StateVariable, Test,
};
pub(crate) use decision::{Check, Decision, Effect, Guard, Reactions, Subject, Update};
pub(crate) use draft::Draft;
pub(crate) use expression::{
    Arithmetic, Comparison, End, Expr, LocalId, Logic, Operation, Stop, Variable,
};
pub(crate) use fault_precheck::{after_precheck, fault_precheck};
pub(crate) use formula::{Formula, TestTable};
pub(crate) use interpreter::Interpreter;
#[cfg(feature = "cli")]
pub(crate) use interpreter::{Fault, Reading};
pub(crate) use interval::Interval;
pub(crate) use lifecycle::{Condition, Life, Lifecycle, Order, Routine};
pub(crate) use monitor::{Breach, BreachKind, Event, Monitor};
pub(crate) use node::{Node, Port, Procedure};
pub(crate) use statement::{
    Attempt, Block, Body, Failure, Function, FunctionId, Local, Statement, Step,
};
pub(crate) use types::{Number, Type, Value};
pub(crate) use usage::Usage;
pub(crate) use value_set::ValueSet;
pub(crate) use width::Narrow;

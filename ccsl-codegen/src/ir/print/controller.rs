//! A controller. Each constraint shows its rule with its own clocks and variables filled in.

use std::fmt::{self, Display};

use super::{
    Listing,
    code::{Names, is_infix},
    decision::Trees,
    distinct, joined, origin,
    term::Term,
    values::{state_names, value},
};
use crate::ir::{ClockKind, Condition, Constraint, Controller, Formula, Order};

impl Display for Controller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = state_names(&self.state);
        let types = self.state.iter().map(|state| &state.variable.ty);
        let printer = Printer {
            controller: self,
            clocks: distinct(self.clocks.iter().map(|clock| &clock.name)),
            routines: distinct(self.lifecycle.routines.iter().map(|routine| &routine.name)),
            names: Names::new(state.iter().cloned().zip(types), Vec::new()),
            state,
        };
        let mut listing = Listing::default();
        listing.nest(format!("controller {}", self.name), |out| {
            printer.declarations(out);
            self.constraints
                .iter()
                .enumerate()
                .for_each(|(at, it)| printer.constraint(at, it, out));
            out.section("lifecycle", |out| printer.lifecycle(out));
            Trees { controller: self, clocks: &printer.clocks, state: &printer.state }.list(out);
        });
        listing.fmt(f)
    }
}

struct Printer<'a> {
    controller: &'a Controller,
    clocks: Vec<String>,
    state: Vec<String>,
    routines: Vec<String>,
    /// For the lifecycle, whose code numbers variables by `StateId`.
    names: Names<'a>,
}

impl Printer<'_> {
    fn declarations(&self, out: &mut Listing) {
        for (clock, name) in self.controller.clocks.iter().zip(&self.clocks) {
            let kind = match clock.kind {
                ClockKind::Input => "input",
                ClockKind::Visible => "clock",
                ClockKind::Free => "free clock",
                ClockKind::Defined => "defined clock",
            };
            let death = clock.dead_flag.map(|flag| format!(", dead if {}", self.state[flag.0]));
            out.line(format!("{kind} {name}{}", death.unwrap_or_default()));
        }
        for (state, name) in self.controller.state.iter().zip(&self.state) {
            out.line(format!("state {}", self.names.declaration(name, state)));
        }
        for set in &self.controller.mode_sets {
            let modes = joined(set.modes.iter().map(|mode| &mode.0), ", ");
            out.line(format!("modes {} in {}: {modes}", set.name, self.state[set.present.0]));
        }
    }

    fn constraint(&self, position: usize, constraint: &Constraint, out: &mut Listing) {
        let rule = self.controller.rule_of(constraint);
        let clocks = Vec::from_iter(constraint.clocks.iter().map(|clock| &*self.clocks[clock.0]));
        let state = constraint.state.iter().map(|variable| self.state[variable.0].clone());
        let types = rule.variables.iter().map(|variable| &variable.ty);
        let names =
            Names::new(state.zip(types), distinct(rule.functions.iter().map(|it| &it.name)));
        let origin = origin(&self.controller.origins[constraint.origin]);
        out.nest(format!("constraint {position}, {origin}"), |out| {
            out.line(format!("rule {}({})", rule.name, clocks.join(", ")));
            for (function, name) in rule.functions.iter().zip(&names.callees) {
                let inner = names.within(&function.body);
                let head = format!("function {name}({})", inner.parameters(function.parameters));
                out.nest(head, |out| inner.block(&function.body.block, out));
            }
            for (index, test) in rule.tests.iter().enumerate() {
                match test.body.as_expr() {
                    Some(expr) => out.line(format!("test ${index}: {}", names.expr(expr))),
                    None => out.nest(format!("test ${index}"), |out| {
                        names.body(&test.body).lines().for_each(|line| out.line(line));
                    }),
                }
            }
            let verb = if rule.defines { "defines" } else { "allows" };
            out.line(format!("{verb} {}", formula(&rule.allows, &clocks)));
            if rule.limits != Formula::TRUE {
                out.line(format!("limits {}", formula(&rule.limits, &clocks)));
            }
            for case in &rule.cases {
                out.nest(format!("case {}", formula(&case.when, &clocks)), |out| {
                    names.body(&case.action).lines().for_each(|line| out.line(line));
                });
            }
        });
    }

    fn lifecycle(&self, out: &mut Listing) {
        let lifecycle = &self.controller.lifecycle;
        for (routine, name) in lifecycle.routines.iter().zip(&self.routines) {
            out.nest(format!("routine {name}"), |out| self.orders(&routine.orders, out));
        }
        let settle = format!("to settle, at most {} times", lifecycle.most_passes);
        out.section(settle, |out| self.orders(&lifecycle.settle, out));
        out.section("after a step", |out| self.orders(&lifecycle.after_step, out));
    }

    fn orders(&self, orders: &[Order], out: &mut Listing) {
        for order in orders {
            match order {
                Order::Set(variable, new) => {
                    let new = value(new, &self.controller.state[variable.0].variable.ty);
                    out.line(format!("{} := {new}", self.state[variable.0]));
                }
                Order::First(arms) => {
                    for (position, (condition, orders)) in arms.iter().enumerate() {
                        let word = if position == 0 { "if" } else { "else if" };
                        let head = format!("{word} {}", self.condition(condition));
                        out.nest(head, |out| self.orders(orders, out));
                    }
                }
                Order::Run(routine) => out.line(format!("run {}", self.routines[*routine])),
                Order::Again => out.line("unsettle"),
                Order::Settle => out.line("settle"),
            }
        }
    }

    fn condition(&self, condition: &Condition) -> Term {
        let each = |parts: &[Condition]| Vec::from_iter(parts.iter().map(|it| self.condition(it)));
        match condition {
            Condition::Ticks(clock) => Term::atom(&self.clocks[clock.0]),
            Condition::IsUnsettled => Term::atom("unsettled"),
            Condition::Holds(expr) if is_infix(expr) => Term::Infix(self.names.expr(expr)),
            Condition::Holds(expr) => Term::atom(self.names.expr(expr)),
            Condition::Test { constraint, test } => Term::atom(format!("${test}@{constraint}")),
            Condition::Not(inner) => self.condition(inner).negated(),
            Condition::All(parts) => Term::all(each(parts)),
            Condition::Any(parts) => Term::any(each(parts)),
        }
    }
}

/// `clocks` are by port.
fn formula(whole: &Formula, clocks: &[&str]) -> Term {
    let each = |parts: &[Formula]| Vec::from_iter(parts.iter().map(|part| formula(part, clocks)));
    match whole {
        Formula::Ticks(port) => Term::atom(clocks[*port]),
        Formula::Only(ports) => {
            Term::atom(format!("only({})", joined(ports.iter().map(|&port| clocks[port]), ", ")))
        }
        Formula::Test(test) => Term::atom(format!("${test}")),
        Formula::Not(inner) => formula(inner, clocks).negated(),
        Formula::All(parts) => Term::all(each(parts)),
        Formula::Any(parts) => Term::any(each(parts)),
        Formula::AtMostOne(parts) => {
            Term::atom(format!("at_most_one({})", joined(each(parts), ", ")))
        }
    }
}

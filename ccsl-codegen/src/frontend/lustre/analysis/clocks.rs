//! Deduces the clock of every flow, and checks that flows which meet have the same one.

use super::Setting;
use crate::{
    frontend::lustre::tree::{Call, Clock, Expr, Kind, Node, VariableId},
    graph::{self, Partition},
    source::{Class, Problem, Problems, Reported, Span},
};

/// Stands for a clock that may not be known yet. The first are those of the variables.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Unknown(usize);

/// A clock, and the place that has it.
type Placed = (Unknown, Span);

/// Shown once all is deduced, since the name of a clock spells out those that it is sampled from.
struct Clash {
    message: String,
    sides: [(Clock, Span); 2],
}

/// `current` of a variable: its result is one level faster.
struct Held {
    operand: VariableId,
    result: Placed,
}

struct Deduction<'a> {
    node: &'a Node,
    setting: &'a Setting<'a>,
    /// Unknowns that are equal lead to one of them, which holds what is known.
    groups: Partition,
    known: Vec<Option<Clock>>,
    held: Vec<Held>,
    clashes: Vec<Clash>,
    problems: Vec<Problem>,
}

pub(super) fn deduce(
    node: &mut Node,
    setting: &Setting,
    problems: &mut Problems,
) -> Result<(), Reported> {
    let mut fail = |found: Vec<Problem>| {
        let mut outcome = Ok(());
        for problem in found {
            outcome = Err(problems.error(problem.class(Class::Clock)));
        }
        outcome
    };
    fail(check_chains(node, false))?;
    let is_open = |position: usize, clock| {
        clock == Clock::Base
            && position >= node.inputs
            && (!setting.is_strict || node.variables[position].is_anonymous)
    };
    let known = node.variables.iter().enumerate().map(|(position, variable)| {
        Some(variable.clock).filter(|&clock| !is_open(position, clock))
    });
    let (held, clashes, found) = Default::default();
    let mut deduction = Deduction {
        node,
        setting,
        groups: Partition::new(node.variables.len()),
        known: known.collect(),
        held,
        clashes,
        problems: found,
    };
    for equation in &node.equations {
        let (name, value) =
            (&node.variables[equation.target.0].name, deduction.expr(&equation.value));
        deduction.unify(
            &format!("`{name}` and its value"),
            value,
            (Unknown(equation.target.0), equation.span),
        );
    }
    let bases: Vec<Unknown> = node.calls.iter().map(|call| deduction.call(call)).collect();
    deduction.settle_held();

    let variables: Vec<Clock> =
        (0..node.variables.len()).map(|variable| deduction.decided(Unknown(variable))).collect();
    let bases: Vec<Clock> = bases.into_iter().map(|base| deduction.decided(base)).collect();
    let Deduction { clashes, problems: mut found, .. } = deduction;
    node.variables.iter_mut().zip(variables).for_each(|(variable, clock)| variable.clock = clock);
    node.calls.iter_mut().zip(bases).for_each(|(call, clock)| call.clock = clock);
    found.extend(clashes.into_iter().map(|clash| clash.explain(node)));
    fail(if found.is_empty() { check_chains(node, setting.is_strict) } else { found })?;
    drop_needless_holds(node);
    Ok(())
}

impl Clash {
    fn explain(self, node: &Node) -> Problem {
        let [(one, here), (other, there)] =
            self.sides.map(|(clock, span)| (node.describe(clock), span));
        let problem = Problem::error(
            here,
            format!("{} are on different clocks: `{other}` and `{one}`", self.message),
        );
        problem.label(format!("this is on `{one}`")).related(there, format!("this is on `{other}`"))
    }
}

/// No clock is sampled from itself, and a caller can tell the clock of each input.
fn check_chains(node: &Node, is_strict: bool) -> Vec<Problem> {
    let edges: Vec<Vec<usize>> = node
        .variables
        .iter()
        .map(|variable| Vec::from_iter(variable.clock.variable().map(|id| id.0)))
        .collect();
    if let Err(cycle) = graph::sorted(&edges) {
        let names: Vec<&str> =
            cycle.iter().chain(&cycle[..1]).map(|&id| node.variables[id].name.as_str()).collect();
        let problem = Problem::error(
            node.variables[cycle[0]].span,
            format!("the clock of `{}` depends on itself", names[0]),
        );
        return vec![problem.cycle(names, "is clocked on")];
    }
    let interface = node.inputs + if is_strict { node.outputs } else { 0 };
    let misplaced =
        node.variables[..interface].iter().enumerate().filter_map(|(position, variable)| {
            let (reach, rule) = if position < node.inputs {
                (node.inputs, "an input can be clocked only on an input")
            } else {
                (interface, "an output cannot be clocked on a local")
            };
            let clock =
                &node.variables[variable.clock.variable().filter(|clock| clock.0 >= reach)?.0];
            Some(Problem::error(variable.span, rule).related(clock.span, "this is its clock"))
        });
    misplaced.collect()
}

/// `current` of a flow that is on the clock of its context already is that flow.
fn drop_needless_holds(node: &mut Node) {
    fn simplify(expr: &mut Expr, clocks: &[Clock]) {
        if let Kind::Current(variable) = expr.kind
            && clocks[variable.0] == Clock::Base
        {
            expr.kind = Kind::Variable(variable);
        }
        expr.operands_mut().into_iter().for_each(|operand| simplify(operand, clocks));
    }
    let clocks: Vec<Clock> = node.variables.iter().map(|variable| variable.clock).collect();
    let arguments = node.calls.iter_mut().flat_map(|call| &mut call.arguments);
    node.equations
        .iter_mut()
        .map(|equation| &mut equation.value)
        .chain(arguments)
        .for_each(|expr| simplify(expr, &clocks));
}

impl Deduction<'_> {
    fn fresh(&mut self, known: Option<Clock>) -> Unknown {
        self.known.push(known);
        Unknown(self.groups.add())
    }

    fn leader(&mut self, Unknown(member): Unknown) -> usize {
        self.groups.leader(member)
    }

    fn clock(&mut self, unknown: Unknown) -> Option<Clock> {
        let leader = self.leader(unknown);
        self.known[leader]
    }

    /// The base clock, if nothing decides.
    fn decided(&mut self, unknown: Unknown) -> Clock {
        self.clock(unknown).unwrap_or(Clock::Base)
    }

    fn unify(&mut self, what: &str, (one, here): Placed, (other, there): Placed) {
        let (one, other) = (self.leader(one), self.leader(other));
        match (self.known[one], self.known[other]) {
            (Some(mine), Some(theirs)) if mine != theirs => self
                .clashes
                .push(Clash { message: what.to_owned(), sides: [(mine, here), (theirs, there)] }),
            (mine, theirs) => {
                self.groups.join(one, other);
                self.known[one.min(other)] = theirs.or(mine);
            }
        }
    }

    fn expr(&mut self, expr: &Expr) -> Placed {
        let of = |variable: VariableId| (Unknown(variable.0), self.node.variables[variable.0].span);
        let clock = match &expr.kind {
            Kind::Variable(variable) => Unknown(variable.0),
            Kind::When(operand, variable, tag) => {
                let (sampler, operand) = (of(*variable), self.expr(operand));
                self.unify("a flow and the variable that samples it", operand, sampler);
                self.fresh(Some(Clock::On(*variable, *tag)))
            }
            Kind::Current(operand) => {
                let result = self.fresh(None);
                self.held.push(Held { operand: *operand, result: (result, expr.span) });
                result
            }
            Kind::Merge(variable, operands) => {
                let place = of(*variable).1;
                for (tag, operand) in operands.iter().enumerate() {
                    let (operand, wanted) =
                        (self.expr(operand), self.fresh(Some(Clock::On(*variable, tag))));
                    self.unify("an arm of `merge` and its operand", operand, (wanted, place));
                }
                Unknown(variable.0)
            }
            _ => {
                // A constant takes the clock of its context.
                let mut common: Option<Placed> = expr.variable().map(of);
                for operand in expr.operands() {
                    let operand = self.expr(operand);
                    match common {
                        Some(first) if self.clock(first.0).is_some() => {
                            self.unify("these operands", operand, first)
                        }
                        _ => common
                            .replace(operand)
                            .into_iter()
                            .for_each(|first| self.unify("these operands", operand, first)),
                    }
                }
                common.map_or_else(|| self.fresh(None), |common| common.0)
            }
        };
        (clock, expr.span)
    }

    /// Gives the callee's base clock.
    fn call(&mut self, call: &Call) -> Unknown {
        let (callee, base) = (&self.setting.nodes[call.callee.0], self.fresh(None));
        let arguments: Vec<Placed> =
            call.arguments.iter().map(|argument| self.expr(argument)).collect();
        let targets = call
            .targets
            .iter()
            .map(|target| (Unknown(target.0), self.node.variables[target.0].span));
        let mut base_place = call.span;
        for (position, (inner, outer)) in callee
            .variables
            .iter()
            .zip(arguments.into_iter().chain(targets.collect::<Vec<_>>()))
            .enumerate()
        {
            let wanted =
                match inner.clock {
                    Clock::Base => (base, base_place),
                    Clock::On(clock, tag) => match self.outer_name(call, callee, clock) {
                        Ok(variable) => (self.fresh(Some(Clock::On(variable, tag))), inner.span),
                        Err(problem) => {
                            self.problems.push(problem.related(
                                inner.span,
                                format!("it is the clock of `{}`", inner.name),
                            ));
                            continue;
                        }
                    },
                };
            if inner.clock == Clock::Base && self.clock(base).is_none() {
                base_place = outer.1;
            }
            let what = if position < callee.inputs {
                "the input `{}` of `{}` and its argument"
            } else {
                "the output `{}` of `{}` and its target"
            };
            self.unify(
                &what.replacen("{}", &inner.name, 1).replacen("{}", &callee.name, 1),
                outer,
                wanted,
            );
        }
        base
    }

    /// The caller's variable for one that the callee uses as a clock.
    fn outer_name(
        &self,
        call: &Call,
        callee: &Node,
        clock: VariableId,
    ) -> Result<VariableId, Problem> {
        let name = &callee.variables[clock.0].name;
        match call.arguments.get(clock.0) {
            Some(Expr { kind: Kind::Variable(variable), .. })
                if !self.node.variables[variable.0].is_anonymous =>
            {
                Ok(*variable)
            }
            Some(argument) => Err(Problem::error(
                argument.span,
                format!("the input `{name}` is a clock, so its argument has to be a variable"),
            )
            .help("give this flow a name")),
            None => call.targets.get(clock.0 - callee.inputs).copied().ok_or_else(|| {
                Problem::error(
                    call.span,
                    format!(
                        "`{}` cannot be called, since an output is clocked on its local `{name}`",
                        callee.name
                    ),
                )
            }),
        }
    }

    /// The clock of `current` follows from that of its operand, which another `current` may decide.
    fn settle_held(&mut self) {
        let mut waiting = std::mem::take(&mut self.held);
        while !waiting.is_empty() {
            let (ready, rest): (Vec<Held>, Vec<Held>) =
                waiting.into_iter().partition(|held| self.clock(Unknown(held.operand.0)).is_some());
            if ready.is_empty() {
                // An operand that no other `current` can decide is on the base clock.
                let results: rustc_hash::FxHashSet<usize> =
                    rest.iter().map(|held| self.leader(held.result.0)).collect();
                let operands: Vec<usize> =
                    rest.iter().map(|held| self.leader(Unknown(held.operand.0))).collect();
                let all_wait = operands.iter().all(|operand| results.contains(operand));
                operands
                    .into_iter()
                    .filter(|operand| all_wait || !results.contains(operand))
                    .for_each(|operand| self.known[operand] = Some(Clock::Base));
            }
            ready.into_iter().for_each(|held| self.hold(&held));
            waiting = rest;
        }
    }

    fn hold(&mut self, Held { operand, result }: &Held) {
        let faster = self.decided(Unknown(operand.0)).variable();
        if faster.is_none() && self.setting.is_strict {
            self.problems.push(Problem::error(
                result.1,
                "`current` takes a sampled flow, and this one is on `base`",
            ));
        }
        let faster = faster.unwrap_or(*operand);
        self.unify("`current` and its context", (Unknown(faster.0), result.1), *result);
    }
}

//! Guard functions: those of a rule that look at its clocks, to tell whether a step is allowed or
//! which case acts.

use std::collections::BTreeSet;

use super::{
    calling::Callable,
    gates::{Gates, Input, Style},
    rule::{RuleCode, is_costly},
    variables::TICKS,
    wiring::{Wiring, union},
};
use crate::{
    ir::{Rule, Usage},
    lir::{
        Block, Expr, Function, Inlining, Literal, Name, Role, Statement, Type,
        build::{boolean, choose, when},
    },
    solver::{Circuit, Gate, Pattern, RuleLogic, Signal, Wire},
};

/// A function over a rule's variables and some of its ports.
pub(crate) struct Guard {
    pub(crate) callable: Callable,
    ports: Vec<usize>,
    /// It takes the rule's ticking clocks as a word and a mask for each port, instead of a `bool` for each.
    pub(super) by_pattern: bool,
    /// Tests whose results it takes as arguments, since the state has changed by the time it is called.
    pub(crate) answers: Vec<usize>,
}

impl Guard {
    /// `answers` has a value for each of [`Self::answers`].
    pub(crate) fn call(&self, places: &[Expr], wiring: &Wiring, answers: Vec<Expr>) -> Expr {
        let each =
            |&port: &usize| if self.by_pattern { wiring.mask(port) } else { wiring.ticks(port) };
        let clocks =
            self.by_pattern.then(|| wiring.word()).into_iter().chain(self.ports.iter().map(each));
        self.callable.call(places, clocks.chain(answers))
    }
}

/// Writes the guard functions of one rule.
pub(crate) struct Guards<'a> {
    pub(crate) rule: &'a Rule,
    pub(crate) logic: &'a RuleLogic,
    pub(crate) circuit: &'a Circuit,
    pub(crate) code: &'a RuleCode,
    pub(crate) prefix: &'a str,
    pub(crate) variable_names: &'a [Name],
    pub(crate) port_names: Vec<Name>,
    pub(crate) output: &'a mut Vec<Function>,
}

/// The wires that matter if one of `patterns` ticks, or else for any ports.
pub(super) struct Branch<'a> {
    pub(super) patterns: Vec<&'a Pattern>,
    pub(super) wires: Vec<Wire>,
    /// Given an allowed step, one of the patterns ticks exactly if one of these ports does.
    pub(super) witnesses: Option<Vec<usize>>,
}

impl<'a> Branch<'a> {
    fn new(pattern: Option<&'a Pattern>, wires: Vec<Wire>) -> Self {
        Self { patterns: pattern.into_iter().collect(), wires, witnesses: None }
    }
}

pub(super) struct Signature {
    pub(super) docs: Vec<String>,
    pub(super) suffix: &'static str,
    pub(super) usage: Usage,
    pub(super) result: Type,
    /// Its value if no pattern ticks.
    pub(super) otherwise: Option<Expr>,
    pub(super) takes_answers: bool,
}

impl<'a> Guards<'a> {
    pub(super) fn branches(
        &self,
        general: Vec<Wire>,
        special: impl Fn(&Pattern) -> Vec<Wire>,
    ) -> Vec<Branch<'a>> {
        match &self.logic.patterns {
            Some(patterns) => {
                patterns.iter().map(|it| Branch::new(Some(it), special(it))).collect()
            }
            None => vec![Branch::new(None, general)],
        }
    }

    pub(super) fn allows(&mut self, suffix: &'static str, docs: Vec<String>) -> Guard {
        self.ask(
            suffix,
            docs,
            &self.branches(vec![self.logic.allows], |pattern| vec![pattern.allows]),
        )
    }

    pub(super) fn predicate(
        &mut self,
        suffix: &'static str,
        docs: Vec<String>,
        wire: Wire,
    ) -> Guard {
        self.ask(suffix, docs, &[Branch::new(None, vec![wire])])
    }

    fn ask(&mut self, suffix: &'static str, docs: Vec<String>, branches: &[Branch]) -> Guard {
        let (usage, otherwise) = (Usage::default(), Some(boolean(false)));
        let signature =
            Signature { docs, suffix, usage, result: Type::BOOL, otherwise, takes_answers: false };
        self.define(signature, branches, |_, _, mut conditions| conditions.remove(0).into())
    }

    pub(crate) fn callable(&self, suffix: &str, usage: Usage) -> Callable {
        Callable::new(Name::fresh(format!("{} {suffix}", self.prefix)), usage, &self.rule.variables)
    }

    pub(crate) fn test_input(&self, test: usize, places: &[Expr]) -> Input {
        let callable = &self.code.tests[test];
        let name =
            is_costly(&self.rule.tests[test]).then(|| format!("{} holds", callable.name.hint()));
        Input { value: callable.ask(places), name }
    }

    /// The masks of these ports together.
    pub(crate) fn masks(&self, ports: &[usize]) -> Expr {
        union(ports.iter().map(|&port| self.port_names[port].get()))
    }

    /// `body` gets a branch's number, the places of the variables, and the values of the branch's wires.
    pub(super) fn define(
        &mut self,
        Signature { docs, suffix, mut usage, result, otherwise, takes_answers }: Signature,
        branches: &[Branch],
        body: impl Fn(usize, &[Expr], Vec<Expr>) -> Block,
    ) -> Guard {
        let patterns = || branches.iter().flat_map(|branch| &branch.patterns);
        let mut ports: BTreeSet<usize> = patterns().flat_map(|it| &it.ports).copied().collect();
        let mut answers = Vec::new();
        for wire in
            self.circuit.cone(branches.iter().flat_map(|branch| branch.wires.iter().copied()))
        {
            match *self.circuit.gate(wire) {
                Gate::Input(Signal::Port(port)) => ports.extend([port]),
                Gate::Input(Signal::OwnTest(test)) if takes_answers => answers.push(test),
                Gate::Input(Signal::OwnTest(test)) => {
                    usage.reads.extend(&self.code.tests[test].usage.reads)
                }
                _ => {}
            }
        }
        let callable = self.callable(suffix, usage);
        let places = callable.places(self.variable_names);
        let answer_names = Vec::from_iter(self.code.tests.iter().map(answer_name));
        let input = |signal| match signal {
            Signal::OwnTest(test) if takes_answers => answer_names[test].get().into(),
            Signal::OwnTest(test) => self.test_input(test, &places),
            Signal::Port(port) => self.port_names[port].get().into(),
            Signal::Bit(..) | Signal::Test { .. } => boolean(false).into(),
        };
        let arms = branches.iter().enumerate().map(|(number, branch)| {
            let mut gates =
                Gates::new(self.circuit, Style::Lazy, branch.wires.iter().copied(), &input);
            let conditions =
                branch.wires.iter().map(|&wire| gates.output(wire, self.prefix)).collect();
            (self.is_taken(branch), body(number, &places, conditions).after(gates.declarations()))
        });
        let arms = Vec::from_iter(arms);
        let disjunction = if result == Type::BOOL { as_disjunction(&arms) } else { None };
        let body = disjunction.map_or_else(|| first_of(arms, otherwise), Block::from);

        let by_pattern = patterns().next().is_some();
        let port_type = if by_pattern { Type::WORD } else { Type::BOOL };
        let mut parameters = callable.parameters(self.variable_names, &self.rule.variables);
        parameters.extend(by_pattern.then_some((TICKS, Type::WORD)));
        parameters
            .extend(ports.iter().map(|&port| (self.port_names[port].clone(), port_type.clone())));
        parameters.extend(answers.iter().map(|&test| (answer_names[test].clone(), Type::BOOL)));
        let function = Function::new(callable.name.clone(), parameters, result, body);
        self.output.push(Function {
            docs,
            role: Role::Guard,
            ..function.inlined(Inlining::always_if(by_pattern))
        });
        Guard { callable, ports: ports.into_iter().collect(), by_pattern, answers }
    }

    /// `None` if it always is.
    fn is_taken(&self, branch: &Branch) -> Option<Expr> {
        match &branch.witnesses {
            Some(ports) if !branch.patterns.is_empty() => {
                Some(TICKS.get().overlaps(self.masks(ports)))
            }
            _ => self.is_any_of(&branch.patterns),
        }
    }
}

/// For the result that a test had before the step.
pub(super) fn answer_name(test: &Callable) -> Name {
    Name::fresh(format!("{} held", test.name.hint()))
}

/// A block with the condition under which it runs. Only the last of a list may have none.
pub(crate) type Case = (Option<Expr>, Block);

/// One expression for a few cases that exclude each other, and whose values are `bool`s.
fn as_disjunction(cases: &[Case]) -> Option<Expr> {
    const MOST_CASES: usize = 4;
    let conjunction = |case: &Case| match (case.0.clone()?, case.1.value.clone()?) {
        _ if cases.len() > MOST_CASES || !case.1.statements.is_empty() => None,
        (condition, Expr::Literal(Literal::Bool(true))) => Some(condition),
        (condition, value) => Some(condition.and(value)),
    };
    cases.iter().map(conjunction).collect::<Option<Vec<_>>>()?.into_iter().reduce(Expr::or)
}

/// The first case that holds, or else `otherwise`. If there are many, each returns.
pub(crate) fn first_of(mut cases: Vec<Case>, otherwise: Option<Expr>) -> Block {
    /// An `else if` is a level of nesting to rustc, so a long chain could exhaust its stack.
    const LONGEST_CHAIN: usize = 64;
    let last = cases.pop_if(|case| case.0.is_none());
    let last = last.map_or(Block { statements: Vec::new(), value: otherwise }, |case| case.1);
    let cases =
        cases.into_iter().map(|(condition, body)| (condition.unwrap_or(boolean(true)), body));
    if cases.len() > LONGEST_CHAIN {
        return last.after(cases.map(|(condition, Block { mut statements, value })| {
            statements.push(Statement::Return(value));
            when(condition, statements)
        }));
    }
    cases.rev().fold(last, |rest, (condition, body)| match body.value {
        Some(_) => choose(condition, body, rest).into(),
        None => [choose(condition, body, rest).run()].into(),
    })
}

//! The functions of a rule that look at the clocks: is the step allowed, and which case acts?

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    calling::{Callable, Place},
    data::Data,
    function::{Function, Inlining},
    gates::{Gates, Input, Style},
    rule::{RuleCode, is_costly},
    syntax::{Code, declared},
    wiring::Wiring,
};
use crate::{
    ir::{Rule, Usage},
    solver::{Circuit, Gate, Pattern, RuleLogic, Signal, Wire},
};

/// A function over a rule's variables and some of its ports.
pub(super) struct Decider {
    callable: Callable,
    ports: Vec<usize>,
    /// It takes the rule's ticking clocks as a word and a mask for each port, instead of a `bool` for each.
    by_pattern: bool,
    /// Tests whose results it takes as arguments, since the state has changed by the time it is called.
    answers: Vec<usize>,
}

impl Decider {
    /// The positions of the variables that it changes.
    pub(super) fn writes(&self) -> impl Iterator<Item = usize> {
        self.callable.usage.state().filter(|&position| self.callable.usage.writes_state(position))
    }

    /// What has to be asked before any constraint acts.
    pub(super) fn ask_early(
        &self,
        constraint: usize,
        tests: &[Callable],
        places: &[Place],
    ) -> TokenStream {
        let (names, answers) = (
            self.answer_names(constraint),
            self.answers.iter().map(|&test| tests[test].ask(places)),
        );
        quote!(#(let #names = #answers;)*)
    }

    fn answer_names(&self, constraint: usize) -> impl Iterator<Item = TokenStream> {
        self.answers
            .iter()
            .map(move |test| format_ident!("test_{constraint}_{test}_").into_token_stream())
    }

    pub(super) fn call(&self, constraint: usize, places: &[Place], wiring: &Wiring) -> TokenStream {
        let each =
            |port: &usize| if self.by_pattern { wiring.mask(*port) } else { wiring.ticks(*port) };
        let clocks =
            self.by_pattern.then(|| wiring.word()).into_iter().chain(self.ports.iter().map(each));
        self.callable.call(places, clocks.chain(self.answer_names(constraint)))
    }
}

pub(super) struct Deciders<'a> {
    pub(super) rule: &'a Rule,
    pub(super) logic: &'a RuleLogic,
    pub(super) circuit: &'a Circuit,
    pub(super) code: &'a RuleCode,
    pub(super) variable_names: &'a [Ident],
    pub(super) port_names: &'a [Ident],
    pub(super) data: &'a mut Data,
    pub(super) output: &'a mut Vec<Function>,
}

/// The wires that matter if one of `patterns` ticks, or else for any ports.
pub(super) struct Branch<'a> {
    pub(super) patterns: Vec<&'a Pattern>,
    pub(super) wires: Vec<Wire>,
    /// Given an allowed step, one of the patterns ticks exactly if one of these ports does.
    pub(super) telltales: Option<Vec<usize>>,
}

impl<'a> Branch<'a> {
    fn new(pattern: Option<&'a Pattern>, wires: Vec<Wire>) -> Self {
        Self { patterns: pattern.into_iter().collect(), wires, telltales: None }
    }
}

pub(super) struct Signature {
    pub(super) docs: Vec<String>,
    pub(super) name: Ident,
    pub(super) usage: Usage,
    pub(super) result: TokenStream,
    /// Its value if no pattern ticks.
    pub(super) otherwise: TokenStream,
    pub(super) takes_answers: bool,
}

impl<'a> Deciders<'a> {
    pub(super) fn branches(
        &self,
        general: Vec<Wire>,
        special: impl Fn(&Pattern) -> Vec<Wire>,
    ) -> Vec<Branch<'a>> {
        match &self.logic.patterns {
            Some(patterns) => patterns
                .iter()
                .map(|pattern| Branch::new(Some(pattern), special(pattern)))
                .collect(),
            None => vec![Branch::new(None, general)],
        }
    }

    pub(super) fn allows(&mut self, name: Ident, docs: Vec<String>) -> Decider {
        self.ask(
            name,
            docs,
            &self.branches(vec![self.logic.allows], |pattern| vec![pattern.allows]),
        )
    }

    pub(super) fn predicate(&mut self, name: Ident, docs: Vec<String>, wire: Wire) -> Decider {
        self.ask(name, docs, &[Branch::new(None, vec![wire])])
    }

    fn ask(&mut self, name: Ident, docs: Vec<String>, branches: &[Branch]) -> Decider {
        let signature = Signature {
            docs,
            name,
            usage: Usage::default(),
            result: quote!(-> bool),
            otherwise: quote!(false),
            takes_answers: false,
        };
        self.define(signature, branches, |_, _, conditions| Arm {
            value: conditions[0].to_token_stream(),
            ..Arm::default()
        })
    }

    /// The tests that `wires` depend on.
    pub(super) fn tests_in(
        &self,
        wires: impl Iterator<Item = Wire>,
    ) -> impl Iterator<Item = usize> {
        self.circuit.cone(wires).into_iter().filter_map(|wire| match *self.circuit.gate(wire) {
            Gate::Input(Signal::OwnTest(test)) => Some(test),
            _ => None,
        })
    }

    pub(super) fn test_input(&self, test: usize, places: &[Place]) -> Input {
        Input {
            code: self.code.tests[test].ask(places),
            is_costly: is_costly(&self.rule.tests[test]),
        }
    }

    /// `body` gets a branch's number, the places of the variables, and the branch's wires as Rust.
    pub(super) fn define(
        &mut self,
        signature: Signature,
        branches: &[Branch],
        body: impl Fn(usize, &[Place], &[Code]) -> Arm,
    ) -> Decider {
        let Signature { docs, name, mut usage, result, otherwise, takes_answers } = signature;
        let mut answers = Vec::new();
        let mut ports: BTreeSet<usize> = branches
            .iter()
            .flat_map(|branch| &branch.patterns)
            .flat_map(|pattern| &pattern.ports)
            .copied()
            .collect();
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
        let callable = Callable::new(name.clone(), usage, &self.rule.variables);
        let places = callable.state.places(self.variable_names);
        let input = |signal| match signal {
            Signal::OwnTest(test) if takes_answers => {
                Code::tight(format_ident!("test_{test}_")).into()
            }
            Signal::OwnTest(test) => self.test_input(test, &places),
            Signal::Port(port) => Code::tight(&self.port_names[port]).into(),
            Signal::Bit(..) | Signal::Test { .. } => Code::tight(false).into(),
        };
        let arms = branches.iter().enumerate().map(|(number, branch)| {
            let mut gates =
                Gates::new(self.circuit, Style::Lazy, branch.wires.iter().copied(), &input);
            let conditions: Vec<Code> =
                branch.wires.iter().map(|&wire| gates.output(wire)).collect();
            let (declarations, Arm { statements, value, .. }) =
                (gates.declarations(), body(number, &places, &conditions));
            let ticking = match (&branch.telltales, branch.patterns.as_slice()) {
                (_, []) => None,
                (Some(ports), _) => {
                    let masks = self.masks(ports);
                    Some(if ports.len() == 1 {
                        quote!(ticks & #masks != 0)
                    } else {
                        quote!(ticks & (#masks) != 0)
                    })
                }
                (None, patterns) => {
                    let masks = patterns.iter().map(|pattern| self.masks(&pattern.ports));
                    Some(quote!(#(ticks == #masks)||*))
                }
            };
            Arm { condition: ticking, statements: quote!(#declarations #statements), value }
        });
        let Arm { statements, value, .. } = first_of(arms.collect(), &otherwise);
        let body = quote!(#statements #value);

        let by_pattern = branches.iter().any(|branch| !branch.patterns.is_empty());
        let mut parameters =
            callable.state.declare(self.variable_names, &self.rule.variables, self.data);
        parameters
            .extend(by_pattern.then(|| declared("ticks", &body)).map(|ticks| quote!(#ticks: u32)));
        let port_type = if by_pattern { quote!(u32) } else { quote!(bool) };
        parameters.extend(
            ports
                .iter()
                .map(|&port| declared(&self.port_names[port].to_string(), &body))
                .map(|port| quote!(#port: #port_type)),
        );
        parameters.extend(
            answers
                .iter()
                .map(|test| format_ident!("test_{test}_"))
                .map(|test| quote!(#test: bool)),
        );
        self.output.push(Function {
            docs,
            name,
            parameters,
            result,
            body,
            inlining: Inlining::always_if(by_pattern),
        });
        Decider { callable, ports: ports.into_iter().collect(), by_pattern, answers }
    }
}

/// Code that ends a function, if its condition holds.
#[derive(Default)]
pub(super) struct Arm {
    /// `None` for one that always holds.
    pub(super) condition: Option<TokenStream>,
    pub(super) statements: TokenStream,
    pub(super) value: TokenStream,
}

/// The first arm that holds, or else `otherwise`.
pub(super) fn first_of(mut arms: Vec<Arm>, otherwise: &TokenStream) -> Arm {
    /// An `else if` is a level of nesting to rustc, so a long chain could exhaust its stack.
    const LONGEST_CHAIN: usize = 64;
    let last = arms
        .pop_if(|arm| arm.condition.is_none())
        .unwrap_or(Arm { value: otherwise.clone(), ..Arm::default() });
    let Arm { statements, value, .. } = &last;
    if arms.is_empty() || arms.len() > LONGEST_CHAIN {
        let exits = arms.iter().map(|Arm { condition, statements, value }| quote!(if #condition { #statements return #value; }));
        return Arm { statements: quote!(#(#exits)* #statements), ..last };
    }
    let arms = arms
        .iter()
        .map(|Arm { condition, statements, value }| quote!(if #condition { #statements #value }));
    let rest =
        (!statements.is_empty() || !value.is_empty()).then(|| quote!(else { #statements #value }));
    Arm { value: quote!(#(#arms)else* #rest), ..Arm::default() }
}

//! The functions of a rule that look at the clocks: is the step allowed, and which case acts?

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    calling::{Callable, Place},
    data::Data,
    gates::{Gates, Input, Style},
    rule::{RuleCode, is_costly},
    syntax::{Code, Function, Inlining, declared, hex, number, quoted},
};
use crate::{
    ir::{ClockId, Rule, Usage},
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

    pub(super) fn call(
        &self,
        constraint: usize,
        places: &[Place],
        clocks: &[ClockId],
    ) -> TokenStream {
        let ticks = |port: usize| {
            let clock = number(clocks[port].0);
            quote!(step.bit(#clock))
        };
        if !self.by_pattern {
            return self.callable.call(
                places,
                self.ports.iter().map(|&port| ticks(port)).chain(self.answer_names(constraint)),
            );
        }
        let distinct: BTreeSet<usize> = clocks.iter().map(|clock| clock.0).collect();
        let (first, last) =
            (distinct.first().copied().unwrap_or(0), distinct.last().copied().unwrap_or(0));
        let start = if first / 32 == last / 32 { first / 32 * 32 } else { first };
        let (word, bits): (TokenStream, Vec<usize>) =
            if distinct.len() == clocks.len() && last - start < 32 {
                let (offset, all) =
                    (number(start), hex(distinct.iter().map(|clock| 1 << (clock - start)).sum()));
                (
                    quote!(step.window(0, #offset) & #all),
                    clocks.iter().map(|clock| clock.0 - start).collect(),
                )
            } else {
                let each = (0..clocks.len()).map(ticks);
                (quote!(rt::pack([#(#each),*])), (0..clocks.len()).collect())
            };
        let masks = self.ports.iter().map(|&port| hex(1 << bits[port]).into_token_stream());
        self.callable
            .call(places, [word].into_iter().chain(masks).chain(self.answer_names(constraint)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Trial,
    Update,
    Both,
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

/// The wires that matter if `pattern` ticks, or else for any ports.
struct Branch<'a> {
    pattern: Option<&'a Pattern>,
    wires: Vec<Wire>,
}

struct Signature {
    docs: Vec<String>,
    name: Ident,
    usage: Usage,
    result: TokenStream,
    /// Its value if no pattern ticks.
    otherwise: TokenStream,
    takes_answers: bool,
}

impl<'a> Deciders<'a> {
    fn branches(
        &self,
        general: Vec<Wire>,
        special: impl Fn(&Pattern) -> Vec<Wire>,
    ) -> Vec<Branch<'a>> {
        match &self.logic.patterns {
            Some(patterns) => patterns
                .iter()
                .map(|pattern| Branch { pattern: Some(pattern), wires: special(pattern) })
                .collect(),
            None => vec![Branch { pattern: None, wires: general }],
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
        self.ask(name, docs, &[Branch { pattern: None, wires: vec![wire] }])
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

    /// Runs the trial, the action or both of the first case that holds.
    pub(super) fn dispatch(&mut self, name: Ident, stage: Stage) -> Option<Decider> {
        let cases = &self.code.cases;
        let trial = |case: usize| cases[case].trial.as_ref().filter(|_| stage != Stage::Update);
        let action = |case: usize| cases[case].action.as_ref().filter(|_| stage != Stage::Trial);
        // The cases that can be the first to hold, up to the last that has something to do.
        let reachable = |wires: &[Wire]| {
            let end = wires
                .iter()
                .position(|&wire| wire == Wire::TRUE)
                .map_or(wires.len(), |sure| sure + 1);
            let mut open: Vec<usize> =
                (0..end).filter(|&case| wires[case] != Wire::FALSE).collect();
            open.truncate(
                open.iter()
                    .rposition(|&case| trial(case).or(action(case)).is_some())
                    .map_or(0, |last| last + 1),
            );
            open
        };
        let mut branches = self.branches(cases.iter().map(|case| case.when).collect(), |pattern| {
            pattern.cases.clone()
        });
        branches.retain(|branch| !reachable(&branch.wires).is_empty());
        let (mut usage, mut listed) = (Usage::default(), Vec::new());
        for branch in &mut branches {
            let open = reachable(&branch.wires);
            branch.wires = open.iter().map(|&case| branch.wires[case]).collect();
            for &case in &open {
                usage.reads.extend(
                    trial(case).into_iter().chain(action(case)).flat_map(|part| &part.usage.reads),
                );
                usage
                    .writes
                    .extend(action(case).into_iter().flat_map(|action| &action.usage.writes));
            }
            listed.push(open);
        }
        let doc = match stage {
            _ if branches.is_empty() => return None,
            Stage::Trial => "Gives the fault that an allowed step would run into",
            Stage::Update => "Takes an allowed step that does not fault",
            Stage::Both => "Takes an allowed step, or faults and changes nothing",
        };
        let (result, done) = if stage == Stage::Update {
            (quote!(), quote!())
        } else {
            (quote!(-> rt::Result<(), rt::Fault>), quote!(rt::Ok(())))
        };
        let docs = vec![format!("{doc} in {}.", quoted(&self.rule.name))];
        let signature = Signature {
            docs,
            name,
            usage,
            result,
            otherwise: done.clone(),
            takes_answers: self.rule.shares_state(),
        };
        Some(self.define(signature, &branches, |branch, places, conditions| {
            let arms = listed[branch].iter().zip(conditions).zip(&branches[branch].wires).map(
                |((&case, condition), &wire)| {
                    let trial = trial(case).map(|trial| trial.call_on_copies(places)).into_iter();
                    let action = action(case).map(|action| action.perform(places));
                    Arm {
                        condition: (wire != Wire::TRUE).then(|| condition.to_token_stream()),
                        statements: quote!(#(#trial?;)* #action),
                        value: done.clone(),
                    }
                },
            );
            first_of(arms.collect(), &done)
        }))
    }

    /// `body` gets a branch's number, the places of the variables, and the branch's wires as Rust.
    fn define(
        &mut self,
        signature: Signature,
        branches: &[Branch],
        body: impl Fn(usize, &[Place], &[Code]) -> Arm,
    ) -> Decider {
        let Signature { docs, name, mut usage, result, otherwise, takes_answers } = signature;
        let mut answers = Vec::new();
        let mut ports: BTreeSet<usize> = branches
            .iter()
            .filter_map(|branch| branch.pattern)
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
            Signal::OwnTest(test) => Input {
                code: self.code.tests[test].ask(&places),
                is_costly: is_costly(&self.rule.tests[test]),
            },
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
            let ticking = branch.pattern.map(|pattern| {
                let masks = pattern.ports.iter().map(|&port| &self.port_names[port]);
                if pattern.ports.is_empty() {
                    quote!(ticks == 0)
                } else {
                    quote!(ticks == #(#masks)|*)
                }
            });
            Arm { condition: ticking, statements: quote!(#declarations #statements), value }
        });
        let Arm { statements, value, .. } = first_of(arms.collect(), &otherwise);
        let body = quote!(#statements #value);

        let by_pattern = branches.iter().any(|branch| branch.pattern.is_some());
        let mut parameters =
            callable.state.declare(self.variable_names, &self.rule.variables, self.data);
        parameters
            .extend(by_pattern.then(|| declared("ticks", &body)).map(|ticks| quote!(#ticks: u32)));
        let port_type = if by_pattern { quote!(u32) } else { quote!(bool) };
        parameters.extend(
            ports.iter().map(|&port| &self.port_names[port]).map(|port| quote!(#port: #port_type)),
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

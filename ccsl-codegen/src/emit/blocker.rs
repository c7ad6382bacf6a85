//! The function of a rule that tells which of its clocks cannot tick in the present state.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    calling::{Callable, Place},
    decider::Deciders,
    function::{Function, Inlining},
    gates::{Gates, Input, Style},
    syntax::{Code, mentions, number},
    wiring::Wiring,
};
use crate::{
    ir::{Type, Usage, Variable},
    solver::{Demands, Signal},
};

/// It takes a mask for each of `ports`, and gives those of the blocked ones together.
pub(super) struct Blocker {
    callable: Callable,
    ports: Vec<usize>,
}

impl Blocker {
    pub(super) fn call(&self, places: &[Place], wiring: &Wiring) -> TokenStream {
        self.callable.call(places, self.ports.iter().map(|&port| wiring.mask(port)))
    }
}

impl Deciders<'_> {
    pub(super) fn blocker(&mut self, name: Ident, docs: Vec<String>, demands: &Demands) -> Blocker {
        let wires = || demands.groups.iter().map(|group| !group.0);
        let mut usage = Usage::default();
        match demands.by_value {
            Some(_) => usage.reads.extend([Variable::State(0)]),
            None => usage
                .reads
                .extend(self.tests_in(wires()).flat_map(|test| &self.code.tests[test].usage.reads)),
        }
        let callable = Callable::new(name.clone(), usage, &self.rule.variables);
        let places = callable.state.places(self.variable_names);
        let body = match &demands.by_value {
            Some(blocked) => self.by_value(&places[0], blocked),
            None => {
                let input = |signal| match signal {
                    Signal::OwnTest(test) => self.test_input(test, &places),
                    _ => Input::from(Code::tight(false)),
                };
                let mut gates = Gates::new(self.circuit, Style::Lazy, wires(), &input);
                let statements = demands.groups.iter().map(|(wire, ports)| {
                    let (is_blocked, masks) = (gates.output(!*wire), self.masks(ports));
                    let declarations = gates.declarations();
                    quote!(#declarations if #is_blocked { blocked_ |= #masks; })
                });
                quote!(let mut blocked_ = 0; #(#statements)* blocked_)
            }
        };
        let is_used = |port: &usize| mentions(&body, &self.port_names[*port].to_string());
        let ports: Vec<usize> = (0..self.rule.ports.len()).filter(is_used).collect();
        let mut parameters =
            callable.state.declare(self.variable_names, &self.rule.variables, self.data);
        parameters.extend(
            ports.iter().map(|&port| &self.port_names[port]).map(|port| quote!(#port: u32)),
        );
        self.output.push(Function {
            docs,
            name,
            parameters,
            result: quote!(-> u32),
            body,
            inlining: Inlining::Always,
        });
        Blocker { callable, ports }
    }

    fn by_value(&self, state: &Place, blocked: &[Vec<usize>]) -> TokenStream {
        let (state, masks) =
            (state.read(), blocked.iter().map(|ports| self.masks(ports)).collect::<Vec<_>>());
        match (&self.rule.variables[0].ty, masks.as_slice()) {
            (Type::Bool, [otherwise, then]) => quote!(if #state { #then } else { #otherwise }),
            (_, [earlier @ .., last]) if !earlier.is_empty() => {
                let values = (0..earlier.len()).map(number);
                quote!(match #state { #(#values => #earlier,)* _ => #last })
            }
            _ => quote!(let _ = #state; #(#masks)*),
        }
    }

    pub(super) fn masks(&self, ports: &[usize]) -> TokenStream {
        let masks = ports.iter().map(|&port| &self.port_names[port]);
        if ports.is_empty() { quote!(0) } else { quote!(#(#masks)|*) }
    }
}

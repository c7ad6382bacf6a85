//! What the methods of `ccsl_rt::__private::Machine` are written from.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::{
    data::Data,
    decider::Decider,
    layout::Layout,
    names::Namespace,
    rule::{RuleCode, RuleWriter, Uses, may_fault},
    syntax::{
        Binding, Code, Function, Inlining, declared, hex, mentions, number, row_literal, row_type,
    },
};
use crate::{
    ir::Controller,
    solver::{Bank, Solution},
};

pub(super) struct Machine<'a> {
    pub(super) controller: &'a Controller,
    pub(super) solution: &'a Solution,
    pub(super) owner: Ident,
    pub(super) layout: Layout,
    /// By `RuleId`.
    pub(super) rules: Vec<RuleCode>,
    pub(super) functions: Vec<Function>,
    pub(super) checks_per_origin: usize,
    pub(super) names: Namespace<'static>,
    /// The last constraint whose action can fault.
    pub(super) last_fallible: Option<usize>,
    /// The spec is little more than a few banks of one word. Their code is inlined, so that the
    /// updates reuse what the checks work out.
    pub(super) is_few_banks: bool,
}

/// Inlining more checks than this would cost more flash than it is worth.
const FEW_CHECKS: usize = 8;

/// A function of `this` and `step`, before it has its name.
#[derive(Default)]
pub(super) struct StepFunction {
    pub(super) docs: Vec<String>,
    pub(super) name: String,
    pub(super) changes_state: bool,
    /// With its arrow, or empty.
    pub(super) result: TokenStream,
    pub(super) body: TokenStream,
    pub(super) inlining: Inlining,
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        controller: &'a Controller,
        solution: &'a Solution,
        owner: Ident,
        data: &mut Data,
    ) -> Self {
        let fallible: Vec<bool> = controller
            .rules
            .iter()
            .zip(&solution.rules)
            .map(|(rule, logic)| may_fault(rule, logic))
            .collect();
        let last_fallible =
            controller.constraints.iter().rposition(|constraint| fallible[constraint.rule.0]);
        let mut uses: Vec<Uses> = controller.rules.iter().map(|_| Uses::default()).collect();
        for (index, constraint) in controller
            .constraints
            .iter()
            .enumerate()
            .filter(|(index, _)| solution.seats[*index].is_none())
        {
            let uses = &mut uses[constraint.rule.0];
            uses.alone = true;
            uses.origins.extend(controller.origins.get(constraint.origin));
            uses.acts_in_trial |= acts_in_trial(controller, index, last_fallible);
        }
        for bank in solution.banks.iter().filter(|bank| bank.slices().is_none()) {
            uses[bank.rule.0].in_arrays = true;
        }
        let layout = Layout::new(controller, solution, data);
        let (mut names, mut functions) = (Namespace::for_code(), Vec::new());
        let rules =
            controller.rules.iter().zip(&solution.rules).zip(uses).map(|((rule, logic), uses)| {
                let (circuit, loop_limit) = (&solution.circuit, controller.loop_limit);
                RuleWriter {
                    rule,
                    logic,
                    circuit,
                    loop_limit,
                    data,
                    function_names: &mut names,
                    output: &mut functions,
                }
                .write(uses)
            });
        let rules = rules.collect();
        let loners = solution.seats.iter().filter(|seat| seat.is_none()).count();
        let is_few_banks = !solution.banks.is_empty()
            && loners + solution.banks.len() <= FEW_CHECKS
            && solution.banks.iter().all(|bank| bank.lanes() <= 32);
        Self {
            controller,
            solution,
            owner,
            layout,
            rules,
            functions,
            checks_per_origin: controller.checks_per_origin(),
            names,
            last_fallible,
            is_few_banks,
        }
    }

    /// The hub, if the code is short enough to have a copy for each of its values. Functions of a step
    /// then also take that value, as `hub_`.
    pub(super) fn constant_hub(&self) -> Option<usize> {
        self.solution.hub.filter(|_| self.is_few_banks)
    }

    /// `body` as a block in which `hub_` is the hub's bit in `row`, if there is a constant hub.
    pub(super) fn by_hub(&self, row: &TokenStream, body: TokenStream) -> TokenStream {
        match self.constant_hub().map(number) {
            Some(hub) if mentions(&body, "hub_") => {
                quote!(rt::specialise(#row.bit(#hub), #[inline(always)] |hub_| { #body }))
            }
            _ => body,
        }
    }

    /// Calls a function that [`define`](Self::define) has named.
    pub(super) fn call_on(&self, function: &Ident, step: &TokenStream) -> TokenStream {
        let hub = self.constant_hub().map(|_| quote!(, hub_));
        quote!(#function(this, #step #hub))
    }

    pub(super) fn step_type(&self) -> TokenStream {
        row_type(self.controller.clocks.len())
    }

    /// A step in which these clocks tick.
    pub(super) fn mask(&self, clocks: impl IntoIterator<Item = usize>) -> TokenStream {
        let mut bits = vec![false; self.controller.clocks.len()];
        clocks.into_iter().for_each(|clock| bits[clock] = true);
        row_literal(&bits)
    }

    /// Is at most one of `clocks`, which are sorted, in `row`?
    pub(super) fn at_most_one(&self, row: &TokenStream, clocks: &[usize]) -> TokenStream {
        if let Some((start, mask)) = self.window_over(clocks) {
            return quote!(rt::at_most_one(#row.window(0, #start), #mask));
        }
        let mask = self.mask(clocks.iter().copied());
        quote!(rt::at_most_one(#row, #mask))
    }

    /// Where a word starts that holds all `clocks`, which are sorted, and their bits in it. `None` also
    /// if a whole step is just one word.
    pub(super) fn window_over(&self, clocks: &[usize]) -> Option<(Literal, Literal)> {
        let (&first, &last) = (clocks.first()?, clocks.last()?);
        (self.controller.clocks.len() > 32 && last - first < 32)
            .then(|| (number(first), hex(clocks.iter().map(|clock| 1 << (clock - first)).sum())))
    }

    pub(super) fn call(&self, decider: &Decider, constraint: usize) -> TokenStream {
        decider.call(
            constraint,
            &self.layout.places[constraint],
            &self.controller.constraints[constraint].clocks,
        )
    }

    /// The constraints that are in no bank, each with the code of its rule.
    pub(super) fn loners(&self) -> impl Iterator<Item = (usize, &RuleCode)> {
        let constraints = self.controller.constraints.iter().enumerate();
        constraints
            .filter(|(index, _)| self.solution.seats[*index].is_none())
            .map(|(index, constraint)| (index, &self.rules[constraint.rule.0]))
    }

    /// Defines a function, and gives its name.
    pub(super) fn define(&mut self, function: StepFunction) -> Ident {
        let StepFunction { docs, name, changes_state, result, body, inlining } = function;
        let (this, step, owner, row) =
            (declared("this", &body), declared("step", &body), &self.owner, self.step_type());
        let mutable = changes_state.then(|| quote!(mut));
        let mut parameters = vec![quote!(#this: &#mutable #owner), quote!(#step: #row)];
        parameters.extend(
            self.constant_hub().map(|_| declared("hub_", &body)).map(|hub| quote!(#hub: bool)),
        );
        let name = self.names.claim(&name);
        self.functions.push(Function {
            docs,
            name: name.clone(),
            parameters,
            result,
            body,
            inlining,
        });
        name
    }

    /// Calls `function` for `step`, as a constant if the spec has a repertoire.
    pub(super) fn by_step(&self, function: &Ident, otherwise: &TokenStream) -> Code {
        let Some(steps) = &self.solution.repertoire else {
            let step = quote!(step);
            return Code::tight(self.by_hub(&step, self.call_on(function, &step)));
        };
        let steps: Vec<_> = steps.iter().map(|&step| hex(step)).collect();
        Code::new(
            Binding::Loose,
            quote!(match step { #(#steps => #function(this, #steps),)* _ => #otherwise }),
        )
    }

    /// The first check of a bank, the distance to the next, and how many there are.
    pub(super) fn checks_of(&self, bank: &Bank, is_limit: bool) -> [usize; 3] {
        [
            bank.first * self.checks_per_origin + usize::from(is_limit),
            bank.stride * self.checks_per_origin,
            bank.lanes(),
        ]
    }

    pub(super) fn acts_in_trial(&self, constraint: usize) -> bool {
        acts_in_trial(self.controller, constraint, self.last_fallible)
    }
}

/// No fault can come after the last fallible constraint. One that shares variables has to act before
/// the next can be tried.
fn acts_in_trial(controller: &Controller, constraint: usize, last_fallible: Option<usize>) -> bool {
    let shares_state = controller.rule_of(&controller.constraints[constraint]).shares_state();
    last_fallible.is_some_and(|last| constraint == last || constraint < last && shares_state)
}

//! What the methods of `ccsl_rt::__private::Machine` are written from.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::{
    data::Data,
    decider::Decider,
    function::{Function, Inlining},
    layout::Layout,
    names::Namespace,
    prose::quoted,
    rule::{RuleCode, RuleWriter, Uses, may_fault},
    syntax::{Binding, Code, declared, hex, mentions, number, row_literal, row_type},
    table::{TableCode, table_rows},
    wiring::Wiring,
};
use crate::{ir::Controller, solver::Solution};

pub(super) struct Machine<'a> {
    pub(super) controller: &'a Controller,
    pub(super) solution: &'a Solution,
    pub(super) owner: Ident,
    pub(super) layout: Layout,
    /// By `RuleId`.
    pub(super) rules: Vec<RuleCode>,
    pub(super) tables: Vec<TableCode>,
    /// By constraint: it is in no bank or table.
    is_alone: Vec<bool>,
    /// Its code is short enough to be copied into each method.
    pub(super) is_small: bool,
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
    /// It takes the blocked clocks out of `ready`, if the spec is downward closed.
    pub(super) sifts: bool,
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
        let mut is_alone: Vec<bool> = solution.seats.iter().map(Option::is_none).collect();
        let sifts = solution.is_downward_closed;
        let mut uses: Vec<Uses> =
            controller.rules.iter().map(|_| Uses { sifts, ..Uses::default() }).collect();
        for &member in solution.tables.iter().flat_map(|table| &table.constraints) {
            is_alone[member] = false;
            uses[controller.constraints[member].rule.0].in_table = true;
        }
        for (index, constraint) in
            controller.constraints.iter().enumerate().filter(|(index, _)| is_alone[*index])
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
        let mut write = |rule, logic, uses, data: &mut Data| {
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
        };
        let rules = controller.rules.iter().zip(&solution.rules).zip(uses);
        let rules = rules.map(|((rule, logic), uses)| write(rule, logic, uses, data)).collect();
        let tables = solution.tables.iter().map(|table| {
            let origins = table
                .constraints
                .iter()
                .map(|&member| &controller.origins[controller.constraints[member].origin]);
            let uses = Uses { alone: true, sifts, origins: origins.collect(), ..Uses::default() };
            TableCode {
                rule: write(&table.rule, &table.logic, uses, data),
                rows: table_rows(table, controller, data),
            }
        });
        let tables = tables.collect();
        let parts = is_alone.iter().filter(|&&alone| alone).count()
            + solution.banks.len()
            + solution.tables.len();
        Self {
            controller,
            solution,
            owner,
            layout,
            rules,
            tables,
            is_alone,
            functions,
            checks_per_origin: controller.checks_per_origin(),
            names,
            last_fallible,
            is_small: parts <= FEW_CHECKS || solution.repertoire.is_some(),
            is_few_banks: parts <= FEW_CHECKS
                && !solution.banks.is_empty()
                && solution.banks.iter().all(|bank| bank.lanes() <= 32),
        }
    }

    /// For a function that several methods call.
    pub(super) fn shared_inlining(&self) -> Inlining {
        if self.is_small { Inlining::UnlessSmaller } else { Inlining::Allowed }
    }

    /// Functions take a step of many words by reference.
    pub(super) fn is_wide(&self) -> bool {
        self.controller.clocks.len() > 32
    }

    /// For a function of a step, in a method that has `step` by reference.
    pub(super) fn step_argument(&self) -> TokenStream {
        if self.is_wide() { quote!(step) } else { quote!(*step) }
    }

    /// In a function of a step.
    pub(super) fn step_reference(&self) -> TokenStream {
        if self.is_wide() { quote!(step) } else { quote!(&step) }
    }

    pub(super) fn step_parameter(&self, body: &TokenStream) -> TokenStream {
        let (step, row, reference) =
            (declared("step", body), self.step_type(), self.is_wide().then(|| quote!(&)));
        quote!(#step: #reference #row)
    }

    pub(super) fn hub_parameter(&self, body: &TokenStream) -> Option<TokenStream> {
        self.constant_hub().map(|_| declared("hub_", body)).map(|hub| quote!(#hub: bool))
    }

    pub(super) fn set_type(&self) -> TokenStream {
        row_type(self.controller.visible)
    }

    /// The docs of a function that looks among like constraints for one that refuses.
    pub(super) fn search_docs(&self, members: &str, first: usize, is_limit: bool) -> Vec<String> {
        let sought =
            if is_limit { "that the step would overflow" } else { "that refuses the step" };
        vec![
            format!("Finds the first of {members} {sought}."),
            format!("Each is like {}.", quoted(&self.controller.origins[first].quote.text)),
        ]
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

    /// The same for one that sifts.
    pub(super) fn call_sifting(
        &self,
        function: &Ident,
        step: &TokenStream,
        ready: &TokenStream,
    ) -> TokenStream {
        let ready = self.solution.is_downward_closed.then(|| quote!(, #ready));
        self.call_on(function, &quote!(#step #ready))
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
            return quote!(rt::at_most_one::<u32>(&#row.window(0, #start), #mask));
        }
        let mask = self.mask(clocks.iter().copied());
        let ty = self.step_type();
        quote!(rt::at_most_one::<#ty>(&#row, #mask))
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
            &Wiring::of(&self.controller.constraints[constraint].clocks),
        )
    }

    /// The constraints that are in no bank or table, each with the code of its rule.
    pub(super) fn loners(&self) -> impl Iterator<Item = (usize, &RuleCode)> {
        let constraints = self.controller.constraints.iter().enumerate();
        constraints
            .filter(|(index, _)| self.is_alone[*index])
            .map(|(index, constraint)| (index, &self.rules[constraint.rule.0]))
    }

    /// Defines a function, and gives its name.
    pub(super) fn define(&mut self, function: StepFunction) -> Ident {
        let StepFunction { docs, name, changes_state, sifts, result, body, inlining } = function;
        let (this, owner, mutable) =
            (declared("this", &body), &self.owner, changes_state.then(|| quote!(mut)));
        let mut parameters = vec![quote!(#this: &#mutable #owner), self.step_parameter(&body)];
        if sifts && self.solution.is_downward_closed {
            let (ready, row) = (declared("ready", &body), self.step_type());
            parameters.push(quote!(#ready: &mut #row));
        }
        parameters.extend(self.hub_parameter(&body));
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

    /// Makes a call for `step`, which is a reference. If the spec has a repertoire and speed matters,
    /// the step is a constant, and `otherwise` is for one that is never allowed.
    pub(super) fn by_step(
        &self,
        call: impl Fn(&TokenStream) -> TokenStream,
        otherwise: &TokenStream,
    ) -> Code {
        let general = self.by_hub(&quote!(step), call(&self.step_argument()));
        let Some(steps) = &self.solution.repertoire else { return Code::tight(general) };
        let steps: Vec<_> = steps.iter().map(|&step| hex(step).into_token_stream()).collect();
        let calls = steps.iter().map(call);
        Code::new(
            Binding::Loose,
            quote!(match *step { _ if rt::FAVOURS_SIZE => #general, #(#steps => #calls,)* _ => #otherwise }),
        )
    }

    /// For like constraints: the first check, the distance to the next, and how many there are.
    pub(super) fn checks_of(
        &self,
        first: usize,
        stride: usize,
        count: usize,
        is_limit: bool,
    ) -> [usize; 3] {
        [
            first * self.checks_per_origin + usize::from(is_limit),
            stride * self.checks_per_origin,
            count,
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

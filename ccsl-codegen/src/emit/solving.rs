//! The methods of `Machine` that solve: `best` and `feasible`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    function::{Function, Inlining},
    machine::Machine,
    plan::PassCode,
    run::Fused,
    syntax::{declared, names_in, number},
};
use crate::solver::{Exclusion, Operation, Plan, Row};

/// Bodies for the methods of these names.
pub(super) struct Solving {
    pub(super) best: TokenStream,
    pub(super) feasible: TokenStream,
}

impl Machine<'_> {
    /// `check` is the function that checks a step which is not a constant.
    pub(super) fn solving(&mut self, check: &Ident) -> Solving {
        let plan = &self.solution.best;
        let Some(feasible) = &self.solution.feasible else { return self.with_shared_narrowing() };
        let best = if self.solution.is_downward_closed {
            self.sifted_best(check)
        } else {
            self.best_by_hub(self.narrow_and_choose(plan, None))
        };
        let start = self.rows_from_request(feasible, None);
        let narrowing = self.narrowing(feasible);

        Solving {
            best,
            feasible: self.with_active_rows(&self.feasible_by_hub(quote!(#start #narrowing))),
        }
    }

    /// The check of the required clocks finds the blocked ones on its way, and the constraint to blame.
    fn sifted_best(&self, check: &Ident) -> TokenStream {
        let (plan, row, must) = (&self.solution.best, self.step_type(), quote!(*must));
        let sift = |ready: TokenStream| {
            let argument = if self.is_wide() { quote!(must) } else { must.clone() };
            let checked = self
                .by_hub(&quote!(must), self.call_sifting(check, &argument, &quote!(&mut #ready)));
            quote!(if let rt::Err(check_) = #checked { *blamed = rt::Some(check_); return rt::None; })
        };
        let is_uncoupled = plan.narrowing.operations.is_empty()
            && plan.choosing.is_empty()
            && plan.lookups.is_empty()
            && plan.probing.is_none();
        if is_uncoupled && !plan.may_fail {
            let (sift, exclusions) =
                (sift(quote!(step)), plan.exclusions.iter().map(|it| self.only_one(it)));
            // The mask lets an eager wish fold to a constant.
            let every =
                (!self.is_wide()).then(|| self.mask(0..self.controller.clocks.len())).into_iter();
            return quote! { let may_rest = rt::outside(must); let mut step = rt::wish::<#row>(&may_rest, &rt::outside(forbid), prefer) #(& #every)*;
                #sift
                #(#exclusions)*
                rt::Some(step)
            };
        }
        let sift = sift(quote!(ready));
        let rest = match self.solution.hub {
            Some(_) => {
                let best = self.best_by_hub(self.narrow_and_choose(plan, None));
                quote!(let forbid = &ready.inverted(); #best)
            }
            None => self.best_by_hub(self.narrow_and_choose(plan, Some(quote!(ready)))),
        };
        quote!(let mut ready = forbid.inverted(); #sift #rest)
    }

    fn narrow_and_choose(&self, plan: &Plan, may_tick: Option<TokenStream>) -> TokenStream {
        let (start, lookups) = (self.rows_from_request(plan, may_tick), self.lookups(plan));
        let PassCode { narrowing, has_step, choosing } = self.pass(&plan.narrowing, &plan.choosing);
        let no_step = plan.may_fail.then(|| has_step.prefixed(quote!(!))).into_iter();
        let rivals = plan.may_fail.then(|| self.rivals(plan, &quote!(rt::None)));
        let probing = self.probing(plan).into_iter();
        let exclusions = plan.exclusions.iter().map(|exclusion| self.only_one(exclusion));
        quote! {
            #start #lookups #narrowing #rivals
            #(if #no_step { return rt::None; })*
            #(if !#probing { return rt::None; })*
            #choosing
            #(#exclusions)*
            rt::Some(step)
        }
    }

    /// Statements that end in whether there is a step.
    fn narrowing(&self, plan: &Plan) -> TokenStream {
        let PassCode { narrowing, has_step, .. } = self.pass(&plan.narrowing, &[]);
        let (lookups, rivals) = (self.lookups(plan), self.rivals(plan, &quote!(false)));
        quote!(#lookups #narrowing #rivals #has_step)
    }

    /// The same for rows that are there, but not yet filled from the request.
    fn narrowing_in_place(&self, plan: &Plan) -> TokenStream {
        let before = quote!(may_rest.set_word(word, !must.word(word)); may_tick.set_word(word, !forbid.word(word)););
        if let [Operation::Run(run)] = plan.narrowing.operations.as_slice()
            && plan.narrowing.conditions.is_empty()
            && plan.lookups.is_empty()
            && plan.exclusions.is_empty()
            && self.streams_whole_step(run)
        {
            let after = quote!(possible_ &= may_rest.word(word) | may_tick.word(word););
            let run = self.run(run, &Fused { before, after });
            return quote!(let mut possible_ = u32::MAX; #run possible_ == u32::MAX);
        }
        let (words, narrowing) =
            (number(self.controller.clocks.len().div_ceil(32)), self.narrowing(plan));
        quote!(for word in 0..#words { #before } #narrowing)
    }

    /// One function narrows for both methods.
    fn with_shared_narrowing(&mut self) -> Solving {
        let (plan, row, set) = (&self.solution.best, self.step_type(), self.set_type());
        let body = self.with_sliced_tests(&self.with_active_rows(&self.narrowing_in_place(plan)));

        let (owner, [this, active]) =
            (&self.owner, ["this", "active"].map(|name| declared(name, &body)));
        let mut parameters = vec![
            quote!(#this: &#owner),
            quote!(must: &#set),
            quote!(forbid: &#set),
            quote!(rows_: &mut [#row; 2]),
            quote!(#active: impl rt::Checks),
        ];
        parameters.extend(self.hub_parameter(&body));
        let name = self.names.claim("narrow");
        self.functions.push(Function {
            docs: vec!["Works out what each clock may do under the `active` checks. False if there is no step.".to_owned()],
            name: name.clone(),
            parameters,
            result: quote!(-> bool),
            body: quote!(let [may_rest, may_tick] = rows_; #body),
            inlining: Inlining::UnlessSmaller,
        });
        let hub = self.constant_hub().map(|_| quote!(, hub_));
        let PassCode { narrowing: storage, choosing, .. } =
            self.pass(&Default::default(), &plan.choosing);
        let exclusions = plan.exclusions.iter().map(|exclusion| self.only_one(exclusion));
        let best = quote! {
                    let mut rows_ = [<#row>::ZERO; 2];
                    if !#name(this, must, forbid, &mut rows_, rt::EVERY_CHECK #hub) { return rt::None; }
                    let [may_rest, may_tick] = &rows_;
        let (may_rest, may_tick) = (rt::View(|word| may_rest.word(word)), rt::View(|word| may_tick.word(word)));
            #storage #choosing
                    #(#exclusions)*
                    rt::Some(step)
                };
        let feasible = quote!(#name(this, must, forbid, &mut [<#row>::ZERO; 2], active #hub));
        Solving { best: self.best_by_hub(best), feasible: self.feasible_by_hub(feasible) }
    }

    fn best_by_hub(&self, mut body: TokenStream) -> TokenStream {
        if let Some(hub) = self.solution.hub.map(number) {
            body = self.by_hub(&quote!(must), body);
            let inline = self.is_few_banks.then(|| quote!(#[inline(always)]));
            body = quote!(rt::best_either_way(#hub, [*must, *forbid], prefer, #inline |must, forbid| { #body }));
        }
        self.with_sliced_tests(&body)
    }

    fn feasible_by_hub(&self, mut body: TokenStream) -> TokenStream {
        if let Some(hub) = self.solution.hub.map(number) {
            body = self.by_hub(&quote!(must), body);
            body =
                quote!(rt::feasible_either_way(#hub, [*must, *forbid], |must, forbid| { #body }));
        }
        self.with_sliced_tests(&body)
    }

    /// Statements that return `refusal` if two clocks that exclude each other may not rest.
    fn rivals(&self, plan: &Plan, refusal: &TokenStream) -> TokenStream {
        let each = plan.exclusions.iter().map(|Exclusion { clocks, check }| {
            let (check, holds) = (
                check.map(number).into_iter(),
                self.at_most_one(&quote!(rt::View(|word| !may_rest.word(word))), clocks),
            );
            quote!(if #(active.has(#check) &&)* !#holds { return #refusal; })
        });
        each.collect()
    }

    fn only_one(&self, Exclusion { clocks, .. }: &Exclusion) -> TokenStream {
        if let Some((start, mask)) = self.window_over(clocks) {
            return quote! {
                let one_ = rt::only_one(step.window(0, #start), &may_rest.window(0, #start), #mask);
                let mut step = step;
                step.keep_from(#start, one_ | !#mask);
            };
        }
        let mask = self.mask(clocks.iter().copied());
        quote!(let step = rt::only_one(step, &may_rest, #mask);)
    }

    /// `body` after the rows of active checks that it needs.
    fn with_active_rows(&self, body: &TokenStream) -> TokenStream {
        let banks = self.solution.banks.iter().enumerate().flat_map(|(index, bank)| {
            [false, true].map(|is_limit| {
                (
                    Row::BankActive { bank: index, is_limit },
                    self.checks_of(bank.first, bank.stride, bank.lanes(), is_limit),
                )
            })
        });
        let all = (Row::Active, [0, 1, self.controller.origins.len() * self.checks_per_origin]);
        let named = names_in(body);
        let rows = banks.chain([all]).filter_map(|(row, checks)| {
            let (name, [first, stride, count]) = (self.row(row), checks.map(number));
            named
                .contains(&name.to_string())
                .then(|| quote!(let #name = active.gather(#first, #stride, #count);))
        });
        quote!(#(#rows)* #body)
    }
}

//! Births and deaths as functions over the whole controller.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    data::Data,
    decider::{Arm, first_of},
    expression::Scope,
    function::{Function, Inlining},
    machine::Machine,
    syntax::{Binding, Code, declared, in_parts, number, row_type},
};
use crate::ir::{Condition, Expr, Order, StateVariable};

/// `&&` and `||` nest to the left, and rustc has only so much stack.
const LONGEST_CHAIN: usize = 32;

impl Machine<'_> {
    /// The function that follows the lifecycle's orders after a step.
    pub(super) fn lifecycle(&mut self, data: &mut Data) -> Option<Ident> {
        let lifecycle = &self.controller.lifecycle;
        if lifecycle.after_step.is_empty() {
            return None;
        }
        let routines: Vec<Ident> =
            lifecycle.routines.iter().map(|routine| self.names.claim(&routine.name)).collect();
        let [settle, after_step] = ["settle", "after_step"].map(|name| self.names.claim(name));
        let variables: Vec<StateVariable> =
            self.controller.state.iter().map(|state| state.variable.clone()).collect();
        let scope = Scope {
            data,
            variables: &variables,
            state: self.layout.state.clone(),
            locals: &[],
            local_names: Vec::new(),
            functions: &[],
            references: Default::default(),
            procedures: &[],
        };
        let mut writer = Writer { machine: self, scope, routines: &routines, settle: &settle };

        let mut functions = vec![
            writer.function(
                "Births, deaths and changes of mode, once the constraints have acted.",
                &after_step,
                &lifecycle.after_step,
            ),
            writer.function(
                "One pass over all that can die. It sets `again` if more may follow.",
                &settle,
                &lifecycle.settle,
            ),
        ];
        for (name, routine) in routines.iter().zip(&lifecycle.routines) {
            functions.push(writer.function(
                "A part of the births and deaths.",
                name,
                &routine.orders,
            ));
        }
        self.functions.extend(functions);
        Some(after_step)
    }

    /// The body of `Machine::dead_bits`, if a visible clock can die.
    pub(super) fn dead_bits(&self) -> Option<TokenStream> {
        let visible = self.controller.clocks[..self.controller.visible].iter().enumerate();
        let marks = visible.filter_map(|(index, clock)| {
            let (index, flag) = (number(index), self.layout.state[clock.dead_flag?.0].read());
            Some(quote!(dead.put(#index, #flag);))
        });
        let (marks, row) = (marks.collect::<Vec<_>>(), row_type(self.controller.visible));
        let all = in_parts(&marks, &quote!(this), None);
        (!marks.is_empty()).then(|| quote!(let mut dead = <#row>::ZERO; #all dead))
    }
}

struct Writer<'a> {
    machine: &'a Machine<'a>,
    scope: Scope<'a>,
    routines: &'a [Ident],
    settle: &'a Ident,
}

impl Writer<'_> {
    fn function(&mut self, doc: &str, name: &Ident, orders: &[Order]) -> Function {
        let statements: Vec<TokenStream> = orders.iter().map(|order| self.order(order)).collect();
        let body = in_parts(&statements, &quote!(&mut *this), None);
        let ([this, again], owner) =
            (["this", "again"].map(|name| declared(name, &body)), &self.machine.owner);
        let parameters = vec![
            quote!(#this: &mut #owner),
            self.machine.step_parameter(&body),
            quote!(#again: &mut bool),
        ];
        Function {
            docs: vec![doc.to_owned()],
            name: name.clone(),
            parameters,
            result: quote!(),
            body,
            inlining: Inlining::Allowed,
        }
    }

    fn order(&mut self, order: &Order) -> TokenStream {
        match order {
            Order::Set(variable, value) => {
                let value = Expr::constant(value.clone(), &self.scope.variables[variable.0].ty);
                self.scope.assignment(&variable.read(), &value)
            }
            Order::First(arms) => {
                let arms = arms.iter().map(|(condition, orders)| {
                    let condition = self.condition(condition);
                    let statements = orders.iter().map(|order| self.order(order)).collect();
                    Arm { condition: Some(quote!(#condition)), statements, value: quote!() }
                });
                // A long chain leaves by `return`, which must end nothing but the chain.
                match first_of(arms.collect(), &quote!()) {
                    Arm { statements, value, .. } if statements.is_empty() => value,
                    Arm { statements, .. } => quote!(rt::apart((), |()| { #statements });),
                }
            }
            Order::Run(routine) => {
                let routine = &self.routines[*routine];
                quote!(#routine(this, step, again);)
            }
            Order::Again => quote!(*again = true;),
            Order::Settle => {
                let (settle, passes) =
                    (self.settle, number(self.machine.controller.lifecycle.most_passes));
                quote!(for _ in 0..#passes { if !::core::mem::take(again) { break; } #settle(this, step, again); })
            }
        }
    }

    fn condition(&mut self, condition: &Condition) -> Code {
        let (parts, neutral, binding, operator) = match condition {
            Condition::Ticks(clock) => {
                let clock = number(clock.0);
                return Code::tight(quote!(step.bit(#clock)));
            }
            Condition::IsUnsettled => return Code::tight(quote!(again)).prefixed(quote!(*)),
            Condition::Holds(expr) => return self.scope.value(expr),
            Condition::Test { constraint, test } => {
                let rule = self.machine.controller.constraints[*constraint].rule;
                return self.machine.rules[rule.0].tests[*test]
                    .ask(&self.machine.layout.places[*constraint]);
            }
            Condition::Not(inner) => return self.condition(inner).prefixed(quote!(!)),
            Condition::All(parts) => (parts, true, Binding::And, quote!(&&)),
            Condition::Any(parts) => (parts, false, Binding::Or, quote!(||)),
        };
        let parts: Vec<Code> = parts.iter().map(|part| self.condition(part)).collect();
        if parts.len() > LONGEST_CHAIN {
            let decisive = !neutral;
            let is_decided = Code::tight(quote!([#(#parts),*].contains(&#decisive)));
            return if neutral { is_decided.prefixed(quote!(!)) } else { is_decided };
        }
        parts
            .into_iter()
            .reduce(|all, part| all.infix(binding, &operator, &part))
            .unwrap_or_else(|| Code::tight(neutral))
    }
}

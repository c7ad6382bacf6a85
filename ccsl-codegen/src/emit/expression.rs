//! Expressions of the IR as Rust. Faults leave by `?`.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    calling::{Callable, Place},
    data::{Data, narrow_type},
    syntax::{Binding, Code, integer, number},
};
use crate::ir::{
    Arithmetic, Comparison, End, Expr, Local, LocalId, Logic, StateVariable, Type, Variable,
};

/// What the code of one body can name.
pub(super) struct Scope<'a> {
    pub(super) data: &'a mut Data,
    pub(super) variables: &'a [StateVariable],
    pub(super) state: Vec<Place>,
    pub(super) locals: &'a [Local],
    pub(super) local_names: Vec<Ident>,
    /// The locals that are references.
    pub(super) references: BTreeSet<LocalId>,
    pub(super) functions: &'a [Callable],
    pub(super) procedures: &'a [Ident],
}

impl<'a> Scope<'a> {
    pub(super) fn type_of<'e>(&self, expr: &'e Expr) -> &'e Type
    where
        'a: 'e,
    {
        let (variables, locals) = (self.variables, self.locals);
        expr.ty(&|variable| match variable {
            Variable::State(position) => &variables[position].ty,
            Variable::Local(local) => &locals[local.0].ty,
        })
    }

    /// The narrow type of a state variable, or of an item of one.
    pub(super) fn narrow_type(&self, expr: &Expr) -> Option<Ident> {
        let whole = if matches!(expr, Expr::Index { .. } | Expr::Peek { .. }) {
            &expr.operands()[0]
        } else {
            expr
        };
        let Expr::Variable(Variable::State(position)) = whole else { return None };
        narrow_type(&self.variables[*position])
    }

    /// `value` as `place` stores it, or stores its items.
    pub(super) fn stored(&mut self, place: &Expr, value: &Expr) -> TokenStream {
        let narrowed = self.narrow_type(place).map(|narrow| format_ident!("to_{narrow}"));
        match (place, value, narrowed) {
            (Expr::Variable(Variable::State(position)), Expr::Constant(value, _), Some(_)) => {
                self.data.stored_literal(value, &self.variables[*position]).into_token_stream()
            }
            (_, _, Some(narrowed)) => {
                let value = self.value(value);
                quote!(rt::#narrowed(#value))
            }
            _ if matches!(self.type_of(place), Type::Text(_)) => {
                let value = self.value(value);
                quote!(rt::text(#value))
            }
            _ => self.value(value).into_token_stream(),
        }
    }

    /// An owned value. Integers are `i32`.
    pub(super) fn value(&mut self, expr: &Expr) -> Code {
        match expr {
            Expr::Bool(value) => Code::tight(value),
            Expr::Int(value) => integer(*value),
            Expr::Constant(value, ty) if ty.is_scalar() || **value == ty.zero() => {
                self.data.literal(value, ty)
            }
            Expr::Constant(..)
            | Expr::Variable(_)
            | Expr::Field(..)
            | Expr::Index { .. }
            | Expr::Peek { .. } => {
                let place = self.place(expr, false);
                if self.type_of(expr).holds_queue() {
                    let original = place.receiver();
                    Code::tight(quote!(#original.clone()))
                } else if let (Type::Text(_), Some(Variable::State(_))) =
                    (self.type_of(expr), expr.root())
                {
                    let stored = place.receiver();
                    Code::tight(quote!(#stored.as_str()))
                } else if self.narrow_type(expr).is_some() {
                    let narrow = place.read();
                    Code::tight(quote!(i32::from(#narrow)))
                } else {
                    place.read()
                }
            }
            Expr::Build(parts, ty) => {
                let parts: Vec<Code> = parts.iter().map(|part| self.value(part)).collect();
                self.data.build(&parts, ty)
            }
            Expr::Apply(operation, operands, ty) => self.apply(*operation, operands, ty),
            Expr::Not(operand) => self.value(operand).prefixed(quote!(!)),
            Expr::Arithmetic { operator, operands, may_fault } => {
                self.arithmetic(*operator, operands, *may_fault)
            }
            Expr::Compare(comparison, operands) => self.compare(*comparison, operands),
            Expr::Logic(operator, operands) => {
                let (binding, operator) = match operator {
                    Logic::And => (Binding::And, quote!(&&)),
                    Logic::Or => (Binding::Or, quote!(||)),
                };
                self.value(&operands[0]).infix(binding, &operator, &self.value(&operands[1]))
            }
            Expr::If(operands) => {
                let [condition, then, otherwise] =
                    operands.each_ref().map(|operand| self.value(operand));
                Code::choice(&condition, &then, &otherwise)
            }
            Expr::Bit(operands) => {
                let (row, index) =
                    (self.place(&operands[0], false).receiver(), self.position(&operands[1]));
                Code::tight(quote!(#row.bit(#index)))
            }
            Expr::QueueSize(queue) => {
                let queue = self.place(queue, false).receiver();
                Code::tight(quote!(#queue.size()))
            }
        }
    }

    /// An index into a row of bits.
    pub(super) fn position(&mut self, index: &Expr) -> TokenStream {
        if let Expr::Int(position @ 0..) = *index {
            return number(position as usize).into_token_stream();
        }
        let value = self.value(index);
        quote!(rt::position(#value))
    }

    pub(super) fn assignment(&mut self, place: &Expr, value: &Expr) -> TokenStream {
        let (target, value) = (self.place(place, true).read(), self.stored(place, value));
        quote!(#target = #value;)
    }

    /// The value where it lies, if it lies anywhere.
    pub(super) fn place(&mut self, expr: &Expr, mutably: bool) -> Place {
        match expr {
            Expr::Constant(value, ty) if !ty.is_scalar() => {
                Place::named(self.data.table(value, ty))
            }
            Expr::Variable(Variable::State(position)) => self.state[*position].clone(),
            Expr::Variable(Variable::Local(local)) if self.references.contains(local) => {
                Place::Behind(Code::tight(&self.local_names[local.0]))
            }
            Expr::Variable(Variable::Local(local)) => Place::named(&self.local_names[local.0]),
            Expr::Field(array, position) if matches!(self.type_of(array), Type::Array { .. }) => {
                let (array, position) = (self.place(array, mutably).receiver(), number(*position));
                Place::named(quote!(#array[#position]))
            }
            Expr::Field(record, position) => {
                let field = self.data.record(self.type_of(record)).fields[*position].name.clone();
                let record = self.place(record, mutably).receiver();
                Place::named(quote!(#record.#field))
            }
            Expr::Index { operands, .. } => {
                let (sequence, index) =
                    (self.place(&operands[0], mutably), self.value(&operands[1]));
                let element = if mutably { quote!(element_mut) } else { quote!(element) };
                Place::Behind(Code::tight(
                    if matches!(self.type_of(&operands[0]), Type::Queue { .. }) {
                        let queue = sequence.receiver();
                        quote!(#queue.#element(#index)?)
                    } else {
                        let array = sequence.borrowed(mutably);
                        quote!(rt::#element(#array, #index)?)
                    },
                ))
            }
            Expr::Peek { queue, end, .. } => {
                let (queue, end) = (self.place(queue, false).receiver(), end_method("", *end));
                Place::Behind(Code::tight(quote!(#queue.#end()?)))
            }
            _ => Place::Direct(self.value(expr)),
        }
    }

    fn arithmetic(&mut self, operator: Arithmetic, operands: &[Expr; 2], may_fault: bool) -> Code {
        let [left, right] = operands.each_ref().map(|operand| self.value(operand));
        let (checked, unchecked) = match operator {
            Arithmetic::Add => (quote!(add), quote!(wrapping_add)),
            Arithmetic::Subtract => (quote!(subtract), quote!(wrapping_sub)),
            Arithmetic::Multiply => (quote!(multiply), quote!(wrapping_mul)),
            Arithmetic::Divide => (quote!(divide), quote!(/)),
            Arithmetic::Remainder => (quote!(remainder), quote!(%)),
        };
        match (operator, &operands[1]) {
            _ if may_fault => Code::tight(quote!(rt::#checked(#left, #right)?)),
            (Arithmetic::Divide | Arithmetic::Remainder, Expr::Int(..=-2 | 1..)) => {
                left.infix(Binding::Product, &unchecked, &right)
            }
            (Arithmetic::Divide | Arithmetic::Remainder, _) => {
                Code::tight(quote!(rt::#checked(#left, #right).unwrap_or(0)))
            }
            _ => Code::tight(quote!(i32::#unchecked(#left, #right))),
        }
    }

    fn compare(&mut self, comparison: Comparison, operands: &[Expr; 2]) -> Code {
        if let Some(shortcut) = self.compare_queue_size(comparison, operands) {
            return shortcut;
        }
        let [left, right] = operands.each_ref().map(|operand| {
            if self.type_of(operand).is_scalar() || matches!(self.type_of(operand), Type::Bits(_)) {
                self.value(operand)
            } else {
                self.place(operand, false).read()
            }
        });
        let operator = match comparison {
            Comparison::Equal => quote!(==),
            Comparison::NotEqual => quote!(!=),
            Comparison::Less => quote!(<),
            Comparison::LessOrEqual => quote!(<=),
            Comparison::Greater => quote!(>),
            Comparison::GreaterOrEqual => quote!(>=),
        };
        left.infix(Binding::Comparison, &operator, &right)
    }

    /// A deque knows at once whether it is empty or full, but has to work out its size.
    fn compare_queue_size(&mut self, comparison: Comparison, operands: &[Expr; 2]) -> Option<Code> {
        let [Expr::QueueSize(queue), Expr::Int(size)] = operands else { return None };
        let is_capacity = matches!(self.type_of(queue), Type::Queue { capacity, .. } if *capacity as i32 == *size);
        let (method, holds) = match comparison {
            Comparison::Equal | Comparison::LessOrEqual if *size == 0 => (quote!(is_empty), true),
            Comparison::NotEqual | Comparison::Greater if *size == 0 => (quote!(is_empty), false),
            Comparison::Equal | Comparison::GreaterOrEqual if is_capacity => {
                (quote!(is_full), true)
            }
            Comparison::NotEqual | Comparison::Less if is_capacity => (quote!(is_full), false),
            _ => return None,
        };
        let queue = self.place(queue, false).receiver();
        let call = Code::tight(quote!(#queue.#method()));
        Some(if holds { call } else { call.prefixed(quote!(!)) })
    }
}

/// `first` or `last`, after a prefix.
pub(super) fn end_method(prefix: &str, end: End) -> Ident {
    format_ident!("{prefix}{}", if end == End::First { "first" } else { "last" })
}

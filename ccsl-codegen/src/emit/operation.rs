//! The operations of nodes and monitors, on every type of number and on arrays.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    expression::Scope,
    syntax::{Binding, Code, number},
};
use crate::ir::{Arithmetic, Expr, Number, Operation, Type, Value};

pub(super) fn number_type(number: Number) -> TokenStream {
    format_ident!("{}", number.name()).into_token_stream()
}

/// `bits` as [`Value::Number`] has them.
pub(super) fn number_literal(bits: u64, number: Number) -> Code {
    let (ty, real) = (number_type(number), f64::from_bits(bits));
    let (text, is_negative) = match number.range() {
        // As literals, a comparison with these would be a warning.
        Some(range) if number.integer(bits) == *range.start() => {
            return Code::tight(quote!(#ty::MIN));
        }
        Some(range) if number.integer(bits) == *range.end() => {
            return Code::tight(quote!(#ty::MAX));
        }
        Some(_) => (number.integer(bits).unsigned_abs().to_string(), number.integer(bits) < 0),
        None if real.is_nan() => return Code::tight(quote!(#ty::from_bits(!0))),
        None if real.is_infinite() => {
            return Code::tight(if real < 0.0 {
                quote!(#ty::NEG_INFINITY)
            } else {
                quote!(#ty::INFINITY)
            });
        }
        // The shortest digits that read back as the same number.
        None if number == Number::F32 => {
            (format!("{:?}", real.abs() as f32), real.is_sign_negative())
        }
        None => (format!("{:?}", real.abs()), real.is_sign_negative()),
    };
    let magnitude = Code::tight(format!("{text}_{ty}").parse::<Literal>().ok());
    if is_negative { magnitude.prefixed(quote!(-)) } else { magnitude }
}

fn is_real(ty: &Type) -> bool {
    matches!(ty, Type::Number(number) if number.range().is_none())
}

impl Scope<'_> {
    /// As a `PrintedValue`.
    pub(super) fn printed(&mut self, expr: &Expr) -> TokenStream {
        let value = self.value(expr);
        match self.type_of(expr) {
            Type::Bool => quote!(rt::PrintedValue::Bool(#value)),
            Type::Text(_) => quote!(rt::PrintedValue::Text(#value)),
            Type::Number(Number::F32) => quote!(rt::PrintedValue::F32(#value)),
            Type::Number(Number::F64) => quote!(rt::PrintedValue::F64(#value)),
            Type::Number(Number::U64) => quote!(rt::PrintedValue::Unsigned(#value)),
            Type::Number(Number::I64) => quote!(rt::PrintedValue::Signed(#value)),
            Type::Number(Number::U8 | Number::U16 | Number::U32) => {
                quote!(rt::PrintedValue::Unsigned(u64::from(#value)))
            }
            _ => quote!(rt::PrintedValue::Signed(i64::from(#value))),
        }
    }

    pub(super) fn apply(&mut self, operation: Operation, operands: &[Expr], ty: &Type) -> Code {
        if let Operation::Slice(_) | Operation::CountIsBetween(..) = operation {
            let array = self.place(&operands[0], false).borrowed(false);
            return Code::tight(match operation {
                Operation::Slice(start) => {
                    let (start, length) = (number(start), number(ty.length()));
                    quote!(rt::slice::<_, _, #start, #length>(#array))
                }
                Operation::CountIsBetween(least, most) => {
                    let [least, most] = [least, most].map(number);
                    quote!(rt::count_is_between(#array, #least, #most))
                }
                _ => quote!(),
            });
        }
        let (rust, values): (_, Vec<Code>) =
            (self.data.ty(ty), operands.iter().map(|operand| self.value(operand)).collect());
        let first = values[0].at(Binding::Tight);
        match operation {
            Operation::Total(operator) if is_real(ty) => plain(operator, &values),
            Operation::Total(operator @ (Arithmetic::Divide | Arithmetic::Remainder))
                if is_safe_divisor(&operands[1]) && !operands[0].is_constant() =>
            {
                plain(operator, &values)
            }
            Operation::Total(operator) => {
                let function = match operator {
                    Arithmetic::Add => quote!(#rust::wrapping_add),
                    Arithmetic::Subtract => quote!(#rust::wrapping_sub),
                    Arithmetic::Multiply => quote!(#rust::wrapping_mul),
                    Arithmetic::Divide => quote!(<#rust as rt::Integer>::quotient_or_zero),
                    Arithmetic::Remainder => quote!(<#rust as rt::Integer>::remainder_or_zero),
                };
                Code::tight(quote!(#function(#(#values),*)))
            }
            Operation::Negate if is_real(ty) => Code::new(Binding::Prefix, quote!(-#first)),
            Operation::Negate => Code::tight(quote!(#rust::wrapping_neg(#(#values)*))),
            // A literal would take on the new type, and might not fit it.
            Operation::Cast
                if *self.type_of(&operands[0]) == Type::Int && operands[0].root().is_none() =>
            {
                Code::new(
                    Binding::Loose,
                    quote!(::core::convert::identity::<i32>(#(#values)*) as #rust),
                )
            }
            Operation::Cast => Code::new(Binding::Loose, quote!(#first as #rust)),
            Operation::Checked(operator) => {
                let method = match operator {
                    Arithmetic::Add => quote!(plus),
                    Arithmetic::Subtract => quote!(minus),
                    Arithmetic::Multiply => quote!(times),
                    Arithmetic::Divide => quote!(over),
                    Arithmetic::Remainder => quote!(modulo),
                };
                Code::tight(quote!(<#rust as rt::Exact>::#method(#(#values),*)?))
            }
            Operation::Narrow if is_real(ty) => {
                Code::tight(quote!(rt::narrowed_real(#(#values)*)?))
            }
            Operation::Narrow => {
                let wide = self.data.ty(self.type_of(&operands[0]));
                Code::tight(quote!(rt::narrowed::<#wide, #rust>(#(#values)*)?))
            }
            Operation::IfKnown => Code::tight(quote!(rt::if_known(#(#values),*)?)),
            Operation::Max => Code::tight(quote!(::core::cmp::max(#(#values),*))),
            _ => {
                let length = number(ty.length());
                Code::tight(quote!([#(#values)*; #length]))
            }
        }
    }
}

fn is_safe_divisor(divisor: &Expr) -> bool {
    match divisor {
        Expr::Constant(value, _) => {
            matches!(**value, Value::Number(bits) if bits != 0 && bits != u64::MAX)
        }
        _ => matches!(divisor, Expr::Int(..=-2 | 1..)),
    }
}

fn plain(operator: Arithmetic, values: &[Code]) -> Code {
    let (binding, symbol) = match operator {
        Arithmetic::Add => (Binding::Sum, quote!(+)),
        Arithmetic::Subtract => (Binding::Sum, quote!(-)),
        Arithmetic::Multiply => (Binding::Product, quote!(*)),
        Arithmetic::Divide => (Binding::Product, quote!(/)),
        Arithmetic::Remainder => (Binding::Product, quote!(%)),
    };
    values[0].infix(binding, &symbol, &values[1])
}

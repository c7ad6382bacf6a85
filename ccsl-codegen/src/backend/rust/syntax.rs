//! Pieces of Rust that need care: brackets and literals.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use crate::ir::{Number, Origin};

/// How tightly an expression holds together, loosest first. Needless brackets are a warning.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Loose,
    Or,
    And,
    Comparison,
    BitOr,
    BitAnd,
    Shift,
    Sum,
    Product,
    Prefix,
    Tight,
}

#[derive(Clone)]
pub(super) struct Code {
    tokens: TokenStream,
    precedence: Precedence,
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Code {
    pub(super) fn new(precedence: Precedence, tokens: impl ToTokens) -> Self {
        Self { tokens: tokens.into_token_stream(), precedence }
    }

    pub(super) fn tight(tokens: impl ToTokens) -> Self {
        Self::new(Precedence::Tight, tokens)
    }

    /// In brackets unless it binds at least as tightly as `needed`.
    pub(super) fn at(&self, needed: Precedence) -> TokenStream {
        if self.precedence >= needed { self.tokens.clone() } else { quote!((#self)) }
    }

    pub(super) fn prefixed(&self, operator: TokenStream) -> Self {
        let operand = self.at(Precedence::Prefix);
        Self::new(Precedence::Prefix, quote!(#operator #operand))
    }

    pub(super) fn infix(
        &self,
        precedence: Precedence,
        operator: &TokenStream,
        right: &Self,
    ) -> Self {
        // Mixed Boolean operators get brackets even where Rust needs none, for the reader's sake.
        let (chains, operand) = match precedence {
            Precedence::Or | Precedence::And => (true, Precedence::Comparison),
            Precedence::BitOr | Precedence::BitAnd => (true, Precedence::Prefix),
            Precedence::Comparison => (false, Precedence::Sum),
            Precedence::Sum => (false, Precedence::Product),
            _ => (false, Precedence::Prefix),
        };
        let [left, right] = [self, right].map(|side| {
            side.at(if chains && side.precedence == precedence { precedence } else { operand })
        });
        Self::new(precedence, quote!(#left #operator #right))
    }
}

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub(super) fn integer(value: i64) -> Code {
    let magnitude = Literal::u64_unsuffixed(value.unsigned_abs());
    match i32::try_from(value) {
        // As literals, a comparison with these would be a warning.
        Ok(i32::MIN) => Code::tight(quote!(i32::MIN)),
        Ok(i32::MAX) => Code::tight(quote!(i32::MAX)),
        _ if value < 0 => Code::new(Precedence::Prefix, quote!(-#magnitude)),
        _ => Code::tight(magnitude),
    }
}

pub(super) fn number_type(number: Number) -> TokenStream {
    format_ident!("{}", number.name()).into_token_stream()
}

/// `bits` as `Value::Number` has them.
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

/// The narrowest type that `ccsl_rt` handles as a row of so many bits.
pub(super) fn row_type(bits: usize) -> TokenStream {
    let words = number(bits.div_ceil(32));
    match bits {
        0..=8 => quote!(u8),
        9..=16 => quote!(u16),
        17..=32 => quote!(u32),
        _ => quote!([u32; #words]),
    }
}

/// The same, for text that is not formatted afterwards.
pub(super) fn row_type_text(bits: usize) -> String {
    row_type(bits).to_string().replace(" ;", ";")
}

pub(super) fn hex(word: u32) -> Literal {
    let text = if word > 0xffff {
        format!("{:#x}_{:04x}", word >> 16, word & 0xffff)
    } else {
        format!("{word:#x}")
    };
    text.parse().unwrap_or_else(|_| Literal::u32_unsuffixed(word))
}

/// A value of the [`row_type`] for these bits.
pub(super) fn row_literal(bits: &[bool]) -> TokenStream {
    let word =
        |bits: &[bool]| bits.iter().rev().fold(0, |word: u32, &bit| word << 1 | u32::from(bit));

    let words = bits.chunks(32).map(|bits| hex(word(bits)));
    if bits.len() <= 32 { hex(word(bits)).into_token_stream() } else { quote!([#(#words),*]) }
}

/// The same, for text that is not formatted afterwards.
pub(super) fn row_text(bits: &[bool]) -> String {
    row_literal(bits).to_string().replace(" ,", ",")
}

pub(super) fn struct_literal(name: &impl ToTokens, fields: &[Ident], values: &[Code]) -> Code {
    let fields = fields.iter().zip(values).map(|(field, value)| {
        match &Vec::from_iter(value.tokens.clone())[..] {
            [TokenTree::Ident(variable)] if variable == field => quote!(#field),
            _ => quote!(#field: #value),
        }
    });
    Code::new(Precedence::Loose, quote!(#name { #(#fields),* }))
}

/// Those of `rt::constraint`.
pub(super) fn constraint_arguments(Origin { label, quote, .. }: &Origin) -> String {
    let [label, text, file] = [&**label, &*quote.text, &*quote.file].map(Literal::string);
    format!("{label}, {text}, {file}, {}", quote.line)
}

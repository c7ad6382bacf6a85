//! Pieces of Rust that need care: brackets, numbers and names that may go unused.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use rustc_hash::FxHashSet;

use crate::ir::Origin;

/// The most statements that [`in_parts`] leaves in one function.
pub(super) const LONGEST_BODY: usize = 160;

/// How tightly an expression holds together, loosest first. Needless brackets are a warning.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Loose,
    /// An `if`.
    Choice,
    Or,
    And,
    Comparison,
    BitOr,
    BitAnd,
    Sum,
    Product,
    Prefix,
    Tight,
}

#[derive(Clone)]
pub(super) struct Code {
    tokens: TokenStream,
    binding: Binding,
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

impl Code {
    pub(super) fn new(binding: Binding, tokens: impl ToTokens) -> Self {
        Self { tokens: tokens.into_token_stream(), binding }
    }

    pub(super) fn tight(tokens: impl ToTokens) -> Self {
        Self::new(Binding::Tight, tokens)
    }

    /// In brackets unless it binds at least as tightly as `needed`.
    pub(super) fn at(&self, needed: Binding) -> TokenStream {
        if self.binding >= needed { self.tokens.clone() } else { quote!((#self)) }
    }

    pub(super) fn prefixed(&self, operator: TokenStream) -> Self {
        let operand = self.at(Binding::Prefix);
        Self::new(Binding::Prefix, quote!(#operator #operand))
    }

    pub(super) fn infix(&self, binding: Binding, operator: &TokenStream, right: &Self) -> Self {
        // Mixed Boolean operators get brackets even where Rust needs none, for the reader's sake.
        let (chains, operand) = match binding {
            Binding::Or | Binding::And => (true, Binding::Comparison),
            Binding::BitOr | Binding::BitAnd => (true, Binding::Prefix),
            Binding::Comparison => (false, Binding::Sum),
            Binding::Sum => (false, Binding::Product),
            _ => (false, Binding::Prefix),
        };
        let [left, right] = [self, right]
            .map(|side| side.at(if chains && side.binding == binding { binding } else { operand }));
        Self::new(binding, quote!(#left #operator #right))
    }

    pub(super) fn choice(condition: &Self, then: &Self, otherwise: &Self) -> Self {
        let otherwise = if otherwise.binding == Binding::Choice {
            quote!(#otherwise)
        } else {
            quote!({ #otherwise })
        };
        Self::new(Binding::Choice, quote!(if #condition { #then } else #otherwise))
    }
}

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub(super) fn integer(value: i32) -> Code {
    let magnitude = Literal::u32_unsuffixed(value.unsigned_abs());
    match value {
        // As literals, a comparison with these would be a warning.
        i32::MIN => Code::tight(quote!(i32::MIN)),
        i32::MAX => Code::tight(quote!(i32::MAX)),
        _ if value < 0 => Code::new(Binding::Prefix, quote!(-#magnitude)),
        _ => Code::tight(magnitude),
    }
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

pub(super) fn hex(word: u32) -> Literal {
    format!("{word:#x}").parse().unwrap_or_else(|_| Literal::u32_unsuffixed(word))
}

/// A value of the [`row_type`] for these bits.
pub(super) fn row_literal(bits: &[bool]) -> TokenStream {
    let word =
        |bits: &[bool]| bits.iter().rev().fold(0, |word: u32, &bit| word << 1 | u32::from(bit));

    let words = bits.chunks(32).map(|bits| hex(word(bits)));
    if bits.len() <= 32 { hex(word(bits)).into_token_stream() } else { quote!([#(#words),*]) }
}

pub(super) fn calls_method(tokens: &TokenStream, names: &[&str]) -> bool {
    let tokens = Vec::from_iter(tokens.clone());
    let is_call = |three: &[TokenTree]| {
        matches!(three, [TokenTree::Punct(dot), TokenTree::Ident(name), TokenTree::Group(arguments)]
            if dot.as_char() == '.'
                && arguments.delimiter() == proc_macro2::Delimiter::Parenthesis
                && names.iter().any(|wanted| name == wanted))
    };
    let has_call = |token: &TokenTree| matches!(token, TokenTree::Group(group) if calls_method(&group.stream(), names));
    tokens.windows(3).any(is_call) || tokens.iter().any(has_call)
}

pub(super) fn mentions(tokens: &TokenStream, name: &str) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == name,
        TokenTree::Group(group) => mentions(&group.stream(), name),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

/// For asking [`mentions`] of many names.
pub(super) fn names_in(tokens: &TokenStream) -> FxHashSet<String> {
    let (mut names, mut pending) = (FxHashSet::default(), vec![tokens.clone()]);
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            match token {
                TokenTree::Ident(ident) => drop(names.insert(ident.to_string())),
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }
    names
}

/// The name under which to declare something that `body` may not use.
pub(super) fn declared(name: &str, body: &TokenStream) -> Ident {
    if mentions(body, name) { format_ident!("{name}") } else { format_ident!("_{name}") }
}

/// Joins statements over `this`. rustc needs quadratic time for a long function, so a long list is cut
/// into parts. They may leave by `?` or `return` with an `error` of this type.
pub(super) fn in_parts(
    statements: &[TokenStream],
    this: &TokenStream,
    error: Option<&TokenStream>,
) -> TokenStream {
    const PART: usize = 32;
    if statements.len() <= LONGEST_BODY {
        return quote!(#(#statements)*);
    }
    let parts = statements.chunks(PART).map(|statements| {
        let body = quote!(#(#statements)*);
        let state = declared("this", &body);
        match error {
            Some(error) => {
                quote!(rt::apart(#this, |#state| -> rt::Result<(), #error> { #body rt::Ok(()) })?;)
            }
            None => quote!(rt::apart(#this, |#state| { #body });),
        }
    });
    parts.collect()
}

/// Those of `rt::constraint`.
pub(super) fn constraint_arguments(Origin { label, quote, .. }: &Origin) -> TokenStream {
    let (text, file, line) = (&quote.text, &quote.file, Literal::u32_unsuffixed(quote.line));
    quote!(#label, #text, #file, #line)
}

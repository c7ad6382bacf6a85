//! How generated code gets at the clocks of one constraint.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::syntax::{hex, number};
use crate::ir::ClockId;

/// By port.
pub(super) enum Wiring {
    /// Constants, and all within the word that starts at a clock.
    Near { start: usize, clocks: Vec<usize> },
    /// The positions of the clocks, as expressions.
    Far(Vec<TokenStream>),
    /// Their masks in a step of one word, as expressions.
    Masks(Vec<TokenStream>),
}

impl Wiring {
    pub(super) fn of(clocks: &[ClockId]) -> Self {
        let clocks: Vec<usize> = clocks.iter().map(|clock| clock.0).collect();
        let distinct: BTreeSet<usize> = clocks.iter().copied().collect();
        let [first, last] =
            [distinct.first(), distinct.last()].map(|end| end.copied().unwrap_or(0));
        let start = if first / 32 == last / 32 { first / 32 * 32 } else { first };
        if distinct.len() == clocks.len() && last - start < 32 {
            return Self::Near { start, clocks };
        }
        Self::Far(clocks.into_iter().map(|clock| number(clock).into_token_stream()).collect())
    }

    pub(super) fn ticks(&self, port: usize) -> TokenStream {
        let position = match self {
            Self::Near { clocks, .. } => number(clocks[port]).into_token_stream(),
            Self::Far(positions) => positions[port].clone(),
            Self::Masks(masks) => {
                let mask = &masks[port];
                return quote!(step.word(0) & #mask != 0);
            }
        };
        quote!(step.bit(#position))
    }

    /// The ports that tick, each as its [`mask`](Self::mask). There must be no more than 32.
    pub(super) fn word(&self) -> TokenStream {
        match self {
            Self::Near { start, clocks } => {
                let (all, start) =
                    (hex(clocks.iter().map(|clock| 1 << (clock - start)).sum()), number(*start));
                quote!(step.window(0, #start) & #all)
            }
            Self::Far(positions) => quote!(rt::pack([#(step.bit(#positions)),*])),
            Self::Masks(masks) if masks.len() == 1 => quote!(step.word(0) & #(#masks)*),
            Self::Masks(masks) => quote!(step.word(0) & (#(#masks)|*)),
        }
    }

    pub(super) fn mask(&self, port: usize) -> TokenStream {
        match self {
            Self::Near { start, clocks } => hex(1 << (clocks[port] - start)).into_token_stream(),
            Self::Far(_) => hex(1 << port).into_token_stream(),
            Self::Masks(masks) => masks[port].clone(),
        }
    }

    /// Takes the ports whose masks are in `blocked` out of `ready`, and is false if one ticks.
    pub(super) fn sift(&self, step: &TokenStream, blocked: &TokenStream) -> TokenStream {
        let start = match self {
            Self::Near { start, .. } => number(*start),
            Self::Masks(_) => number(0),
            Self::Far(positions) => {
                return quote!(rt::sift_scattered(#step, ready, [#(#positions),*], #blocked));
            }
        };
        quote!(rt::sift(#step, ready, #start, #blocked))
    }
}

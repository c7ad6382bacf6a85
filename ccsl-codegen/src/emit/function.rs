//! The helper functions of generated code.

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

/// A function, as the templates lay it out.
pub(super) struct Function {
    pub(super) docs: Vec<String>,
    pub(super) name: Ident,
    pub(super) parameters: Vec<TokenStream>,
    /// With its arrow, or empty.
    pub(super) result: TokenStream,
    pub(super) body: TokenStream,
    pub(super) inlining: Inlining,
}

impl Function {
    /// The names of the copy that is shared and of the one that is inlined, if there are both.
    pub(super) fn twins(&self) -> Option<[Ident; 2]> {
        matches!(self.inlining, Inlining::UnlessSmaller)
            .then(|| ["shared", "inlined"].map(|twin| format_ident!("{}_{twin}_", self.name)))
    }

    /// Its parameters, for a function that passes them all on.
    pub(super) fn forwarded_parameters(&self) -> String {
        let parameters = self
            .parameters
            .iter()
            .map(|parameter| parameter.to_string().trim_start_matches('_').to_owned());
        parameters.collect::<Vec<_>>().join(", ")
    }

    pub(super) fn forwarded_arguments(&self) -> String {
        let names =
            self.parameters.iter().filter_map(|parameter| parameter.clone().into_iter().next());
        names
            .map(|name| name.to_string().trim_start_matches('_').to_owned())
            .collect::<Vec<_>>()
            .join(", ")
    }
}

#[derive(Clone, Copy, Default)]
pub(super) enum Inlining {
    #[default]
    Allowed,
    /// It is left to the optimiser, which then copies it only where that pays at the `opt-level`.
    Unhinted,
    /// It is quick only once its arguments are constants.
    Always,
    /// It is a long loop, which is better off with all the registers.
    Never,
    /// As `Always`, but its callers share one copy in a build that favours size.
    UnlessSmaller,
}

impl Inlining {
    pub(super) fn always_if(condition: bool) -> Self {
        if condition { Self::Always } else { Self::Allowed }
    }

    pub(super) fn attribute(self) -> &'static str {
        match self {
            Self::Allowed => "#[inline]",
            Self::Unhinted => "",
            Self::Always | Self::UnlessSmaller => "#[inline(always)]",
            Self::Never => "#[inline(never)]",
        }
    }
}

//! How generated functions get at the state.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::{
    data::Data,
    syntax::{Binding, Code},
};
use crate::ir::{StateVariable, Usage};

/// A value that can be read or borrowed without moving it.
#[derive(Clone)]
pub(super) enum Place {
    Direct(Code),
    /// What this reference points to.
    Behind(Code),
}

impl Place {
    pub(super) fn named(name: impl ToTokens) -> Self {
        Self::Direct(Code::tight(name))
    }

    pub(super) fn read(&self) -> Code {
        match self {
            Self::Direct(code) => code.clone(),
            Self::Behind(reference) => reference.prefixed(quote!(*)),
        }
    }

    pub(super) fn borrowed(&self, mutably: bool) -> Code {
        match self {
            Self::Direct(code) => code.prefixed(if mutably { quote!(&mut) } else { quote!(&) }),
            Self::Behind(reference) => reference.clone(),
        }
    }

    /// To stand before a `.`, which follows references by itself.
    pub(super) fn receiver(&self) -> TokenStream {
        let (Self::Direct(code) | Self::Behind(code)) = self;
        code.at(Binding::Tight)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Passing {
    Value,
    Shared,
    Mutable,
}

/// The variables that a function takes, by their positions in the rule: only those that it uses.
#[derive(Clone)]
pub(super) struct StateParameters(Vec<(usize, Passing)>);

impl StateParameters {
    pub(super) fn new(usage: &Usage, variables: &[StateVariable]) -> Self {
        let passing = |position: usize| match usage.writes_state(position) {
            true => Passing::Mutable,
            false if variables[position].ty.is_scalar() => Passing::Value,
            false => Passing::Shared,
        };
        Self(usage.state().map(|position| (position, passing(position))).collect())
    }

    pub(super) fn declare(
        &self,
        names: &[Ident],
        variables: &[StateVariable],
        data: &mut Data,
    ) -> Vec<TokenStream> {
        let declare = |&(position, passing): &(usize, Passing)| {
            let (name, ty) = (&names[position], data.stored_type(&variables[position]));
            match passing {
                Passing::Value => quote!(#name: #ty),
                Passing::Shared => quote!(#name: &#ty),
                Passing::Mutable => quote!(#name: &mut #ty),
            }
        };
        self.0.iter().map(declare).collect()
    }

    /// Where each variable of the rule is, inside a function that has declared these.
    pub(super) fn places(&self, names: &[Ident]) -> Vec<Place> {
        let mut places: Vec<Place> = names.iter().map(Place::named).collect();
        for &(position, _) in self.0.iter().filter(|(_, passing)| *passing != Passing::Value) {
            places[position] = Place::Behind(Code::tight(&names[position]));
        }
        places
    }

    /// With `on_copies`, what the function changes is thrown away.
    fn arguments(&self, places: &[Place], on_copies: bool) -> Vec<TokenStream> {
        let argument = |&(position, passing): &(usize, Passing)| match passing {
            Passing::Value => places[position].read().into_token_stream(),
            Passing::Mutable if on_copies => {
                let original = places[position].receiver();
                quote!(&mut #original.clone())
            }
            Passing::Shared | Passing::Mutable => {
                places[position].borrowed(passing == Passing::Mutable).into_token_stream()
            }
        };
        self.0.iter().map(argument).collect()
    }
}

/// A generated function over a rule's variables.
#[derive(Clone)]
pub(super) struct Callable {
    pub(super) name: Ident,
    pub(super) state: StateParameters,
    /// If `is_partial`, it returns a `Result`.
    pub(super) usage: Usage,
}

impl Callable {
    pub(super) fn new(name: Ident, usage: Usage, variables: &[StateVariable]) -> Self {
        Self { name, state: StateParameters::new(&usage, variables), usage }
    }

    pub(super) fn call(
        &self,
        places: &[Place],
        further: impl IntoIterator<Item = TokenStream>,
    ) -> TokenStream {
        let (name, arguments) =
            (&self.name, self.state.arguments(places, false).into_iter().chain(further));
        quote!(#name(#(#arguments),*))
    }

    pub(super) fn call_on_copies(&self, places: &[Place], further: &[TokenStream]) -> TokenStream {
        let (name, arguments) = (
            &self.name,
            self.state.arguments(places, true).into_iter().chain(further.iter().cloned()),
        );
        quote!(#name(#(#arguments),*))
    }

    /// Calls a test, which is false if it faults.
    pub(super) fn ask(&self, places: &[Place]) -> Code {
        let call = self.call(places, []);
        Code::tight(if self.usage.is_partial { quote!(#call.unwrap_or(false)) } else { call })
    }

    /// A statement that calls an action which is known not to fault.
    pub(super) fn perform(&self, places: &[Place], further: &[TokenStream]) -> TokenStream {
        let call = self.call(places, further.iter().cloned());
        if self.usage.is_partial { quote!(let _ = #call;) } else { quote!(#call;) }
    }
}

//! An enum for each block of modes, and the method that tells the present one.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::{
    data::Variant,
    layout::Layout,
    names::{self, Namespace},
    prose::{docs_or, quoted},
};
use crate::ir::Controller;

pub(super) struct ModeEnum {
    pub(super) docs: Vec<String>,
    pub(super) name: String,
    pub(super) method: Ident,
    /// The position of the present mode, in `this`.
    pub(super) present: TokenStream,
    pub(super) variants: Vec<Variant>,
}

pub(super) fn mode_enums(controller: &Controller, owner: &str, layout: &Layout) -> Vec<ModeEnum> {
    let names: Vec<&str> = controller.mode_sets.iter().map(|set| set.name.as_str()).collect();
    let mut methods = Namespace::default();
    let (mut taken, mut enums) = (Vec::new(), Vec::new());
    for (set, stem) in controller.mode_sets.iter().zip(names::variants(&names)) {
        let mut stem = stem.trim_end_matches('_').to_owned();
        while !stem.ends_with("Mode") || taken.contains(&stem) {
            stem.push_str("Mode");
        }
        let modes: Vec<&str> = set.modes.iter().map(|mode| mode.0.as_str()).collect();
        let variants =
            set.modes.iter().zip(names::variants(&modes)).map(|((mode, docs), name)| Variant {
                name,
                docs: docs_or(docs, format!("The mode {}.", quoted(mode))),
                text: Literal::string(mode),
            });
        let present = layout.state[set.present.0].read();
        enums.push(ModeEnum {
            docs: docs_or(&set.docs, format!("The modes of {}.", quoted(&set.name))),
            name: format!("{}{stem}", owner.trim_end_matches('_')),
            method: methods.claim(&stem),
            present: quote!(#present),
            variants: variants.collect(),
        });
        taken.push(stem);
    }
    enums
}

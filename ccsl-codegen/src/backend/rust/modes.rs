//! An enum for each block of modes, and the method that tells the present one.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::{
    data::Variant,
    names::{self, Namespace},
    printer::Printer,
};
use crate::lir::{ControllerInterface, THIS, docs_or, quoted};

pub(super) struct ModeEnum {
    pub(super) docs: Vec<String>,
    pub(super) name: String,
    pub(super) method: Ident,
    /// The position of the present mode, in `self`.
    pub(super) present: TokenStream,
    pub(super) variants: Vec<Variant>,
}

pub(super) fn mode_enums(printer: &mut Printer, interface: &ControllerInterface) -> Vec<ModeEnum> {
    let controller = interface.source;
    let names: Vec<&str> = controller.mode_sets.iter().map(|set| set.name.as_str()).collect();
    let mut methods = Namespace::default();
    let (mut taken, mut enums) = (Vec::new(), Vec::new());
    for ((set, present), stem) in
        controller.mode_sets.iter().zip(&interface.modes).zip(names::variants(&names))
    {
        let mut stem = stem.trim_end_matches('_').to_owned();
        while !stem.ends_with("Mode") || taken.contains(&stem) {
            stem.push_str("Mode");
        }
        let modes: Vec<&str> = set.modes.iter().map(|mode| mode.0.as_str()).collect();
        let variants = set.modes.iter().zip(names::variants(&modes)).map(|((mode, docs), name)| {
            Variant::new(name, mode, docs_or(docs, format!("The mode {}.", quoted(mode))))
        });
        printer.variables.insert(THIS, names::ident("self"));
        enums.push(ModeEnum {
            docs: docs_or(&set.docs, format!("The modes of {}.", quoted(&set.name))),
            name: format!("{}{stem}", printer.data.owner),
            method: methods.claim(&stem),
            present: printer.expr(present).into_token_stream(),
            variants: variants.collect(),
        });
        taken.push(stem);
    }
    enums
}

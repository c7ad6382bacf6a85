//! The attribute for a struct or an enum.

use std::fmt::Display;

use super::Lints;
use crate::backend::rust::{
    Declaration,
    data::{Field, Variant},
    names::snake,
};

pub(crate) fn for_state(
    name: &impl Display,
    fields: &[Field],
    docs: &[String],
    declaration: &Declaration,
) -> String {
    let mut lints = of_struct(&name.to_string(), fields);
    lints.add_docs(docs);
    lints.add_if(declaration.has_docs, "doc_markdown");
    lints.attribute()
}

pub(crate) fn for_struct(name: &impl Display, fields: &[Field]) -> String {
    of_struct(&name.to_string(), fields).attribute()
}

pub(crate) fn for_enum(
    name: &impl Display,
    variants: &[Variant],
    docs: impl AsRef<[String]>,
) -> String {
    let (mut lints, name) = (Lints::default(), name.to_string());
    let names = Vec::from_iter(variants.iter().map(|variant| variant.name.clone()));
    lints.add_docs(docs.as_ref().iter().chain(variants.iter().flat_map(|variant| &variant.docs)));
    lints.add_if(names.iter().chain([&name]).any(|it| is_acronym(it)), "upper_case_acronyms");
    // An acronym is one word to `snake`, but several to clippy.
    let spaced = |name: &String| {
        name.chars()
            .flat_map(|c| c.is_ascii_uppercase().then_some('_').into_iter().chain([c]))
            .collect()
    };
    let names = Vec::<String>::from_iter(names.iter().map(spaced).map(|it: String| snake(&it)));
    lints.add_if(repeat_a_word(&snake(&spaced(&name)), &names), "enum_variant_names");
    let is_large = |it: &Variant| {
        it.members.len() > 24 || it.members.iter().any(|it| it.ty.to_string().contains('<'))
    };
    lints.add_if(variants.iter().any(is_large), "large_enum_variant");
    lints.attribute()
}

fn of_struct(name: &str, fields: &[Field]) -> Lints {
    let mut lints = Lints::default();
    let types = Vec::from_iter(fields.iter().map(|field| field.ty.to_string()));
    let names = Vec::from_iter(fields.iter().map(|field| field.name.to_string()));
    lints.add_if(is_acronym(name), "upper_case_acronyms");
    lints.add_if(types.iter().filter(|ty| *ty == "bool").count() > 3, "struct_excessive_bools");
    lints.add_if(types.iter().any(|ty| ty.matches(['<', '[']).count() > 3), "type_complexity");
    lints.add_if(repeat_a_word(&snake(name), &names), "struct_field_names");
    lints
}

fn is_acronym(name: &str) -> bool {
    name.len() > 2 && !name.contains(|c: char| c.is_ascii_lowercase())
}

/// Do three or more names in snake case all start or end alike, or does one repeat the name of their owner?
fn repeat_a_word(owner: &str, names: &[String]) -> bool {
    let letters = |word: &str| word.replace(|c: char| !c.is_ascii_alphabetic(), "");
    let all_share = |word: &dyn Fn(&String) -> Option<String>| {
        names.iter().all(|it| word(it) == word(&names[0]))
    };
    let repeats_owner = |name: &String| {
        letters(name).starts_with(&letters(owner)) || letters(name).ends_with(&letters(owner))
    };
    names.len() >= 3
        && (all_share(&|name| name.split('_').next().map(letters))
            || all_share(&|name| name.trim_end_matches('_').rsplit('_').next().map(letters))
            || names.iter().any(repeats_owner))
}

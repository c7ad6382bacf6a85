//! The lints that a generated item allows: those that its own constructs can trigger.
//!
//! A spec may say what clippy would rather see said otherwise. Each test here errs towards allowing,
//! since a lint too many harms nobody and one too few fails a strict build. `dead_code` is always
//! allowed, as the user need not use all of a machine.

mod code;
mod control;
mod operators;
mod types;

pub(super) use types::{for_enum, for_state, for_struct};

use std::collections::BTreeSet;

use proc_macro2::Ident;

use super::data::{Enumeration, Field, Record};
use crate::lir::Machine;

/// Clippy's limit for the lines of a function, less a margin.
const MOST_LINES: usize = 90;

/// Their names, without `clippy::`.
#[derive(Default)]
pub(super) struct Lints(BTreeSet<&'static str>);

impl Lints {
    /// For the block that holds the code.
    pub(super) fn of(machine: &Machine) -> Self {
        code::Survey::of(machine)
    }

    pub(super) fn add_if(&mut self, condition: bool, lint: &'static str) {
        if condition {
            self.0.insert(lint);
        }
    }

    pub(super) fn attribute(&self) -> String {
        format!(
            "#[allow(dead_code{})]",
            String::from_iter(self.0.iter().flat_map(|it| [", clippy::", it]))
        )
    }

    /// For a function of a template that has a line for each of so many things.
    pub(super) fn add_list(&mut self, length: usize) {
        self.add_if(length > MOST_LINES, "too_many_lines");
    }

    /// For the function that gives fields their values at the start.
    pub(super) fn add_fields(&mut self, fields: &[Field]) {
        let lines = |field: &Field| match field.initial.to_string() {
            short if short.len() < 40 => 1,
            long => 2 + long.matches([',', '[', '{']).count(),
        };
        self.add_list(fields.iter().map(lines).sum());
    }

    /// For what the templates implement for the public types of a node.
    pub(super) fn add_types(&mut self, records: &[Record], enumerations: &[Enumeration]) {
        for record in records.iter().filter(|record| record.is_public) {
            self.add_fields(&record.fields);
            let is_default = |field: &Field| {
                let zero = field.initial.to_string();
                ["0", "[", "false", "rt"].iter().any(|it| zero.starts_with(it))
                    || zero.ends_with("MIN")
            };
            self.add_if(record.fields.iter().all(is_default), "derivable_impls");
        }
        for enumeration in enumerations.iter().filter(|it| it.is_public) {
            self.add_list(enumeration.variants.len());
            self.add_if(true, "derivable_impls");
            self.add_if(enumeration.variants.len() == 1, "match_single_binding");
        }
    }

    /// For the variables of one function, as they are spelled.
    pub(super) fn add_variables(&mut self, names: impl Iterator<Item = Ident>) {
        const MOST_COMPARED: usize = 64;
        // To clippy, all digits are alike.
        let names =
            Vec::from_iter(names.map(|name| name.to_string().replace(char::is_numeric, "0")));
        let letters = names.iter().filter(|name| name.trim_start_matches('_').len() == 1).count();
        self.add_if(letters > 4, "many_single_char_names");
        let has_twin =
            |(index, name): (usize, &String)| names[..index].iter().any(|it| are_similar(name, it));
        self.add_if(
            names.len() > MOST_COMPARED || names.iter().enumerate().any(has_twin),
            "similar_names",
        );
    }

    fn add_docs<'a>(&mut self, lines: impl IntoIterator<Item = &'a String>) {
        let looks_like_code = |word: &str| {
            let word = word.trim_matches(|c: char| !c.is_alphanumeric() && c != '_' && c != ')');
            let word = word.strip_suffix("'s").unwrap_or(word);
            let is_camel_case = word.chars().skip(1).any(char::is_uppercase)
                && word.chars().any(char::is_lowercase);
            is_camel_case || ["_", "::", "()", "://", "\\`"].iter().any(|part| word.contains(part))
        };
        for line in lines {
            let mut words = line.split('`').step_by(2).flat_map(str::split_whitespace);
            self.add_if(line.contains("\\`") || words.any(looks_like_code), "doc_markdown");
        }
    }
}

/// Do they differ in just one character?
fn are_similar(one: &str, other: &str) -> bool {
    let (one, other) = (one.as_bytes(), other.as_bytes());
    let start = one.iter().zip(other).take_while(|(a, b)| a == b).count();
    let end = one[start..]
        .iter()
        .rev()
        .zip(other[start..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    match [&one[start..one.len() - end], &other[start..other.len() - end]] {
        _ if one.len().min(other.len()) < 3 => false,
        // Such as `a_ticks` and `b_ticks`.
        [[_], [_]] if start == 0 && one[1] == b'_' || end == 0 && one[start - 1] == b'_' => false,
        [[_], [_] | []] | [[], [_]] => true,
        _ => false,
    }
}

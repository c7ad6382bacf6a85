//! The one place that makes Rust names.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// Of every edition, reserved ones too.
const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

pub(super) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// A lower-case name could hide a primitive type from the generated code.
pub(super) fn is_type_name(name: &str) -> bool {
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_word && name.starts_with(|first: char| first.is_ascii_uppercase()) && name != "Self"
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty())
}

/// `dma_done` and `dma.done` give `DmaDone`. Capitals stay as they are.
pub(super) fn camel(name: &str) -> String {
    let joined: String =
        words(name).map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect();
    match joined.as_str() {
        "" => "Unnamed".to_owned(),
        // A variant named `ALL` would hide `Clock::ALL`.
        "Self" | "ALL" => joined + "_",
        _ if joined.starts_with(|first: char| first.is_ascii_digit()) => format!("N{joined}"),
        _ => joined,
    }
}

pub(super) fn snake(name: &str) -> String {
    let mut snake = String::new();
    for word in words(name) {
        if !snake.is_empty() {
            snake.push('_');
        }
        let mut after_lower_case = false;
        for character in word.chars() {
            if after_lower_case && character.is_ascii_uppercase() {
                snake.push('_');
            }
            after_lower_case = character.is_ascii_lowercase();
            snake.push(character.to_ascii_lowercase());
        }
    }
    match snake.as_str() {
        "" => "unnamed".to_owned(),
        _ if snake.starts_with(|first: char| first.is_ascii_digit()) => format!("n{snake}"),
        _ if KEYWORDS.contains(&snake.as_str()) => snake + "_",
        _ => snake,
    }
}

/// Like [`camel`], but says in words what that drops: `a.b` gives `ADotB`, and `T` gives `UpperT`.
fn spelled_out(name: &str) -> String {
    let mut spelled = String::new();
    let mut previous: Option<char> = None;
    let mut characters = name.chars().peekable();
    while let Some(character) = characters.next() {
        let joins_words = previous.is_some_and(|previous| previous.is_ascii_alphanumeric())
            && characters.peek().is_some_and(char::is_ascii_alphabetic);
        match character {
            '_' if joins_words => spelled.push('_'),
            '_' => spelled.push_str("_Under_"),
            '.' => spelled.push_str("_Dot_"),
            'A'..='Z' if !previous.is_some_and(|previous| previous.is_ascii_uppercase()) => {
                spelled.extend("_Upper_".chars().chain([character]))
            }
            _ => spelled.push(character),
        }
        previous = Some(character);
    }
    camel(&spelled)
}

/// The variant for each name. It depends on which names there are, but not on their order.
pub(super) fn variants(names: &[&str]) -> Vec<String> {
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    names.iter().for_each(|name| *uses.entry(camel(name)).or_default() += 1);
    let clashes = |name: &str| uses[&camel(name)] > 1;
    let mut by_claim = names.to_vec();
    by_claim.sort_by_key(|name| (clashes(name), *name));
    let mut taken = FxHashSet::default();
    let mut chosen = BTreeMap::new();
    for name in by_claim {
        let wanted = if clashes(name) { spelled_out(name) } else { camel(name) };
        let numbered = (2..).map(|number| format!("{}{number}", wanted.trim_end_matches('_')));
        let free = [wanted.clone()]
            .into_iter()
            .chain(numbered)
            .find(|variant| taken.insert(variant.clone()));
        chosen.insert(name, free.unwrap_or(wanted));
    }
    names.iter().map(|name| chosen[name].clone()).collect()
}

/// As [`variants`], but `DMA_DONE` gives `DmaDone`. The first so many are clocks, which keep their names.
pub(super) fn event_variants(names: &[&str], clocks: usize) -> Vec<String> {
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    names.iter().for_each(|name| *uses.entry(name.to_ascii_lowercase()).or_default() += 1);
    let softened =
        names.iter().enumerate().map(|(position, &name)| match name.to_ascii_lowercase() {
            lower
                if position >= clocks && uses[&lower] == 1 && name == name.to_ascii_uppercase() =>
            {
                lower
            }
            _ => name.to_owned(),
        });
    variants(&Vec::from_iter(softened).iter().map(String::as_str).collect::<Vec<_>>())
}

/// The 64-bit FNV-1a hash of the names, each ended by a zero. Committed files depend on it.
pub(super) fn fingerprint<'a>(names: impl Iterator<Item = &'a str>) -> Literal {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = names.flat_map(|name| name.bytes().chain([0])).fold(0xcbf2_9ce4_8422_2325, step);
    let groups = [48, 32, 16, 0].map(|shift| format!("{:04x}", hash >> shift & 0xffff));
    format!("0x{}", groups.join("_")).parse().unwrap_or_else(|_| Literal::u64_unsuffixed(hash))
}

/// Hands out distinct names in snake case.
#[derive(Default)]
pub(super) struct Namespace {
    /// Each name taken, with the last number that was put after it.
    taken: FxHashMap<String, usize>,
}

impl Namespace {
    /// Distinct names, in the order of `wanted`. One that is in snake case already keeps its spelling.
    pub(super) fn claim_all(wanted: &[&str]) -> Vec<Ident> {
        let (mut names, mut order) = (Self::default(), Vec::from_iter(0..wanted.len()));
        order.sort_by_key(|&position| snake(wanted[position]) != wanted[position]);
        let claimed: BTreeMap<usize, Ident> =
            order.into_iter().map(|position| (position, names.claim(wanted[position]))).collect();
        claimed.into_values().collect()
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.taken.contains_key(name)
    }

    pub(super) fn claim(&mut self, wanted: &str) -> Ident {
        let base = snake(wanted);
        let mut number = self.taken.get(&base).copied().unwrap_or(1);
        let mut name = base.clone();
        while self.has(&name) {
            number += 1;
            name = format!("{}_{number}", base.trim_end_matches('_'));
        }
        self.taken.insert(name.clone(), 1);
        self.taken.insert(base, number);
        ident(&name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clocks_that_look_alike_get_distinct_variants_in_any_order() {
        let mut pairs = vec![
            ("dma_done", "DmaDone"),
            ("left.second.loop", "LeftSecondLoop"),
            ("in", "In"),
            ("gen", "Gen"),
            ("self", "Self_"),
            ("Self", "UpperSelf"),
            ("a_b", "AB"),
            ("a.b", "ADotB"),
            ("aB", "AUpperB"),
            ("t", "T"),
            ("T", "UpperT"),
            ("x1", "X1"),
            ("x_1", "XUnder1"),
            ("ALL", "ALL_"),
            ("_", "Unnamed"),
            ("_9", "N9"),
        ];
        for _ in 0..2 {
            let (names, expected): (Vec<&str>, Vec<&str>) = pairs.iter().copied().unzip();
            assert_eq!(variants(&names), expected);
            pairs.reverse();
        }
    }

    #[test]
    fn a_namespace_never_repeats_itself_or_a_keyword() {
        let mut names = Namespace::default();
        let claimed = ["isReady", "is_ready", "is_ready_2", "type", "type"]
            .map(|name| names.claim(name).to_string());
        assert_eq!(claimed, ["is_ready", "is_ready_2", "is_ready_2_2", "type_", "type_2"]);
    }
}

//! Changes a text word by word. Changing bytes seldom gets past a parser.

use crate::rng::Rng;

const NUMBERS: &str = "0 1 2 3 -1 7 31 32 33 63 64 65 127 128 255 256 65535 65536 2147483647 2147483648 \
    -2147483648 4294967295 4294967296 9223372036854775807 18446744073709551615 0.0 1e38 1e308 1e-320";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Word,
    Number,
    Blank,
    Bracket,
    Symbol,
}

fn class(byte: u8) -> Class {
    match byte {
        b'0'..=b'9' => Class::Number,
        b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.. => Class::Word,
        b'(' | b')' | b'[' | b']' | b'{' | b'}' | b';' | b',' | b'"' => Class::Bracket,
        _ if byte.is_ascii_whitespace() => Class::Blank,
        _ => Class::Symbol,
    }
}

fn tokens(text: &[u8]) -> Vec<&[u8]> {
    let joins = |&left: &u8, &right: &u8| match (class(left), class(right)) {
        (Class::Word, Class::Number) => true,
        (left, right) => left == right && left != Class::Bracket,
    };
    text.chunk_by(joins).collect()
}

/// From a random token to the end of its brackets, if it opens any, and otherwise to the end of its line.
fn phrase<'a, 't>(tokens: &'t [&'a [u8]], rng: &Rng) -> (usize, &'t [&'a [u8]]) {
    let depth_change = |token: &[u8]| match token {
        b"(" | b"[" | b"{" => 1,
        b")" | b"]" | b"}" => -1,
        _ => 0,
    };
    let ends_line = |token: &&[u8]| token.contains(&b'\n');
    let mut start = rng.below(tokens.len());
    let is_bracket = depth_change(tokens[start]) == 1;
    if !is_bracket && rng.chance(70) {
        start = tokens[..start].iter().rposition(ends_line).map_or(0, |end| end + 1);
    }
    let mut depth = 0;
    let last = tokens[start..].iter().position(|token| {
        depth += depth_change(token);
        depth <= 0 && (is_bracket || ends_line(token))
    });
    (start, &tokens[start..last.map_or(tokens.len(), |last| start + last + 1)])
}

/// `text` with one change, which may bring in a part of `donor`.
pub fn mutated(text: &[u8], donor: &[u8], rng: &Rng) -> Vec<u8> {
    let (own, foreign) = (tokens(text), tokens(donor));
    if own.is_empty() || foreign.is_empty() {
        return [text, donor].concat();
    }
    let pool = if rng.chance(65) { &own } else { &foreign };
    let of_class = |tokens: &[&[u8]], wanted| {
        rng.choose((0..tokens.len()).filter(|&at| class(tokens[at][0]) == wanted))
    };
    let (mut changed, (start, old)) = (own.clone(), phrase(&own, rng));
    let wanted = rng.pick(&[Class::Word, Class::Word, Class::Word, Class::Symbol, Class::Number]);
    match (rng.below(10), of_class(&own, wanted), of_class(pool, wanted)) {
        (0..6, Some(at), _) if wanted == Class::Number => {
            changed[at] = rng.pick(&Vec::from_iter(NUMBERS.split(' '))).as_bytes();
        }
        (0..5, Some(at), Some(other)) => changed[at] = pool[other],
        (5, Some(at), Some(other)) => {
            changed.iter_mut().filter(|it| **it == own[at]).for_each(|it| *it = pool[other]);
        }
        (choice, ..) => {
            let new = if choice < 8 { phrase(pool, rng).1 } else { &[] };
            let replaced = if choice == 6 { 0 } else { old.len() };
            changed.splice(start..start + replaced, new.iter().copied());
        }
    }
    changed.concat()
}

//! The spec's words inside comments, where they have to stay text.

/// The spec's words as a code span in a one-line comment, out of which nothing in them can break.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 300;

    let kept: String =
        text.chars().take(LONGEST).map(|c| if is_harmless(c) { c } else { '?' }).collect();
    let rest = if text.chars().nth(LONGEST).is_some() { " ..." } else { "" };
    format!("`{kept}{rest}`")
}

/// The spec's own comment, or else `fallback`. Its words stay text: of Markdown, only code spans work.
pub(crate) fn docs_or(comment: &[String], fallback: String) -> Vec<String> {
    let Some(last) = comment.iter().rposition(|line| !line.is_empty()) else {
        return vec![fallback];
    };
    let escaped = |line: &String| {
        let pieces: Vec<&str> = line.split('`').collect();
        let has_spans = pieces.len() % 2 == 1
            && pieces[1..].iter().rev().skip(1).all(|piece| !piece.trim().is_empty());
        let pieces = if has_spans { pieces } else { vec![line.as_str()] };
        let pieces = pieces.iter().enumerate().map(|(index, piece)| {
            if index % 2 == 1 { quoted(piece) } else { plain(piece, index == 0) }
        });
        pieces.collect()
    };
    comment[..=last].iter().skip_while(|line| line.is_empty()).map(escaped).collect()
}

fn plain(text: &str, starts_line: bool) -> String {
    let mut escaped = String::new();
    for (offset, character) in text.char_indices() {
        let starts_block = starts_line
            && "+-=.)".contains(character)
            && text[..offset].bytes().all(|byte| byte.is_ascii_digit());
        if starts_block
            || "\\`*_[]<>#|~&$^".contains(character)
            || text[offset..].starts_with("://")
        {
            escaped.push('\\');
        }
        escaped.push(if character.is_whitespace() {
            ' '
        } else if is_harmless(character) || character == '`' {
            character
        } else {
            '?'
        });
    }
    escaped
}

fn is_harmless(character: char) -> bool {
    character == ' '
        || character.is_ascii_graphic() && character != '`'
        || character.is_alphanumeric()
        || "°±×–—‘’“”…→≤≥".contains(character)
}

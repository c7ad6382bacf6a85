//! What to write in place of a character that came from a word processor or a paper.

pub(crate) fn hint(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{fffd}' | '\0' => "save the file as UTF-8",
        '“' | '”' | '„' | '«' | '»' | '″' => "write a plain `\"`",
        '‘' | '’' | '‚' | '´' | '′' => "write a plain `'`",
        '−' | '–' | '—' | '‐' | '‑' => "write a plain `-`",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            "this character is invisible; delete it"
        }
        '…' => "write plain dots",
        '×' | '·' | '∗' => "write `*`",
        '÷' => "write `/`",
        '≤' | '⩽' => "write `<=`",
        '≥' | '⩾' => "write `>=`",
        '≠' => "write `!=`, or in Lustre `<>`",
        '→' | '⟶' => "write `->`",
        '⇒' => "write `=>`",
        '∧' => "write `and` between conditions, or `*` or `inf` between clocks",
        '∨' => "write `or` between conditions, or `+` or `sup` between clocks",
        '¬' => "write `not`, or in ClockRDL `!`",
        '≺' => "write `precedes`, or in Light-CCSL `<`",
        '≼' | '⪯' => "write `causes`, or in Light-CCSL `<=`",
        '⊂' | '⊆' => "write `subclock of`, or in Light-CCSL `<-`",
        '♯' | '⧣' => "write `excludes`, or in Light-CCSL `#`",
        '∼' => "write `alternates`, or in Light-CCSL `~`",
        '≡' => "write `==`, or in Light-CCSL `=`",
        '≜' | '≝' => "write `=`",
        _ => return None,
    })
}

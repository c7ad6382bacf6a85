//! Turns the bytes of a file, as editors save them, into plain text.

/// Bytes that are not text become U+FFFD: harmless in a comment, an error anywhere else.
pub(super) fn decode(bytes: &[u8]) -> String {
    match utf16_unit(bytes) {
        Some(unit) => utf16(bytes, unit),
        None => String::from_utf8_lossy(bytes).into_owned(),
    }
}

/// How to read UTF-16, if a file that starts so is that. Without a byte-order mark, a zero byte tells.
pub(crate) fn utf16_unit(start: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match start {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// Drops a byte-order mark, and ends every line with `\n`.
pub(super) fn normalise(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
    String::from_utf16_lossy(&units)
}

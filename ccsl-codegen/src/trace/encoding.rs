//! Reads text as people save it: UTF-8 with or without a byte-order mark, or UTF-16 with one.

use std::io::{self, BufRead, BufReader, Cursor, Read};

/// Every line ends in `\n`.
pub(super) fn decode<'a>(mut source: impl BufRead + 'a) -> io::Result<Box<dyn BufRead + 'a>> {
    let mut start = Vec::new();
    // Without a mark to look for, a short first line from a pipe must not wait for the second.
    if matches!(source.fill_buf()?.first(), Some(0xef | 0xfe | 0xff)) {
        source.by_ref().take(3).read_to_end(&mut start)?;
    }
    let unit: Option<fn([u8; 2]) -> u16> = match start.as_slice() {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        _ => None,
    };
    start.drain(..if unit.is_some() { 2 } else { 3 * usize::from(start == b"\xef\xbb\xbf") });
    let source = Cursor::new(start).chain(source);
    let source: Box<dyn Read> = match unit {
        Some(unit) => Box::new(Utf16 { source, unit, pending: Cursor::default() }),
        None => Box::new(source),
    };
    Ok(Box::new(BufReader::new(Newlines { source, follows_return: false })))
}

struct Utf16<R> {
    source: R,
    unit: fn([u8; 2]) -> u16,
    pending: Cursor<Vec<u8>>,
}

impl<R: BufRead> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.fill_buf()?.is_empty() {
            let mut units = Vec::new();
            let ends_inside_pair = |units: &[u16]| matches!(units.last(), Some(0xd800..0xdc00));
            while (units.len() < 1024 || ends_inside_pair(&units) && units.len() == 1024)
                && !self.source.fill_buf()?.is_empty()
            {
                let mut bytes = [0; 2];
                self.source.read_exact(&mut bytes)?;
                units.push((self.unit)(bytes));
            }
            self.pending = Cursor::new(String::from_utf16_lossy(&units).into_bytes());
        }
        self.pending.read(buffer)
    }
}

/// Turns `\r\n` and `\r` into `\n`.
struct Newlines<R> {
    source: R,
    follows_return: bool,
}

impl<R: Read> Read for Newlines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (read, mut kept) = (self.source.read(buffer)?, 0);
            for position in 0..read {
                let byte = buffer[position];
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(!(self.follows_return && byte == b'\n'));
                self.follows_return = byte == b'\r';
            }
            if kept > 0 || read == 0 {
                return Ok(kept);
            }
        }
    }
}

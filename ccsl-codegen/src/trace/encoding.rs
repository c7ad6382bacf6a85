//! Reads text as people save it: UTF-8 or UTF-16, with or without a byte-order mark.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use crate::source::decode::utf16_unit;

/// Every line ends in `\n`.
pub(super) fn decode<'a>(mut source: impl BufRead + 'a) -> io::Result<Box<dyn BufRead + 'a>> {
    let mut start = Vec::new();
    // Without a mark to look for, a short first line from a pipe must not wait for the second.
    if matches!(source.fill_buf()?.first(), Some(0xef | 0xfe | 0xff)) {
        source.by_ref().take(3).read_to_end(&mut start)?;
    }
    let unit = utf16_unit(if start.is_empty() { source.fill_buf()? } else { &start });
    let marks: [&[u8]; 3] = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];
    start.drain(..marks.iter().find(|mark| start.starts_with(mark)).map_or(0, |mark| mark.len()));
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

/// For the readers that want valid UTF-8, and know only the blanks of ASCII.
pub(super) fn tidied<'a>(source: impl BufRead + 'a) -> impl BufRead + 'a {
    line_by_line(source, |line| {
        if !line.is_ascii() {
            *line = String::from_utf8_lossy(line).replace('\u{a0}', " ").into_bytes();
        }
    })
}

pub(super) fn line_by_line<'a>(
    source: impl BufRead + 'a,
    change: fn(&mut Vec<u8>),
) -> impl BufRead + 'a {
    BufReader::new(Changed { source, change, pending: Cursor::default() })
}

struct Changed<R> {
    source: R,
    change: fn(&mut Vec<u8>),
    pending: Cursor<Vec<u8>>,
}

impl<R: BufRead> Read for Changed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const LONGEST_PIECE: u64 = 1 << 20;
        if self.pending.fill_buf()?.is_empty() {
            self.pending.set_position(0);
            let line = self.pending.get_mut();
            line.clear();
            self.source.by_ref().take(LONGEST_PIECE).read_until(b'\n', line)?;
            (self.change)(line);
        }
        self.pending.read(buffer)
    }
}

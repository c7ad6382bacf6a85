//! A timing diagram as a picture.

use std::io::{self, Write};

use askama::Template;

use super::Writer;

/// A wider picture is of use to no one.
const MOST_INSTANTS: usize = 10_000;
const COLUMN: usize = 16;
const ROW: usize = 24;
const LETTER: usize = 8;
const NUMBERED: usize = 5;

pub(super) struct SvgWriter<'a> {
    sink: &'a mut dyn Write,
    rows: Vec<Row<'a>>,
    /// Where the first instant is.
    left: usize,
    instants: usize,
}

struct Row<'a> {
    name: &'a str,
    y: usize,
    /// The `x` of each tick.
    ticks: Vec<usize>,
}

#[derive(Template)]
#[template(path = "timing.svg.j2", escape = "html")]
struct Picture<'a> {
    width: usize,
    height: usize,
    /// Where the names end and the lines start.
    margin: usize,
    rows: &'a [Row<'a>],
    /// Each `x` with its number.
    ruler: Vec<(usize, usize)>,
}

impl<'a> SvgWriter<'a> {
    pub(super) fn new(sink: &'a mut dyn Write, clocks: &[&'a str]) -> Self {
        let longest = clocks.iter().map(|name| name.len()).max().unwrap_or(0);
        let rows =
            clocks.iter().zip(2..).map(|(name, row)| Row { name, y: row * ROW, ticks: Vec::new() });
        Self { sink, rows: rows.collect(), left: longest * LETTER + 2 * COLUMN, instants: 0 }
    }
}

impl Writer for SvgWriter<'_> {
    fn instant(&mut self, ticks: &[usize]) -> io::Result<()> {
        if self.instants == MOST_INSTANTS {
            return Err(io::Error::other(format!(
                "a picture holds {MOST_INSTANTS} instants; write a VCD file"
            )));
        }
        ticks
            .iter()
            .for_each(|&clock| self.rows[clock].ticks.push(self.left + self.instants * COLUMN));
        self.instants += 1;
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        let ruler =
            (0..self.instants).step_by(NUMBERED).map(|it| (self.left + it * COLUMN, it + 1));
        let picture = Picture {
            width: self.left + (self.instants + 1) * COLUMN,
            height: (self.rows.len() + 2) * ROW,
            margin: self.left - COLUMN / 2,
            rows: &self.rows,
            ruler: ruler.collect(),
        };
        writeln!(self.sink, "{}", picture.render().map_err(io::Error::other)?)?;
        self.sink.flush()
    }
}

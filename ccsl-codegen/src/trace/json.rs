//! A record for each instant.

use std::io::{self, Write};

use serde_json::json;

use super::Writer;

pub(super) struct JsonWriter<'a> {
    pub(super) sink: &'a mut dyn Write,
    pub(super) clocks: &'a [&'a str],
    pub(super) instants: u64,
}

impl Writer for JsonWriter<'_> {
    fn instant(&mut self, ticks: &[usize]) -> io::Result<()> {
        self.instants += 1;
        let names = Vec::from_iter(ticks.iter().map(|&clock| self.clocks[clock]));
        writeln!(
            self.sink,
            "{}",
            json!({ "type": "step", "instant": self.instants, "ticks": names })
        )
    }

    fn finish(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}

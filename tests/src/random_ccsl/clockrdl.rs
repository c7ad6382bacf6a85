//! Uses of ClockRDL relations.

use super::{
    Construct::{
        self, ClockRdlBool, ClockRdlDeath, ClockRdlFault, ClockRdlGroup, ClockRdlKernel,
        ClockRdlSilent, ClockRdlUse, ClockRdlWord,
    },
    writer::Writer,
};

pub(super) const PARTS_FILE: &str = "parts.crd";
pub(super) const PARTS: &str = include_str!("parts.crd");
const KERNEL_FILE: &str = "std/kernel.crd";

/// Paths, each with its parameters. A parameter's name tells what it takes.
type Relations = &'static [((&'static str, &'static [&'static str]), Construct)];

const IMMORTAL: Relations = &[
    (("parts.fifo", &["a", "b", "n"]), ClockRdlUse),
    (("parts.gate", &["a", "b", "open"]), ClockRdlBool),
    (("parts.mask", &["word", "a", "b"]), ClockRdlWord),
    (("parts.cooldown", &["a", "n"]), ClockRdlSilent),
    (("parts.brittle", &["a", "b", "n"]), ClockRdlFault),
    (("parts.brittle", &["a", "b", "n"]), ClockRdlFault),
    (("parts.mailbox", &["a", "b"]), ClockRdlFault),
];
const MORTAL: Relations = &[
    (("parts.hold", &["a", "b", "n"]), ClockRdlDeath),
    (("parts.ration", &["a", "n"]), ClockRdlDeath),
    (("parts.ration", &["a", "n"]), ClockRdlDeath),
    (("parts.heir", &["a", "b"]), ClockRdlUse),
    (("parts.turns", &["a", "b", "n"]), ClockRdlGroup),
    (("parts.boot", &["a", "b", "n"]), ClockRdlGroup),
    (("parts.jobs", &["a", "b"]), ClockRdlGroup),
    (("kernel.forceOne", &["c"]), ClockRdlKernel),
    (("kernel.forceZero", &["c"]), ClockRdlKernel),
];

impl Writer<'_> {
    pub(super) fn clockrdl_use(&mut self) -> String {
        let choices = self.choices;
        choices.note_if(self.block.in_mode(), Construct::ClockRdlInMode);
        let table = if self.mortality > 0 && choices.chance(55) { MORTAL } else { IMMORTAL };
        let (path, parameters) = choices.one_of(table);
        let file = if path.starts_with("kernel") { KERNEL_FILE } else { PARTS_FILE };
        if !self.clockrdl_imports.contains(&file) {
            self.clockrdl_imports.push(file);
        }
        let arguments = parameters.iter().map(|&name| {
            let value = match name {
                "n" => self.small(1),
                "open" => choices.chance(50).to_string(),
                "word" => self.binary_word(true),
                _ => self.clock_argument(name != "a" || !parameters.contains(&"b")),
            };
            (name, value)
        });
        let arguments = arguments.collect();
        format!("{path}({})", self.argument_list(arguments))
    }
}

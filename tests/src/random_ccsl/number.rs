//! Integers, constants and words.

use super::{
    Construct,
    writer::{Item, Writer},
};

/// The sizes at which a row of bookings needs a wider integer, or becomes a queue.
const DELAY_EDGES: &[(i64, Construct)] = &[
    (8, Construct::DelayNear8),
    (8, Construct::DelayNear8),
    (16, Construct::DelayNear16),
    (32, Construct::DelayNear32),
    (64, Construct::DelayNear64),
    (256, Construct::DelayNear256),
];

impl Writer<'_> {
    /// Some way to write `value`, which is not negative.
    pub(super) fn int(&mut self, value: i64) -> String {
        let choices = self.choices;
        match choices.below(16) {
            0 => {
                choices.note(Construct::FileConstant);
                let name = choices.fresh("K");
                self.file_items.push(format!("const {name} = {value};"));
                name
            }
            1 => {
                choices.note(Construct::BlockConstant);
                let (name, text) = (choices.fresh("K"), self.int(value));
                self.block.items.push(Item::Other(format!("const {name} = {text};")));
                if choices.maybe(30, Construct::HiddenConstant) {
                    self.file_items.push(format!("const {name} = {};", value / 2 + 5));
                }
                name
            }
            2 if value < 1 << 20 => {
                choices.note(Construct::Arithmetic);
                let other = choices.int(2..=5);
                match choices.below(4) {
                    0 => format!("{} - {other} - 1", self.int(value + other + 1)),
                    1 => format!("{} + {other} * {}", value % other, value / other),
                    2 => format!("({} + 1) / {other}", self.int(value * other)),
                    _ => format!("{} % {}", 2 * value + other, value + other),
                }
            }
            _ => value.to_string(),
        }
    }

    /// A small number from `least` on, which is 0 or 1.
    pub(super) fn small(&mut self, least: i64) -> String {
        match self.choices.choose(&self.block.ints) {
            Some(parameter) if self.choices.chance(60) => parameter.clone(),
            _ => self.int(self.choices.int(least..=4)),
        }
    }

    /// The argument of `every`, `wait` or `delayed`.
    pub(super) fn count(&mut self, least: i64) -> String {
        let choices = self.choices;
        match choices.below(40) {
            0..3 => self.int(choices.int(5..=17)),
            3 => self.int(choices.int(254..=257)),
            4 => {
                choices.note(Construct::HugeCount);
                self.int(choices.pick(&[65_536, 1_000_000, i32::MAX.into()]))
            }
            _ => self.small(least),
        }
    }

    pub(super) fn delay(&mut self) -> String {
        let choices = self.choices;
        match choices.below(20) {
            0..6 => self.int(choices.one_of(DELAY_EDGES) + choices.int(-1..=1)),
            6..8 => {
                choices.note(Construct::DelayBeyond256);
                self.int(choices.pick(&[257, 258, 270, 300, 300, 70_000, i32::MAX.into()]))
            }
            _ => self.small(1),
        }
    }

    pub(super) fn binary_word(&mut self, finite: bool) -> String {
        let choices = self.choices;
        choices.note(if finite {
            Construct::FiniteBinaryWord
        } else {
            Construct::PeriodicBinaryWord
        });
        let longest = if choices.maybe(12, Construct::LongWord) { 70 } else { 4 };
        self.word(finite, longest, |writer| {
            let letter = i64::from(choices.chance(60));
            if longest > 4 { letter.to_string() } else { writer.int(letter) }
        })
    }

    pub(super) fn integer_word(&mut self, finite: bool) -> String {
        let choices = self.choices;
        choices.note(if finite {
            Construct::FiniteIntegerWord
        } else {
            Construct::PeriodicIntegerWord
        });
        self.word(
            finite,
            3,
            |writer| if choices.chance(50) { writer.delay() } else { writer.small(1) },
        )
    }

    fn word(
        &mut self,
        finite: bool,
        longest: usize,
        letter: impl Fn(&mut Self) -> String,
    ) -> String {
        let choices = self.choices;
        let mut letters = |count| (0..count).map(|_| letter(self)).collect::<Vec<_>>().join(", ");
        let main = letters(choices.count(1..=longest));
        if finite {
            format!("[{main}]")
        } else if choices.chance(50) {
            format!("[({main})]")
        } else {
            let comma = choices.pick(&[",", ""]);
            format!("[{}{comma} ({main})]", letters(choices.count(1..=longest)))
        }
    }
}

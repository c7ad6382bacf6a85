//! Expressions of each sort. `depth` is how many levels of operators may still follow.

use super::{Construct, EVENTS, STATES, Writer};

pub(super) const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];
pub(super) const ARITHMETIC: [(&str, Construct); 5] = [
    ("+", Construct::Add),
    ("-", Construct::Subtract),
    ("*", Construct::Multiply),
    ("/", Construct::Divide),
    ("%", Construct::Remainder),
];

impl Writer {
    pub(super) fn noting(&self, construct: Construct, text: String) -> String {
        self.choices.note(construct);
        text
    }

    pub(super) fn event(&self) -> &'static str {
        self.choices.pick(&EVENTS)
    }

    fn state(&self) -> &'static str {
        self.choices.pick(&EVENTS[..STATES])
    }

    pub(super) fn transition(&self) -> String {
        format!("{}->{}", self.state(), self.state())
    }

    /// The variable of this name, or a member.
    fn stored(&self, name: &str) -> String {
        if self.choices.maybe(35, Construct::Variable) {
            return name.to_owned();
        }
        self.noting(Construct::Member, format!("{}.{name}", self.choices.pick(&EVENTS[..2])))
    }

    pub(super) fn condition(&self, depth: usize) -> String {
        let inner = || self.condition(depth - 1);
        let compared = |construct, side: &dyn Fn() -> String| {
            let text = format!("{} {} {}", side(), self.choices.pick(&COMPARISONS), side());
            self.noting(construct, text)
        };
        match self.choices.below(if depth == 0 { 11 } else { 19 }) {
            0 if self.has_machine => self.noting(Construct::Transition, self.transition()),
            1 if self.has_machine => self.noting(Construct::In, format!("in {}", self.state())),
            0..=3 => self.noting(Construct::Occurs, self.event().to_owned()),
            4 => format!("({} or false)", self.stored("flag")),
            5 => {
                let (left, operator) = (self.stored("text"), self.choices.pick(&COMPARISONS));
                let right = if self.is_declared { self.text() } else { self.text_literal() };
                self.noting(Construct::CompareTexts, format!("{left} {operator} {right}"))
            }
            6 => compared(Construct::CompareMoments, &|| self.moment()),
            7..=10 => compared(Construct::CompareNumbers, &|| self.number(depth, false)),
            11 | 12 => self.noting(Construct::Not, format!("not {}", inner())),
            13..=15 => self.noting(Construct::And, format!("({} and {})", inner(), inner())),
            16 | 17 => self.noting(Construct::Or, format!("({} or {})", inner(), inner())),
            _ => {
                let text =
                    format!("({}) {} ({})", inner(), self.choices.pick(&["==", "!="]), inner());
                self.noting(Construct::CompareConditions, text)
            }
        }
    }

    fn text_literal(&self) -> String {
        format!("{:?}", self.choices.pick(&["", "a", "ab", "b", "x= "]))
    }

    pub(super) fn text(&self) -> String {
        if self.choices.chance(50) { self.text_literal() } else { self.stored("text") }
    }

    pub(super) fn moment(&self) -> String {
        let past = match self.choices.below(3) {
            0 => self.noting(Construct::Now, "$time".to_owned()),
            1 => self.noting(Construct::TimeOf, format!("{}.time()", self.event())),
            _ => self.noting(Construct::MomentVariable, "mark".to_owned()),
        };
        if !self.choices.maybe(25, Construct::Shift) {
            return past;
        }
        format!("({past} {} {})", self.choices.pick(&["+", "-"]), self.choices.int(1..=9))
    }

    /// With `is_whole`, an integer variable can take it.
    pub(super) fn number(&self, depth: usize, is_whole: bool) -> String {
        let choices = &self.choices;
        let inner = || self.number(depth - 1, is_whole);
        let may_use_time = !(is_whole && self.has_real_time);
        match choices.below(if depth == 0 { 12 } else { 20 }) {
            0 if !is_whole => self.stored("real"),
            1 if !is_whole => choices.pick(&["0.5", "2.25", "1e-3"]).to_owned(),
            2 if may_use_time && self.is_in_span.get() => {
                self.noting(Construct::TimeAwake, "$time_alert".to_owned())
            }
            2 | 3 if may_use_time => {
                self.noting(Construct::Distance, format!("({} - {})", self.moment(), self.moment()))
            }
            4 => self.noting(Construct::Count, format!("{}.count()", self.event())),
            5 => self.noting(Construct::Constant, "Some".to_owned()),
            6 if !is_whole && choices.maybe(40, Construct::ExtremeLiteral) => {
                let extremes = ["255", "2147483647", "0xffffffff", "18446744073709551615", "1e308"];
                choices.pick(&extremes).to_owned()
            }
            6..=8 => choices.int(0..=5).to_string(),
            0..=11 => self.stored("whole"),
            12 => self.noting(Construct::Negate, format!("(-{})", inner())),
            _ => format!("({} {} {})", inner(), choices.one_of(&ARITHMETIC), inner()),
        }
    }
}

//! Clock expressions, with no more brackets than the grammar needs.

use std::fmt;

use super::{Construct, writer::Writer};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sum,
    Product,
    Atom,
}

pub(super) struct Expression {
    text: String,
    level: Level,
}

impl Expression {
    fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), level: Level::Atom }
    }

    fn at(&self, level: Level) -> String {
        if self.level >= level { self.text.clone() } else { format!("({})", self.text) }
    }

    fn binary(&self, operator: &str, right: &Self) -> Self {
        let (level, right_level) = if operator == "*" {
            (Level::Product, Level::Atom)
        } else {
            (Level::Sum, Level::Product)
        };
        Self { text: format!("{} {operator} {}", self.at(level), right.at(right_level)), level }
    }

    fn method(&self, name: &str, arguments: impl fmt::Display) -> Self {
        Self::atom(format!("{}.{name}({arguments})", self.at(Level::Atom)))
    }

    fn calls(&self, method: &str) -> bool {
        self.text.contains(&format!(".{method}("))
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

const OPERATORS: &[(&str, Construct)] = &[
    ("+", Construct::Union),
    ("+", Construct::Union),
    ("*", Construct::Intersection),
    ("-", Construct::Difference),
];
const SAMPLINGS: &[(&str, Construct)] =
    &[("sampled_on", Construct::SampledOn), ("strictly_sampled_on", Construct::StrictlySampledOn)];

impl Writer<'_> {
    /// An expression with about `depth` operators inside each other.
    pub(super) fn expression(&mut self, depth: usize) -> Expression {
        let choices = self.choices;
        let Some(inner) = depth.checked_sub(1) else { return self.leaf() };
        if choices.chance(self.mortality * 2) {
            return match choices.below(5) {
                0 => self.mortal(inner),
                1..3 => self.concatenation(inner, Self::expression),
                _ => self.repetition(inner),
            };
        }
        let first = self.operand(inner);
        self.apply(first, inner)
    }

    fn operand(&mut self, depth: usize) -> Expression {
        self.expression(if self.choices.chance(60) { depth } else { 0 })
    }

    /// An operand that is not `first` again, since `a - a` and the like would never tick.
    fn beside(&mut self, first: &Expression, depth: usize) -> Expression {
        let second = self.operand(depth);
        if second.text == first.text { self.operand(depth) } else { second }
    }

    fn leaf(&self) -> Expression {
        let choices = self.choices;
        Expression::atom(if choices.maybe(4, Construct::Always) {
            "always".to_owned()
        } else if choices.maybe(2, Construct::Never) {
            "never".to_owned()
        } else {
            self.some_clock()
        })
    }

    /// An operator that dies only when its operands do.
    fn apply(&mut self, first: Expression, depth: usize) -> Expression {
        use Construct::{Deferred, Delayed, DelayedOn, Every, Filtered, Inf, Sup, Xor};

        let choices = self.choices;
        match choices.below(16) {
            0..4 => first.binary(choices.one_of(OPERATORS), &self.beside(&first, depth)),
            4..7 => {
                let function = choices.one_of(&[("xor", Xor), ("inf", Inf), ("sup", Sup)]);
                let mut operands = format!("{first}, {}", self.beside(&first, depth));
                if function != "xor" && choices.maybe(25, Construct::InfOrSupOfMany) {
                    operands += &format!(", {}", self.beside(&first, 0));
                }
                Expression::atom(format!("{function}({operands})"))
            }
            7..9 => first.method(choices.one_of(SAMPLINGS), self.beside(&first, depth)),
            9 => self.noted(Filtered, |it| first.method("filtered", it.binary_word(false))),
            10 => self.noted(Every, |it| first.method("every", it.count(1))),
            11 => self.noted(Construct::EveryWithOffset, |it| {
                first.method("every", format!("{}, {}", it.count(1), it.count(0)))
            }),
            12 => self.noted(Delayed, |it| first.method("delayed", it.count(0))),
            13 => self.noted(Deferred, |it| it.deferral(&first, depth, false)),
            _ => self.noted(DelayedOn, |it| {
                first.method("delayed_on", format!("{}, {}", it.beside(&first, depth), it.delay()))
            }),
        }
    }

    fn noted(
        &mut self,
        construct: Construct,
        write: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        self.choices.note(construct);
        write(self)
    }

    fn deferral(&mut self, first: &Expression, depth: usize, finite: bool) -> Expression {
        let base = self.beside(first, depth);
        first.method("deferred", format!("{base}, {}", self.integer_word(finite)))
    }

    /// An expression that mostly dies within a short walk.
    pub(super) fn mortal(&mut self, depth: usize) -> Expression {
        let choices = self.choices;
        choices.note_if(self.block.in_mode(), Construct::DeathInMode);
        if let Some(inner) = depth.checked_sub(1) {
            match choices.below(8) {
                0..2 => return self.concatenation(inner, Self::mortal),
                2 => {
                    let first = self.mortal(inner);
                    return self.apply(first, inner);
                }
                3 => return self.of_mortals(inner),
                4 if choices.chance(50) => {
                    let (body, end) = (self.repetition(inner), self.operand(0));
                    return body.method("upto", end.method("wait", self.small(1)));
                }
                _ => {}
            }
        }
        // Once such a clock is dead, what is born over it is dead at birth.
        let first = match choices.choose(&self.block.mortals) {
            Some(name) if choices.chance(20) => Expression::atom(name),
            _ => self.operand(depth),
        };
        match choices.below(20) {
            0..7 => self.noted(Construct::Wait, |it| first.method("wait", it.count(1))),
            7..12 => {
                self.noted(Construct::Upto, |it| first.method("upto", it.beside(&first, depth)))
            }
            12..16 => first.method("filtered", self.binary_word(true)),
            16..19 => self.deferral(&first, depth, true),
            _ => self.noted(Construct::DeadAtBirth, |_| first.method("filtered", "[]")),
        }
    }

    /// The operators differ in which of two deaths ends them.
    fn of_mortals(&mut self, depth: usize) -> Expression {
        let choices = self.choices;
        let (first, second) = (self.mortal(depth), self.mortal(depth));
        match choices.below(8) {
            0..3 => first.binary(choices.one_of(OPERATORS), &second),
            3..6 => {
                let function = choices.pick(&["xor", "inf", "sup"]);
                Expression::atom(format!("{function}({first}, {second})"))
            }
            6 => first.method(choices.one_of(SAMPLINGS), second),
            _ => first.method("delayed_on", format!("{second}, {}", self.small(1))),
        }
    }

    fn concatenation(
        &mut self,
        depth: usize,
        sequel: fn(&mut Self, usize) -> Expression,
    ) -> Expression {
        let choices = self.choices;
        let (first, second) = (self.mortal(depth), sequel(self, depth));
        choices.note(Construct::Then);
        choices.note_if(first.calls("then") || second.calls("then"), Construct::ThenInThen);
        choices.note_if(first.calls("repeat") || second.calls("repeat"), Construct::RepeatInThen);
        first.method("then", second)
    }

    fn repetition(&mut self, depth: usize) -> Expression {
        let (choices, body) = (self.choices, self.mortal(depth));
        choices.note(Construct::Repeat);
        choices.note_if(body.calls("then"), Construct::ThenInRepeat);
        choices.note_if(body.calls("repeat"), Construct::RepeatInRepeat);
        body.method("repeat", "")
    }
}

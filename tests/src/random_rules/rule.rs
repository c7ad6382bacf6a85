//! Rules and their statements.

use super::{
    Construct, Writer,
    expression::{ARITHMETIC, COMPARISONS},
};
use crate::text::braces;

impl Writer {
    pub(super) fn rule(&self) -> String {
        let choices = &self.choices;
        self.is_in_span.set(false);
        let (head, can_wait) = match choices.below(9) {
            0 => (self.noting(Construct::Always, String::new()), false),
            1..=3 => (self.noting(Construct::On, format!("on {}: ", self.triggers())), true),
            4 | 5 => (self.noting(Construct::Once, format!("once {}: ", self.condition(2))), true),
            _ => (self.span(), false),
        };
        let label =
            choices.maybe(30, Construct::Label).then(|| format!("rule {}: ", choices.fresh("r")));
        let body = if choices.chance(25) { self.simple(can_wait) } else { self.block(2, can_wait) };
        format!("{}{head}{body}", label.unwrap_or_default())
    }

    fn triggers(&self) -> String {
        let choices = &self.choices;
        let trigger = |_| match choices.below(8) {
            0 => self.noting(Construct::Init, "$INIT".to_owned()),
            1 | 2 if self.has_machine => self.noting(Construct::OnTransition, self.transition()),
            _ => self.event().to_owned(),
        };
        let count = if choices.maybe(35, Construct::OnSeveral) { choices.count(2..=3) } else { 1 };
        Vec::from_iter((0..count).map(trigger)).join(", ")
    }

    fn span(&self) -> String {
        let (has_from, has_to) = self.choices.one_of(&[
            ((true, false), Construct::From),
            ((false, true), Construct::To),
            ((true, true), Construct::FromTo),
            ((true, true), Construct::FromTo),
        ]);
        let from = has_from.then(|| format!("from {}", self.condition(1)));
        self.is_in_span.set(true);
        let to = has_to.then(|| format!("to {}", self.condition(1)));
        Vec::from_iter(from.into_iter().chain(to)).join(" ") + ": "
    }

    fn block(&self, depth: usize, can_wait: bool) -> String {
        let statement = |_| match self.choices.below(if depth == 0 { 1 } else { 9 }) {
            1 => self.branches(depth - 1, can_wait),
            2 => self.switch(depth - 1, can_wait),
            _ => self.simple(can_wait),
        };
        let statements = Vec::from_iter((0..self.choices.count(1..=depth + 1)).map(statement));
        self.noting(Construct::Braces, braces(&statements))
    }

    fn branches(&self, depth: usize, can_wait: bool) -> String {
        let branch =
            |word| format!("{word} {}: {}", self.condition(1), self.block(depth, can_wait));
        let mut parts = vec![self.noting(Construct::If, branch("if"))];
        parts.extend(self.choices.maybe(40, Construct::Elif).then(|| branch("elif")));
        parts.extend(self.otherwise(depth, can_wait));
        parts.join(" ")
    }

    fn switch(&self, depth: usize, can_wait: bool) -> String {
        let case = |_| {
            let (comparison, value) = (self.choices.pick(&COMPARISONS), self.number(0, false));
            format!("{comparison} {value}: {}", self.block(depth, can_wait))
        };
        let mut cases = Vec::from_iter((0..self.choices.count(1..=3)).map(case));
        cases.extend(self.otherwise(depth, can_wait));
        self.noting(
            Construct::Switch,
            format!("switch {}: {}", self.number(1, false), braces(&cases)),
        )
    }

    fn otherwise(&self, depth: usize, can_wait: bool) -> Option<String> {
        self.choices
            .maybe(50, Construct::Else)
            .then(|| format!("else: {}", self.block(depth, can_wait)))
    }

    fn simple(&self, can_wait: bool) -> String {
        let choices = &self.choices;
        let text = match choices.below(10) {
            0 | 1 if can_wait => {
                let limit = choices.pick(&["0", "1", "3", "Some", "2 * Some", "100"]);
                self.noting(Construct::Deadline, format!("{} within {limit}", self.condition(1)))
            }
            2 | 3 => {
                let value = |_| match choices.below(5) {
                    0 => self.text(),
                    1 => self.condition(1),
                    2 => self.moment(),
                    _ => self.number(2, false),
                };
                let values = Vec::from_iter((0..choices.count(1..=3)).map(value));
                self.noting(Construct::Print, format!("print {}", values.join(", ")))
            }
            4..=6 => self.noting(Construct::Assign, self.assignment()),
            _ => self.noting(Construct::Check, self.condition(2)),
        };
        text + ";"
    }

    fn assignment(&self) -> String {
        let choices = &self.choices;
        let operator = || {
            if choices.maybe(60, Construct::CompoundAssign) {
                choices.one_of(&ARITHMETIC)
            } else {
                ""
            }
        };
        // Arithmetic on literals alone could give a constant that the variable cannot hold.
        let whole = || format!("(whole {} {})", choices.one_of(&ARITHMETIC), self.number(0, true));
        match choices.below(7) {
            0 => format!("flag = {}", self.condition(1)),
            1 => format!("text = {}", self.text()),
            2 => format!("mark = {}", self.moment()),
            3 => format!("real {}= real + {}", operator(), self.number(1, false)),
            4 => format!("whole = {}", whole()),
            _ => format!("whole {}= {}", operator(), self.number(0, true)),
        }
    }
}

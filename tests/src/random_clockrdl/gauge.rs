//! Counters that move between two bounds, one of them at the edge of a narrow integer type.
//!
//! Range analysis can prove a bound for most of them. The moves differ in whether they stop short
//! of the bound, on it or past it.

use super::{code::Code, draft::Draft, types};

#[derive(Clone)]
pub(super) struct Gauge {
    pub(super) name: String,
    pub(super) start: i64,
    low: i64,
    high: i64,
}

/// One change of a gauge, and the guard that goes with it.
pub(super) struct Move {
    pub(super) guard: Option<Code>,
    pub(super) action: String,
}

impl Gauge {
    pub(super) fn new(draft: &Draft) -> Self {
        let edge = if draft.chance(25) { draft.int(-1..=4) } else { types::edge(draft) };
        let (edge, span) = (edge + draft.int(-1..=1), draft.int(2..=5));
        let (low, high) = if edge < 0 { (edge, edge + span) } else { (edge - span, edge) };
        Self { name: draft.fresh("n"), start: draft.int(low..=high), low, high }
    }

    pub(super) fn some_move(&self, draft: &Draft) -> Move {
        let (name, stride) = (&self.name, draft.pick(&[1, 1, 1, 2, 3]));
        let (sign, back, bound, restart) = if draft.chance(55) {
            ("+", "-", self.high, self.low)
        } else {
            ("-", "+", self.low, self.high)
        };
        let (has_room, restart) = (self.has_room(draft, sign, bound, stride), Code::int(restart));
        let advance = format!("{name} {sign}= {stride}");
        let action = match draft.below(14) {
            0..6 => return Move { guard: Some(has_room), action: advance },
            6 => {
                let action = format!("{{ {advance} {advance} {name} {back}= {stride} }}");
                return Move { guard: Some(has_room), action };
            }
            7 => format!("if {has_room} {{ {advance} }} else {{ {name} := {restart} }}"),
            8 => format!("{name} := {has_room} ? {name} {sign} {stride} : {restart}"),
            9 => format!("{{ {advance} if !({has_room}) {{ {name} := {restart} }} }}"),
            10 => {
                let modulus = Code::int(bound.abs() + 1);
                format!("{name} := ({name} {sign} {stride}) % {modulus}")
            }
            11 => format!("{name} := {} - {name} + {}", Code::int(self.high), Code::int(self.low)),
            12 => draft
                .pick(&["@ := -@", "@ /= -1", "@ := @ * 2 / 2", "@ := -1 - @"])
                .replace('@', name),
            _ => advance,
        };
        Move { guard: None, action }
    }

    fn has_room(&self, draft: &Draft, sign: &str, bound: i64, stride: i64) -> Code {
        let [short, within, past, reached] =
            if sign == "+" { ["<", "<=", ">", ">="] } else { [">", ">=", "<", "<="] };
        let (value, bound) = (Code::atom(&self.name), Code::int(bound));
        match draft.below(8) {
            0 => value.binary(within, &bound),
            1 => value.binary("!=", &bound),
            2 => bound.binary(past, &value),
            3 => Code::unary("!", &value.binary(reached, &bound)),
            4 => value.binary(sign, &Code::int(stride)).binary(within, &bound),
            _ => value.binary(short, &bound),
        }
    }
}

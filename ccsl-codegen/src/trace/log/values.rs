//! The values in a log. Integers never go through a real.

use super::tokens::Token;
use crate::frontend::rules::tree::{Member, Type, Value};

/// Integers have at most so many digits, which leaves room in 128 bits to subtract them.
const MOST_DIGITS: u32 = 36;

/// A number that is well formed.
#[derive(Clone, Copy)]
pub(super) struct Number<'a> {
    text: &'a str,
    /// Its exact value, if that is an integer of no more than [`MOST_DIGITS`].
    pub(super) whole: Option<i128>,
    /// It is rounded, and infinite if it is too large.
    pub(super) real: f64,
}

impl<'a> Number<'a> {
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, real) = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
            Some(hex) if hex.bytes().all(|digit| digit.is_ascii_hexdigit()) => {
                let whole = i128::from_str_radix(hex, 16).ok()?;
                (Some(whole), whole as f64)
            }
            _ if digits.starts_with(['-', '+']) => return None,
            _ => (whole_of(digits), digits.parse().ok()?),
        };
        let whole = whole.filter(|&whole| whole < 10_i128.pow(MOST_DIGITS));
        Some(match text.starts_with('-') {
            true => Self { text, whole: whole.map(|whole| -whole), real: -real },
            false => Self { text, whole, real },
        })
    }

    /// `None` unless the type holds it. A real is rounded once.
    pub(super) fn of_type(self, ty: Type) -> Option<Value> {
        let real = match ty {
            Type::Bool => {
                return self.whole.filter(|it| matches!(it, 0 | 1)).map(|it| Value::Bool(it == 1));
            }
            Type::Integer { .. } => {
                return self.whole.filter(|&it| ty.holds(it)).map(Value::Integer);
            }
            Type::Text => return None,
            Type::F32 => self.text.parse().ok().or(self.whole.map(|hex| hex as f32))?.into(),
            Type::F64 => self.real,
        };
        let is_too_large = real.is_infinite() && self.text.contains(|it: char| it.is_ascii_digit());
        (!is_too_large).then_some(Value::Real(real))
    }
}

/// Of decimal digits, with or without a fraction and an exponent.
fn whole_of(text: &str) -> Option<i128> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (before, after) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let after = after.trim_end_matches('0');
    let digits = if after.is_empty() { before.trim_end_matches('0') } else { before };
    let exponent = i64::from(exponent.parse::<i32>().ok()?) + (before.len() - digits.len()) as i64
        - after.len() as i64;
    let significand = digits.chars().chain(after.chars()).try_fold(0_i128, |sum, digit| {
        sum.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
    })?;
    match significand {
        0 => Some(0),
        _ => significand.checked_mul(10_i128.checked_pow(exponent.try_into().ok()?)?),
    }
}

/// A value before it meets a type.
#[derive(Clone, Copy)]
pub(super) enum Written<'a> {
    Bool(bool),
    Number(Number<'a>),
    Text(&'a str),
}

impl<'a> Written<'a> {
    pub(super) fn parse(token: Token, text: &'a str) -> Option<Self> {
        match (token, text) {
            (Token::Text, _) => Some(Self::Text(text)),
            (Token::Name, "true" | "false") => Some(Self::Bool(text == "true")),
            // The names of numbers are `inf` and `NaN`.
            (Token::Name | Token::Number, _) => Number::parse(text).map(Self::Number),
            (Token::Symbol(_) | Token::End, _) => None,
        }
    }

    /// `None` unless the member can hold it.
    pub(super) fn of_member(self, member: &Member) -> Option<Value> {
        let is_welcome = |ty| member.is_guessed || member.ty == ty;
        match self {
            Self::Bool(truth) => is_welcome(Type::Bool).then_some(Value::Bool(truth)),
            Self::Text(text) => is_welcome(Type::Text).then(|| Value::Text(text.to_owned())),
            // As reals, two long identifiers could be equal.
            Self::Number(Number { whole: Some(whole), .. })
                if member.is_guessed && whole.abs() > 1 << f64::MANTISSA_DIGITS =>
            {
                Some(Value::Integer(whole))
            }
            Self::Number(number) => number.of_type(member.ty),
        }
    }
}

/// What a value of the type has to be.
pub(super) fn demand(ty: Type) -> String {
    match (ty, ty.range()) {
        (_, Some(range)) => format!("a whole number from {} to {}", range.start(), range.end()),
        (Type::Bool, _) => "`true`, `false`, `1` or `0`".to_owned(),
        (Type::Text, _) => "a string".to_owned(),
        _ => format!("a number that fits in `{}`", ty.name()),
    }
}

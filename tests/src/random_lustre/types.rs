//! The few types that one program uses, and their literals.

use std::fmt;

use super::Construct;
use crate::choices::Choices;

const MODES: [&str; 3] = ["Idle", "Run", "Halt"];
pub(super) const FIELDS: [&str; 2] = ["near", "far"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Bool,
    Char,
    Short,
    UShort,
    Int,
    UInt,
    Float,
    Real,
    Mode,
    Pair,
    Array(Box<Type>, usize),
}

impl Type {
    pub(super) fn array(&self, length: usize) -> Self {
        Self::Array(Box::new(self.clone()), length)
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self, Self::Short | Self::UShort | Self::Int | Self::UInt)
    }

    pub(super) fn is_number(&self) -> bool {
        self.is_integer() || matches!(self, Self::Float | Self::Real)
    }

    /// The values on which a variable of this type can sample.
    pub(super) fn tags(&self) -> &'static [&'static str] {
        match self {
            Self::Bool => &["true", "false"],
            Self::Mode => &MODES,
            _ => &[],
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Array(item, length) => write!(f, "{item}^{length}"),
            _ => f.write_str(&format!("{self:?}").to_lowercase()),
        }
    }
}

/// With few types, an expression often finds a variable to read.
pub(super) struct Types {
    palette: Vec<Type>,
    pub(super) numbers: [Type; 2],
    pub(super) fields: [Type; 2],
}

impl Types {
    pub(super) fn new(choices: &Choices<Construct>) -> Self {
        use Type::{Bool, Char, Float, Int, Mode, Pair, Real, Short, UInt, UShort};

        let numbers = [(); 2].map(|()| choices.pick(&[Short, UShort, Int, UInt, Float, Real]));
        let other = choices.pick(&[Bool, Char, Mode]);
        let array = choices.pick(&[&numbers[0], &numbers[0], &other]).array(choices.count(1..=3));
        let fields = [numbers[0].clone(), choices.pick(&[&numbers[1], &other, &array]).clone()];
        let compound = choices.pick(&[Pair, Pair, Pair.array(2), array.array(2), array.clone()]);
        let [first, second] = numbers.clone();
        let palette = vec![first.clone(), first, second, Bool, other, array, compound];
        Self { palette, numbers, fields }
    }

    pub(super) fn any(&self, choices: &Choices<Construct>) -> Type {
        let ty = choices.pick(&self.palette);
        choices.note(match &ty {
            Type::Bool => Construct::Bool,
            Type::Char => Construct::Char,
            Type::Short => Construct::Short,
            Type::UShort => Construct::UShort,
            Type::Int => Construct::Int,
            Type::UInt => Construct::UInt,
            Type::Float => Construct::Float,
            Type::Real => Construct::Real,
            Type::Mode => Construct::Enum,
            Type::Pair => Construct::Struct,
            Type::Array(item, _) if matches!(**item, Type::Array(..)) => Construct::NestedArray,
            Type::Array(..) => Construct::Array,
        });
        ty
    }

    pub(super) fn declarations(&self) -> String {
        let ([near, far], modes) = (&self.fields, MODES.join(", "));
        format!("type mode = enum {{{modes}}};\ntype pair = {{near : {near}, far : {far}}};\n")
    }

    pub(super) fn literal(&self, ty: &Type, choices: &Choices<Construct>) -> String {
        let number = |usual: &[&str], extreme: &[&str], suffix: &str| {
            let is_extreme = choices.maybe(15, Construct::ExtremeLiteral);
            let digits = choices.pick(if is_extreme { extreme } else { usual });
            if digits.starts_with('-') {
                format!("({digits}{suffix})")
            } else {
                format!("{digits}{suffix}")
            }
        };
        let (signed, unsigned) = (["1", "2", "7", "-1", "-3", "100"], ["1", "2", "7", "100"]);
        let reals = ["1.0", "0.1", "-2.5", "3.", "0.333333333333"];
        match ty {
            Type::Bool | Type::Mode => choices.pick(ty.tags()).to_owned(),
            Type::Char => choices.pick(&["'a'", "'Z'", "'+'"]).to_owned(),
            Type::Short => number(&signed, &["0", "32767", "-32768"], "s"),
            Type::UShort => number(&unsigned, &["0", "65535"], "us"),
            Type::Int => number(&signed, &["0", "2147483647", "-2147483648"], ""),
            Type::UInt => number(&unsigned, &["0", "4294967295"], "u"),
            Type::Float => number(&reals, &["0.0", "-0.0", "3.0e38"], "f"),
            Type::Real => number(&reals, &["0.0", "-0.0", "1.0e308"], ""),
            Type::Pair => {
                let [near, far] = self.fields.each_ref().map(|ty| self.literal(ty, choices));
                format!("{{near : {near}, far : {far}}}")
            }
            Type::Array(item, length) => {
                let items: Vec<_> = (0..*length).map(|_| self.literal(item, choices)).collect();
                format!("[{}]", items.join(", "))
            }
        }
    }
}

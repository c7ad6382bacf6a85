use core::fmt;

/// What one `print` says.
///
/// `Display` puts a blank between two values, unless a string there ends in a blank or `=`, or starts
/// with a blank or one of `,;.:`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Printed<'a> {
    pub(crate) values: &'a [PrintedValue<'a>],
}

/// One value of a `print`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PrintedValue<'a> {
    /// A condition.
    Bool(bool),
    /// Of any signed type.
    Signed(i64),
    /// Of any unsigned type.
    Unsigned(u64),
    /// An `f32`.
    F32(f32),
    /// An `f64`.
    F64(f64),
    /// A string.
    Text(&'a str),
}

impl<'a> Printed<'a> {
    /// The values, in order.
    #[inline]
    pub const fn values(&self) -> &'a [PrintedValue<'a>] {
        self.values
    }

    /// Each value, after whether a blank goes before it.
    pub(crate) fn spaced(&self) -> impl Iterator<Item = (bool, &PrintedValue<'a>)> {
        let mut wants_blank = false;
        self.values.iter().map(move |value| {
            let text = if let PrintedValue::Text(text) = value { text.as_bytes() } else { &[] };
            let has_blank = wants_blank && !matches!(text, [b' ' | b',' | b';' | b'.' | b':', ..]);
            wants_blank = !matches!(text, [.., b' ' | b'=']);
            (has_blank, value)
        })
    }
}

impl fmt::Display for Printed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spaced().try_for_each(|(has_blank, value)| {
            write!(f, "{}{value}", if has_blank { " " } else { "" })
        })
    }
}

impl fmt::Display for PrintedValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Signed(value) => value.fmt(f),
            Self::Unsigned(value) => value.fmt(f),
            Self::F32(value) => value.fmt(f),
            Self::F64(value) => value.fmt(f),
            Self::Text(value) => value.fmt(f),
        }
    }
}

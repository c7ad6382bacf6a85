//! A node's inputs and outputs as flat lists, so that tests can handle those of any node.

/// One scalar. An enum value is its position, and a `char` its code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell {
    Bool(bool),
    Integer(i64),
    Real(f64),
}

pub trait Sink {
    fn put(&mut self, cell: Cell);
}

impl<F: FnMut(Cell)> Sink for F {
    fn put(&mut self, cell: Cell) {
        self(cell);
    }
}

/// Each method is asked for what the type in hand needs.
pub trait Source {
    fn bool(&mut self) -> bool;
    /// It is cut to the type's width. An enum takes one that is too large as its last value.
    fn integer(&mut self) -> i64;
    fn real(&mut self) -> f64;
}

/// Fields and items come in order. An `Option` starts with whether it holds anything.
pub trait Cells: Sized {
    fn write(&self, sink: &mut impl Sink);
    fn read(source: &mut impl Source) -> Self;
}

macro_rules! scalars {
    ($Variant:ident $method:ident: $($Scalar:ty),*) => {$(
        impl Cells for $Scalar {
            fn write(&self, sink: &mut impl Sink) {
                sink.put(Cell::$Variant(*self as _));
            }

            fn read(source: &mut impl Source) -> Self {
                source.$method() as Self
            }
        }
    )*};
}

scalars!(Bool bool: bool);
scalars!(Integer integer: i8, u8, i16, u16, i32, u32, i64, u64);
scalars!(Real real: f32, f64);

impl<T: Cells, const N: usize> Cells for [T; N] {
    fn write(&self, sink: &mut impl Sink) {
        self.iter().for_each(|item| item.write(sink));
    }

    fn read(source: &mut impl Source) -> Self {
        core::array::from_fn(|_| T::read(source))
    }
}

impl<T: Cells> Cells for Option<T> {
    fn write(&self, sink: &mut impl Sink) {
        self.is_some().write(sink);
        self.iter().for_each(|value| value.write(sink));
    }

    fn read(source: &mut impl Source) -> Self {
        source.bool().then(|| T::read(source))
    }
}

/// The number of characters, and then their codes. Those past the capacity are dropped.
impl<const CAPACITY: usize> Cells for heapless::String<CAPACITY> {
    fn write(&self, sink: &mut impl Sink) {
        (self.chars().count() as u32).write(sink);
        self.chars().for_each(|character| u32::from(character).write(sink));
    }

    fn read(source: &mut impl Source) -> Self {
        let mut text = Self::new();
        for _ in 0..u32::read(source) {
            let _ = text.push(char::from_u32(u32::read(source)).unwrap_or_default());
        }
        text
    }
}

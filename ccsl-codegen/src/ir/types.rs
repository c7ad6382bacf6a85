//! Types, and values known at compile time.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Bool,
    /// 32 bits, signed. State may be stored more narrowly.
    Int,
    Array {
        item: Box<Type>,
        length: usize,
    },
    Queue {
        item: Box<Type>,
        capacity: usize,
    },
    Record(Vec<(String, Type)>),
    /// So many `bool`s, packed.
    Bits(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Bool(bool),
    Int(i32),
    /// The items of an array, a queue or a row of bits, or the fields of a record. Its type tells which.
    List(Vec<Value>),
}

impl Type {
    pub(crate) fn is_scalar(&self) -> bool {
        matches!(self, Self::Bool | Self::Int)
    }

    pub(crate) fn holds_queue(&self) -> bool {
        match self {
            Self::Bool | Self::Int | Self::Bits(_) => false,
            Self::Array { item, .. } => item.holds_queue(),
            Self::Queue { .. } => true,
            Self::Record(fields) => fields.iter().any(|(_, field)| field.holds_queue()),
        }
    }

    /// The type of the item or field at `position`. A scalar is its own only part.
    pub(crate) fn part(&self, position: usize) -> &Self {
        match self {
            Self::Bool | Self::Int => self,
            Self::Bits(_) => &Self::Bool,
            Self::Array { item, .. } | Self::Queue { item, .. } => item,
            Self::Record(fields) => &fields[position].1,
        }
    }

    /// How many scalars it has room for, counting an empty array or record as one.
    pub(crate) fn cells(&self) -> usize {
        let cells = match self {
            Self::Bool | Self::Int => 1,
            Self::Bits(length) => length.div_ceil(32),
            Self::Array { item, length: count } | Self::Queue { item, capacity: count } => {
                item.cells().saturating_mul((*count).max(1))
            }
            Self::Record(fields) => {
                fields.iter().map(|(_, field)| field.cells()).fold(0, usize::saturating_add)
            }
        };
        cells.max(1)
    }

    pub(crate) fn zero(&self) -> Value {
        match self {
            Self::Bool => Value::Bool(false),
            Self::Int => Value::Int(0),
            Self::Bits(length) => Value::List(vec![Value::Bool(false); *length]),
            Self::Array { item, length } => Value::List(vec![item.zero(); *length]),
            Self::Queue { .. } => Value::List(Vec::new()),
            Self::Record(fields) => {
                Value::List(fields.iter().map(|(_, field)| field.zero()).collect())
            }
        }
    }
}

impl Value {
    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Bool(_) | Self::Int(_) => &[],
            Self::List(parts) => parts,
        }
    }

    /// Is some queue in this value not empty?
    pub(crate) fn fills_queue(&self, ty: &Type) -> bool {
        let mut parts = self.parts().iter().enumerate();
        parts.any(|(position, part)| {
            matches!(ty, Type::Queue { .. }) || part.fills_queue(ty.part(position))
        })
    }
}

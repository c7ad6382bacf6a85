//! Short ways to write the LIR by hand.
//!
//! ```text
//! let count = THIS.get().field(&name);
//! when(Intrinsic::Bit.of([STEP.get(), clock(2)]), [count.clone().assign(count.bit_or(bits(4)))])
//! ```

use super::{
    Arm, Binary, Binding, Block, Closure, Constant, Error, Expr, For, If, Intrinsic, Literal, Name,
    Operator, Parts, Pattern, Statement,
};
use crate::ir::Comparison;

pub(crate) fn boolean(value: bool) -> Expr {
    Expr::Literal(Literal::Bool(value))
}

pub(crate) fn integer(value: impl Into<i64>) -> Expr {
    Expr::Literal(Literal::Integer(value.into()))
}

pub(crate) fn number(value: usize) -> Expr {
    integer(value as i64)
}

pub(crate) fn bits(value: u32) -> Expr {
    Expr::Literal(Literal::Bits(value))
}

/// The position of a clock, by its name.
pub(crate) fn clock(position: usize) -> Expr {
    Expr::Literal(Literal::Constant(Constant::Clock(position)))
}

/// The position of a check, by the name of its constraint.
pub(crate) fn check(position: usize) -> Expr {
    Expr::Literal(Literal::Constant(Constant::Check(position)))
}

/// The bits of `clocks`, in a word whose bit 0 is the clock `start`.
pub(crate) fn mask(clocks: impl IntoIterator<Item = usize>, start: usize) -> Expr {
    Expr::Literal(Literal::Mask { clocks: clocks.into_iter().collect(), start })
}

pub(crate) fn array(items: impl IntoIterator<Item = Expr>) -> Expr {
    Operator::Array.of(items)
}

/// One item stands for itself.
pub(crate) fn tuple(mut items: Vec<Expr>) -> Expr {
    if items.len() == 1 { items.remove(0) } else { Operator::Tuple.of(items) }
}

/// Success, without a value.
pub(crate) fn ok() -> Expr {
    Operator::Ok.of([])
}

pub(crate) fn none() -> Expr {
    Operator::None.of([])
}

pub(crate) fn choose(condition: Expr, then: impl Into<Block>, otherwise: impl Into<Block>) -> Expr {
    Expr::If(Box::new(If { condition, then: then.into(), otherwise: otherwise.into() }))
}

pub(crate) fn when(condition: Expr, then: impl Into<Block>) -> Statement {
    choose(condition, then, Block::default()).run()
}

/// Returns `value` if the condition holds.
pub(crate) fn leave_if(condition: Expr, value: Expr) -> Statement {
    when(condition, [Statement::Return(Some(value))])
}

/// A loop from 0 to below `end`.
pub(crate) fn repeat(counter: impl Into<Pattern>, end: Expr, body: impl Into<Block>) -> Statement {
    let (counter, body) = (counter.into(), body.into());
    Statement::For(Box::new(For { counter, start: number(0), end, is_descending: false, body }))
}

pub(crate) fn parts(blocks: Vec<Block>, changes_state: bool, error: Option<Error>) -> Statement {
    Statement::Parts(Parts { blocks, changes_state, error })
}

pub(crate) fn arm(pattern: Pattern, body: impl Into<Block>) -> Arm {
    Arm { comment: None, pattern, guard: None, body: body.into() }
}

impl Name {
    pub(crate) fn get(&self) -> Expr {
        Expr::Variable(self.clone())
    }

    /// Declares a variable. It is mutable if anything changes it.
    pub(crate) fn bind(&self, value: Expr) -> Statement {
        Statement::Let(self.clone().into(), None, value)
    }

    pub(crate) fn call(&self, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Operator::Call(self.clone()).of(arguments)
    }
}

impl Operator {
    pub(crate) fn of(self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::Apply(self, operands.into_iter().collect())
    }
}

impl Intrinsic {
    pub(crate) fn of(self, operands: impl IntoIterator<Item = Expr>) -> Expr {
        Operator::Intrinsic(self).of(operands)
    }
}

impl Expr {
    pub(crate) fn binary(self, operator: Binary, right: Self) -> Self {
        Operator::Binary(operator).of([self, right])
    }

    pub(crate) fn and(self, right: Self) -> Self {
        self.binary(Binary::And, right)
    }

    pub(crate) fn or(self, right: Self) -> Self {
        self.binary(Binary::Or, right)
    }

    pub(crate) fn bit_and(self, right: Self) -> Self {
        self.binary(Binary::BitAnd, right)
    }

    pub(crate) fn bit_or(self, right: Self) -> Self {
        self.binary(Binary::BitOr, right)
    }

    pub(crate) fn compare(self, comparison: Comparison, right: Self) -> Self {
        self.binary(Binary::Compare(comparison), right)
    }

    pub(crate) fn equals(self, right: Self) -> Self {
        self.compare(Comparison::Equal, right)
    }

    /// Does it have any of the bits of `mask`?
    pub(crate) fn overlaps(self, mask: Self) -> Self {
        self.bit_and(mask).compare(Comparison::NotEqual, number(0))
    }

    pub(crate) fn field(self, name: &Name) -> Self {
        Operator::Field(name.clone()).of([self])
    }

    pub(crate) fn dereference(self) -> Self {
        match self {
            Self::Apply(Operator::Borrow { .. }, mut place) => place.remove(0),
            reference => Operator::Dereference.of([reference]),
        }
    }

    pub(crate) fn borrow(self, is_mutable: bool) -> Self {
        Operator::Borrow { is_mutable }.of([self])
    }

    /// Of a row.
    pub(crate) fn bit(self, index: Self) -> Self {
        Intrinsic::Bit.of([self, index])
    }

    /// Of a row.
    pub(crate) fn word(self, index: Self) -> Self {
        Intrinsic::Word.of([self, index])
    }

    pub(crate) fn some(self) -> Self {
        Operator::Some.of([self])
    }

    pub(crate) fn tried(self) -> Self {
        Operator::Try.of([self])
    }

    pub(crate) fn assign(self, value: Self) -> Statement {
        Statement::Assign(self, None, value)
    }

    /// Such as `|=`.
    pub(crate) fn update(self, operator: Binary, value: Self) -> Statement {
        Statement::Assign(self, Some(operator), value)
    }

    pub(crate) fn run(self) -> Statement {
        Statement::Do(self)
    }
}

impl std::ops::Not for Expr {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Apply(Operator::Not, mut operand) => operand.remove(0),
            Self::Literal(Literal::Bool(value)) => boolean(!value),
            operand => Operator::Not.of([operand]),
        }
    }
}

impl Closure {
    pub(crate) fn new(parameters: impl IntoIterator<Item = Name>, body: impl Into<Block>) -> Self {
        let parameters = parameters.into_iter().map(|name| (name.into(), None)).collect();
        Self { parameters, result: None, body: body.into(), is_always_inlined: false }
    }

    pub(crate) fn always_inlined(self) -> Self {
        Self { is_always_inlined: true, ..self }
    }
}

impl From<Closure> for Expr {
    fn from(closure: Closure) -> Self {
        Self::Closure(Box::new(closure))
    }
}

impl Binding {
    pub(crate) fn new(name: Name) -> Self {
        Self { name, is_reference: false, has_dead_stores: false, is_used: true, is_mutable: false }
    }
}

impl Pattern {
    /// A variable that points to its value.
    pub(crate) fn reference(name: Name) -> Self {
        Self::Bind(Binding { is_reference: true, ..Binding::new(name) })
    }

    /// One item stands for itself.
    pub(crate) fn tuple(mut items: Vec<Self>) -> Self {
        if items.len() == 1 { items.remove(0) } else { Self::Tuple(items) }
    }

    pub(crate) fn number(value: usize) -> Self {
        Self::Literal(Literal::Integer(value as i64))
    }
}

impl From<Name> for Pattern {
    fn from(name: Name) -> Self {
        Self::Bind(Binding::new(name))
    }
}

impl Block {
    pub(crate) fn new(statements: impl IntoIterator<Item = Statement>, value: Expr) -> Self {
        Self::from(value).after(statements)
    }

    /// This block with `statements` at its start.
    pub(crate) fn after(mut self, statements: impl IntoIterator<Item = Statement>) -> Self {
        self.statements.splice(..0, statements);
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.statements.is_empty() && self.value.is_none()
    }

    pub(crate) fn into_expr(self) -> Expr {
        match self {
            Self { statements, value: Some(value) } if statements.is_empty() => value,
            block => Expr::Block(Box::new(block)),
        }
    }
}

impl From<Expr> for Block {
    fn from(value: Expr) -> Self {
        match value {
            Expr::Block(block) => *block,
            value => Self { statements: Vec::new(), value: Some(value) },
        }
    }
}

impl From<Vec<Statement>> for Block {
    fn from(statements: Vec<Statement>) -> Self {
        Self { statements, value: None }
    }
}

impl<const N: usize> From<[Statement; N]> for Block {
    fn from(statements: [Statement; N]) -> Self {
        Vec::from(statements).into()
    }
}

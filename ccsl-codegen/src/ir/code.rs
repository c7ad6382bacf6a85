//! Expressions, which change nothing, and statements, which do.
//!
//! An operation that can fault has a `may_fault` flag. Front ends set it, and range analysis clears it
//! where it can prove otherwise.

use std::sync::Arc;

use super::{Type, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LocalId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Variable {
    /// By its position among the variables of the rule.
    State(usize),
    Local(LocalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// Both skip their right side if the left decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Logic {
    And,
    Or,
}

/// An end of a queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum End {
    First,
    Last,
}

/// The fault that a failed [`Statement::Ensure`] raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Failure {
    Assertion,
    FullQueue,
}

/// Only the last three can lack a result, and they stand only in an [`Attempt`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    /// Integers wrap and truncate, and a zero divisor gives zero.
    Total(Arithmetic),
    Negate,
    /// As Rust's `as`.
    Cast,
    Max,
    /// An array with the operand for every item.
    Repeat,
    /// From this index of an array, which is long enough.
    Slice(usize),
    /// Are from so many to so many items of an array true?
    CountIsBetween(usize, usize),
    /// An integer quotient is floored, a remainder has the divisor's sign, and a real must be finite.
    Checked(Arithmetic),
    /// To a type that may not hold the operand.
    Narrow,
    /// The second operand if the first is true, and otherwise nothing, which is no fault.
    IfKnown,
}

/// The fault of an [`Operation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stop {
    Overflow,
    DivisionByZero,
}

/// Operands are evaluated from left to right, which decides the fault if there could be two.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Bool(bool),
    Int(i32),
    /// Of any other type.
    Constant(Arc<Value>, Type),
    Variable(Variable),
    /// An array, queue or record, from its parts.
    Build(Vec<Expr>, Type),
    /// With the type of its result.
    Apply(Operation, Vec<Expr>, Type),
    Not(Box<Expr>),
    Arithmetic {
        operator: Arithmetic,
        operands: Box<[Expr; 2]>,
        may_fault: bool,
    },
    Compare(Comparison, Box<[Expr; 2]>),
    Logic(Logic, Box<[Expr; 2]>),
    /// The condition, and the values if it is true and false.
    If(Box<[Expr; 3]>),
    /// Of a record, or an item of an array that is long enough.
    Field(Box<Expr>, usize),
    /// An array or a queue, and the index.
    Index {
        operands: Box<[Expr; 2]>,
        may_fault: bool,
    },
    /// A row of bits, and the index. It is false past the end.
    Bit(Box<[Expr; 2]>),
    QueueSize(Box<Expr>),
    Peek {
        queue: Box<Expr>,
        end: End,
        may_fault: bool,
    },
}

pub(crate) type Block = Vec<Statement>;

/// A *place* is a variable, or a field or item of a place. Its indices, and the item of a `Push`, are
/// constants or variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Statement {
    Let(LocalId, Expr),
    /// The value is evaluated before the place's indices are checked.
    Assign {
        place: Expr,
        value: Expr,
    },
    Push {
        queue: Expr,
        end: End,
        item: Expr,
        may_fault: bool,
    },
    /// Declares `into`, as `Call` does.
    Pop {
        queue: Expr,
        end: End,
        into: LocalId,
        may_fault: bool,
    },
    Call {
        function: FunctionId,
        arguments: Vec<Expr>,
        into: Option<LocalId>,
    },
    If {
        condition: Expr,
        then: Block,
        otherwise: Block,
    },
    /// `prelude` runs before each evaluation of the condition. Entering the body costs one round.
    While {
        prelude: Block,
        condition: Expr,
        body: Block,
    },
    /// Declares `counter`, which goes from 0 to below `times`. It costs no rounds.
    Repeat {
        counter: LocalId,
        times: Expr,
        body: Block,
    },
    /// Drops bit 0 of a row, and moves the others down.
    Shift(Expr),
    SetBit {
        row: Expr,
        index: Expr,
    },
    /// Always the last of its block.
    Return(Option<Expr>),
    Ensure {
        condition: Expr,
        failure: Failure,
        may_fault: bool,
    },
    /// For its faults alone.
    Evaluate(Expr),
    Print(Expr),
    /// Runs `body` if the index is in range. There, `item` stands for that item of the array.
    WithItem {
        item: LocalId,
        array: Expr,
        index: Expr,
        changes: bool,
        body: Block,
    },
    Step(Box<Step>),
    Attempt(Box<Attempt>),
    /// Gives a line to the firmware's sink.
    Output(Vec<Expr>),
}

/// Declares its values and runs `then`, if each has a result. Otherwise it runs the handler, if any.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Attempt {
    pub(crate) values: Vec<(LocalId, Expr)>,
    pub(crate) then: Block,
    pub(crate) handlers: Vec<(Stop, Block)>,
}

/// A call of a procedure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) procedure: usize,
    /// The place of its state, if it has any.
    pub(crate) instance: Option<Expr>,
    pub(crate) arguments: Vec<Expr>,
    /// Declares these.
    pub(crate) into: Vec<LocalId>,
    /// Unless this holds, there is no call and the results are zero.
    pub(crate) guard: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Local {
    pub(crate) name: String,
    pub(crate) ty: Type,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Body {
    pub(crate) locals: Vec<Local>,
    pub(crate) block: Block,
}

/// It calls only functions that come before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Function {
    pub(crate) name: String,
    /// How many of the first locals are parameters.
    pub(crate) parameters: usize,
    pub(crate) result: Option<Type>,
    pub(crate) body: Body,
}

impl Expr {
    pub(crate) fn operands(&self) -> &[Expr] {
        match self {
            Self::Bool(_) | Self::Int(_) | Self::Constant(..) | Self::Variable(_) => &[],
            Self::Build(parts, _) | Self::Apply(_, parts, _) => parts,
            Self::Not(one)
            | Self::Field(one, _)
            | Self::QueueSize(one)
            | Self::Peek { queue: one, .. } => std::slice::from_ref(one),
            Self::Arithmetic { operands, .. }
            | Self::Compare(_, operands)
            | Self::Logic(_, operands)
            | Self::Bit(operands)
            | Self::Index { operands, .. } => &**operands,
            Self::If(operands) => &**operands,
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Bool(_) | Self::Int(_) | Self::Constant(..) | Self::Variable(_) => &mut [],
            Self::Build(parts, _) | Self::Apply(_, parts, _) => parts,
            Self::Not(one)
            | Self::Field(one, _)
            | Self::QueueSize(one)
            | Self::Peek { queue: one, .. } => std::slice::from_mut(one),
            Self::Arithmetic { operands, .. }
            | Self::Compare(_, operands)
            | Self::Logic(_, operands)
            | Self::Bit(operands)
            | Self::Index { operands, .. } => &mut **operands,
            Self::If(operands) => &mut **operands,
        }
    }

    pub(crate) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Expr)) {
        visitor(self);
        self.operands().iter().for_each(|operand| operand.visit(visitor));
    }

    pub(crate) fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Expr)) {
        visitor(self);
        self.operands_mut().iter_mut().for_each(|operand| operand.visit_mut(visitor));
    }

    pub(crate) fn may_fault(&self) -> bool {
        matches!(
            self,
            Self::Arithmetic { may_fault: true, .. }
                | Self::Index { may_fault: true, .. }
                | Self::Peek { may_fault: true, .. }
                | Self::Apply(Operation::Checked(_) | Operation::Narrow | Operation::IfKnown, ..)
        ) || self.operands().iter().any(Self::may_fault)
    }

    pub(crate) fn height(&self) -> usize {
        self.operands().iter().map(|operand| operand.height() + 1).max().unwrap_or(0)
    }

    /// The variable that this place is part of.
    pub(crate) fn root(&self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(*variable),
            Self::Field(..) | Self::Index { .. } => self.operands()[0].root(),
            _ => None,
        }
    }

    pub(crate) fn ty<'a>(&'a self, type_of: &impl Fn(Variable) -> &'a Type) -> &'a Type {
        match self {
            Self::Bool(_) | Self::Not(_) | Self::Compare(..) | Self::Logic(..) | Self::Bit(_) => {
                &Type::Bool
            }
            Self::Int(_) | Self::Arithmetic { .. } | Self::QueueSize(_) => &Type::Int,
            Self::Constant(_, ty) | Self::Build(_, ty) | Self::Apply(_, _, ty) => ty,
            Self::Variable(variable) => type_of(*variable),
            Self::If(operands) => operands[1].ty(type_of),
            Self::Field(record, position) => record.ty(type_of).part(*position),
            Self::Index { .. } | Self::Peek { .. } => self.operands()[0].ty(type_of).part(0),
        }
    }
}

/// The expressions and blocks directly in a statement, by shared or by mutable reference.
macro_rules! parts {
    ($statement:expr $(, $mutable:tt)?) => {
        match $statement {
            Statement::Let(_, one)
            | Statement::Pop { queue: one, .. }
            | Statement::Return(Some(one))
            | Statement::Ensure { condition: one, .. }
            | Statement::Evaluate(one)
            | Statement::Shift(one)
            | Statement::Print(one) => (vec![one], vec![]),
            Statement::Repeat { times, body, .. } => (vec![times], vec![body]),
            Statement::SetBit { row: place, index: value }
            | Statement::Assign { place, value }
            | Statement::Push { queue: place, item: value, .. } => (vec![place, value], vec![]),
            Statement::Call { arguments, .. } | Statement::Output(arguments) => {
                (IntoIterator::into_iter(arguments).collect(), vec![])
            }
            Statement::If { condition, then: first, otherwise: second }
            | Statement::While { condition, prelude: first, body: second } => {
                (vec![condition], vec![first, second])
            }
            Statement::Return(None) => (vec![], vec![]),
            Statement::WithItem { array, index, body, .. } => (vec![array, index], vec![body]),
            Statement::Attempt(attempt) => {
                let Attempt { values, then, handlers } = & $($mutable)? **attempt;
                let handlers = IntoIterator::into_iter(handlers).map(|(_, block)| block);
                let values = IntoIterator::into_iter(values).map(|(_, value)| value);
                (values.collect(), [then].into_iter().chain(handlers).collect())
            }
            Statement::Step(step) => {
                let Step { instance, arguments, guard, .. } = & $($mutable)? **step;
                let all = IntoIterator::into_iter(guard).chain(arguments).chain(instance);
                (all.collect(), vec![])
            }
        }
    };
}

impl Statement {
    pub(crate) fn parts(&self) -> (Vec<&Expr>, Vec<&Block>) {
        parts!(self)
    }

    pub(crate) fn parts_mut(&mut self) -> (Vec<&mut Expr>, Vec<&mut Block>) {
        parts!(self, mut)
    }

    /// Visits this statement and those inside it.
    pub(crate) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Statement)) {
        visitor(self);
        self.parts().1.into_iter().flatten().for_each(|inner| inner.visit(visitor));
    }

    pub(crate) fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Statement)) {
        visitor(self);
        self.parts_mut().1.into_iter().flatten().for_each(|inner| inner.visit_mut(visitor));
    }

    /// Does control never pass on to the next statement?
    pub(crate) fn diverges(&self) -> bool {
        match self {
            Self::Return(_) | Self::While { condition: Expr::Bool(true), .. } => true,
            Self::If { then, otherwise, .. } => {
                [then, otherwise].iter().all(|block| block.last().is_some_and(Self::diverges))
            }
            _ => false,
        }
    }
}

impl Body {
    pub(crate) fn returning(value: Expr) -> Self {
        Self { locals: Vec::new(), block: vec![Statement::Return(Some(value))] }
    }

    /// Its value, if it does nothing but return that.
    pub(crate) fn as_expr(&self) -> Option<&Expr> {
        match self.block.as_slice() {
            [Statement::Return(value)] => value.as_ref(),
            _ => None,
        }
    }

    pub(crate) fn visit_exprs<'a>(&'a self, visitor: &mut impl FnMut(&'a Expr)) {
        for statement in &self.block {
            statement.visit(&mut |inner| {
                inner.parts().0.into_iter().for_each(|expr| expr.visit(visitor))
            });
        }
    }

    pub(crate) fn visit_exprs_mut(&mut self, visitor: &mut impl FnMut(&mut Expr)) {
        for statement in &mut self.block {
            statement.visit_mut(&mut |inner| {
                inner.parts_mut().0.into_iter().for_each(|expr| expr.visit_mut(visitor))
            });
        }
    }
}

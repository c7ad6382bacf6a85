//! Statements, which change variables, and the functions that are made of them.

use super::{End, Expr, LocalId, Stop, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionId(pub(crate) usize);

/// The fault that a failed [`Statement::Ensure`] raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Failure {
    Assertion,
    FullQueue,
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

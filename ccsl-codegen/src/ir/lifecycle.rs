//! Births and deaths: what happens to the state as a whole, once every constraint has acted.

use super::{ClockId, Constraint, Expr, Formula, StateId, Value, Variable};

/// Variables here are numbered by [`StateId`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    /// In the step that has just been taken.
    Ticks(ClockId),
    /// This pass has asked for another.
    IsUnsettled,
    /// It cannot fault.
    Holds(Expr),
    Test {
        constraint: usize,
        test: usize,
    },
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

#[derive(Clone, Debug)]
pub(crate) enum Order {
    Set(StateId, Value),
    /// Follows the orders of the first condition that holds.
    First(Vec<(Condition, Vec<Order>)>),
    /// Follows one of [`Lifecycle::routines`], which never lead back to themselves.
    Run(usize),
    /// Asks for one more pass of [`Lifecycle::settle`].
    Again,
    /// Makes the passes that have been asked for.
    Settle,
}

#[derive(Clone, Debug)]
pub(crate) struct Routine {
    pub(crate) name: String,
    pub(crate) orders: Vec<Order>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lifecycle {
    pub(crate) routines: Vec<Routine>,
    /// One pass over everything that can die.
    pub(crate) settle: Vec<Order>,
    /// No more are ever asked for in a row.
    pub(crate) most_passes: usize,
    pub(crate) after_step: Vec<Order>,
}

/// The share of one part of a spec in the lifecycle.
#[derive(Clone, Debug)]
pub(crate) struct Life {
    /// Takes it from stopped to just born.
    pub(crate) start: Vec<Order>,
    /// Takes it from any state to the one in which it waits to be born.
    pub(crate) stop: Vec<Order>,
    /// Come before deaths are settled.
    pub(crate) births: Vec<Order>,
    pub(crate) settle: Vec<Order>,
    /// Means something only between its start and its stop.
    pub(crate) has_died: Condition,
}

impl Condition {
    pub(crate) const TRUE: Self = Self::All(Vec::new());
    pub(crate) const FALSE: Self = Self::Any(Vec::new());

    pub(crate) fn holds(expr: Expr) -> Self {
        match expr {
            Expr::Bool(true) => Self::TRUE,
            Expr::Bool(false) => Self::FALSE,
            _ => Self::Holds(expr),
        }
    }

    pub(crate) fn flag(flag: StateId) -> Self {
        Self::Holds(flag.read())
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            _ if self == Self::TRUE => Self::FALSE,
            _ if self == Self::FALSE => Self::TRUE,
            Self::Holds(expr) => Self::Holds(expr.negated()),
            Self::Not(inner) => *inner,
            _ => Self::Not(Box::new(self)),
        }
    }

    pub(crate) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts, Self::All, &Self::FALSE)
    }

    pub(crate) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts, Self::Any, &Self::TRUE)
    }

    fn joined(
        parts: impl IntoIterator<Item = Self>,
        join: fn(Vec<Self>) -> Self,
        decisive: &Self,
    ) -> Self {
        let mut parts: Vec<Self> =
            parts.into_iter().filter(|part| *part != join(Vec::new())).collect();
        match parts.len() {
            _ if parts.contains(decisive) => decisive.clone(),
            1 => parts.remove(0),
            _ => join(parts),
        }
    }

    /// A formula over the tests of a constraint. Its clocks count as quiet.
    pub(crate) fn of_tests(formula: &Formula, constraint: usize) -> Self {
        let each = |parts: &[Formula]| {
            parts.iter().map(|part| Self::of_tests(part, constraint)).collect::<Vec<_>>()
        };
        match formula {
            Formula::Test(test) => Self::Test { constraint, test: *test },
            Formula::Not(inner) => Self::of_tests(inner, constraint).negated(),
            Formula::All(parts) => Self::all(each(parts)),
            Formula::Any(parts) => Self::any(each(parts)),
            Formula::Ticks(_) | Formula::Only(_) | Formula::AtMostOne(_) => Self::FALSE,
        }
    }

    fn state(&self, constraints: &[Constraint], visitor: &mut impl FnMut(StateId)) {
        match self {
            Self::Ticks(_) | Self::IsUnsettled => {}
            Self::Holds(expr) => expr.visit(&mut |part| {
                if let Expr::Variable(Variable::State(variable)) = part {
                    visitor(StateId(*variable));
                }
            }),
            Self::Test { constraint, .. } => {
                constraints[*constraint].state.iter().copied().for_each(visitor)
            }
            Self::Not(inner) => inner.state(constraints, visitor),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|part| part.state(constraints, visitor))
            }
        }
    }

    fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        match self {
            Self::Not(inner) => inner.visit_mut(visitor),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter_mut().for_each(|part| part.visit_mut(visitor))
            }
            Self::Ticks(_) | Self::IsUnsettled | Self::Holds(_) | Self::Test { .. } => {}
        }
    }
}

impl StateId {
    /// For code whose variables are numbered by `StateId`.
    pub(crate) fn read(self) -> Expr {
        Expr::Variable(Variable::State(self.0))
    }

    pub(crate) fn set(self, value: bool) -> Order {
        Order::Set(self, Value::Bool(value))
    }
}

impl Order {
    /// No order at all if there is nothing to decide.
    pub(crate) fn when(condition: Condition, orders: Vec<Self>) -> Vec<Self> {
        match condition {
            _ if orders.is_empty() || condition == Condition::FALSE => Vec::new(),
            _ if condition == Condition::TRUE => orders,
            _ => vec![Self::First(vec![(condition, orders)])],
        }
    }

    fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        if let Self::First(arms) = self {
            arms.iter().flat_map(|arm| &arm.1).for_each(|inner| inner.visit(visitor));
        }
    }

    fn conditions_mut(&mut self, visitor: &mut impl FnMut(&mut Condition)) {
        if let Self::First(arms) = self {
            for (condition, orders) in arms {
                condition.visit_mut(visitor);
                orders.iter_mut().for_each(|inner| inner.conditions_mut(visitor));
            }
        }
    }
}

impl Lifecycle {
    pub(crate) fn visit<'a>(&'a self, mut visitor: impl FnMut(&'a Order)) {
        let routines = self.routines.iter().flat_map(|routine| &routine.orders);
        routines
            .chain(&self.settle)
            .chain(&self.after_step)
            .for_each(|order| order.visit(&mut visitor));
    }

    /// Visits each variable that it reads or writes, perhaps more than once.
    pub(crate) fn state(&self, constraints: &[Constraint], mut visitor: impl FnMut(StateId)) {
        self.visit(|order| match order {
            Order::Set(variable, _) => visitor(*variable),
            Order::First(arms) => {
                arms.iter().for_each(|arm| arm.0.state(constraints, &mut visitor))
            }
            Order::Run(_) | Order::Again | Order::Settle => {}
        });
    }

    /// Visits each variable that one of its own expressions reads.
    pub(crate) fn whole_values(&self, mut visitor: impl FnMut(StateId)) {
        self.clone().conditions_mut(|condition| {
            if let Condition::Holds(_) = condition {
                condition.state(&[], &mut visitor);
            }
        });
    }

    pub(crate) fn orders_mut(&mut self, mut visitor: impl FnMut(&mut Order)) {
        let routines = self.routines.iter_mut().flat_map(|routine| &mut routine.orders);
        let mut pending =
            Vec::from_iter(routines.chain(&mut self.settle).chain(&mut self.after_step));
        while let Some(order) = pending.pop() {
            visitor(order);
            if let Order::First(arms) = order {
                pending.extend(arms.iter_mut().flat_map(|arm| &mut arm.1));
            }
        }
    }

    pub(crate) fn conditions_mut(&mut self, mut visitor: impl FnMut(&mut Condition)) {
        let routines = self.routines.iter_mut().flat_map(|routine| &mut routine.orders);
        routines
            .chain(&mut self.settle)
            .chain(&mut self.after_step)
            .for_each(|order| order.conditions_mut(&mut visitor));
    }
}

impl Life {
    /// Nothing to do, and dead if `has_died` holds.
    pub(crate) fn new(has_died: Condition) -> Self {
        Self {
            start: Vec::new(),
            stop: Vec::new(),
            births: Vec::new(),
            settle: Vec::new(),
            has_died,
        }
    }

    /// Takes on the orders of a part, and gives back the sign of its death.
    pub(crate) fn adopt(&mut self, part: Self) -> Condition {
        self.start.extend(part.start);
        self.stop.extend(part.stop);
        self.births.extend(part.births);
        self.settle.extend(part.settle);
        part.has_died
    }
}

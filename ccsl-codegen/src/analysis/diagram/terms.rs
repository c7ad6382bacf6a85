//! Diagrams that stand for numbers.

use super::{Diagram, Forest, LEAF, Var, VarSet, operation};
use crate::ir::Interval;

/// A value, from the state before a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Constant(i64),
    /// The variable plus a number.
    Offset(Var, i64),
    /// `(row >> shift) | set`, for a row of bits. Diagrams ask about the bits, which are variables too.
    Shifted {
        row: Var,
        shift: u32,
        set: u32,
    },
}

impl Term {
    pub(super) fn support(self) -> VarSet {
        match self {
            Self::Constant(_) => VarSet::EMPTY,
            Self::Offset(variable, _) | Self::Shifted { row: variable, .. } => variable.into(),
        }
    }

    pub(super) fn evaluate(self, value_of: &dyn Fn(Var) -> i64) -> i64 {
        match self {
            Self::Constant(value) => value,
            Self::Offset(variable, offset) => value_of(variable) + offset,
            Self::Shifted { row, shift, set } => value_of(row) >> shift | i64::from(set),
        }
    }
}

/// Values to put in place of variables, all at once.
pub(crate) type Substitution = [(Var, Diagram)];

impl Forest {
    pub(crate) fn of_term(&mut self, term: Term) -> Diagram {
        self.leaf(term)
    }

    pub(crate) fn constant(&mut self, value: i64) -> Diagram {
        self.leaf(Term::Constant(value))
    }

    /// A variable with two values is spelt out, so that a flag is a set.
    pub(crate) fn value_of(&mut self, variable: Var) -> Diagram {
        let range = self.range(variable);
        if range.high - range.low <= 1 {
            return self.tabulate(variable, &mut |value| Some(value)).unwrap_or(Diagram::FALSE);
        }
        self.leaf(Term::Offset(variable, 0))
    }

    /// The diagram with a constant for each value of `variable`, if `function` gives them all.
    pub(crate) fn tabulate(
        &mut self,
        variable: Var,
        function: &mut dyn FnMut(i64) -> Option<i64>,
    ) -> Option<Diagram> {
        let range = self.range(variable);
        let mut table = self.constant(function(range.high)?);
        for value in (range.low..range.high).rev() {
            let entry = self.constant(function(value)?);
            table = self.split(variable, value + 1, [entry, table]);
        }
        Some(table)
    }

    /// Puts a diagram in place of each leaf.
    pub(crate) fn map(
        &mut self,
        diagram: Diagram,
        replace: &mut dyn FnMut(&mut Self, Term) -> Diagram,
    ) -> Diagram {
        self.stamp += 1;
        self.map_once(diagram, replace, self.stamp)
    }

    fn map_once(
        &mut self,
        diagram: Diagram,
        replace: &mut dyn FnMut(&mut Self, Term) -> Diagram,
        stamp: u32,
    ) -> Diagram {
        let key = (operation::MAP, diagram.0, stamp, 0);
        if let Some(result) = self.recall(key) {
            return result;
        }
        let node = self.nodes[diagram.0 as usize];
        let result = if node.order == LEAF {
            replace(self, self.terms[node.below.0 as usize])
        } else {
            let below = self.map_once(node.below, replace, stamp);
            let above = self.map_once(node.above, replace, stamp);
            self.ask(diagram, below, above)
        };
        self.remember(key, result)
    }

    /// [`branch`](Self::branch) for sides that may come anywhere in the order.
    fn ask(&mut self, question: Diagram, below: Diagram, above: Diagram) -> Diagram {
        let order = self.nodes[question.0 as usize].order;
        if order >> 32 < self.nodes[below.0 as usize].order >> 32
            && order < self.nodes[above.0 as usize].order
        {
            return self.branch(question, below, above);
        }
        let condition = self.branch(question, Diagram::TRUE, Diagram::FALSE);
        self.select(condition, below, above)
    }

    /// Where the leaf is this one.
    pub(crate) fn region_of(&mut self, diagram: Diagram, wanted: Term) -> Diagram {
        self.map(diagram, &mut |_, term| Diagram(u32::from(term == wanted)))
    }

    pub(crate) fn plus(&mut self, number: Diagram, change: i64) -> Diagram {
        if change == 0 {
            return number;
        }
        self.map(number, &mut |forest, term| {
            forest.leaf(match term {
                Term::Constant(value) => Term::Constant(value + change),
                Term::Offset(variable, offset) => Term::Offset(variable, offset + change),
                Term::Shifted { .. } => term,
            })
        })
    }

    /// Where `number` is within `values`.
    pub(crate) fn lies_in(&mut self, number: Diagram, values: Interval) -> Diagram {
        self.map(number, &mut |forest, term| match term {
            Term::Constant(value) => {
                Diagram(u32::from(values.low <= value && value <= values.high))
            }
            Term::Offset(variable, offset) => {
                forest.is_within(variable, Interval::new(values.low - offset, values.high - offset))
            }
            Term::Shifted { .. } => Diagram::FALSE,
        })
    }

    pub(crate) fn is_less(&mut self, number: Diagram, bound: i64) -> Diagram {
        self.lies_in(number, Interval::new(i64::MIN / 2, bound - 1))
    }

    /// Where the two are sure to be equal. Two different variables never are.
    pub(crate) fn surely_equal(&mut self, one: Diagram, other: Diagram) -> Diagram {
        self.map(one, &mut |forest, left| {
            forest.map(other, &mut |forest, right| match (left, right) {
                (Term::Constant(value), Term::Offset(variable, offset))
                | (Term::Offset(variable, offset), Term::Constant(value)) => {
                    forest.is_within(variable, Interval::only(value - offset))
                }
                _ => Diagram(u32::from(left == right)),
            })
        })
    }

    pub(crate) fn substitute(&mut self, diagram: Diagram, values: &Substitution) -> Diagram {
        let mut diagram = diagram;
        self.substitute_all(&mut [&mut diagram], values);
        diagram
    }

    pub(crate) fn substitute_all(&mut self, diagrams: &mut [&mut Diagram], values: &Substitution) {
        self.stamp += 1;
        let (stamp, replaced) = (self.stamp, values.iter().map(|value| value.0).collect());
        for diagram in diagrams {
            **diagram = self.substitute_once(**diagram, values, replaced, stamp);
        }
    }

    fn substitute_once(
        &mut self,
        diagram: Diagram,
        values: &Substitution,
        replaced: VarSet,
        stamp: u32,
    ) -> Diagram {
        let node = self.nodes[diagram.0 as usize];
        if node.support.is_disjoint(replaced) {
            return diagram;
        }
        let key = (operation::MAP, diagram.0, stamp, 0);
        if let Some(result) = self.recall(key) {
            return result;
        }
        let value_of = |variable| values.iter().find(|value| value.0 == variable).map(|it| it.1);
        let result = match self.term(diagram) {
            Some(Term::Offset(variable, offset)) => {
                value_of(variable).map_or(diagram, |value| self.plus(value, offset))
            }
            Some(_) => diagram,
            None => {
                let below = self.substitute_once(node.below, values, replaced, stamp);
                let above = self.substitute_once(node.above, values, replaced, stamp);
                if replaced.contains(node.variable)
                    && let Some(value) = value_of(node.variable)
                {
                    // Many nodes ask the same, so the answer is kept under the question alone.
                    let question = self.branch(diagram, Diagram::TRUE, Diagram::FALSE);
                    let asked = (operation::MAP, question.0, stamp, 1);
                    let condition = self.recall(asked).unwrap_or_else(|| {
                        let condition = self.is_less(value, node.bound);
                        self.remember(asked, condition)
                    });
                    self.select(condition, below, above)
                } else {
                    self.ask(diagram, below, above)
                }
            }
        };
        self.remember(key, result)
    }
}

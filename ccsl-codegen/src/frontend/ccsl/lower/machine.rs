//! What the operators and relations build their state, tests and actions from.

use crate::ir::{
    Arithmetic, Body, Builder, Case, Comparison, Draft, Expr, Formula, Order, StateId, Statement,
    Type, Value,
};

/// The state and the actions of one expression or relation.
pub(super) struct Machine<'b> {
    pub(super) builder: &'b mut Builder,
    owner: &'b str,
    /// True while it is alive. It neither acts nor has limits otherwise.
    gate: Formula,
    pub(super) draft: Draft,
    /// Puts its variables back as they are at its birth.
    pub(super) resets: Vec<Order>,
}

pub(super) fn all<const N: usize>(parts: [&Formula; N]) -> Formula {
    Formula::All(parts.into_iter().cloned().collect())
}

pub(super) fn any<const N: usize>(parts: [&Formula; N]) -> Formula {
    Formula::Any(parts.into_iter().cloned().collect())
}

pub(super) fn not(formula: &Formula) -> Formula {
    formula.clone().negated()
}

pub(super) fn compare(variable: StateId, comparison: Comparison, value: i32) -> Expr {
    Expr::compare(comparison, variable.read(), Expr::Int(value))
}

/// For a sum that is known to fit.
pub(super) fn offset(value: Expr, change: i32) -> Expr {
    let operator = if change < 0 { Arithmetic::Subtract } else { Arithmetic::Add };
    Expr::arithmetic(operator, value, Expr::Int(change.abs()))
}

pub(super) fn assign(variable: StateId, value: Expr) -> Statement {
    Statement::Assign { place: variable.read(), value }
}

pub(super) fn add(variable: StateId, change: i32) -> Statement {
    assign(variable, offset(variable.read(), change))
}

pub(super) fn when(condition: Expr, then: Vec<Statement>) -> Statement {
    Statement::If { condition, then, otherwise: Vec::new() }
}

impl<'b> Machine<'b> {
    pub(super) fn new(builder: &'b mut Builder, owner: &'b str, draft: Draft, gate: &Expr) -> Self {
        let gate = builder.test("it is alive", gate.clone());
        Self { builder, owner, gate, draft, resets: Vec::new() }
    }

    pub(super) fn gate(&self) -> &Formula {
        &self.gate
    }

    pub(super) fn variable(&mut self, name: &str, ty: Type, initial: Value) -> StateId {
        let variable = self.builder.new_state(self.owner, name, ty, initial);
        self.resets.push(self.builder.reset(variable));
        variable
    }

    pub(super) fn counter(&mut self, name: &str, initial: i32) -> StateId {
        self.variable(name, Type::Int, Value::Int(initial))
    }

    pub(super) fn zeroed(&mut self, name: &str, ty: Type) -> StateId {
        let zero = ty.zero();
        self.variable(name, ty, zero)
    }

    fn name(&self, variable: StateId) -> &str {
        &self.builder.controller.state[variable.0].variable.name
    }

    pub(super) fn is_above(&mut self, variable: StateId, value: i32) -> Formula {
        self.builder.test(
            &format!("{} > {value}", self.name(variable)),
            compare(variable, Comparison::Greater, value),
        )
    }

    pub(super) fn is_below(&mut self, variable: StateId, value: i32) -> Formula {
        self.builder.test(
            &format!("{} < {value}", self.name(variable)),
            compare(variable, Comparison::Less, value),
        )
    }

    /// Of the cases given so, the first that holds acts.
    pub(super) fn on(&mut self, when: Formula, text: &str, block: Vec<Statement>) {
        self.on_with_locals(when, text, Body { locals: Vec::new(), block });
    }

    pub(super) fn on_with_locals(&mut self, when: Formula, text: &str, action: Body) {
        self.draft.cases.push(Case {
            text: text.to_owned(),
            when: all([&when, &self.gate]),
            action,
            settles: Vec::new(),
        });
    }

    /// Adds 1 or takes 1 away.
    pub(super) fn count(&mut self, when: Formula, variable: StateId, change: i32) {
        let text = format!("{} {}= 1", self.name(variable), if change < 0 { '-' } else { '+' });
        self.on(when, &text, vec![add(variable, change)]);
    }

    /// Refuses the steps in which it is alive and `overflows` holds.
    pub(super) fn limit(&mut self, overflows: &Formula) {
        self.draft.limits = all([&self.draft.limits, &not(overflows).given(&self.gate)]);
    }
}

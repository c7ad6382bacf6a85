//! Constraints written directly over a spec's clocks and state. Those of one shape share a rule.

use rustc_hash::FxHashMap;

use super::{
    Body, Builder, Case, ClockId, Constraint, Expr, Formula, Rule, RuleId, StateId, Variable,
};

/// Ports here are `ClockId`s, variables are `StateId`s, and tests come from [`Builder::test`].
/// Its actions must not be able to fault.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) name: &'static str,
    pub(crate) origin: usize,
    /// The hidden clock that `allows` gives a value.
    pub(crate) defines: Option<ClockId>,
    pub(crate) allows: Formula,
    pub(crate) limits: Formula,
    pub(crate) cases: Vec<Case>,
}

impl Draft {
    pub(crate) fn new(name: &'static str, origin: usize, allows: Formula) -> Self {
        Self { name, origin, defines: None, allows, limits: Formula::TRUE, cases: Vec::new() }
    }

    /// A definition is never to blame, so one that belongs to no constraint may borrow the first origin.
    pub(crate) fn definition(
        name: &'static str,
        origin: Option<usize>,
        clock: ClockId,
        value: Formula,
    ) -> Self {
        Self {
            defines: Some(clock),
            ..Self::new(name, origin.unwrap_or(0), clock.ticks().equals(value))
        }
    }
}

impl ClockId {
    /// For a draft.
    pub(crate) fn ticks(self) -> Formula {
        Formula::Ticks(self.0)
    }
}

/// Numbers things from 0 as they come up.
#[derive(Default)]
struct Numbering {
    numbers: FxHashMap<usize, usize>,
    originals: Vec<usize>,
}

impl Numbering {
    fn renumber(&mut self, original: &mut usize) {
        *original = *self.numbers.entry(*original).or_insert_with(|| {
            self.originals.push(*original);
            self.originals.len() - 1
        });
    }
}

impl Builder {
    /// For a draft.
    pub(crate) fn test(&mut self, text: &str, condition: Expr) -> Formula {
        self.test_by(text, &Body::returning(condition))
    }

    pub(crate) fn test_by(&mut self, text: &str, condition: &Body) -> Formula {
        self.tests.whole(text, condition)
    }

    /// Refuses the ticks of `clock` while `condition` holds.
    pub(crate) fn forbid_when(
        &mut self,
        name: &'static str,
        origin: usize,
        clock: ClockId,
        text: &str,
        condition: Expr,
    ) {
        let condition = self.test(text, condition);
        self.add_draft(Draft::new(name, origin, clock.ticks().negated().given(&condition)));
    }

    pub(crate) fn add_draft(&mut self, draft: Draft) {
        let Draft { name, origin, defines, mut allows, mut limits, mut cases } = draft;
        let [mut clocks, mut tests, mut state] = [(); 3].map(|()| Numbering::default());
        defines.into_iter().for_each(|ClockId(mut clock)| clocks.renumber(&mut clock));
        for formula in [&mut allows, &mut limits]
            .into_iter()
            .chain(cases.iter_mut().map(|case| &mut case.when))
        {
            formula.visit_mut(&mut |part| match part {
                Formula::Ticks(clock) => clocks.renumber(clock),
                Formula::Test(test) => tests.renumber(test),
                _ => {}
            });
        }
        let mut rule = Rule {
            name: name.to_owned(),
            ports: vec![String::new(); clocks.originals.len()],
            tests: tests.originals.iter().map(|&test| self.tests.tests[test].clone()).collect(),
            defines: defines.is_some(),
            allows,
            limits,
            cases,
            ..Rule::default()
        };
        for body in rule.bodies_mut() {
            body.visit_exprs_mut(&mut |expr| {
                if let Expr::Variable(Variable::State(variable)) = expr {
                    state.renumber(variable);
                }
            });
        }
        rule.variables = state
            .originals
            .iter()
            .map(|&variable| self.controller.state[variable].variable.clone())
            .collect();

        let rule = self.drafted.get(&rule).copied().unwrap_or_else(|| {
            let id = self.add_rule(rule.clone());
            self.drafted.insert(rule, id);
            id
        });
        self.name_ports(rule, &clocks.originals);
        let (clocks, state) = (
            clocks.originals.into_iter().map(ClockId).collect(),
            state.originals.into_iter().map(StateId).collect(),
        );
        self.add_constraint(Constraint { origin, rule, clocks, state });
    }

    /// A port has the name of its first clock, or says that it is like that one once it has others too.
    fn name_ports(&mut self, rule: RuleId, clocks: &[usize]) {
        const LIKE: &str = "like ";
        for (port, &clock) in self.controller.rules[rule.0].ports.iter_mut().zip(clocks) {
            let name = &self.controller.clocks[clock].name;
            if port.is_empty() {
                port.clone_from(name);
            } else if port != name && !port.starts_with(LIKE) {
                port.insert_str(0, LIKE);
            }
        }
    }
}

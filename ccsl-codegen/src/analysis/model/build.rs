//! Makes the model of a controller, by running one step on diagrams instead of values.

use super::{
    super::diagram::{Diagram, Forest, Term, TooLarge, Var},
    Model, Name, Obstacle, OpaqueConstraint, OpaqueTest, Stored,
    evaluate::{WIDEST_ROW, formula, number},
    execute::Executor,
    order::{Item, order},
};
use crate::ir::{
    Body, Check, ClockKind, Controller, Formula, Interval, StateId, StateVariable, Type, Usage,
    Value,
};

/// The rounds of loops that are unrolled for one test or action.
const MOST_ROUNDS: u32 = 32;
const FLAG: Interval = Interval::new(0, 1);

pub(super) struct Construction<'a> {
    pub(super) controller: &'a Controller,
    faultless: &'a [usize],
    pub(super) forest: Forest,
    /// By `StateId`: its value so far, unless it is opaque.
    pub(super) state: Vec<Option<Diagram>>,
    pub(super) rows: Vec<(Var, Vec<Var>)>,
    /// By clock.
    pub(super) ticks: Vec<Diagram>,
    pub(super) resets: Vec<(StateId, Value, Diagram)>,
    /// Where another pass over the deaths has been asked for.
    pub(super) again: Diagram,
}

impl Model {
    /// Every state counts as reachable. `budget` is for all the work that is done on the model.
    /// The caller must prove that the actions of the constraints in `faultless` never fault.
    pub(crate) fn new(
        controller: &Controller,
        faultless: &[usize],
        budget: usize,
    ) -> Result<Self, Obstacle> {
        let mut forest = Forest::new(budget);
        let input = forest.add_variable(Interval::new(0, controller.visible as i64))?;
        let awake = forest.add_variable(FLAG)?;
        let mut this = Construction {
            controller,
            faultless,
            forest,
            state: vec![None; controller.state.len()],
            rows: Vec::new(),
            ticks: vec![Diagram::FALSE; controller.clocks.len()],
            resets: Vec::new(),
            again: Diagram::FALSE,
        };
        let (free_clocks, variables) = this.declare(input)?;
        let is_opaque = this.find_opaque_constraints()?;
        let (tests, opaque_tests) = this.tests(&variables, input)?;
        this.define_clocks(&tests);
        let checks = this.checks(&tests);
        let allowed = this.forest.all(checks.iter().map(|check| check.1));

        let (mut opaque_constraints, mut broken_ensures) = (Vec::new(), Vec::new());
        for (constraint, tests) in tests.iter().enumerate() {
            let cases = this.acting_cases(constraint, tests);
            if is_opaque[constraint] {
                opaque_constraints.push(OpaqueConstraint { constraint, cases });
                broken_ensures.push(Diagram::TRUE);
            } else {
                broken_ensures.push(this.act(constraint, &cases).ok_or(Obstacle::TooLarge)?);
            }
        }
        this.follow(&controller.lifecycle.after_step, Diagram::TRUE)?;
        this.forest.check()?;

        let stored = this.stored(&variables, &opaque_tests, &opaque_constraints);
        let Construction { forest, ticks, resets, state, .. } = this;
        let opaque_state =
            (0..state.len()).filter(|&id| state[id].is_none()).map(StateId).collect();
        Ok(Self {
            forest,
            input,
            awake,
            free_clocks,
            ticks,
            stored,
            opaque_state,
            tests,
            opaque_tests,
            opaque_constraints,
            resets,
            checks,
            allowed,
            unwanted: broken_ensures,
            reachable: Diagram::TRUE,
        })
    }
}

impl Construction<'_> {
    /// Gives a variable for each clock that is not defined, and one for each `StateId`.
    fn declare(&mut self, placeholder: Var) -> Result<(Vec<Var>, Vec<Var>), TooLarge> {
        let controller = self.controller;
        let free = controller.clocks.iter().filter(|clock| clock.kind != ClockKind::Defined);
        let mut clocks = vec![placeholder; free.count()];
        let mut variables = vec![placeholder; controller.state.len()];
        for item in order(controller) {
            match item {
                Item::Clock(clock) if clock.0 < clocks.len() => {
                    clocks[clock.0] = self.forest.add_variable(FLAG)?;
                    self.ticks[clock.0] = self.forest.is_set(clocks[clock.0]);
                }
                Item::Clock(_) => {}
                Item::State(id) => {
                    (variables[id.0], self.state[id.0]) =
                        self.declare_state(&controller.state[id.0].variable)?;
                }
            }
        }
        Ok((clocks, variables))
    }

    fn declare_state(&mut self, state: &StateVariable) -> Result<(Var, Option<Diagram>), TooLarge> {
        let variable =
            self.forest.add_variable(if state.ty == Type::Int { state.range } else { FLAG })?;
        let value = match state.ty {
            Type::Bool | Type::Int => Some(self.forest.value_of(variable)),
            Type::Bits(length @ ..=WIDEST_ROW) => {
                let bits = (0..length).map(|_| self.forest.add_variable(FLAG));
                self.rows.push((variable, bits.collect::<Result<_, _>>()?));
                Some(self.forest.of_term(Term::Shifted { row: variable, shift: 0, set: 0 }))
            }
            _ => None,
        };
        Ok((variable, value))
    }

    /// By constraint: diagrams cannot express one of its actions. What those touch becomes opaque.
    fn find_opaque_constraints(&mut self) -> Result<Vec<bool>, Obstacle> {
        let controller = self.controller;
        let mut is_opaque = Vec::new();
        let mut actors: Vec<Vec<usize>> = vec![Vec::new(); controller.state.len()];
        for (index, constraint) in controller.constraints.iter().enumerate() {
            let (rule, before) = (controller.rule_of(constraint), self.state.clone());
            let functions = Usage::of_functions(&rule.functions);
            let mut is_expressible = true;
            for case in &rule.cases {
                is_expressible &= self.run(index, &case.action, Diagram::TRUE).is_some();
                self.state.clone_from(&before);
                for position in Usage::of(&case.action.block, &functions).state() {
                    actors[constraint.state[position].0].push(index);
                }
            }
            is_opaque.push(!is_expressible);
        }
        for (variable, actors) in actors.iter().enumerate() {
            if actors.iter().any(|&actor| is_opaque[actor]) {
                self.state[variable] = None;
                if actors.iter().any(|&actor| actor != actors[0]) {
                    return Err(Obstacle::Entangled(StateId(variable)));
                }
            }
        }
        Ok(is_opaque)
    }

    /// Gives the body's result, and where it faults or one of its `Ensure`s fails.
    fn run(&mut self, constraint: usize, body: &Body, path: Diagram) -> Option<(Diagram, Diagram)> {
        let follows_faults = self.faultless.contains(&constraint);
        let constraint = &self.controller.constraints[constraint];
        let mut executor = Executor {
            forest: &mut self.forest,
            state: &mut self.state,
            variables: &constraint.state,
            functions: &self.controller.rule_of(constraint).functions,
            rows: &self.rows,
            broken: Diagram::FALSE,
            follows_faults,
            rounds: self.controller.loop_limit.min(MOST_ROUNDS),
            calls: 0,
        };
        Some((executor.call(body, Vec::new(), path)?, executor.broken))
    }

    /// Where a test holds in the state so far.
    pub(super) fn test(&mut self, constraint: usize, test: usize) -> Option<Diagram> {
        let rule = self.controller.rule_of(&self.controller.constraints[constraint]);
        let (result, faults) = self.run(constraint, &rule.tests[test].body, Diagram::TRUE)?;
        Some(self.forest.without(result, faults))
    }

    fn tests(
        &mut self,
        variables: &[Var],
        first: Var,
    ) -> Result<(Vec<Vec<Diagram>>, Vec<OpaqueTest>), TooLarge> {
        let (mut all, mut opaque) = (Vec::new(), Vec::new());
        for (index, constraint) in self.controller.constraints.iter().enumerate() {
            let neighbour = constraint.state.last().map_or(first, |state| variables[state.0]);
            let mut tests = Vec::new();
            for test in 0..self.controller.rule_of(constraint).tests.len() {
                tests.push(match self.test(index, test) {
                    Some(holds) => holds,
                    None => {
                        let variable = self.forest.add_variable_beside(neighbour, FLAG)?;
                        opaque.push(OpaqueTest { variable, constraint: index, test });
                        self.forest.is_set(variable)
                    }
                });
            }
            all.push(tests);
        }
        Ok((all, opaque))
    }

    fn formula(&mut self, constraint: usize, holds: &Formula, tests: &[Diagram]) -> Diagram {
        let clocks = &self.controller.constraints[constraint].clocks;
        let ports = Vec::from_iter(clocks.iter().map(|clock| self.ticks[clock.0]));
        formula(&mut self.forest, holds, &ports, tests)
    }

    /// Works them out forwards, each after those that it needs.
    fn define_clocks(&mut self, tests: &[Vec<Diagram>]) {
        let controller = self.controller;
        let mut definitions = Vec::from_iter(
            controller.constraints.iter().enumerate().filter(|it| controller.rule_of(it.1).defines),
        );
        definitions.sort_by_key(|(_, constraint)| constraint.clocks[0]);
        for (index, constraint) in definitions {
            let clock = constraint.clocks[0].0;
            self.ticks[clock] = Diagram::TRUE;
            self.ticks[clock] =
                self.formula(index, &controller.rule_of(constraint).allows, &tests[index]);
        }
    }

    fn checks(&mut self, tests: &[Vec<Diagram>]) -> Vec<(Check, Diagram)> {
        let mut checks = std::collections::BTreeMap::new();
        for (index, constraint) in self.controller.constraints.iter().enumerate() {
            let rule = self.controller.rule_of(constraint);
            let allows = (!rule.defines).then_some((false, &rule.allows));
            for (is_limit, holds) in allows.into_iter().chain([(true, &rule.limits)]) {
                let passes = self.formula(index, holds, &tests[index]);
                let check = Check { origin: constraint.origin, is_limit };
                let known = checks.entry(check).or_insert(Diagram::TRUE);
                *known = self.forest.and(*known, passes);
            }
        }
        checks.into_iter().filter(|check| check.1 != Diagram::TRUE).collect()
    }

    /// For each case, where it is the first that holds.
    fn acting_cases(&mut self, constraint: usize, tests: &[Diagram]) -> Vec<Diagram> {
        let rule = self.controller.rule_of(&self.controller.constraints[constraint]);
        let mut rest = Diagram::TRUE;
        let acts = rule.cases.iter().map(|case| {
            let holds = self.formula(constraint, &case.when, tests);
            let acts = self.forest.and(rest, holds);
            rest = self.forest.without(rest, holds);
            acts
        });
        acts.collect()
    }

    /// Gives where an `Ensure` fails.
    fn act(&mut self, constraint: usize, cases: &[Diagram]) -> Option<Diagram> {
        let rule = self.controller.rule_of(&self.controller.constraints[constraint]);
        rule.cases.iter().zip(cases).try_fold(Diagram::FALSE, |broken, (case, &path)| {
            let (_, own) = self.run(constraint, &case.action, path)?;
            Some(self.forest.or(broken, own))
        })
    }

    fn stored(
        &self,
        variables: &[Var],
        opaque_tests: &[OpaqueTest],
        opaque: &[OpaqueConstraint],
    ) -> Vec<Stored> {
        let controller = self.controller;
        let mut pinned = Vec::from_iter(controller.mode_sets.iter().map(|set| set.present));
        pinned.extend(controller.clocks[..controller.visible].iter().filter_map(|it| it.dead_flag));
        // A constraint that keeps some of its code keeps all of its functions.
        let tests = opaque_tests.iter().map(|it| (it.constraint, Some(it.test)));
        for (constraint, test) in tests.chain(opaque.iter().map(|it| (it.constraint, None))) {
            let constraint = &controller.constraints[constraint];
            let rule = controller.rule_of(constraint);
            let mut usages = Usage::of_functions(&rule.functions);
            usages.extend(test.map(|test| Usage::of(&rule.tests[test].body.block, &usages)));
            pinned.extend(usages.iter().flat_map(Usage::state).map(|it| constraint.state[it]));
        }
        let stored = controller.state.iter().enumerate().filter_map(|(id, state)| {
            let row = self.rows.iter().find(|row| row.0 == variables[id]);
            Some(Stored {
                variable: variables[id],
                bits: row.map(|row| row.1.clone()).unwrap_or_default(),
                next: self.state[id]?,
                initial: number(&state.initial, &state.variable.ty)?,
                source: Some(StateId(id)),
                name: Name {
                    owner: state.owner.clone(),
                    variable: state.variable.name.clone(),
                    note: String::new(),
                },
                is_pinned: pinned.contains(&StateId(id)),
            })
        });
        let mut stored = Vec::from_iter(stored);
        stored.sort_by_key(|stored| self.forest.rank(stored.variable));
        stored
    }
}

//! Gives a controller the variables of its model, and its constraints tests on those.

use rustc_hash::FxHashMap;

use super::tree::Subjects;
use crate::{
    analysis::{
        diagram::{Diagram, TooLarge},
        model::{Model, Stored},
    },
    ir::{
        Body, ClockId, ClockKind, Comparison, Constraint, Controller, Expr, Formula, Guard,
        Interval, Lifecycle, Rule, RuleId, State, StateId, StateVariable, Subject, Test, Type,
        Value, Variable,
    },
};

/// Where the result has an `update`, that is still to be filled in. `controller` must have a rule for
/// each constraint. The model's constraints and opaque variables are numbered anew, as the result's are.
pub(super) fn rebuild(
    mut controller: Controller,
    model: &mut Model,
    has_new_types: bool,
) -> Result<(Controller, Subjects), TooLarge> {
    let flags =
        model.stored.iter().filter(|it| model.is_flag(it.variable) && it.bits.is_empty()).count();
    let unchanged = model.stored.iter().filter(|stored| stored.source.is_some()).count();
    let has_changed = unchanged + model.opaque_state.len() < controller.state.len()
        || !controller.lifecycle.after_step.is_empty()
        || has_new_types
        || flags > 1;
    let (state, numbers) = variables(&controller, model);
    let stored = match has_changed {
        true => Vec::from_iter((0..model.stored.len()).map(StateId)),
        false => model.stored.iter().filter_map(|stored| stored.source).collect(),
    };
    let mut subjects = Subjects::new(model, &stored);
    if has_changed {
        controller.state = state;
        for (stored, id) in model.stored.iter().zip(&stored).filter(|_| flags > 1) {
            let is_read_by_code = |index: usize| {
                model.has_code(index)
                    && stored
                        .source
                        .is_some_and(|it| controller.constraints[index].state.contains(&it))
            };
            // An opaque constraint's new tests could keep it out of the word of flags.
            let must_stay_a_number = !model.opaque_constraints.is_empty()
                && controller.mode_sets.iter().any(|set| stored.source == Some(set.present));
            let state = &mut controller.state[id.0];
            if state.variable.ty == Type::Int
                && !must_stay_a_number
                && model.is_flag(stored.variable)
                && !(0..controller.constraints.len()).any(is_read_by_code)
            {
                (state.variable.ty, state.initial) = (Type::Bool, Value::Bool(stored.initial == 1));
            }
        }
        for constraint in 0..controller.constraints.len() {
            rewrite(&mut controller, constraint, model, &subjects, &numbers)?;
        }
        let renumber = |id: StateId| numbers[id.0];
        for set in &mut controller.mode_sets {
            set.present = renumber(set.present).unwrap_or(set.present);
        }
        controller.clocks.iter_mut().for_each(|it| it.dead_flag = it.dead_flag.and_then(renumber));
        model.resets.iter_mut().for_each(|reset| reset.0 = renumber(reset.0).unwrap_or(reset.0));
        (controller.lifecycle, controller.update) = (Lifecycle::default(), Some(Vec::new()));
        drop_idle_constraints(&mut controller, model);
    }
    subjects.add_tests(model);
    share_rules(&mut controller);
    Ok((controller, subjects))
}

/// The new state, with the stored variables first, and the new number of each old one that is left.
fn variables(controller: &Controller, model: &Model) -> (Vec<State>, Vec<Option<StateId>>) {
    let (mut state, mut numbers) = (Vec::new(), vec![None; controller.state.len()]);
    let stored = model.stored.iter().map(|stored| match stored.source {
        Some(source) => (Some(source), controller.state[source.0].clone()),
        None => (None, new_state(stored, model.forest.range(stored.variable))),
    });
    let opaque = model.opaque_state.iter().map(|&id| (Some(id), controller.state[id.0].clone()));
    for (source, variable) in stored.chain(opaque) {
        source.into_iter().for_each(|old| numbers[old.0] = Some(StateId(state.len())));
        state.push(variable);
    }
    (state, numbers)
}

fn new_state(Stored { name, initial, .. }: &Stored, range: Interval) -> State {
    State {
        owner: name.owner.clone(),
        variable: StateVariable { range, ..StateVariable::new(&name.variable, Type::Int) },
        initial: Value::Int(*initial as i32),
        note: name.note.clone(),
    }
}

fn rewrite(
    controller: &mut Controller,
    index: usize,
    model: &mut Model,
    subjects: &Subjects,
    numbers: &[Option<StateId>],
) -> Result<(), TooLarge> {
    let Constraint { state: old_variables, .. } = controller.constraints[index].clone();
    let rule = &mut controller.rules[index];
    let is_opaque = model.opaque_constraints.iter().any(|opaque| opaque.constraint == index);
    if !is_opaque {
        rule.cases.clear();
    }
    if !model.has_code(index) {
        rule.functions.clear();
    }
    // From here to the end, variables are numbered by their new `StateId`.
    renumber_variables(rule, &mut |position| {
        numbers[old_variables[position].0].map_or(0, |id| id.0)
    });

    let (asked, mut tests, mut known) = (asked_tests(rule), Vec::new(), FxHashMap::default());
    let mut replacements = Vec::new();
    for (position, test) in std::mem::take(&mut rule.tests).into_iter().enumerate() {
        let holds = model.tests[index][position];
        let fails = model.forest.not(holds);
        let opaque =
            model.opaque_tests.iter_mut().find(|it| (it.constraint, it.test) == (index, position));
        let own = Formula::Test(tests.len());
        replacements.push(if let Some(opaque) = opaque {
            opaque.test = tests.len();
            tests.push(test);
            own
        } else if holds == Diagram::FALSE || !asked.contains(&position) {
            Formula::FALSE
        } else if holds == Diagram::TRUE {
            Formula::TRUE
        } else if let Some(formula) = known.get(&holds) {
            Formula::clone(formula)
        } else {
            let holds_there = model.forest.and(model.reachable, holds);
            let fails_there = model.forest.and(model.reachable, fails);
            let simple = model.forest.separator_or(holds_there, fails_there, &[holds]);
            let condition =
                expression(&subjects.guard(&mut model.forest, simple)?, &controller.state);
            tests.push(Test { body: Body::returning(condition), ..test });
            known.extend([(holds, own.clone()), (fails, own.clone().negated())]);
            own
        });
    }
    rule.tests = tests;
    rule.allows = rule.allows.with_tests(&replacements);
    rule.limits = rule.limits.with_tests(&replacements);
    for case in &mut rule.cases {
        (case.when, case.settles) = (case.when.with_tests(&replacements), Vec::new());
    }

    let mut variables: Vec<StateId> = Vec::new();
    renumber_variables(rule, &mut |id| {
        variables.iter().position(|known| known.0 == id).unwrap_or_else(|| {
            variables.push(StateId(id));
            variables.len() - 1
        })
    });
    rule.variables = variables.iter().map(|id| controller.state[id.0].variable.clone()).collect();
    controller.constraints[index].state = variables;
    Ok(())
}

fn renumber_variables(rule: &mut Rule, number: &mut dyn FnMut(usize) -> usize) {
    for body in rule.bodies_mut() {
        body.visit_exprs_mut(&mut |expr| {
            if let Expr::Variable(Variable::State(variable)) = expr {
                *variable = number(*variable);
            }
        });
    }
}

fn asked_tests(rule: &mut Rule) -> Vec<usize> {
    let (mut asked, cases) = (Vec::new(), rule.cases.iter_mut().map(|case| &mut case.when));
    for formula in cases.chain([&mut rule.allows, &mut rule.limits]) {
        formula.visit_mut(&mut |part| {
            if let Formula::Test(test) = part {
                asked.push(*test);
            }
        });
    }
    asked
}

/// For a guard on the state alone.
fn expression(guard: &Guard, state: &[State]) -> Expr {
    let each = |parts: &[Guard]| parts.iter().map(|part| expression(part, state)).collect();
    let (subject, values, range) = match guard {
        Guard::All(parts) => return Expr::all(each(parts)),
        Guard::Any(parts) => return Expr::any(each(parts)),
        Guard::Among { subject, values, range } => (*subject, values, range),
    };
    let flag = |flag: Expr| if values.contains(1) { flag } else { flag.negated() };
    let variable = match subject {
        Subject::Bit { row, index } => {
            return flag(Expr::Bit(Box::new([row.read(), Expr::Int(index as i32)])));
        }
        Subject::State(id) if state[id.0].variable.ty == Type::Int => id.read(),
        Subject::State(id) => return flag(id.read()),
        Subject::Input | Subject::Awake | Subject::Clock(_) | Subject::Test { .. } => {
            return Expr::Bool(false);
        }
    };
    let compare = |comparison, value: i64| {
        Expr::compare(comparison, variable.clone(), Expr::Int(value as i32))
    };
    if let Guard::Among { values, .. } = guard.clone().negated()
        && let Some(excluded) = values.only_value()
    {
        return compare(Comparison::NotEqual, excluded);
    }
    let within = values.intervals().iter().map(|&Interval { low, high }| {
        if low == high {
            return compare(Comparison::Equal, low);
        }
        let above = (low > range.low).then(|| compare(Comparison::GreaterOrEqual, low));
        let below = (high < range.high).then(|| compare(Comparison::LessOrEqual, high));
        Expr::all(above.into_iter().chain(below).collect())
    });
    Expr::any(within.collect())
}

/// Drops the constraints that are left with nothing to do, and the hidden clocks that only they needed.
fn drop_idle_constraints(controller: &mut Controller, model: &mut Model) {
    let mut is_kept = Vec::from_iter(controller.rules.iter().enumerate().map(|(index, rule)| {
        model.has_code(index)
            || rule.limits != Formula::TRUE
            || !rule.defines && rule.allows != Formula::TRUE
    }));
    let mut is_needed =
        Vec::from_iter(controller.clocks.iter().map(|it| it.kind != ClockKind::Defined));
    let mut by_need = Vec::from_iter(controller.constraints.iter().enumerate());
    // A definition comes after all that can need it.
    by_need.sort_by_key(|&(index, constraint)| {
        controller.rules[index].defines.then(|| std::cmp::Reverse(constraint.clocks[0]))
    });
    for (index, constraint) in by_need {
        is_kept[index] |= controller.rules[index].defines && is_needed[constraint.clocks[0].0];
        constraint.clocks.iter().for_each(|clock| is_needed[clock.0] |= is_kept[index]);
    }
    let new_number = |kept: &[bool], old: usize| kept[..old].iter().filter(|&&it| it).count();
    model
        .opaque_constraints
        .iter_mut()
        .for_each(|it| it.constraint = new_number(&is_kept, it.constraint));
    model
        .opaque_tests
        .iter_mut()
        .for_each(|it| it.constraint = new_number(&is_kept, it.constraint));
    controller.constraints.retain(|constraint| is_kept[constraint.rule.0]);
    for clock in controller.constraints.iter_mut().flat_map(|constraint| &mut constraint.clocks) {
        *clock = ClockId(new_number(&is_needed, clock.0));
    }
    let mut is_needed = is_needed.into_iter();
    controller.clocks.retain(|_| is_needed.next() == Some(true));
}

fn share_rules(controller: &mut Controller) {
    let (old, mut numbers) = (std::mem::take(&mut controller.rules), FxHashMap::default());
    for constraint in &mut controller.constraints {
        constraint.rule = *numbers.entry(&old[constraint.rule.0]).or_insert_with_key(|&rule| {
            controller.rules.push(rule.clone());
            RuleId(controller.rules.len() - 1)
        });
    }
}

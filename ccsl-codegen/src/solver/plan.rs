//! Puts the solver for one question together, choosing a method for each component.

use super::{
    Effect, Write,
    circuit::{Circuit, Wire},
    diagram::{Forest, TooLarge, to_wire},
    eliminate::{Attempt, Elimination, eliminate},
    factor::{Component, Factor, Question, Setting, components},
    lookup::{Lookup, lookup},
    order::narrow_order,
    vectorise::{Operation, vectorise},
};
use crate::{ir::Controller, limits, source::Problem};

/// Gates for each node of a component's factors, below which no other order is tried.
const CHEAP_GATES: usize = 6;
/// Probing repeats its pass for each clock, so a direct solver may be this many times larger.
const PROBING_PENALTY: usize = 6;

/// Straight-line code over the rows `MayRest`, `MayTick`, `PreferredPhase` and `Step`.
#[derive(Default)]
pub(crate) struct Plan {
    /// They come first.
    pub(crate) lookups: Vec<Lookup>,
    pub(crate) narrowing: Pass,
    pub(crate) probing: Option<Probing>,
    /// Corrects the preferred phases of the coupled clocks.
    pub(crate) choosing: Vec<Operation>,
    pub(crate) exclusions: Vec<Exclusion>,
    /// It has to find out whether there is a step.
    pub(crate) may_fail: bool,
    /// The gates that it takes while every check counts.
    pub(super) gates: usize,
}

impl Plan {
    pub(super) fn single_choices(&self) -> usize {
        self.choosing.iter().filter(|operation| matches!(operation, Operation::One(_))).count()
    }

    pub(super) fn is_as_quick_as(&self, other: &Self) -> bool {
        let operations = |plan: &Self| plan.narrowing.operations.len() + plan.choosing.len();
        self.probing.is_none()
            && self.exclusions.len() == other.exclusions.len()
            && self.gates <= other.gates + other.gates / 8
            && operations(self) <= operations(other) + operations(other) / 8
    }
}

/// Clocks that are coupled only in that at most one ticks. A few word operations settle them.
pub(crate) struct Exclusion {
    pub(crate) clocks: Vec<usize>,
    /// It counts only while this check does.
    pub(crate) check: Option<usize>,
}

/// After its operations, there is a step if its conditions hold and each clock may rest or tick.
#[derive(Default)]
pub(crate) struct Pass {
    pub(crate) operations: Vec<Operation>,
    pub(crate) conditions: Vec<Wire>,
}

/// For clocks that are too dear to eliminate in their order of priority. They are eliminated in
/// another, which tells only whether there is a step. Asking that once for each clock settles them.
pub(crate) struct Probing {
    pub(crate) clocks: Vec<usize>,
    pub(crate) pass: Pass,
}

enum Method {
    Direct(Elimination),
    Probing(Elimination),
}

pub(super) fn plan(setting: &Setting, circuit: &mut Circuit) -> Result<Plan, Problem> {
    let (mut single, coupling): (Vec<Factor>, Vec<Factor>) =
        setting.factors().into_iter().partition(|factor| factor.scope.len() <= 1);
    let key = |factor: &Factor| (factor.constraint, setting.switch_of(factor));
    let by_constraint = single.chunk_by(|one, other| key(one) == key(other));
    let tabulated =
        by_constraint.filter(|_| setting.by_words && setting.question != Question::Hidden);
    let lookups: Vec<Lookup> = tabulated.filter_map(|factors| lookup(factors, setting)).collect();
    single.retain(|factor| {
        lookups
            .binary_search_by_key(&key(factor), |lookup| (lookup.constraint, lookup.check))
            .is_err()
    });
    // Like factors side by side, so that they form vector operations.
    single.sort_by_key(|factor| {
        let family = match setting.lane_of[factor.constraint] {
            Some(lane) => (true, lane.group),
            None => (false, setting.controller.constraints[factor.constraint].rule.0),
        };
        (family, factor.position)
    });
    let mut direct = Elimination::default();
    for factor in &single {
        narrow_alone(factor, setting, circuit, &mut direct);
    }
    let (mut probed, mut probed_clocks) = (Elimination::default(), Vec::new());
    let (mut gates, mut exclusions) = (0, Vec::new());
    for component in components(coupling, setting.controller.clocks.len()) {
        let may_be_apart = match setting.question {
            Question::Best => true,
            Question::Feasible | Question::Both => component.factors.len() == 1,
            Question::Hidden => false,
        };
        if setting.by_words
            && may_be_apart
            && component.clocks.len() > 2
            && component.is_exclusion()
        {
            let check = setting.switch_of(&component.factors[0]);
            exclusions.push(Exclusion { clocks: component.clocks, check });
            continue;
        }
        let intractable = |TooLarge| too_tightly_knit(setting.controller, &component);
        let (target, part) = match method(&component, setting, circuit).map_err(intractable)? {
            Method::Direct(part) => (&mut direct, part),
            Method::Probing(part) => {
                probed_clocks.extend(&component.clocks);
                (&mut probed, part)
            }
        };
        gates += part.gates(circuit);
        if gates > limits::SOLVER_GATES {
            return Err(intractable(TooLarge));
        }
        target.backward.extend(part.backward);
        target.conditions.extend(part.conditions);
        target.forward.extend(part.forward);
    }
    let gates = direct.prepare_to_choose(circuit);
    let operations = |writes: Vec<Write>| match setting.by_words {
        true => vectorise(writes, circuit),
        false => writes.into_iter().map(Operation::One).collect(),
    };
    let pass = |writes: Vec<Write>, conditions: Vec<Wire>| Pass {
        operations: operations(writes),
        conditions,
    };
    let may_fail = setting.question != Question::Hidden
        && !(setting.has_disabled_mask && setting.split_variable.is_none());
    if !may_fail {
        // The check before or after it finds out whether there is a step.

        direct.conditions.clear();
    }
    Ok(Plan {
        gates,
        may_fail,
        lookups,
        narrowing: pass(direct.backward, direct.conditions),
        probing: (!probed_clocks.is_empty()).then(|| Probing {
            clocks: probed_clocks,
            pass: pass(probed.backward, probed.conditions),
        }),
        choosing: operations(direct.forward),
        exclusions,
    })
}

/// Adds a factor with at most one unknown clock.
fn narrow_alone(factor: &Factor, setting: &Setting, circuit: &mut Circuit, all: &mut Elimination) {
    let mut forest = Forest::new(usize::MAX);
    let diagram = setting.diagram(factor, &mut forest, circuit, |_| 0);
    let nodes = forest.nodes_of(diagram);
    let [rest, tick] =
        [Wire::FALSE, Wire::TRUE].map(|value| to_wire(&nodes, circuit, |_, _| value));
    match factor.scope.keys().next() {
        _ if rest == Wire::TRUE && tick == Wire::TRUE => {}
        Some(&clock) => all.backward.push(Write { clock, effect: Effect::Narrow { rest, tick } }),
        None => all.conditions.push(rest),
    }
}

fn method(
    component: &Component,
    setting: &Setting,
    circuit: &mut Circuit,
) -> Result<Method, TooLarge> {
    let chooses = setting.question != Question::Feasible;
    let mut attempt = |order: &[usize], chooses: bool, budget: usize| {
        let elimination =
            eliminate(&Attempt { component, order, chooses, budget }, setting, circuit)?;
        Ok((elimination.gates(circuit), elimination))
    };
    // A wide factor is walked once for each of its clocks.
    let walks: usize =
        component.factors.iter().map(|factor| factor.size() * (factor.scope.len() + 16)).sum();
    let size: usize = component.factors.iter().map(Factor::size).sum();
    let modest_budget = (4 * walks + 20_000).min(limits::SOLVER_WORK);

    let in_order = match attempt(&component.clocks, chooses, modest_budget) {
        Ok((gates, elimination)) if gates <= CHEAP_GATES * size => {
            return Ok(Method::Direct(elimination));
        }
        other => other,
    };
    let Ok((other_gates, reordered)) =
        attempt(&narrow_order(component), false, limits::SOLVER_WORK)
    else {
        let (_, elimination) = in_order
            .or_else(|TooLarge| attempt(&component.clocks, chooses, limits::SOLVER_WORK))?;
        return Ok(Method::Direct(elimination));
    };
    let penalty = if chooses { PROBING_PENALTY.min(component.clocks.len()) } else { 1 };
    Ok(match in_order {
        Ok((gates, elimination)) if gates <= penalty * other_gates => Method::Direct(elimination),
        _ if chooses => Method::Probing(reordered),
        _ => Method::Direct(reordered),
    })
}

fn too_tightly_knit(controller: &Controller, component: &Component) -> Problem {
    let mut origins: Vec<usize> = component
        .factors
        .iter()
        .map(|factor| controller.constraints[factor.constraint].origin)
        .collect();
    origins.sort_unstable();
    origins.dedup();
    let first = &controller.origins[origins[0]];
    let message = format!(
        "`{}` and {} other constraints are too tightly knit for the solver",
        first.label,
        origins.len() - 1
    );
    Problem::limit(first.span, message)
        .note(format!("solving them takes more than {} steps or {} gates", limits::SOLVER_WORK, limits::SOLVER_GATES))
        .help("the work doubles with each clock that has to be considered at once; route the constraints through fewer shared clocks")
}

//! Finds constraints that can be handled a word at a time.

use super::RuleLogic;
use crate::ir::{Controller, RuleId, Usage};

/// Fewer lanes are as fast one by one, and each test to keep up to date asks for two more.
const FEWEST_LANES: usize = 3;

/// Constraints of one rule, evenly spaced in the spec, over clocks that follow each other.
///
/// Its variables are arrays with an entry for each *lane*. The results of its tests are kept in the
/// state as rows of bits, so that they line up with a shifted step.
#[derive(Clone, Debug)]
pub(crate) struct Bank {
    pub(crate) rule: RuleId,
    /// The constraint in each lane.
    pub(crate) constraints: Vec<usize>,
    /// The origin of lane 0.
    pub(crate) first: usize,
    /// The distance from one lane's origin to the next one's.
    pub(crate) stride: usize,
    pub(crate) ports: Vec<BankPort>,
    /// For each test, its result in each lane at the start.
    pub(crate) initial_tests: Vec<Vec<bool>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BankPort {
    /// Lane 0 has this clock, and each lane the one after the last.
    From(usize),
    /// Every lane has this clock.
    Shared(usize),
}

/// Where a constraint is in a bank.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    pub(crate) bank: usize,
    pub(crate) lane: usize,
}

impl Bank {
    pub(crate) fn lanes(&self) -> usize {
        self.constraints.len()
    }
}

pub(super) fn find_banks(controller: &Controller, logic: &[RuleLogic]) -> Vec<Bank> {
    let mut by_rule: Vec<Vec<usize>> = vec![Vec::new(); controller.rules.len()];
    let is_private = private_state(controller);
    for (index, constraint) in controller.constraints.iter().enumerate() {
        if constraint.state.iter().all(|variable| is_private[variable.0]) {
            by_rule[constraint.rule.0].push(index);
        }
    }
    let mut banks = Vec::new();
    for (rule, members) in by_rule.iter().enumerate() {
        if members.len() < FEWEST_LANES || !suits_banks(controller, RuleId(rule), &logic[rule]) {
            continue;
        }
        let mut rest = members.as_slice();
        while !rest.is_empty() {
            let bank = bank_at_start(controller, rest);
            rest = &rest[bank.as_ref().map_or(1, Bank::lanes)..];
            banks.extend(bank);
        }
    }
    banks.sort_by_key(|bank| bank.first);
    banks
}

/// For each variable: only one constraint has anything to do with it.
fn private_state(controller: &Controller) -> Vec<bool> {
    let mut users = vec![0; controller.state.len()];
    controller
        .constraints
        .iter()
        .flat_map(|constraint| &constraint.state)
        .for_each(|variable| users[variable.0] += 1);
    controller
        .clocks
        .iter()
        .filter_map(|clock| clock.dead_flag)
        .for_each(|flag| users[flag.0] += 1);
    controller.lifecycle.state(&controller.constraints, |variable| users[variable.0] += 1);
    users.into_iter().map(|users| users == 1).collect()
}

/// Lanes act in no particular order, so none may fault.
fn suits_banks(controller: &Controller, id: RuleId, logic: &RuleLogic) -> bool {
    let rule = &controller.rules[id.0];
    let functions = Usage::of_functions(&rule.functions);
    let is_safe =
        |&(case, _): &(usize, _)| !Usage::of(&rule.cases[case].action.block, &functions).may_fault;
    !rule.defines
        && rule.variables.iter().all(|variable| variable.ty.is_scalar())
        && logic.cases.iter().all(is_safe)
}

fn bank_at_start(controller: &Controller, members: &[usize]) -> Option<Bank> {
    let [first, second, ..] = *members else { return None };
    let clocks =
        |constraint: usize| controller.constraints[constraint].clocks.iter().map(|clock| clock.0);
    let ports =
        clocks(first).zip(clocks(second)).map(|(clock, next)| match next.checked_sub(clock)? {
            0 => Some(BankPort::Shared(clock)),
            1 => Some(BankPort::From(clock)),
            _ => None,
        });
    let ports: Vec<BankPort> = ports.collect::<Option<_>>()?;
    let rule = controller.constraints[first].rule;
    let origin = |constraint: usize| controller.constraints[constraint].origin;
    let (first, stride) = (origin(first), origin(second).checked_sub(origin(first))?);
    let mut bank = Bank {
        rule,
        first,
        stride,
        constraints: Vec::new(),
        ports,
        initial_tests: vec![Vec::new(); controller.rules[rule.0].tests.len()],
    };
    for (lane, &member) in members.iter().enumerate() {
        let expected = bank.ports.iter().map(|port| match *port {
            BankPort::From(clock) => clock + lane,
            BankPort::Shared(clock) => clock,
        });
        if origin(member) != first + lane * stride || !expected.eq(clocks(member)) {
            break;
        }
        let Some(results) = initial_tests(controller, member) else { break };
        bank.initial_tests.iter_mut().zip(results).for_each(|(row, result)| row.push(result));
        bank.constraints.push(member);
    }
    (bank.lanes() >= FEWEST_LANES + 2 * bank.initial_tests.len()).then_some(bank)
}

/// `None` if a test is too involved to work out here, as `const fn new` needs.
fn initial_tests(controller: &Controller, constraint: usize) -> Option<Vec<bool>> {
    let constraint = &controller.constraints[constraint];
    let state = controller.initial_state(constraint);
    controller.rule_of(constraint).tests.iter().map(|test| test.result(&state)).collect()
}

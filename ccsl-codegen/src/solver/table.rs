//! Finds constraints that are alike but for their clocks and numbers, to be handled in one loop.

use rustc_hash::FxHashMap;

use super::{Circuit, Lane, RuleLogic, rule::analyse, unary::MOST_PORTS};
use crate::ir::{
    Constraint, Controller, Expr, Interval, Narrow, Rule, StateId, StateVariable, Type, Usage,
    Variable, lift_numbers, take_numbers,
};

/// Fewer are as short one by one.
const FEWEST_MEMBERS: usize = 4;

/// Unlike a vector group's, its members may have any clocks. It takes them one at a time.
pub(crate) struct Table {
    /// Stands for the rule of each member. Its last variables are the `numbers`.
    pub(crate) rule: Rule,
    pub(crate) logic: RuleLogic,
    pub(crate) constraints: Vec<usize>,
    /// The origin of the first member, and the distance to the next one's.
    pub(crate) first: usize,
    pub(crate) stride: usize,
    /// For each variable of the members' rules.
    pub(crate) variables: Vec<TableVariable>,
    /// The numbers in which the members differ, each by member.
    pub(crate) numbers: Vec<Vec<i32>>,
}

pub(crate) enum TableVariable {
    /// By member. Nothing else uses them, apart from the lifecycle.
    Own(Vec<StateId>),
    /// No action changes it.
    Common(StateId),
}

/// A rule without its texts and numbers, how its variables are stored, and those that are common.
type Generalisation = (usize, Vec<Option<StateId>>);

pub(super) fn find_tables(
    controller: &Controller,
    lane_of: &[Option<Lane>],
    circuit: &mut Circuit,
) -> Vec<Table> {
    let mut skeletons: FxHashMap<(Rule, Vec<Option<Narrow>>), usize> = FxHashMap::default();
    let mut take_apart = |rule: &Rule| {
        let (skeleton, numbers) = skeleton(rule);
        let (key, next) = (
            (skeleton, rule.variables.iter().map(StateVariable::narrow).collect()),
            skeletons.len(),
        );
        (*skeletons.entry(key).or_insert(next), numbers)
    };
    let parts: Vec<Option<(usize, Vec<i32>)>> =
        controller.rules.iter().map(|rule| suits_tables(rule).then(|| take_apart(rule))).collect();
    let sharing = Sharing::new(controller);
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group_of: FxHashMap<Generalisation, usize> = FxHashMap::default();
    for (index, constraint) in
        controller.constraints.iter().enumerate().filter(|(index, _)| lane_of[*index].is_none())
    {
        if let (Some((skeleton, _)), Some(common)) =
            (&parts[constraint.rule.0], sharing.common(constraint))
        {
            let group = *group_of.entry((*skeleton, common)).or_insert(groups.len());
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(index);
        }
    }
    let mut tables = Vec::new();
    for group in &groups {
        let mut rest = group.as_slice();
        while rest.len() >= FEWEST_MEMBERS {
            let members = evenly_spaced(controller, rest);
            let numbers = members
                .iter()
                .filter_map(|&member| parts[controller.constraints[member].rule.0].as_ref());
            let numbers: Vec<&[i32]> = numbers.map(|parts| parts.1.as_slice()).collect();
            let table = table(controller, members, &numbers, circuit);
            rest = &rest[table.as_ref().map_or(1, |table| table.constraints.len())..];
            tables.extend(table);
        }
    }
    tables
}

/// Members act in no particular order, so none may fault.
fn suits_tables(rule: &Rule) -> bool {
    let functions = Usage::of_functions(&rule.functions);
    !rule.defines
        && (1..=MOST_PORTS).contains(&rule.ports.len())
        && !rule.variables.is_empty()
        && rule.variables.iter().all(|variable| !variable.is_shared)
        && rule.cases.iter().all(|case| !Usage::of(&case.action.block, &functions).may_fault)
}

fn skeleton(rule: &Rule) -> (Rule, Vec<i32>) {
    let mut skeleton = rule.clone();
    skeleton.ports.iter_mut().for_each(String::clear);
    skeleton.variables.iter_mut().for_each(|variable| variable.range = Interval::INT);
    skeleton.tests.iter_mut().for_each(|test| test.text.clear());
    for case in &mut skeleton.cases {
        case.text.clear();
        case.settles.clear();
    }
    let numbers = take_numbers(skeleton.bodies_mut());
    (skeleton, numbers)
}

/// By `StateId`.
struct Sharing {
    users: Vec<usize>,
    is_written: Vec<bool>,
}

impl Sharing {
    fn new(controller: &Controller) -> Self {
        let count = controller.state.len();
        let mut sharing = Self { users: vec![0; count], is_written: vec![false; count] };
        let usage_of = |rule: &Rule| {
            let functions = Usage::of_functions(&rule.functions);
            rule.cases.iter().map(|case| Usage::of(&case.action.block, &functions)).collect()
        };
        let usages: Vec<Vec<Usage>> = controller.rules.iter().map(usage_of).collect();
        for constraint in &controller.constraints {
            for (position, variable) in constraint.state.iter().enumerate() {
                sharing.users[variable.0] += 1;
                sharing.is_written[variable.0] |=
                    usages[constraint.rule.0].iter().any(|usage| usage.writes_state(position));
            }
        }
        sharing
    }

    /// For each variable of the constraint, itself if others use it too. `None` if such a one changes.
    fn common(&self, constraint: &Constraint) -> Option<Vec<Option<StateId>>> {
        let common = |&variable: &StateId| match self.users[variable.0] {
            1 => Some(None),
            _ => (!self.is_written[variable.0]).then_some(Some(variable)),
        };
        constraint.state.iter().map(common).collect()
    }
}

/// As many of the first `members` as have evenly spaced origins, and no clock at two ports.
fn evenly_spaced<'m>(controller: &Controller, members: &'m [usize]) -> &'m [usize] {
    let origin = |position: usize| controller.constraints[members[position]].origin;
    let Some(stride) = origin(1).checked_sub(origin(0)) else { return &[] };
    let fits = |&position: &usize| {
        let clocks = &controller.constraints[members[position]].clocks;
        origin(position) == origin(0) + position * stride
            && clocks.iter().enumerate().all(|(port, clock)| !clocks[..port].contains(clock))
    };
    &members[..(0..members.len()).take_while(fits).count()]
}

fn table(
    controller: &Controller,
    members: &[usize],
    numbers: &[&[i32]],
    circuit: &mut Circuit,
) -> Option<Table> {
    (members.len() >= FEWEST_MEMBERS).then_some(())?;
    let constraints: Vec<&Constraint> =
        members.iter().map(|&member| &controller.constraints[member]).collect();
    let mut rule = controller.rule_of(constraints[0]).clone();
    let own = rule.variables.len();
    let mut variables = Vec::new();
    for (position, variable) in rule.variables.iter_mut().enumerate() {
        let column: Vec<StateId> =
            constraints.iter().map(|member| member.state[position]).collect();
        variable.range =
            column.iter().map(|id| controller.state[id.0].variable.range).reduce(Interval::join)?;
        variables.push(if column[0] == column[1] {
            TableVariable::Common(column[0])
        } else {
            TableVariable::Own(column)
        });
    }
    let numbers = lift_numbers(rule.bodies_mut(), numbers, |number| {
        Expr::Variable(Variable::State(own + number))
    });
    for column in &numbers {
        let range =
            column.iter().map(|&number| Interval::only(number.into())).reduce(Interval::join)?;
        rule.variables.push(StateVariable { range, ..StateVariable::new("number", Type::Int) });
    }
    rule.cases.iter_mut().for_each(|case| case.settles.clear());
    Some(Table {
        logic: analyse(&rule, circuit).ok()?,
        rule,
        constraints: members.to_vec(),
        first: constraints[0].origin,
        stride: constraints[1].origin - constraints[0].origin,
        variables,
        numbers,
    })
}

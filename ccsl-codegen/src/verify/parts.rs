//! Splits a controller into parts that share no clock and no variable.

use std::collections::BTreeMap;

use crate::{
    graph::Partition,
    ir::{Condition, Controller, Order},
};

/// All lists are sorted.
#[derive(Clone, Default)]
pub(super) struct Part {
    pub(super) clocks: Vec<usize>,
    pub(super) variables: Vec<usize>,
    pub(super) constraints: Vec<usize>,
    /// Births and deaths are one piece of code, so one part has them all.
    pub(super) has_lifecycle: bool,
}

impl Part {
    pub(super) fn union<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut union = Self::default();
        for part in parts {
            union.clocks.extend(&part.clocks);
            union.variables.extend(&part.variables);
            union.constraints.extend(&part.constraints);
            union.has_lifecycle |= part.has_lifecycle;
        }
        for list in [&mut union.clocks, &mut union.variables, &mut union.constraints] {
            list.sort_unstable();
        }
        union
    }
}

pub(super) fn split(controller: &Controller) -> Vec<Part> {
    // The members are the clocks, the variables, the constraints and the lifecycle, in this order.
    let variables = controller.clocks.len();
    let constraints = variables + controller.state.len();
    let lifecycle = constraints + controller.constraints.len();
    let mut partition = Partition::new(lifecycle + 1);
    for (index, constraint) in controller.constraints.iter().enumerate() {
        let clocks = constraint.clocks.iter().map(|clock| clock.0);
        for member in clocks.chain(constraint.state.iter().map(|it| variables + it.0)) {
            partition.join(constraints + index, member);
        }
    }
    for (index, clock) in controller.clocks.iter().enumerate() {
        clock.dead_flag.into_iter().for_each(|flag| partition.join(index, variables + flag.0));
    }
    controller
        .lifecycle
        .state(&controller.constraints, |it| partition.join(lifecycle, variables + it.0));
    controller.lifecycle.visit(|order| {
        if let Order::First(arms) = order {
            arms.iter().for_each(|arm| clocks_in(&arm.0, &mut |it| partition.join(lifecycle, it)));
        }
    });

    let (mut parts, mut positions) = (Vec::<Part>::new(), BTreeMap::new());
    let members = lifecycle + usize::from(!controller.lifecycle.after_step.is_empty());
    for member in 0..members {
        let position = *positions.entry(partition.leader(member)).or_insert(parts.len());
        parts.resize_with(parts.len().max(position + 1), Part::default);
        let part = &mut parts[position];
        match member {
            _ if member < variables => part.clocks.push(member),
            _ if member < constraints => part.variables.push(member - variables),
            _ if member < lifecycle => part.constraints.push(member - constraints),
            _ => part.has_lifecycle = true,
        }
    }
    parts
}

fn clocks_in(condition: &Condition, visitor: &mut impl FnMut(usize)) {
    match condition {
        Condition::Ticks(clock) => visitor(clock.0),
        Condition::Not(inner) => clocks_in(inner, visitor),
        Condition::All(parts) | Condition::Any(parts) => {
            parts.iter().for_each(|it| clocks_in(it, visitor))
        }
        Condition::IsUnsettled | Condition::Holds(_) | Condition::Test { .. } => {}
    }
}

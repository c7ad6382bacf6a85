//! The fields of a controller's state.

use std::collections::BTreeMap;

use super::procedure::field;
use crate::{
    ir::{Constraint, Controller, StateId},
    lir::{
        Expr, Field, Intrinsic, Name, Operator, THIS, Type, build::boolean,
        opt::packed_flags::Flags, quoted,
    },
    solver::{Solution, Storage},
};

pub(crate) struct GroupFields {
    /// An array or a column for each variable of the rule.
    pub(crate) variables: Vec<Name>,
    /// With arrays, a row of bits for each test.
    pub(crate) tests: Vec<Name>,
}

#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) fields: Vec<Field>,
    /// By `StateId`, where the variable is in `THIS`, unless it is in a vector group.
    pub(crate) state: Vec<Expr>,
    /// The same for the variables of each constraint.
    pub(crate) places: Vec<Vec<Expr>>,
    pub(crate) groups: Vec<GroupFields>,
    /// By table, the arrays of the variables that its members own, each with its position in the rule.
    pub(crate) tables: Vec<Vec<(usize, Name)>>,
    pub(crate) flags: Flags,
    /// The waking flag, if there is one.
    pub(crate) awake: Option<Expr>,
    /// The fields of bit-sliced variables, by the variable in lane 0.
    pub(crate) columns: BTreeMap<StateId, Name>,
}

impl Layout {
    pub(super) fn new(controller: &Controller, solution: &Solution) -> Self {
        let mut layout = Self::default();
        let mut is_in_group = vec![false; controller.state.len()];
        for &constraint in solution.vector_groups.iter().flat_map(|group| &group.constraints) {
            controller.constraints[constraint].state.iter().for_each(|it| is_in_group[it.0] = true);
        }
        let mut in_table = BTreeMap::new();
        solution.tables.iter().for_each(|table| layout.add_table(table, controller, &mut in_table));
        layout.pack_flags(controller);
        for (id, state) in controller.state.iter().enumerate() {
            let place =
                match in_table.remove(&StateId(id)).or_else(|| layout.flags.read(StateId(id))) {
                    Some(place) => place,
                    // It has no place of its own, and nothing asks for one.
                    None if is_in_group[id] => boolean(false),
                    None => {
                        let (name, owner) = (&state.variable.name, &state.owner);
                        let doc = format!("{} of {}. {}", quoted(name), quoted(owner), state.note)
                            .trim_end()
                            .to_owned();
                        let Field { doc, name, ty, initial } =
                            field(doc, &format!("{owner}_{name}"), state);
                        THIS.get().field(&layout.add(doc, name.hint(), ty, initial))
                    }
                };
            layout.state.push(place);
        }
        if controller.reactions.as_ref().is_some_and(|reactions| reactions.has_waking_flag) {
            let doc = "Clear only while no clock can tick without an input. Comparisons ignore it."
                .to_owned();
            let field = layout.add(doc, "awake", Type::Hint, Intrinsic::Hint.of([boolean(true)]));
            layout.awake = Some(Operator::Part(0).of([THIS.get().field(&field)]));
        }
        let places = |constraint: &Constraint| {
            constraint.state.iter().map(|variable| layout.state[variable.0].clone()).collect()
        };
        layout.places = controller.constraints.iter().map(places).collect();
        for group in &solution.vector_groups {
            let fields = match &group.storage {
                Storage::Arrays { initial_tests } => {
                    layout.add_arrays(group, initial_tests, controller)
                }
                Storage::Sliced(slices) => layout.add_columns(group, slices, controller),
            };
            layout.groups.push(fields);
        }
        layout
    }

    pub(crate) fn add(&mut self, doc: String, name: &str, ty: Type, initial: Expr) -> Name {
        let name = Name::fresh(name);
        self.fields.push(Field { doc, name: name.clone(), ty, initial });
        name
    }
}

/// For comments and remarks: so many constraints, whose origins are evenly spaced.
pub(crate) fn describe(
    controller: &Controller,
    first: usize,
    stride: usize,
    count: usize,
) -> String {
    let [first, last] =
        [0, count - 1].map(|it| quoted(&controller.origins[first + it * stride].label));
    format!("the {count} constraints from {first} to {last}")
}

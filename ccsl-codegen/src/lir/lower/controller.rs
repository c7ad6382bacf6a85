//! A controller: what all its methods are built from, and the list of them.

use std::collections::BTreeMap;

use super::{
    guard::Guard,
    layout::Layout,
    rule::{RuleCode, RuleWriter, Uses},
    variables::ENABLED,
    wiring::Wiring,
};
use crate::{
    ir::{self, Controller, Order, Rule, StateId},
    lir::{
        Block, ControllerInterface, Error, Expr, Function, Inlining, Interface, Intrinsic, Literal,
        Machine, Name, STEP, THIS, Table, Type,
        build::mask,
        opt::{fault_precheck, tables::TableCode},
        quoted,
    },
    solver::{Row, RuleLogic, Solution},
};

/// Inlining more checks than this would cost more flash than it is worth.
pub(crate) const FEW_CHECKS: usize = 8;

pub(crate) struct Lowering<'a> {
    pub(crate) controller: &'a Controller,
    pub(crate) solution: &'a Solution,
    pub(crate) layout: Layout,
    /// By `RuleId`.
    pub(crate) rules: Vec<RuleCode>,
    pub(crate) tables: Vec<TableCode>,
    pub(crate) functions: Vec<Function>,
    pub(crate) checks_per_origin: usize,
    /// By constraint: it is in no vector group or table.
    is_alone: Vec<bool>,
    /// The last constraint whose action can fault.
    pub(crate) last_fallible: Option<usize>,
    /// Its code is short enough to be copied into each method.
    pub(crate) is_small: bool,
    /// The spec is little more than a few vector groups of one word. Their code is inlined, so that the
    /// updates reuse what the checks work out.
    pub(crate) is_few_groups: bool,
    /// The variable that tells whether the split variable ticks.
    pub(crate) split_ticks: Name,
    /// The variables for the solver's rows of active checks and of bit-sliced tests.
    pub(crate) rows: BTreeMap<Row, Name>,
    /// For the faults of the tree in hand.
    pub(crate) blame: Intrinsic,
    /// The names that trees have given to values of variables, and with `None` to the lack of an input.
    pub(crate) constants: BTreeMap<Option<(StateId, i64)>, Table>,
}

/// A function of `THIS` and `STEP`.
pub(crate) struct StepFunction {
    pub(crate) docs: Vec<String>,
    pub(crate) name: String,
    pub(crate) kind: StepKind,
    pub(crate) body: Block,
    pub(crate) inlining: Inlining,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepKind {
    /// It gives a verdict. If the spec is downward closed, it also takes clocks out of `ENABLED`.
    Check,
    Update,
    /// An update that may fault.
    TryUpdate,
}

impl<'a> Lowering<'a> {
    /// Lays out the state, and writes the functions of the rules.
    pub(crate) fn new(controller: &'a Controller, solution: &'a Solution) -> Self {
        let mut is_alone: Vec<bool> = solution.lane_of.iter().map(Option::is_none).collect();
        solution
            .tables
            .iter()
            .flat_map(|table| &table.constraints)
            .for_each(|&it| is_alone[it] = false);
        let groups = &solution.vector_groups;
        let parts =
            is_alone.iter().filter(|&&it| it).count() + groups.len() + solution.tables.len();
        let split = solution.split_variable.map_or("", |clock| &controller.clocks[clock].name);
        let mut lowering = Self {
            controller,
            solution,
            layout: Layout::new(controller, solution),
            rules: Vec::new(),
            tables: Vec::new(),
            functions: Vec::new(),
            checks_per_origin: controller.checks_per_origin(),
            is_alone,
            last_fallible: fault_precheck::last_fallible(controller, solution),
            is_small: parts <= FEW_CHECKS || solution.step_alphabet.is_some(),
            is_few_groups: parts <= FEW_CHECKS
                && !groups.is_empty()
                && groups.iter().all(|it| it.lanes() <= 32),
            split_ticks: Name::fresh(format!("{split} ticks")),
            rows: BTreeMap::new(),
            blame: Intrinsic::Attribute,
            constants: BTreeMap::new(),
        };
        lowering.name_rows();
        for (rule, uses) in controller.rules.iter().zip(&solution.rules).zip(lowering.uses()) {
            let code = lowering.write_rule(rule, &uses);
            lowering.rules.push(code);
        }
        lowering.tables = solution.tables.iter().map(|table| lowering.write_table(table)).collect();
        lowering
    }

    /// The methods that the runtime library asks of a controller.
    pub(crate) fn methods(&mut self) -> Vec<Function> {
        let (complete, check_any) = self.complete();
        let mut methods = vec![complete];
        methods.extend(self.solving(&check_any));
        methods.extend(self.first_refusal());
        methods.extend(self.dead_bits());
        methods.push(self.advance());
        methods.extend(self.reactions());
        methods
    }

    pub(crate) fn finish(self, methods: Vec<Function>) -> Machine<'a> {
        let source = self.controller;
        let interface = ControllerInterface {
            source,
            checks_per_origin: self.checks_per_origin,
            first_doubtful: self.first_doubtful(),
            modes: source
                .mode_sets
                .iter()
                .map(|set| {
                    self.layout
                        .flags
                        .masked(set.present)
                        .unwrap_or_else(|| self.layout.state[set.present.0].clone())
                })
                .collect(),
            has_seeded_queues: has_seeded_queues(source),
        };
        let constants = self.layout.flags.masks.into_iter().chain(self.constants.into_values());
        let tables = constants.chain(self.tables.into_iter().map(|table| table.rows)).collect();
        let (fields, functions) = (self.layout.fields, self.functions);
        Machine { interface: Interface::Controller(interface), fields, methods, functions, tables }
    }

    /// By `RuleId`.
    fn uses(&self) -> Vec<Uses<'a>> {
        let (controller, solution) = (self.controller, self.solution);
        let mut namesakes: BTreeMap<&str, usize> = BTreeMap::new();
        controller.rules.iter().for_each(|rule| *namesakes.entry(&rule.name).or_default() += 1);
        let mut uses = Vec::from_iter(controller.rules.iter().map(|rule| Uses {
            disables: solution.is_downward_closed,
            has_namesake: namesakes[rule.name.as_str()] > 1,
            ..Uses::default()
        }));
        for &member in solution.tables.iter().flat_map(|table| &table.constraints) {
            uses[controller.constraints[member].rule.0].in_table = true;
        }
        for (index, constraint) in
            controller.constraints.iter().enumerate().filter(|it| self.is_alone[it.0])
        {
            let uses = &mut uses[constraint.rule.0];
            uses.alone = true;
            uses.origins.extend(controller.origins.get(constraint.origin));
            uses.acts_in_precheck |= self.acts_in_precheck(index);
        }
        for group in solution.vector_groups.iter().filter(|group| group.slices().is_none()) {
            uses[group.rule.0].in_arrays = true;
        }
        uses
    }

    pub(crate) fn write_rule(&mut self, rule: (&Rule, &RuleLogic), uses: &Uses) -> RuleCode {
        RuleWriter::new(rule, uses, self.controller.loop_limit, &mut self.functions)
            .write(&self.solution.circuit)
    }

    /// A bit for each visible clock.
    pub(crate) fn set_type(&self) -> Type {
        Type::Row(self.controller.visible)
    }

    /// A bit for each clock.
    pub(crate) fn step_type(&self) -> Type {
        Type::Row(self.controller.clocks.len())
    }

    /// A step in which these clocks tick.
    pub(crate) fn step_of(&self, clocks: &[usize]) -> Expr {
        if !self.is_wide() {
            return mask(clocks.iter().copied(), 0);
        }
        let mut bits = vec![false; self.controller.clocks.len()];
        clocks.iter().for_each(|&clock| bits[clock] = true);
        Expr::Literal(Literal::Row(bits))
    }

    /// A step in which no clock ticks.
    pub(crate) fn empty_step(&self) -> Expr {
        Intrinsic::Zero(self.controller.clocks.len()).of([])
    }

    /// For a function that several methods call.
    pub(crate) fn shared_inlining(&self) -> Inlining {
        if self.is_small { Inlining::UnlessSmaller } else { Inlining::Allowed }
    }

    /// Functions take a step of many words by reference.
    pub(crate) fn is_wide(&self) -> bool {
        self.controller.clocks.len() > 32
    }

    pub(crate) fn step_parameter(&self) -> (Name, Type) {
        (STEP, if self.is_wide() { self.step_type().reference(false) } else { self.step_type() })
    }

    /// For a function of a step, given a reference to the step.
    pub(crate) fn step_argument(&self, reference: &Name) -> Expr {
        if self.is_wide() { reference.get() } else { reference.get().dereference() }
    }

    /// In a function of a step.
    pub(crate) fn step_reference(&self) -> Expr {
        if self.is_wide() { STEP.get() } else { STEP.get().borrow(false) }
    }

    /// Defines a function, and gives its name.
    pub(crate) fn define(
        &mut self,
        StepFunction { docs, name, kind, body, inlining }: StepFunction,
    ) -> Name {
        let mut parameters =
            vec![(THIS, Type::Machine.reference(kind != StepKind::Check)), self.step_parameter()];
        if kind == StepKind::Check && self.solution.is_downward_closed {
            parameters.push((ENABLED, self.step_type().reference(true)));
        }
        parameters.extend(self.split_parameter());
        let result = match kind {
            StepKind::Check => Type::UNIT.or(Error::Refusal),
            StepKind::Update => Type::UNIT,
            StepKind::TryUpdate => Type::UNIT.or(Error::ConstraintFault),
        };
        let name = Name::fresh(name);
        self.functions.push(Function {
            docs,
            inlining,
            ..Function::new(name.clone(), parameters, result, body)
        });
        name
    }

    /// Calls an update that [`define`](Self::define) has named.
    pub(crate) fn call_update(&self, function: &Name, step: Expr) -> Expr {
        function.call([THIS.get(), step].into_iter().chain(self.split_argument()))
    }

    /// Calls a check that [`define`](Self::define) has named. `enabled` is a mutable reference.
    pub(crate) fn call_check(&self, function: &Name, step: Expr, enabled: Expr) -> Expr {
        let enabled = self.solution.is_downward_closed.then_some(enabled);
        function.call([THIS.get(), step].into_iter().chain(enabled).chain(self.split_argument()))
    }

    /// Calls a guard function for one constraint.
    pub(crate) fn call_guard(&self, guard: &Guard, constraint: usize, answers: Vec<Expr>) -> Expr {
        let wiring = Wiring::of(&self.controller.constraints[constraint].clocks);
        guard.call(&self.layout.places[constraint], &wiring, answers)
    }

    /// The constraints that are in no vector group or table, each with the code of its rule.
    pub(crate) fn single_constraints(&self) -> impl Iterator<Item = (usize, &RuleCode)> {
        let constraints = self.controller.constraints.iter().enumerate();
        constraints
            .filter(|(index, _)| self.is_alone[*index])
            .map(|(index, constraint)| (index, &self.rules[constraint.rule.0]))
    }

    /// The label of a constraint, as a code span.
    pub(crate) fn label(&self, constraint: usize) -> String {
        let origin = self.controller.origins.get(self.controller.constraints[constraint].origin);
        quoted(origin.map_or("", |origin| &origin.label))
    }
}

fn has_seeded_queues(controller: &Controller) -> bool {
    let mut is_seeded = controller.state.iter().any(|it| it.initial.fills_queue(&it.variable.ty));
    controller.lifecycle.visit(|order| {
        if let Order::Set(variable, value) = order {
            is_seeded |= value.fills_queue(&controller.state[variable.0].variable.ty);
        }
    });
    for decision in controller.update.iter().flatten() {
        decision.visit(&mut |decision| {
            if let ir::Decision::Do(ir::Effect::Reset(variable, value)) = decision {
                is_seeded |= value.fills_queue(&controller.state[variable.0].variable.ty);
            }
        });
    }
    for body in controller.rules.iter().flat_map(Rule::bodies) {
        body.visit_exprs(&mut |expr| {
            if let ir::Expr::Constant(value, ty) = expr {
                is_seeded |= ty.holds_queue() && value.fills_queue(ty);
            }
        });
    }
    is_seeded
}

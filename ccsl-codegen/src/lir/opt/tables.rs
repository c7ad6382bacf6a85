//! Like constraints over any clocks are one loop over a table of their clocks and numbers.

use std::collections::BTreeMap;

use super::Log;
use crate::{
    ir::{Controller, StateId},
    lir::{
        self, Block, Closure, Expr, Inlining, Intrinsic, Literal, Name, Operator, Pattern,
        Statement, THIS, Type,
        build::{array, clock, integer, mask, tuple},
        lower::{
            check::Checks,
            controller::{Lowering, StepFunction, StepKind},
            layout::{Layout, describe},
            rule::{RuleCode, Uses},
            wiring::Wiring,
        },
        quoted,
    },
    solver::{Table, TableVariable},
};

/// The position of the member in hand, and its row of the table.
const MEMBER: Name = Name::Fixed("member");
const ROW: Name = Name::Fixed("row");

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    lowering
        .solution
        .tables
        .iter()
        .for_each(|table| log.applied(members(table, lowering.controller)));
    log.otherwise("too few constraints outside vector groups have state and differ only in clocks and numbers");
}

pub(crate) struct TableCode {
    rule: RuleCode,
    /// A tuple for each member: its clocks, then its numbers.
    pub(crate) rows: lir::Table,
}

fn members(table: &Table, controller: &Controller) -> String {
    describe(controller, table.first, table.stride, table.constraints.len())
}

impl Layout {
    /// Adds an array for each variable that the members own, and notes the place of each item.
    pub(crate) fn add_table(
        &mut self,
        table: &Table,
        controller: &Controller,
        places: &mut BTreeMap<StateId, Expr>,
    ) {
        let mut arrays = Vec::new();
        for (position, (owners, variable)) in
            table.variables.iter().zip(&table.rule.variables).enumerate()
        {
            let TableVariable::Own(items) = owners else { continue };
            let start = |item: &StateId| {
                Literal::Stored(controller.state[item.0].initial.clone(), variable.clone())
            };
            let field = self.add(
                format!("{} of {}.", quoted(&variable.name), members(table, controller)),
                &format!("{}_{}", table.rule.name, variable.name),
                Type::Stored(variable.clone()).array(items.len()),
                array(items.iter().map(start).map(Expr::Literal)),
            );
            for (index, &item) in items.iter().enumerate() {
                places.insert(item, Operator::Item(index).of([THIS.get().field(&field)]));
            }
            arrays.push((position, field));
        }
        self.tables.push(arrays);
    }
}

impl Lowering<'_> {
    pub(crate) fn write_table(&mut self, table: &Table) -> TableCode {
        let (controller, clocks) = (self.controller, self.controller.clocks.len());
        let constraints =
            || table.constraints.iter().map(|&member| &controller.constraints[member]);
        let origins = constraints().map(|it| &controller.origins[it.origin]).collect();
        let uses = Uses {
            alone: true,
            disables: self.solution.is_downward_closed,
            origins,
            ..Uses::default()
        };

        // A clock is given by its mask if a step is one word, and otherwise by its position.
        let clock_type = Type::Row(match clocks {
            0..=32 => clocks,
            33..=256 => 8,
            _ => 16,
        });
        let number_types =
            table.rule.variables[table.variables.len()..].iter().cloned().map(Type::Stored);
        let row = Type::Tuple(
            vec![clock_type.clone(); table.rule.ports.len()]
                .into_iter()
                .chain(number_types)
                .collect(),
        );
        let rows = constraints().enumerate().map(|(member, constraint)| {
            let wiring = constraint.clocks.iter().map(|it| {
                if clocks <= 32 {
                    mask([it.0], 0)
                } else {
                    Operator::Cast(clock_type.clone()).of([clock(it.0)])
                }
            });
            Operator::Tuple
                .of(wiring.chain(table.numbers.iter().map(|column| integer(column[member]))))
        });
        let rows = lir::Table {
            name: Name::fresh(format!("{} table", table.rule.name)),
            ty: row.array(table.constraints.len()).reference(false),
            value: array(rows).borrow(false),
        };
        TableCode { rule: self.write_rule((&table.rule, &table.logic), &uses), rows }
    }

    /// The function that gives the first check of the table that refuses `STEP`.
    pub(crate) fn table_check(
        &self,
        index: usize,
        is_limit: bool,
    ) -> Option<(Checks, StepFunction)> {
        let (table, (lookups, places, wiring)) =
            (&self.solution.tables[index], self.member(index, false));
        let code = &self.tables[index].rule.checks[usize::from(is_limit)];
        let allows = code.call(&places, &wiring, self.step_reference(), None)?;
        let checks = self.checks_of(table.first, table.stride, table.constraints.len(), is_limit);
        let ([first, stride, _], each) =
            (checks.operands(), each_member(Block::new(lookups, allows.some())));
        let function = StepFunction {
            docs: self.search_docs(&members(table, self.controller), table.first, is_limit),
            name: format!("{} table {}", table.rule.name, if is_limit { "fits" } else { "check" }),
            kind: StepKind::Check,
            body: Intrinsic::FirstRefusingMember(table.constraints.len())
                .of([first, stride, each])
                .into(),
            inlining: Inlining::always_if(self.is_small),
        };
        Some((checks, function))
    }

    pub(crate) fn table_update(&self, index: usize) -> Option<StepFunction> {
        let (table, (mut statements, places, wiring)) =
            (&self.solution.tables[index], self.member(index, true));
        statements.push(
            self.tables[index].rule.update.as_ref()?.call(&places, &wiring, Vec::new()).run(),
        );
        let each = each_member(Block::new(statements, tuple(Vec::new()).some()));
        Some(StepFunction {
            docs: vec![format!("Takes an allowed step in {}.", members(table, self.controller))],
            name: format!("{} table update", table.rule.name),
            kind: StepKind::Update,
            body: [Intrinsic::EachMember(table.constraints.len()).of([each]).run()].into(),
            inlining: Inlining::always_if(self.is_small),
        })
    }

    /// What looks up the member in hand, and then its variables and its clocks.
    fn member(&self, index: usize, is_mutable: bool) -> (Vec<Statement>, Vec<Expr>, Wiring) {
        let (table, ports) =
            (&self.solution.tables[index], self.solution.tables[index].rule.ports.len());
        let look_up = |name: Name, array: Expr, is_mutable| {
            Statement::Let(
                Pattern::reference(name),
                None,
                Intrinsic::MemberItem { is_mutable }.of([array, MEMBER.get()]),
            )
        };
        let names = Vec::from_iter(table.rule.variables.iter().map(|it| Name::fresh(&it.name)));
        let mut lookups = vec![look_up(
            ROW,
            Expr::Literal(Literal::Table(self.tables[index].rows.name.clone())),
            false,
        )];
        for (position, field) in &self.layout.tables[index] {
            lookups.push(look_up(names[*position].clone(), THIS.get().field(field), is_mutable));
        }
        let cell = |column: usize| Operator::Part(column).of([ROW.get()]);
        let variables = table.variables.iter().zip(&names).map(|(variable, name)| match variable {
            TableVariable::Own(_) => name.get().dereference(),
            TableVariable::Common(variable) => self.layout.state[variable.0].clone(),
        });
        let places = variables.chain((ports..ports + table.numbers.len()).map(cell)).collect();
        let cells = |ty: Type| {
            (0..ports).map(|port| Operator::Widen(ty.clone()).of([cell(port)])).collect()
        };
        let wiring = match self.controller.clocks.len() {
            0..=16 => Wiring::Masks(cells(Type::WORD)),
            17..=32 => Wiring::Masks((0..ports).map(cell).collect()),
            _ => Wiring::Far(cells(Type::Index)),
        };
        (lookups, places, wiring)
    }
}

fn each_member(body: Block) -> Expr {
    Closure::new([MEMBER], body).always_inlined().into()
}

//! The method `advance`, which takes an allowed step: all of it, or on a fault none.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    controller::{Lowering, StepFunction, StepKind},
    guard::{Guard, answer_name},
    rule::citation,
};
use crate::lir::{
    Block, Constant, Error, Expr, Function, Inlining, Intrinsic, Literal, Name, STEP, Statement,
    THIS, Type,
    build::{boolean, ok, parts},
};

impl Lowering<'_> {
    pub(super) fn advance(&mut self) -> Function {
        let mut actions = match &self.controller.update {
            Some(update) => self.tree(update, Intrinsic::Attribute),
            None => self.actions(),
        };
        actions.extend(self.layout.awake.clone().map(|awake| awake.assign(boolean(true))));
        let lifecycle = self.lifecycle();
        let follow = |step| {
            Some(lifecycle.as_ref()?.call([THIS.get(), step, boolean(false).borrow(true)]).run())
        };
        // With a copy of the actions for each step, the lifecycle stays outside them and has only one.
        let after = match self.solution.step_alphabet {
            Some(_) => follow(STEP.get().dereference()),
            None => {
                actions.extend(follow(STEP.get()));
                None
            }
        };
        let take = self.define(StepFunction {
            docs: vec!["Takes an allowed step.".to_owned()],
            name: "take_step".to_owned(),
            kind: StepKind::TryUpdate,
            body: Block::new(actions, ok()),
            inlining: self.shared_inlining(),
        });
        let taken = self.by_step(|step| self.call_update(&take, step), ok());
        let body = match after {
            Some(lifecycle) => Block::new([taken.tried().run(), lifecycle], ok()),
            None => taken.into(),
        };
        let parameters =
            [(THIS, Type::Machine.reference(true)), (STEP, self.step_type().reference(false))];
        Function::new(
            Name::Fixed("advance"),
            parameters,
            Type::UNIT.or(Error::ConstraintFault),
            body,
        )
        .doc("Runs the actions of an allowed step, unless one of them would fault.")
        .inlined(Inlining::Always)
    }

    fn actions(&mut self) -> Vec<Statement> {
        let (mut statements, mut prechecks, mut updates) = (Vec::new(), Vec::new(), Vec::new());
        let (mut at_risk, mut cited) = (BTreeSet::new(), None);
        for (index, code) in self.single_constraints() {
            let constraint = &self.controller.constraints[index];
            let (precheck, update) = match self.acts_in_precheck(index) {
                true => (&code.try_update, &None),
                false => (&code.precheck, &code.update),
            };
            // These are asked before any constraint acts.
            let mut answers = BTreeMap::new();
            for &test in precheck.iter().chain(update).flat_map(|guard| &guard.answers) {
                answers.entry(test).or_insert_with(|| {
                    let name = answer_name(&code.tests[test]);
                    statements.push(name.bind(code.tests[test].ask(&self.layout.places[index])));
                    name
                });
            }
            let call = |guard: &Guard| {
                self.call_guard(
                    guard,
                    index,
                    guard.answers.iter().map(|test| answers[test].get()).collect(),
                )
            };
            if let Some(precheck) = precheck {
                let origin =
                    Expr::Literal(Literal::Constant(Constant::Constraint(constraint.origin)));
                prechecks
                    .push([Intrinsic::Attribute.of([call(precheck), origin]).tried().run()].into());
                let writes =
                    precheck.callable.writes().filter(|_| self.last_fallible != Some(index));
                at_risk.extend(writes.map(|position| constraint.state[position]));
            }
            if let Some(update) = update {
                let is_new = cited.replace(constraint.origin) != Some(constraint.origin);
                let origin = self.controller.origins.get(constraint.origin).filter(|_| is_new);
                let comment = origin.map(|origin| Statement::Comment(citation(origin)));
                updates.push(Block::from([call(update).run()]).after(comment));
            }
        }
        let groups =
            (0..self.solution.vector_groups.len()).filter_map(|group| self.group_update(group));
        let tables = (0..self.solution.tables.len()).filter_map(|table| self.table_update(table));
        for function in groups.chain(tables).collect::<Vec<_>>() {
            let update = self.define(function);
            updates.push([self.call_update(&update, STEP.get()).run()].into());
        }
        statements.extend(
            self.undoing_on_fault(parts(prechecks, true, Some(Error::ConstraintFault)), &at_risk),
        );
        statements.push(parts(updates, true, None));
        statements
    }
}

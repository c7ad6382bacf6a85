//! Puts definitions in order, and drops what no result depends on.
//!
//! A memory is stored as soon as its value is known and its last reader has run, so that few values
//! are alive at once.

use std::collections::BTreeSet;

use super::memory::Store;
use crate::ir::{Block, Expr, LocalId, Procedure, Statement, Usage, Variable};

struct Scheduler {
    /// By definition.
    reads: Vec<Vec<Variable>>,
    /// By local.
    definitions: Vec<Option<usize>>,
    is_entered: Vec<bool>,
    order: Vec<usize>,
    /// The state that the definitions so far use, as it has come up.
    state: Vec<usize>,
    is_used: Vec<bool>,
}

fn reads(block: &[Statement]) -> Vec<Variable> {
    let (mut seen, mut reads) = (BTreeSet::new(), Vec::new());
    let mut add = |part: &Expr| {
        if let Expr::Variable(variable) = part
            && seen.insert(*variable)
        {
            reads.push(*variable)
        }
    };
    block.iter().for_each(|statement| {
        statement.visit(&mut |inner| inner.parts().0.iter().for_each(|expr| expr.visit(&mut add)))
    });
    reads
}

/// `procedure` gets its block, and keeps only the state that it needs.
pub(super) fn schedule(
    mut procedure: Procedure,
    definitions: Vec<(Vec<LocalId>, Block)>,
    stores: Vec<Store>,
) -> Procedure {
    let mut scheduler = Scheduler {
        reads: definitions.iter().map(|definition| reads(&definition.1)).collect(),
        definitions: vec![None; procedure.body.locals.len()],
        is_entered: vec![false; definitions.len()],
        order: Vec::new(),
        state: Vec::new(),
        is_used: vec![false; procedure.state.len()],
    };
    for (index, (locals, _)) in definitions.iter().enumerate() {
        locals.iter().for_each(|local| scheduler.definitions[local.0] = Some(index));
    }
    let mut store_of: Vec<Option<usize>> = vec![None; procedure.state.len()];
    for (index, store) in stores.iter().enumerate() {
        store.variables.iter().for_each(|variable| store_of[variable.0] = Some(index));
    }
    scheduler.need(&reads(
        &procedure.results.iter().cloned().map(Statement::Evaluate).collect::<Vec<_>>(),
    ));
    let (mut live, mut next) = (BTreeSet::new(), 0);
    while let Some(&variable) = scheduler.state.get(next) {
        if let Some(store) = store_of[variable].filter(|&store| live.insert(store)) {
            scheduler.need(&reads(&stores[store].block));
        }
        next += 1;
    }

    // For each variable, how many definitions come before all is done that a store has to wait for.
    let mut done = std::collections::BTreeMap::new();
    for (position, &definition) in scheduler.order.iter().enumerate() {
        let state = scheduler.reads[definition]
            .iter()
            .copied()
            .filter(|variable| matches!(variable, Variable::State(_)));
        done.extend(
            state
                .chain(definitions[definition].0.iter().copied().map(Variable::Local))
                .map(|variable| (variable, position + 1)),
        );
    }
    let mut slots: Vec<Block> = vec![Vec::new(); scheduler.order.len() + 1];
    for store in live.into_iter().map(|store| &stores[store]) {
        let after = Usage::of(&store.block, &[])
            .reads
            .iter()
            .filter_map(|variable| done.get(variable))
            .max()
            .copied();
        slots[after.unwrap_or(0)].extend(store.block.iter().cloned());
    }
    let mut definitions: Vec<Block> =
        definitions.into_iter().map(|definition| definition.1).collect();
    for (position, stores) in slots.into_iter().enumerate() {
        let definition = scheduler
            .order
            .get(position)
            .map(|&definition| std::mem::take(&mut definitions[definition]));
        stores
            .into_iter()
            .chain(definition.into_iter().flatten())
            .for_each(|statement| append(&mut procedure.body.block, statement));
    }
    keep_state(procedure, &scheduler.state)
}

impl Scheduler {
    /// Without recursion, since a chain of definitions can be as long as the node.
    fn need(&mut self, variables: &[Variable]) {
        enum Task {
            Need(Variable),
            Place(usize),
        }
        let mut tasks: Vec<Task> = variables.iter().rev().copied().map(Task::Need).collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Place(definition) => self.order.push(definition),
                Task::Need(Variable::State(variable)) => {
                    self.state.extend(
                        (!std::mem::replace(&mut self.is_used[variable], true)).then_some(variable),
                    );
                }
                Task::Need(Variable::Local(local)) => {
                    if let Some(definition) = self.definitions[local.0]
                        && !std::mem::replace(&mut self.is_entered[definition], true)
                    {
                        tasks.push(Task::Place(definition));
                        tasks.extend(self.reads[definition].iter().rev().copied().map(Task::Need));
                    }
                }
            }
        }
    }
}

/// Statements on one clock share an `if`.
fn append(block: &mut Block, statement: Statement) {
    match (block.last_mut(), statement) {
        (
            Some(Statement::If { condition: last, then: earlier, .. }),
            Statement::If { condition, then, .. },
        ) if *last == condition => earlier.extend(then),
        (_, statement) => block.push(statement),
    }
}

fn keep_state(mut procedure: Procedure, kept: &[usize]) -> Procedure {
    let mut positions = vec![0; procedure.state.len()];
    kept.iter().enumerate().for_each(|(position, &variable)| positions[variable] = position);
    procedure.state = kept.iter().map(|&variable| procedure.state[variable].clone()).collect();
    procedure.body.visit_exprs_mut(&mut |expr| {
        if let Expr::Variable(Variable::State(variable)) = expr {
            *variable = positions[*variable]
        }
    });
    procedure
}

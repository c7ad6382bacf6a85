//! Removes the functions, tables, parameters and variables that nothing uses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Log;
use crate::lir::{
    Block, Expr, Function, Intrinsic, Literal, Machine, Name, Node, NodeMut, Operator, Role,
    liveness,
};

/// It also puts each function after those that it calls.
pub(super) fn remove_functions(machine: &mut Machine, log: &mut Log) {
    let functions = machine.functions.drain(..).map(|function| (function.name.clone(), function));
    let mut unreached: FxHashMap<Name, Function> = functions.collect();
    for method in machine.methods.iter().rev() {
        reach(&method.body, &mut unreached, &mut machine.functions);
    }
    log.counted(unreached.len(), "functions");
    log.otherwise("all are called");
}

/// From the last call to the first, so that `reached` in reverse reads from the top down.
fn reach(body: &Block, unreached: &mut FxHashMap<Name, Function>, reached: &mut Vec<Function>) {
    let mut callees = Vec::new();
    Node::Block(body).calls(&mut |name| callees.push(name));
    for name in callees.into_iter().rev() {
        if let Some(function) = unreached.remove(name) {
            reach(&function.body, unreached, reached);
            reached.push(function);
        }
    }
}

/// It leaves each binding marked for the back end.
pub(super) fn remove_variables(machine: &mut Machine, log: &mut Log) {
    // By function, whether each of its former parameters stays.
    let mut kept: FxHashMap<Name, Vec<bool>> = FxHashMap::default();
    let (functions, mut variables, mut parameters) = (machine.functions.len(), 0, 0);
    for (position, function) in machine.code_mut().enumerate() {
        NodeMut::Block(&mut function.body).rewrite(&mut |node| {
            if let NodeMut::Expr(Expr::Apply(Operator::Call(callee), arguments)) = node
                && let Some(kept) = kept.get(callee)
            {
                let mut kept = kept.iter();
                arguments.retain(|_| kept.next() == Some(&true));
            }
        });
        variables += liveness::mark(function);
        if remove_idle_copies(&mut function.body) {
            variables += liveness::mark(function);
        }
        if position < functions && function.role != Role::Defined {
            let is_kept = Vec::from_iter(function.parameters.iter().map(|it| !it.0.is_unused()));
            function.parameters.retain(|it| !it.0.is_unused());
            parameters += is_kept.len() - function.parameters.len();
            kept.insert(function.name.clone(), is_kept);
        }
    }
    let mut used = FxHashSet::default();
    for function in machine.code() {
        Node::Block(&function.body).walk(&mut |node| {
            if let Node::Expr(Expr::Literal(Literal::Table(name))) = node {
                used.insert(name.clone());
            }
        });
    }
    // A plain constant may stand in a pattern, or in the method for a mode.
    machine
        .tables
        .retain(|table| used.contains(&table.name) || matches!(table.value, Expr::Literal(_)));
    log.counted(variables, "variables");
    log.counted(parameters, "parameters");
    log.otherwise("all are used");
}

/// Code that ignores the value on which it is specialised needs only one copy. Tells whether there was any.
fn remove_idle_copies(body: &mut Block) -> bool {
    let mut found = false;
    NodeMut::Block(body).rewrite(&mut |node| match node {
        NodeMut::Expr(expr) => {
            if let Expr::Apply(Operator::Intrinsic(Intrinsic::Specialise), operands) = expr
                && let [_, Expr::Closure(copy)] = operands.as_mut_slice()
                && copy.parameters[0].0.is_unused()
            {
                (*expr, found) = (std::mem::take(&mut copy.body).into_expr(), true);
            }
        }
        NodeMut::Block(block) => {
            if let Some(Expr::Block(inner)) =
                block.value.take_if(|value| matches!(value, Expr::Block(_)))
            {
                block.statements.extend(inner.statements);
                block.value = inner.value;
            }
        }
        NodeMut::Statement(_) => {}
    });
    found
}

//! Writes short tests and actions, and guard functions with a single use, in place of their calls.
//!
//! That is for the reader. What is inlined for speed is left to the compiler of the generated code, by the
//! hint on each function.

use rustc_hash::FxHashMap;

use super::Log;
use crate::lir::{
    Block, Expr, Function, Intrinsic, Machine, Name, Node, NodeMut, Operator, Pattern, Role,
    Statement, Type,
    lower::controller::{FEW_CHECKS, Lowering},
    quoted,
};

/// In expressions and statements, as are the next two.
const LARGEST_LEAF: usize = 20;
const LARGEST_GUARD: usize = 200;
/// A function takes in no more guard functions than this, since rustc needs quadratic time for a long one.
const MOST_GROWTH: usize = 3000;

pub(super) fn report_hints(lowering: &Lowering, log: &mut Log) {
    match lowering.is_small {
        true => log.applied(
            "each method has its own copy of the checks and actions, unless size is favoured",
        ),
        false => log.skipped(format!(
            "there are more than {FEW_CHECKS} constraints, vector groups and tables"
        )),
    }
}

pub(super) fn run(machine: &mut Machine, log: &mut Log) {
    let mut inliner = Inliner::default();
    for function in machine.code() {
        Node::Block(&function.body)
            .calls(&mut |name| *inliner.calls.entry(name.clone()).or_default() += 1);
    }
    let order = Vec::from_iter(machine.functions.iter().map(|function| function.name.clone()));
    // A guard function is itself written in place only after its tests and actions are.
    for mut function in machine.functions.drain(..) {
        inliner.caller(&mut function);
        inliner.functions.insert(function.name.clone(), function);
    }
    machine.methods.iter_mut().for_each(|method| inliner.caller(method));
    let mut leaves = 0;
    for function in order.iter().filter_map(|name| inliner.functions.remove(name)) {
        match function.role {
            _ if inliner.calls[&function.name] > 0 => machine.functions.push(function),
            Role::Guard => log.applied(format!("{} has one use", quoted(function.name.hint()))),
            _ => leaves += 1,
        }
    }
    log.counted(leaves, "short tests and actions");
    log.otherwise("there is no short test or action, and no guard function with one use");
}

#[derive(Default)]
struct Inliner {
    functions: FxHashMap<Name, Function>,
    /// How many calls of each function are left.
    calls: FxHashMap<Name, usize>,
    /// Of the caller in hand.
    growth: usize,
}

impl Inliner {
    fn caller(&mut self, function: &mut Function) {
        self.growth = 0;
        self.block(&mut function.body);
    }

    fn block(&mut self, block: &mut Block) {
        for mut statement in std::mem::take(&mut block.statements) {
            let mut before = Vec::new();
            if let Statement::Do(call) = &mut statement
                && let Some(body) = self.expand(call, &mut before)
            {
                before.extend(body.statements);
            } else {
                NodeMut::Statement(&mut statement)
                    .children(&mut |child| self.node(child, &mut before));
                before.push(statement);
            }
            block.statements.extend(before);
        }
        let mut before = Vec::new();
        block.value.iter_mut().for_each(|value| self.node(NodeMut::Expr(value), &mut before));
        block.statements.extend(before);
    }

    /// A function with a value changes no state, so its statements can go `before` the one that calls it.
    fn node(&mut self, node: NodeMut, before: &mut Vec<Statement>) {
        match node {
            NodeMut::Block(block) => self.block(block),
            NodeMut::Expr(expr) => match self.expand(expr, before) {
                Some(Block { statements, value }) => {
                    before.extend(statements);
                    *expr = value.unwrap_or(Operator::Tuple.of([]));
                }
                None => NodeMut::Expr(expr).children(&mut |child| self.node(child, before)),
            },
            statement => statement.children(&mut |child| self.node(child, before)),
        }
    }

    /// The body for a call that is to be written in place. The arguments that need a variable go `before`.
    fn expand(&mut self, call: &mut Expr, before: &mut Vec<Statement>) -> Option<Block> {
        let Expr::Apply(Operator::Call(name), arguments) = call else { return None };
        let function = self.functions.get(name)?;
        let body = Node::Block(&function.body);
        match function.role {
            _ if matches!(function.result, Type::Fallible(..)) => return None,
            Role::Leaf if is_short(&function.body) => {}
            Role::Guard
                if self.calls[name] == 1
                    && self.growth < MOST_GROWTH
                    && body.size() <= LARGEST_GUARD => {}
            _ => return None,
        }
        let is_copy =
            |node| matches!(node, Node::Expr(Expr::Apply(Operator::Intrinsic(Intrinsic::Copy), _)));
        if body.any(|node| matches!(node, Node::Statement(Statement::Return(_))))
            || arguments.iter().any(|argument| Node::Expr(argument).any(is_copy))
        {
            return None;
        }
        self.growth += body.size();
        *self.calls.get_mut(name)? -= 1;
        body.calls(&mut |inner| {
            *self.calls.entry(inner.clone()).or_default() +=
                usize::from(function.role == Role::Leaf)
        });

        let (mut values, is_first) = (FxHashMap::default(), before.is_empty());
        for ((pattern, _), mut argument) in function.parameters.iter().zip(arguments.drain(..)) {
            let Pattern::Bind(parameter) = pattern else { continue };
            if !is_cheap(&argument) && uses(body, &parameter.name) > 1 {
                // Another call in the same statement may have declared this name.
                let name = if is_first {
                    parameter.name.clone()
                } else {
                    Name::fresh(parameter.name.hint())
                };
                before.push(name.bind(argument));
                argument = name.get();
            }
            values.insert(&parameter.name, argument);
        }
        let mut body = function.body.clone();
        NodeMut::Block(&mut body).rewrite(&mut |node| {
            let NodeMut::Expr(expr) = node else { return };
            match expr {
                Expr::Variable(name) if values.contains_key(&*name) => {
                    *expr = values[&*name].clone()
                }
                Expr::Apply(Operator::Dereference, reference) => {
                    *expr = reference.remove(0).dereference()
                }
                _ => {}
            }
        });
        Some(body)
    }
}

/// One short expression, or one or two short statements that declare nothing.
fn is_short(body: &Block) -> bool {
    let is_plain =
        |it: &Statement| matches!(it, Statement::Assign(..) | Statement::Do(Expr::Apply(..)));
    body.statements.len() <= if body.value.is_some() { 0 } else { 2 }
        && body.statements.iter().all(is_plain)
        && Node::Block(body).size() <= LARGEST_LEAF
}

/// Is it no more work, to the reader as well, than a variable would be?
fn is_cheap(expr: &Expr) -> bool {
    match expr {
        Expr::Literal(_) | Expr::Variable(_) => true,
        Expr::Apply(
            Operator::Dereference
            | Operator::Borrow { .. }
            | Operator::Field(_)
            | Operator::Item(_)
            | Operator::Part(_)
            | Operator::Intrinsic(Intrinsic::Bit),
            operands,
        ) => operands.iter().all(is_cheap),
        _ => false,
    }
}

fn uses(code: Node, name: &Name) -> usize {
    let mut uses = 0;
    code.walk(&mut |node| {
        uses += usize::from(matches!(node, Node::Expr(Expr::Variable(it)) if it == name))
    });
    uses
}

//! The tree of calls, spelled out: one instance for each call and each round of an iterator.

use std::{collections::VecDeque, ops::Range, ptr};

use rustc_hash::FxHashMap;

use super::{Flow, Value};
use crate::frontend::lustre::tree::{Expr, Node, Program};

/// A position in the list of instances. The main node is at 0.
pub(super) type InstanceId = usize;

pub(super) struct Instance<'p> {
    pub(super) node: &'p Node,
    pub(super) caller: Option<Caller>,
    /// For each call, the instances of its rounds.
    pub(super) callees: Vec<Range<InstanceId>>,
    /// For each variable.
    pub(super) definitions: Vec<Definition<'p>>,
    /// For each variable, whether it has ever been nil.
    pub(super) was_nil: Vec<bool>,
    /// An operator has none until its clock has ticked.
    pub(super) memories: FxHashMap<Site, Memory>,
    /// What is known of the present instant.
    pub(super) known: FxHashMap<Question, Answer>,
}

#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub(super) instance: InstanceId,
    pub(super) call: usize,
    pub(super) round: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Definition<'p> {
    Input,
    Equation(&'p Expr),
    Result { call: usize, position: usize },
}

/// One occurrence of an operator in the program.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Site(usize);

impl Site {
    pub(super) fn of(expr: &Expr) -> Self {
        Self(ptr::from_ref(expr).addr())
    }
}

pub(super) enum Memory {
    /// Of `->`.
    Started,
    /// Of `pre` and `current`.
    Last(Value),
    /// Of `fby`. The oldest value is at the front.
    Delayed { first: Value, past: VecDeque<Value> },
}

/// Something of an instance that is worked out once in an instant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Question {
    /// Its base clock, as a flow that is absent, true, nil or unknown.
    Activity,
    Variable(usize),
    Argument {
        call: usize,
        position: usize,
    },
}

pub(super) enum Answer {
    /// It waits for other questions.
    Pending,
    Found(Flow),
}

pub(super) fn instantiate(program: &Program) -> Vec<Instance<'_>> {
    let mut instances = vec![Instance::new(program.main(), None)];
    let mut instance = 0;
    while let Some(node) = instances.get(instance).map(|it| it.node) {
        for (position, call) in node.calls.iter().enumerate() {
            let (start, callee) = (instances.len(), &program.nodes[call.callee.0]);
            for round in 0..call.iteration.map_or(1, |(_, rounds)| rounds) {
                let caller = Caller { instance, call: position, round };
                instances.push(Instance::new(callee, Some(caller)));
            }
            let rounds = start..instances.len();
            instances[instance].callees.push(rounds);
        }
        instance += 1;
    }
    instances
}

impl<'p> Instance<'p> {
    fn new(node: &'p Node, caller: Option<Caller>) -> Self {
        let mut definitions = vec![Definition::Input; node.variables.len()];
        for equation in &node.equations {
            definitions[equation.target.0] = Definition::Equation(&equation.value);
        }
        for (call, targets) in node.calls.iter().map(|call| &call.targets).enumerate() {
            for (position, target) in targets.iter().enumerate() {
                definitions[target.0] = Definition::Result { call, position };
            }
        }
        Self {
            node,
            caller,
            callees: Vec::new(),
            definitions,
            was_nil: vec![false; node.variables.len()],
            memories: FxHashMap::default(),
            known: FxHashMap::default(),
        }
    }
}

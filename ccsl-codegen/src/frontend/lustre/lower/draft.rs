//! A procedure in the making: definitions in no order yet.

use rustc_hash::FxHashMap;

use super::{Lowering, memory::Memories, schedule::schedule, ty, zero};
use crate::{
    frontend::lustre::{
        analysis::calls_in_cycles,
        tree::{Clock, Node, NodeId, VariableId},
    },
    ir::{
        Block, Comparison, Expr, Local, LocalId, Logic, Operation, Procedure, State, Statement,
        Type, Value, Variable,
    },
    limits,
    source::Problem,
};

/// A local that is true while a clock ticks. `None` for one that always does.
pub(super) type Guard = Option<LocalId>;

pub(super) struct Draft<'l, 'a> {
    pub(super) lowering: &'l mut Lowering<'a>,
    pub(super) locals: Vec<Local>,
    pub(super) state: Vec<State>,
    /// Each block declares its locals.
    pub(super) definitions: Vec<(Vec<LocalId>, Block)>,
    pub(super) memories: Memories,
    /// The locals that stand for parts of expressions.
    known: FxHashMap<(Expr, Guard), LocalId>,
    /// Each is the rank of an assertion that has failed, or 0.
    pub(super) failures: Vec<Expr>,
}

/// A node whose equations go into the draft: its own, or one that is inlined.
pub(super) struct Frame<'a> {
    pub(super) node: &'a Node,
    /// By `VariableId`. While its clock is quiet, a variable has any value.
    pub(super) locals: Vec<LocalId>,
    guards: FxHashMap<Clock, Guard>,
}

pub(super) fn read(local: LocalId) -> Expr {
    Expr::Variable(Variable::Local(local))
}

pub(super) fn guarded(guard: Guard, block: Block) -> Block {
    match guard {
        Some(guard) => {
            vec![Statement::If { condition: read(guard), then: block, otherwise: Vec::new() }]
        }
        None => block,
    }
}

pub(super) fn highest(one: Expr, other: Expr) -> Expr {
    Expr::Apply(Operation::Max, vec![one, other], Type::Int)
}

impl<'l, 'a> Draft<'l, 'a> {
    /// With whether it asserts anything.
    pub(super) fn procedure(
        lowering: &'l mut Lowering<'a>,
        id: NodeId,
        is_main: bool,
    ) -> Result<(Procedure, bool), Problem> {
        let node = &lowering.program.nodes[id.0];
        let (locals, state, definitions, memories, known, failures) = Default::default();
        let mut draft = Self { lowering, locals, state, definitions, memories, known, failures };
        let mut frame = draft.frame(node, None);
        draft.add_body(&mut frame, false)?;
        let mut results = Vec::new();
        for (output, &local) in
            node.output_variables().iter().zip(&frame.locals.clone()[node.inputs..])
        {
            results.push(read(local));
            results
                .extend(is_main.then(|| draft.guard(&mut frame, output.clock)).flatten().map(read));
        }
        let failure = draft.failure();
        let asserts = failure.is_some();
        results.extend(failure);
        let Self { locals, state, definitions, memories, .. } = draft;
        let procedure = Procedure {
            name: node.name.clone(),
            state,
            parameters: node.inputs,
            body: crate::ir::Body { locals, block: Vec::new() },
            results,
        };
        Ok((schedule(procedure, definitions, memories.into_stores()), asserts))
    }

    fn failure(&mut self) -> Option<Expr> {
        let failures = std::mem::take(&mut self.failures);
        failures
            .into_iter()
            .reduce(|one, other| self.named("failed", highest(one, other), &Type::Int, None))
    }

    pub(super) fn frame(&mut self, node: &'a Node, base: Guard) -> Frame<'a> {
        let locals = node
            .variables
            .iter()
            .map(|variable| self.local(&variable.name, ty(&variable.ty)))
            .collect();
        Frame { node, locals, guards: FxHashMap::from_iter([(Clock::Base, base)]) }
    }

    /// Inside an inlined node, any call may be part of the cycle that it was inlined for.
    pub(super) fn add_body(
        &mut self,
        frame: &mut Frame<'a>,
        is_inlined: bool,
    ) -> Result<(), Problem> {
        let node = frame.node;
        self.lowering.definitions += node.variables.len();
        if self.lowering.definitions > limits::LUSTRE_EXPRESSIONS {
            let message = format!(
                "the program has more than {} variables once the calls in cycles are inlined",
                limits::LUSTRE_EXPRESSIONS
            );
            return Err(Problem::limit(node.span, message));
        }
        for equation in &node.equations {
            let clock = node.variables[equation.target.0].clock;
            let (value, guard) =
                (self.expr(frame, &equation.value, clock), self.guard(frame, clock));
            self.define(frame.locals[equation.target.0], value, guard);
        }
        for (call, is_in_cycle) in
            node.calls.iter().zip(calls_in_cycles(node, self.lowering.summaries))
        {
            self.call(frame, call, is_inlined || is_in_cycle)?;
        }
        for assertion in &node.assertions {
            let guard = self.guard(frame, node.variables[assertion.condition.0].clock);
            let is_broken = Expr::Not(Box::new(read(frame.locals[assertion.condition.0])));
            let has_failed =
                Expr::logic(Logic::And, guard.map_or(Expr::Bool(true), read), is_broken);
            self.failures.push(Expr::choose(
                has_failed,
                Expr::Int(self.lowering.rank(assertion.span)),
                Expr::Int(0),
            ));
        }
        Ok(())
    }

    pub(super) fn local(&mut self, name: &str, ty: Type) -> LocalId {
        self.locals.push(Local { name: name.to_owned(), ty });
        LocalId(self.locals.len() - 1)
    }

    /// Expressions are total, so the guard only saves work.
    pub(super) fn define(&mut self, local: LocalId, value: Expr, guard: Guard) {
        let value = match guard {
            Some(guard) if !is_plain(&value) => {
                Expr::choose(read(guard), value, zero(&self.locals[local.0].ty))
            }
            _ => value,
        };
        self.definitions.push((vec![local], vec![Statement::Let(local, value)]));
    }

    /// A constant or a local with this value.
    pub(super) fn named(&mut self, name: &str, value: Expr, ty: &Type, guard: Guard) -> Expr {
        if value.is_constant() || matches!(value, Expr::Variable(Variable::Local(_))) {
            return value;
        }
        let key = (value, guard);
        if let Some(&known) = self.known.get(&key) {
            return read(known);
        }
        let local = self.local(name, ty.clone());
        self.define(local, key.0.clone(), guard);
        read(*self.known.entry(key).or_insert(local))
    }

    pub(super) fn guard(&mut self, frame: &mut Frame, clock: Clock) -> Guard {
        let (None, Clock::On(variable, tag)) = (frame.guards.get(&clock), clock) else {
            return frame.guards[&clock];
        };
        let faster = self.guard(frame, frame.node.variables[variable.0].clock);
        let ticks = Expr::logic(
            Logic::And,
            faster.map_or(Expr::Bool(true), read),
            self.has_tag(frame, variable, tag),
        );
        let name = format!("on {}", frame.node.variables[variable.0].name);
        let guard = match self.named(&name, ticks, &Type::Bool, None) {
            Expr::Variable(Variable::Local(local)) => Some(local),
            _ => None,
        };
        *frame.guards.entry(clock).or_insert(guard)
    }

    pub(super) fn has_tag(&self, frame: &Frame, variable: VariableId, tag: usize) -> Expr {
        let local = frame.locals[variable.0];
        match &self.locals[local.0].ty {
            Type::Bool => Expr::compare(Comparison::Equal, read(local), Expr::Bool(tag == 1)),
            ty => Expr::compare(
                Comparison::Equal,
                read(local),
                Expr::constant(Value::Int(tag as i32), ty),
            ),
        }
    }
}

/// It takes no more than a load.
pub(super) fn is_plain(expr: &Expr) -> bool {
    match expr {
        Expr::Field(whole, _) => is_plain(whole),
        _ => expr.is_constant() || matches!(expr, Expr::Variable(_)),
    }
}

//! Finds the outputs of the main node that may be nil because a memory is read before it is filled.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::{
    frontend::lustre::tree::{
        Binary, Call, Clock, Expr, Kind, Node, NodeId, Program, Value, VariableId,
    },
    source::{Class, Problem, Problems, Span},
};

/// A bit for each of the first instants of a flow's own clock. The last stands for all later ones too.
type Instants = u8;
const LATER: Instants = 1 << (Instants::BITS - 1);

/// When a flow may be nil, and one operator that makes it so.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Nil {
    instants: Instants,
    source: Option<Span>,
}

impl Nil {
    fn from(span: Span, instants: Instants) -> Self {
        Self { instants, source: Some(span) }
    }

    fn or(self, other: Self) -> Self {
        Self { instants: self.instants | other.instants, source: self.source.or(other.source) }
    }

    fn at(self, instants: Instants) -> Self {
        Self { instants, source: self.source.filter(|_| instants != 0) }
    }

    fn delayed(self, delay: usize) -> Self {
        let shifted = u32::from(self.instants) << delay.min(Instants::BITS as usize);
        self.at(shifted as Instants | if shifted >= LATER.into() { LATER } else { 0 })
    }

    /// For a faster clock, on which any instant may be the one.
    fn at_any_time(self) -> Self {
        self.at(if self.instants == 0 { 0 } else { Instants::MAX })
    }

    /// For a slower clock, whose instant n is no earlier than instant n of this one.
    fn sampled(self) -> Self {
        self.at(Instants::MAX.checked_shr(self.instants.leading_zeros()).unwrap_or(0))
    }
}

pub(crate) fn check_initialisation(program: &Program, is_strict: bool, problems: &mut Problems) {
    let (main, mut analysis) = (program.main(), Analysis { program, known: FxHashMap::default() });
    for (output, nil) in main
        .output_variables()
        .iter()
        .zip(analysis.outputs(program.root, vec![Nil::default(); main.inputs]))
    {
        let Some(source) = nil.source else { continue };
        let when = if nil.instants == 1 { " in its first instant" } else { "" };
        let message = format!("the output `{}` may be nil{when}", output.name);
        let problem = if is_strict {
            Problem::error(output.span, message)
        } else {
            Problem::warning(output.span, message)
        };
        let problem = problem
            .related(source, "this has no value at first")
            .help("give it a first value with `->`, `fby` or `merge`");
        problems.add(problem.class(Class::Initialisation));
    }
}

struct Analysis<'a> {
    program: &'a Program,
    known: FxHashMap<(NodeId, Vec<Nil>), Vec<Nil>>,
}

/// The variables of one node, as far as they are known.
struct Flows<'a> {
    node: &'a Node,
    nils: Vec<Nil>,
    /// By variable, its equation.
    values: Vec<Option<&'a Expr>>,
}

impl Analysis<'_> {
    fn outputs(&mut self, id: NodeId, inputs: Vec<Nil>) -> Vec<Nil> {
        /// Past so many cases, inputs are told apart only by whether they may ever be nil.
        const MOST_EXACT: usize = 10_000;
        let inputs = if self.known.len() < MOST_EXACT { inputs } else { coarse(&inputs) };
        if let Some(known) = self.known.get(&(id, inputs.clone())) {
            return known.clone();
        }
        let node = &self.program.nodes[id.0];
        let mut flows =
            Flows { node, nils: inputs.clone(), values: vec![None; node.variables.len()] };
        flows.nils.resize(node.variables.len(), Nil::default());
        node.equations
            .iter()
            .for_each(|equation| flows.values[equation.target.0] = Some(&equation.value));
        self.settle(&mut flows);
        let outputs = flows.nils[node.inputs..][..node.outputs].to_vec();
        self.known.insert((id, inputs), outputs.clone());
        outputs
    }

    /// Goes over the equations, and then the calls, until no variable may be nil at a further instant.
    fn settle(&mut self, flows: &mut Flows) {
        let node = flows.node;
        let definitions = node.equations.len() + node.calls.len();
        let parts = |definition: usize| match node.equations.get(definition) {
            Some(equation) => {
                (std::slice::from_ref(&equation.value), std::slice::from_ref(&equation.target))
            }
            None => (
                node.calls[definition - node.equations.len()].arguments.as_slice(),
                node.calls[definition - node.equations.len()].targets.as_slice(),
            ),
        };
        let mut readers: Vec<Vec<usize>> = vec![Vec::new(); node.variables.len()];
        for definition in 0..definitions {
            let (values, targets) = parts(definition);
            let mut add = |variable: Option<VariableId>| {
                variable.into_iter().for_each(|variable| readers[variable.0].push(definition))
            };
            targets.iter().for_each(|target| add(node.variables[target.0].clock.variable()));
            values.iter().for_each(|value| value.visit(&mut |part| add(part.variable())));
        }
        let (mut pending, mut is_pending) =
            (VecDeque::from_iter(0..definitions), vec![true; definitions]);
        while let Some(definition) = pending.pop_front() {
            is_pending[definition] = false;
            let (values, targets) = parts(definition);
            let mut nils: Vec<Nil> = values.iter().map(|value| flows.expr(value, None)).collect();
            if let Some(call) = definition.checked_sub(node.equations.len()) {
                nils = self.results(&node.calls[call], nils);
            }
            for (target, nil) in targets.iter().zip(nils) {
                let (old, clock) = (flows.nils[target.0], node.variables[target.0].clock);
                flows.nils[target.0] = old.or(nil).or(flows.of_clock(clock));
                let readers = readers[target.0]
                    .iter()
                    .copied()
                    .filter(|_| flows.nils[target.0].instants != old.instants);
                pending.extend(
                    readers.filter(|&reader| !std::mem::replace(&mut is_pending[reader], true)),
                );
            }
        }
    }

    fn results(&mut self, call: &Call, mut arguments: Vec<Nil>) -> Vec<Nil> {
        loop {
            let results = self.outputs(call.callee, arguments.clone());
            let is_carried =
                call.iteration.is_some_and(|(iterator, _)| iterator.accumulators() == 1);
            if !is_carried || results[0].instants & !arguments[0].instants == 0 {
                return results;
            }
            arguments[0] = arguments[0].or(results[0]);
        }
    }
}

fn coarse(inputs: &[Nil]) -> Vec<Nil> {
    vec![inputs.iter().copied().fold(Nil::default(), Nil::or).at_any_time(); inputs.len()]
}

impl Flows<'_> {
    /// A nil clock makes what it gates nil from then on.
    fn of_clock(&self, clock: Clock) -> Nil {
        clock.variable().map_or(Nil::default(), |variable| self.nils[variable.0].at_any_time())
    }

    /// The value is used only while the clock `ticking` ticks.
    fn expr(&self, expr: &Expr, ticking: Option<Clock>) -> Nil {
        let own = expr.variable().map_or(Nil::default(), |variable| self.nils[variable.0]);
        match &expr.kind {
            Kind::Pre(operand) => Nil::from(expr.span, 1).or(self.expr(operand, None).delayed(1)),
            Kind::Arrow(operands) => {
                let [first, later] = operands.each_ref().map(|operand| self.expr(operand, ticking));
                first.at(first.instants & 1).or(later.at(later.instants & !1))
            }
            Kind::Fby { first, flow, delay } => {
                let (first, early) = (
                    self.expr(first, None),
                    Instants::MAX.checked_shl(*delay as u32).map_or(Instants::MAX, |late| !late),
                );
                first
                    .at(if first.instants & 1 == 1 { early } else { 0 })
                    .or(self.expr(flow, None).delayed(*delay))
            }
            Kind::When(operand, ..) => self.expr(operand, None).sampled().or(own.at_any_time()),
            Kind::Merge(_, operands) => operands
                .iter()
                .map(|operand| self.expr(operand, None))
                .fold(own, Nil::or)
                .at_any_time(),
            Kind::Current(variable) => {
                let clock = self.node.variables[variable.0].clock;
                let starts_at_once = matches!(clock, Clock::On(sampler, tag) if self.first_tag(self.values[sampler.0], 0) == Some(tag));
                if ticking == Some(clock) || starts_at_once {
                    own.at_any_time()
                } else {
                    Nil::from(expr.span, Instants::MAX)
                }
            }
            Kind::If(operands) => {
                let when = |tag| {
                    if let Kind::Variable(condition) = operands[0].kind {
                        Some(Clock::On(condition, tag))
                    } else {
                        ticking
                    }
                };
                let (mut then, mut otherwise) =
                    (self.expr(&operands[1], when(1)), self.expr(&operands[2], when(0)));
                // The first instant is the one that matters most, and often its branch is known.
                match self.first_tag(Some(&operands[0]), 0) {
                    Some(0) => then = then.at(then.instants & !1),
                    Some(_) => otherwise = otherwise.at(otherwise.instants & !1),
                    None => {}
                }
                self.expr(&operands[0], ticking).or(then).or(otherwise)
            }
            _ => expr
                .operands()
                .into_iter()
                .map(|operand| self.expr(operand, ticking))
                .fold(own, Nil::or),
        }
    }

    /// The position of a flow's value in its first instant, if a short look tells.
    fn first_tag(&self, expr: Option<&Expr>, depth: usize) -> Option<usize> {
        const DEEPEST: usize = 8;
        let inner = |operand| self.first_tag(Some(operand), depth + 1);
        match &expr.filter(|_| depth < DEEPEST)?.kind {
            Kind::Constant(Value::Bool(truth)) => Some(usize::from(*truth)),
            Kind::Constant(Value::Integer(tag)) => usize::try_from(*tag).ok(),
            Kind::Variable(variable) => self.first_tag(self.values[variable.0], depth + 1),
            Kind::Arrow(operands) => inner(&operands[0]),
            Kind::Fby { first, .. } => inner(first),
            Kind::Unary(crate::frontend::lustre::tree::Unary::Not, operand) => {
                inner(operand).map(|tag| 1 - tag)
            }
            Kind::Binary(operator @ (Binary::And | Binary::Or), operands) => {
                Some(usize::from(*operator == Binary::Or)).filter(|&decisive| {
                    operands.iter().any(|operand| inner(operand) == Some(decisive))
                })
            }
            _ => None,
        }
    }
}

//! Turns each node that the main one needs into a procedure of the IR.

mod call;
mod draft;
mod expression;
mod memory;
mod schedule;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{
    LEXICON, Outcome,
    analysis::Summary,
    tree::{self, Clock, NodeId, Program, Scalar, Variable},
};
use crate::{
    ir::{self, Expr, Number, Origin, Port, Procedure, Type, Value},
    source::{Problem, Problems, Sources, Span},
};
use draft::Draft;

struct Lowering<'a> {
    program: &'a Program,
    summaries: &'a [Summary],
    /// Those that the main node can reach, in the order of the text.
    assertions: Vec<Span>,
    procedures: Vec<Procedure>,
    made: FxHashMap<NodeId, Made>,
    /// Definitions so far, which inlining multiplies.
    definitions: usize,
}

/// A node's procedure.
#[derive(Clone, Copy)]
struct Made {
    procedure: usize,
    has_state: bool,
    /// Its last result is the rank of the earliest assertion that failed, or 0.
    asserts: bool,
}

/// After an error, it gives a node with the right types and no behaviour.
pub(crate) fn lower(outcome: &Outcome, sources: &Sources, problems: &mut Problems) -> ir::Node {
    let mut node = ir::Node::default();
    if let Some(interface) = &outcome.interface {
        let port = |variable: &Variable| Port {
            name: variable.name.clone(),
            ty: ty(&variable.ty),
            is_optional: variable.clock != Clock::Base,
        };
        node.name.clone_from(&interface.name);
        (node.inputs, node.outputs) = (
            interface.inputs.iter().map(port).collect(),
            interface.outputs.iter().map(port).collect(),
        );
        node.type_names = interface
            .type_names
            .iter()
            .map(|(name, declared)| (name.clone(), ty(declared)))
            .collect();
    }
    let Some(program) = &outcome.program else { return node };
    let assertions = reachable_assertions(program);
    let spans = assertions.iter().map(|assertion| assertion.0).collect();
    let mut lowering = Lowering {
        program,
        summaries: &outcome.summaries,
        assertions: spans,
        procedures: Vec::new(),
        made: FxHashMap::default(),
        definitions: 0,
    };
    match Draft::procedure(&mut lowering, program.root, true) {
        Ok((main, _)) => (node.main, node.procedures) = (Some(main), lowering.procedures),
        Err(problem) => problems.add(problem),
    }
    let origin = |&(span, node): &(Span, &str)| Origin {
        label: node.to_owned(),
        quote: sources.quote(span, &LEXICON),
        span,
        docs: Vec::new(),
    };
    node.assertions = assertions.iter().map(origin).collect();
    node
}

/// Each with the name of its node.
fn reachable_assertions(program: &Program) -> Vec<(Span, &str)> {
    let (mut reached, mut assertions) = (BTreeSet::from([program.root]), BTreeSet::new());
    while let Some(id) = reached.pop_last() {
        let node = &program.nodes[id.0];
        assertions
            .extend(node.assertions.iter().map(|assertion| (assertion.span, node.name.as_str())));
        reached.extend(node.calls.iter().map(|call| call.callee));
    }
    assertions.into_iter().collect()
}

impl Lowering<'_> {
    fn procedure_of(&mut self, node: NodeId) -> Result<Made, Problem> {
        if let Some(&made) = self.made.get(&node) {
            return Ok(made);
        }
        let (procedure, asserts) = Draft::procedure(self, node, false)?;
        let made = Made {
            procedure: self.procedures.len(),
            has_state: !procedure.state.is_empty(),
            asserts,
        };
        self.procedures.push(procedure);
        Ok(*self.made.entry(node).or_insert(made))
    }

    /// The first assertion of the text has the highest.
    fn rank(&self, assertion: Span) -> i32 {
        (self.assertions.len() - self.assertions.partition_point(|&span| span < assertion)) as i32
    }
}

fn ty(ty: &tree::Type) -> Type {
    match ty {
        tree::Type::Scalar(Scalar::Bool) => Type::Bool,
        tree::Type::Scalar(Scalar::Int) => Type::Int,
        tree::Type::Scalar(Scalar::Char) => Type::Number(Number::I8),
        tree::Type::Scalar(Scalar::Short) => Type::Number(Number::I16),
        tree::Type::Scalar(Scalar::UShort) => Type::Number(Number::U16),
        tree::Type::Scalar(Scalar::UInt) => Type::Number(Number::U32),
        tree::Type::Scalar(Scalar::Float) => Type::Number(Number::F32),
        tree::Type::Scalar(Scalar::Real) => Type::Number(Number::F64),
        tree::Type::Enum(values) => Type::Enum(values.clone()),
        tree::Type::Array(item, length) => {
            Type::Array { item: Box::new(self::ty(item)), length: *length }
        }
        tree::Type::Struct(fields) => Type::Record(
            fields.iter().map(|(name, field)| (name.clone(), self::ty(field))).collect(),
        ),
    }
}

fn value(value: &tree::Value, ty: &Type) -> Value {
    match value {
        tree::Value::Bool(truth) => Value::Bool(*truth),
        tree::Value::Integer(integer) if matches!(ty, Type::Number(_)) => {
            Value::Number(*integer as u64)
        }
        tree::Value::Integer(integer) => Value::Int(*integer as i32),
        tree::Value::Real(real) => Value::Number(real.to_bits()),
        tree::Value::List(parts) => Value::List(
            parts
                .iter()
                .enumerate()
                .map(|(position, part)| self::value(part, ty.part(position)))
                .collect(),
        ),
    }
}

fn zero(ty: &Type) -> Expr {
    Expr::constant(ty.zero(), ty)
}

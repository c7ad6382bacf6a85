//! What is checked of a node once its types are right: clocks, causality, state and size.

mod causality;
mod clocks;
mod initialisation;

pub(super) use causality::{calls_in_cycles, is_opaque};
pub(super) use initialisation::check_initialisation;

use std::collections::BTreeSet;

use super::tree::{Expr, Kind, Node};
use crate::{
    limits,
    source::{Class, Problem, Problems, Reported, Span},
};

/// What a node's callers need to know of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    /// By output, the inputs that it needs in the same instant.
    pub(super) needs: Vec<BTreeSet<usize>>,
    has_state: bool,
    /// The values that one step works out or keeps, with those of all calls.
    size: usize,
    /// It has an error, or calls a node that has, and nothing else is known of it.
    pub(super) is_faulty: bool,
}

impl Summary {
    pub(super) fn faulty() -> Self {
        Self { is_faulty: true, ..Self::default() }
    }
}

pub(super) struct Setting<'a> {
    /// By `NodeId`, as the summaries are.
    pub(super) nodes: &'a [Node],
    pub(super) summaries: &'a [Summary],
    pub(super) is_strict: bool,
    pub(super) is_function: bool,
}

/// Also deduces the clocks.
pub(super) fn analyse(
    node: &mut Node,
    setting: &Setting,
    problems: &mut Problems,
) -> Result<Summary, Reported> {
    clocks::deduce(node, setting, problems)?;
    let state = first_state(node, setting);
    if let Some(span) = state.filter(|_| setting.is_function) {
        let problem =
            Problem::error(span, format!("the function `{}` cannot have state", node.name));
        return Err(problems.error(
            problem
                .label("this remembers earlier instants")
                .help("make it a `node`")
                .class(Class::Type),
        ));
    }
    let size = size(node, setting);
    if size > limits::NODE_SIZE {
        let message =
            format!("one step of `{}` handles more than {} values", node.name, limits::NODE_SIZE);
        let problem = Problem::limit(node.span, message)
            .note("each call and each round of an iterator counts");
        return Err(problems.error(problem));
    }
    let needs = causality::needs(node, setting.summaries)
        .map_err(|problem| problems.error(problem.class(Class::Causality)))?;
    Ok(Summary { needs, has_state: state.is_some(), size, is_faulty: false })
}

fn first_state(node: &Node, setting: &Setting) -> Option<Span> {
    let mut spans: Vec<Span> = node
        .calls
        .iter()
        .filter(|call| setting.summaries[call.callee.0].has_state)
        .map(|call| call.span)
        .collect();
    let is_temporal = |part: &Expr| {
        matches!(part.kind, Kind::Pre(_) | Kind::Arrow(_) | Kind::Fby { .. } | Kind::Current(_))
    };
    node.expressions().for_each(|expr| {
        expr.visit(&mut |part| spans.extend(is_temporal(part).then_some(part.span)))
    });
    spans.into_iter().min()
}

fn size(node: &Node, setting: &Setting) -> usize {
    let mut size: usize = node.variables.iter().map(|variable| variable.ty.cells()).sum();
    let own = |part: &Expr| match part.kind {
        Kind::Fby { delay, .. } => delay.saturating_mul(part.ty.cells()),
        Kind::Constant(_) | Kind::Variable(_) => 1,
        _ => part.ty.cells(),
    };
    node.expressions()
        .for_each(|expr| expr.visit(&mut |part| size = size.saturating_add(own(part))));
    let calls = node.calls.iter().map(|call| {
        setting.summaries[call.callee.0].size.saturating_mul(call.iteration.map_or(1, |it| it.1))
    });
    calls.fold(size + 1, usize::saturating_add)
}

//! A spec with its names resolved, its numbers worked out and its relations expanded.

use crate::{
    ir::{ClockId, Life},
    source::Span,
};

#[derive(Default)]
pub(super) struct Network {
    pub(super) named: Vec<Named>,
    pub(super) parts: Vec<Part>,
}

/// A position in [`Network::named`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NamedId(pub(super) usize);

pub(super) struct Named {
    pub(super) clock: ClockId,
    /// A relation can kill it. An argument that is an expression is not, nor is a `let` inside a mode.
    pub(super) is_plain: bool,
}

pub(super) enum Part {
    /// Gives a hidden clock its value.
    Let {
        origin: usize,
        name: NamedId,
        value: Node,
    },
    Relation {
        origin: usize,
        kind: Relation,
        sides: Vec<Node>,
    },
    Modes(Modes),
    /// A ClockRDL relation, whose constraints are made already.
    Foreign(Life),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Precedence { strict: bool, ahead: i32, max: Option<i32> },
    Equals,
    Subclock,
    Exclusive,
}

pub(super) struct Modes {
    pub(super) origin: usize,
    /// Its position among the controller's mode sets.
    pub(super) set: usize,
    pub(super) modes: Vec<Mode>,
}

pub(super) struct Mode {
    pub(super) label: String,
    pub(super) parts: Vec<Part>,
    /// Each `on` expression, with the position of its target.
    pub(super) exits: Vec<(Node, usize)>,
    /// The clocks that relations used in it declare.
    pub(super) own_clocks: Vec<ClockId>,
}

pub(super) struct Node {
    pub(super) operator: Operator,
    pub(super) operands: Vec<Node>,
    pub(super) span: Span,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Operator {
    Named(NamedId),
    Always,
    Never,
    Union,
    Intersection,
    /// The first operand without any of the others.
    Difference,
    Xor,
    Inf,
    Sup,
    Sampled {
        strict: bool,
    },
    Upto,
    Wait(i32),
    Filtered(Word),
    /// After `skip` ticks, each `period`-th, and at most `times` of those.
    Periodic {
        skip: i32,
        period: i32,
        times: Option<i32>,
    },
    Deferred(Word),
    Then,
    Repeat,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Word {
    pub(super) letters: Vec<i32>,
    /// Where the period starts. `None` if the word is finite.
    pub(super) repeats_from: Option<usize>,
}

impl Node {
    pub(super) fn name(&self) -> Option<NamedId> {
        if let Operator::Named(name) = self.operator { Some(name) } else { None }
    }

    /// Does this or any node inside it pass the test?
    pub(super) fn any(&self, test: &impl Fn(&Operator) -> bool) -> bool {
        test(&self.operator) || self.operands.iter().any(|operand| operand.any(test))
    }
}

impl Network {
    /// Each side that a relation is able to kill, with the side whose death does it.
    pub(super) fn kills(
        &self,
        kind: Relation,
        sides: &[Node],
        is_in_mode: bool,
    ) -> Vec<(NamedId, usize)> {
        let plain = |side: usize| sides[side].name().filter(|name| self.named[name.0].is_plain);
        let victims: &[usize] = match kind {
            Relation::Precedence { .. } => &[1],
            Relation::Equals => &[0, 1],
            Relation::Subclock => &[0],
            Relation::Exclusive => &[],
        };
        let victims = victims.iter().filter(|&&victim| !is_in_mode || plain(1 - victim).is_some());
        victims.filter_map(|&victim| Some((plain(victim)?, 1 - victim))).collect()
    }
}

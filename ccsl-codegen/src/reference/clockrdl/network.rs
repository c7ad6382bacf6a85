//! ClockRDL instances with their composites taken apart. Clocks are given by number.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use super::{
    scope::Limits,
    value::{Outcome, Value, undefined},
};
use crate::{
    frontend::clockrdl::ast::{Body, Expr, ExprKind, Relation, SlotKind, Statement, Transition},
    reference::Clocks,
    source::Name,
};

/// The values of a relation's slots. Only during instantiation can one be missing.
pub(super) type Slots = Vec<Option<Value>>;

/// The member that is the spec itself, and never ends.
pub(super) const WHOLE_SPEC: usize = 0;

pub(super) struct Network {
    /// In the order of their constraints.
    pub(super) parts: Vec<Part>,
    pub(super) members: Vec<Member>,
    /// The first values of the composites' variables.
    pub(super) variables: Arc<Vec<Value>>,
    /// Each `clock[always]`.
    pub(super) always: Clocks,
    /// The constraint `silent: interleaved`.
    pub(super) interleaving: Option<usize>,
    pub(super) limits: Limits,
}

/// What is born as one: a member of a group, a slot, a mode, or the whole spec.
#[derive(Default)]
pub(super) struct Member {
    /// Without those inside a member further in. The same goes for the variables.
    pub(super) parts: Vec<usize>,
    pub(super) variables: Vec<usize>,
    /// All that were created inside.
    pub(super) clocks: Range<usize>,
}

/// One constraint.
pub(super) struct Part {
    pub(super) constraint: usize,
    pub(super) in_group: bool,
    pub(super) kind: PartKind,
}

pub(super) enum PartKind {
    Primitive(Primitive),
    Sequence { members: Vec<usize>, repeats: bool },
    Spawn { slots: Vec<usize>, trigger: usize },
}

pub(super) struct Primitive {
    pub(super) relation: Arc<Relation>,
    pub(super) first_slots: Arc<Slots>,
    pub(super) alphabet: Clocks,
    /// The clock that transitions without ticks list, if the option `silent` gives it one.
    pub(super) silent: Option<usize>,
    /// For each transition, the part of the alphabet that ticks. `None` if it lists one name of a
    /// clock and leaves out another, and so can never match.
    ticking: Vec<Option<Clocks>>,
    /// Each clock that its text kills, with the member until whose end the kill stands.
    pub(super) victims: BTreeMap<usize, usize>,
}

impl Part {
    pub(super) fn members(&self) -> &[usize] {
        match &self.kind {
            PartKind::Primitive(_) => &[],
            PartKind::Sequence { members, .. } | PartKind::Spawn { slots: members, .. } => members,
        }
    }
}

impl Primitive {
    /// Works out which of the spec's clocks each transition and each `die` means.
    pub(super) fn connect(
        relation: &Arc<Relation>,
        slots: Arc<Slots>,
        silent: Option<usize>,
        lifetime_of_kill: impl Fn(usize) -> usize,
    ) -> Outcome<Self> {
        let mut clocks = BTreeMap::new();
        for (slot, value) in relation.slots.iter().zip(slots.iter().flatten()) {
            if slot.kind == SlotKind::Clock {
                clocks.insert(slot.name.text.as_str(), value.clock()?);
            }
        }
        let mut ticking = Vec::new();
        for transition in transitions(relation) {
            let mut unlisted = clocks.clone();
            let mut listed = Clocks::new();
            for Name { text, .. } in &transition.clocks {
                let unknown = || undefined(format!("`{text}` is not a clock of its relation"));
                listed.insert(*clocks.get(text.as_str()).ok_or_else(unknown)?);
                unlisted.remove(text.as_str());
            }
            if listed.is_empty() {
                listed.extend(silent);
            }
            let absent = transition.absent.iter().filter_map(|it| clocks.get(it.text.as_str()));
            let can_match = unlisted.values().chain(absent).all(|clock| !listed.contains(clock));
            ticking.push(can_match.then_some(listed));
        }
        let victims = killed_names(relation).into_iter().filter_map(|name| clocks.get(name));
        Ok(Self {
            relation: relation.clone(),
            victims: victims.map(|&clock| (clock, lifetime_of_kill(clock))).collect(),
            alphabet: clocks.into_values().chain(silent).collect(),
            first_slots: slots,
            silent,
            ticking,
        })
    }

    /// Each transition that can match, with the clocks that tick in it.
    pub(super) fn matchable(&self) -> impl Iterator<Item = (&Transition, &Clocks)> {
        let pairs = transitions(&self.relation).iter().zip(&self.ticking);
        pairs.filter_map(|(transition, ticking)| Some((transition, ticking.as_ref()?)))
    }

    pub(super) fn has_refs(&self) -> bool {
        self.relation.slots.iter().any(|slot| slot.kind == SlotKind::Reference)
    }
}

pub(super) fn transitions(relation: &Relation) -> &[Transition] {
    match &relation.body {
        Body::Primitive(transitions) => transitions,
        Body::Composite { .. } => &[],
    }
}

/// Each `c` of a `die(c)` anywhere in the text.
fn killed_names(relation: &Relation) -> Vec<&str> {
    if relation.functions.iter().any(|function| function.name.text == "die") {
        return Vec::new();
    }
    let actions = transitions(relation).iter().filter_map(|it| it.action.as_ref());
    let mut statements: Vec<&Statement> =
        actions.chain(relation.functions.iter().flat_map(|it| &it.body)).collect();
    let (mut expressions, mut names) = (Vec::<&Expr>::new(), Vec::new());
    while let Some(statement) = statements.pop() {
        match statement {
            Statement::Block(block) => statements.extend(block),
            Statement::Local { value, .. } | Statement::Expr(value) => expressions.push(value),
            Statement::If { condition, then, otherwise } => {
                expressions.push(condition);
                statements.extend(then.iter().chain(otherwise));
            }
            Statement::While { condition, body } => {
                expressions.push(condition);
                statements.extend(body);
            }
            Statement::Return { value, .. } => expressions.extend(value),
            Statement::Assign { target, value, .. } => expressions.extend([target, value]),
        }
    }
    while let Some(expr) = expressions.pop() {
        if let ExprKind::Call { function, arguments } = &expr.kind
            && let [Expr { kind: ExprKind::Name(name), .. }] = arguments.as_slice()
            && function.text == "die"
        {
            names.push(name.text.as_str());
        }
        expressions.extend(expr.children());
    }
    names
}

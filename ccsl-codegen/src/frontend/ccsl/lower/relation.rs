//! What each relation allows, and how it passes death on.

use super::{
    Lowering,
    machine::{Machine, all, any, not},
    operators::{Behaviour, is_zero},
};
use crate::{
    frontend::ccsl::network::{Node, Relation},
    ir::{Condition, Draft, Expr, Formula, Life, Order},
};

impl Lowering<'_> {
    /// `gate` holds while the relation's mode is present.
    pub(super) fn relation(&mut self, kind: Relation, sides: &[Node], gate: &Expr) -> Life {
        let mut life = Life::new(Condition::FALSE);
        let behaviours: Vec<Behaviour> =
            if kind == Relation::Equals && sides.iter().any(|side| side.name().is_some()) {
                // The name can stand for the expression, which then needs no hidden clock.
                let behaviour = |side| {
                    let lowered = self.node(side, gate);
                    Behaviour { ticks: lowered.ticks, has_died: life.adopt(lowered.life) }
                };
                sides.iter().map(behaviour).collect()
            } else {
                self.operands(sides, gate, &mut life)
            };

        let mut machine = Machine::new(
            self.builder,
            &self.owner,
            Draft::new(kind.name(), self.origin, Formula::TRUE),
            gate,
        );
        let ticks: Vec<Formula> = behaviours.iter().map(|side| side.ticks.clone()).collect();
        let (allows, passes_death) = match (kind, ticks.as_slice()) {
            (Relation::Precedence { strict, ahead, max }, [a, b]) => {
                precedence(&mut machine, [a, b], strict, ahead, max)
            }
            (Relation::Equals, [a, b]) => (a.clone().equals(b.clone()), Condition::TRUE),
            (Relation::Subclock, [a, b]) => (any([&not(a), b]), Condition::TRUE),
            _ => (Formula::AtMostOne(ticks), Condition::FALSE),
        };
        machine.draft.allows = allows.given(machine.gate());
        let Machine { draft, resets, .. } = machine;
        life.stop.extend(resets);
        self.push(draft);

        for (victim, cause) in self.network.kills(kind, sides, *gate != Expr::Bool(true)) {
            if self.mortality.is_mortal(victim) {
                let clock = self.network.named[victim.0].clock;
                let is_dead = self.builder.dead_flag(clock);
                self.builder.forbid_when(
                    "dead",
                    self.origin,
                    clock,
                    "the clock is dead",
                    is_dead.read(),
                );
                let conditions = [
                    Condition::holds(gate.clone()),
                    Condition::flag(is_dead).negated(),
                    behaviours[cause].has_died.clone(),
                    passes_death.clone(),
                ];
                life.settle.extend(Order::when(
                    Condition::all(conditions),
                    vec![is_dead.set(true), Order::Again],
                ));
            }
        }
        life
    }
}

/// What it allows, and when the right clock has caught up.
fn precedence(
    machine: &mut Machine,
    [a, b]: [&Formula; 2],
    strict: bool,
    ahead: i32,
    max: Option<i32>,
) -> (Formula, Condition) {
    if max == Some(0) {
        return (
            if strict { all([&not(a), &not(b)]) } else { a.clone().equals(b.clone()) },
            Condition::TRUE,
        );
    }
    let lead = machine.counter("lead", ahead);
    let (has_lead, has_room) =
        (machine.is_above(lead, 0), machine.is_below(lead, max.unwrap_or(i32::MAX)));
    let (a_alone, b_alone) = (all([a, &not(b)]), all([b, &not(a)]));
    machine.count(all([&a_alone, &has_room]), lead, 1);
    machine.count(all([&b_alone, &has_lead]), lead, -1);

    let (needs_room, needs_lead) = if strict { (a, b) } else { (&a_alone, &b_alone) };
    let (overruns, overtakes) =
        (all([needs_room, &not(&has_room)]), all([needs_lead, &not(&has_lead)]));
    if max.is_none() {
        machine.limit(&overruns);
        return (not(&overtakes), is_zero(lead));
    }
    (all([&not(&overtakes), &not(&overruns)]), is_zero(lead))
}

impl Relation {
    fn name(self) -> &'static str {
        match self {
            Self::Precedence { strict: true, .. } => "precedes",
            Self::Precedence { strict: false, .. } => "causes",
            Self::Equals => "equals",
            Self::Subclock => "subclock",
            Self::Exclusive => "exclusive",
        }
    }
}

//! Lowers a tree of operators, with the births and deaths of its nodes.

use super::{
    Lowering,
    machine::{Machine, all, any, not},
    operators::{Behaviour, apply},
};
use crate::{
    frontend::ccsl::network::{NamedId, Node, Operator},
    ir::{ClockId, ClockKind, Condition, Draft, Expr, Formula, Life, Order},
};

/// With more operands than this, those that have state each get a hidden clock.
const FEW_OPERANDS: usize = 3;
/// An operand with more tests gets one too. The solver's tables double with each.
const FEW_TESTS: usize = 3;

/// A node, lowered.
pub(super) struct Lowered {
    pub(super) ticks: Formula,
    pub(super) life: Life,
}

impl Lowering<'_> {
    pub(super) fn has_died(&mut self, name: NamedId) -> Condition {
        if !self.mortality.is_mortal(name) {
            return Condition::FALSE;
        }
        Condition::flag(self.builder.dead_flag(self.network.named[name.0].clock))
    }

    /// `gate` holds while the expression around the node is alive.
    pub(super) fn node(&mut self, node: &Node, gate: &Expr) -> Lowered {
        let first_dies = || self.mortality.can_die(&node.operands[0]);
        match node.operator {
            Operator::Named(name) => {
                return Lowered {
                    ticks: self.network.named[name.0].clock.ticks(),
                    life: Life::new(self.has_died(name)),
                };
            }
            Operator::Then | Operator::Repeat if !first_dies() => {
                return self.node(&node.operands[0], gate);
            }
            _ => {}
        }
        let alive =
            self.mortality.can_die(node).then(|| self.builder.new_flag(&self.owner, "alive"));
        let gate = alive.map_or_else(|| gate.clone(), |alive| alive.read());
        let Lowered { ticks, mut life } = match node.operator {
            Operator::Then => self.then(&node.operands[0], &node.operands[1], &gate),
            Operator::Repeat => self.repeat(&node.operands[0], &gate),
            _ => self.operator(node, &gate),
        };
        let Some(alive) = alive else {
            return Lowered {
                ticks,
                life: Life {
                    settle: Order::when(Condition::holds(gate), life.settle),
                    has_died: Condition::FALSE,
                    ..life
                },
            };
        };
        life.start.push(alive.set(true));
        life.stop.push(alive.set(false));
        let stop = self.builder.shared(format!("{}_stop", self.owner), life.stop);
        let settle = Order::when(
            Condition::flag(alive),
            [life.settle, Order::when(life.has_died, stop.clone())].concat(),
        );
        // In a routine of its own, so that deep expressions do not nest the code.
        let settle = self.builder.shared(format!("{}_settle", self.owner), settle);
        let is_alive = self.builder.test("it is alive", alive.read());
        Lowered {
            ticks: all([&is_alive, &ticks]),
            life: Life { stop, settle, has_died: Condition::flag(alive).negated(), ..life },
        }
    }

    /// A node that is small enough to be used in a larger formula, beside `siblings` others.
    pub(super) fn operand(&mut self, node: &Node, gate: &Expr, siblings: usize) -> Lowered {
        let mut lowered = self.node(node, gate);
        let (clocks, tests) = lowered.ticks.clone().extent();
        if clocks > 1 || tests > if siblings < FEW_OPERANDS { FEW_TESTS } else { 0 } {
            lowered.ticks =
                self.hidden_clock(lowered.ticks, node).map_or(Formula::FALSE, ClockId::ticks);
        }
        lowered
    }

    /// `None` after an error.
    pub(super) fn hidden_clock(&mut self, value: Formula, node: &Node) -> Option<ClockId> {
        // Past the limit, every further clock would say so again.
        self.problems.check().ok()?;
        let created =
            self.builder.new_clock(format!("{}.part", self.owner), ClockKind::Defined, node.span);
        let clock = created.map_err(|problem| self.problems.add(problem)).ok()?;
        self.push(Draft::definition("part", Some(self.origin), clock, value));
        Some(clock)
    }

    /// Lowers the operands side by side.
    pub(super) fn operands(
        &mut self,
        nodes: &[Node],
        gate: &Expr,
        life: &mut Life,
    ) -> Vec<Behaviour> {
        let behaviour = |node| {
            let Lowered { ticks, life: own } = self.operand(node, gate, nodes.len() - 1);
            Behaviour { ticks, has_died: life.adopt(own) }
        };
        nodes.iter().map(behaviour).collect()
    }

    fn operator(&mut self, node: &Node, gate: &Expr) -> Lowered {
        let mut life = Life::new(Condition::FALSE);
        let operands = self.operands(&node.operands, gate, &mut life);
        let mut machine = Machine::new(
            self.builder,
            &self.owner,
            Draft::new(node.operator.name(), self.origin, Formula::TRUE),
            gate,
        );
        let Behaviour { ticks, has_died } =
            apply(&node.operator, &operands, &mut machine, self.queue_capacity);
        let Machine { draft, resets, .. } = machine;
        life.stop.extend(resets);
        if !draft.cases.is_empty() {
            self.push(draft);
        }
        Lowered { ticks, life: Life { has_died, ..life } }
    }

    fn then(&mut self, first: &Node, second: &Node, gate: &Expr) -> Lowered {
        let has_switched = self.builder.new_flag(&self.owner, "switched");
        let (first, second) =
            (self.operand(first, gate, 1), self.operand(second, &has_switched.read(), 1));
        let switched = self.builder.test("the first part has died", has_switched.read());
        let (is_second, switch) = (
            Condition::flag(has_switched),
            [vec![has_switched.set(true)], second.life.start].concat(),
        );
        let until_switch = [first.life.settle, Order::when(first.life.has_died, switch)].concat();
        let life = Life {
            start: first.life.start,
            stop: [first.life.stop, second.life.stop, vec![has_switched.set(false)]].concat(),
            births: Vec::new(),
            settle: [
                Order::when(is_second.clone().negated(), until_switch),
                Order::when(is_second.clone(), second.life.settle),
            ]
            .concat(),
            has_died: Condition::all([is_second, second.life.has_died]),
        };
        Lowered {
            ticks: any([&all([&not(&switched), &first.ticks]), &all([&switched, &second.ticks])]),
            life,
        }
    }

    /// If the body is dead even after it has been born afresh, so is the whole.
    fn repeat(&mut self, body: &Node, gate: &Expr) -> Lowered {
        let Lowered { ticks, life } = self.node(body, gate);
        let life = self.builder.share(&self.owner, life);
        let rebirth =
            Order::when(life.has_died.clone(), [life.start.clone(), life.settle.clone()].concat());
        Lowered { ticks, life: Life { settle: [life.settle, rebirth].concat(), ..life } }
    }
}

impl Operator {
    fn name(&self) -> &'static str {
        match self {
            Self::Inf => "inf",
            Self::Sup => "sup",
            Self::Sampled { .. } => "sampled",
            Self::Upto => "upto",
            Self::Wait(_) => "wait",
            Self::Filtered(_) => "filtered",
            Self::Periodic { period: 1, .. } => "delayed",
            Self::Periodic { .. } => "every",
            Self::Deferred(_) => "deferred",
            _ => "expression",
        }
    }
}

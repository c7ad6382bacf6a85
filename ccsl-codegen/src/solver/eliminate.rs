//! Eliminates the clocks of one component from last to first, and then chooses them first to last.
//!
//! Each factor waits in the bucket of its last clock. Eliminating that clock leaves a factor over
//! earlier ones, which says for which of their values it can still be given one. So the choice of an
//! earlier clock never has to be taken back.

use std::{collections::BTreeMap, mem};

use rustc_hash::FxHashMap;

use super::{
    Effect, Write,
    circuit::{Circuit, Row, Wire},
    diagram::{Diagram, Forest, Level, Node, TooLarge, to_wire},
    factor::{Component, Scope, Setting, extend_scope},
    rule::Unateness,
};

/// Up to this many nodes, a diagram gives the fewest gates when it is read from the leaves up.
const SMALL_DIAGRAM: usize = 8;

#[derive(Default)]
pub(super) struct Elimination {
    /// Each narrows a clock before anything reads its `MayRest` and `MayTick`.
    pub(super) backward: Vec<Write>,
    /// There is a step if these hold, and every clock may rest or tick.
    pub(super) conditions: Vec<Wire>,
    pub(super) forward: Vec<Write>,
}

impl Elimination {
    pub(super) fn gates(&self, circuit: &Circuit) -> usize {
        let writes = self.backward.iter().chain(&self.forward).flat_map(Write::wires);
        circuit.cone(writes.chain(self.conditions.iter().copied())).len()
    }

    /// A step is chosen with every check counting. Gives the gates that both passes then take.
    pub(super) fn prepare_to_choose(&mut self, circuit: &mut Circuit) -> usize {
        let writes = self.forward.iter().chain(&self.backward).flat_map(Write::wires);
        let wires = circuit
            .with_all_active(&writes.chain(self.conditions.iter().copied()).collect::<Vec<_>>());
        self.forward
            .iter_mut()
            .zip(&wires)
            .for_each(|(write, &ticks)| write.effect = Effect::Choose(ticks));
        circuit.cone(wires).len()
    }
}

struct Waiting {
    diagram: Diagram,
    /// By clock. It may name clocks that the diagram has lost.
    scope: Scope,
}

pub(super) struct Attempt<'a> {
    pub(super) component: &'a Component<'a>,
    /// The clock at each level.
    pub(super) order: &'a [usize],
    /// Whether to make the forward pass, which follows `order`.
    pub(super) chooses: bool,
    pub(super) budget: usize,
}

pub(super) fn eliminate(
    attempt: &Attempt,
    setting: &Setting,
    circuit: &mut Circuit,
) -> Result<Elimination, TooLarge> {
    let order = attempt.order;
    let levels: FxHashMap<usize, Level> =
        order.iter().enumerate().map(|(level, &clock)| (clock, level)).collect();
    let mut pass = Pass {
        forest: Forest::new(attempt.budget),
        circuit,
        order,
        buckets: order.iter().map(|_| Vec::new()).collect(),
        narrowed: BTreeMap::new(),
        result: Elimination::default(),
    };
    for factor in &attempt.component.factors {
        let diagram =
            setting.diagram(factor, &mut pass.forest, pass.circuit, |clock| levels[&clock]);
        pass.file(Waiting { diagram, scope: factor.scope.clone() });
    }
    pass.flush();
    for level in (0..order.len()).rev() {
        pass.forest.check()?;
        let bucket = mem::take(&mut pass.buckets[level]);
        if attempt.chooses && !bucket.is_empty() {
            pass.choose(level, &bucket);
        }
        pass.project(level, bucket);
        pass.flush();
    }
    pass.result.forward.reverse();
    pass.forest.check().map(|()| pass.result)
}

struct Pass<'a> {
    forest: Forest,
    circuit: &'a mut Circuit,
    order: &'a [usize],
    buckets: Vec<Vec<Waiting>>,
    /// By clock: the conditions for it to rest and to tick that have come up since the last flush.
    narrowed: BTreeMap<usize, [Wire; 2]>,
    result: Elimination,
}

impl Pass<'_> {
    fn file(&mut self, factor: Waiting) {
        match self.forest.node(factor.diagram) {
            Node::Leaf(Wire::TRUE) => return,
            Node::Leaf(condition) => return self.result.conditions.push(condition),
            Node::Branch { level, low, high } => {
                if let (Node::Leaf(rest), Node::Leaf(tick)) =
                    (self.forest.node(low), self.forest.node(high))
                {
                    let known = self.narrowed.entry(self.order[level]).or_insert([Wire::TRUE; 2]);
                    *known = [self.circuit.and(known[0], rest), self.circuit.and(known[1], tick)];
                    return;
                }
            }
        }
        let levels =
            self.forest.nodes_of(factor.diagram).into_iter().filter_map(|(_, node)| match node {
                Node::Branch { level, .. } => Some(level),
                Node::Leaf(_) => None,
            });
        self.buckets[levels.max().unwrap_or(0)].push(factor);
    }

    fn flush(&mut self) {
        let narrowed = mem::take(&mut self.narrowed).into_iter().rev();
        self.result.backward.extend(
            narrowed.map(|(clock, [rest, tick])| Write {
                clock,
                effect: Effect::Narrow { rest, tick },
            }),
        );
    }

    fn project(&mut self, level: Level, mut bucket: Vec<Waiting>) {
        let clock = self.order[level];
        let Some(unateness) =
            bucket.iter().map(|factor| factor.scope[&clock]).reduce(Unateness::with)
        else {
            return;
        };
        // If the factors are all unate in the clock, in one direction, one value is best for all of
        // them, so they need not be multiplied. That keeps exclusions cheap in any number and order.
        if unateness == Unateness::Binate {
            let mut product = Waiting { diagram: Diagram::TRUE, scope: Scope::new() };
            for mut factor in bucket {
                product.diagram = self.forest.and(self.circuit, product.diagram, factor.diagram);
                if factor.scope.len() > product.scope.len() {
                    mem::swap(&mut factor.scope, &mut product.scope);
                }
                extend_scope(&mut product.scope, factor.scope);
            }
            bucket = vec![product];
        }
        let (may_rest, may_tick) =
            (self.circuit.bit(Row::MayRest, clock), self.circuit.bit(Row::MayTick, clock));
        for Waiting { diagram, mut scope } in bucket {
            let diagram =
                self.forest.rewrite(self.circuit, diagram, |forest, circuit, node| match node {
                    Node::Leaf(wire) => forest.leaf(wire),
                    Node::Branch { level: other, low, high } if other != level => {
                        forest.branch(other, low, high)
                    }
                    Node::Branch { low, high, .. } => {
                        let [rest, tick] = [low, high].map(|side| leaf_wire(forest, side));
                        forest.leaf(either_value(
                            circuit,
                            unateness,
                            [(may_rest, rest), (may_tick, tick)],
                        ))
                    }
                });
            scope.remove(&clock);
            self.file(Waiting { diagram, scope });
        }
    }

    /// The clock ticks if its factors let it, and either that is its preferred phase or they force it.
    fn choose(&mut self, level: Level, bucket: &[Waiting]) {
        let [mut rest, mut tick] = [Wire::TRUE; 2];
        for factor in bucket {
            let [if_resting, if_ticking] = self.given_earlier_clocks(factor.diagram, level);
            (rest, tick) = (self.circuit.and(rest, if_resting), self.circuit.and(tick, if_ticking));
        }
        let clock = self.order[level];
        let phase = self.circuit.bit(Row::PreferredPhase, clock);
        let wanted = self.circuit.or(phase, !rest);
        let ticks = self.circuit.and(tick, wanted);
        self.result.forward.push(Write { clock, effect: Effect::Choose(ticks) });
    }

    /// The factor's value for a quiet and for a ticking clock at its `last` level.
    fn given_earlier_clocks(&mut self, diagram: Diagram, last: Level) -> [Wire; 2] {
        let nodes = self.forest.nodes_of(diagram);
        self.forest.spend(nodes.len());
        let order = self.order;
        if nodes.len() <= SMALL_DIAGRAM {
            return [Wire::FALSE, Wire::TRUE].map(|value| {
                to_wire(&nodes, self.circuit, |circuit, level| {
                    if level == last { value } else { circuit.bit(Row::Step, order[level]) }
                })
            });
        }
        // From the root down, the gates that tell which node is reached are the same for one bucket
        // as for the next. A wide relation then costs a few gates for each clock.
        let mut branches: Vec<(Level, Diagram, Node)> = nodes
            .into_iter()
            .map(|(diagram, node)| {
                (
                    if let Node::Branch { level, .. } = node { level } else { Level::MAX },
                    diagram,
                    node,
                )
            })
            .collect();
        branches.sort_by_key(|branch| branch.0);
        let mut reached: FxHashMap<Diagram, Wire> = FxHashMap::from_iter([(diagram, Wire::TRUE)]);
        let mut values = [Wire::FALSE; 2];
        for (level, diagram, node) in branches {
            let Some(&here) = reached.get(&diagram) else { continue };
            let ends = match node {
                Node::Leaf(wire) => [wire; 2],
                Node::Branch { low, high, .. } if level == last => {
                    [low, high].map(|side| leaf_wire(&self.forest, side))
                }
                Node::Branch { low, high, .. } => {
                    let ticks = self.circuit.bit(Row::Step, order[level]);
                    for (side, taken) in [(low, !ticks), (high, ticks)]
                        .into_iter()
                        .filter(|side| side.0 != Diagram::FALSE)
                    {
                        let way = self.circuit.and(here, taken);
                        let ways = reached.entry(side).or_insert(Wire::FALSE);
                        *ways = self.circuit.or(*ways, way);
                    }
                    continue;
                }
            };
            for (value, end) in values.iter_mut().zip(ends) {
                let holds = self.circuit.and(here, end);
                *value = self.circuit.or(*value, holds);
            }
        }
        values
    }
}

/// Below the last level there are only leaves.
fn leaf_wire(forest: &Forest, diagram: Diagram) -> Wire {
    match forest.node(diagram) {
        Node::Leaf(wire) => wire,
        Node::Branch { .. } => Wire::FALSE,
    }
}

/// Whether a factor holds for a value that the clock may take. It may take at least one: that is
/// checked for all clocks at once.
fn either_value(
    circuit: &mut Circuit,
    unateness: Unateness,
    [rest, tick]: [(Wire, Wire); 2],
) -> Wire {
    let (better, worse) = match unateness {
        Unateness::Negative => (rest, tick),
        Unateness::Positive => (tick, rest),
        Unateness::Binate if rest.1 == Wire::TRUE => (rest, tick),
        Unateness::Binate if tick.1 == Wire::TRUE => (tick, rest),
        Unateness::Binate => {
            let (resting, ticking) = (circuit.and(rest.0, rest.1), circuit.and(tick.0, tick.1));
            return circuit.or(resting, ticking);
        }
    };
    let can_be_better = circuit.and(better.0, better.1);
    circuit.or(can_be_better, worse.1)
}

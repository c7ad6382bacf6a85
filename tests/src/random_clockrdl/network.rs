//! Specs of many instances in a regular shape.

use super::{Construct, automaton::Automaton, draft::Draft};
use crate::{sample::Sample, text::braces};

/// In a random order of declaration, more clocks than this are too many for a backtracking reference.
const MOST_SHUFFLED_CLOCKS: usize = 20;

pub(super) fn spec(draft: &Draft) -> Sample {
    let mut network =
        Network { draft, automata: Vec::new(), hidden: Vec::new(), edges: Vec::new() };
    match draft.below(20) {
        0..12 => network.chain(),
        12..15 => network.star(),
        15..17 => network.tree(),
        17 => network.clique(),
        _ => network.wide(),
    }
    if draft.maybe(20, Construct::ExtraConstraints) {
        network.add_extras();
    }
    network.into_sample()
}

struct Network<'a> {
    draft: &'a Draft,
    automata: Vec<Automaton>,
    /// For each clock, whether it is hidden.
    hidden: Vec<bool>,
    /// For each instance, its automaton and its clocks.
    edges: Vec<(usize, Vec<usize>)>,
}

impl Network<'_> {
    fn define(&mut self, automaton: Automaton) -> usize {
        self.automata.push(automaton);
        self.automata.len() - 1
    }

    fn connect<const N: usize>(
        &mut self,
        automaton: usize,
        edges: impl IntoIterator<Item = [usize; N]>,
    ) {
        for clocks in edges {
            self.add_edge(automaton, clocks.to_vec());
        }
    }

    fn add_edge(&mut self, automaton: usize, clocks: Vec<usize>) {
        let needed = clocks.iter().max().map_or(0, |last| last + 1);
        self.hidden.resize(self.hidden.len().max(needed), false);
        self.edges.push((automaton, clocks));
    }

    fn chain(&mut self) {
        use Construct::{
            BackwardChain, ForwardChain, HiddenChain, InterleavedChain, Ring, SkippingChain,
            TernaryChain,
        };

        let draft = self.draft;
        let length = match draft.below(10) {
            0..6 => draft.count(4..=12),
            6..8 => draft.count(13..=61),
            _ => draft.count(62..=70),
        };
        if length >= u64::BITS as usize {
            draft.note(Construct::ChainOverOneWord);
        }
        let shapes = [
            ForwardChain,
            BackwardChain,
            SkippingChain,
            InterleavedChain,
            HiddenChain,
            Ring,
            TernaryChain,
        ];
        let shape = draft.one_of(&shapes.map(|shape| (shape, shape)));
        let link = self.define(match shape {
            TernaryChain => Automaton::ternary(draft),
            _ => Automaton::binary(draft),
        });
        let links = 0..length;
        match shape {
            BackwardChain => self.connect(link, links.map(|at| [at + 1, at])),
            SkippingChain => self.connect(link, links.map(|at| [at, at + 2])),
            Ring => self.connect(link, links.map(|at| [at, (at + 1) % length])),
            TernaryChain => {
                let stride = draft.count(1..=2);
                self.connect(link, links.map(|at| [0, 1, 2].map(|offset| at * stride + offset)));
            }
            InterleavedChain => {
                let (second, in_turns) = (self.define(Automaton::binary(draft)), draft.chance(50));
                for at in links {
                    if in_turns {
                        self.add_edge([link, second][at % 2], vec![at, at + 1]);
                    } else {
                        self.add_edge(link, vec![at, at + 1]);
                        self.add_edge(second, vec![at, at + 1]);
                    }
                }
            }
            _ => self.connect(link, links.map(|at| [at, at + 1])),
        }
        if shape == HiddenChain {
            let period = draft.pick(&[2, 3, length]);
            self.hidden = (0..=length).map(|at| at % period != 0).collect();
        }
    }

    fn star(&mut self) {
        let draft = self.draft;
        let (link, rays) = (self.define(Automaton::binary(draft)), draft.count(4..=18));
        let hub = draft.one_of(&[(0, Construct::StarHubFirst), (rays, Construct::StarHubLast)]);
        let outwards = draft.chance(50);
        let tips = (0..=rays).filter(|&tip| tip != hub);
        self.connect(link, tips.map(|tip| if outwards { [hub, tip] } else { [tip, hub] }));
    }

    fn tree(&mut self) {
        let draft = self.draft;
        draft.note(Construct::TreeChildrenFirst);
        // Nodes are numbered from the root, and declared in the opposite order.
        let last = 2 * draft.count(3..=11);
        if draft.chance(35) {
            let join = self.define(Automaton::ternary(draft));
            let families = (0..last / 2).map(|parent| [2 * parent + 2, 2 * parent + 1, parent]);
            self.connect(join, families.rev().map(|family| family.map(|node| last - node)));
        } else {
            let (link, upwards) = (self.define(Automaton::binary(draft)), draft.chance(50));
            let pairs = (1..=last).rev().map(|child| [last - child, last - (child - 1) / 2]);
            self.connect(
                link,
                pairs
                    .map(|[child, parent]| if upwards { [child, parent] } else { [parent, child] }),
            );
        }
    }

    fn clique(&mut self) {
        self.draft.note(Construct::Clique);
        let (link, size) = (self.define(Automaton::binary(self.draft)), self.draft.count(4..=9));
        self.connect(link, (0..size).flat_map(|from| (from + 1..size).map(move |to| [from, to])));
    }

    fn wide(&mut self) {
        let draft = self.draft;
        draft.note(Construct::WideRelation);
        let width = draft.count(7..=36);
        let wide = self.define(Automaton::wide(draft, width));
        self.add_edge(wide, (0..width).collect());
        if draft.chance(40) {
            let shift = draft.count(1..=width - 1);
            self.add_edge(wide, (shift..shift + width).collect());
        }
    }

    fn add_extras(&mut self) {
        let (draft, clocks) = (self.draft, self.hidden.len());
        let extra = self.define(Automaton::binary(draft));
        for _ in 0..draft.count(1..=3) {
            let from = draft.below(clocks);
            let edge = vec![from, (from + draft.count(1..=clocks - 1)) % clocks];
            self.edges.insert(draft.below(self.edges.len() + 1), (extra, edge));
        }
    }

    fn into_sample(mut self) -> Sample {
        let draft = self.draft;
        let mut order: Vec<usize> = (0..self.hidden.len()).collect();
        if order.len() <= MOST_SHUFFLED_CLOCKS && draft.maybe(25, Construct::ShuffledClocks) {
            draft.shuffle(&mut order);
        }
        if draft.maybe(15, Construct::ShuffledInstances) {
            draft.shuffle(&mut self.edges);
        }
        let declare = |&clock: &usize| {
            format!("{}clock[c{clock}]", if self.hidden[clock] { "internal " } else { "" })
        };
        let mut body: Vec<String> =
            order.chunks(8).map(|line| draft.list(line.iter().map(declare))).collect();

        let starts_differ = draft.maybe(40, Construct::DifferingStarts);
        for (automaton, clocks) in &self.edges {
            let Automaton { name, starts, .. } = &self.automata[*automaton];
            let mut arguments: Vec<String> = clocks.iter().map(|at| format!("c{at}")).collect();
            if starts_differ {
                arguments.push(format!("n: {}", draft.pick(starts)));
            }
            body.push(format!("{name}({})", arguments.join(" ")));
        }

        let mut relations: Vec<String> = self.automata.into_iter().map(|it| it.text).collect();
        relations.push(format!("relation top {}", braces(&body)));
        let text = format!("library net {}\nnet.top\n", braces(&relations));
        let mut sample = Sample::new("main.crd", text);
        if draft.maybe(25, Construct::Inputs) {
            sample.inputs.push("c0".to_owned());
        }
        sample
    }
}

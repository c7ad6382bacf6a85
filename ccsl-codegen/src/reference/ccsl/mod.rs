//! CCSL as `docs/ccsl.md` defines it, over histories.
//!
//! A state is everything that has happened: the instants at which each clock and each expression has
//! ticked, and when each expression and relation was born. Nothing is counted along the way.

mod expand;
mod expression;
mod judge;
mod life;
mod model;
mod names;
mod operand;

use std::{
    collections::BTreeMap,
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

use super::{
    Clocks, Conditions, Halt, Interpreter, Outline, State, Undefined,
    clockrdl::{Builder, Catalogue, Run},
    inventory::Layout,
};
use crate::{
    frontend::{ccsl::ast, clockrdl},
    options::Options,
    source::Sources,
};
use expand::Expander;
use model::{Contents, Model};
use names::Names;

type Outcome<T> = Result<T, Undefined>;

/// Clocks are given by number, and instants are numbered from 0.
#[derive(Clone)]
struct History {
    model: Arc<Model>,
    layout: Arc<Layout>,
    queue_capacity: usize,
    /// The instant to come.
    now: usize,
    /// For each clock, the instants at which it has ticked.
    ticks: Vec<Arc<Vec<usize>>>,
    /// For each defined clock that is born and has not ended, the first instant that it counts.
    births: BTreeMap<usize, usize>,
    /// The same for the relations that hold.
    relation_births: BTreeMap<usize, usize>,
    dead: Clocks,
    /// The present mode of each `modes` block.
    modes: Vec<usize>,
    clockrdl: Run,
}

pub(super) fn start(
    program: &ast::Program,
    imported: clockrdl::ast::Program,
    sources: &Sources,
    options: &Options,
) -> Outcome<State> {
    let is_root = |spec: &&ast::Spec| options.root.as_ref().is_none_or(|it| *it == spec.name.text);
    let spec = program.specs.iter().find(is_root);
    let spec = spec.ok_or_else(|| Undefined("there is no such spec".into()))?;
    let mut file_constants = Names::default();
    program.constants.iter().for_each(|constant| file_constants.declare_constant(constant));
    let catalogue = Catalogue::new(imported.libraries);
    let mut expander = Expander {
        program,
        sources,
        file_constants: &file_constants,
        clockrdl: Builder::new(&catalogue, sources, options),
        model: Model::default(),
        contents: Contents::default(),
        in_mode: false,
        depth: 0,
    };
    expander.block(&spec.items, Names::inside(&file_constants), "")?;

    let model = Arc::new(Model { top: expander.contents, ..expander.model });
    let (clockrdl, layout) = expander.clockrdl.finish()?;
    let mut history = History {
        model: model.clone(),
        queue_capacity: options.queue_capacity,
        now: 0,
        ticks: vec![Arc::default(); layout.positions.len()],
        layout: Arc::new(layout),
        births: BTreeMap::new(),
        relation_births: BTreeMap::new(),
        dead: Clocks::new(),
        modes: vec![0; model.automata.len()],
        clockrdl,
    };
    history.begin(&model.top);
    model.automata.iter().for_each(|automaton| history.enter(&automaton.modes[0]));
    history.settle()?;
    Ok(Arc::new(history))
}

impl Interpreter for History {
    fn outline(&self) -> &Outline {
        &self.layout.outline
    }

    fn conditions(&self) -> Outcome<Conditions<'_>> {
        let mut conditions = Conditions::new(&self.layout);
        self.judge(&mut conditions);
        self.clockrdl.judge(&self.dead, &mut conditions)?;
        Ok(conditions)
    }

    fn after(&self, step: &Clocks, prints: &mut Vec<String>) -> Result<State, Halt> {
        let (step, mut next) = (self.layout.numbers(step), self.clone());
        next.clockrdl = self.clockrdl.after(&step, &mut next.dead, prints)?;
        step.iter().for_each(|&clock| Arc::make_mut(&mut next.ticks[clock]).push(self.now));
        next.now += 1;
        next.settle().map_err(Halt::Undefined)?;
        if next.switch_modes(&step) {
            next.settle().map_err(Halt::Undefined)?;
        }
        Ok(Arc::new(next))
    }

    fn dead(&self) -> Clocks {
        self.layout.visible_positions(&self.dead)
    }

    /// No two histories are equal, so this takes only what bears on the next instant.
    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&self.dead, &self.modes, &self.clockrdl).hash(&mut hasher);
        self.hash_outlook(&mut hasher);
        hasher.finish()
    }
}

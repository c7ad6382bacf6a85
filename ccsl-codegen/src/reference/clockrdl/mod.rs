//! ClockRDL as `docs/clockrdl.md` defines it, straight from the syntax tree.

mod builder;
mod catalogue;
mod evaluate;
mod execute;
mod instantiate;
mod life;
mod network;
mod place;
mod run;
mod scope;
mod value;

pub(super) use builder::{Builder, Enclosure};
pub(super) use catalogue::Catalogue;
pub(super) use run::Run;
pub(super) use value::Value;

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

use super::{Clocks, Conditions, Halt, Interpreter, Outline, State, Undefined, inventory::Layout};
use crate::{frontend::clockrdl::ast::Program, options::Options, source::Sources};
use value::{Stop, undefined};

/// A spec that is ClockRDL throughout.
struct Configuration {
    layout: Arc<Layout>,
    run: Run,
    dead: Clocks,
}

pub(super) fn start(
    program: Program,
    sources: &Sources,
    options: &Options,
) -> Result<State, Undefined> {
    let catalogue = Catalogue::new(program.libraries);
    let mut builder = Builder::new(&catalogue, sources, options);
    let built = match (&options.root, &program.root) {
        (Some(path), _) => builder.picked_root(path),
        (None, Some(instance)) => builder.written_root(instance),
        (None, None) => Err(undefined("there is no root")),
    };
    built.map_err(Stop::into_undefined)?;
    let ((mut run, layout), dead) = (builder.finish()?, Clocks::new());
    run.settle(&dead)?;
    Ok(Arc::new(Configuration { layout: Arc::new(layout), run, dead }))
}

impl Interpreter for Configuration {
    fn outline(&self) -> &Outline {
        &self.layout.outline
    }

    fn conditions(&self) -> Result<Conditions<'_>, Undefined> {
        let mut conditions = Conditions::new(&self.layout);
        self.run.judge(&self.dead, &mut conditions)?;
        Ok(conditions)
    }

    fn after(&self, step: &Clocks, prints: &mut Vec<String>) -> Result<State, Halt> {
        let mut dead = self.dead.clone();
        let mut run = self.run.after(&self.layout.numbers(step), &mut dead, prints)?;
        run.settle(&dead).map_err(Halt::Undefined)?;
        Ok(Arc::new(Self { layout: self.layout.clone(), run, dead }))
    }

    fn dead(&self) -> Clocks {
        self.layout.visible_positions(&self.dead)
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&self.run, &self.dead).hash(&mut hasher);
        hasher.finish()
    }
}

use std::{fmt, mem, sync::Arc};

use super::{Rejection, initial_state};
use crate::{
    Error, Spec,
    reference::{Bounds, Clocks, Halt, Instant},
    stack,
};

/// The reference interpreter: runs a spec without generating code, with clocks given by name.
///
/// ```
/// use ccsl_codegen::{Spec, differential::Reference};
///
/// let text = "library io { relation slot clock put get; var full := false; {
///     [!full] {put} [{ full := true print(full) }];
///     [full]  {get} [full := false];
/// } }";
/// let mut slot = Reference::new(&Spec::text("io.crd", text).root("io.slot"))?;
/// assert_eq!(slot.clocks(), ["put", "get"]);
/// assert_eq!(slot.steps().collect::<Vec<_>>(), [vec![], vec!["put"]]);
/// assert_eq!(slot.solve(&["get"], &[], &[]), None);
///
/// slot.tick(&["put"])?;
/// assert_eq!(slot.take_prints(), ["true"]);
/// assert_eq!(slot.solve(&[], &[], &["put", "get"]).unwrap(), ["get"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Reference {
    now: Arc<Instant>,
    prints: Vec<String>,
}

impl Reference {
    /// The spec in its initial state.
    ///
    /// # Errors
    /// The spec does not compile.
    pub fn new(spec: &Spec) -> Result<Self, Error> {
        let now = stack::on_deep_stack(|| Ok::<_, Error>(Instant::new(initial_state(spec)?)?))?;
        Ok(Self { now: Arc::new(now), prints: Vec::new() })
    }

    /// The visible clocks, in order.
    pub fn clocks(&self) -> &[String] {
        &self.now.outline().visible
    }

    /// Every allowed step, the empty one too if it is allowed, in the order of
    /// [`Steps`](ccsl_rt::Steps). Each is found only when it is asked for.
    pub fn steps(&self) -> impl Iterator<Item = Vec<&str>> {
        self.now.steps().map(|step| self.now.outline().names(&step))
    }

    /// The visible clocks that are dead, in order.
    ///
    /// ```
    /// use ccsl_codegen::{Spec, differential::Reference};
    ///
    /// let text = "spec Boot { clock tick; clock ready = tick.wait(1); }";
    /// let mut boot = Reference::new(&Spec::text("boot.ccsl", text))?;
    /// assert!(boot.dead().is_empty());
    /// boot.tick(&["tick", "ready"])?;
    /// assert_eq!(boot.dead(), ["ready"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn dead(&self) -> Vec<&str> {
        self.now.outline().names(&self.now.state.dead())
    }

    /// As [`Controller::solve`](ccsl_rt::Controller::solve). No step holds a name that is not among
    /// the [`clocks`](Self::clocks), so one in `must` gives `None` and one elsewhere has no effect.
    pub fn solve(&self, must: &[&str], forbid: &[&str], prefer: &[&str]) -> Option<Vec<String>> {
        let outline = self.now.outline();
        let known = |names: &[&str]| names.iter().filter_map(|it| outline.position(it)).collect();
        let bounds = Bounds { must: self.positions(must).ok()?, forbid: known(forbid) };
        let step = self.now.solve(&bounds, &known(prefer))?;
        Some(outline.names(&step).into_iter().map(str::to_owned).collect())
    }

    /// Takes exactly this step.
    ///
    /// # Errors
    /// A clock is unknown, the step is refused, or an action faults. The state is then unchanged.
    pub fn tick(&mut self, clocks: &[&str]) -> Result<(), Rejection> {
        let ticks = self.positions(clocks)?;
        let (next, prints) = stack::on_deep_stack(|| {
            let mut prints = Vec::new();
            let next = self.now.tick(&ticks, &mut prints);
            (next.and_then(|state| Instant::new(state).map_err(Halt::Undefined)), prints)
        });
        self.prints.extend(prints);
        self.now = Arc::new(next.map_err(|halt| Rejection::of_halt(halt, self.now.outline()))?);
        Ok(())
    }

    /// What actions have printed since the last call, each value written as a literal. A step that
    /// faults leaves what it printed before the fault.
    pub fn take_prints(&mut self) -> Vec<String> {
        mem::take(&mut self.prints)
    }

    fn positions(&self, names: &[&str]) -> Result<Clocks, Rejection> {
        let unknown = |name| Rejection::other(format!("the spec has no visible clock `{name}`"));
        let position = |name| self.now.outline().position(name).ok_or_else(|| unknown(name));
        names.iter().copied().map(position).collect()
    }
}

impl fmt::Debug for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reference").field("clocks", &self.clocks()).finish_non_exhaustive()
    }
}

//! The clocks created so far.

use rustc_hash::FxHashMap;

use crate::{
    clockrdl::value::Created,
    ir, limits,
    source::{Name, Problem, Span},
};

#[derive(Default)]
pub(super) struct Clocks {
    /// Each name, and whether the clock is hidden.
    created: Vec<(String, bool)>,
    places: FxHashMap<String, Span>,
    visible: usize,
}

impl Clocks {
    pub(super) fn create(
        &mut self,
        prefix: &str,
        name: &Name,
        hidden: bool,
    ) -> Result<Created, Problem> {
        let full = format!("{prefix}{}", name.text);
        if let Some(&first) = self.places.get(&full) {
            let problem = Problem::error(
                name.span,
                format!("there is already a clock named `{}`", name.text),
            );
            return Err(problem
                .related(first, "the first one")
                .note("each `clock[...]` creates a new clock"));
        }
        if self.created.len() == limits::CLOCKS {
            return Err(Problem::error(
                name.span,
                format!("more than {} clocks, hidden ones included", limits::CLOCKS),
            ));
        }
        if !hidden && self.visible == limits::VISIBLE_CLOCKS {
            let problem = Problem::error(
                name.span,
                format!("more than {} visible clocks", limits::VISIBLE_CLOCKS),
            );
            return Err(problem.help("clocks that the firmware need not see can be `internal`"));
        }
        self.visible += usize::from(!hidden);
        self.places.insert(full.clone(), name.span);
        self.created.push((full, hidden));
        Ok(Created(self.created.len() - 1))
    }

    /// Gives the clocks to `controller`, visible ones first. Its constraints hold creation numbers
    /// until now.
    pub(super) fn finish(self, controller: &mut ir::Controller) {
        let mut order: Vec<usize> = (0..self.created.len()).collect();
        order.sort_by_key(|&created| self.created[created].1);
        let mut ids = vec![ir::ClockId(0); order.len()];
        for (id, &created) in order.iter().enumerate() {
            ids[created] = ir::ClockId(id);
            controller
                .clocks
                .push(ir::Clock { name: self.created[created].0.clone(), is_input: false });
        }
        controller.visible = self.visible;
        for clock in controller.constraints.iter_mut().flat_map(|constraint| &mut constraint.clocks)
        {
            *clock = ids[clock.0];
        }
    }
}

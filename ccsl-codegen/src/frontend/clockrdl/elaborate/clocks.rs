//! Creates the clocks that `clock[...]` asks for.

use rustc_hash::FxHashMap;

use crate::{
    frontend::clockrdl::ast::NewClock,
    ir::{Builder, ClockId, ClockKind, Draft, Formula},
    source::{Name, Problem, Span},
};

#[derive(Default)]
pub(super) struct Clocks {
    places: FxHashMap<String, Span>,
    always: Option<ClockId>,
}

impl Clocks {
    pub(super) fn create(
        &mut self,
        builder: &mut Builder,
        prefix: &str,
        clock: &NewClock,
    ) -> Result<ClockId, Problem> {
        let kind = match (clock.name.text.as_str(), self.always) {
            ("always", Some(always)) => return Ok(always),
            ("always", None) => ClockKind::Defined,
            _ if clock.internal => ClockKind::Free,
            _ => ClockKind::Visible,
        };
        self.named(builder, prefix, &clock.name, kind).inspect(|&created| {
            self.always = self.always.or((kind == ClockKind::Defined).then_some(created));
        })
    }

    pub(super) fn named(
        &mut self,
        builder: &mut Builder,
        prefix: &str,
        name: &Name,
        kind: ClockKind,
    ) -> Result<ClockId, Problem> {
        let full = format!("{prefix}{}", name.text);
        if let Some(first) = self.places.insert(full.clone(), name.span) {
            let problem = Problem::error(
                name.span,
                format!("there is already a clock named `{}`", name.text),
            );
            return Err(problem
                .related(first, "the first one")
                .note("each `clock[...]` creates a new clock"));
        }
        builder.new_clock(full, kind, name.span)
    }

    pub(super) fn finish(&self, builder: &mut Builder) {
        if let Some(always) = self.always {
            builder.add_draft(Draft::definition("always", None, always, Formula::TRUE));
        }
    }
}

//! Puts what a search has seen into the spec's own words.

use std::fmt;

use super::{
    Instant, Model, Step, bounds,
    search::{Search, Sighting},
    steps::Oddity,
    store::StateNumber,
};

/// What a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs, reason = "the manual describes each")]
pub enum Kind {
    Deadlock,
    Fault,
    Growth,
    PartialDeadlock,
    NeverTicks,
    RefusedInput,
    Overlap,
    OpenHiddenClock,
    TwoWriters,
}

impl Kind {
    /// The others are warnings.
    pub fn is_error(self) -> bool {
        matches!(self, Self::Deadlock | Self::Fault)
    }

    /// As JSON and file names have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Deadlock => "deadlock",
            Self::Fault => "fault",
            Self::Growth => "growth",
            Self::PartialDeadlock => "partial_deadlock",
            Self::NeverTicks => "never_ticks",
            Self::RefusedInput => "refused_input",
            Self::Overlap => "overlap",
            Self::OpenHiddenClock => "open_hidden_clock",
            Self::TwoWriters => "two_writers",
        }
    }
}

/// A constraint as the spec has it.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "they are those of `ccsl_rt::Constraint`")]
pub struct Citation {
    pub label: String,
    pub text: String,
    pub file: String,
    pub line: u32,
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}: {}` at {}:{}", self.label, self.text, self.file, self.line)
    }
}

/// Something that the author of a spec should know.
#[derive(Clone, Debug)]
pub struct Finding {
    /// What it is about.
    pub kind: Kind,
    /// One line.
    pub message: String,
    /// Further lines.
    pub notes: Vec<String>,
    /// Those that have a part in it.
    pub constraints: Vec<Citation>,
    /// The lines of a shortest text trace that leads there.
    pub trace: Vec<String>,
}

/// A finding whose trace has only the clocks of its own part.
pub(super) struct Draft {
    pub(super) kind: Kind,
    pub(super) message: String,
    pub(super) notes: Vec<String>,
    pub(super) origins: Vec<usize>,
    pub(super) trace: Vec<Step>,
}

/// All but deadlocks, which depend on the other parts.
pub(super) fn of_part(model: &Model, search: &mut Search) -> Vec<Draft> {
    let controller = &model.controller;
    let origin = |constraint: usize| controller.constraints[constraint].origin;
    let label = |constraint: usize| &controller.origins[origin(constraint)].label;
    let at = |state| Sighting { state, step: None };
    let mut found: Vec<(Kind, String, Vec<usize>, Sighting)> = Vec::new();

    for (&(constraint, fault), sighting) in &search.record.faults {
        let message = format!("`{}` can fault: {}", label(constraint), ccsl_rt::Fault::from(fault));
        found.push((Kind::Fault, message, vec![origin(constraint)], sighting.clone()));
    }
    for (oddity, sighting) in &search.record.oddities {
        let (kind, message, origins) = match *oddity {
            Oddity::Overlap { constraint, cases } => {
                let rule = controller.rule_of(&controller.constraints[constraint]);
                let [first, second] = cases.map(|case| &rule.cases[case as usize].text);
                let name = label(constraint);
                let message = format!(
                    "in `{name}`, both `{first}` and `{second}` can match; the first fires"
                );
                (Kind::Overlap, message, vec![origin(constraint)])
            }
            Oddity::TwoWriters { variable, constraints } => {
                let ([first, second], name) =
                    (constraints.map(label), bounds::name(controller, variable));
                let message =
                    format!("`{first}` and then `{second}` can write `{name}` in one step");
                (Kind::TwoWriters, message, constraints.map(origin).to_vec())
            }
            Oddity::OpenHidden { clock } => {
                let name = &controller.clocks[clock].name;
                let message = format!(
                    "the visible clocks can leave the hidden clock `{name}` open; it then stays quiet"
                );
                (
                    Kind::OpenHiddenClock,
                    message,
                    users(model, |it| it.clocks.iter().any(|it| it.0 == clock)),
                )
            }
        };
        found.push((kind, message, origins, sighting.clone()));
    }
    for (input, state) in search.record.refused_inputs.clone() {
        let must = model.row(&[input]);
        let origins = instant(model, search, state).explain(&must, &model.other_inputs(&must));
        let message = format!("the input `{}` can be refused", controller.clocks[input].name);
        found.push((
            Kind::RefusedInput,
            message,
            origins,
            Sighting { state, step: Some(vec![input]) },
        ));
    }
    if search.limit.is_none() {
        let start = Instant::initial(model);
        for clock in search.visible().filter(|&clock| !search.record.has_ticked[clock]) {
            let message = format!("`{}` can never tick", controller.clocks[clock].name);
            let origins = start.explain(&model.row(&[clock]), &[]);
            found.push((
                Kind::NeverTicks,
                message,
                origins,
                Sighting { state: 0, step: Some(vec![clock]) },
            ));
        }
    } else {
        // Growing is to reach new values in the last quarter of the way to the furthest state.
        let path = search.record.store.path(search.visited as StateNumber);
        for gauge in &search.gauges {
            let Some(state) = gauge.growth(path[(path.len() * 3 / 4).saturating_sub(1)]) else {
                continue;
            };
            let bounds::Bound { name, least, most, .. } = &gauge.bound;
            let message = format!("`{name}` keeps growing: so far from {least} to {most}");
            let origins = users(model, |it| it.state.iter().any(|it| it.0 == gauge.variable));
            found.push((Kind::Growth, message, origins, at(state)));
        }
    }
    let draft = |(kind, message, origins, sighting)| Draft {
        kind,
        message,
        notes: Vec::new(),
        origins,
        trace: search.trace(&sighting),
    };
    found.into_iter().map(draft).collect()
}

/// The other parts are in their initial states.
pub(super) fn instant<'m>(
    model: &'m Model,
    search: &mut Search,
    state: StateNumber,
) -> Instant<'m> {
    let mut values = model.controller.initial_values();
    search.write_values(state, &mut values);
    Instant::new(model, values)
}

fn users(model: &Model, uses: impl Fn(&crate::ir::Constraint) -> bool) -> Vec<usize> {
    let constraints = model.controller.constraints.iter().filter(|constraint| uses(constraint));
    let mut origins: Vec<usize> = constraints.map(|constraint| constraint.origin).collect();
    origins.sort_unstable();
    origins.dedup();
    origins
}

//! The slots of a relation: what it declares, and what its instances have to pass.

use super::{
    Construct,
    code::Code,
    gauge::Gauge,
    layout::Library,
    scope::{Role, Scope, Variable},
    types::Type,
};
use crate::text::indent;

pub(super) const ALWAYS: &str = "clock[always]";

/// In the order in which positional arguments fill them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Section {
    Parameter,
    Clock,
    Constant,
    Variable,
    Ref,
}

/// What an argument for a slot may be.
#[derive(Clone, Debug)]
pub(super) enum Sort {
    Clock,
    /// An array of two clocks.
    ClockPair,
    Value(Type),
    /// An integer in a range, which includes its ends.
    Between(i64, i64),
    AnyValue,
    /// Its type depends on other slots, so it always takes its default.
    Dependent,
    /// A `ref`, with its argument unless it goes by name.
    Shared(Option<String>),
}

#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub(super) name: String,
    pub(super) section: Section,
    pub(super) sort: Sort,
    pub(super) default: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Signature {
    pub(super) name: String,
    pub(super) library: Library,
    /// By section.
    pub(super) slots: Vec<Slot>,
    /// The primitive instances in one instance of it.
    pub(super) weight: usize,
    /// If it may have `ref`s, the one composite in which they are sure to be found.
    pub(super) home: Option<String>,
}

impl Signature {
    pub(super) fn add(
        &mut self,
        name: &str,
        section: Section,
        sort: Sort,
        default: Option<String>,
    ) {
        self.slots.push(Slot { name: name.to_owned(), section, sort, default });
        self.slots.sort_by_key(|slot| slot.section);
    }

    pub(super) fn names(&self, section: Section) -> Vec<String> {
        self.section(section).map(|slot| slot.name.clone()).collect()
    }

    fn section(&self, section: Section) -> impl Iterator<Item = &Slot> {
        self.slots.iter().filter(move |slot| slot.section == section)
    }

    pub(super) fn add_clock(&mut self, scope: &Scope, name: &str) {
        let draft = scope.draft;
        let default = draft.chance(20).then(|| {
            if name == "a" && draft.extension(15, Construct::Always) {
                return ALWAYS.to_owned();
            }
            let hidden = draft.maybe(30, Construct::HiddenClock);
            format!("{}clock[{}]", if hidden { "internal " } else { "" }, draft.fresh("own"))
        });
        self.add(name, Section::Clock, Sort::Clock, default);
    }

    pub(super) fn add_gauge(&mut self, gauge: &Gauge) {
        let sort = Sort::Between(gauge.start - 1, gauge.start + 1);
        self.add(&gauge.name, Section::Variable, sort, Some(Code::int(gauge.start).to_string()));
    }

    /// Adds a slot of type `ty`, and puts it in scope. It gets a default unless it is `required`.
    pub(super) fn add_value(
        &mut self,
        scope: &mut Scope,
        section: Section,
        ty: Type,
        required: bool,
    ) {
        let (stem, role) = match section {
            Section::Variable => ("v", Role::State),
            Section::Parameter => ("p", Role::Constant),
            _ => ("k", Role::Constant),
        };
        let name = scope.draft.fresh(stem);
        let default = (!required).then(|| scope.constant(&ty).to_string());
        if section == Section::Variable && default.as_ref().is_some_and(|it| it.starts_with("{|")) {
            scope.draft.note(Construct::QueueStartsFilled);
        }
        self.add(&name, section, Sort::Value(ty.clone()), default);
        scope.slots.push(Variable { name, ty, role });
    }

    /// The relation's text up to its body.
    pub(super) fn header(&self, scope: &Scope) -> String {
        let draft = scope.draft;
        let mut header = format!("relation {}", self.name);
        let parameters = self.names(Section::Parameter);
        if !parameters.is_empty() {
            draft.note(Construct::Parameter);
            header += &format!("({})", draft.list(parameters));
        }
        let mut lines = Vec::new();
        for (keyword, section) in [
            ("clock", Section::Clock),
            ("const", Section::Constant),
            ("var", Section::Variable),
            ("ref", Section::Ref),
        ] {
            let slots = draft.list(self.section(section).map(|slot| match &slot.default {
                Some(default) => format!("{} := {default}", slot.name),
                None => slot.name.clone(),
            }));
            if !slots.is_empty() {
                lines.push(format!("{keyword} {slots};"));
            }
        }
        lines.extend(scope.definitions.iter().cloned());
        format!("{header}\n{}", indent(&lines))
    }
}

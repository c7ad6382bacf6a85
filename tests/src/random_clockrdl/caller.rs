//! Instances, with their clocks and arguments.

use super::{
    Construct,
    code::Code,
    draft::Draft,
    layout::{self, Library},
    primitive::PROBE,
    scope::Scope,
    signature::{ALWAYS, Section, Signature, Slot, Sort},
    types::Type,
};

/// The place where instances are written: a composite's body, or the end of the file.
pub(super) struct Caller<'a> {
    pub(super) scope: Scope<'a>,
    library: Library,
    pub(super) clocks: Vec<String>,
    /// The clocks that no instance has been given yet.
    pub(super) unused: Vec<String>,
    /// The visible clocks that arguments have created.
    pub(super) created: Vec<String>,
    /// Is a sequence, a loop or a spawn around the instances?
    pub(super) in_group: bool,
}

impl<'a> Caller<'a> {
    pub(super) fn new(draft: &'a Draft, library: Library) -> Self {
        let scope = Scope::new(draft);
        Self {
            scope,
            library,
            clocks: Vec::new(),
            unused: Vec::new(),
            created: Vec::new(),
            in_group: false,
        }
    }

    pub(super) fn declare_slots(&mut self, signature: &mut Signature, standalone: bool) {
        let (draft, scope) = (self.scope.draft, &mut self.scope);
        if !standalone && draft.chance(25) {
            signature.add_value(scope, Section::Parameter, Type::random(draft, 1), true);
        }
        if !standalone && draft.maybe(15, Construct::ClockInParameter) {
            signature.add("pair", Section::Parameter, Sort::ClockPair, None);
            self.clocks.extend(["pair[0]".to_owned(), "pair[1]".to_owned()]);
        }
        for name in &["x", "y"][..draft.below(3)] {
            signature.add_clock(scope, name);
            self.clocks.push((*name).to_owned());
        }
        if draft.chance(40) {
            let required = !standalone && draft.chance(30);
            signature.add_value(scope, Section::Constant, Type::random(draft, 1), required);
        }
    }

    pub(super) fn declare_clocks(&mut self) -> Vec<String> {
        let draft = self.scope.draft;
        let mut declarations = Vec::new();
        while self.clocks.len() < 2 || self.clocks.len() < 5 && draft.chance(50) {
            let (keyword, stem) = draft.one_of(&[
                (("clock", "c"), Construct::LocalClock),
                (("clock", "c"), Construct::LocalClock),
                (("internal clock", "h"), Construct::HiddenClock),
            ]);
            self.note_new_clock(stem == "h");
            let name = draft.fresh(stem);
            declarations.push(format!("{keyword}[{name}]"));
            self.clocks.push(name);
        }
        self.unused = self.clocks.clone();
        declarations
    }

    pub(super) fn instance(&mut self, relation: &Signature) -> String {
        let draft = self.scope.draft;
        let naming = draft.pick(&[0, 40, 100]);
        let (mut positional, mut named, mut given) = (Vec::new(), Vec::new(), Vec::new());
        let mut after_gap = false;
        for slot in &relation.slots {
            let Some(value) = self.argument(slot, &mut given) else {
                let is_clock = slot.section == Section::Clock;
                draft.note(if is_clock {
                    Construct::DefaultClock
                } else {
                    Construct::DefaultArgument
                });
                after_gap = true;
                continue;
            };
            if slot.section == Section::Variable {
                draft.note(Construct::VariableArgument);
            }
            if after_gap || draft.chance(naming) {
                named.push(format!("{}: {value}", slot.name));
            } else {
                positional.push(value);
            }
        }
        match (positional.is_empty(), named.is_empty()) {
            (false, false) => draft.note(Construct::MixedArguments),
            (false, true) => draft.note(Construct::PositionalArguments),
            (true, false) => draft.note(Construct::NamedArguments),
            (true, true) => {}
        }
        let mut arguments = positional;
        for argument in named {
            arguments.insert(draft.below(arguments.len() + 1), argument);
        }

        let mut text = layout::path(draft, self.library, relation);
        if !arguments.is_empty() || draft.chance(50) {
            text += &format!("({})", draft.list(arguments));
        }
        self.labelled(text)
    }

    pub(super) fn labelled(&self, text: String) -> String {
        let draft = self.scope.draft;
        let labelled = draft.one_of(&[(true, Construct::Label), (false, Construct::MissingLabel)]);
        if labelled { format!("{}: {text}", draft.fresh("part")) } else { text }
    }

    /// `None` leaves the slot to its default. `given` holds the clocks that the instance has so far.
    fn argument(&mut self, slot: &Slot, given: &mut Vec<String>) -> Option<String> {
        let draft = self.scope.draft;
        if slot.default.is_some() && draft.chance(if slot.name == PROBE { 95 } else { 65 }) {
            return None;
        }
        Some(match &slot.sort {
            Sort::Clock if slot.name == "a" && draft.extension(6, Construct::Always) => {
                ALWAYS.to_owned()
            }
            Sort::Clock => self.clock(given),
            Sort::ClockPair => format!("[{} {}]", self.clock(given), self.clock(given)),
            Sort::Value(ty) => self.scope.constant(ty).to_string(),
            Sort::Between(low, high) => Code::int(draft.int(*low..=*high)).to_string(),
            Sort::AnyValue => self.scope.constant(&Type::random(draft, 1)).to_string(),
            Sort::Dependent => return None,
            Sort::Shared(argument) => argument.clone()?,
        })
    }

    fn clock(&mut self, given: &mut Vec<String>) -> String {
        let draft = self.scope.draft;
        if !given.is_empty() && draft.maybe(6, Construct::AliasedClocks) {
            return draft.pick(given);
        }
        let known = draft.choose(self.clocks.iter().filter(|clock| !given.contains(clock)));
        if let Some(clock) = known.filter(|_| draft.chance(92)) {
            self.unused.retain(|unused| unused != clock);
            given.push(clock.clone());
            return clock.clone();
        }
        draft.note(Construct::ArgumentClock);
        let name = draft.fresh("c");
        let hidden = draft.maybe(10, Construct::HiddenClock);
        self.note_new_clock(hidden);
        if hidden {
            return format!("internal clock[{name}]");
        }
        // A group puts its own path before the name.
        self.created.extend((!self.in_group).then(|| name.clone()));
        format!("clock[{name}]")
    }

    fn note_new_clock(&self, hidden: bool) {
        let construct =
            if hidden { Construct::HiddenClockInGroup } else { Construct::ClockInGroup };
        self.scope.draft.note_if(self.in_group, construct);
    }
}

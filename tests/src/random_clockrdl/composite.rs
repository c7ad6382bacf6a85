//! Free-form specs: a tree of instances, with their clocks and arguments.

use super::{
    Construct,
    code::{Code, braces},
    draft::Draft,
    layout::{self, LIBRARIES, Layout, Library},
    primitive::{self, PROBE},
    scope::Scope,
    signature::{Section, Signature, Slot, Sort},
    types::Type,
};
use crate::sample::Sample;

/// Each costs rustc some time, and small specs are the easier ones to read when they fail.
const MOST_PRIMITIVE_INSTANCES: usize = 3;

pub(super) fn spec(draft: &Draft) -> Sample {
    let mut tree = Tree { draft, layout: Layout::default(), relations: Vec::new() };
    let by_option = draft.maybe(25, Construct::RootOption);
    let root = if draft.maybe(25, Construct::PrimitiveRoot) {
        tree.primitive(by_option)
    } else {
        tree.composite(draft.count(1..=MOST_PRIMITIVE_INSTANCES), 2, by_option)
    };

    let mut caller = Caller::new(draft, &[]);
    caller.scope.mode.calls = 0;
    let text = if by_option { String::new() } else { caller.instance(&root) + "\n" };
    let mut sample = tree.layout.into_sample(draft, &text);
    let mut interface = caller.created;
    if by_option {
        sample.root = Some(layout::path(draft, &[], &root));
        let open = root.slots.iter().filter(|slot| slot.default.is_none());
        interface = open.map(|slot| slot.name.clone()).collect();
    }
    sample.inputs = interface.into_iter().filter(|_| draft.maybe(25, Construct::Inputs)).collect();
    sample.queue_capacity =
        draft.queue_capacity.inspect(|_| draft.note(Construct::SmallQueueCapacity));
    sample.loop_limit = draft.loop_limit.inspect(|_| draft.note(Construct::SmallLoopLimit));
    sample
}

struct Tree<'a> {
    draft: &'a Draft,
    layout: Layout,
    /// Those that are finished, so that using one again makes no cycle.
    relations: Vec<Signature>,
}

impl Tree<'_> {
    fn start(&self, stem: &str) -> Signature {
        let (name, library) = (self.draft.fresh(stem), self.draft.pick(LIBRARIES));
        Signature { name, library, slots: Vec::new(), weight: 0 }
    }

    fn finish(&mut self, signature: Signature, text: String) -> Signature {
        self.layout.add(self.draft, &signature, text);
        self.relations.push(signature.clone());
        signature
    }

    fn primitive(&mut self, standalone: bool) -> Signature {
        let mut signature = Signature { weight: 1, ..self.start("unit") };
        let text = primitive::relation(self.draft, &mut signature, standalone);
        self.finish(signature, text)
    }

    /// A relation of `weight` primitive instances. With `standalone`, only clocks lack defaults.
    fn composite(&mut self, weight: usize, depth: usize, standalone: bool) -> Signature {
        let draft = self.draft;
        let mut signature = self.start("group");
        let mut caller = Caller::new(draft, signature.library);
        caller.declare_slots(&mut signature, standalone);
        let mut body = caller.declare_clocks();
        while signature.weight < weight {
            let part = self.part(weight - signature.weight, depth);
            signature.weight += part.weight;
            body.push(caller.instance(&part));
        }
        if caller.unused.iter().any(|clock| clock.starts_with('h')) {
            draft.note(Construct::FreeHiddenClock);
        }
        if caller.unused.iter().any(|clock| clock.starts_with('c')) {
            draft.note(Construct::FreeClock);
        }
        let text = signature.header(&caller.scope) + &braces(&body);
        self.finish(signature, text)
    }

    fn part(&mut self, room: usize, depth: usize) -> Signature {
        let draft = self.draft;
        match draft.choose(self.relations.iter().filter(|relation| relation.weight <= room)) {
            Some(known) if draft.maybe(40, Construct::SharedRelation) => known.clone(),
            _ if depth > 0 && draft.maybe(25, Construct::NestedComposite) => {
                self.composite(draft.count(1..=room), depth - 1, false)
            }
            _ => self.primitive(false),
        }
    }
}

/// The place where instances are written: a composite's body, or the end of the file.
struct Caller<'a> {
    scope: Scope<'a>,
    library: Library,
    clocks: Vec<String>,
    /// The clocks that no instance has been given yet.
    unused: Vec<String>,
    /// The visible clocks that arguments have created.
    created: Vec<String>,
}

impl<'a> Caller<'a> {
    fn new(draft: &'a Draft, library: Library) -> Self {
        let scope = Scope::new(draft);
        Self { scope, library, clocks: Vec::new(), unused: Vec::new(), created: Vec::new() }
    }

    fn declare_slots(&mut self, signature: &mut Signature, standalone: bool) {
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

    fn declare_clocks(&mut self) -> Vec<String> {
        let draft = self.scope.draft;
        let mut declarations = Vec::new();
        while self.clocks.len() < 2 || self.clocks.len() < 5 && draft.chance(50) {
            let (keyword, stem) = draft.one_of(&[
                (("clock", "c"), Construct::LocalClock),
                (("clock", "c"), Construct::LocalClock),
                (("internal clock", "h"), Construct::HiddenClock),
            ]);
            let name = draft.fresh(stem);
            declarations.push(format!("{keyword}[{name}]"));
            self.clocks.push(name);
        }
        self.unused = self.clocks.clone();
        declarations
    }

    fn instance(&mut self, relation: &Signature) -> String {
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
            Sort::Clock => self.clock(given),
            Sort::ClockPair => format!("[{} {}]", self.clock(given), self.clock(given)),
            Sort::Value(ty) => self.scope.constant(ty).to_string(),
            Sort::Between(low, high) => Code::int(draft.int(*low..=*high)).to_string(),
            Sort::AnyValue => self.scope.constant(&Type::random(draft, 1)).to_string(),
            Sort::Dependent => return None,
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
        if draft.maybe(10, Construct::HiddenClock) {
            return format!("internal clock[{name}]");
        }
        self.created.push(name.clone());
        format!("clock[{name}]")
    }
}

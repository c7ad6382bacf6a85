//! Free-form specs: a tree of instances.

use super::{
    Construct,
    caller::Caller,
    draft::Draft,
    layout::{self, LIBRARIES, Layout},
    primitive,
    shared::Setting,
    signature::Signature,
};
use crate::{sample::Sample, text::braces};

/// Each costs rustc some time, and small specs are the easier ones to read when they fail.
const MOST_PRIMITIVE_INSTANCES: usize = 3;
/// With the extensions, most of them are small stages.
const MOST_EXTENDED_INSTANCES: usize = 6;

pub(super) fn spec(draft: &Draft) -> Sample {
    let mut tree = Tree {
        draft,
        layout: Layout::default(),
        relations: Vec::new(),
        setting: Setting::default(),
    };
    let mut caller = Caller::new(draft, &[]);
    caller.scope.mode.calls = 0;
    let mut sample = if draft.extension(8, Construct::GroupAsRoot) {
        let (text, _) = tree.group(&mut caller, 3, 2);
        tree.layout.into_sample(draft, &(text + "\n"))
    } else {
        tree.into_sample(caller)
    };
    sample.queue_capacity =
        draft.queue_capacity.inspect(|_| draft.note(Construct::SmallQueueCapacity));
    sample.loop_limit = draft.loop_limit.inspect(|_| draft.note(Construct::SmallLoopLimit));
    sample
}

pub(super) struct Tree<'a> {
    pub(super) draft: &'a Draft,
    pub(super) layout: Layout,
    /// Those that are finished, so that using one again makes no cycle.
    relations: Vec<Signature>,
    pub(super) setting: Setting,
}

impl Tree<'_> {
    fn into_sample(mut self, mut caller: Caller) -> Sample {
        let draft = self.draft;
        let by_option = draft.maybe(25, Construct::RootOption);
        let root = if draft.maybe(if draft.extended { 6 } else { 25 }, Construct::PrimitiveRoot) {
            self.primitive(by_option)
        } else if draft.extended {
            self.composite(draft.count(3..=MOST_EXTENDED_INSTANCES), 3, by_option)
        } else {
            self.composite(draft.count(1..=MOST_PRIMITIVE_INSTANCES), 2, by_option)
        };

        let text = if by_option { String::new() } else { caller.instance(&root) + "\n" };
        let mut sample = self.layout.into_sample(draft, &text);
        let mut interface = caller.created;
        if by_option {
            sample.root = Some(layout::path(draft, &[], &root));
            let open = root.slots.iter().filter(|slot| slot.default.is_none());
            interface = open.map(|slot| slot.name.clone()).collect();
        }
        sample.inputs =
            interface.into_iter().filter(|_| draft.maybe(25, Construct::Inputs)).collect();
        sample
    }

    pub(super) fn start(&self, stem: &str) -> Signature {
        let (name, library) = (self.draft.fresh(stem), self.draft.pick(LIBRARIES));
        Signature { name, library, slots: Vec::new(), weight: 0, home: self.setting.home() }
    }

    pub(super) fn finish(&mut self, signature: Signature, text: String) -> Signature {
        self.layout.add(self.draft, &signature, text);
        self.relations.push(signature.clone());
        signature
    }

    fn primitive(&mut self, standalone: bool) -> Signature {
        let mut signature = Signature { weight: 1, ..self.start("unit") };
        let text = primitive::relation(self.draft, &mut signature, standalone, &self.setting);
        self.finish(signature, text)
    }

    /// A relation of about `weight` primitive instances. With `standalone`, only clocks lack defaults.
    fn composite(&mut self, weight: usize, depth: usize, standalone: bool) -> Signature {
        let draft = self.draft;
        let mut signature = self.start("group");
        let mut caller = Caller::new(draft, signature.library);
        caller.in_group = draft.note_if(self.setting.in_group(), Construct::CompositeInGroup);
        caller.declare_slots(&mut signature, standalone);
        let outer = self.setting.clone();
        if draft.extended {
            self.setting = outer.inside(&mut signature, &mut caller.scope);
        }
        let mut body = caller.declare_clocks();
        if draft.extension(12, Construct::RivalWriters) {
            let rival = self.rival(&mut signature);
            body.extend([caller.instance(&rival), caller.instance(&rival)]);
            signature.weight += 2;
        }
        while signature.weight < weight {
            let (text, weight) = self.member(&mut caller, weight - signature.weight, depth);
            signature.weight += weight;
            body.push(text);
        }
        self.setting = outer;
        if caller.unused.iter().any(|clock| clock.starts_with('h')) {
            draft.note(Construct::FreeHiddenClock);
        }
        if caller.unused.iter().any(|clock| clock.starts_with('c')) {
            draft.note(Construct::FreeClock);
        }
        let text = signature.header(&caller.scope) + &braces(&body);
        self.finish(signature, text)
    }

    /// An instance of any kind, and its weight.
    pub(super) fn member(
        &mut self,
        caller: &mut Caller,
        room: usize,
        depth: usize,
    ) -> (String, usize) {
        let grouping = if self.setting.in_group() { 35 } else { 55 };
        if self.draft.extended && depth > 0 && self.draft.chance(grouping) {
            return self.group(caller, room, depth - 1);
        }
        let part = self.part(room, depth);
        (caller.instance(&part), part.weight)
    }

    fn part(&mut self, room: usize, depth: usize) -> Signature {
        let (draft, home) = (self.draft, self.setting.home());
        let fits = |it: &&Signature| it.weight <= room && (it.home.is_none() || it.home == home);
        match draft.choose(self.relations.iter().filter(fits)) {
            Some(known)
                if draft.maybe(if draft.extended { 20 } else { 40 }, Construct::SharedRelation) =>
            {
                known.clone()
            }
            _ if depth > 0 && draft.maybe(25, Construct::NestedComposite) => {
                self.composite(draft.count(1..=room), depth - 1, false)
            }
            _ if draft.extended && draft.chance(if self.setting.in_group() { 80 } else { 35 }) => {
                self.stage()
            }
            _ => self.primitive(false),
        }
    }
}

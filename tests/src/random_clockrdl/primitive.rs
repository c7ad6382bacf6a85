//! Relations with random state and transitions.

use super::{
    Construct,
    buffer::Buffer,
    code::Code,
    draft::Draft,
    expression::EMPTY_QUEUE,
    gauge::Gauge,
    scope::{Mode, Role, Scope, Variable, Writes},
    shared::Setting,
    signature::{Section, Signature, Sort},
    types::{ITEM, Type, WIDTH},
};
use crate::text::braces;

/// The clock that shows a relation's state. Instances mostly leave it to its default.
pub(super) const PROBE: &str = "probe";

/// Fills in `signature`, and returns the relation's text. With `standalone`, only clocks lack defaults.
pub(super) fn relation(
    draft: &Draft,
    signature: &mut Signature,
    standalone: bool,
    setting: &Setting,
) -> String {
    let mut writer = Writer {
        scope: Scope::new(draft),
        signature,
        clocks: ["a", "b", "c"][..draft.count(1..=3)].to_vec(),
        gauges: Vec::new(),
        untyped_queues: Vec::new(),
        buffer: None,
    };
    writer.declare_inputs(standalone);
    writer.declare_state(standalone);
    if draft.extended {
        writer.declare_extensions(setting);
    }
    let transitions = if writer.untyped_queues.is_empty()
        && writer.buffer.is_none()
        && draft.maybe(2, Construct::EmptyBody)
    {
        Vec::new()
    } else {
        writer.transitions()
    };
    writer.signature.header(&writer.scope) + &braces(&transitions)
}

struct Writer<'a> {
    scope: Scope<'a>,
    signature: &'a mut Signature,
    clocks: Vec<&'static str>,
    gauges: Vec<Gauge>,
    /// Variables that start as `{||}`, with the types that their elements have to get.
    untyped_queues: Vec<(String, Type)>,
    buffer: Option<Buffer>,
}

impl Writer<'_> {
    fn declare_inputs(&mut self, standalone: bool) {
        let Self { scope, signature, .. } = self;
        let draft = scope.draft;
        if !standalone && draft.chance(25) {
            signature.add_value(scope, Section::Parameter, Type::random(draft, 1), true);
        }
        if !standalone && draft.maybe(15, Construct::TypePerInstance) {
            signature.add(ITEM, Section::Parameter, Sort::AnyValue, None);
            scope.slots.push(Variable { name: ITEM.into(), ty: Type::Item, role: Role::Reserved });
        }
        for clock in &self.clocks {
            signature.add_clock(scope, clock);
        }
        signature.add(PROBE, Section::Clock, Sort::Clock, Some(format!("clock[{PROBE}]")));
        if draft.maybe(15, Construct::SizePerInstance) {
            signature.add(WIDTH, Section::Constant, Sort::Between(1, 4), Some("2".into()));
            scope.slots.push(Variable {
                name: WIDTH.into(),
                ty: Type::Int,
                role: Role::Bounded(4),
            });
        }
        for _ in 0..draft.below(3) {
            let ty = if draft.chance(40) {
                Type::Array(Box::new(Type::random(draft, draft.below(2))), draft.count(2..=5))
            } else {
                Type::random(draft, 1)
            };
            signature.add_value(scope, Section::Constant, ty, !standalone && draft.chance(20));
        }
    }

    fn declare_state(&mut self, standalone: bool) {
        let draft = self.scope.draft;
        for _ in 0..draft.pick(&[0, 1, 1, 2]) {
            let gauge = Gauge::new(draft);
            self.signature.add_gauge(&gauge);
            // Any other assignment would mostly cost it its narrow range.
            let role = if draft.chance(25) { Role::State } else { Role::Reserved };
            self.scope.slots.push(Variable { name: gauge.name.clone(), ty: Type::Int, role });
            self.gauges.push(gauge);
        }
        for _ in 0..draft.count(usize::from(self.gauges.is_empty())..=3) {
            let (ty, required) =
                (Type::random(draft, draft.count(1..=3)), !standalone && draft.chance(10));
            match ty {
                Type::Queue(element) if draft.chance(40) => {
                    self.untyped_queues.push((draft.fresh("q"), *element));
                }
                _ => self.signature.add_value(&mut self.scope, Section::Variable, ty, required),
            }
        }
        if self.has_slot(WIDTH) {
            self.declare_dependent(draft.fresh("v"), Type::WideArray, format!("array({WIDTH})"));
        }
        if self.has_slot(ITEM) {
            self.declare_dependent(draft.fresh("v"), Type::Item, ITEM.into());
            self.untyped_queues.push((draft.fresh("q"), Type::Item));
        }
        for (name, element) in self.untyped_queues.clone() {
            draft.note(Construct::QueueTypedByUse);
            self.declare_dependent(name, Type::Queue(Box::new(element)), EMPTY_QUEUE.into());
        }
    }

    /// It comes last, because defaults can use neither `ref`s nor `dead`.
    fn declare_extensions(&mut self, setting: &Setting) {
        let draft = self.scope.draft;
        if draft.chance(35) {
            let buffer = Buffer::new(draft);
            self.signature.add(
                &buffer.name,
                Section::Variable,
                Sort::Dependent,
                Some(buffer.start.clone()),
            );
            self.buffer = Some(buffer);
        }
        for shared in setting.refer(draft, self.signature, 80) {
            self.scope.slots.push(shared.variable);
            self.gauges.extend(shared.gauge);
        }
        if draft.chance(if setting.in_group() { 90 } else { 40 }) {
            self.scope.mortal_clocks = self.clocks.clone();
        }
    }

    fn has_slot(&self, name: &str) -> bool {
        self.scope.slots.iter().any(|slot| slot.name == name)
    }

    fn declare_dependent(&mut self, name: String, ty: Type, default: String) {
        self.signature.add(&name, Section::Variable, Sort::Dependent, Some(default));
        self.scope.slots.push(Variable { name, ty, role: Role::State });
    }

    fn transitions(&mut self) -> Vec<String> {
        let draft = self.scope.draft;
        let risk = draft.pick(&[3, 8, 8, 20]);
        // Each clock can tick alone, and the first under no guard, so that few specs get stuck.
        let mut steps: Vec<Vec<&str>> = self.clocks.iter().map(|&clock| vec![clock]).collect();
        steps.extend((0..draft.below(3)).map(|_| self.some_clocks()));
        let mut transitions = Vec::new();
        for (index, clocks) in steps.iter().enumerate() {
            if steps[..index].contains(clocks) {
                draft.note(Construct::OverlappingTransitions);
            }
            transitions.push(self.transition(clocks, index > 0 && draft.chance(75), risk));
        }
        if draft.maybe(if draft.extended { 40 } else { 15 }, Construct::ClocklessTransition) {
            // A fault here would come back in nearly every step.
            transitions.push(self.transition(&[], draft.chance(80), draft.pick(&[0, 0, 0, 3])));
        }
        if let Some(buffer) = &self.buffer {
            transitions.splice(0..0, buffer.transitions(draft, &self.clocks));
        }
        draft.shuffle(&mut transitions);
        if !self.scope.mortal_clocks.is_empty() && draft.chance(75) {
            let (clock, death) = (draft.pick(&self.clocks), self.scope.death());
            transitions.insert(0, format!("[{}] {{{clock} {PROBE}}} [{death}];", self.parity()));
        }
        for (name, element) in self.untyped_queues.clone() {
            let position = draft.below(transitions.len() + 1);
            transitions.insert(position, self.filling(&Code::atom(name), &element, risk));
        }
        transitions.push(format!("[{}] {{{PROBE}}};", self.parity()));
        transitions
    }

    fn some_clocks(&self) -> Vec<&'static str> {
        let mut clocks = self.clocks.clone();
        self.scope.draft.shuffle(&mut clocks);
        clocks.truncate(self.scope.draft.count(1..=clocks.len()));
        clocks
    }

    fn transition(&mut self, clocks: &[&str], guarded: bool, risk: usize) -> String {
        let (draft, scope) = (self.scope.draft, &mut self.scope);
        if clocks.len() > 1 {
            draft.note(Construct::JointTransition);
        }
        let gauge = draft.choose(&self.gauges).filter(|_| risk > 0 && draft.chance(70));
        let (mut guard, movement) = match gauge.map(|gauge| gauge.some_move(draft)) {
            Some(movement) => (movement.guard, Some(movement.action)),
            None => (None, None),
        };
        if guarded && (guard.is_none() || draft.chance(25)) {
            draft.note(Construct::Guard);
            let risk = if draft.maybe(25, Construct::RiskyGuard) { 50 } else { risk };
            scope.mode = Mode { writes: Writes::Nothing, risk, calls: 2 };
            let test = scope.expression(&Type::Bool, draft.count(1..=3));
            let operator = draft.pick(&["&", "&", "|"]);
            guard = Some(guard.map_or(test.clone(), |own| own.binary(operator, &test)));
        }

        scope.mode = Mode { writes: Writes::State, risk, calls: 2 };
        let action = match (movement, draft.below(10)) {
            (movement, 0) | (movement @ Some(_), 1..4) => movement,
            (None, 1..5) => Some(scope.statement(2)),
            (movement, _) => {
                let mut statements = scope.in_block(|it| it.statements(draft.count(1..=3), 1));
                if let Some(movement) = movement {
                    // A local may hide a gauge, so the move stands outside their block.
                    statements = vec![braces(&statements), movement];
                    draft.shuffle(&mut statements);
                }
                Some(braces(&statements))
            }
        };
        let guard = guard.map_or(String::new(), |guard| format!("[{guard}] "));
        let action = action.map_or(String::new(), |action| format!(" [{action}]"));
        let quiet = self.clocks.iter().filter(|clock| !clocks.contains(clock));
        let absent = quiet.filter(|_| draft.extension(25, Construct::Absence));
        let listed = clocks.iter().map(|&clock| clock.to_owned());
        let listed = draft.list(listed.chain(absent.map(|clock| format!("!{clock}"))));
        format!("{guard}{{{listed}}}{action};")
    }

    /// The transition that gives an empty queue its type. Other uses may well come before it.
    fn filling(&mut self, queue: &Code, element: &Type, risk: usize) -> String {
        let scope = &mut self.scope;
        scope.mode = Mode { writes: Writes::State, risk, calls: 1 };
        // The queue itself says nothing about its type.
        let slots = scope.slots.clone();
        scope.slots.retain(|slot| self.untyped_queues.iter().all(|it| it.0 != slot.name));
        let element =
            scope.in_mode(Mode { calls: 0, ..scope.mode }, |it| it.expression(element, 1));
        scope.slots = slots;
        let guard = if scope.draft.chance(75) {
            format!("[{}] ", scope.has_room(queue))
        } else {
            String::new()
        };
        format!(
            "{guard}{{{}}} [{}];",
            scope.draft.pick(&self.clocks),
            scope.add_to(queue, &element)
        )
    }

    /// Tests see only which steps are allowed, so one guard has to depend on much of the state.
    fn parity(&self) -> Code {
        let draft = self.scope.draft;
        let variables =
            [Section::Variable, Section::Ref].map(|it| self.signature.names(it)).concat();
        let state = self.scope.slots.iter().filter(|slot| variables.contains(&slot.name));
        let terms = state.map(|variable| digest(draft, &variable.code(), &variable.ty));
        let buffered = self.buffer.iter().map(|buffer| {
            digest(draft, &Code::atom(&buffer.name), &Type::Queue(Box::new(Type::Int)))
        });
        sum(terms.chain(buffered)).binary("%", &Code::int(2)).binary("=", &Code::int(0))
    }
}

/// A small number that changes with most changes of `value`.
fn digest(draft: &Draft, value: &Code, ty: &Type) -> Code {
    let (zero, one) = (Code::int(0), Code::int(1));
    match ty {
        // An odd modulus, so that wrapping round at a power of two shows.
        Type::Int => value.binary("%", &Code::int(draft.pick(&[7, 11, 13]))),
        Type::Bool => value.select(&one, &zero),
        Type::Item => value.binary("=", &Code::atom(ITEM)).select(&one, &zero),
        Type::WideArray => digest(draft, &value.index(&zero), &Type::Int),
        Type::Array(element, size) => {
            let skipped = if element.is_scalar() { 0 } else { draft.below(*size) };
            let indices = (skipped..*size).map(|index| Code::int(index as i64));
            sum(indices.map(|index| digest(draft, &value.index(&index), element)))
        }
        Type::Record(fields) => {
            sum(fields.iter().map(|(name, ty)| digest(draft, &value.member(name), ty)))
        }
        Type::Queue(element) => {
            let end = digest(draft, &value.member(draft.pick(&["first", "last"])), element);
            value.member("isEmpty").select(&zero, &value.member("size").binary("+", &end))
        }
    }
}

fn sum(terms: impl Iterator<Item = Code>) -> Code {
    terms.reduce(|sum, term| sum.binary("+", &term)).unwrap_or_else(|| Code::int(0))
}

//! Turns checked rules into one procedure that judges an instant.

mod expression;
mod memory;
mod rule;
mod statement;

use rustc_hash::FxHashMap;

use super::{
    LEXICON,
    tree::{self, EventId, Head, Kind, Program},
};
use crate::{
    ir::{
        Block, Body, Breach, BreachKind, Event, Expr, Local, LocalId, Monitor, Number, Origin,
        Port, Procedure, State, StateVariable, Statement, Type, Value, Variable,
    },
    limits,
    source::{Class, Problem, Problems, Sources, Span},
};
use memory::Memory;

/// The first two parameters.
const NOW: LocalId = LocalId(0);
const EVENTS: LocalId = LocalId(1);

struct Lowering<'a> {
    program: &'a Program,
    sources: &'a Sources,
    locals: Vec<Local>,
    state: Vec<State>,
    /// The parameter for each member that is read.
    members: FxHashMap<(EventId, usize), LocalId>,
    memory: Memory,
    /// A bit for each of `breaches`.
    failed: LocalId,
    breaches: Vec<Breach>,
    breach_at: FxHashMap<(Span, BreachKind), usize>,
    /// The position of the rule in hand.
    rule: usize,
    /// The state of its deadlines: whether each is running, and since when.
    deadlines: Vec<[Expr; 2]>,
    /// When it woke, if it asks.
    woke: Option<Expr>,
    when: When,
}

/// What is known about the events where code runs.
enum When {
    /// These occur for certain.
    Instant(Vec<EventId>),
    /// After the rules of an instant, with no events.
    Gap,
    /// Before the first instant, at time 0.
    Start,
}

/// The parts of an instant, in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Start,
    Store,
    Transitions,
    Events,
    Once,
    Always,
    Spans,
    Gap,
}

/// After an error, the monitor has its events and no rules.
pub(crate) fn lower(program: &Program, sources: &Sources, problems: &mut Problems) -> Monitor {
    let rules = if problems.check().is_ok() { &program.rules[..] } else { &[] };
    let mut lowering = Lowering::new(program, sources);
    let parameters = lowering.failed.0;
    let mut parts = Vec::new();
    for (position, rule) in rules.iter().enumerate() {
        lowering.rule = position;
        parts.extend(lowering.rule(rule));
    }
    let block = lowering.assemble(parts);
    if lowering.breaches.len() > limits::BREACHES {
        problems.add(
            Problem::unplaced(format!(
                "the rules can be broken in more than {} ways",
                limits::BREACHES
            ))
            .class(Class::Limit),
        );
        return lower(program, sources, problems);
    }
    let origin = |rule: &tree::Rule| Origin {
        label: rule.label.clone(),
        quote: rule.quote(sources),
        span: rule.span,
        docs: Vec::new(),
    };
    let Lowering { locals, state, failed, breaches, .. } = lowering;
    Monitor {
        name: String::new(),
        time: ty(program.time, program),
        events: program.events.iter().map(|event| lower_event(event, program)).collect(),
        imports: program.imports.clone(),
        rules: rules.iter().map(origin).collect(),
        breaches,
        judge: Procedure {
            name: "the rules".to_owned(),
            state,
            parameters,
            body: Body { locals, block },
            results: vec![read(failed)],
        },
    }
}

fn lower_event(event: &tree::Event, program: &Program) -> Event {
    let member = |member: &tree::Member| {
        (
            Port { name: member.name.clone(), ty: ty(member.ty, program), is_optional: false },
            member.is_read,
        )
    };
    Event { name: event.name.clone(), members: event.members.iter().map(member).collect() }
}

fn ty(ty: tree::Type, program: &Program) -> Type {
    Type::Number(match ty {
        tree::Type::Bool => return Type::Bool,
        tree::Type::Text => return Type::Text(program.text_capacity),
        tree::Type::I32 => return Type::Int,
        tree::Type::F32 => Number::F32,
        tree::Type::F64 => Number::F64,
        tree::Type::Integer { is_signed, bits } => match (is_signed, bits) {
            (true, 8) => Number::I8,
            (true, 16) => Number::I16,
            (true, _) => Number::I64,
            (false, 8) => Number::U8,
            (false, 16) => Number::U16,
            (false, 32) => Number::U32,
            (false, _) => Number::U64,
        },
    })
}

fn read(local: LocalId) -> Expr {
    Expr::Variable(Variable::Local(local))
}

fn assign(place: &Expr, value: Expr) -> Statement {
    Statement::Assign { place: place.clone(), value }
}

fn branch(condition: Expr, then: Block, otherwise: Block) -> Block {
    match condition {
        Expr::Bool(true) => then,
        Expr::Bool(false) => otherwise,
        _ if then.is_empty() && otherwise.is_empty() => Block::new(),
        _ if then.is_empty() => vec![Statement::If {
            condition: condition.inverted(),
            then: otherwise,
            otherwise: then,
        }],
        _ => vec![Statement::If { condition, then, otherwise }],
    }
}

fn when(condition: Expr, then: Block) -> Block {
    branch(condition, then, Block::new())
}

impl<'a> Lowering<'a> {
    fn new(program: &'a Program, sources: &'a Sources) -> Self {
        let local = |name: &str, ty| Local { name: name.to_owned(), ty };
        let mut locals = vec![
            local("now", ty(program.time, program)),
            local("events", Type::Bits(program.events.len())),
        ];
        let mut members = FxHashMap::default();
        for (id, event) in program.events.iter().enumerate() {
            for (position, member) in event.members.iter().enumerate().filter(|it| it.1.is_read) {
                members.insert((EventId(id), position), LocalId(locals.len()));
                locals.push(local(
                    &format!("{}.{}", event.name, member.name),
                    ty(member.ty, program),
                ));
            }
        }
        let failed = LocalId(locals.len());
        locals.push(local("failed", Type::Bits(0)));
        let (state, memory, breaches, breach_at, deadlines) = Default::default();
        let when = When::Instant(Vec::new());
        Self {
            program,
            sources,
            locals,
            state,
            members,
            memory,
            failed,
            breaches,
            breach_at,
            rule: 0,
            deadlines,
            woke: None,
            when,
        }
    }

    fn assemble(&mut self, mut parts: Vec<(Phase, Block)>) -> Block {
        self.when = When::Instant(Vec::new());
        parts.insert(0, (Phase::Start, self.initial_texts()));
        parts.push((Phase::Store, self.store()));
        parts.sort_by_key(|part| part.0);
        let later = parts.split_off(parts.partition_point(|part| part.0 == Phase::Start));
        let mut start = Vec::from_iter(parts.into_iter().flat_map(|part| part.1));

        let bits = Type::Bits(self.breaches.len());
        let mut block = vec![Statement::Let(self.failed, Expr::constant(bits.zero(), &bits))];
        self.locals[self.failed.0].ty = bits;
        if !start.is_empty() {
            let has_started = self.add_state("has started", Type::Bool);
            start.push(assign(&has_started, Expr::Bool(true)));
            block.extend(when(has_started.inverted(), start));
        }
        block.extend(later.into_iter().flat_map(|part| part.1));
        block
    }

    fn ty(&self, of: tree::Type) -> Type {
        ty(of, self.program)
    }

    fn add_local(&mut self, name: &str, ty: Type) -> LocalId {
        self.locals.push(Local { name: name.to_owned(), ty });
        LocalId(self.locals.len() - 1)
    }

    /// It starts at zero.
    fn add_state(&mut self, name: &str, ty: Type) -> Expr {
        self.add_state_with(StateVariable::new(name, ty.clone()), ty.zero())
    }

    fn add_state_with(&mut self, variable: StateVariable, initial: Value) -> Expr {
        self.state.push(State { owner: String::new(), variable, initial, note: String::new() });
        Expr::Variable(Variable::State(self.state.len() - 1))
    }

    /// Records that the rule in hand is broken at `span`.
    fn breach(&mut self, span: Span, kind: BreachKind) -> Statement {
        let position = *self.breach_at.entry((span, kind)).or_insert_with(|| {
            self.breaches.push(Breach {
                rule: self.rule,
                kind,
                quote: match kind {
                    BreachKind::TwoStates => self.program.rules[self.rule].quote(self.sources),
                    _ => self.sources.quote(span, &LEXICON),
                },
            });
            self.breaches.len() - 1
        });
        Statement::SetBit { row: read(self.failed), index: Expr::Int(position as i32) }
    }
}

fn phase(head: &Head) -> Phase {
    match head {
        Head::Machine(_) => Phase::Store,
        Head::On { triggers, .. }
            if triggers.iter().any(|it| matches!(it.kind, Kind::Transition(..))) =>
        {
            Phase::Transitions
        }
        Head::On { .. } => Phase::Events,
        Head::Once(_) => Phase::Once,
        Head::Always => Phase::Always,
        Head::Span { .. } => Phase::Spans,
    }
}

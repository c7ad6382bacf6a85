//! Expands calls, and turns each statement into constraints of CCSL.

mod expression;
mod number;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    resolve::{Names, Unknown, too_deep, unknown_clock},
    syntax::{Body, Call, Macro, Specification, Statement, StatementKind},
};
use crate::{
    frontend::ccsl::ast::{
        Clock, ClockKind, Constraint, ConstraintKind, Expr, ExprKind, Item, Spec,
    },
    limits,
    source::{Name, Problem, Problems, Reported, Span},
};
use number::Value;

/// About the memory that a name or a number takes in the tree, beside its text.
const NODE_BYTES: usize = 64;

/// Fails only at a limit, which ends the expansion. Other errors cost just their own number.
type Expanded<T> = Result<T, Reported>;

struct Expander<'a> {
    macros: &'a [Macro],
    names: &'a Names<'a>,
    problems: &'a mut Problems,
    unknown: Unknown,
    /// In order of appearance.
    clocks: Vec<Name>,
    seen: FxHashSet<String>,
    constraints: Vec<Constraint>,
    /// Each label that is taken, with the last suffix that was tried on it.
    labels: FxHashMap<String, usize>,
    /// The `xor`s of the definition at hand.
    exclusions: Vec<(Vec<Expr>, Span)>,
    /// The statement of the top level that is being expanded.
    outermost: Span,
    statements: usize,
    bytes: usize,
    /// The part of `bytes` that went into `exclusions`, which an enclosing `xor` does not copy.
    copied_bytes: usize,
}

/// One expansion of a macro, or the top level.
#[derive(Default)]
struct Frame<'a> {
    clocks: FxHashMap<&'a str, String>,
    numbers: FxHashMap<&'a str, Value>,
    /// What its labels start with.
    path: String,
    depth: usize,
}

pub(super) fn expand(
    specification: &Specification,
    names: &Names,
    problems: &mut Problems,
) -> Spec {
    let mut expander = Expander {
        macros: &specification.macros,
        names,
        problems,
        unknown: Unknown::default(),
        clocks: Vec::new(),
        seen: FxHashSet::default(),
        constraints: Vec::new(),
        labels: FxHashMap::default(),
        exclusions: Vec::new(),
        outermost: specification.name.span,
        statements: 0,
        bytes: 0,
        copied_bytes: 0,
    };
    if expander.body(&specification.body, &Frame::default()).is_err() {
        expander.constraints.clear();
        expander.clocks.retain(|clock| names.top_level.contains(clock.text.as_str()));
    }
    let clocks = expander.clocks.into_iter().map(|name| {
        let (kind, span) = (ClockKind::Visible, name.span);
        Item::Clock(Clock { docs: Arc::default(), kind, name, definition: None, span })
    });
    let items = clocks.chain(expander.constraints.into_iter().map(Item::Constraint)).collect();
    Spec { docs: Arc::default(), name: specification.name.clone(), items }
}

impl Expander<'_> {
    fn body(&mut self, body: &Body, frame: &Frame) -> Expanded<()> {
        for clock in &body.listed {
            self.name(clock, frame)?;
        }
        let mut position = 0;
        let mut next_label = |keyword: &str| {
            position += 1;
            format!("{}{keyword}_{}", frame.path, position - 1)
        };
        for statement in &body.statements {
            if frame.depth == 0 {
                self.outermost = statement.span;
            }
            self.statements += 1;
            if self.statements > limits::INSTANCES {
                return Err(self.too_large(&format!("{} statements", limits::INSTANCES)));
            }
            self.statement(statement, frame, &mut next_label)?;
        }
        Ok(())
    }

    fn statement(
        &mut self,
        statement: &Statement,
        frame: &Frame,
        next_label: &mut dyn FnMut(&str) -> String,
    ) -> Expanded<()> {
        let kind = match &statement.kind {
            StatementKind::Precedence { left, right, strict, bounds } => {
                let (left, right) = (self.clock(left, frame)?, self.clock(right, frame)?);
                let (ahead, max) = self.bounds(bounds, frame)?;
                ConstraintKind::Precedence { left, right, strict: *strict, ahead, max }
            }
            StatementKind::Alternates(left, right) => {
                ConstraintKind::Alternates(self.clock(left, frame)?, self.clock(right, frame)?)
            }
            StatementKind::Subclock(left, right) => {
                ConstraintKind::Subclock(self.clock(left, frame)?, self.clock(right, frame)?)
            }
            StatementKind::Synchronizes(left, right) => {
                ConstraintKind::Equals(self.clock(left, frame)?, self.clock(right, frame)?)
            }
            StatementKind::Exclusion(clocks) => ConstraintKind::Exclusive(
                clocks.iter().map(|clock| self.clock(clock, frame)).collect::<Expanded<_>>()?,
            ),
            StatementKind::Mention(clock) => return self.name(clock, frame).map(|_| ()),
            StatementKind::Call(call) => {
                return self.call(call, next_label(&call.name.text), frame);
            }
            StatementKind::Definition(defined, value) => {
                let defined = self.name(defined, frame)?;
                let label = format!("{}{}", frame.path, defined.text);
                let kind = ConstraintKind::Equals(named(defined), self.expression(value, frame)?);
                self.constrain(label, kind, statement.span)?;
                for (operands, span) in std::mem::take(&mut self.exclusions) {
                    let kind = ConstraintKind::Exclusive(operands);
                    self.constrain(next_label(kind.keyword()), kind, span)?;
                }
                return Ok(());
            }
        };
        self.constrain(next_label(kind.keyword()), kind, statement.span)
    }

    fn call(&mut self, call: &Call, label: String, caller: &Frame) -> Expanded<()> {
        let Some(&index) = self.names.callees.get(&call.name.span) else { return Ok(()) };
        if caller.depth == limits::NESTING {
            return Err(self.problems.error(too_deep(call)));
        }
        self.spend(label.len())?;
        let Macro { parameters, body, .. } = &self.macros[index];
        let mut frame = Frame { path: label + ".", depth: caller.depth + 1, ..Frame::default() };
        for (parameter, argument) in parameters.clocks.iter().zip(&call.clocks) {
            self.spend(parameter.text.len())?;
            frame.clocks.insert(&parameter.text, self.name(argument, caller)?.text);
        }
        for (parameter, argument) in parameters.numbers.iter().zip(&call.numbers) {
            self.spend(parameter.text.len())?;
            frame.numbers.insert(&parameter.text, self.evaluate(argument, caller)?);
        }
        self.body(body, &frame)
    }

    fn constrain(&mut self, wanted: String, kind: ConstraintKind, span: Span) -> Expanded<()> {
        self.spend(wanted.len())?;
        let mut text = wanted.clone();
        while self.labels.contains_key(&text) {
            let suffix = self.labels.entry(wanted.clone()).or_default();
            *suffix += 1;
            text = format!("{wanted}_{suffix}");
        }
        self.labels.insert(text.clone(), 1);
        let label = Some(Name { text, span });
        self.constraints.push(Constraint { docs: Arc::default(), label, kind, span });
        Ok(())
    }

    fn clock(&mut self, written: &Name, frame: &Frame) -> Expanded<Expr> {
        self.name(written, frame).map(named)
    }

    /// The clock that a name stands for in this frame, which has appeared from then on.
    fn name(&mut self, written: &Name, frame: &Frame) -> Expanded<Name> {
        let argument = |text: &str| frame.clocks.get(text).map(String::as_str);
        let pieces: Vec<&str> = match argument(&written.text) {
            Some(whole) => vec![whole],
            None => written.text.split('_').map(|piece| argument(piece).unwrap_or(piece)).collect(),
        };
        let length = pieces.iter().map(|piece| piece.len()).fold(0, usize::saturating_add);
        self.spend(length.saturating_add(written.text.len()))?;
        let name = Name { text: pieces.join("_"), span: written.span };

        let Names { top_level, unsettled, .. } = self.names;
        if unsettled.contains(&name.span) && !top_level.contains(name.text.as_str()) {
            self.unknown.report(name.span, self.problems, || {
                unknown_clock(&name, top_level.iter().copied())
                    .related(self.outermost, "in this call")
            });
        }
        if self.seen.insert(name.text.clone()) {
            self.clocks.push(name.clone());
        }
        Ok(name)
    }

    /// Pays for one node with so much text, before it is made.
    fn spend(&mut self, text_bytes: usize) -> Expanded<()> {
        self.bytes = self.bytes.saturating_add(text_bytes).saturating_add(NODE_BYTES);
        if self.bytes > limits::EXPANSION_BYTES {
            return Err(self.too_large(&format!("{} MiB", limits::EXPANSION_BYTES >> 20)));
        }
        Ok(())
    }

    fn too_large(&mut self, limit: &str) -> Reported {
        let message = format!("the specification expands to more than {limit}");
        self.problems.error(Problem::limit(self.outermost, message))
    }

    /// Reports a fault that may be due to the arguments of a call.
    fn report(&mut self, problem: Problem, frame: &Frame) {
        let in_call = frame.depth > 0;
        self.problems.add(if in_call {
            problem.related(self.outermost, "in this call")
        } else {
            problem
        });
    }
}

fn named(name: Name) -> Expr {
    Expr { span: name.span, kind: ExprKind::Name(name) }
}

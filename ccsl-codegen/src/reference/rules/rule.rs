//! When a rule's body runs, and what its statements do.

use ccsl_rt::BreachKind;

use super::{
    Breach, Interpreter, Reading,
    expression::{Evaluation, Lack, is_prompted},
    memory::Variable,
    operators, text,
};
use crate::{
    frontend::rules::tree::{Block, Comparison, Expr, Head, RuleId, Statement, Value},
    source::Span,
};

impl Interpreter<'_> {
    pub(super) fn initialise(&mut self, id: RuleId) {
        let rule = &self.program.rules[id.0];
        if matches!(rule.head, Head::On { at_start: true, .. }) {
            self.block(id, &rule.body);
            self.stop_answered_deadlines(id);
        }
    }

    pub(super) fn run(&mut self, id: RuleId) {
        let rule = &self.program.rules[id.0];
        self.break_late_deadlines(id);
        let is_due = match &rule.head {
            Head::Always => true,
            Head::On { triggers, .. } => triggers.iter().any(|it| is_prompted(it, &self.memory)),
            Head::Once(condition) => self.rises(id, condition),
            Head::Span { from, to } => self.wake_or_sleep(id, from.as_ref(), to.as_ref()),
            Head::Machine(states) => {
                if self.memory.occurring(states) > 1 {
                    self.breach(id, rule.span, BreachKind::TwoStates, &[]);
                }
                false
            }
        };
        if is_due {
            self.block(id, &rule.body);
        }
        self.stop_answered_deadlines(id);
    }

    pub(super) fn note_gap(&mut self, id: RuleId) {
        let (Head::Once(condition) | Head::Span { from: Some(condition), .. }) =
            &self.program.rules[id.0].head
        else {
            return;
        };
        // A span that is awake does not ask in the next instant.
        if self.progress[id.0].awake_since.is_none() {
            self.progress[id.0].held_in_gap =
                self.evaluate(id, |it| it.holds(condition)).unwrap_or(false);
        }
    }

    /// Is it awake afterwards?
    fn wake_or_sleep(&mut self, id: RuleId, from: Option<&Expr>, to: Option<&Expr>) -> bool {
        if self.progress[id.0].awake_since.is_some() {
            if to.is_some_and(|to| self.holds(id, to)) {
                self.progress[id.0].awake_since = None;
            }
        } else if from.is_some_and(|from| self.rises(id, from)) {
            self.progress[id.0].awake_since = Some(self.memory.now.clone());
        }
        self.progress[id.0].awake_since.is_some()
    }

    fn rises(&mut self, id: RuleId, condition: &Expr) -> bool {
        self.holds(id, condition)
            && (!self.progress[id.0].held_in_gap || is_prompted(condition, &self.memory))
    }

    /// For a condition that is no statement. Without a result it is false.
    fn holds(&mut self, id: RuleId, condition: &Expr) -> bool {
        self.evaluate(id, |it| it.holds(condition)).unwrap_or_else(|lack| {
            if let Lack::Fault(fault) = lack {
                let operands = std::slice::from_ref(condition);
                self.breach(id, condition.span, BreachKind::Fault(fault), operands);
            }
            false
        })
    }

    fn break_late_deadlines(&mut self, id: RuleId) {
        for (position, deadline) in self.program.rules[id.0].deadlines.iter().enumerate() {
            let Some(start) = self.progress[id.0].deadlines[position].clone() else { continue };
            let waited = self.evaluate(id, |it| it.time_since(&start.time));
            if operators::compare(Comparison::Greater, &waited, &deadline.limit) {
                self.reaction.breaches.push(Breach {
                    rule: id,
                    span: deadline.span,
                    kind: BreachKind::Late,
                    readings: Vec::new(),
                    since: self.progress[id.0].deadlines[position].take(),
                });
            }
        }
    }

    fn stop_answered_deadlines(&mut self, id: RuleId) {
        for (position, deadline) in self.program.rules[id.0].deadlines.iter().enumerate() {
            if self.progress[id.0].deadlines[position].is_some() && self.holds(id, &deadline.answer)
            {
                self.progress[id.0].deadlines[position] = None;
            }
        }
    }

    fn block(&mut self, id: RuleId, block: &Block) {
        for statement in block {
            self.statement(id, statement);
        }
    }

    /// `None` if an expression has no result, so that the statement does nothing.
    fn statement(&mut self, id: RuleId, statement: &Statement) -> Option<()> {
        match statement {
            Statement::Check(condition) => {
                if !self.decide(id, condition)? {
                    let operands = std::slice::from_ref(condition);
                    self.breach(id, condition.span, BreachKind::Failed, operands);
                }
            }
            Statement::Await(position) => {
                self.progress[id.0].deadlines[*position].get_or_insert(self.memory.now.clone());
            }
            Statement::If(branches, otherwise) => {
                let mut chosen = otherwise;
                for (condition, body) in branches {
                    if self.decide(id, condition)? {
                        chosen = body;
                        break;
                    }
                }
                self.block(id, chosen);
            }
            Statement::Print(items, span) => {
                let values = items.iter().map(|it| Some((self.need(id, it, *span)?, it.ty)));
                let line = text::line(&values.collect::<Option<Vec<_>>>()?);
                self.reaction.prints.push((id, line));
            }
            Statement::Assign(variable, value, span) => {
                let (value, time) = (self.need(id, value, *span)?, self.memory.now.time.clone());
                self.memory.variables[variable.0] = Variable { value, time };
            }
        }
        Some(())
    }

    fn decide(&mut self, id: RuleId, condition: &Expr) -> Option<bool> {
        Some(self.need(id, condition, condition.span)? == Value::Bool(true))
    }

    /// The value of an expression in a statement. A fault is laid at `span`.
    fn need(&mut self, id: RuleId, expr: &Expr, span: Span) -> Option<Value> {
        match self.evaluate(id, |it| it.value(expr)) {
            Ok(value) => return Some(value),
            Err(Lack::Unseen) => self.progress[id.0].skips += 1,
            Err(Lack::Fault(fault)) => {
                self.breach(id, span, BreachKind::Fault(fault), std::slice::from_ref(expr));
            }
        }
        None
    }

    /// Evaluates the `causes` once more, to note what they read.
    fn breach(&mut self, id: RuleId, span: Span, kind: BreachKind, causes: &[Expr]) {
        let readings: Vec<Reading> = self.evaluate(id, |evaluation| {
            evaluation.readings = Some(Vec::new());
            causes.iter().for_each(|cause| _ = evaluation.value(cause));
            evaluation.readings.take().unwrap_or_default()
        });
        let since = self.progress[id.0].awake_since.clone();
        self.reaction.breaches.push(Breach { rule: id, span, kind, readings, since });
    }

    fn evaluate<T>(&mut self, id: RuleId, work: impl FnOnce(&mut Evaluation) -> T) -> T {
        let progress = &mut self.progress[id.0];
        let mut evaluation = Evaluation {
            memory: &self.memory,
            time: self.program.time,
            awake_since: progress.awake_since.as_ref(),
            is_in_doubt: false,
            readings: None,
        };
        let result = work(&mut evaluation);
        if evaluation.is_in_doubt && !std::mem::replace(&mut progress.is_in_doubt, true) {
            self.reaction.doubts.push(id);
        }
        result
    }
}

//! When the body of a rule runs: triggers, rising conditions, spans and deadlines.

use std::collections::BTreeSet;

use super::{Lowering, Phase, When, assign, branch, expression::implied, phase, when};
use crate::{
    frontend::rules::tree::{self, Head, Kind, Rule},
    ir::{Block, BreachKind, Comparison, Expr, Logic, StateVariable, Statement, Type, Value},
};

impl Lowering<'_> {
    pub(super) fn rule(&mut self, rule: &Rule) -> Vec<(Phase, Block)> {
        let (label, time) = (&rule.label, self.ty(self.program.time));
        let deadline = |_| {
            [
                self.add_state(&format!("{label} is waiting"), Type::Bool),
                self.add_state(&format!("{label} since"), time.clone()),
            ]
        };
        (self.deadlines, self.woke) = (rule.deadlines.iter().map(deadline).collect(), None);

        let mut parts = Vec::new();
        let mut block = self.expire_deadlines(rule);
        block.extend(match &rule.head {
            Head::Always => self.block(&rule.body),
            Head::Machine(states) if states.len() < 2 => Block::new(),
            Head::Machine(states) => when(
                self.at_most_one(states).inverted(),
                vec![self.breach(rule.span, BreachKind::TwoStates)],
            ),
            Head::On { at_start, triggers } => {
                if *at_start {
                    let start = self.at(When::Start, |this| {
                        [this.block(&rule.body), this.answer_deadlines(rule)].concat()
                    });
                    parts.push((Phase::Start, start));
                }
                self.on(triggers, &rule.body)
            }
            Head::Once(condition) => self.rising(condition, &mut parts, |this| {
                this.assuming(implied(condition, true), |this| this.block(&rule.body))
            }),
            Head::Span { from, to } => self.span(from.as_ref(), to.as_ref(), rule, &mut parts),
        });
        block.extend(self.answer_deadlines(rule));
        parts.push((phase(&rule.head), block));
        parts
    }

    fn at(&mut self, when: When, lower: impl FnOnce(&mut Self) -> Block) -> Block {
        let outer = std::mem::replace(&mut self.when, when);
        let block = lower(self);
        self.when = outer;
        block
    }

    fn on(&mut self, triggers: &[tree::Expr], body: &tree::Block) -> Block {
        let events =
            BTreeSet::from_iter(triggers.iter().flat_map(|trigger| implied(trigger, true)));
        if events.is_empty() {
            return Block::new();
        }
        let any = Expr::any(triggers.iter().map(|trigger| self.expression(trigger)).collect());
        let certain = if events.len() == 1 { Vec::from_iter(events) } else { Vec::new() };
        when(any, self.assuming(certain, |this| this.block(body)))
    }

    /// Runs `then` if the condition rises. What keeps its value in the gap goes into `parts`.
    fn rising(
        &mut self,
        condition: &tree::Expr,
        parts: &mut Vec<(Phase, Block)>,
        then: impl FnOnce(&mut Self) -> Block,
    ) -> Block {
        let mut held = Expr::Bool(false);
        let label = &self.program.rules[self.rule].label;
        let mut gap = self.at(When::Gap, |this| {
            this.attempt(std::slice::from_ref(condition), None, |this, mut values| {
                match values.remove(0) {
                    Expr::Bool(false) => Block::new(),
                    value => {
                        held = this.add_state(&format!("{label} held"), Type::Bool);
                        vec![assign(&held, value)]
                    }
                }
            })
        });
        if let [Statement::Attempt(_)] = gap.as_slice() {
            gap.insert(0, assign(&held, Expr::Bool(false)));
        }
        parts.push((Phase::Gap, gap));

        let mut reasons = vec![held.clone().inverted()];
        if held != Expr::Bool(false) {
            self.add_named_events(condition, &mut reasons);
        }
        self.test(condition, |this, holds| {
            when(Expr::logic(Logic::And, holds, Expr::any(reasons)), then(this))
        })
    }

    fn add_named_events(&mut self, condition: &tree::Expr, occurring: &mut Vec<Expr>) {
        if matches!(condition.kind, Kind::Occurs(_) | Kind::Transition(..)) {
            occurring.push(self.expression(condition));
        }
        condition.operands().iter().for_each(|operand| self.add_named_events(operand, occurring));
    }

    fn span(
        &mut self,
        from: Option<&tree::Expr>,
        to: Option<&tree::Expr>,
        rule: &Rule,
        parts: &mut Vec<(Phase, Block)>,
    ) -> Block {
        let variable = StateVariable::new(&format!("{} is awake", rule.label), Type::Bool);
        let is_awake = self.add_state_with(variable, Value::Bool(from.is_none()));
        let sleep = to.map(|to| {
            self.test(to, |_, holds| when(holds, vec![assign(&is_awake, Expr::Bool(false))]))
        });
        // It comes before waking, which has to know whether anything asks for `$time_alert`.
        let body = self.block(&rule.body);
        let wake = from.map(|from| {
            self.rising(from, parts, |this| {
                let since = this.woke.iter().map(|woke| assign(woke, this.now()));
                since.chain([assign(&is_awake, Expr::Bool(true))]).collect()
            })
        });
        let mut block =
            branch(is_awake.clone(), sleep.unwrap_or_default(), wake.unwrap_or_default());
        block.extend(when(is_awake, body));
        block
    }

    pub(super) fn woke(&mut self) -> Expr {
        let name = format!("{} woke", self.program.rules[self.rule].label);
        let woke =
            self.woke.take().unwrap_or_else(|| self.add_state(&name, self.ty(self.program.time)));
        self.woke.insert(woke).clone()
    }

    fn expire_deadlines(&mut self, rule: &Rule) -> Block {
        let mut block = Block::new();
        for (deadline, [is_running, since]) in rule.deadlines.iter().zip(self.deadlines.clone()) {
            let limit = self.literal(&deadline.limit, self.program.time.with_sign(false));
            // Put this way, a time that is NaN is late.
            let is_late =
                Expr::Compare(Comparison::LessOrEqual, Box::new([self.age(since), limit]))
                    .inverted();
            let expiry = vec![
                self.breach(deadline.span, BreachKind::Late),
                assign(&is_running, Expr::Bool(false)),
            ];
            block.extend(when(Expr::logic(Logic::And, is_running, is_late), expiry));
        }
        block
    }

    fn answer_deadlines(&mut self, rule: &Rule) -> Block {
        let mut block = Block::new();
        for (deadline, [is_running, _]) in rule.deadlines.iter().zip(self.deadlines.clone()) {
            let answer = self.test(&deadline.answer, |_, holds| {
                when(holds, vec![assign(&is_running, Expr::Bool(false))])
            });
            let may_fault = matches!(answer.as_slice(), [Statement::Attempt(_)]);
            block.extend(if may_fault { when(is_running, answer) } else { answer });
        }
        block
    }
}

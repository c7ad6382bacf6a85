//! A tree of decisions as statements.

use std::collections::BTreeSet;

use super::{
    controller::Lowering,
    rule::{CaseCode, citation},
    tree_guards::{Cell, Saved},
};
use crate::{
    ir::{self, Arithmetic, Decision, Effect, Narrow, StateId, Subject, Update},
    lir::{
        Binary, Constant, Expr, Intrinsic, Literal, Name, Pattern, Statement, Type,
        build::{arm, bits, boolean, choose, clock, integer, mask, when},
    },
};

/// The position of the clock that a reaction is given.
pub(super) const INPUT: Name = Name::Fixed("input");
/// The next value of the waking flag.
pub(super) const WAKES: Name = Name::Fixed("wakes");
/// Its result so far.
pub(super) const TICKS: Name = Name::Fixed("ticks");

impl Lowering<'_> {
    /// `blame` makes the function's error of a fault and its constraint.
    pub(super) fn tree(&mut self, decisions: &[Decision], blame: Intrinsic) -> Vec<Statement> {
        self.blame = blame;
        self.decisions(decisions, &Saved::new())
    }

    fn decisions(&mut self, mut decisions: &[Decision], saved: &Saved) -> Vec<Statement> {
        let (mut statements, mut saved) = (Vec::new(), saved.clone());
        while let Some(first) = decisions.first() {
            let effects = decisions.iter().map_while(|decision| match decision {
                Decision::Do(effect) => Some(effect),
                _ => None,
            });
            let effects = Vec::from_iter(effects);
            let (own, later) = decisions.split_at(effects.len().max(1));
            for cell in self.endangered(own, later) {
                if !saved.contains_key(&cell) {
                    let name = Name::fresh(self.old_name(cell));
                    statements.push(name.bind(self.read(cell, &saved)));
                    saved.insert(cell, name);
                }
            }
            match first {
                Decision::Do(_) => statements.extend(self.effects(&effects, &saved)),
                Decision::If { guard, then, otherwise } => {
                    let condition = self.condition(guard, &saved);
                    let blocks = [then, otherwise].map(|side| self.decisions(side, &saved));
                    let [then_code, otherwise_code] = blocks;
                    if then.last().is_some_and(Decision::always_refuses) {
                        statements.push(when(condition, then_code));
                        statements.extend(otherwise_code);
                    } else {
                        statements.push(choose(condition, then_code, otherwise_code).run());
                    }
                }
                Decision::Switch { subject, arms, otherwise } => {
                    let mut code = Vec::from_iter(arms.iter().map(|(values, block)| {
                        arm(self.pattern(*subject, values), self.decisions(block, &saved))
                    }));
                    code.push(arm(Pattern::Any, self.decisions(otherwise, &saved)));
                    statements
                        .push(Expr::Match(Box::new(self.subject(*subject, &saved)), code).run());
                }
            }
            decisions = later;
        }
        statements
    }

    /// The cells that `own` changes before they are read as they were.
    fn endangered(&self, own: &[Decision], later: &[Decision]) -> BTreeSet<Cell> {
        let (mut written, mut read) = (BTreeSet::new(), BTreeSet::new());
        for decision in own {
            decision.visit(&mut |inner| match inner {
                Decision::Do(Effect::Assign(variable, _) | Effect::Reset(variable, _)) => {
                    written.insert(*variable);
                }
                Decision::Do(Effect::Act { constraint, .. }) => {
                    written.extend(&self.controller.constraints[*constraint].state);
                }
                _ => {}
            });
            // Effects side by side run in no fixed order.
            if let Decision::Do(Effect::Assign(variable, Update::Copy(source, _))) = decision
                && source != variable
            {
                read.insert(self.cell(*source));
            }
        }
        for decision in later {
            decision.visit(&mut |inner| match inner {
                Decision::If { guard, .. } => guard.visit(&mut |it| read.extend(self.cell_of(it))),
                Decision::Switch { subject, .. } => read.extend(self.cell_of(*subject)),
                Decision::Do(
                    Effect::Assign(_, Update::Copy(source, _))
                    | Effect::Assign(source, Update::Shift { .. }),
                ) => drop(read.insert(self.cell(*source))),
                Decision::Do(_) => {}
            });
        }
        read.retain(|&cell| match cell {
            Cell::Test { constraint, .. } => {
                self.controller.constraints[constraint].state.iter().any(|it| written.contains(it))
            }
            _ => written.iter().any(|&variable| self.cell(variable) == cell),
        });
        read
    }

    fn old_name(&self, cell: Cell) -> String {
        match cell {
            Cell::Variable(id) => {
                let state = &self.controller.state[id.0];
                format!("old {} {}", state.owner, state.variable.name)
            }
            Cell::Flags(_) => "old flags".to_owned(),
            Cell::Test { constraint, test } => {
                self.rules[self.controller.constraints[constraint].rule.0].tests[test]
                    .name
                    .hint()
                    .to_owned()
            }
        }
    }

    fn effects(&mut self, effects: &[&Effect], saved: &Saved) -> Vec<Statement> {
        let (mut statements, mut ticks, mut flags) = (Vec::new(), Vec::new(), Vec::new());
        let (mut resets, mut assigned) = (Vec::new(), BTreeSet::new());
        for effect in effects {
            match **effect {
                // A plain assignment that another follows would draw a warning.
                Effect::Wake => statements.push(WAKES.get().update(Binary::BitOr, boolean(true))),
                Effect::Rarely => statements.push(Intrinsic::ColdPath.of([]).run()),
                Effect::Refuse(check) => {
                    let kind = if check.is_limit { Intrinsic::AtLimit } else { Intrinsic::Refused };
                    statements
                        .push(Statement::Comment(citation(&self.controller.origins[check.origin])));
                    statements.push(refuse(kind.of([constraint_constant(check.origin)])));
                }
                Effect::NotAnInput => statements.push(refuse(Intrinsic::NotAnInput.of([]))),
                Effect::Tick(ticking) => ticks.push(ticking.0),
                Effect::TickInput => statements
                    .push(Intrinsic::Put.of([TICKS.get(), INPUT.get(), boolean(true)]).run()),
                // Each gives the next value, and the second might read what the first wrote.
                Effect::Assign(variable, update)
                    if !matches!(update, Update::Add(_)) && !assigned.insert(variable) => {}
                Effect::Assign(flag, update) if self.layout.flags.word_of(flag).is_some() => {
                    flags.push((flag, update != Update::Constant(0)));
                }
                Effect::Assign(variable, update) => {
                    statements.push(self.assignment(variable, update, saved))
                }
                Effect::Precheck { constraint, case } => {
                    statements.extend(self.precheck(constraint, case))
                }
                Effect::Act { constraint, case } => statements.extend(self.act(constraint, case)),
                Effect::Reset(variable, ref value) => {
                    let stored = self.controller.state[variable.0].variable.clone();
                    let value = Expr::Literal(Literal::Stored(value.clone(), stored));
                    resets.push(self.layout.state[variable.0].clone().assign(value));
                }
            }
        }
        statements.extend(resets);
        statements.extend(
            (0..self.layout.flags.words.len()).filter_map(|word| self.set_flags(word, &flags)),
        );
        if self.controller.visible > 32 {
            let put = |&ticking: &usize| {
                Intrinsic::Put.of([TICKS.get(), clock(ticking), boolean(true)]).run()
            };
            statements.extend(ticks.iter().map(put));
        } else if !ticks.is_empty() {
            statements.push(TICKS.get().update(Binary::BitOr, mask(ticks, 0)));
        }
        statements
    }

    fn set_flags(&self, word: usize, values: &[(StateId, bool)]) -> Option<Statement> {
        let flags = &self.layout.flags;
        let [cleared, set] = [false, true].map(|wanted| {
            let own =
                values.iter().filter(|it| it.1 == wanted && flags.word_of(it.0) == Some(word));
            Vec::from_iter(own.map(|it| it.0))
        });
        let (place, kept) = (flags.word(word), !flags.mask(&cleared));
        Some(match (cleared.len(), set.len()) {
            (0, 0) => return None,
            (cleared, count) if cleared + count == flags.words[word].1 => {
                place.assign(flags.mask(&set))
            }
            (0, _) => place.update(Binary::BitOr, flags.mask(&set)),
            (_, 0) => place.update(Binary::BitAnd, kept),
            _ => place.clone().assign(place.bit_and(kept).bit_or(flags.mask(&set))),
        })
    }

    fn assignment(&mut self, variable: StateId, update: Update, saved: &Saved) -> Statement {
        let stored = &self.controller.state[variable.0].variable;
        let place = self.layout.state[variable.0].clone();
        let value = match update {
            Update::Constant(value) => match stored.ty {
                ir::Type::Bool => boolean(value != 0),
                ir::Type::Int => Expr::Literal(self.value(Subject::State(variable), value)),
                _ => bits(value as u32),
            },
            Update::Add(change) => self.sum(variable, (variable, place.clone()), change),
            Update::Copy(source, change) => {
                self.sum(variable, (source, self.read(Cell::Variable(source), saved)), change)
            }
            Update::Shift { shift, set } => {
                let old = self.read(Cell::Variable(variable), saved);
                let (is_in_place, shift) = (old == place, (shift > 0).then(|| integer(shift)));
                match (shift, set) {
                    (None, _) if is_in_place => return place.update(Binary::BitOr, bits(set)),
                    (Some(shift), 0) if is_in_place => {
                        return place.update(Binary::ShiftRight, shift);
                    }
                    (None, _) => old.bit_or(bits(set)),
                    (Some(shift), 0) => old.binary(Binary::ShiftRight, shift),
                    (Some(shift), _) => old.binary(Binary::ShiftRight, shift).bit_or(bits(set)),
                }
            }
        };
        place.assign(value)
    }

    /// `value + change` as `target` stores it. It goes by way of an `i32`, where the types call for that.
    fn sum(&self, target: StateId, (source, value): (StateId, Expr), change: i64) -> Expr {
        let [to, from] = [target, source].map(|it| self.controller.state[it.0].variable.narrow());
        let mut sum =
            from.map_or(value.clone(), |narrow: Narrow| Intrinsic::Extend(narrow).of([value]));
        if change != 0 {
            // The result fits, so the change counts only modulo 2^32.
            let (operator, amount) = match change as i32 {
                change @ -0x7fff_ffff..0 => (Arithmetic::Subtract, -change),
                change => (Arithmetic::Add, change),
            };
            sum = Intrinsic::Wrapping(operator, Type::Value(ir::Type::Int))
                .of([sum, integer(amount)]);
        }
        to.map_or(sum.clone(), |narrow| Intrinsic::Truncate(narrow).of([sum]))
    }

    /// `None` if the solver has found that the case never acts.
    fn case(&self, constraint: usize, case: usize) -> Option<&CaseCode> {
        let rule = self.controller.constraints[constraint].rule.0;
        self.rules[rule]
            .cases
            .get(self.solution.rules[rule].cases.iter().position(|it| it.0 == case)?)
    }

    fn precheck(&self, constraint: usize, case: usize) -> Option<Statement> {
        let case = self.case(constraint, case)?;
        let numbers = Vec::from_iter(case.numbers.iter().copied().map(integer));
        let call =
            case.precheck.as_ref()?.call_on_copies(&self.layout.places[constraint], &numbers);
        let origin = constraint_constant(self.controller.constraints[constraint].origin);
        Some(self.blame.clone().of([call, origin]).tried().run())
    }

    fn act(&self, constraint: usize, case: usize) -> Option<Statement> {
        let case = self.case(constraint, case)?;
        let numbers = Vec::from_iter(case.numbers.iter().copied().map(integer));
        Some(case.action.as_ref()?.perform(&self.layout.places[constraint], &numbers))
    }
}

fn constraint_constant(origin: usize) -> Expr {
    Expr::Literal(Literal::Constant(Constant::Constraint(origin)))
}

fn refuse(reason: Expr) -> Statement {
    Statement::Return(Some(reason))
}

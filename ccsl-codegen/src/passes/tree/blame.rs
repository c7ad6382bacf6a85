//! Whether to refuse is decided first, and whom to blame only then.
//!
//! Blame follows the order of the constraints. Kept apart, it has no say in the code for accepted steps.

use super::{Command, Context, Decisions, Stage, Synthesis, tidy::choice};
use crate::{
    analysis::diagram::{Diagram, Forest},
    ir::{Decision, Effect, Guard},
};

fn is_blame(effect: &Effect) -> bool {
    matches!(effect, Effect::Refuse(_))
}

/// Takes the refusals by constraints out of `stages`, and leaves one that stands for them all.
pub(super) fn set_aside(forest: &mut Forest, stages: &mut [Stage]) -> Vec<Command> {
    let Some(Stage { commands, .. }) = stages.first_mut() else { return Vec::new() };
    let refusals = Vec::from_iter(commands.extract_if(.., |command| is_blame(&command.effect)));
    if let Some(first) = refusals.first() {
        let refused = forest.any(refusals.iter().map(|refusal| refusal.must));
        commands.insert(0, Command::exactly(first.effect.clone(), refused));
    }
    refusals
}

impl Synthesis<'_> {
    /// `block` with a choice among `refusals` wherever it refuses.
    pub(super) fn with_blame(
        &mut self,
        block: &[Decision],
        refusals: &[Command],
        mut context: Context,
    ) -> Decisions {
        let mut blamed = Vec::new();
        for decision in block {
            match decision {
                Decision::Do(effect) if is_blame(effect) => {
                    blamed.extend(self.block(refusals, context)?);
                }
                Decision::If { guard, then, otherwise } => {
                    let [inside, outside] = self.sides(guard, context);
                    let otherwise = self.with_blame(otherwise, refusals, outside)?;
                    if matches!(then.as_slice(), [Decision::Do(effect)] if is_blame(effect)) {
                        blamed.extend(self.refuse_where(guard, refusals, context)?);
                        blamed.extend(otherwise);
                    } else {
                        let then = self.with_blame(then, refusals, inside)?;
                        let differs = then != otherwise;
                        let choose = |then| choice(guard.clone(), then, otherwise);
                        blamed.extend(if differs { vec![choose(then)] } else { then });
                    }
                }
                other => blamed.push(other.clone()),
            }
            let passes = self.passing(decision);
            context = self.within(passes, context);
        }
        Ok(blamed)
    }

    /// The cheaper of testing `guard` and then finding the blame, and of finding it for each alternative.
    fn refuse_where(&mut self, guard: &Guard, refusals: &[Command], context: Context) -> Decisions {
        let [inside, _] = self.sides(guard, context);
        let blame = self.block(refusals, inside)?;
        if inside.care == Diagram::FALSE {
            return Ok(Vec::new());
        }
        let is_plain = matches!(blame.as_slice(), [Decision::Do(_)]);
        let whole = vec![choice(guard.clone(), blame, Vec::new())];
        let in_parts = match guard {
            _ if is_plain => return Ok(whole),
            Guard::Among { .. } => return Ok(whole),
            Guard::Any(parts) => self.refuse_in_turn(parts.clone(), refusals, context)?,
            Guard::All(parts) => {
                let is_choice = |part: &Guard| matches!(part, Guard::Any(_));
                let Some(last) = parts.iter().rposition(is_choice) else { return Ok(whole) };
                let mut others = parts.clone();
                let last = others.remove(last);
                let others = others.into_iter().fold(Guard::TRUE, Guard::and);
                let [inside, _] = self.sides(&others, context);
                vec![choice(others, self.refuse_where(&last, refusals, inside)?, Vec::new())]
            }
        };
        let is_cheaper = self.cost(&in_parts, context.calls) < self.cost(&whole, context.calls);
        Ok(if is_cheaper { in_parts } else { whole })
    }

    /// An accepted step tests all of `alternatives`, so their order is free. The plainest comes first.
    fn refuse_in_turn(
        &mut self,
        mut alternatives: Vec<Guard>,
        refusals: &[Command],
        mut context: Context,
    ) -> Decisions {
        let mut decisions = Vec::new();
        loop {
            let mut costs = Vec::new();
            for alternative in &alternatives {
                let [inside, _] = self.sides(alternative, context);
                let blame = self.block(refusals, inside)?;
                costs.push(self.cost(&blame, 0));
            }
            let plainest =
                (0..costs.len()).min_by(|&one, &other| costs[one].total_cmp(&costs[other]));
            let Some(next) = plainest.map(|it| alternatives.remove(it)) else {
                return Ok(decisions);
            };
            decisions.extend(self.refuse_where(&next, refusals, context)?);
            [_, context] = self.sides(&next, context);
        }
    }

    /// Where `guard` holds, and where it does not.
    fn sides(&mut self, guard: &Guard, context: Context) -> [Context; 2] {
        let holds = self.subjects.set(self.forest, guard);
        [holds, self.forest.not(holds)].map(|side| self.within(side, context))
    }

    /// Where `decision` does not refuse.
    fn passing(&mut self, decision: &Decision) -> Diagram {
        match decision {
            Decision::Do(effect) if effect.is_refusal() => Diagram::FALSE,
            Decision::If { guard, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|block| {
                    let each = Vec::from_iter(block.iter().map(|inner| self.passing(inner)));
                    self.forest.all(each)
                });
                let holds = self.subjects.set(self.forest, guard);
                self.forest.select(holds, then, otherwise)
            }
            // Trees are blamed before they have switches.
            Decision::Do(_) | Decision::Switch { .. } => Diagram::TRUE,
        }
    }
}

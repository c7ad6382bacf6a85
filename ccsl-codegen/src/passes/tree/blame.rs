//! Whether to refuse is decided first, and whom to blame only then.
//!
//! Blame follows the order of the constraints. Kept apart, it has no say in the code for accepted steps.

use super::{Command, Context, Stage, Synthesis};
use crate::{
    analysis::diagram::{Diagram, Forest, TooLarge},
    ir::{Decision, Effect},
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
    /// Puts a choice among `refusals` wherever `block` refuses. Gives what comes out at its end.
    pub(super) fn assign_blame(
        &mut self,
        block: &mut Vec<Decision>,
        refusals: &[Command],
        mut context: Context,
    ) -> Result<Diagram, TooLarge> {
        for position in 0..block.len() {
            match &mut block[position] {
                Decision::Do(effect) if is_blame(effect) => {
                    block.truncate(position);
                    block.extend(self.block(refusals, context)?);
                    return Ok(Diagram::FALSE);
                }
                Decision::Do(effect) if effect.is_refusal() => return Ok(Diagram::FALSE),
                Decision::If { guard, then, otherwise } => {
                    let holds = self.subjects.set(self.forest, guard);
                    let sides = [holds, self.forest.not(holds)].map(|it| self.within(it, context));
                    let ends = [
                        self.assign_blame(then, refusals, sides[0])?,
                        self.assign_blame(otherwise, refusals, sides[1])?,
                    ];
                    let ends = self.forest.any(ends);
                    context = self.within(ends, context);
                }
                Decision::Do(_) | Decision::Switch { .. } => {}
            }
        }
        Ok(context.care)
    }
}

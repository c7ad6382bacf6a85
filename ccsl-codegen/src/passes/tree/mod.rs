//! Nests guarded commands in a tree of decisions that is short and quick.
//!
//! Commands that can have one guard form a group. Of the conditions that the guards are made of, the one
//! that saves most becomes an `if`. Groups that gain by it move into its branches, and the others follow
//! it, so parts of a spec that have little to do with each other add up and do not multiply.

mod groups;
mod guards;
mod split;
mod switches;
mod updates;

pub(super) use guards::Subjects;
pub(super) use switches::tick_input;
pub(super) use updates::Updates;

use crate::{
    analysis::diagram::{Diagram, Forest, TooLarge, VarSet},
    ir::{Decision, Effect},
    limits,
};
use groups::Group;

/// Commands may run in any order, except that none that changes anything runs before a refusal.
#[derive(Clone)]
pub(super) struct Command {
    pub(super) effect: Effect,
    pub(super) must: Diagram,
    /// Where it does no harm, which is wherever it must run and perhaps more.
    pub(super) may: Diagram,
}

impl Command {
    pub(super) fn exactly(effect: Effect, when: Diagram) -> Self {
        Self { effect, must: when, may: when }
    }
}

/// Each stage runs after those before it. The result has to be right only within `care`.
pub(super) fn synthesise(
    forest: &mut Forest,
    subjects: &Subjects,
    stages: Vec<Vec<Command>>,
    mut care: Diagram,
) -> Result<Vec<Decision>, TooLarge> {
    let (mut synthesis, mut decisions) = (Synthesis { forest, subjects, size: 0 }, Vec::new());
    for stage in stages {
        decisions.extend(synthesis.block(&stage, care)?);
        care = synthesis.unless_refused(&stage, care);
    }
    switches::gather(&mut decisions);
    synthesis.forest.check().map(|()| decisions)
}

struct Synthesis<'a> {
    forest: &'a mut Forest,
    subjects: &'a Subjects,
    /// Of the tree so far.
    size: usize,
}

impl Synthesis<'_> {
    fn block(&mut self, commands: &[Command], care: Diagram) -> Result<Vec<Decision>, TooLarge> {
        let forest = &mut *self.forest;
        let live = commands.iter().filter(|command| forest.intersects(command.must, care));
        let commands =
            Vec::from_iter(live.cloned()).into_iter().map(|Command { effect, must, may }| {
                Command {
                    effect,
                    must: forest.restrict(must, care),
                    may: forest.restrict(may, care),
                }
            });
        let commands = Vec::from_iter(commands);
        let asked = commands.iter().flat_map(|it| [it.must, it.may]).map(|it| forest.support(it));
        let asked = asked.fold(VarSet::EMPTY, VarSet::union);
        let mut care = forest.project(care, asked);
        let accepted = self.unless_refused(&commands, care);
        let (sure, mut open): (Vec<Group>, Vec<Group>) =
            (groups::group(self.forest, commands, care, accepted).into_iter())
                .partition(|group| group.guard == Diagram::TRUE);

        let mut decisions = Vec::new();
        while let Some(split) = split::best(self.forest, &open) {
            self.size += self.forest.comparisons(split.condition);
            self.forest.check()?;
            (self.size <= limits::REACTION_SIZE).then_some(()).ok_or(TooLarge)?;
            let mut joins = split.joins.into_iter();
            let inside = commands_of(open.extract_if(.., |_| joins.next() == Some(true)));
            if inside.iter().any(|command| !command.effect.is_refusal()) {
                let refusals = commands_of(open.extract_if(.., |group| group.is_refusal()));
                decisions.extend(self.block(&refusals, care)?);
                care = self.unless_refused(&refusals, care);
            }
            decisions.extend(self.branch(split.condition, &inside, care)?);
            care = self.unless_refused(&inside, care);
        }
        let sure = commands_of(sure.into_iter());
        self.size += sure.len();
        decisions.extend(sure.into_iter().map(|command| Decision::Do(command.effect)));
        Ok(decisions)
    }

    fn branch(
        &mut self,
        condition: Diagram,
        commands: &[Command],
        care: Diagram,
    ) -> Result<Vec<Decision>, TooLarge> {
        let (inside, outside) =
            (self.forest.and(care, condition), self.forest.without(care, condition));
        let (then, otherwise) = (self.block(commands, inside)?, self.block(commands, outside)?);
        if outside == Diagram::FALSE || then == otherwise {
            return Ok(then);
        }
        if inside == Diagram::FALSE {
            return Ok(otherwise);
        }
        let guard = self.subjects.guard(self.forest, condition)?;
        Ok(vec![Decision::If { guard, then, otherwise }])
    }

    fn unless_refused(&mut self, commands: &[Command], care: Diagram) -> Diagram {
        let refusals = commands.iter().filter(|command| command.effect.is_refusal());
        refusals.fold(care, |care, refusal| self.forest.without(care, refusal.must))
    }
}

fn commands_of(groups: impl Iterator<Item = Group>) -> Vec<Command> {
    groups.flat_map(|group| group.commands).collect()
}

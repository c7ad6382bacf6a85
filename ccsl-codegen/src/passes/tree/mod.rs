//! Nests guarded commands in a tree of decisions that is short and quick.
//!
//! Commands that can have one guard form a group. Of the conditions that the guards are made of, the one
//! that saves most becomes an `if`. Groups that gain by it move into its branches, and the others follow
//! it, so parts of a spec that have little to do with each other add up and do not multiply.
//!
//! What a condition saves is an estimate. So while the budget lasts, the best few are each followed to a
//! whole tree, and the costs of those decide.

mod blame;
mod cost;
mod groups;
mod guards;
mod profile;
mod split;
mod tidy;
mod updates;

pub(super) use cost::WEIGHT_OF_TIME;
pub(super) use guards::Subjects;
pub(super) use profile::{Behaviour, COMMON, Profile};
pub(super) use updates::Updates;

use rustc_hash::FxHashMap;

use crate::{
    analysis::diagram::{Diagram, Forest, TooLarge, VarSet},
    ir::{Decision, Effect},
    limits,
};
use cost::Meter;
use groups::Group;
use profile::Samples;
use split::Split;

/// The work that may go into trying several conditions to the end before one is picked.
const LOOKAHEAD_WORK: usize = 330_000;
const DEEPEST_LOOKAHEAD: u8 = 2;

/// Commands may run in any order, except that none that changes anything runs before a refusal.
#[derive(Clone, PartialEq, Eq, Hash)]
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

/// Commands that run after those of the stage before.
pub(super) struct Stage {
    pub(super) commands: Vec<Command>,
    /// It is asked before all else, unless it is `TRUE`.
    pub(super) gate: Diagram,
}

impl From<Vec<Command>> for Stage {
    fn from(commands: Vec<Command>) -> Self {
        Self { commands, gate: Diagram::TRUE }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// Greedy, and good only for its cost: it blames one constraint for every refusal.
    Estimate,
    Greedy,
    Thorough,
}

pub(super) struct Tree {
    pub(super) decisions: Vec<Decision>,
    /// In instructions, of code and of weighted time. Finding whom to blame is not counted.
    pub(super) cost: f64,
}

/// The result has to be right only within `care`.
pub(super) fn synthesise(
    forest: &mut Forest,
    subjects: &Subjects,
    profile: &mut Profile,
    mut stages: Vec<Stage>,
    care: Diagram,
    effort: Effort,
) -> Result<Tree, TooLarge> {
    let (lookahead_end, calls) = (forest.work() + LOOKAHEAD_WORK, profile.all());
    let refusals = blame::set_aside(forest, &mut stages);
    let stages = &stages;
    let mut synthesis =
        Synthesis { forest, subjects, profile, lookahead_end, known: FxHashMap::default() };
    let decisions = synthesis.stages(stages, Context { care, calls, lookahead: 0 })?;
    if synthesis.cost(&decisions, 0) > limits::REACTION_INSTRUCTIONS as f64 {
        return Err(TooLarge);
    }
    let mut best = Tree { cost: synthesis.cost(&decisions, calls), decisions };
    for lookahead in (1..=DEEPEST_LOOKAHEAD).filter(|_| effort == Effort::Thorough) {
        let decisions = synthesis.stages(stages, Context { care, calls, lookahead })?;
        let cost = synthesis.cost(&decisions, calls);
        if cost < best.cost {
            best = Tree { decisions, cost };
        }
    }
    if effort != Effort::Estimate && !refusals.is_empty() {
        synthesis.lookahead_end = synthesis.forest.work() + LOOKAHEAD_WORK / 8;
        let context = Context { care, calls, lookahead: 1 };
        best.decisions = synthesis.with_blame(&best.decisions, &refusals, context)?;
        synthesis.forest.check()?;
    }
    tidy::tidy(&mut best.decisions, calls, &mut Meter::new(subjects, profile));
    Ok(best)
}

struct Synthesis<'a> {
    forest: &'a mut Forest,
    subjects: &'a Subjects,
    profile: &'a mut Profile,
    lookahead_end: usize,
    known: FxHashMap<(Vec<Command>, Context), Vec<Decision>>,
}

/// A place in the tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context {
    /// The inputs and states that can come there.
    care: Diagram,
    /// The samples that do.
    calls: Samples,
    /// How many choices in a row are each followed to a whole tree.
    lookahead: u8,
}

type Decisions = Result<Vec<Decision>, TooLarge>;

impl Synthesis<'_> {
    fn stages(&mut self, stages: &[Stage], mut context: Context) -> Decisions {
        let mut decisions = Vec::new();
        for Stage { commands, gate } in stages {
            decisions.extend(match *gate {
                Diagram::TRUE => self.block(commands, context)?,
                gate => self.branch(gate, commands, context)?,
            });
            context = self.unless_refused(commands, context);
        }
        self.forest.check().map(|()| decisions)
    }

    fn block(&mut self, commands: &[Command], mut context: Context) -> Decisions {
        let (forest, care) = (&mut *self.forest, context.care);
        forest.check()?;
        let mut live = commands.to_vec();
        live.retain(|command| forest.intersects(command.must, care));
        let mut asked = VarSet::EMPTY;
        for set in live.iter_mut().flat_map(|command| [&mut command.must, &mut command.may]) {
            *set = forest.restrict(*set, care);
            asked = asked.union(forest.support(*set));
        }
        context.care = forest.project(care, asked);
        context.lookahead *= u8::from(forest.work() < self.lookahead_end);
        let key = (live, context);
        if let Some(decisions) = self.known.get(&key) {
            return Ok(decisions.clone());
        }
        let accepted = self.unless_refused(&key.0, context).care;
        let groups = groups::group(self.forest, key.0.clone(), context.care, accepted);
        let (sure, open): (Vec<Group>, Vec<Group>) =
            groups.into_iter().partition(|group| group.guard == Diagram::TRUE);
        let mut decisions = self.sequence(open, context)?;
        for effect in commands_of(sure).into_iter().map(|command| Decision::Do(command.effect)) {
            decisions.extend((!decisions.contains(&effect)).then_some(effect));
        }
        self.known.insert(key, decisions.clone());
        Ok(decisions)
    }

    fn sequence(&mut self, mut open: Vec<Group>, mut context: Context) -> Decisions {
        let mut decisions = Vec::new();
        while !open.is_empty() {
            let split = self.choose(&open, context)?;
            decisions.extend(self.decide(&split, &mut open, &mut context)?);
        }
        Ok(decisions)
    }

    fn choose(&mut self, open: &[Group], context: Context) -> Result<Split, TooLarge> {
        let looks_ahead = context.lookahead > 0 && self.forest.work() < self.lookahead_end;
        let splits = split::promising(self.forest, self.profile, open, context.calls, looks_ahead);
        let (is_only, mut best) = (splits.len() == 1, None);
        for split in splits {
            if is_only {
                return Ok(split);
            }
            let (mut rest, mut greedy) =
                (open.to_vec(), Context { lookahead: context.lookahead - 1, ..context });
            let mut decisions = self.decide(&split, &mut rest, &mut greedy)?;
            decisions.extend(self.sequence(rest, greedy)?);
            let cost = self.cost(&decisions, context.calls);
            if best.as_ref().is_none_or(|(least, _)| cost < least - 1e-6) {
                best = Some((cost, split));
            }
            if self.forest.work() > self.lookahead_end {
                break;
            }
        }
        best.map(|best| best.1).ok_or(TooLarge)
    }

    /// Takes the groups of `split` out of `open`, and with them the refusals that have to come first.
    fn decide(&mut self, split: &Split, open: &mut Vec<Group>, context: &mut Context) -> Decisions {
        let (mut joins, mut decisions) = (split.joins.iter(), Vec::new());
        let inside = commands_of(open.extract_if(.., |_| joins.next() == Some(&true)));
        if inside.iter().any(|command| !command.effect.is_refusal()) {
            let refusals = commands_of(open.extract_if(.., |group| group.is_refusal()));
            decisions = self.block(&refusals, *context)?;
            *context = self.unless_refused(&refusals, *context);
        }
        decisions.extend(self.branch(split.condition, &inside, *context)?);
        *context = self.unless_refused(&inside, *context);
        Ok(decisions)
    }

    fn branch(&mut self, condition: Diagram, commands: &[Command], context: Context) -> Decisions {
        let negation = self.forest.not(condition);
        let sides = [condition, negation].map(|side| self.within(side, context));
        // The commoner side has the first call on the budget.
        let first = usize::from(sides[1].calls.count_ones() > sides[0].calls.count_ones());
        let mut blocks =
            [self.block(commands, sides[first])?, self.block(commands, sides[1 - first])?];
        blocks.swap(0, first);
        let [then, otherwise] = blocks;
        if sides[1].care == Diagram::FALSE || then == otherwise {
            return Ok(then);
        }
        if sides[0].care == Diagram::FALSE {
            return Ok(otherwise);
        }
        let mut guard = self.subjects.guard(self.forest, condition)?;
        tidy::likeliest_first(
            &mut guard,
            context.calls,
            &mut Meter::new(self.subjects, self.profile),
        );
        Ok(vec![tidy::choice(guard, then, otherwise)])
    }

    fn within(&mut self, set: Diagram, context: Context) -> Context {
        let calls = context.calls & self.profile.within(self.forest, set);
        Context { care: self.forest.and(context.care, set), calls, ..context }
    }

    fn unless_refused(&mut self, commands: &[Command], context: Context) -> Context {
        let refusals = commands.iter().filter(|command| command.effect.is_refusal());
        refusals.fold(context, |context, refusal| {
            let accepted = self.forest.not(refusal.must);
            self.within(accepted, context)
        })
    }

    fn cost(&mut self, decisions: &[Decision], calls: Samples) -> f64 {
        let mut meter = Meter::new(self.subjects, self.profile);
        meter.block(decisions, calls);
        meter.total
    }
}

fn commands_of(groups: impl IntoIterator<Item = Group>) -> Vec<Command> {
    groups.into_iter().flat_map(|group| group.commands).collect()
}

//! Shows that two specs allow the same steps, on the reference interpreter.

use ccsl_codegen::{Spec, differential::Reference};

use crate::{
    corpus::{Step, sorted},
    rng::Rng,
};

/// All runs are compared, to the greatest depth at which there are no more than this many.
const RUNS: usize = 256;
const DEPTH: usize = 12;
/// Random runs reach the counts that lie deeper.
const WALKS: u64 = 4;
const WALK_LENGTH: usize = 40;

/// Both interpreters after the same steps.
#[derive(Clone)]
struct Pair {
    sides: [Reference; 2],
    trace: Vec<Step>,
}

impl Pair {
    fn steps(&self) -> Result<Vec<Step>, String> {
        let [left, right] = self.sides.each_ref().map(|side| {
            sorted(side.steps().map(|step| sorted(step.into_iter().map(str::to_owned))))
        });
        if left == right {
            return Ok(left);
        }
        Err(format!("after {:?}, one allows {left:?} and the other {right:?}", self.trace))
    }

    fn after(&self, step: Step) -> Result<Self, String> {
        let mut next = self.clone();
        for side in &mut next.sides {
            let outcome = side.tick(&Vec::from_iter(step.iter().map(String::as_str)));
            outcome.map_err(|error| format!("after {:?}, {step:?}: {error}", self.trace))?;
        }
        next.trace.push(step);
        Ok(next)
    }
}

/// Compares the clocks of two specs, and the steps that they allow.
///
/// # Errors
/// The first difference, or the errors of a spec.
pub fn compare(left: &Spec, right: &Spec) -> Result<(), String> {
    let [left, right] = [left, right].map(|spec| Reference::new(spec).map_err(|it| it.to_string()));
    let start = Pair { sides: [left?, right?], trace: Vec::new() };
    let [left, right] = start.sides.each_ref().map(|side| sorted(side.clocks()));
    if left != right {
        return Err(format!("one has the clocks {left:?} and the other {right:?}"));
    }
    compare_all_runs(&start)?;
    (0..WALKS).try_for_each(|seed| compare_walk(start.clone(), seed))
}

fn compare_all_runs(start: &Pair) -> Result<(), String> {
    let mut level = vec![start.clone()];
    for depth in 0.. {
        let mut moves = Vec::new();
        for pair in &level {
            moves.extend(pair.steps()?.into_iter().map(|step| (pair, step)));
        }
        if moves.len() > RUNS || depth == DEPTH {
            break;
        }
        level = moves.into_iter().map(|(pair, step)| pair.after(step)).collect::<Result<_, _>>()?;
    }
    Ok(())
}

fn compare_walk(mut pair: Pair, seed: u64) -> Result<(), String> {
    let rng = Rng::new(seed);
    for _ in 0..WALK_LENGTH {
        let mut steps = pair.steps()?;
        if steps.is_empty() {
            break;
        }
        pair = pair.after(steps.swap_remove(rng.below(steps.len())))?;
    }
    Ok(())
}

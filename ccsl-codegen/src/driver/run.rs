//! Takes steps one after another: those of a trace, or those that a policy chooses.

use std::io::Write;

use super::{
    ControllerDriver, Ending, Format, Policy, Recording, Run, Trouble,
    ending::{Tally, deadlocked, rejected},
    policy::Chooser,
    recording::{clock, next, open, signals},
};
use crate::{
    trace,
    verify::{Instant, Stuck},
};

/// How to simulate.
pub struct Simulation<'a> {
    /// What has to tick in each instant. Without it, inputs are random.
    pub inputs: Option<Recording<'a>>,
    /// The most instants.
    pub steps: u64,
    /// Chooses each step.
    pub policy: Policy,
    /// For the policy `priority`, the most urgent clock first.
    pub priority: &'a [String],
    /// Fixes all random choices.
    pub seed: u64,
    /// The format of the trace that is written.
    pub format: Format,
    /// The width of the terminal, in columns.
    pub width: usize,
}

impl ControllerDriver {
    /// Judges a trace, in constant memory.
    ///
    /// # Errors
    /// The trace cannot be read.
    pub fn replay(&self, recording: Recording) -> Result<Run, Trouble> {
        let (model, names) = (&self.model, self.model.names());
        let signals = signals(&names, Some(&recording))?;
        let (mut reader, mut now) = (open(recording, &signals)?, Instant::initial(model));
        let (mut ticks, mut tally) = (Vec::new(), Tally::new(&names));
        while let Some(line) = next(&mut *reader, &mut ticks)? {
            if let Err(rejection) = now.tick(&ticks) {
                return Ok(tally.end(rejected(
                    model,
                    &now,
                    &ticks,
                    rejection,
                    tally.instants,
                    Some(line),
                )));
            }
            tally.count(&ticks);
        }
        Ok(tally.end((Ending::Complete, None)))
    }

    /// Writes the steps that are taken to `sink`.
    ///
    /// # Errors
    /// An option is wrong, the inputs cannot be read, or the steps cannot be written.
    pub fn simulate(&self, simulation: Simulation, sink: &mut dyn Write) -> Result<Run, Trouble> {
        let Simulation { inputs, steps, policy, priority, seed, format, width } = simulation;
        let (model, names) = (&self.model, self.model.names());
        let signals = signals(&names, inputs.as_ref())?;
        let priority =
            priority.iter().map(|name| clock(&names, name.trim())).collect::<Result<_, _>>()?;
        let mut reader = inputs.map(|inputs| open(inputs, &signals)).transpose()?;
        let mut writer = trace::writer(format, sink, &names, width)?;
        let (mut chooser, mut now) =
            (Chooser::new(model, policy, priority, seed), Instant::initial(model));
        let (mut request, mut tally) = (Vec::new(), Tally::new(&names));
        let outcome = loop {
            let (instants, mut line) = (tally.instants, None);
            match &mut reader {
                _ if instants == steps => {}
                Some(reader) => line = next(&mut **reader, &mut request)?,
                None => request = chooser.invent_inputs(&now),
            }
            let is_over = instants == steps || reader.is_some() && line.is_none();
            let must = model.row(&request);
            let forbid = model.other_inputs(&must);
            let step = if is_over { None } else { chooser.choose(&now, &must, &forbid) };
            match (step.as_ref().is_none_or(Vec::is_empty).then(|| now.stuck()).flatten(), step) {
                (Some(Stuck::Deadlock), _) => break deadlocked(model, &now, instants, line),
                (Some(Stuck::Finished), _) if is_over || request.is_empty() => {
                    break (Ending::Finished, None);
                }
                (_, None) if is_over => {
                    break (Ending::Complete, None);
                }
                (_, None) => {
                    break rejected(
                        model,
                        &now,
                        &request,
                        now.refusal(&must, &forbid),
                        instants,
                        line,
                    );
                }
                (_, Some(step)) => match now.tick(&step) {
                    Ok(()) => {
                        chooser.taken(&step);
                        writer.instant(&step)?;
                        tally.count(&step);
                    }
                    Err(rejection) => {
                        break rejected(model, &now, &step, rejection, instants, line);
                    }
                },
            }
        };
        writer.finish()?;
        Ok(tally.end(outcome))
    }
}

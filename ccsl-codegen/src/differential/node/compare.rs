//! Runs a node and the interpreter on the same rows.

use ccsl_rt::__private::Cell;

use super::{inputs::Row, subject::Subject};
use crate::{
    differential::{Coverage, sequence::Difference},
    frontend::lustre::{
        LEXICON,
        tree::{Clock, Program, Scalar, Type, Variable},
    },
    reference::{
        Undefined,
        lustre::{Flow, Interpreter, Value, Verdict, is_due, text},
    },
    source::Sources,
};

pub(super) struct Bench<'a, 's> {
    pub(super) program: &'a Program,
    pub(super) sources: &'a Sources,
    pub(super) subject: fn() -> Box<dyn Subject + 's>,
}

impl Bench<'_, '_> {
    pub(super) fn flows(&self, row: &Row) -> Vec<Flow> {
        let flow = |(input, value): (usize, &Value)| match is_due(self.program.main(), input, row) {
            true => Flow::Present(value.clone()),
            false => Flow::Absent,
        };
        row.iter().enumerate().map(flow).collect()
    }

    /// Both start from their initial state.
    pub(super) fn run(&self, rows: &[Row], coverage: &mut Coverage) -> Result<(), Difference> {
        let (mut reference, mut subject) = (Interpreter::new(self.program), (self.subject)());
        let (wanted, found) = (reference.assertions().len(), subject.assertion_count());
        if wanted != found {
            let text = sides("the number of assertions", &wanted.to_string(), &found.to_string());
            return Err(Difference { instants: 0, text });
        }
        for (instants, row) in (1..).zip(rows) {
            self.step(&mut reference, &mut *subject, row, coverage)
                .map_err(|text| Difference { instants, text })?;
            coverage.steps += 1;
        }
        Ok(())
    }

    fn step(
        &self,
        reference: &mut Interpreter,
        subject: &mut dyn Subject,
        row: &Row,
        coverage: &mut Coverage,
    ) -> Result<(), String> {
        let (main, inputs) = (self.program.main(), self.flows(row));
        let reaction = reference.step(&inputs).map_err(|Undefined(reason)| reason)?;
        let cells =
            main.input_variables().iter().zip(&inputs).flat_map(|(it, flow)| cells(it, flow));
        let (cells, failed) = subject
            .step(&Vec::from_iter(cells))
            .ok_or("the node has other inputs than the spec")?;
        let mut cells = cells.into_iter();
        let outputs = main.output_variables().iter().map(|output| read(output, &mut cells));
        let outputs = outputs.collect::<Option<Vec<_>>>().filter(|_| cells.len() == 0);
        let outputs = outputs.ok_or("the node has other outputs than the spec")?;
        for (position, Variable { name, ty, .. }) in main.output_variables().iter().enumerate() {
            let (wanted, found) = (&reaction.outputs[position], &outputs[position]);
            if !agrees(wanted, found, ty, coverage) {
                let (wanted, found) = (text::flow(wanted, ty), text::flow(found, ty));
                return Err(sides(&format!("the output `{name}`"), &wanted, &found));
            }
        }
        let wanted = reaction.verdicts.iter().position(|&verdict| verdict == Verdict::Fails);
        // One that is nil may fail in generated code, and so hide the later ones.
        let is_excused = failed.is_some_and(|found| {
            reaction.verdicts.get(found) == Some(&Verdict::Nil)
                && wanted.is_none_or(|it| found < it)
        });
        if failed == wanted || is_excused {
            return Ok(());
        }
        let [wanted, found] = [wanted, failed].map(|position| {
            let span = position.and_then(|it| reference.assertions().into_keys().nth(it));
            let quote = span.map(|span| self.sources.quote(span, &LEXICON));
            quote
                .map_or("none".to_owned(), |it| format!("`{}` at {}:{}", it.text, it.file, it.line))
        });
        Err(sides("the first failed assertion", &wanted, &found))
    }
}

fn sides(what: &str, reference: &str, node: &str) -> String {
    format!("{what}\n  reference: {reference}\n  node:      {node}")
}

fn agrees(wanted: &Flow, found: &Flow, ty: &Type, coverage: &mut Coverage) -> bool {
    let (Flow::Present(wanted), Flow::Present(found)) = (wanted, found) else {
        coverage.nils += if *wanted == Flow::Unknown { ty.cells() } else { 0 };
        return *wanted == Flow::Unknown || wanted == found;
    };
    wanted.cells(ty).into_iter().zip(found.cells(ty)).all(|((wanted, _), (found, _))| {
        *if wanted == Value::Nil { &mut coverage.nils } else { &mut coverage.values } += 1;
        match (wanted, found) {
            (Value::Nil, _) => true,
            (Value::Real(wanted), Value::Real(found)) => {
                wanted.to_bits() == found.to_bits() || wanted.is_nan() && found.is_nan()
            }
            (wanted, found) => wanted == found,
        }
    })
}

fn cells(input: &Variable, flow: &Flow) -> Vec<Cell> {
    let presence = (input.clock != Clock::Base).then_some(Cell::Bool(*flow != Flow::Absent));
    let cells = flow.value().cells(&input.ty).into_iter().filter_map(|(value, _)| match value {
        Value::Bool(truth) => Some(Cell::Bool(truth)),
        Value::Integer(number) => Some(Cell::Integer(number)),
        Value::Real(number) => Some(Cell::Real(number)),
        Value::Nil | Value::List(_) => None,
    });
    presence.into_iter().chain(cells).collect()
}

/// `None` if the cells are not of the output's type.
fn read(output: &Variable, cells: &mut impl Iterator<Item = Cell>) -> Option<Flow> {
    if output.clock != Clock::Base {
        let Cell::Bool(is_present) = cells.next()? else { return None };
        if !is_present {
            return Some(Flow::Absent);
        }
    }
    let value = Value::build(&output.ty, &mut |ty| match (cells.next(), ty) {
        (Some(Cell::Bool(truth)), Type::Scalar(Scalar::Bool)) => Value::Bool(truth),
        (Some(Cell::Real(number)), _) if ty.is_real() => Value::Real(number),
        (Some(Cell::Integer(at)), Type::Enum(names)) if (0..names.len() as i64).contains(&at) => {
            Value::Integer(at)
        }
        (Some(Cell::Integer(number)), _)
            if ty.is_integer() || *ty == Type::Scalar(Scalar::Char) =>
        {
            Value::Integer(number)
        }
        _ => Value::Nil,
    });
    (!value.has_nil()).then_some(Flow::Present(value))
}

//! Describes a Lustre node, and runs it on the reference interpreter.

use std::io::{BufRead, Write};

use serde_json::{Value as Json, json};

use super::{Citation, Trouble};
use crate::{
    frontend::lustre::{
        LEXICON,
        tree::{Clock, Program, Scalar, Type, Variable},
    },
    reference::{
        Undefined,
        lustre::{Flow, Interpreter, Value, Verdict, text},
    },
    source::Sources,
    trace::RowReader,
};

/// A node that is ready to be run.
pub struct NodeDriver {
    pub(super) program: Program,
    pub(super) sources: Sources,
}

/// The main node from outside.
pub struct Signature {
    /// As the program has it.
    pub name: String,
    /// In order.
    pub inputs: Vec<Port>,
    /// In order.
    pub outputs: Vec<Port>,
    /// Those that it can reach, each labelled with its node.
    pub assertions: Vec<Citation>,
}

/// An input or an output.
pub struct Port {
    /// As the program has it.
    pub name: String,
    /// As a program would write it.
    pub ty: String,
    /// Unless it is the base clock.
    pub clock: Option<String>,
}

/// How to simulate a node.
pub struct NodeSimulation<'a> {
    /// A line for each instant. Only a node without inputs can do without.
    pub inputs: Option<Box<dyn BufRead + 'a>>,
    /// The most instants.
    pub steps: u64,
    /// Each instant is written as a JSON object.
    pub is_json: bool,
    /// It gets each assertion that fails, with the instant counted from 1.
    pub on_failure: &'a mut dyn FnMut(u64, &Citation),
}

impl NodeDriver {
    /// Does the main node have inputs?
    pub fn has_inputs(&self) -> bool {
        self.program.main().inputs > 0
    }

    /// What `check` shows.
    pub fn signature(&self) -> Signature {
        let main = self.program.main();
        let port = |Variable { name, ty, clock, .. }: &Variable| Port {
            name: name.clone(),
            ty: ty.describe(&[]),
            clock: (*clock != Clock::Base).then(|| main.describe(*clock)),
        };
        Signature {
            name: main.name.clone(),
            inputs: main.input_variables().iter().map(port).collect(),
            outputs: main.output_variables().iter().map(port).collect(),
            assertions: self.assertions(&Interpreter::new(&self.program)),
        }
    }

    fn assertions(&self, interpreter: &Interpreter) -> Vec<Citation> {
        let cite = |(span, node): (_, &str)| {
            let quote = self.sources.quote(span, &LEXICON);
            let file = self.sources.file(span.file).name.clone();
            Citation { label: node.to_owned(), text: quote.text, file, line: quote.line }
        };
        interpreter.assertions().into_iter().map(cite).collect()
    }

    /// Writes a line for each instant, in constant memory, and gives their number. Call it inside
    /// [`on_deep_stack`](super::on_deep_stack).
    ///
    /// # Errors
    /// The inputs are missing or malformed, or `sink` fails.
    pub fn simulate(&self, how: NodeSimulation, sink: &mut dyn Write) -> Result<u64, Trouble> {
        let (main, mut interpreter) = (self.program.main(), Interpreter::new(&self.program));
        let assertions = self.assertions(&interpreter);
        let mut rows = how.inputs.map(|source| RowReader::new(source, main)).transpose()?;
        let mut instant = 0;
        while instant < how.steps {
            let inputs = match &mut rows {
                Some(rows) => rows.next()?,
                None if main.inputs == 0 => Some(Vec::new()),
                None => return Err(Trouble::Usage(format!("`{}` needs inputs", main.name))),
            };
            let Some(inputs) = inputs else { break };
            instant += 1;
            let reaction = interpreter.step(&inputs).map_err(|Undefined(reason)| {
                Trouble::Usage(format!("the interpreter cannot run this program: {reason}"))
            })?;
            if how.is_json {
                writeln!(sink, "{}", record(instant, main.output_variables(), &reaction.outputs))?;
            } else {
                writeln!(sink, "{}", text::row(main.output_variables(), &reaction.outputs))?;
            }
            for (assertion, verdict) in assertions.iter().zip(reaction.verdicts) {
                if verdict == Verdict::Fails {
                    (how.on_failure)(instant, assertion);
                }
            }
        }
        sink.flush()?;
        Ok(instant)
    }
}

fn record(instant: u64, outputs: &[Variable], flows: &[Flow]) -> Json {
    let present = outputs.iter().zip(flows).filter(|(_, flow)| **flow != Flow::Absent);
    let outputs = present.map(|(it, flow)| (it.name.as_str(), as_json(&flow.value(), &it.ty)));
    json!({ "type": "step", "instant": instant, "outputs": Json::from_iter(outputs) })
}

fn as_json(value: &Value, ty: &Type) -> Json {
    let part = |at| as_json(&value.part(at), ty.part(at));
    match (value, ty) {
        (_, Type::Array(_, length)) => (0..*length).map(part).collect(),
        (_, Type::Struct(fields)) => {
            fields.iter().zip(0..).map(|((name, _), at)| (name.as_str(), part(at))).collect()
        }
        (Value::Nil, _) => Json::Null,
        (&Value::Bool(truth), _) => truth.into(),
        (&Value::Integer(code), Type::Scalar(Scalar::Char)) => {
            char::from(code as u8).to_string().into()
        }
        (&Value::Integer(number), Type::Scalar(_)) => number.into(),
        (&Value::Real(number), _) if number.is_finite() => number.into(),
        _ => text::cell(value, ty).into(),
    }
}

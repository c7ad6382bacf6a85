//! The walk of a node on the reference interpreter, as `targets/checks/traces/src/node.rs` takes it.

use std::fmt::{self, Write};

use ccsl_codegen::{
    __driver::{Driver, NodeSimulation, Port, Runnable, Signature},
    Spec,
};
use ccsl_rt::__private::{Cell, Cells};
use ccsl_tests::ports;

use crate::{
    cells::{Draws, write_cell, write_failure},
    walk::{STEPS, Walk},
};

pub struct NodeWalk {
    pub signature: Signature,
    /// What `simulate` prints for each step.
    pub rows: Vec<String>,
    /// For each step, the first assertion that fails.
    pub failures: Vec<Option<usize>>,
}

impl NodeWalk {
    pub fn new(spec: &Spec) -> Self {
        let driver = Driver::open(spec).unwrap();
        let Runnable::Node(node) = driver.machine() else { panic!("the spec is no node") };
        let (signature, mut draws) = (node.signature(), Draws::new());
        let inputs = String::from_iter((0..STEPS).map(|_| row(&signature.inputs, &mut draws)));
        let (mut printed, mut failures) = (Vec::new(), vec![None; STEPS]);
        let simulation = NodeSimulation {
            inputs: Some(Box::new(inputs.as_bytes())),
            steps: u64::MAX,
            is_json: false,
            on_failure: &mut |instant, failed| {
                let position = signature.assertions.iter().position(|it| it.line == failed.line);
                failures[instant as usize - 1].get_or_insert(position.unwrap());
            },
        };
        node.simulate(simulation, &mut printed).unwrap();
        let rows = String::from_utf8(printed).unwrap().lines().map(str::to_owned).collect();
        Self { signature, rows, failures }
    }
}

/// Draws as the node's `Input` does. Generated code ignores an input whose clock is quiet, and takes
/// a missing one as zero.
fn row(inputs: &[Port], draws: &mut Draws) -> String {
    let mut words: Vec<String> = Vec::new();
    for input in inputs {
        let is_given = input.clock.is_none() || bool::read(draws);
        let cell = |ty| match ty {
            _ if is_given => word(ty, draws),
            "bool" => "f".to_owned(),
            _ => "0".to_owned(),
        };
        let mut cells = Vec::from_iter(ports::cells(input).into_iter().map(cell));
        if let Some(clock) = &input.clock {
            let gate = inputs.iter().position(|it| *clock == format!("base on {}", it.name));
            if words[gate.expect("the clock is an earlier Boolean input")] != "t" {
                cells.fill("_".to_owned());
            }
        }
        words.push(cells.join(" "));
    }
    words.join(" ") + "\n"
}

fn word(ty: &str, draws: &mut Draws) -> String {
    match ty {
        "bool" => if bool::read(draws) { "t" } else { "f" }.to_owned(),
        "char" => format!("'\\x{:02x}'", u8::read(draws)),
        "short" => i16::read(draws).to_string(),
        "ushort" => u16::read(draws).to_string(),
        "int" => i32::read(draws).to_string(),
        "uint" => u32::read(draws).to_string(),
        "float" => format!("{:?}", f32::read(draws)),
        "real" => format!("{:?}", f64::read(draws)),
        names => names.split(", ").take(u32::read(draws) as usize + 1).last().unwrap().to_owned(),
    }
}

/// No digest can cover nil, so the word is refused.
fn cell(ty: &str, word: &str) -> Cell {
    assert_ne!(word, "nil");
    match ty {
        "bool" => Cell::Bool(word == "t"),
        "char" => Cell::Integer(match word.strip_prefix("'\\x") {
            Some(digits) => (u8::from_str_radix(&digits[..2], 16).unwrap() as i8).into(),
            None => word.as_bytes()[1].into(),
        }),
        "short" | "ushort" | "int" | "uint" => Cell::Integer(word.parse().unwrap()),
        "float" => Cell::Real(word.parse::<f32>().unwrap().into()),
        "real" => Cell::Real(word.parse().unwrap()),
        names => Cell::Integer(names.split(", ").position(|name| name == word).unwrap() as i64),
    }
}

impl Walk for NodeWalk {
    fn step(&mut self, number: usize, trace: &mut dyn Write) -> fmt::Result {
        // No blank may be left inside a word.
        let row = self.rows[number].replace(" ' ' ", " '\\x20' ");
        let mut words = row.split(' ');
        for output in &self.signature.outputs {
            let cells = Vec::from_iter(ports::cells(output).into_iter().zip(&mut words));
            let is_present = cells[0].1 != "_";
            if output.clock.is_some() {
                write_cell(trace, Cell::Bool(is_present))?;
            }
            if is_present {
                cells.iter().try_for_each(|(ty, word)| write_cell(trace, cell(ty, word)))?;
            }
        }
        write_failure(trace, self.failures[number])
    }
}

//! The solver's gates as expressions.

use rustc_hash::FxHashMap;

use crate::{
    lir::{
        Binary, Expr, Intrinsic, Literal, Name, Operator, Statement,
        build::{boolean, choose},
        opt::splitting::LONGEST_BODY,
    },
    solver::{Circuit, Gate, Signal, Wire},
};

/// Deeper expressions are cut with a variable, for the sake of readers and of rustc's stack.
const DEEPEST: usize = 6;
const GATES: Name = Name::Fixed("gates");

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// `bool`s, skipping what cannot matter.
    Lazy,
    /// `bool`s, without branches.
    Eager,
    /// Words, each bit a lane.
    Lanes,
}

/// The value of a signal.
pub(crate) struct Input {
    pub(crate) value: Expr,
    /// A name for it, if it is worth a variable where it is needed twice.
    pub(crate) name: Option<String>,
}

impl From<Expr> for Input {
    fn from(value: Expr) -> Self {
        Self { value, name: None }
    }
}

/// Writes a known set of outputs, sharing what they have in common.
pub(crate) struct Gates<'a> {
    circuit: &'a Circuit,
    style: Style,
    input: &'a dyn Fn(Signal) -> Input,
    uses: FxHashMap<Wire, usize>,
    written: FxHashMap<Wire, Written>,
    variables: usize,
    /// The code will be cut into parts, so shared gates are kept in an array that all of them see.
    pub(crate) in_array: bool,
    declarations: Vec<Statement>,
}

enum Written {
    Variable(Expr),
    /// To be spelt out where it is used, at this depth.
    Inline(usize),
}

impl<'a> Gates<'a> {
    pub(crate) fn new(
        circuit: &'a Circuit,
        style: Style,
        outputs: impl IntoIterator<Item = Wire>,
        input: &'a dyn Fn(Signal) -> Input,
    ) -> Self {
        let outputs: Vec<Wire> = outputs.into_iter().collect();
        let cone = circuit.cone(outputs.iter().copied());
        let mut uses: FxHashMap<Wire, usize> = FxHashMap::default();
        for wire in cone.iter().flat_map(|&gate| circuit.gate(gate).inputs()).chain(&outputs) {
            *uses.entry(wire.plain()).or_default() += 1;
        }
        Self {
            circuit,
            style,
            input,
            uses,
            written: FxHashMap::default(),
            variables: 0,
            in_array: style == Style::Eager && outputs.len() + cone.len() / DEEPEST > LONGEST_BODY,
            declarations: Vec::new(),
        }
    }

    /// What has to come before all that has been written.
    pub(crate) fn storage(&self) -> Option<Statement> {
        self.in_array.then(|| GATES.bind(Operator::Repeat(self.variables).of([boolean(false)])))
    }

    /// What the outputs written since the last call need before them.
    pub(crate) fn declarations(&mut self) -> Vec<Statement> {
        std::mem::take(&mut self.declarations)
    }

    /// The variables that it needs are named after `subject`.
    pub(crate) fn output(&mut self, wire: Wire, subject: &str) -> Expr {
        // No recursion, since a chain of gates can be as long as the spec has clocks.
        let mut pending = vec![wire.plain()];
        while let Some(&gate) = pending.last() {
            let inputs = self.circuit.gate(gate).inputs();
            match inputs.iter().find(|input| !self.written.contains_key(&input.plain())) {
                Some(input) => pending.push(input.plain()),
                None => {
                    pending.pop();
                    self.place(gate, subject);
                }
            }
        }
        self.value(wire)
    }

    fn place(&mut self, wire: Wire, subject: &str) {
        if self.written.contains_key(&wire) {
            return;
        }
        let gate = self.circuit.gate(wire);
        let depth_of = |input: &Wire| match self.written[&input.plain()] {
            Written::Variable(_) => 1,
            Written::Inline(depth) => depth + 1,
        };
        let depth = gate.inputs().iter().map(depth_of).max().unwrap_or(0);
        let is_shared = self.uses[&wire] > 1;
        let name = match gate {
            Gate::True => None,
            Gate::Input(signal) => is_shared.then(|| (self.input)(*signal).name).flatten(),
            // A path through the decisions is shorter than working out all that they share.
            Gate::And(_) | Gate::Select(_) => (depth > DEEPEST
                || is_shared && (self.style != Style::Lazy || depth > 1))
                .then(|| format!("{subject} term")),
        };
        let written = name.map_or(Written::Inline(depth), |name| self.declare(wire, &name));
        self.written.insert(wire, written);
    }

    fn declare(&mut self, wire: Wire, name: &str) -> Written {
        let value = self.value(wire);
        if self.in_array {
            let item = Operator::Item(self.variables).of([GATES.get()]);
            self.variables += 1;
            self.declarations.push(item.clone().assign(value));
            return Written::Variable(item);
        }
        let name = Name::fresh(name);
        self.declarations.push(name.bind(value));
        Written::Variable(name.get())
    }

    fn value(&self, wire: Wire) -> Expr {
        let negated = wire.is_negated();
        let signed = |value: Expr| if negated { !value } else { value };
        if let Some(Written::Variable(variable)) = self.written.get(&wire.plain()) {
            return signed(variable.clone());
        }
        match (*self.circuit.gate(wire), self.style) {
            (Gate::True, Style::Lanes) => {
                Expr::Literal(Literal::Word(if negated { 0 } else { u32::MAX }))
            }
            (Gate::True, _) => boolean(!negated),
            (Gate::Input(signal), _) => signed((self.input)(signal).value),
            (Gate::And(inputs), style) => {
                let operator = match (style, negated) {
                    (Style::Lazy, false) => Binary::And,
                    (Style::Lazy, true) => Binary::Or,
                    (_, false) => Binary::BitAnd,
                    (_, true) => Binary::BitOr,
                };
                Operator::Binary(operator).of(inputs.map(|it| self.value(it.negated_if(negated))))
            }
            (Gate::Select([condition, then, otherwise]), style) => {
                let [condition, then, otherwise] =
                    [condition, then.negated_if(negated), otherwise.negated_if(negated)]
                        .map(|input| self.value(input));
                match style {
                    Style::Lanes => Intrinsic::Blend.of([condition, then, otherwise]),
                    Style::Lazy | Style::Eager => choose(condition, then, otherwise),
                }
            }
        }
    }
}

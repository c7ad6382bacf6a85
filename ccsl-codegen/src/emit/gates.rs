//! The solver's gates as Rust expressions.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

use super::syntax::{Binding, Code, LONGEST_BODY, number};
use crate::solver::{Circuit, Gate, Signal, Wire};

/// Deeper expressions are cut with a `let`, for the sake of readers and of rustc's stack.
const DEEPEST: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// `bool`s, skipping what cannot matter.
    Lazy,
    /// `bool`s, without branches.
    Eager,
    /// `u32`s, each bit a lane.
    Lanes,
}

/// An input as Rust.
pub(super) struct Input {
    pub(super) code: Code,
    /// Worth a variable if it is needed twice.
    pub(super) is_costly: bool,
}

impl From<Code> for Input {
    fn from(code: Code) -> Self {
        Self { code, is_costly: false }
    }
}

/// Writes a known set of outputs, sharing what they have in common.
pub(super) struct Gates<'a> {
    circuit: &'a Circuit,
    style: Style,
    input: &'a dyn Fn(Signal) -> Input,
    uses: FxHashMap<Wire, usize>,
    written: FxHashMap<Wire, Written>,
    variables: usize,
    /// The code will be cut into parts, so shared gates are kept in an array that all of them see.
    pub(super) in_array: bool,
    declarations: Vec<TokenStream>,
}

enum Written {
    Variable(TokenStream),
    /// To be spelt out where it is used, at this depth.
    Inline(usize),
}

impl<'a> Gates<'a> {
    pub(super) fn new(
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
    pub(super) fn storage(&self) -> TokenStream {
        let length = number(self.variables);
        if self.in_array && self.variables > 0 {
            quote!(let mut gates_ = [false; #length];)
        } else {
            quote!()
        }
    }

    /// The `let`s that the outputs written since the last call need before them.
    pub(super) fn declarations(&mut self) -> TokenStream {
        self.statements().into_iter().collect()
    }

    /// The same, one by one.
    pub(super) fn statements(&mut self) -> Vec<TokenStream> {
        std::mem::take(&mut self.declarations)
    }

    pub(super) fn output(&mut self, wire: Wire) -> Code {
        // No recursion, since a chain of gates can be as long as the spec has clocks.
        let mut pending = vec![wire.plain()];
        while let Some(&gate) = pending.last() {
            let inputs = self.circuit.gate(gate).inputs();
            match inputs.iter().find(|input| !self.written.contains_key(&input.plain())) {
                Some(input) => pending.push(input.plain()),
                None => {
                    pending.pop();
                    self.place(gate);
                }
            }
        }
        self.code(wire)
    }

    fn place(&mut self, wire: Wire) {
        if self.written.contains_key(&wire) {
            return;
        }
        let gate = self.circuit.gate(wire);
        let depth_of = |input: &Wire| match self.written[&input.plain()] {
            Written::Variable(_) => 1,
            Written::Inline(depth) => depth + 1,
        };
        let depth = gate.inputs().iter().map(depth_of).max().unwrap_or(0);
        let is_shared = self.uses[&wire] > 1
            && match gate {
                Gate::True => false,
                Gate::Input(signal) => (self.input)(*signal).is_costly,
                // A path through the decisions is shorter than working out all that they share.
                Gate::And(_) | Gate::Select(_) => self.style != Style::Lazy || depth > 1,
            };
        let written = if is_shared || depth > DEEPEST {
            // No name from a spec ends in an underscore, unless it is a keyword.
            let (name, index, value) =
                (format_ident!("g{}_", self.variables), number(self.variables), self.code(wire));
            self.variables += 1;
            let (variable, keyword) = if self.in_array {
                (quote!(gates_[#index]), quote!())
            } else {
                (quote!(#name), quote!(let))
            };
            self.declarations.push(quote!(#keyword #variable = #value;));
            Written::Variable(variable)
        } else {
            Written::Inline(depth)
        };
        self.written.insert(wire, written);
    }

    fn code(&self, wire: Wire) -> Code {
        let negated = wire.is_negated();
        let signed = |code: Code| if negated { code.prefixed(quote!(!)) } else { code };
        if let Some(Written::Variable(name)) = self.written.get(&wire.plain()) {
            return signed(Code::tight(name));
        }
        match (*self.circuit.gate(wire), self.style) {
            (Gate::True, Style::Lanes) => {
                Code::tight(if negated { quote!(u32::MIN) } else { quote!(u32::MAX) })
            }
            (Gate::True, _) => Code::tight(!negated),
            (Gate::Input(signal), _) => signed((self.input)(signal).code),
            (Gate::And(inputs), style) => {
                let (binding, operator) = match (style, negated) {
                    (Style::Lazy, false) => (Binding::And, quote!(&&)),
                    (Style::Lazy, true) => (Binding::Or, quote!(||)),
                    (_, false) => (Binding::BitAnd, quote!(&)),
                    (_, true) => (Binding::BitOr, quote!(|)),
                };
                let [left, right] = inputs.map(|input| self.code(input.negated_if(negated)));
                left.infix(binding, &operator, &right)
            }
            (Gate::Select([condition, then, otherwise]), style) => {
                let [condition, then, otherwise] =
                    [condition, then.negated_if(negated), otherwise.negated_if(negated)]
                        .map(|input| self.code(input));
                match style {
                    Style::Lanes => Code::tight(quote!(rt::blend(#condition, #then, #otherwise))),
                    Style::Lazy | Style::Eager => Code::choice(&condition, &then, &otherwise),
                }
            }
        }
    }
}

//! Nodes: their variables, clocks and equations.

use std::{
    cell::{Cell, RefCell},
    fmt,
};

use super::{Construct, Program, types::Type};
use crate::{choices::Choices, rng::Rng};

/// `None` is the base clock.
pub(super) type Clock = Option<Box<Sampler>>;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Sampler {
    pub(super) variable: Variable,
    pub(super) tag: &'static str,
}

impl fmt::Display for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.variable.name;
        match self.tag {
            "true" => write!(f, "when {name}"),
            "false" => write!(f, "when not {name}"),
            tag => write!(f, "when {tag}({name})"),
        }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) ty: Type,
    pub(super) clock: Clock,
    is_deduced: bool,
}

impl Variable {
    pub(super) fn on(&self, tag: &'static str) -> Clock {
        Some(Box::new(Sampler { variable: self.clone(), tag }))
    }

    fn declaration(&self) -> String {
        match &self.clock {
            Some(sampler) if !self.is_deduced => format!("{} : {} {sampler}", self.name, self.ty),
            _ => format!("{} : {}", self.name, self.ty),
        }
    }
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) name: String,
    pub(super) has_state: bool,
    pub(super) inputs: Vec<Variable>,
    pub(super) outputs: Vec<Variable>,
    locals: Vec<Variable>,
    equations: Vec<String>,
    assertion: String,
}

impl Node {
    pub(super) fn text(&self, order: Option<&Rng>) -> String {
        let [inputs, outputs, locals] = [&self.inputs, &self.outputs, &self.locals]
            .map(|list| Vec::from_iter(list.iter().map(Variable::declaration)).join("; "));
        let locals = if locals.is_empty() { locals } else { format!("var {locals};\n") };
        let mut equations = self.equations.clone();
        if let Some(order) = order {
            order.shuffle(&mut equations);
        }
        let kind = if self.has_state { "node" } else { "function" };
        let (name, body) = (&self.name, equations.concat() + &self.assertion);
        format!("{kind} {name}({inputs}) returns ({outputs});\n{locals}let\n{body}tel\n")
    }
}

/// A node while it is written.
pub(super) struct Scope<'a> {
    pub(super) program: &'a Program,
    pub(super) choices: &'a Choices<Construct>,
    /// How many calls lie between the main node and this one.
    pub(super) level: usize,
    pub(super) has_state: bool,
    /// What can be read at once. Reading only this keeps the node causal.
    pub(super) ready: RefCell<Vec<Variable>>,
    /// What can be read only through a delay.
    pub(super) late: RefCell<Vec<Variable>>,
    pub(super) is_delayed: Cell<bool>,
    defined: RefCell<Vec<Variable>>,
    equations: RefCell<Vec<String>>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(program: &'a Program, level: usize, has_state: bool) -> Self {
        let (ready, late, is_delayed, defined, equations) = Default::default();
        let choices = &program.choices;
        Self { program, choices, level, has_state, ready, late, is_delayed, defined, equations }
    }

    pub(super) fn any_type(&self) -> Type {
        self.program.types.any(self.choices)
    }

    pub(super) fn variable(&self, ty: &Type, clock: &Clock) -> Variable {
        let name = self.choices.fresh("v");
        Variable { name, ty: ty.clone(), clock: clock.clone(), is_deduced: false }
    }

    pub(super) fn input(&self, ty: &Type, clock: &Clock) -> Variable {
        let input = self.variable(ty, clock);
        self.ready.borrow_mut().push(input.clone());
        input
    }

    /// Those of the ready variables that can sample a flow.
    pub(super) fn samplers(&self) -> Vec<Variable> {
        self.ready.borrow().iter().filter(|it| !it.ty.tags().is_empty()).cloned().collect()
    }

    pub(super) fn any_clock(&self) -> Clock {
        let variable = self.choices.choose(self.samplers()).filter(|_| self.choices.chance(45))?;
        let kind =
            if variable.ty == Type::Bool { Construct::BoolClock } else { Construct::EnumClock };
        self.choices.note(kind);
        self.choices.note_if(variable.clock.is_some(), Construct::NestedClock);
        variable.on(self.choices.pick(variable.ty.tags()))
    }

    pub(super) fn equate(&self, targets: &[Variable], value: &str) {
        let names = Vec::from_iter(targets.iter().map(|it| it.name.as_str())).join(", ");
        self.equations.borrow_mut().push(format!("  {names} = {value};\n"));
        self.late.borrow_mut().retain(|late| !targets.contains(late));
        self.ready.borrow_mut().extend_from_slice(targets);
        self.defined.borrow_mut().extend_from_slice(targets);
    }

    /// A new variable with its equation.
    pub(super) fn define(&self, ty: &Type, clock: &Clock, depth: usize) -> Variable {
        let mut variable = self.variable(ty, clock);
        variable.is_deduced = clock.is_some() && self.choices.maybe(40, Construct::DeducedClock);
        self.choices.note_if(clock.is_some() && !variable.is_deduced, Construct::DeclaredClock);
        self.late.borrow_mut().push(variable.clone());
        let mut value = self.expression(ty, clock, depth);
        if variable.is_deduced {
            // A value made of constants alone would leave the clock open.
            let (condition, other) = (self.sampled(&Type::Bool, clock, 0), self.leaf(ty, clock));
            value = format!("if {condition} then {value} else {other}");
        }
        self.equate(std::slice::from_ref(&variable), &value);
        variable
    }

    /// A node that picks its own inputs and outputs, and their clocks.
    pub(super) fn with_free_interface(self, name: String) -> Node {
        let (choices, is_main) = (self.choices, self.level == 0);
        let sampler_type = || choices.pick(&[Type::Bool, Type::Bool, Type::Mode]);
        let mut inputs = vec![self.input(&sampler_type(), &None)];
        inputs.push(self.input(&self.program.types.numbers[0], &None));
        for _ in 0..if is_main { 2 } else { 1 } {
            let ty = if choices.chance(25) { sampler_type() } else { self.any_type() };
            inputs.push(self.input(&ty, &self.any_clock()));
        }
        choices.note_if(inputs.iter().any(|it| it.clock.is_some()), Construct::ClockedInput);
        if is_main {
            let feedback = self.variable(&self.program.types.numbers[0], &None);
            self.late.borrow_mut().push(feedback.clone());
            for _ in 0..3 {
                self.statement();
            }
            self.equate(std::slice::from_ref(&feedback), &self.expression(&feedback.ty, &None, 1));
        } else {
            self.define(&sampler_type(), &None, 1);
            self.define(&self.any_type(), &self.any_clock(), 2);
        }
        let mut outputs = self.defined.borrow().clone();
        if is_main && choices.chance(50) {
            outputs.remove(choices.below(outputs.len()));
        }
        choices.note_if(outputs.iter().any(|it| it.clock.is_some()), Construct::ClockedOutput);
        self.finish(name, inputs, outputs)
    }

    fn statement(&self) {
        let clock = self.any_clock();
        match self.choices.below(16) {
            0 => self.list_equation(&clock),
            1 => self.call_with_clocks(&clock),
            2 => self.false_cycle(&clock),
            3 => self.fill(&clock),
            4 | 5 => drop(self.define(&self.choices.pick(&[Type::Bool, Type::Mode]), &clock, 2)),
            _ => drop(self.define(&self.any_type(), &clock, self.choices.count(2..=3))),
        }
    }

    fn list_equation(&self, clock: &Clock) {
        self.choices.note(Construct::ListEquation);
        let targets = [(); 2].map(|()| self.variable(&self.any_type(), clock));
        let list = || targets.each_ref().map(|it| self.expression(&it.ty, clock, 1)).join(", ");
        let value = match self.choices.below(3) {
            0 => {
                format!("if {} then ({}) else ({})", self.leaf(&Type::Bool, clock), list(), list())
            }
            1 => format!("({}) -> pre ({})", list(), self.delayed(list)),
            _ => format!("fby({}; 2; {})", self.delayed(list), list()),
        };
        self.equate(&targets, &value);
    }

    pub(super) fn finish(
        self,
        name: String,
        inputs: Vec<Variable>,
        outputs: Vec<Variable>,
    ) -> Node {
        let mut assertion = String::new();
        if self.choices.maybe(12, Construct::Assert) {
            assertion = format!("  assert {};\n", self.expression(&Type::Bool, &None, 1));
        }
        let locals = self.defined.take().into_iter().filter(|it| !outputs.contains(it)).collect();
        let (has_state, equations) = (self.has_state, self.equations.take());
        Node { name, has_state, inputs, outputs, locals, equations, assertion }
    }
}

//! A cache over the interpreter: what each constraint does for given values of its own variables.

use std::{cell::OnceCell, rc::Rc};

use rustc_hash::FxHashMap;

use crate::ir::{ClockId, Controller, Fault, Interpreter, Reading, StateId, Type, Value};

/// A variable's value: an integer itself, 0 or 1, or the number of a list.
pub(super) type Code = i32;

/// A rule with up to this many ports is *narrow*: a `u64` has a bit for each combination of its ticks.
pub(super) const NARROW: usize = 6;
/// The cache is emptied after so many entries, or a counter that keeps growing would fill the memory.
const MOST_REMEMBERED: usize = 1 << 16;

/// A constraint's variables after an action.
pub(super) type Effect = Result<Box<[Code]>, Fault>;

/// The first two cases that hold.
pub(super) type Cases = [Option<u32>; 2];

/// What a rule does for one value of each of its variables.
pub(super) struct Local {
    pub(super) tests: Vec<bool>,
    /// For a narrow rule, by combination of ticks, with port 0 in the lowest bit.
    pub(super) allowed: u64,
    pub(super) cases: Vec<Cases>,
    /// By case, worked out when first needed.
    effects: Vec<OnceCell<Effect>>,
    codes: Box<[Code]>,
}

pub(super) struct Memory<'m> {
    controller: &'m Controller,
    /// By rule, and then by the codes of its variables.
    locals: Vec<FxHashMap<Box<[Code]>, Rc<Local>>>,
    remembered: usize,
    lists: Vec<Rc<Value>>,
    list_codes: FxHashMap<Rc<Value>, Code>,
    /// How many scalars the lists hold.
    pub(super) cells: usize,
    /// Works out what is not cached. Each use first loads the variables that it needs.
    interpreter: Interpreter<'m>,
    key: Vec<Code>,
}

pub(super) fn first_two(mut cases: impl Iterator<Item = usize>) -> Cases {
    [(); 2].map(|()| cases.next().map(|case| case as u32))
}

impl<'m> Memory<'m> {
    pub(super) fn new(controller: &'m Controller) -> Self {
        Self {
            controller,
            locals: vec![FxHashMap::default(); controller.rules.len()],
            remembered: 0,
            lists: Vec::new(),
            list_codes: FxHashMap::default(),
            cells: 0,
            interpreter: Interpreter::new(controller),
            key: Vec::new(),
        }
    }

    pub(super) fn initial_code(&mut self, variable: usize) -> Code {
        self.interpreter.state[variable] = self.controller.state[variable].initial.clone();
        self.code(variable)
    }

    /// The code of the value that the variable has in the interpreter.
    fn code(&mut self, variable: usize) -> Code {
        match &self.interpreter.state[variable] {
            Value::Bool(flag) => Code::from(*flag),
            Value::Int(number) => *number,
            list => self.list_codes.get(list).copied().unwrap_or_else(|| {
                let (list, code) = (Rc::new(list.clone()), self.lists.len() as Code);
                self.cells += cells(&list);
                self.lists.push(Rc::clone(&list));
                self.list_codes.insert(list, code);
                code
            }),
        }
    }

    pub(super) fn value(&self, variable: usize, code: Code) -> Value {
        match self.controller.state[variable].variable.ty {
            Type::Bool => Value::Bool(code == 1),
            Type::Int => Value::Int(code),
            _ => Value::clone(&self.lists[code as usize]),
        }
    }

    pub(super) fn length(&self, list: Code) -> usize {
        self.lists[list as usize].parts().len()
    }

    fn unpack(&mut self, variables: &[StateId], codes: &[Code]) {
        for (variable, &code) in variables.iter().zip(codes) {
            self.interpreter.state[variable.0] = self.value(variable.0, code);
        }
    }

    /// `state` is by `StateId`.
    pub(super) fn local(&mut self, constraint: usize, state: &[Code]) -> Rc<Local> {
        let controller = self.controller;
        let constraint = &controller.constraints[constraint];
        self.key.clear();
        self.key.extend(constraint.state.iter().map(|variable| state[variable.0]));
        if let Some(known) = self.locals[constraint.rule.0].get(self.key.as_slice()) {
            return Rc::clone(known);
        }
        let (rule, codes) =
            (controller.rule_of(constraint), Box::<[Code]>::from(self.key.as_slice()));
        self.unpack(&constraint.state, &codes);
        let tests: Vec<bool> = self.interpreter.results(constraint).collect();
        let (mut allowed, mut cases) = (0, Vec::new());
        for ticking in 0..if rule.ports.len() <= NARROW { 1_u32 << rule.ports.len() } else { 0 } {
            let reading =
                Reading { rule, tests: &tests, ticks: |port| Some(ticking >> port & 1 == 1) };
            let is_allowed = reading.may_allow();
            allowed |= u64::from(is_allowed) << ticking;
            cases.push(if is_allowed { first_two(reading.cases()) } else { [None; 2] });
        }
        self.remembered += 1;
        if self.remembered.is_multiple_of(MOST_REMEMBERED) {
            self.locals.iter_mut().for_each(FxHashMap::clear);
        }
        let effects = vec![OnceCell::new(); rule.cases.len()];
        let local = Rc::new(Local { tests, allowed, cases, effects, codes: codes.clone() });
        self.locals[constraint.rule.0].insert(codes, Rc::clone(&local));
        local
    }

    /// The codes of the constraint's variables after `case`, if there is one.
    #[inline]
    pub(super) fn effect<'l>(
        &mut self,
        constraint: usize,
        local: &'l Local,
        case: Option<u32>,
    ) -> Result<&'l [Code], Fault> {
        let Some(case) = case.map(|case| case as usize) else { return Ok(&local.codes) };
        let effect = local.effects[case].get_or_init(|| {
            let controller = self.controller;
            let constraint = &controller.constraints[constraint];
            self.unpack(&constraint.state, &local.codes);
            self.interpreter.act(constraint, case)?;
            Ok(constraint.state.iter().map(|variable| self.code(variable.0)).collect())
        });
        effect.as_deref().map_err(|fault| *fault)
    }

    /// Settles births and deaths. `variables` are those that the lifecycle reads or writes.
    pub(super) fn follow_lifecycle(
        &mut self,
        variables: &[usize],
        state: &mut [Code],
        ticks: &dyn Fn(ClockId) -> bool,
    ) {
        for &variable in variables {
            self.interpreter.state[variable] = self.value(variable, state[variable]);
        }
        self.interpreter.follow_lifecycle(ticks);
        for &variable in variables {
            state[variable] = self.code(variable);
        }
    }
}

fn cells(value: &Value) -> usize {
    1 + value.parts().iter().map(cells).sum::<usize>()
}

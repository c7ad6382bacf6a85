//! The names that code in one relation can use, and what that code may do.

use std::mem;

use super::{
    code::{ANY_MAGNITUDE, Code},
    draft::Draft,
    function::Function,
    types::Type,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A constant or a parameter of the relation.
    Constant,
    State,
    Local,
    /// It can be read and hidden, but not assigned.
    ReadOnly,
    /// From 0 to the given number. Other code counts on it, so it is neither assigned nor hidden.
    Bounded(usize),
    /// Neither assigned nor hidden.
    Reserved,
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) ty: Type,
    pub(super) role: Role,
}

impl Variable {
    pub(super) fn code(&self) -> Code {
        let magnitude =
            if let Role::Bounded(most) = self.role { most as i64 } else { ANY_MAGNITUDE };
        Code::atom(&self.name).at_most(magnitude)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Writes {
    Nothing,
    Locals,
    State,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mode {
    pub(super) writes: Writes,
    /// How often in a hundred an operation goes unprotected. At 0 only the loop limit can be hit, so
    /// the code can run at compile time.
    pub(super) risk: usize,
    /// How many calls may still nest.
    pub(super) calls: usize,
}

impl Mode {
    pub(super) const COMPILE_TIME: Self = Self { writes: Writes::Locals, risk: 0, calls: 1 };
}

pub(super) struct Scope<'a> {
    pub(super) draft: &'a Draft,
    pub(super) mode: Mode,
    pub(super) slots: Vec<Variable>,
    pub(super) locals: Vec<Variable>,
    /// Where the locals of the innermost block start.
    pub(super) block_start: usize,
    /// The type that a `return` must give here.
    pub(super) result: Option<Type>,
    pub(super) in_function: bool,
    pub(super) functions: Vec<Function>,
    /// The text of every function so far.
    pub(super) definitions: Vec<String>,
    /// Is the name `print` kept for a function of this relation?
    pub(super) hides_print: bool,
    /// The clocks that `die` and `dead` can name. Without any, code calls neither.
    pub(super) mortal_clocks: Vec<&'static str>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(draft: &'a Draft) -> Self {
        Self {
            draft,
            mode: Mode::COMPILE_TIME,
            slots: Vec::new(),
            locals: Vec::new(),
            block_start: 0,
            result: None,
            in_function: false,
            functions: Vec::new(),
            definitions: Vec::new(),
            hides_print: draft.chance(10),
            mortal_clocks: Vec::new(),
        }
    }

    /// The variables that no later one hides.
    pub(super) fn visible(&self) -> Vec<Variable> {
        let mut visible: Vec<Variable> = Vec::new();
        for variable in self.slots.iter().chain(&self.locals).rev() {
            if visible.iter().all(|inner| inner.name != variable.name) {
                visible.push(variable.clone());
            }
        }
        visible
    }

    pub(super) fn can_write(&self, variable: &Variable) -> bool {
        match variable.role {
            Role::State => self.mode.writes == Writes::State,
            Role::Local => self.mode.writes >= Writes::Locals,
            _ => false,
        }
    }

    /// Decides whether to leave the next operation open to a fault.
    pub(super) fn dares(&self) -> bool {
        self.draft.chance(self.mode.risk)
    }

    pub(super) fn in_mode<T>(&mut self, mode: Mode, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.mode, mode);
        let written = write(self);
        self.mode = outer;
        written
    }

    /// For code that is repeated, or that stands between a test and what the test protects.
    pub(super) fn without_effects<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        self.in_mode(Mode { writes: Writes::Nothing, ..self.mode }, write)
    }

    pub(super) fn in_block<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.block_start, self.locals.len());
        let written = write(self);
        self.locals.truncate(self.block_start);
        self.block_start = outer;
        written
    }

    /// Mostly the type of something in scope, so that values flow between variables.
    pub(super) fn some_type(&self) -> Type {
        let known = self.draft.choose(self.visible()).filter(|_| self.draft.chance(60));
        match known {
            Some(Variable { ty, .. }) => match ty.element() {
                Some(element) if self.draft.chance(40) => element.clone(),
                _ => ty,
            },
            None => Type::random(self.draft, self.draft.below(2)),
        }
    }
}

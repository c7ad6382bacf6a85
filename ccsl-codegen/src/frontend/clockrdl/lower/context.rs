//! The state of one pass over a relation, and the means to build its statements.

use std::mem;

use rustc_hash::FxHashMap;

use super::{
    Primitive,
    call::{Signature, Specialised},
    types::{Ty, Types},
    variables::Variables,
};
use crate::{
    frontend::clockrdl::{
        ast::Function,
        scope::{Scope, Stop},
    },
    ir::{self, Block, Expr, Statement, Variable},
    source::{Name, Problem, Problems, Reported, Span, values},
};

pub(super) type Outcome<T> = Result<T, Stop>;

#[derive(Clone)]
pub(super) struct Typed {
    pub(super) expr: Expr,
    pub(super) ty: Ty,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    Guard,
    #[default]
    Action,
    /// Called for its value.
    Function,
    /// Called for its effects.
    Procedure,
}

/// The guard, action or function being lowered.
#[derive(Default)]
pub(super) struct Frame<'a> {
    pub(super) role: Role,
    pub(super) parameters: Vec<Ty>,
    pub(super) locals: Vec<ir::Local>,
    /// Innermost last.
    pub(super) names: Vec<LocalName<'a>>,
    pub(super) block: Block,
    pub(super) result: Option<Ty>,
    /// Where it first changes a variable of the relation.
    pub(super) changes_state: Option<Span>,
    /// With those that its callees make.
    pub(super) calls: usize,
    pub(super) has_errors: Option<Reported>,
}

pub(super) struct LocalName<'a> {
    pub(super) name: &'a Name,
    pub(super) value: Result<Typed, Reported>,
    pub(super) constant: bool,
}

pub(super) struct Lowering<'a, 'l> {
    pub(super) scope: &'l Scope<'a>,
    pub(super) primitive: &'l Primitive<'a, 'l>,
    pub(super) variables: &'l Variables<'a>,
    pub(super) types: &'l mut Types,
    pub(super) constants: FxHashMap<&'a str, Typed>,
    pub(super) functions: Vec<ir::Function>,
    pub(super) specialised: FxHashMap<Signature, Result<Specialised, Reported>>,
    /// The functions whose bodies are being lowered.
    pub(super) calling: Vec<&'a Function>,
    pub(super) frame: Frame<'a>,
    pub(super) found: Problems,
    pub(super) failed: Result<(), Reported>,
}

impl<'a, 'l> Lowering<'a, 'l> {
    pub(super) fn new(
        primitive: &'l Primitive<'a, 'l>,
        variables: &'l Variables<'a>,
        types: &'l mut Types,
    ) -> Self {
        Self {
            scope: primitive.scope,
            primitive,
            variables,
            types,
            constants: FxHashMap::default(),
            functions: Vec::new(),
            specialised: FxHashMap::default(),
            calling: Vec::new(),
            frame: Frame::default(),
            found: Problems::default(),
            failed: Ok(()),
        }
    }

    /// Records an error, so that the pass can go on to find others.
    pub(super) fn note(&mut self, stop: Stop) -> Reported {
        let reported = match stop {
            Stop::New(problem) => self.found.error(problem),
            Stop::Known(reported) => reported,
        };
        (self.failed, self.frame.has_errors) = (Err(reported), Some(reported));
        reported
    }

    pub(super) fn state_variables(&mut self) -> Vec<ir::StateVariable> {
        let mut variables = Vec::new();
        for (position, (name, ty)) in self.variables.types.iter().enumerate() {
            let is_shared = self.variables.shared.contains(&position);
            match self.storable(ty, name.span) {
                Ok(ty) => variables.push(ir::StateVariable {
                    is_shared,
                    ..ir::StateVariable::new(&name.text, ty)
                }),
                Err(stop) => drop(self.note(stop)),
            }
        }
        variables
    }

    pub(super) fn storable(&self, ty: &Ty, span: Span) -> Outcome<ir::Type> {
        let lowered = self.types.to_ir(ty);
        values::check_size(lowered.cells(), self.types.resolve(ty).depth(), span)?;
        Ok(lowered)
    }

    pub(super) fn body(
        &mut self,
        role: Role,
        lower: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> ir::Body {
        let frame = self.in_frame(Frame { role, ..Frame::default() }, lower);
        ir::Body { locals: frame.locals, block: frame.block }
    }

    pub(super) fn in_frame(
        &mut self,
        frame: Frame<'a>,
        lower: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Frame<'a> {
        let outer = mem::replace(&mut self.frame, frame);
        if let Err(stop) = lower(self) {
            self.note(stop);
        }
        mem::replace(&mut self.frame, outer)
    }

    /// Adds a statement, unless nothing can reach it.
    pub(super) fn push(&mut self, statement: Statement) {
        if !self.frame.block.last().is_some_and(Statement::diverges) {
            self.frame.block.push(statement);
        }
    }

    pub(super) fn append(&mut self, block: Block) {
        block.into_iter().for_each(|statement| self.push(statement));
    }

    /// Runs `lower`, and keeps the statements that it makes apart.
    pub(super) fn aside<T>(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(Block, T)> {
        let outer = mem::take(&mut self.frame.block);
        let outcome = lower(self);
        let block = mem::replace(&mut self.frame.block, outer);
        Ok((block, outcome?))
    }

    pub(super) fn new_local(&mut self, name: &str, ty: &Ty) -> (ir::LocalId, Typed) {
        let id = ir::LocalId(self.frame.locals.len());
        self.frame.locals.push(ir::Local { name: name.to_owned(), ty: self.types.to_ir(ty) });
        (id, Typed { expr: Expr::Variable(Variable::Local(id)), ty: ty.clone() })
    }

    /// Evaluates `value` now, into a new local.
    pub(super) fn bind(&mut self, name: &str, value: Typed) -> Typed {
        let (id, local) = self.new_local(name, &value.ty);
        self.push(Statement::Let(id, value.expr));
        local
    }

    /// Makes sure that later statements cannot change the value, or fault before it does.
    pub(super) fn pin(&mut self, value: &mut Typed) {
        if !value.expr.is_constant() {
            *value = self.bind("value", value.clone());
        }
    }

    /// Lowers something that is evaluated after `earlier`. If it needs statements, they come after
    /// those values are taken.
    pub(super) fn after<T>(
        &mut self,
        earlier: &mut [Typed],
        lower: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let (block, lowered) = self.aside(lower)?;
        if !block.is_empty() {
            earlier.iter_mut().for_each(|value| self.pin(value));
            self.append(block);
        }
        Ok(lowered)
    }

    /// Evaluates `expr` for its faults.
    pub(super) fn discard(&mut self, expr: Expr) {
        if expr.may_fault() {
            self.push(Statement::Evaluate(expr));
        }
    }

    pub(super) fn unify(&mut self, wanted: &Ty, found: &Ty, span: Span) -> Result<(), Problem> {
        if self.types.unify(wanted, found) {
            return Ok(());
        }
        let [wanted, found] = [wanted, found].map(|ty| format!("`{}`", self.types.resolve(ty)));
        Err(crate::frontend::clockrdl::builtins::mismatch(span, &wanted, &found))
    }

    pub(super) fn local(&self, name: &Name) -> Option<&LocalName<'a>> {
        self.frame.names.iter().rfind(|local| local.name.text == name.text)
    }

    /// Notes that the code at `span` changes a variable of the relation, there or at `inside`.
    pub(super) fn changes_state(
        &mut self,
        span: Span,
        inside: Option<Span>,
    ) -> Result<(), Problem> {
        self.frame.changes_state.get_or_insert(inside.unwrap_or(span));
        if self.frame.role != Role::Guard {
            return Ok(());
        }
        let problem = Problem::error(span, "a guard cannot change a variable")
            .help("move the change to the action");
        Err(inside
            .into_iter()
            .fold(problem, |problem, inside| problem.related(inside, "it changes one here")))
    }
}

//! Calls. A function is lowered once for each list of argument types.

use std::{ptr, rc::Rc};

use super::{
    context::{Frame, LocalName, Lowering, Outcome, Role, Typed},
    types::Ty,
};
use crate::{
    frontend::clockrdl::{
        ast::{self, BinaryOp},
        builtins::{Global, no_value},
        deaths::port_named,
        scope::Callee,
    },
    ir::{self, Expr, Failure, Statement},
    limits,
    source::{Name, Problem, Reported, Span, values},
};

/// Argument types that grow from call to call could ask for exponentially many.
const MOST_FUNCTIONS: usize = 1024;

/// The function, its argument types, and whether its value is used.
pub(super) type Signature = (*const ast::Function, Vec<Ty>, bool);

#[derive(Clone)]
pub(super) struct Specialised {
    id: ir::FunctionId,
    /// `None` unless its value is used and every path returns one.
    result: Option<Ty>,
    changes_state: Option<Span>,
    calls: usize,
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn call_for_value(
        &mut self,
        name: &Name,
        arguments: &'a [ast::Expr],
    ) -> Outcome<Typed> {
        self.call(name, arguments, true)?.ok_or_else(|| no_value(name).into())
    }

    pub(super) fn call(
        &mut self,
        name: &Name,
        arguments: &'a [ast::Expr],
        for_value: bool,
    ) -> Outcome<Option<Typed>> {
        let function = match self.scope.callee(name, arguments.len(), self.local(name).is_some())? {
            Callee::Function(function) => function,
            Callee::Global(global) => return self.call_global(global, name, arguments),
        };
        let values = self.in_order(arguments)?;
        self.check_depth(function, name)?;
        let parameters: Vec<Ty> =
            values.iter().map(|value| self.types.resolve(&value.ty)).collect();
        let signature = (ptr::from_ref(function), parameters.clone(), for_value);
        let callee = match self.specialised.get(&signature) {
            Some(known) => known.clone(),
            None => {
                let specialised = self.specialise(function, parameters, for_value);
                self.specialised.insert(signature, specialised.clone());
                specialised
            }
        }?;
        if let Some(ty) = &callee.result
            && let Some(expr) =
                self.functions[callee.id.0].inlined(values.iter().map(|value| &value.expr))
        {
            return Ok(Some(Typed { expr, ty: ty.clone() }));
        }
        self.frame.calls += 1 + callee.calls;
        if self.frame.calls > limits::CALLS {
            let message = format!("one step makes more than {} calls", limits::CALLS);
            return Err(Problem::limit(name.span, message).into());
        }
        let mut arguments = values;
        if let Some(inside) = callee.changes_state {
            self.changes_state(name.span, Some(inside))?;
            // The callee borrows what it changes, so the arguments are taken first.
            arguments.iter_mut().for_each(|argument| self.pin(argument));
        }
        let (into, result) = callee.result.map(|ty| self.new_local("result", &ty)).unzip();
        let arguments = arguments.into_iter().map(|argument| argument.expr).collect();
        self.push(Statement::Call { function: callee.id, arguments, into });
        Ok(result)
    }

    fn check_depth(&self, function: &ast::Function, name: &Name) -> Result<(), Problem> {
        if let Some(start) = self.calling.iter().position(|open| ptr::eq(*open, function)) {
            let cycle = self.calling[start..].iter().copied().chain([function]);
            let names = cycle.map(|function| function.name.text.as_str());
            let problem =
                Problem::error(name.span, format!("`{}` cannot recurse at run time", name.text));
            return Err(problem.cycle(names, "calls").help("use a `while` loop"));
        }
        if self.calling.len() == limits::NESTING {
            return Err(Problem::limit(
                name.span,
                format!("calls are nested more than {} deep", limits::NESTING),
            ));
        }
        if self.specialised.len() >= MOST_FUNCTIONS {
            return Err(Problem::limit(
                name.span,
                format!("one relation needs more than {MOST_FUNCTIONS} typed functions"),
            ));
        }
        Ok(())
    }

    fn specialise(
        &mut self,
        function: &'a ast::Function,
        parameters: Vec<Ty>,
        for_value: bool,
    ) -> Result<Specialised, Reported> {
        let role = if for_value { Role::Function } else { Role::Procedure };
        self.calling.push(function);
        let frame = self.in_frame(
            Frame { role, parameters: parameters.clone(), ..Frame::default() },
            |this| {
                for (name, ty) in function.parameters.iter().zip(&parameters) {
                    let value = Ok(this.new_local(&name.text, ty).1);
                    this.frame.names.push(LocalName { name, value, constant: false });
                }
                this.statements(&function.body);
                Ok(())
            },
        );
        self.calling.pop();
        frame.has_errors.map_or(Ok(()), Err)?;
        let result = frame.result.filter(|_| frame.block.last().is_some_and(Statement::diverges));
        self.functions.push(ir::Function {
            name: function.name.text.clone(),
            parameters: parameters.len(),
            result: result.as_ref().map(|ty| self.types.to_ir(ty)),
            body: ir::Body { locals: frame.locals, block: frame.block },
        });
        Ok(Specialised {
            id: ir::FunctionId(self.functions.len() - 1),
            result,
            changes_state: frame.changes_state,
            calls: frame.calls,
        })
    }

    fn die(&mut self, name: &Name, clock: Option<&ast::Expr>) -> Outcome<()> {
        self.changes_state(name.span, None)?;
        if let Some(clock) = clock {
            let place = self.flag_of(clock, &self.primitive.wiring.kills)?;
            self.push(Statement::Assign { place, value: Expr::Bool(true) });
        }
        self.push(Statement::Assign { place: self.variables.alive(), value: Expr::Bool(false) });
        Ok(())
    }

    /// The flag that `flags` has for the clock that `clock` names.
    fn flag_of(&self, clock: &ast::Expr, flags: &[(usize, usize)]) -> Result<Expr, Problem> {
        let is_hidden =
            matches!(&clock.kind, ast::ExprKind::Name(name) if self.local(name).is_some());
        let port = port_named(self.primitive.relation, clock).filter(|_| !is_hidden);
        let port = port.ok_or_else(|| {
            Problem::error(clock.span, "expected the name of one of the relation's clocks")
        })?;
        let flag = flags.iter().find(|flag| flag.0 == port).map_or(0, |flag| flag.1);
        Ok(self.variables.flag(flag, self.primitive.wiring))
    }

    fn call_global(
        &mut self,
        global: Global,
        name: &Name,
        arguments: &'a [ast::Expr],
    ) -> Outcome<Option<Typed>> {
        let first = match (global, arguments.first()) {
            (Global::Die, clock) | (_, clock @ None) => {
                return self.die(name, clock).map(|()| None);
            }
            (Global::Dead, Some(clock)) => {
                return Ok(Some(Typed::bool(self.flag_of(clock, &self.primitive.wiring.watches)?)));
            }
            (_, Some(first)) => first,
        };
        let value = self.expression(first)?;
        match global {
            Global::Array | Global::Queue => {
                self.unify(&Ty::Int, &value.ty, first.span)?;
                let Expr::Int(length) = value.expr else {
                    let problem =
                        Problem::error(first.span, "this size must be known at compile time");
                    return Err(problem.help("build it from constants").into());
                };
                let ty = if global == Global::Array {
                    Ty::Array(Rc::new(Ty::Int), values::array_length(length, first.span)?)
                } else {
                    let item = self.types.unknown((name.span, self.frame.parameters.clone(), 0));
                    Ty::Queue(Rc::new(item), values::queue_capacity(length, first.span)?)
                };
                let stored = self.storable(&ty, first.span)?;
                return Ok(Some(Typed { expr: Expr::constant(stored.zero(), &stored), ty }));
            }
            Global::Assert => {
                let condition =
                    self.binary(BinaryOp::Equal, value, first.span, &arguments[1])?.expr;
                self.push(Statement::Ensure {
                    condition,
                    failure: Failure::Assertion,
                    may_fault: true,
                });
            }
            Global::Print | Global::Die | Global::Dead => self.push(Statement::Print(value.expr)),
        }
        Ok(None)
    }
}

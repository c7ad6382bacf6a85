//! Imports, declarations, state machines, and the variables that assignments bring about.

use super::{Checked, Checker, Meaning, Moment, Operand, names::is_capitalised};
use crate::{
    frontend::rules::{
        ast::{self, Declaration, File, Head, Number, StatementKind},
        tree::{Expr, Kind, Member, Origin, RuleId, Type, Value, Variable, VariableId},
    },
    source::{Name, Problem, Span},
};

impl Checker<'_> {
    pub(super) fn declare(&mut self, file: &File, clocks: &[Vec<String>]) {
        for (import, names) in file.imports.iter().zip(clocks) {
            for name in names {
                let _ = self
                    .add_event(name, Origin::Imported, import.file.span)
                    .map_err(|it| self.fail(it));
            }
        }
        self.prefers_integers = file.declarations.iter().any(|declaration| match declaration {
            Declaration::Event(_, members) => members.iter().any(|member| member.1.is_integer()),
            Declaration::Variable(_, ty, _) | Declaration::Constant(_, ty, _) => {
                ty.is_some_and(Type::is_integer)
            }
            Declaration::Time(ty, _) => ty.is_integer(),
            Declaration::TextCapacity(..) => false,
        });
        // Settings first, and constants next, so that the others may come before them.
        let mut declarations = Vec::from_iter(&file.declarations);
        declarations.sort_by_key(|declaration| match declaration {
            Declaration::Time(..) | Declaration::TextCapacity(..) => 0,
            Declaration::Constant(..) => 1,
            Declaration::Event(..) | Declaration::Variable(..) => 2,
        });
        let mut time_span = None;
        for declaration in declarations {
            let _ = self.declaration(declaration, &mut time_span);
        }
        for (position, rule) in file.rules.iter().enumerate() {
            if let Head::Machine(states) = &rule.head {
                states
                    .iter()
                    .for_each(|state| _ = self.add_state(state, RuleId(position), &file.rules));
            }
        }
        for rule in &file.rules {
            rule.visit(&mut |statement| {
                if let StatementKind::Assign(target, _) = statement {
                    self.imply_variable(target);
                }
            });
        }
    }

    fn declaration(
        &mut self,
        declaration: &Declaration,
        time_span: &mut Option<Span>,
    ) -> Checked<()> {
        let repeated = |span, first: Option<Span>| match first {
            Some(first) => {
                Err(Problem::error(span, "this is declared twice").related(first, "first here"))
            }
            None => Ok(()),
        };
        let outcome = match declaration {
            Declaration::Time(ty, span) if !ty.is_number() => {
                Err(Problem::error(*span, "time must be a number")
                    .help("write `time u32;` or `time f64;`"))
            }
            Declaration::Time(ty, span) => {
                self.program.time = *ty;
                repeated(*span, time_span.replace(*span))
            }
            Declaration::TextCapacity(bytes, span) => {
                self.program.text_capacity = *bytes;
                repeated(*span, self.capacity_span.replace(*span))
            }
            Declaration::Event(name, members) => self.declare_event(name, members),
            Declaration::Constant(name, ty, value) => {
                // One that is wrong still gets a meaning, so that its uses are not taken for events.
                let value = self
                    .constant(value, *ty)
                    .unwrap_or(Operand::Number(Number::whole(1), name.span));
                self.bind(&name.text, Meaning::Constant(value), name.span)
            }
            Declaration::Variable(name, ty, value) => {
                let initial = value.as_ref().and_then(|value| self.initial_value(value, *ty).ok());
                let is_plain_number = ty.is_none() && matches!(initial, Some((_, Type::F64)));
                let ty = ty.or(initial.as_ref().map(|it| it.1));
                self.add_variable(name, ty, initial.map(|it| it.0)).map(|variable| {
                    self.may_take_time[variable.0] |= is_plain_number;
                })
            }
        };
        outcome.map_err(|problem| self.fail(problem))
    }

    fn declare_event(&mut self, name: &Name, members: &[(Name, Type)]) -> Result<(), Problem> {
        let event = self.add_event(&name.text, Origin::Declared, name.span)?;
        for (name, ty) in members {
            let member =
                Member { name: name.text.clone(), ty: *ty, is_guessed: false, is_read: false };
            self.add_member(event, member, name.span)?;
        }
        Ok(())
    }

    pub(super) fn constant(&mut self, value: &ast::Expr, ty: Option<Type>) -> Checked<Operand> {
        let mut operand = match self.unknown_in(value) {
            Some(problem) => return Err(self.fail(problem)),
            None => self.operand(value)?,
        };
        if let Some(ty) = ty {
            operand = self.assigned(operand, ty)?.into();
        }
        let Operand::Typed(Expr { kind, span, .. }, _) = &operand else { return Ok(operand) };
        match *kind {
            Kind::Literal(Value::Integer(integer)) => {
                Ok(Operand::Number(Number { is_declared: true, ..Number::whole(integer) }, *span))
            }
            Kind::Literal(Value::Real(real)) => {
                Ok(Operand::Number(Number { integer: None, real, is_declared: false }, *span))
            }
            Kind::Literal(_) => Ok(operand),
            _ => {
                let problem = Problem::error(*span, "this has no constant value");
                Err(self.fail(
                    problem.help("write a literal, or arithmetic on numbers with no zero divisor"),
                ))
            }
        }
    }

    /// The first name in `value` that is not a constant yet.
    fn unknown_in(&self, value: &ast::Expr) -> Option<Problem> {
        match &value.kind {
            ast::Kind::Name(name)
                if !matches!(self.names.get(name), Some((Meaning::Constant(_), _))) =>
            {
                Some(
                    Problem::error(value.span, format!("`{name}` is not a constant"))
                        .note("a constant can use only those above it"),
                )
            }
            kind => kind.operands().iter().find_map(|operand| self.unknown_in(operand)),
        }
    }

    fn initial_value(&mut self, value: &ast::Expr, ty: Option<Type>) -> Checked<(Value, Type)> {
        let operand = self.constant(value, ty)?;
        let ty = ty.or(operand.ty()).unwrap_or(Type::F64);
        match self.assigned(operand, ty)?.kind {
            Kind::Literal(value) => Ok((value, ty)),
            _ => Ok((ty.zero(), ty)),
        }
    }

    fn add_variable(
        &mut self,
        name: &Name,
        ty: Option<Type>,
        initial: Option<Value>,
    ) -> Result<VariableId, Problem> {
        let id = VariableId(self.program.variables.len());
        self.bind(&name.text, Meaning::Variable(id), name.span)?;
        self.may_take_time.push(ty.is_none());
        self.is_inferred.push(ty.is_none());
        self.moments.push(Moment::No);
        let ty = ty.unwrap_or(Type::F64);
        let initial = initial.unwrap_or(ty.zero());
        self.program.variables.push(Variable {
            name: name.text.clone(),
            ty,
            initial,
            is_read: false,
        });
        Ok(id)
    }

    fn imply_variable(&mut self, name: &Name) {
        if !self.names.contains_key(&name.text)
            && self.add_variable(name, None, None).is_ok()
            && is_capitalised(&name.text)
        {
            let problem = Problem::warning(
                name.span,
                format!("`{}` is capitalised like an event, but is a variable", name.text),
            );
            self.problems
                .add(problem.help("write it in lower case, or declare it with `var` or `const`"));
        }
    }

    fn add_state(&mut self, name: &Name, machine: RuleId, rules: &[ast::Rule]) -> Checked<()> {
        let state = self.event(&name.text, name.span).map_err(|problem| self.fail(problem))?;
        let Some(other) = self.program.events[state.0].machine.replace(machine) else {
            return Ok(());
        };
        let problem = Problem::error(name.span, format!("`{}` is a state already", name.text));
        Err(self.fail(problem.related(rules[other.0].span, "of this machine")))
    }
}

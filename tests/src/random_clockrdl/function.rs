//! Functions. Each is written when a call wants it, so all are used and none recurses.

use std::mem;

use super::{
    Construct,
    code::Code,
    scope::{Mode, Role, Scope, Variable, Writes},
    types::Type,
};
use crate::text::braces;

const MOST_FUNCTIONS: usize = 3;

#[derive(Clone)]
pub(super) struct Function {
    name: String,
    parameters: Vec<Type>,
    result: Option<Type>,
    mode: Mode,
    changes_state: bool,
}

impl Scope<'_> {
    /// A call of a function that gives `result`, if one may be called here.
    pub(super) fn call(&mut self, result: Option<&Type>, depth: usize) -> Option<Code> {
        let draft = self.draft;
        let calls = self.mode.calls.checked_sub(1)?;
        let callable = self.functions.iter().filter(|function| {
            (result.is_none() || function.result.as_ref() == result)
                && (function.mode.writes < Writes::State || self.mode.writes == Writes::State)
                && (function.mode.risk == 0 || self.mode.risk > 0)
        });
        let function = match draft.choose(callable.cloned()) {
            Some(function) if draft.maybe(70, Construct::SharedFunction) => function,
            _ if self.functions.len() >= MOST_FUNCTIONS => return None,
            _ => {
                let mode =
                    Mode { calls, writes: self.mode.writes.max(Writes::Locals), ..self.mode };
                self.in_mode(mode, |scope| scope.define(result))
            }
        };
        if result.is_some() && function.changes_state {
            draft.note(Construct::EffectInExpression);
        }
        let arguments = function.parameters.iter().map(|ty| self.expression(ty, depth).to_string());
        Some(Code::atom(format!("{}({})", function.name, draft.list(arguments))))
    }

    fn define(&mut self, result: Option<&Type>) -> Function {
        let draft = self.draft;
        draft.note(if result.is_some() { Construct::Function } else { Construct::Procedure });
        let parameters: Vec<Type> = (0..draft.below(3)).map(|_| self.some_type()).collect();
        let caller = (
            mem::take(&mut self.locals),
            mem::take(&mut self.block_start),
            mem::replace(&mut self.result, result.cloned()),
            mem::replace(&mut self.in_function, true),
        );

        let mut names = Vec::new();
        for ty in &parameters {
            let name = self.local_name();
            names.push(name.clone());
            self.locals.push(Variable { name, ty: ty.clone(), role: Role::Local });
        }
        let effect = self.change_of_state();
        let changes_state = effect.is_some();
        let mut body = Vec::from_iter(effect);
        body.extend(self.statements(draft.below(3), 1));
        body.extend(result.map(|ty| self.final_return(ty)));
        (self.locals, self.block_start, self.result, self.in_function) = caller;

        let print_is_free = self.functions.iter().all(|function| function.name != "print");
        let name = if self.hides_print && print_is_free {
            draft.note(Construct::HiddenGlobal);
            "print".to_owned()
        } else {
            draft.fresh("f")
        };
        let bare = names.is_empty() && draft.chance(50);
        let list = if bare { String::new() } else { format!("({})", draft.list(names)) };
        self.definitions.push(format!("def {name}{list} {}", braces(&body)));
        let function =
            Function { name, parameters, result: result.cloned(), mode: self.mode, changes_state };
        self.functions.push(function.clone());
        function
    }

    /// An assignment that makes the order of evaluation around the call matter.
    fn change_of_state(&mut self) -> Option<String> {
        let visible = self.visible().into_iter();
        let state = visible.filter(|it| it.role == Role::State && self.can_write(it));
        let variable = self.draft.choose(state).filter(|_| self.draft.chance(80))?;
        Some(self.assign(&variable.code(), &variable.ty, 1))
    }

    fn final_return(&mut self, ty: &Type) -> String {
        let last = format!("return {}", self.expression(ty, 2));
        if !self.draft.maybe(25, Construct::ReturnInBranches) {
            return last;
        }
        let condition = self.expression(&Type::Bool, 1);
        format!("if {condition} {{ return {} }} else {{ {last} }}", self.expected(ty, 1))
    }
}

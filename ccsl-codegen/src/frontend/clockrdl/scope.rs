//! What names mean inside one instance of a relation.

use rustc_hash::FxHashMap;

use super::{
    ast::{Function, Relation, SlotKind},
    builtins::{GLOBALS, Global, check_arity},
    value::Value,
};
use crate::source::{Name, Problem, Reported, Span};

#[derive(Clone, Debug)]
pub(super) struct Binding {
    pub(super) kind: SlotKind,
    /// An error here has been reported, and whatever needs the value fails silently.
    pub(super) value: Result<Value, Reported>,
    /// The argument or default that gave the value.
    pub(super) origin: Span,
    /// For a composite's variable and for a `ref`: which of the shared variables it is.
    pub(super) shared: Option<usize>,
}

pub(super) struct Scope<'a> {
    /// `None` for the arguments of the root.
    pub(super) relation: Option<&'a Relation>,
    /// The instance path with a final dot, or nothing for the root.
    pub(super) prefix: String,
    /// The slots that have a value so far, and the clocks of the body.
    pub(super) bindings: FxHashMap<&'a str, Binding>,
}

pub(super) enum Callee<'a> {
    Function(&'a Function),
    Global(Global),
}

impl<'a> Scope<'a> {
    pub(super) fn new(relation: Option<&'a Relation>, prefix: String) -> Self {
        Self { relation, prefix, bindings: FxHashMap::default() }
    }

    fn functions(&self) -> &'a [Function] {
        self.relation.map_or(&[], |relation| &relation.functions)
    }

    /// `locals` are only for the spelling hint.
    pub(super) fn lookup(
        &self,
        name: &Name,
        locals: &mut dyn Iterator<Item = &str>,
    ) -> Result<&Binding, Problem> {
        if let Some(binding) = self.bindings.get(name.text.as_str()) {
            return Ok(binding);
        }
        let text = &name.text;
        let mut slots = self.relation.iter().flat_map(|relation| &relation.slots);
        Err(if let Some(slot) = slots.find(|slot| slot.name.text == *text) {
            Problem::error(name.span, format!("`{text}` is used before it has a value"))
                .related(slot.name.span, "it gets one here")
        } else if self.functions().iter().any(|function| function.name.text == *text) {
            Problem::error(name.span, format!("`{text}` is a function, not a value"))
                .help(format!("call it: `{text}()`"))
        } else {
            let mut known: Vec<&str> = locals.collect();
            known.extend(self.bindings.keys());
            Problem::error(name.span, format!("cannot find `{text}`")).suggest(text, known)
        })
    }

    pub(super) fn callee(
        &self,
        name: &Name,
        arguments: usize,
        is_local: bool,
    ) -> Result<Callee<'a>, Problem> {
        let text = name.text.as_str();
        if is_local || self.bindings.contains_key(text) {
            return Err(Problem::error(name.span, format!("`{text}` is not a function"))
                .help("if the `(` starts the next item of a list, put a comma before it"));
        }
        if let Some(function) = self.functions().iter().find(|function| function.name.text == text)
        {
            return check_arity(name, function.parameters.len(), arguments)
                .map(|()| Callee::Function(function));
        }
        if let Some(&(_, global, wanted)) = GLOBALS.iter().find(|global| global.0 == text) {
            let wanted = if global == Global::Die { arguments.min(wanted) } else { wanted };
            return check_arity(name, wanted, arguments).map(|()| Callee::Global(global));
        }
        let own = self.functions().iter().map(|function| function.name.text.as_str());
        let problem = Problem::error(name.span, format!("cannot find the function `{text}`"));
        Err(problem.suggest(text, own.chain(GLOBALS.iter().map(|global| global.0))))
    }
}

/// Why a pass stopped: an error still to be shown, or the echo of one that has been.
pub(super) enum Stop {
    New(Problem),
    Known(Reported),
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::New(problem)
    }
}

impl From<Reported> for Stop {
    fn from(reported: Reported) -> Self {
        Self::Known(reported)
    }
}

//! How the functions of a rule get at its variables.

use crate::{
    ir::{StateVariable, Usage},
    lir::{Expr, Intrinsic, Name, Pattern, Statement, Type, build::boolean},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Passing {
    Value,
    Shared,
    Mutable,
}

/// A function over a rule's variables.
#[derive(Clone)]
pub(crate) struct Callable {
    pub(crate) name: Name,
    /// If `is_partial`, its result is fallible.
    pub(crate) usage: Usage,
    /// The variables that it takes, by their positions in the rule: only those that it uses.
    state: Vec<(usize, Passing)>,
}

impl Callable {
    pub(crate) fn new(name: Name, usage: Usage, variables: &[StateVariable]) -> Self {
        let passing = |position: usize| match usage.writes_state(position) {
            true => Passing::Mutable,
            false if variables[position].ty.is_scalar() => Passing::Value,
            false => Passing::Shared,
        };
        let state = usage.state().map(|position| (position, passing(position))).collect();
        Self { name, usage, state }
    }

    /// Its first parameters, given a name for each variable of the rule.
    pub(crate) fn parameters(
        &self,
        names: &[Name],
        variables: &[StateVariable],
    ) -> Vec<(Name, Type)> {
        let declare = |&(position, passing): &(usize, Passing)| {
            let ty = Type::Stored(variables[position].clone());
            let ty = if passing == Passing::Value {
                ty
            } else {
                ty.reference(passing == Passing::Mutable)
            };
            (names[position].clone(), ty)
        };
        self.state.iter().map(declare).collect()
    }

    /// Where each variable of the rule is, inside the function.
    pub(crate) fn places(&self, names: &[Name]) -> Vec<Expr> {
        let mut places: Vec<Expr> = names.iter().map(Name::get).collect();
        for &(position, _) in self.state.iter().filter(|(_, passing)| *passing != Passing::Value) {
            places[position] = names[position].get().dereference();
        }
        places
    }

    /// The positions of the variables that it changes.
    pub(crate) fn writes(&self) -> impl Iterator<Item = usize> {
        self.state.iter().filter(|it| it.1 == Passing::Mutable).map(|it| it.0)
    }

    pub(crate) fn call(&self, places: &[Expr], further: impl IntoIterator<Item = Expr>) -> Expr {
        self.name.call(self.arguments(places, false).chain(further))
    }

    /// What the function changes is thrown away.
    pub(crate) fn call_on_copies(&self, places: &[Expr], further: &[Expr]) -> Expr {
        self.name.call(self.arguments(places, true).chain(further.iter().cloned()))
    }

    /// Calls a test, which is false if it faults.
    pub(crate) fn ask(&self, places: &[Expr]) -> Expr {
        let call = self.call(places, []);
        if self.usage.is_partial { Intrinsic::ValueOr.of([call, boolean(false)]) } else { call }
    }

    /// Calls an action that is known not to fault.
    pub(crate) fn perform(&self, places: &[Expr], further: &[Expr]) -> Statement {
        let call = self.call(places, further.iter().cloned());
        if self.usage.is_partial { Statement::Let(Pattern::Any, None, call) } else { call.run() }
    }

    fn arguments(&self, places: &[Expr], on_copies: bool) -> impl Iterator<Item = Expr> {
        self.state.iter().map(move |&(position, passing)| {
            let place = places[position].clone();
            match passing {
                Passing::Value => place,
                Passing::Mutable if on_copies => Intrinsic::Copy.of([place]).borrow(true),
                Passing::Shared | Passing::Mutable => place.borrow(passing == Passing::Mutable),
            }
        })
    }
}

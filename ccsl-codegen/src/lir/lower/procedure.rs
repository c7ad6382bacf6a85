//! A procedure of the IR as a function, and its state as fields.

use super::{
    expression::{Scope, names_of},
    statement::Writer,
};
use crate::{
    ir::{LocalId, Procedure, State, Usage},
    lir::{
        Block, Expr, Field, Function, Inlining, Literal, Name, Role, THIS, Type, build::tuple,
        quoted,
    },
};

pub(super) fn field(doc: String, name: &str, State { variable, initial, .. }: &State) -> Field {
    Field {
        doc,
        name: Name::fresh(name),
        ty: Type::Stored(variable.clone()),
        initial: Expr::Literal(Literal::Stored(initial.clone(), variable.clone())),
    }
}

pub(super) fn fields(procedure: &Procedure) -> Vec<Field> {
    let field =
        |state: &State| field(quoted(&state.variable.name) + ".", &state.variable.name, state);
    procedure.state.iter().map(field).collect()
}

/// It takes its state as `THIS`, of the type `owner`, unless it has none. `procedures` are those
/// that it can call.
pub(super) fn define(
    procedure: &Procedure,
    name: Name,
    (owner, fields): (Type, &[Field]),
    procedures: &[Name],
) -> Function {
    let locals = &procedure.body.locals;
    let variables = Vec::from_iter(procedure.state.iter().map(|state| state.variable.clone()));
    let parameters = (0..procedure.parameters).map(LocalId);
    let scope = Scope {
        variables: &variables,
        state: fields.iter().map(|field| THIS.get().field(&field.name)).collect(),
        locals,
        local_names: names_of(locals),
        references: parameters.clone().filter(|local| !locals[local.0].ty.is_scalar()).collect(),
        functions: &[],
        procedures,
    };
    let mut writer = Writer { scope, usage: &Usage::default(), has_dead_stores: false };
    let (statements, results) = (writer.block(&procedure.body.block), &procedure.results);
    let value = (!results.is_empty()).then(|| tuple(writer.scope.values(results)));
    let mut types =
        Vec::from_iter(results.iter().map(|it| Type::Value(writer.scope.type_of(it).clone())));
    let result = if types.len() == 1 { types.remove(0) } else { Type::Tuple(types) };
    let this = (!fields.is_empty()).then(|| (THIS, owner.reference(true)));
    let mut function = Function::new(name, this, result, Block { statements, value });
    function.parameters.extend(parameters.map(|local| writer.declaration(local)));
    Function { role: Role::Defined, inlining: Inlining::Unhinted, ..function }
}

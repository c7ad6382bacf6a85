//! The methods that take the eager step for a lone input, without the solver.

use super::{
    controller::Lowering,
    tree::{INPUT, TICKS, WAKES},
    tree_guards::Saved,
};
use crate::lir::{
    Block, Function, Inlining, Intrinsic, Name, Operator, Statement, THIS, Type,
    build::{boolean, number, when},
};

impl Lowering<'_> {
    pub(super) fn reactions(&mut self) -> Vec<Function> {
        let Some(reactions) = &self.controller.reactions else { return Vec::new() };
        let visible = self.controller.visible;
        let nothing = if visible > 32 { Intrinsic::Zero(visible).of([]) } else { number(0) };
        let mut body = Block::from(self.tree(&reactions.react, Intrinsic::UnlessFaulty));
        if !reactions.react.last().is_some_and(|last| last.always_refuses()) {
            body = body.after([Statement::Let(TICKS.into(), Some(self.set_type()), nothing)]);
            if let Some(awake) = self.layout.awake.clone() {
                body.statements.insert(1, WAKES.bind(boolean(false)));
                body.statements.push(awake.assign(WAKES.get()));
            }
            body.value = Some(Operator::Ok.of([Intrinsic::ClockSet.of([TICKS.get()])]));
        }
        let parameters = || [(THIS, Type::Machine.reference(true)), (INPUT, Type::Index)];
        let (react, result) = (Name::fresh("react"), Type::Reaction);
        self.functions.push(
            Function::new(react.clone(), parameters(), result.clone(), body)
                .doc("Takes the eager step for the clock at this position, and gives its ticks.")
                .inlined(Inlining::UnlessSmaller),
        );
        let call = react.call([THIS.get(), INPUT.get()]);
        let is_settled = self.condition(&reactions.is_settled, &Saved::new());
        let is_settled = match self.layout.awake.clone() {
            Some(awake) => {
                Block::new([when(awake.clone(), [awake.clone().assign(!is_settled)])], !awake)
            }
            None => is_settled.into(),
        };
        let this = [(THIS, Type::Machine.reference(true))];
        vec![
            Function::new(Name::Fixed("reaction"), parameters(), result, call)
                .inlined(Inlining::Always),
            Function::new(Name::Fixed("is_settled"), this, Type::BOOL, is_settled)
                .doc("Would the eager step without an input be empty, or refused?")
                .inlined(Inlining::Always),
        ]
    }
}

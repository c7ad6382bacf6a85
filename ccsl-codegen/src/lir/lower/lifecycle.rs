//! Births and deaths as functions over the whole controller.

use super::{controller::Lowering, expression::Scope, guard::first_of};
use crate::{
    ir::{self, Condition, Order},
    lir::{
        Block, Closure, Expr, Function, Intrinsic, Name, Pattern, STEP, Statement, THIS, Type,
        build::{array, boolean, clock, number, parts, repeat, tuple, when},
    },
};

/// `&&` and `||` nest to the left, and rustc has only so much stack.
const LONGEST_CHAIN: usize = 32;
/// Another pass over all that can die is due.
const AGAIN: Name = Name::Fixed("again");
const DEAD: Name = Name::Fixed("dead");

impl Lowering<'_> {
    /// The function that follows the lifecycle's orders after a step.
    pub(super) fn lifecycle(&mut self) -> Option<Name> {
        let lifecycle = &self.controller.lifecycle;
        if lifecycle.after_step.is_empty() {
            return None;
        }
        let routines = Vec::from_iter(lifecycle.routines.iter().map(|it| Name::fresh(&it.name)));
        let [settle, after_step] = ["settle", "after_step"].map(Name::fresh);
        let variables = Vec::from_iter(self.controller.state.iter().map(|it| it.variable.clone()));
        let scope =
            Scope { variables: &variables, state: self.layout.state.clone(), ..Scope::default() };
        let writer = Writer { lowering: self, scope, routines: &routines, settle: &settle };

        let routines = routines.iter().zip(&lifecycle.routines);
        let mut functions = Vec::from_iter(routines.map(|(name, routine)| {
            writer.function(name, &routine.orders).doc("A part of the births and deaths.")
        }));
        functions.extend([
            writer
                .function(&settle, &lifecycle.settle)
                .doc("One pass over all that can die. It sets `again` if more may follow."),
            writer
                .function(&after_step, &lifecycle.after_step)
                .doc("Births, deaths and changes of mode, once the constraints have acted."),
        ]);
        self.functions.extend(functions);
        Some(after_step)
    }

    /// The method of that name, if a visible clock can die.
    pub(super) fn dead_bits(&self) -> Option<Function> {
        let visible = self.controller.clocks[..self.controller.visible].iter().enumerate();
        let marks = Vec::from_iter(visible.filter_map(|(index, it)| {
            let flag = self.layout.state[it.dead_flag?.0].clone();
            Some([Intrinsic::Put.of([DEAD.get(), clock(index), flag]).run()].into())
        }));
        (!marks.is_empty()).then(|| {
            let start = DEAD.bind(Intrinsic::Zero(self.controller.visible).of([]));
            let body = Block::new([start, parts(marks, false, None)], DEAD.get());
            Function::new(
                Name::Fixed("dead_bits"),
                [(THIS, Type::Machine.reference(false))],
                self.set_type(),
                body,
            )
        })
    }
}

struct Writer<'a> {
    lowering: &'a Lowering<'a>,
    scope: Scope<'a>,
    routines: &'a [Name],
    settle: &'a Name,
}

fn run(routine: &Name) -> Statement {
    routine.call([THIS.get(), STEP.get(), AGAIN.get()]).run()
}

impl Writer<'_> {
    fn function(&self, name: &Name, orders: &[Order]) -> Function {
        let body = parts(orders.iter().map(|order| self.order(order).into()).collect(), true, None);
        let parameters = [
            (THIS, Type::Machine.reference(true)),
            self.lowering.step_parameter(),
            (AGAIN, Type::BOOL.reference(true)),
        ];
        Function::new(name.clone(), parameters, Type::UNIT, [body])
    }

    fn order(&self, order: &Order) -> Vec<Statement> {
        vec![match order {
            Order::Set(variable, value) => {
                let value = ir::Expr::constant(value.clone(), &self.scope.variables[variable.0].ty);
                self.scope.assignment(&variable.read(), &value)
            }
            Order::First(arms) => {
                let cases = arms.iter().map(|(condition, orders)| {
                    let statements =
                        Vec::from_iter(orders.iter().flat_map(|order| self.order(order)));
                    (Some(self.condition(condition)), statements.into())
                });
                let chain = first_of(cases.collect(), None);
                if chain.statements.len() <= 1 {
                    return chain.statements;
                }
                // A long chain returns, which must end nothing but the chain.
                let parameters = vec![(Pattern::Tuple(Vec::new()), None)];
                Intrinsic::Apart
                    .of([
                        tuple(Vec::new()),
                        Closure { parameters, ..Closure::new([], chain) }.into(),
                    ])
                    .run()
            }
            Order::Run(routine) => run(&self.routines[*routine]),
            Order::Again => AGAIN.get().dereference().assign(boolean(true)),
            Order::Settle => {
                let stop = when(!Intrinsic::Take.of([AGAIN.get()]), [Statement::Break]);
                repeat(
                    Pattern::Any,
                    number(self.lowering.controller.lifecycle.most_passes),
                    [stop, run(self.settle)],
                )
            }
        }]
    }

    fn condition(&self, condition: &Condition) -> Expr {
        let (parts, neutral) = match condition {
            Condition::Ticks(it) => return STEP.get().bit(clock(it.0)),
            Condition::IsUnsettled => return AGAIN.get().dereference(),
            Condition::Holds(expr) => return self.scope.value(expr),
            Condition::Test { constraint, test } => {
                return self.lowering.test(*constraint, *test).value;
            }
            Condition::Not(inner) => return !self.condition(inner),
            Condition::All(parts) => (parts, true),
            Condition::Any(parts) => (parts, false),
        };
        let parts = parts.iter().map(|part| self.condition(part));
        if parts.len() > LONGEST_CHAIN {
            let is_decided =
                Intrinsic::Contains.of([array(parts), boolean(!neutral).borrow(false)]);
            return if neutral { !is_decided } else { is_decided };
        }
        parts.reduce(if neutral { Expr::and } else { Expr::or }).unwrap_or(boolean(neutral))
    }
}

//! The methods that solve: `best` and `feasible`.

use super::{
    controller::Lowering,
    plan::PassCode,
    variables::{ACTIVE, BLAMED, FORBID, MUST, PREFER},
};
use crate::{
    lir::{
        Block, Expr, Function, Inlining, Name, STEP, THIS, Type,
        build::{boolean, leave_if, none},
    },
    solver::Plan,
};

impl Lowering<'_> {
    /// `check` is the function that checks a step which is not a constant.
    pub(super) fn solving(&mut self, check: &Name) -> [Function; 2] {
        let [best, feasible] = match &self.solution.feasible {
            Some(feasible) => [self.best(check), self.feasible(feasible)],
            None => self.with_shared_narrowing(),
        };
        let further = [
            (PREFER, Type::Words.reference(false)),
            (BLAMED, Type::Check.optional().reference(true)),
        ];
        let best = Function::new(
            Name::Fixed("best"),
            self.request().chain(further),
            self.step_type().optional(),
            best,
        );
        let parameters = self.request().chain([(ACTIVE, Type::Checks)]);
        [
            best.doc("Works out what each clock may do, and then chooses from the first.")
                .inlined(Inlining::Always),
            Function::new(Name::Fixed("feasible"), parameters, Type::BOOL, feasible).doc(
                "Tells whether the `active` checks alone leave a step, to find those to blame.",
            ),
        ]
    }

    /// The first parameters of a function that answers a request.
    pub(crate) fn request(&self) -> impl Iterator<Item = (Name, Type)> + use<> {
        let set = self.set_type().reference(false);
        [(THIS, Type::Machine.reference(false)), (MUST, set.clone()), (FORBID, set)].into_iter()
    }

    fn best(&self, check: &Name) -> Block {
        match self.solution.is_downward_closed {
            true => self.best_from_disabled_masks(check),
            false => self.best_either_way(self.narrow_and_choose(None)),
        }
    }

    fn feasible(&self, plan: &Plan) -> Block {
        let body = self.narrowing(plan).after(self.rows_from_request(plan, None));
        self.feasible_either_way(body).after(self.active_rows())
    }

    /// The best step, if there is one. `may_tick` takes the place of the clocks that are not forbidden.
    pub(crate) fn narrow_and_choose(&self, may_tick: Option<Expr>) -> Block {
        let plan = &self.solution.best;
        let PassCode { narrowing, has_step, choosing } = self.pass(&plan.narrowing, &plan.choosing);
        let mut statements = self.rows_from_request(plan, may_tick);
        statements.push(self.lookups(plan));
        statements.extend(narrowing);
        if plan.may_fail {
            statements.extend(self.refuse_rivals(plan, &none()));
            statements.push(leave_if(!has_step, none()));
        }
        statements.extend(self.probing(plan).map(|has_step| leave_if(!has_step, none())));
        statements.extend(choosing.into_iter().chain(self.keep_one_rival(plan)));
        Block::new(statements, STEP.get().some())
    }

    /// Whether there is a step, once the rows are filled from the request.
    pub(crate) fn narrowing(&self, plan: &Plan) -> Block {
        let PassCode { narrowing, has_step, .. } = self.pass(&plan.narrowing, &[]);
        let statements = [self.lookups(plan)].into_iter().chain(narrowing);
        Block::new(statements.chain(self.refuse_rivals(plan, &boolean(false))), has_step)
    }
}

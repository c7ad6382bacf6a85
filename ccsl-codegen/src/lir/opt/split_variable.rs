//! A case split on one clock that many like constraints share, such as a timer.
//!
//! The solver is told whether that clock ticks, which uncouples the constraints. It runs twice if the
//! request leaves that open.

use super::Log;
use crate::lir::{
    Block, Closure, Expr, Intrinsic, Name, Type,
    build::{array, clock},
    lower::{
        controller::Lowering,
        variables::{FORBID, MUST, PREFER},
    },
    quoted,
};

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    let Some(clock) = lowering.solution.split_variable else {
        return log.skipped("no vector group shares a visible clock");
    };
    let copies =
        if lowering.is_few_groups { ", with a copy of the code for each value" } else { "" };
    log.applied(quoted(&lowering.controller.clocks[clock].name) + copies);
}

impl Lowering<'_> {
    /// The split variable, if the code is short enough to have a copy for each of its values. Functions of
    /// a step then also take that value.
    pub(crate) fn constant_split(&self) -> Option<usize> {
        self.solution.split_variable.filter(|_| self.is_few_groups)
    }

    pub(crate) fn split_parameter(&self) -> Option<(Name, Type)> {
        self.constant_split().map(|_| (self.split_ticks.clone(), Type::BOOL))
    }

    pub(crate) fn split_argument(&self) -> Option<Expr> {
        self.constant_split().map(|_| self.split_ticks.get())
    }

    /// All lanes or none, if `clock` is a split variable whose value is a constant.
    pub(crate) fn split_lanes(&self, clock: usize) -> Option<Expr> {
        (self.constant_split() == Some(clock))
            .then(|| Intrinsic::LanesIf.of([self.split_ticks.get()]))
    }

    /// A copy of `body` for each value that the split variable has in `row`.
    pub(crate) fn specialised(&self, row: &Name, body: Block) -> Block {
        let Some(split) = self.constant_split() else { return body };
        let copy = Closure::new([self.split_ticks.clone()], body).always_inlined();
        Intrinsic::Specialise.of([row.get().bit(clock(split)), copy.into()]).into()
    }

    /// The body of `best`, from code for a request that decides the split variable.
    pub(crate) fn best_either_way(&self, body: Block) -> Block {
        self.either_way(Intrinsic::BestEitherWay, Some(PREFER.get()), body, self.is_few_groups)
    }

    /// The body of `feasible`, from code for a request that decides the split variable.
    pub(crate) fn feasible_either_way(&self, body: Block) -> Block {
        self.either_way(Intrinsic::FeasibleEitherWay, None, body, false)
    }

    fn either_way(
        &self,
        driver: Intrinsic,
        prefer: Option<Expr>,
        mut body: Block,
        is_always_inlined: bool,
    ) -> Block {
        if let Some(split) = self.solution.split_variable {
            let request = array([MUST, FORBID].map(|set| set.get().dereference()));
            let solve = Closure {
                is_always_inlined,
                ..Closure::new([MUST, FORBID], self.specialised(&MUST, body))
            };
            body = driver
                .of([clock(split), request].into_iter().chain(prefer).chain([solve.into()]))
                .into();
        }
        body.after(self.sliced_test_rows())
    }
}

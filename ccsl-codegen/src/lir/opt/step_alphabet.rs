//! Where a spec allows few steps in all, looks at a step once and goes to a copy of the code in which
//! that step is a constant.

use super::Log;
use crate::lir::{
    Arm, Expr, Inlining, Intrinsic, Literal, Name, Pattern, STEP,
    build::{arm, bits},
    lower::{
        controller::{Lowering, StepFunction, StepKind},
        variables::ENABLED,
    },
    quoted,
};

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    let controller = lowering.controller;
    match &lowering.solution.step_alphabet {
        Some(steps) => log.applied(format!("a copy of the code for each of {} steps", steps.len())),
        None if lowering.is_wide() => log.skipped("there are more than 32 clocks"),
        None if controller.clocks.len() > controller.visible => {
            log.skipped("there are hidden clocks")
        }
        None => log.skipped("too many steps may be allowed"),
    }
}

impl Lowering<'_> {
    /// Makes a call for `STEP`, which is a reference. If the spec has a step alphabet and speed matters,
    /// the step is a constant, and `otherwise` is for one that is never allowed.
    pub(crate) fn by_step(&self, call: impl Fn(Expr) -> Expr, otherwise: Expr) -> Expr {
        let general = self.specialised(&STEP, call(self.step_argument(&STEP)).into()).into_expr();
        let Some(steps) = &self.solution.step_alphabet else { return general };
        let mut arms =
            vec![Arm { guard: Some(Intrinsic::FavoursSize.of([])), ..arm(Pattern::Any, general) }];
        arms.extend(steps.iter().map(|&step| {
            let clocks =
                self.controller.clocks.iter().enumerate().filter(|it| step >> it.0 & 1 == 1);
            let names = Vec::from_iter(clocks.map(|it| it.1.name.as_str()));
            let comment = Some(quoted(&format!("{{{}}}", names.join(", "))));
            Arm { comment, ..arm(Pattern::Literal(Literal::Bits(step)), call(bits(step))) }
        }));
        arms.push(arm(Pattern::Any, otherwise));
        Expr::Match(Box::new(STEP.get().dereference()), arms)
    }

    /// The function that checks a step outside the alphabet. That is rare, so it need not be inlined.
    pub(crate) fn check_outside_alphabet(&mut self, check: &Name) -> Name {
        if self.solution.step_alphabet.is_none() {
            return check.clone();
        }
        self.define(StepFunction {
            docs: vec![
                "Finds the constraint to blame for a step that is never allowed.".to_owned(),
            ],
            name: "check_odd_step".to_owned(),
            kind: StepKind::Check,
            body: self.call_check(check, STEP.get(), ENABLED.get()).into(),
            inlining: Inlining::Allowed,
        })
    }
}

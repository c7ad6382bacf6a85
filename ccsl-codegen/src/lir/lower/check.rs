//! The method `complete`: is a step allowed, and if not, which constraint refuses it?

use super::{
    controller::{Lowering, StepFunction, StepKind},
    guard::{Guard, Guards},
    rule::{Uses, citation},
    variables::ENABLED,
    wiring::Wiring,
};
use crate::{
    ir::Constraint,
    lir::{
        Block, Error, Expr, Function, Inlining, Intrinsic, Name, Operator, STEP, Statement, THIS,
        Type,
        build::{array, check, clock, leave_if, number, ok, parts},
        opt::unary_constraints::DisabledMask,
        quoted,
    },
    solver::Wire,
};

/// The checks of like constraints, which are evenly spaced.
#[derive(Clone, Copy)]
pub(crate) struct Checks {
    first: usize,
    stride: usize,
    count: usize,
}

impl Checks {
    /// The first, the stride and the count, as indices.
    pub(crate) fn operands(self) -> [Expr; 3] {
        [
            Operator::Cast(Type::Index).of([check(self.first)]),
            number(self.stride),
            number(self.count),
        ]
    }

    fn span(self) -> (usize, usize) {
        (self.first, self.first + (self.count - 1) * self.stride)
    }
}

/// A check of one constraint, or of one vector group or table.
struct Check {
    /// The checks from its first to its last, which need not all be its own.
    span: (usize, usize),
    /// For one constraint a `bool`, and for several a verdict.
    call: Expr,
    is_single: bool,
}

/// The functions of a rule that make up one check.
#[derive(Default)]
pub(crate) struct CheckCode {
    disabled: Option<DisabledMask>,
    /// What the step has to meet besides.
    pub(super) guard: Option<Guard>,
}

impl CheckCode {
    /// True if the check passes. `shortcut` says the same as the guard function.
    pub(crate) fn call(
        &self,
        places: &[Expr],
        wiring: &Wiring,
        step: Expr,
        shortcut: Option<Expr>,
    ) -> Option<Expr> {
        let unary =
            self.disabled.as_ref().map(|mask| wiring.disable(step, mask.call(places, wiring)));
        let rest = shortcut.or_else(|| Some(self.guard.as_ref()?.call(places, wiring, Vec::new())));
        unary.into_iter().chain(rest).reduce(|unary, rest| Intrinsic::Both.of([unary, rest]))
    }
}

impl Guards<'_> {
    pub(super) fn check(&mut self, is_limit: bool, uses: &Uses) -> CheckCode {
        let (logic, unary) = (self.logic, &self.logic.unary[usize::from(is_limit)]);
        let (suffix, question, whole) = match is_limit {
            true => ("fits", "Is the step within the limits?", logic.within_limits),
            false => ("allows", "Is the step allowed?", logic.allows),
        };
        let disables = uses.disables && !unary.groups.is_empty();
        let disabled = disables
            .then(|| self.disabled_mask(is_limit, uses.docs("Which clocks cannot tick?"), unary));
        let guard = match if disables { unary.rest } else { whole } {
            Wire::TRUE => None,
            wire if disables || is_limit => Some(self.predicate(suffix, uses.docs(question), wire)),
            _ => Some(self.allows(suffix, uses.docs(question))),
        };
        CheckCode { disabled, guard }
    }
}

impl Lowering<'_> {
    /// The method, and the function that checks a step which is not a constant.
    pub(super) fn complete(&mut self) -> (Function, Name) {
        let body = self.checks();
        let check = self.define(StepFunction {
            docs: vec!["Checks a step against each constraint in turn.".to_owned()],
            name: "check_step".to_owned(),
            kind: StepKind::Check,
            body,
            inlining: self.shared_inlining(),
        });
        let fallback = self.check_outside_alphabet(&check);
        let call = |function: &Name, step: Expr| {
            self.call_check(function, step, Intrinsic::Resize.of([self.empty_step()]).borrow(true))
        };
        let verdict =
            self.by_step(|step| call(&check, step), call(&fallback, self.step_argument(&STEP)));
        let hidden = match &self.solution.hidden {
            Some(plan) => STEP.get().dereference().assign(self.hidden(plan).into_expr()),
            None => self.definitions(),
        };
        let parameters =
            [(THIS, Type::Machine.reference(false)), (STEP, self.step_type().reference(true))];
        let (result, body) = (Type::UNIT.or(Error::Refusal), Block::new([hidden], verdict));
        let method = Function::new(Name::Fixed("complete"), parameters, result, body)
            .doc("Tells whether a step is allowed, and adds its hidden clocks.");
        (method.inlined(Inlining::Always), check)
    }

    /// The first check of a constraint with hidden clocks, if those are solved for.
    pub(super) fn first_doubtful(&self) -> Option<usize> {
        let controller = self.solution.hidden.as_ref().map(|_| self.controller)?;
        let has_hidden =
            |it: &&Constraint| it.clocks.iter().any(|clock| clock.0 >= controller.visible);
        controller
            .constraints
            .iter()
            .filter(has_hidden)
            .map(|it| it.origin * self.checks_per_origin)
            .min()
    }

    /// Of like constraints, given their first origin and the distance to the next.
    pub(crate) fn checks_of(
        &self,
        first: usize,
        stride: usize,
        count: usize,
        is_limit: bool,
    ) -> Checks {
        let each = self.checks_per_origin;
        Checks { first: first * each + usize::from(is_limit), stride: stride * each, count }
    }

    /// The docs of a function that looks among like constraints for one that refuses.
    pub(crate) fn search_docs(&self, members: &str, first: usize, is_limit: bool) -> Vec<String> {
        let sought =
            if is_limit { "that the step would overflow" } else { "that refuses the step" };
        vec![
            format!("Finds the first of {members} {sought}."),
            format!("Each is like {}.", quoted(&self.controller.origins[first].quote.text)),
        ]
    }

    /// Works out the defined clocks, each after those that it needs.
    fn definitions(&self) -> Statement {
        let mut definitions: Vec<(usize, Expr)> = Vec::new();
        for (index, code) in self.single_constraints() {
            let clocks = &self.controller.constraints[index].clocks;
            let call = |value| (clocks[0].0, self.call_guard(value, index, Vec::new()));
            definitions.extend(code.value.as_ref().map(call));
        }
        definitions.sort_by_key(|definition| definition.0);
        let put = |(defined, value)| {
            [Intrinsic::Put.of([STEP.get(), clock(defined), value]).run()].into()
        };
        parts(definitions.into_iter().map(put).collect(), false, None)
    }

    fn checks(&mut self) -> Block {
        let mut checks = self.single_checks();
        let (solution, mut functions) = (self.solution, Vec::new());
        for (index, group) in solution.vector_groups.iter().enumerate() {
            functions
                .extend([false, true].map(|is_limit| self.group_check(index, group, is_limit)));
        }
        for index in 0..solution.tables.len() {
            functions.extend([false, true].map(|is_limit| self.table_check(index, is_limit)));
        }
        for (members, function) in functions.into_iter().flatten() {
            let function = self.define(function);
            let call = self.call_check(&function, STEP.get(), ENABLED.get());
            checks.push(Check { span: members.span(), call, is_single: false });
        }
        checks.sort_by_key(|check| check.span);

        let (mut blocks, mut checks) = (Vec::new(), checks.into_iter().peekable());
        while let Some(first) = checks.next() {
            let (mut last, mut interleaved) = (first.span.1, vec![first]);
            while let Some(next) = checks.next_if(|next| next.span.0 < last) {
                last = last.max(next.span.1);
                interleaved.push(next);
            }
            blocks.push(self.refuse(interleaved));
        }
        Block::new([parts(blocks, false, Some(Error::Refusal))], ok())
    }

    fn single_checks(&self) -> Vec<Check> {
        let mut checks = Vec::new();
        for (index, code) in self.single_constraints() {
            let constraint = &self.controller.constraints[index];
            let (places, wiring) = (&self.layout.places[index], Wiring::of(&constraint.clocks));
            let call = |check: usize, shortcut| {
                code.checks[check].call(places, &wiring, self.step_reference(), shortcut)
            };
            // A definition holds anyway, unless its clock was solved for.
            let allows = call(0, self.exclusion_check(index))
                .filter(|_| code.value.is_none() || self.solution.hidden.is_some());
            let first = constraint.origin * self.checks_per_origin;
            for (check, call) in [(first, allows), (first + 1, call(1, None))] {
                checks.extend(call.map(|call| Check {
                    span: (check, check),
                    call,
                    is_single: true,
                }));
            }
        }
        checks
    }

    /// Returns the first of the checks that fails, if one does.
    fn refuse(&self, mut checks: Vec<Check>) -> Block {
        let mut statements =
            Vec::from_iter(checks.iter().filter(|it| it.is_single).filter_map(|it| {
                let origin = self.controller.origins.get(it.span.0 / self.checks_per_origin)?;
                let limits =
                    if it.span.0 % self.checks_per_origin == 1 { "The limits of " } else { "" };
                Some(Statement::Comment(format!("{limits}{}", citation(origin))))
            }));
        let verdict = |Check { span, call, is_single }| match is_single {
            true => Intrinsic::Refusing.of([check(span.0), call]),
            false => call,
        };
        statements.push(match checks.len() {
            1 => match checks.remove(0) {
                Check { span, call, is_single: true } => {
                    leave_if(!call, Operator::Err.of([check(span.0)]))
                }
                Check { call, .. } => call.tried().run(),
            },
            _ => Intrinsic::Blame.of([array(checks.into_iter().map(verdict))]).tried().run(),
        });
        statements.into()
    }
}

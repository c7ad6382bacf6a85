//! Where no constraint can demand a tick, a spec is *downward closed*: each part of an allowed step is
//! allowed. One function then checks the required clocks, names the constraint to blame, and on its way
//! works out the *disabled mask*: the clocks that some unary constraint keeps from ticking.

use super::Log;
use crate::{
    ir::{self, Usage, Variable},
    lir::{
        Binary, Block, Expr, Function, Inlining, Intrinsic, Name, Pattern, Role, STEP, Statement,
        THIS, Type,
        build::{arm, bits, boolean, choose, none, number, when},
        lower::{
            calling::Callable,
            controller::Lowering,
            gates::{Gates, Style},
            guard::Guards,
            variables::{BLAMED, ENABLED, FORBID, MAY_REST, MUST, PREFER},
            wiring::Wiring,
        },
    },
    solver::{Gate, Signal, UnaryConstraints},
};

pub(super) fn report(lowering: &Lowering, log: &mut Log) {
    let (controller, solution) = (lowering.controller, lowering.solution);
    let demanding = controller
        .constraints
        .iter()
        .position(|it| !solution.rules[it.rule.0].is_downward_closed());
    match demanding {
        _ if solution.is_downward_closed => {
            log.applied("the check of a request also finds the disabled clocks")
        }
        _ if controller.clocks.len() > controller.visible => log.skipped("there are hidden clocks"),
        Some(constraint) => {
            log.skipped(format!("{} can demand a tick", lowering.label(constraint)))
        }
        None => log.skipped("a rule can demand a tick"),
    }
}

/// A function that takes a mask for each of `ports`, and gives those of the disabled ones together.
pub(crate) struct DisabledMask {
    callable: Callable,
    ports: Vec<usize>,
}

impl DisabledMask {
    pub(crate) fn call(&self, places: &[Expr], wiring: &Wiring) -> Expr {
        self.callable.call(places, self.ports.iter().map(|&port| wiring.mask(port)))
    }
}

impl Guards<'_> {
    pub(crate) fn disabled_mask(
        &mut self,
        is_limit: bool,
        docs: Vec<String>,
        unary: &UnaryConstraints,
    ) -> DisabledMask {
        let mut usage = Usage::default();
        usage.reads.extend(unary.by_value.iter().map(|_| Variable::State(0)));
        for wire in self.circuit.cone(unary.groups.iter().map(|group| group.0)) {
            if let Gate::Input(Signal::OwnTest(test)) = *self.circuit.gate(wire) {
                usage.reads.extend(&self.code.tests[test].usage.reads);
            }
        }
        let callable = self.callable(if is_limit { "overflowing" } else { "disabled" }, usage);
        let places = callable.places(self.variable_names);
        let body = match &unary.by_value {
            Some(disabled) => self.mask_by_value(places[0].clone(), disabled).into(),
            None => self.mask_by_tests(&places, unary),
        };
        let mut ports = Vec::from_iter(unary.groups.iter().flat_map(|group| &group.1).copied());
        ports.extend(unary.by_value.iter().flatten().flatten());
        ports.sort_unstable();
        ports.dedup();
        let mut parameters = callable.parameters(self.variable_names, &self.rule.variables);
        parameters.extend(ports.iter().map(|&port| (self.port_names[port].clone(), Type::WORD)));
        let function = Function::new(callable.name.clone(), parameters, Type::WORD, body);
        self.output.push(Function {
            docs,
            role: Role::Guard,
            ..function.inlined(Inlining::Always)
        });
        DisabledMask { callable, ports }
    }

    fn mask_by_tests(&self, places: &[Expr], unary: &UnaryConstraints) -> Block {
        let input = |signal| match signal {
            Signal::OwnTest(test) => self.test_input(test, places),
            _ => boolean(false).into(),
        };
        let mut gates = Gates::new(
            self.circuit,
            Style::Lazy,
            unary.groups.iter().map(|group| !group.0),
            &input,
        );
        let disabled = Name::fresh("disabled");
        let mut statements = vec![disabled.bind(number(0))];
        for (wire, ports) in &unary.groups {
            let is_disabled = gates.output(!*wire, self.prefix);
            statements.extend(gates.declarations());
            statements
                .push(when(is_disabled, [disabled.get().update(Binary::BitOr, self.masks(ports))]));
        }
        Block::new(statements, disabled.get())
    }

    fn mask_by_value(&self, state: Expr, disabled: &[Vec<usize>]) -> Expr {
        match (&self.rule.variables[0].ty, disabled) {
            (_, [only]) => self.masks(only),
            (ir::Type::Bool, [otherwise, then]) => {
                choose(state, self.masks(then), self.masks(otherwise))
            }
            _ => {
                let pattern = |value| {
                    if value + 1 < disabled.len() { Pattern::number(value) } else { Pattern::Any }
                };
                let arms = disabled
                    .iter()
                    .enumerate()
                    .map(|(value, ports)| arm(pattern(value), self.masks(ports)));
                Expr::Match(Box::new(state), arms.collect())
            }
        }
    }
}

impl Lowering<'_> {
    /// The body of `best`. `check` is the function that checks a step.
    pub(crate) fn best_from_disabled_masks(&self, check: &Name) -> Block {
        let (plan, clocks) = (&self.solution.best, self.controller.clocks.len());
        let is_uncoupled = plan.narrowing.operations.is_empty()
            && plan.choosing.is_empty()
            && plan.lookups.is_empty()
            && plan.probing.is_none();
        if is_uncoupled && !plan.may_fail {
            let [may_rest, may_tick] = [MUST, FORBID].map(|set| Intrinsic::Outside.of([set.get()]));
            let rows = [MAY_REST.get().borrow(false), may_tick.borrow(false), PREFER.get()];
            let mut step = Intrinsic::PreferredPhase(clocks).of(rows);
            if !self.is_wide() {
                // The mask lets the preference of the eager policy fold to a constant.
                step = step.bit_and(bits(((1_u64 << clocks) - 1) as u32));
            }
            let start =
                [MAY_REST.bind(may_rest), STEP.bind(step), self.check_request(check, &STEP)];
            return Block::new(
                start.into_iter().chain(self.keep_one_rival(plan)),
                STEP.get().some(),
            );
        }
        let rest = match self.solution.split_variable {
            Some(_) => {
                let forbid = FORBID.bind(Intrinsic::Inverted.of([ENABLED.get()]).borrow(false));
                self.best_either_way(self.narrow_and_choose(None)).after([forbid])
            }
            None => self.best_either_way(self.narrow_and_choose(Some(ENABLED.get()))),
        };
        rest.after([
            ENABLED.bind(Intrinsic::Inverted.of([FORBID.get()])),
            self.check_request(check, &ENABLED),
        ])
    }

    /// Takes the disabled clocks out of `row`, or returns if the required clocks are refused.
    fn check_request(&self, check: &Name, row: &Name) -> Statement {
        let call = self.call_check(check, self.step_argument(&MUST), row.get().borrow(true));
        let refusing = Name::Fixed("check");
        let refuse = [
            BLAMED.get().dereference().assign(refusing.get().some()),
            Statement::Return(Some(none())),
        ];
        let arms =
            vec![arm(Pattern::Err(Box::new(refusing.into())), refuse), arm(Pattern::Any, [])];
        Expr::Match(Box::new(self.specialised(&MUST, call.into()).into_expr()), arms).run()
    }

    /// The method of that name, which then needs no search.
    pub(crate) fn first_refusal(&self) -> Option<Function> {
        self.solution.is_downward_closed.then(|| {
            let verdict = Intrinsic::Complete
                .of([THIS.get(), Intrinsic::Resize.of([MUST.get()]).borrow(true)]);
            let checks = number(self.controller.origins.len() * self.checks_per_origin);
            let body = Intrinsic::RefusalOr.of([verdict, checks]);
            Function::new(Name::Fixed("first_refusal"), self.request(), Type::Index, body)
                .doc("No constraint demands a tick, so the clocks that must tick decide alone.")
        })
    }
}

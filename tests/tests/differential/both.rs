//! Holds generated code and the interpreter to the same expectations, worked out from the docs.

use ccsl_codegen::{Spec, differential::Reference};
use ccsl_rt::{Clock, ClockSet, Controller, Fault, ViolationKind};

/// Both sides of a ClockRDL text, with options by the names that the macro and `Spec` share.
macro_rules! both {
    ($text:tt $(, $option:ident = $value:tt)*) => {{
        ccsl_macros::ccsl! { $(#[ccsl($option = $value)])* struct Generated = clockrdl $text; }
        let spec = ccsl_codegen::Spec::text("spec.crd", $text)$(.$option($value))*;
        $crate::both::Both::<Generated>::new(&spec)
    }};
}

/// Steps are written as clock names split by blanks, with `-` for the empty one.
pub struct Both<M> {
    controller: M,
    pub reference: Reference,
}

fn names(step: &str) -> Vec<&str> {
    step.split_whitespace().filter(|&name| name != "-").collect()
}

impl<M: Controller + Default> Both<M> {
    pub fn new(spec: &Spec) -> Self {
        Self { controller: M::default(), reference: Reference::new(spec).unwrap() }
    }

    #[track_caller]
    pub fn has_clocks(self, clocks: &str) -> Self {
        assert_eq!(self.reference.clocks(), names(clocks), "interpreter");
        let generated: Vec<&str> = M::Clock::ALL.iter().map(|clock| clock.name()).collect();
        assert_eq!(generated, names(clocks), "generated code");
        self
    }

    /// Exactly these steps, in the order of `steps()`.
    #[track_caller]
    pub fn allows(self, steps: &[&str]) -> Self {
        let expected: Vec<_> = steps.iter().map(|step| names(step)).collect();
        assert_eq!(Vec::from_iter(self.reference.steps()), expected, "interpreter");
        let named = |step: ClockSet<M::Clock>| Vec::from_iter(step.iter().map(Clock::name));
        assert_eq!(Vec::from_iter(self.controller.steps().map(named)), expected, "generated code");
        self
    }

    #[track_caller]
    pub fn takes(mut self, steps: &[&str]) -> Self {
        for step in steps {
            assert_eq!(self.reference.tick(&names(step)), Ok(()), "interpreter: {step}");
            assert_eq!(self.controller.tick(Self::set(step)), Ok(()), "generated code: {step}");
        }
        self
    }

    #[track_caller]
    pub fn refuses(self, step: &str, label: &str) -> Self {
        self.rejects(step, ViolationKind::Refused, label)
    }

    /// Each of the steps is allowed, and faults.
    #[track_caller]
    pub fn faults(mut self, steps: &[&str], fault: Fault, label: &str) -> Self {
        for step in steps {
            assert!(self.controller.accepts(Self::set(step)), "generated code: {step}");
            self = self.rejects(step, ViolationKind::Fault(fault), label);
        }
        self
    }

    /// The step is refused by a constraint that is shown as `label: text`.
    #[track_caller]
    pub fn quotes(mut self, step: &str, constraint: &str) -> Self {
        let start = format!("refused by `{constraint}` at ");
        let rejection = self.reference.tick(&names(step)).unwrap_err().to_string();
        assert!(rejection.starts_with(&start), "interpreter: {rejection}");
        let violation = self.controller.tick(Self::set(step)).unwrap_err().to_string();
        assert!(violation.starts_with(&start), "generated code: {violation}");
        self
    }

    #[track_caller]
    fn rejects(mut self, step: &str, kind: ViolationKind, label: &str) -> Self {
        let expected = Some((kind, Some(label)));
        let rejection = self.reference.tick(&names(step)).err();
        let found = rejection.as_ref().map(|it| (it.kind(), it.label()));
        assert_eq!(found, expected, "interpreter: {step}");
        let violation = self.controller.tick(Self::set(step)).err();
        let found = violation.map(|it| (it.kind(), it.constraint().map(|it| it.label())));
        assert_eq!(found, expected, "generated code: {step}");
        self
    }

    fn set(step: &str) -> ClockSet<M::Clock> {
        names(step).into_iter().map(|name| M::Clock::from_name(name).unwrap()).collect()
    }
}

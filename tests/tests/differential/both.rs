//! Holds generated code and the interpreter to the same expectations, worked out from the docs.

use ccsl_codegen::{Spec, differential::Reference};
use ccsl_rt::{Clock, ClockSet, Controller, Fault, ViolationKind};

/// Both sides of a text, with options by the names that the macro and `Spec` share. It is ClockRDL
/// unless `ccsl` comes first.
macro_rules! both {
    (ccsl $text:tt $($options:tt)*) => { both!(@ccsl "spec.ccsl" $text $($options)*) };
    (@$language:ident $file:tt $text:tt $(, $option:ident = $value:tt)*) => {{
        ccsl_macros::ccsl! { $(#[ccsl($option = $value)])* struct Generated = $language $text; }
        let spec = ccsl_codegen::Spec::text($file, $text)$(.$option(argument!($option = $value)))*;
        $crate::both::Both::<Generated>::new(&spec)
    }};
    ($text:tt $($options:tt)*) => { both!(@clockrdl "spec.crd" $text $($options)*) };
}

/// The value of an option, as the method of `Spec` takes it.
macro_rules! argument {
    (silent = $value:tt) => {
        $value.parse().unwrap()
    };
    ($option:ident = $value:tt) => {
        $value
    };
}

/// Steps are written as clock names split by blanks, with `-` for the empty one.
pub struct Both<M> {
    pub controller: M,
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

    #[track_caller]
    pub fn has_dead(self, clocks: &str) -> Self {
        assert_eq!(self.reference.dead(), names(clocks), "interpreter");
        assert_eq!(self.controller.dead(), Self::set(clocks), "generated code");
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

    /// The step is not allowed, because of a counter or a buffer.
    #[track_caller]
    pub fn hits_limit(self, step: &str, label: &str) -> Self {
        assert!(!self.controller.accepts(Self::set(step)), "generated code: {step}");
        self.rejects(step, ViolationKind::Limit, label)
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

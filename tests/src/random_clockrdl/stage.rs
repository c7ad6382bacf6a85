//! Small relations that soon die or that share a variable, so that groups move on and writers meet.

use super::{
    Construct::{self, Absence, Dead, DeadAtBirth, DeathByGuards, Die, DieWithClock},
    composite::Tree,
    scope::Scope,
    signature::{Section, Signature, Sort},
};
use crate::text::braces;

/// Transitions over `a`, `b` and a small `n`, split by `;`.
const STAGES: &[(&str, Construct)] = &[
    ("[n > 0] {a} [n -= 1]", DeathByGuards),
    ("[n > 0] {a} [n -= 1]; [n > 0] {b}", DeathByGuards),
    ("[n > 0] {a b} [n -= 1]; [n > 1] {b} [n -= 2]", DeathByGuards),
    ("[n > 0] {} [n -= 1]; [n > 0] {a}", DeathByGuards),
    ("[6 / n > 1] {a} [n -= 1]; [n = 1] {b} [n := 3]", DeathByGuards),
    ("[n < 0] {a}", DeadAtBirth),
    ("{a} [die()]; {b}", Die),
    ("{a} [{ if n = 0 { die() } n -= 1 }]; [n % 2 = 0] {b}", Die),
    ("{a}; {b} [die(b)]", DieWithClock),
    ("[n > 0] {a} [n -= 1]; [n = 0] {b} [die(a)]", DieWithClock),
    ("{a b} [{ die(a) die(b) }]; {a} [{ die(b) assert(0, n) }]; {b} [n := 0]", DieWithClock),
    ("[n > 0] {!a !b} [n -= 1]; [n = 0] {!a b} [die(a)]; {a}", Absence),
    ("[!dead(a)] {a}; [!dead(a)] {b} [die()]", Dead),
    ("[dead(a)] {b} [die()]; {a} [if dead(b) | n = 0 { die(a) } else { n -= 1 }]", Dead),
];

/// A variable's first value, and transitions that fault only if two instances take them together.
const RIVALRIES: &[(&str, &str)] = &[
    ("1", "[@ > 0] {a} [{ @ -= 1 assert(true, @ >= 0) }]; [@ < 2] {b} [@ += 1]"),
    ("2147483646", "[@ < 2147483647] {a} [@ += 1]; [@ > 2147483644] {b} [@ -= 1]"),
    ("queue(2)", "[@.size < 2] {a} [@.add(n)]; [@.isNotEmpty] {b} [n := (@.remove + n + 1) % 3]"),
    ("[1].asQueue()", "[@.size < 1] {a} [@.addFirst(n)]; [@.size > 0] {b} [@.removeLast]"),
];

impl Tree<'_> {
    pub(super) fn stage(&mut self) -> Signature {
        let draft = self.draft;
        if draft.chance(18) {
            return self.kernel_relation();
        }
        let mut signature = self.small_relation("stage");
        let gauge = draft.chance(50).then(|| self.setting.refer_to_gauge(draft, &mut signature));
        let transitions = match gauge.flatten() {
            Some(gauge) => {
                let movement = gauge.some_move(draft);
                let guard = movement.guard.map_or(String::new(), |guard| format!("[{guard}] "));
                let last = format!("[{} % 2 = 0] {{b}} [die()]", gauge.name);
                format!("{guard}{{a}} [{}]; {last}", movement.action)
            }
            None => draft.one_of(STAGES).to_owned(),
        };
        self.finish_small(signature, &transitions)
    }

    /// A relation that writes a new variable of the composite `owner`.
    pub(super) fn rival(&mut self, owner: &mut Signature) -> Signature {
        let (name, (start, transitions)) = (self.draft.fresh("pool"), self.draft.pick(RIVALRIES));
        owner.add(&name, Section::Variable, Sort::Dependent, Some(start.to_owned()));
        let mut signature = self.small_relation("rival");
        signature.home = Some(owner.name.clone());
        signature.add(&name, Section::Ref, Sort::Shared(None), None);
        self.finish_small(signature, &transitions.replace('@', &name))
    }

    fn kernel_relation(&mut self) -> Signature {
        self.layout.imports_kernel = true;
        let names = [("forceOne", Construct::ForceOne), ("forceZero", Construct::ForceZero)];
        let name = self.draft.one_of(&names).to_owned();
        let mut signature =
            Signature { name, library: &["kernel"], slots: Vec::new(), weight: 1, home: None };
        signature.add("c", Section::Clock, Sort::Clock, None);
        signature
    }

    fn small_relation(&self, stem: &str) -> Signature {
        let (mut signature, scope) = (self.start(stem), Scope::new(self.draft));
        signature.weight = 1;
        signature.add_clock(&scope, "a");
        signature.add_clock(&scope, "b");
        let start = self.draft.count(1..=3).to_string();
        signature.add("n", Section::Variable, Sort::Between(0, 3), Some(start));
        signature
    }

    fn finish_small(&mut self, signature: Signature, transitions: &str) -> Signature {
        let body: Vec<String> = transitions.split("; ").map(|text| format!("{text};")).collect();
        let text = signature.header(&Scope::new(self.draft)) + &braces(&body);
        self.finish(signature, text)
    }
}

//! Boolean formulas over a rule's clocks and tests.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Body, Comparison, Expr, Logic, Test};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    /// The clock at this port ticks.
    Ticks(usize),
    /// Of the rule's ports, exactly these tick. They are sorted.
    Only(Vec<usize>),
    Test(usize),
    Not(Box<Formula>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
    AtMostOne(Vec<Formula>),
}

impl Default for Formula {
    fn default() -> Self {
        Self::TRUE
    }
}

impl Formula {
    pub(crate) const TRUE: Self = Self::All(Vec::new());
    pub(crate) const FALSE: Self = Self::Any(Vec::new());

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            _ => Self::Not(Box::new(self)),
        }
    }

    pub(crate) fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }

    pub(crate) fn equals(self, other: Self) -> Self {
        let neither = Self::All(vec![self.clone().negated(), other.clone().negated()]);
        Self::Any(vec![Self::All(vec![self, other]), neither])
    }

    /// Holds also wherever `premise` does not. Conjuncts stay apart, to become factors of their own.
    pub(crate) fn given(self, premise: &Self) -> Self {
        if *premise == Self::TRUE {
            return self;
        }
        let conjuncts = self.conjuncts().into_iter();
        Self::All(
            conjuncts
                .map(|conjunct| Self::Any(vec![premise.clone().negated(), conjunct.clone()]))
                .collect(),
        )
    }

    /// How many different clocks it has, and how many different tests.
    pub(crate) fn extent(mut self) -> (usize, usize) {
        let (mut clocks, mut tests) = (FxHashSet::default(), FxHashSet::default());
        self.visit_mut(&mut |part| match part {
            Self::Ticks(clock) => drop(clocks.insert(*clock)),
            Self::Test(test) => drop(tests.insert(*test)),
            _ => {}
        });
        (clocks.len(), tests.len())
    }

    pub(crate) fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        match self {
            Self::Not(inner) => inner.visit_mut(visitor),
            Self::All(parts) | Self::Any(parts) | Self::AtMostOne(parts) => {
                parts.iter_mut().for_each(|part| part.visit_mut(visitor))
            }
            Self::Ticks(_) | Self::Only(_) | Self::Test(_) => {}
        }
    }

    /// With a formula in place of each test, and constants folded.
    pub(crate) fn with_tests(&self, tests: &[Self]) -> Self {
        let each =
            |parts: &[Self]| parts.iter().map(|part| part.with_tests(tests)).collect::<Vec<_>>();
        let joined = |parts: &[Self], join: fn(Vec<Self>) -> Self, decisive: Self| {
            let mut parts = each(parts);
            parts.retain(|part| *part != join(Vec::new()));
            if parts.contains(&decisive) { decisive } else { join(parts) }
        };
        match self {
            Self::Ticks(_) | Self::Only(_) => self.clone(),
            Self::Test(test) => tests[*test].clone(),
            Self::Not(inner) => match inner.with_tests(tests) {
                known if known == Self::TRUE => Self::FALSE,
                known if known == Self::FALSE => Self::TRUE,
                open => open.negated(),
            },
            Self::All(parts) => joined(parts, Self::All, Self::FALSE),
            Self::Any(parts) => joined(parts, Self::Any, Self::TRUE),
            Self::AtMostOne(parts) => Self::AtMostOne(each(parts)),
        }
    }

    /// The formulas that must all hold for this one to.
    pub(crate) fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::All(parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self],
        }
    }
}

/// Collects a rule's tests. The solver treats tests as unrelated, so it matters that `n > 0` and
/// `n < 1` come out as one test and its negation.
#[derive(Debug, Default)]
pub(crate) struct TestTable {
    pub(crate) tests: Vec<Test>,
    /// From a standard form to the formula that equals it.
    known: FxHashMap<Body, Formula>,
}

impl TestTable {
    /// The formula for a condition that is false if it faults, with a test for each of its parts.
    pub(crate) fn split(&mut self, text: &str, condition: &Body) -> Formula {
        match condition.as_expr() {
            Some(expr) => self.split_expr(text, expr),
            None => self.whole(text, condition),
        }
    }

    fn split_expr(&mut self, text: &str, expr: &Expr) -> Formula {
        let mut parts =
            || expr.operands().iter().map(|part| self.split_expr(text, part)).collect::<Vec<_>>();
        match expr {
            // A fault in either side makes the whole false, as it does that side.
            Expr::Logic(Logic::And, _) => Formula::All(parts()),
            Expr::Logic(Logic::Or, _) if !expr.may_fault() => Formula::Any(parts()),
            Expr::Not(_) if !expr.may_fault() => Formula::All(parts()).negated(),
            _ => self.whole(text, &Body::returning(expr.clone())),
        }
    }

    /// The same as one test.
    pub(crate) fn whole(&mut self, text: &str, condition: &Body) -> Formula {
        let (key, negated) = match condition.as_expr() {
            Some(Expr::Bool(true)) => return Formula::TRUE,
            Some(Expr::Bool(false)) => return Formula::FALSE,
            Some(expr) if !expr.may_fault() => {
                let (standard, negated) = standard_form(expr.clone());
                (Body::returning(standard), negated)
            }
            _ => (condition.clone(), false),
        };
        let standard = self.known.entry(key).or_insert_with(|| {
            self.tests.push(Test { text: text.to_owned(), body: condition.clone() });
            Formula::Test(self.tests.len() - 1).negated_if(negated)
        });
        standard.clone().negated_if(negated)
    }
}

/// An expression that equals `expr`, or its negation if the flag is set.
fn standard_form(expr: Expr) -> (Expr, bool) {
    let (comparison, [left, right]) = match expr {
        Expr::Not(inner) => return (*inner, true),
        Expr::Compare(comparison, operands) => (comparison, *operands),
        _ => return (expr, false),
    };
    let compare = |comparison, left, right| Expr::Compare(comparison, Box::new([left, right]));
    match (comparison, left, right) {
        (_, left @ Expr::Int(_), right) if !right.is_constant() => {
            standard_form(compare(comparison.mirrored(), right, left))
        }
        (Comparison::NotEqual | Comparison::GreaterOrEqual | Comparison::Greater, left, right) => {
            let (standard, negated) = standard_form(compare(comparison.negated(), left, right));
            (standard, !negated)
        }
        (Comparison::LessOrEqual, left, Expr::Int(bound)) if bound < i32::MAX => {
            (compare(Comparison::Less, left, Expr::Int(bound + 1)), false)
        }
        (Comparison::LessOrEqual, left, right) => (compare(Comparison::Less, right, left), true),
        (_, left, right) => (compare(comparison, left, right), false),
    }
}

use core::{
    error::Error,
    fmt,
    hash::{Hash, Hasher},
    iter,
};

use super::Event;
use crate::{__private::Bits, Constraint, Fault};

/// The rules that one instant has broken, which are mostly none.
///
/// It is a few bytes. The texts behind it take flash only in firmware that uses them.
#[must_use = "a broken rule shows nowhere else"]
pub struct Broken<E: Event> {
    pub(crate) breaches: E::BreachBits,
    pub(crate) events: E::EventBits,
}

/// One way in which a rule was broken.
pub struct Breach<E: Event> {
    position: usize,
    events: E::EventBits,
}

/// What has happened in a [`Breach`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BreachKind {
    /// A condition is false.
    Failed,
    /// A deadline has passed.
    Late,
    /// Two states of one machine occur.
    TwoStates,
    /// An expression overflows, or divides by zero.
    Fault(Fault),
}

impl<E: Event> Broken<E> {
    /// Does every rule hold?
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.breaches.is_zero()
    }

    /// For `?`, as after a controller's `tick`.
    ///
    /// # Errors
    /// A rule is broken.
    #[inline]
    pub fn into_result(self) -> Result<(), Self> {
        if self.is_empty() { Ok(()) } else { Err(self) }
    }

    /// The number of rules that are broken.
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// Each rule that is broken, in the order of the file, by one of its breaches.
    pub fn iter(&self) -> impl Iterator<Item = Breach<E>> + use<E> {
        let mut previous = None;
        self.breaches().filter(move |breach| {
            previous.replace(breach.rule_index()) != Some(breach.rule_index())
        })
    }

    /// Every breach, rule by rule. A rule has several if several of its statements fail.
    pub fn breaches(&self) -> impl Iterator<Item = Breach<E>> + use<E> {
        let Self { mut breaches, events } = *self;
        iter::from_fn(move || Some(Breach { position: breaches.take_first()?, events }))
    }
}

impl<E: Event> Breach<E> {
    /// The rule, with its label, text and line.
    pub fn rule(&self) -> &'static Constraint {
        const UNKNOWN: &Constraint = &Constraint { label: "", text: "", file: "", line: 0 };
        E::RULES.get(self.rule_index()).unwrap_or(UNKNOWN)
    }

    /// Its position among the [`RULES`](super::Monitor::RULES). It is what to log where there is no flash
    /// to spare for texts.
    #[inline]
    pub fn rule_index(&self) -> usize {
        E::BREACHES.get(self.position).map_or(0, |breach| breach.0.into())
    }

    /// What has happened.
    #[inline]
    pub fn kind(&self) -> BreachKind {
        E::BREACHES.get(self.position).map_or(BreachKind::Failed, |breach| breach.1)
    }

    /// The text of the condition or statement that failed.
    pub fn condition(&self) -> &'static str {
        E::CONDITIONS.get(self.position).map_or("", |condition| condition.0)
    }

    /// The line on which [`condition`](Self::condition) starts.
    pub fn line(&self) -> u32 {
        E::CONDITIONS.get(self.position).map_or(0, |condition| condition.1)
    }

    /// The names of the events of that instant.
    pub fn events(&self) -> impl Iterator<Item = &'static str> + use<E> {
        let mut events = self.events;
        iter::from_fn(move || E::NAMES.get(events.take_first()?).copied())
    }
}

/// By hand, since `derive` would demand the same of `E`.
macro_rules! plain_data {
    ($($Type:ident $field:ident),*) => {$(
        impl<E: Event> Clone for $Type<E> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<E: Event> Copy for $Type<E> {}

        impl<E: Event> PartialEq for $Type<E> {
            fn eq(&self, other: &Self) -> bool {
                (self.$field, self.events) == (other.$field, other.events)
            }
        }

        impl<E: Event> Eq for $Type<E> {}

        impl<E: Event> Hash for $Type<E> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                (self.$field, self.events).hash(state);
            }
        }

        impl<E: Event> Error for $Type<E> {}
    )*};
}

plain_data!(Broken breaches, Breach position);

/// A line for each breach.
impl<E: Event> fmt::Display for Broken<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, breach) in self.breaches().enumerate() {
            write!(f, "{}{breach}", if position == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl<E: Event> fmt::Debug for Broken<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.breaches()).finish()
    }
}

/// ``` `ACK` breaks `answered` at link.tlr:3: `ACK within 10` is late ```
impl<E: Event> fmt::Display for Breach<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, event) in self.events().enumerate() {
            write!(f, "{}{event}", if position == 0 { "`" } else { " & " })?;
        }
        f.write_str(if self.events.is_zero() { "time" } else { "`" })?;
        let Constraint { label, file, line, .. } = self.rule();
        write!(f, " breaks `{label}` at {file}:{line}: `{}` {}", self.condition(), self.kind())
    }
}

impl<E: Event> fmt::Debug for Breach<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Breach");
        fields.field("rule", self.rule()).field("condition", &self.condition());
        fields.field("kind", &self.kind()).finish()
    }
}

/// The words that follow a condition.
impl fmt::Display for BreachKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Failed => "is false",
            Self::Late => "is late",
            Self::TwoStates => "gets two states at once",
            Self::Fault(Fault::DivisionByZero) => "divides by zero",
            Self::Fault(_) => "overflows",
        })
    }
}

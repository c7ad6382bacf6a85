use core::{fmt::Debug, hash::Hash};

use crate::__private::Vocabulary;

/// The visible clocks of one spec: the generated `enum XClock`.
pub trait Clock: Copy + Debug + Ord + Hash + Send + Sync + Vocabulary + 'static {
    /// Every clock in order of declaration. Earlier means higher priority.
    const ALL: &'static [Self];

    /// The position of this clock in [`ALL`](Self::ALL).
    fn index(self) -> usize;

    /// The name as the spec spells it, with the instance path: `left.second.loop`.
    fn name(self) -> &'static str;

    /// The clock with exactly this [`name`](Self::name).
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|clock| clock.name() == name)
    }
}

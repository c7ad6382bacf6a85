//! A generated monitor behind flat lists of cells, so that the test is compiled once for all monitors.

use ccsl_rt::{
    __private::{Cell, Cells, Rulebook},
    BreachKind, Constraint, Event, Monitor,
};

use crate::differential::feed::Feed;

pub(in crate::differential) trait Subject {
    fn events(&self) -> &'static [&'static str];

    fn rules(&self) -> &'static [Constraint];

    /// Each event is its position and its members. `None` if the cells do not fit the types.
    fn observe(&mut self, time: &[Cell], events: &[(usize, Vec<Cell>)]) -> Option<Answer>;
}

pub(in crate::differential) struct Answer {
    pub(super) prints: Vec<String>,
    /// The rule's position, the condition's text and line, and what has happened.
    pub(super) breaches: Vec<(usize, &'static str, u32, BreachKind)>,
}

pub(in crate::differential) fn boxed<'a, M>() -> Box<dyn Subject + 'a>
where
    M: Monitor<Time: Cells> + Default + 'a,
{
    Box::new(M::default())
}

impl<M: Monitor<Time: Cells>> Subject for M {
    fn events(&self) -> &'static [&'static str] {
        M::Event::NAMES
    }

    fn rules(&self) -> &'static [Constraint] {
        M::RULES
    }

    fn observe(&mut self, time: &[Cell], events: &[(usize, Vec<Cell>)]) -> Option<Answer> {
        let time = Feed::all(time, M::Time::read)?;
        let events = events
            .iter()
            .map(|(position, cells)| Feed::all(cells, |feed| M::Event::build(*position, feed))?);
        let (mut events, mut prints) = (events.collect::<Option<Vec<_>>>()?, Vec::new());
        let sink = |line: ccsl_rt::Printed| prints.push(line.to_string());
        // A monitor may have code of its own for a lone event.
        let broken = match events.len() {
            0 | 1 => self.observe_with(time, events.pop(), sink),
            _ => self.observe_with(time, &events[..], sink),
        };
        let breaches =
            broken.breaches().map(|it| (it.rule_index(), it.condition(), it.line(), it.kind()));
        Some(Answer { prints, breaches: breaches.collect() })
    }
}

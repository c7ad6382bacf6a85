//! Queues of their own capacity. That is a part of their type, so other code leaves them alone.

use super::{Construct, draft::Draft};

pub(super) struct Buffer {
    pub(super) name: String,
    pub(super) start: String,
    capacity: usize,
}

impl Buffer {
    pub(super) fn new(draft: &Draft) -> Self {
        let name = draft.fresh("q");
        if draft.queue_capacity.is_some() && draft.maybe(35, Construct::AsQueueBeyondCapacity) {
            let capacity = draft.capacity() + draft.count(1..=2);
            return Self { name, start: format!("array({capacity}).asQueue()"), capacity };
        }
        draft.note(Construct::QueueOfOwnCapacity);
        let capacity = draft.count(1..=6);
        Self { name, start: format!("queue({capacity})"), capacity }
    }

    /// One that fills it, at times beyond its capacity, and one that drains it.
    pub(super) fn transitions(&self, draft: &Draft, clocks: &[&str]) -> [String; 2] {
        let (name, limit) = (&self.name, self.capacity + draft.below(2));
        let (writer, reader) = (draft.pick(clocks), draft.pick(clocks));
        let drain = match draft.below(4) {
            0 if self.start.starts_with("queue") => format!("{name} := {}", self.start),
            1 => format!("{name}.removeLast"),
            _ => format!("{name}.remove"),
        };
        [
            format!("[{name}.size < {limit}] {{{writer}}} [{name}.add({name}.size * 50)];"),
            format!("[{name}.isNotEmpty] {{{reader}}} [{drain}];"),
        ]
    }
}

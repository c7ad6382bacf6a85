//! Hand-written monitors for `span.tlr` and `deadline.tlr`. Each `observe` tells whether its rule is broken.

#[derive(Clone, Copy)]
pub enum SpanEvent {
    Start,
    Stop,
    Fault,
}

#[derive(Default)]
pub struct Span {
    is_running: bool,
}

impl Span {
    #[inline]
    pub fn observe(&mut self, event: Option<SpanEvent>) -> bool {
        match event {
            Some(SpanEvent::Start) => self.is_running = true,
            Some(SpanEvent::Stop) => self.is_running = false,
            Some(SpanEvent::Fault) => return self.is_running,
            None => {}
        }
        false
    }
}

#[derive(Clone, Copy)]
pub enum DeadlineEvent {
    Request,
    Answer,
}

#[derive(Default)]
pub struct Deadline {
    since: Option<u32>,
}

impl Deadline {
    #[inline]
    pub fn observe(&mut self, now: u32, event: Option<DeadlineEvent>) -> bool {
        let is_late = self.since.is_some_and(|since| now.wrapping_sub(since) > 10);
        if is_late {
            self.since = None;
        }
        match event {
            Some(DeadlineEvent::Request) => self.since = self.since.or(Some(now)),
            Some(DeadlineEvent::Answer) => self.since = None,
            None => {}
        }
        is_late
    }
}

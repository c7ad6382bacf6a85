//! Each generated monitor beside its baseline. An instant has one event, or none.

use ccsl_macros::ccsl;
use ccsl_rt::Monitor;

use super::{Pair, Visitor, baselines::monitors as by_hand};

ccsl! { struct Span = "../specs/span.tlr"; }
ccsl! { struct Deadline = "../specs/deadline.tlr"; }

pub fn each_monitor(visitor: &mut impl Visitor) {
    visitor.visit(&Pair {
        name: "span",
        generated: |monitor: &mut Span, (now, event): (u32, Option<by_hand::SpanEvent>)| {
            let event = event.map(|event| match event {
                by_hand::SpanEvent::Start => SpanEvent::Start,
                by_hand::SpanEvent::Stop => SpanEvent::Stop,
                by_hand::SpanEvent::Fault => SpanEvent::Fault,
            });
            !monitor.observe(now, event).is_empty()
        },
        by_hand: |monitor: &mut by_hand::Span, (_, event)| monitor.observe(event),
        argument: |draws, step| {
            use by_hand::SpanEvent::{Fault, Start, Stop};
            (step as u32, [Start, Stop, Fault].get(draws.below(4)).copied())
        },
    });
    visitor.visit(&Pair {
        name: "deadline",
        generated: |monitor: &mut Deadline, (now, event): (u32, Option<by_hand::DeadlineEvent>)| {
            let event = event.map(|event| match event {
                by_hand::DeadlineEvent::Request => DeadlineEvent::Req,
                by_hand::DeadlineEvent::Answer => DeadlineEvent::Ack,
            });
            !monitor.observe(now, event).is_empty()
        },
        by_hand: |monitor: &mut by_hand::Deadline, (now, event)| monitor.observe(now, event),
        // Time wraps half way.
        argument: |draws, step| {
            use by_hand::DeadlineEvent::{Answer, Request};
            ((step as u32 * 4).wrapping_sub(20_000), [Request, Answer].get(draws.below(3)).copied())
        },
    });
}

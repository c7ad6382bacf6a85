//! Takes generated monitors through logs whose outcomes are worked out in advance.

use ccsl_rt::{BreachKind, Fault, Monitor};

/// The lines that an instant prints, then a word for each breach. `!` is a false condition.
pub fn outcome<M: Monitor>(monitor: &mut M, time: M::Time, events: &[M::Event]) -> String {
    let mut parts = Vec::new();
    let broken = monitor.observe_with(time, events, |line| parts.push(line.to_string()));
    let words = broken.breaches().map(|breach| match breach.kind() {
        BreachKind::Failed => "!",
        BreachKind::Late => "late",
        BreachKind::TwoStates => "two states",
        BreachKind::Fault(Fault::Overflow) => "overflow",
        BreachKind::Fault(Fault::DivisionByZero) => "zero divisor",
        other => panic!("no monitor reports {other:?}"),
    });
    parts.extend(words.map(str::to_owned));
    parts.join("|")
}

/// Rules, then for each instant its time, its events and its [`outcome`].
macro_rules! script {
    ($rules:tt $($time:literal [$($event:expr),*] $outcome:literal)*) => {{
        ccsl_macros::ccsl! { struct Subject = rules $rules; }
        #[allow(unused_imports)]
        use SubjectEvent::*;
        let mut monitor = Subject::new();
        let found = [$(crate::script::outcome(&mut monitor, $time as _, &[$($event),*])),*];
        assert_eq!(found, [$($outcome),*], "{}", $rules);
    }};
}
pub(crate) use script;

/// Rules, a row for each event with `x` where it occurs, and a row with `!` where a rule is broken.
/// The time is the column.
macro_rules! diagram {
    ($rules:tt $($event:expr => $row:literal,)* => $broken:literal) => {{
        ccsl_macros::ccsl! { struct Subject = rules $rules; }
        use SubjectEvent::*;
        let found = crate::script::broken_row(Subject::new(), &[$(($event, $row)),*]);
        assert_eq!(found, $broken, "{}", $rules);
    }};
}
pub(crate) use diagram;

pub fn broken_row<M>(mut monitor: M, rows: &[(M::Event, &str)]) -> String
where
    M: Monitor<Time: From<u8>, Event: Clone>,
{
    let mark = |column: usize| {
        let occurring = rows.iter().filter(|(_, row)| row.as_bytes()[column] == b'x');
        let events = Vec::from_iter(occurring.map(|(event, _)| event.clone()));
        let time = u8::try_from(column).unwrap().into();
        if monitor.observe(time, events.as_slice()).is_empty() { '.' } else { '!' }
    };
    (0..rows[0].1.len()).map(mark).collect()
}

//! What firmware sees of a monitor.

use ccsl_macros::ccsl;
use ccsl_rt::{BreachKind, Event, Monitor, PrintedValue};

use LinkEvent::{DmaDone, Ping, Pong};

ccsl!("fixtures/rules/link.tlr");

#[test]
#[expect(clippy::needless_borrows_for_generic_args, reason = "a borrow is one of the forms")]
fn every_form_of_events() {
    const FRESH: Link = Link::new();
    let (long, short) = (DmaDone { length: 9 }, DmaDone { length: 1 });
    let mut link = FRESH;
    let quiet = [
        link.observe(0, []),
        link.observe(0, &[]),
        link.observe(0, None),
        link.observe(0, [long, short]),
        link.observe(0, (long, short)),
    ];
    assert!(quiet.iter().all(|broken| broken.is_empty()));
    let loud = [
        link.observe(0, long),
        link.observe(0, [short, long]),
        link.observe(0, &[long]),
        link.observe(0, vec![long].as_slice()),
        link.observe(0, Some(long)),
        link.observe(0, (None, ([Pong], long))),
    ];
    assert_eq!(loud.map(|broken| broken.len()), [1; 6]);
}

#[test]
fn breaches_name_their_rule_and_their_condition() {
    let mut link = Link::new();
    assert_eq!(link.observe(0, Ping).to_string(), "");
    let broken = link.observe(11, [Pong, DmaDone { length: 9 }]);
    assert_eq!((broken.len(), broken.breaches().count()), (2, 3));
    assert!(broken.iter().map(|breach| breach.rule_index()).eq([0, 1]));
    let last = broken.breaches().last().unwrap();
    assert_eq!((last.kind(), last.line(), last.rule().line()), (BreachKind::Failed, 7, 5));
    assert!(last.events().eq(["DMA_DONE", "PONG"]));
    assert_eq!(
        broken.to_string().replace("fixtures/rules/", ""),
        "`DMA_DONE & PONG` breaks `answered` at link.tlr:4: `PONG within 10` is late\n\
         `DMA_DONE & PONG` breaks `on_1` at link.tlr:5: `DMA_DONE.length < 8` is false\n\
         `DMA_DONE & PONG` breaks `on_1` at link.tlr:5: `DMA_DONE.length != 9` is false"
    );
    assert!(link.observe(20, Ping).is_empty());
    assert!(link.observe(31, []).to_string().starts_with("time breaks `answered`"));
    assert_eq!(Link::RULES[0].text(), "on PING: PONG within 10");
    assert_eq!((LinkEvent::NAMES, Pong.name()), (&["DMA_DONE", "PING", "PONG"][..], "PONG"));
}

#[test]
fn a_machine_is_quoted_without_its_label() {
    ccsl! { struct Subject = rules { rule door: state_machine A, B; } }
    let broken = Subject::new().observe(0.0, [SubjectEvent::A, SubjectEvent::B]);
    assert!(broken.to_string().ends_with(": `state_machine A, B` gets two states at once"));
}

#[test]
fn default_labels() {
    ccsl! {
        struct Subject = rules { A; once A: B; from A to B: C; to A: B; state_machine A, B; rule own: C; }
    }
    let labels = Vec::from_iter(Subject::RULES.iter().map(|rule| rule.label()));
    assert_eq!(labels, ["always_0", "once_1", "from_2", "to_3", "state_machine_4", "own"]);
}

#[test]
fn a_sink_gets_typed_values() {
    use PrintedValue::{Bool, F32, F64, Signed, Text, Unsigned};
    ccsl! { struct Subject = rules { time u8; var r: f32 = 2; print $time, -1, r, 0.5, true, "s"; } }
    let mut lines = 0;
    let broken = Subject::new().observe_with(3, [], |line| {
        lines += 1;
        let expected = [Unsigned(3), Signed(-1), F32(2.0), F64(0.5), Bool(true), Text("s")];
        assert_eq!(line.values(), expected);
    });
    assert!(broken.is_empty() && lines == 1);
}

#[test]
fn the_state_holds_only_what_a_later_instant_reads() {
    ccsl! {
        struct Stateless = rules { on WORK: WORK.load < 9; once A: B; if C and C.x > 1: C.time() > 1; }
        struct Awake = rules { from A to B: not C; }
        struct Member = rules { event A(x: u8, unread: u64); A.x < 9; }
        struct Deadline = rules { time u16; on A: B within 9; }
        struct States = rules { state_machine A, B, C; not A->C; }
    }
    assert_eq!(
        [size_of::<Stateless>(), size_of::<Awake>(), size_of::<Member>(), size_of::<States>()],
        [0, 1, 2, 1]
    );
    assert_eq!(size_of::<Deadline>(), 4);
}

#[test]
fn declared_integers_need_no_floating_point() {
    let text = "time u32; event A(x: u8); var k: i32; const Max = 7 / 2;
        on A: { k += A.x * Max; last = $time; print 1, A.count(); B within 5; } $time - last < k;";
    let generated = ccsl_codegen::Spec::text("test.tlr", text).compile().unwrap();
    assert!(!generated.code().contains("f64") && !generated.code().contains("f32"));
}

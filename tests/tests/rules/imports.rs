//! Monitors that take the steps of a controller.

use ccsl_macros::ccsl;
use ccsl_rt::{Clock, ClockSet, Controller, Event, Monitor};

ccsl!("fixtures/rules/wide.ccsl");
ccsl!("fixtures/rules/pair.lc");
ccsl!("fixtures/rules/nested.crd");

#[test]
fn a_step_of_a_controller_is_one_instant() {
    ccsl! {
        struct Watch = rules {
            import "fixtures/rules/pair.lc";
            time u32;
            on left: right within 5;
            on LOAD: not left or LOAD.ok;
        }
    }
    let (mut pair, mut watch) = (Pair::new(), Watch::new());
    let [left, right] = [PairClock::Left, PairClock::Right].map(ClockSet::from);
    let verdicts = [(0, left), (5, right), (6, left), (12, right)].map(|(time, step)| {
        pair.tick(step).unwrap();
        watch.observe(time, step).len()
    });
    assert_eq!(verdicts, [0, 0, 0, 1]);
    assert_eq!(watch.observe(13, (left | right, WatchEvent::Load { ok: false })).len(), 1);
    assert!(watch.observe(99, WatchEvent::Right).is_empty());
}

#[test]
fn each_clock_of_several_imports_is_its_own_event() {
    ccsl! {
        struct Watch = rules {
            import "fixtures/rules/pair.lc";
            import "fixtures/rules/wide.ccsl";
            import "fixtures/rules/nested.crd";
            false;
            on inlet.open: inlet.shut.count() > 0;
        }
    }
    fn assert_mapped<C: Clock>() {
        for &clock in C::ALL {
            let broken = Watch::new().observe(0.0, ClockSet::from(clock));
            assert_eq!(Vec::from_iter(broken.iter().next().unwrap().events()), [clock.name()]);
            assert_eq!(broken.len(), 1 + usize::from(clock.name() == "inlet.open"));
        }
    }
    assert_mapped::<PairClock>();
    assert_mapped::<WideClock>();
    assert_mapped::<TankClock>();
    assert_eq!(WatchEvent::NAMES.len(), 2 + 70 + 3);
}

#[test]
fn clocks_may_be_named_like_keywords() {
    crate::script::script! { r#"import "fixtures/rules/words.ccsl" root Words;
        from from to to: print once, print;
        on time, event: { print; send or switch; }
        once once: print time.count();
        on send: print within 1;"#
        0 [From, Print] "false true"
        1 [To, Time] "!|!"
        2 [Event, Print, Switch, Once] "1"
        3 [Send] ""
        5 [] "late"
    }
}

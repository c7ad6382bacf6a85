//! When the body of a rule runs.

use crate::script::{diagram, script};

#[test]
fn a_plain_rule_is_checked_in_every_instant() {
    script! { "P.x == P.y;"
        0 [] ""
        1 [P { x: 1.0, y: 1.0 }] ""
        1 [P { x: 1.0, y: 2.0 }] "!"
        2 [] "!"
        3 [P { x: 2.0, y: 2.0 }] ""
    }
}

#[test]
fn an_event_holds_only_in_its_instant() {
    script! { "not JAM;"
        5 [Jam] "!"
        5 [] ""
        5 [Jam, Jam] "!"
    }
}

#[test]
fn an_implication_follows_its_condition_and_a_span_outlasts_it() {
    diagram! { "if LEVEL.x > 5: false;"
        Level { x: 9.0 } => "..x.....x...",
        Level { x: 1.0 } => "x....x....x.",
                         => "..!!!...!!.."
    }
    diagram! { "from LEVEL.x > 5 to DRAIN: false;"
        Level { x: 9.0 } => "..x.......",
        Level { x: 1.0 } => "x...x.....",
        Drain            => ".......x..",
                         => "..!!!!!..."
    }
    script! { "if ($time % 60 > 20) and ($time % 60 < 30): not FEED and not WASH;"
        20 [Feed] ""
        21 [Feed] "!"
        25 [] ""
        89 [Wash] "!"
        90 [Wash] ""
    }
}

#[test]
fn on_runs_once_for_any_of_its_triggers() {
    diagram! { "on PING: false;"
        Ping => ".x..x.xx.",
             => ".!..!.!!."
    }
    script! { "state_machine PARKED, MOVING; on TICK: ticks += 1;
        on HORN, LAMP, PARKED->MOVING: { print ticks; ticks > 1; }"
        0 [Moving] ""
        1 [Horn, Lamp] "0|!"
        2 [Tick, Parked] ""
        3 [Moving] "1|!"
        4 [Tick, Lamp] "1|!"
        4 [Lamp] "2"
        5 [Moving] ""
    }
    script! { "on LIFT: LIFT.tons < 4;"
        0 [Lift { tons: 3.5 }] ""
        1 [Lift { tons: 4.0 }] "!"
        2 [] ""
    }
}

#[test]
fn once_needs_its_condition_to_fall_first() {
    diagram! { "once LEVEL.x > 5: false;"
        Level { x: 9.0 } => "..xx....x.x.",
        Level { x: 1.0 } => "x....x......",
                         => "..!.....!..."
    }
    script! { "on FILL: cups += 1; once $time % 10 >= 4: { cups >= 2; cups = 0; }"
        1 [Fill] ""
        2 [Fill] ""
        4 [] ""
        9 [] ""
        11 [Fill] ""
        15 [] "!"
        16 [] ""
    }
    script! { "once true: print 1;"
        0 [] "1"
        1 [] ""
    }
}

#[test]
fn on_once_and_if_agree_on_an_event() {
    script! { "on E: print 1; once E: print 2; if E: print 3;"
        0 [E] "1|2|3"
        0 [E] "1|2|3"
        1 [] ""
    }
}

#[test]
fn a_named_event_makes_a_true_condition_rise_again() {
    script! { r#"on UP: k += 1; once BELL or k == 1: print "edge"; if BELL or k == 1: print "level";"#
        0 [Bell] "edge|level"
        1 [Up] "edge|level"
        2 [] "level"
        3 [Bell] "edge|level"
        4 [Up] ""
    }
}

#[test]
fn the_gap_comes_after_all_rules_and_has_no_events() {
    script! { r#"on UP: k = 1; once k == 1: { print "rose"; k = 0; }"#
        0 [Up] "rose"
        1 [Up] "rose"
        2 [] ""
    }
    script! { r#"once k == 1: print "rose"; if UP: k = 1;"#
        0 [Up] ""
        1 [] ""
    }
    script! { r#"once not E: print "rose";"#
        0 [] "rose"
        1 [E] ""
        2 [] ""
    }
    script! { r#"once 1 / E.x > 0: print "rose";"#
        0 [] ""
        1 [E { x: 1.0 }] "rose"
        2 [E { x: 0.0 }] "zero divisor"
        3 [E { x: 1.0 }] "rose"
    }
}

#[test]
fn spans_with_one_end() {
    diagram! { "from GO: false;"
        Go => "...x..x.",
           => "...!!!!!"
    }
    diagram! { "to HALT: false;"
        Halt => "...x..x.",
             => "!!!....."
    }
    diagram! { "to CALIBRATED: not MEASURE;"
        Calibrated => "...x..",
        Measure    => ".x.xx.",
                   => ".!...."
    }
    script! { r#"from FAN or PUMP: MAINS.state == "live";"#
        0 [Mains { state: "off".try_into().unwrap() }] ""
        1 [Pump] "!"
        2 [Mains { state: "live".try_into().unwrap() }] ""
        3 [Fan] ""
    }
}

#[test]
fn a_span_wakes_and_sleeps_once_an_instant_at_most() {
    diagram! { "from GO to HALT: false;"
        Go   => ".x.x.x......x..",
        Halt => ".......x.xx....",
             => ".!!!!!!.....!!!"
    }
    diagram! { "from GO to HALT: false;"
        Go   => ".x.x.x.",
        Halt => ".x.x.x.",
             => ".!!..!!"
    }
    diagram! { "from ARM to DISARM: not SPARK;"
        Arm    => ".x....",
        Disarm => "....x.",
        Spark  => "xx.xxx",
               => ".!.!.."
    }
    diagram! { "from LEVEL.x > 5 to HALT: false;"
        Level { x: 9.0 } => "x...x.x",
        Level { x: 1.0 } => ".....x.",
        Halt             => "..x....",
                         => "!!....!"
    }
}

#[test]
fn a_transition_tells_apart_two_ways_into_a_state() {
    diagram! { "event SEA; from HARBOUR to DOCK: not HORN;"
        Dock    => "x.......x.",
        Harbour => "..x...x...",
        Sea     => "....x.....",
        Horn    => ".x.x.x.x.x",
                => "...!.!.!.."
    }
    diagram! { "state_machine HARBOUR, SEA, DOCK; from (SEA->HARBOUR) to DOCK: not HORN;"
        Dock    => "x.......x.",
        Harbour => "..x...x...",
        Sea     => "....x.....",
        Horn    => ".x.x.x.x.x",
                => ".......!.."
    }
}

#[test]
fn a_machine_starts_in_no_state_and_two_states_break_it() {
    script! { "state_machine A, B; print in A, in B, A->A, A->B;"
        0 [] "false false false false"
        1 [A] "true false false false"
        2 [A] "true false true false"
        3 [] "true false false false"
        4 [B] "false true false true"
        5 [A, B] "false false false false|two states"
        6 [B] "false true false false"
    }
    script! { "state_machine A, B; state_machine C, D; on A->B, C->D: print in B, in D;"
        0 [A, C] ""
        1 [D] "false true"
        2 [B] "true true"
    }
}

#[test]
fn groups_run_in_their_order_and_rules_in_that_of_the_file() {
    script! { "from B: print 7; print 5; once B: print 4; on B: print 2; on B: print 3; print 6;
        on C, A->B: print 1; state_machine A, B; on $INIT: print 0;"
        0 [A] "0|5|6"
        1 [B] "1|2|3|4|5|6|7"
    }
}

#[test]
fn init_runs_at_time_zero_without_events() {
    script! { "on $INIT, E: { k += 1; print k, $time, E, E.count(); E; }"
        7 [E] "1 0 false 0|2 7 true 1|!"
        8 [] ""
    }
}

#[test]
fn time_alert_counts_from_waking() {
    script! { "from GO to $time_alert > 3: print $time_alert;"
        5 [Go] "0"
        7 [Go] "2"
        8 [] "3"
        9 [] ""
        20 [Go] "0"
    }
    script! { "to HALT: $time_alert < 5;"
        4 [] ""
        5 [] "!"
        6 [Halt] ""
    }
}

#[test]
fn a_head_that_lacks_a_member_is_false() {
    diagram! { "to LEVEL.x < 5: false;"
        Level { x: 1.0 } => "..x.",
                         => "!!.."
    }
    diagram! { "from not LEVEL.x > 5: false;"
        Level { x: 1.0 } => "..x.",
                         => "..!!"
    }
}

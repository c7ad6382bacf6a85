//! `within`.

use crate::script::{diagram, script};

#[test]
fn a_deadline_breaks_once_at_the_first_late_instant() {
    script! { "on ASK: TELL within 3;"
        0 [Ask] ""
        3 [Tell] ""
        9 [] ""
        10 [Ask] ""
        13 [] ""
        13.5 [] "late"
        20 [] ""
        30 [Ask] ""
        34 [Tell] "late"
    }
}

#[test]
fn the_oldest_request_counts_and_one_answer_serves_all() {
    diagram! { "on ASK: TELL within 3;"
        Ask  => "x.x......xx......",
        Tell => "...........x.....",
             => "....!............"
    }
}

#[test]
fn an_answer_counts_in_the_same_instant_but_not_before() {
    script! { "on ASK: TELL within 3;"
        0 [Ask, Tell] ""
        9 [Tell] ""
        9 [Ask] ""
        13 [Ask] "late"
        16 [] ""
        17 [Ask, Tell] "late"
        30 [] ""
    }
    script! { "on ASK: TELL within 0;"
        1 [Ask] ""
        1 [Tell] ""
        2 [Ask] ""
        2.5 [Tell] "late"
    }
}

#[test]
fn deadlines_start_from_any_branch_rise_or_init() {
    script! { "const Short = 2; on ASK: if ASK.urgent: TELL within Short; else: TELL within 2 * Short;"
        0 [Ask { urgent: false }] ""
        1 [Ask { urgent: true }] ""
        3.5 [] "late"
        4 [] ""
        5 [] "late"
    }
    script! { "once T.x > 9: T.x < 5 within 2;"
        0 [T { x: 10.0 }] ""
        2 [T { x: 4.0 }] ""
        5 [T { x: 10.0 }] ""
        6 [T { x: 6.0 }] ""
        8 [] "late"
    }
    script! { "on $INIT: UP within 5;"
        6 [Up] "late"
    }
}

#[test]
fn what_holds_at_the_start_answers_init() {
    script! { "on $INIT: not BUSY within 5;"
        6 [Busy] ""
    }
}

#[test]
fn an_answer_without_a_result_is_no_answer() {
    script! { "on ASK: 1 / T.x > 0 within 2;"
        0 [Ask] ""
        1 [T { x: 0.0 }] "zero divisor"
        3 [] "late"
        4 [] ""
    }
}

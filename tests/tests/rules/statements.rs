//! The statements of a body.

use crate::script::script;

#[test]
fn only_the_first_matching_branch_runs() {
    script! { "if P.twin: P.x == P.y; else: P.x != P.y;"
        0 [P { twin: true, x: 1.0, y: 2.0 }] "!"
        1 [P { twin: false, x: 1.0, y: 2.0 }] ""
        2 [P { twin: false, x: 2.0, y: 2.0 }] "!"
    }
    script! { "if not P.on: P.x == 0 and P.y == 0; elif P.twin: P.x == P.y;
        elif P.live: P.x > 0 and P.y > 0; else: P.x < P.y;"
        0 [P { on: false, twin: true, live: true, x: 1.0, y: 1.0 }] "!"
        1 [P { on: true, twin: true, live: true, x: 0.0, y: 0.0 }] ""
        2 [P { on: true, twin: true, live: true, x: 1.0, y: 2.0 }] "!"
        3 [P { on: true, twin: false, live: true, x: 2.0, y: 1.0 }] ""
        4 [P { on: true, twin: false, live: true, x: 0.0, y: 1.0 }] "!"
        5 [P { on: true, twin: false, live: false, x: 2.0, y: 1.0 }] "!"
        6 [P { on: true, twin: false, live: false, x: 0.0, y: 1.0 }] ""
    }
    script! { "if A: if B: print 1; else: print 2; else: print 3;"
        0 [A, B] "1"
        0 [A] "2"
        0 [B] "3"
    }
}

#[test]
fn a_switch_compares_its_subject_with_each_case() {
    script! { "const Most = 5; switch Q.posts: { == 0: Q.gaps == 0; == 1: Q.gaps == 0;
        < Most: Q.gaps == Q.posts - 1; else: Q.gaps == -1; }"
        0 [Q { posts: 0.0, gaps: 0.0 }] ""
        1 [Q { posts: 0.0, gaps: -1.0 }] "!"
        2 [Q { posts: 1.0, gaps: 0.0 }] ""
        3 [Q { posts: 4.0, gaps: 3.0 }] ""
        4 [Q { posts: 5.0, gaps: 4.0 }] "!"
        5 [Q { posts: 5.0, gaps: -1.0 }] ""
    }
    script! { "switch $time: { <= 1: print 1; >= 5: print 2; > 3: print 3; != 2: print 4; }"
        1 [] "1"
        2 [] ""
        3 [] "4"
        4 [] "3"
        5 [] "2"
    }
}

#[test]
fn every_statement_runs_after_a_failure() {
    script! { "on E: { false; k += 1; k = 1 / 0; print k; k > 1; }"
        0 [E] "1|!|zero divisor|!"
        1 [E] "2|!|zero divisor"
    }
}

#[test]
fn assignments_are_seen_at_once() {
    script! { "{ k = 7; k += 3; k -= 1; k *= 3; k /= 2; print k; k %= 4; print k; }"
        0 [] "13.5|1.5"
    }
}

#[test]
fn what_needs_an_unseen_event_is_skipped_whole() {
    script! { r#"E.x > 1; print E.time(); if E.x > 1: print "a"; else: print "b";
        switch E.x: { > 1: print "c"; else: print "d"; } k = E.x; print k, E.count();"#
        0 [] "0 0"
        4 [E { x: 1.0 }] "4|b|d|1 1|!"
        5 [] "4|b|d|1 1|!"
    }
    script! { "if A: print 1; elif E.x > 0: print 2; else: print 3;"
        0 [A] "1"
        1 [] ""
    }
}

#[test]
fn and_and_or_stop_early() {
    script! { "A and E.x > 0; print A or E.x > 0;"
        0 [] "!"
        1 [A] "true"
    }
    script! { "E.x == 0 or 1 / E.x > 0; 1 / E.x > 0 or true;"
        0 [E { x: 0.0 }] "zero divisor"
    }
}

#[test]
fn blanks_in_prints() {
    script! { r#"print "a", 1, "b=", 2.5, ", c ", true, ".", '"', " d", ": e", ";";"#
        0 [] "a 1 b=2.5, c true. \" d: e;"
    }
}

#[test]
fn comments_hide_only_their_own_text() {
    script! { r#"print 1; # print 2;
        print 3; // print 4;
        /* print 5; */ print "//#";"#
        0 [] "1|3|//#"
    }
}

#[test]
fn keywords_can_name_variables() {
    script! { "on E: { time = 1; to = 2; rule = 3; event += 4; } time + to + rule == event + 2; to < 2;"
        0 [E] "!"
        1 [E] "!|!"
    }
}

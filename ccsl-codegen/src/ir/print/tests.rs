use crate::{Machine, Spec};

fn listing(name: &str, text: &str) -> String {
    match crate::check(&Spec::text(name, text), crate::Purpose::Meaning)
        .unwrap_or_else(|error| panic!("{error}"))
        .machine
    {
        Machine::Controller { controller, .. } => controller.to_string(),
        Machine::Node { node, .. } => node.to_string(),
        Machine::Monitor { monitor, .. } => monitor.to_string(),
    }
}

#[test]
fn a_controller_is_listed_in_the_names_of_its_spec() {
    let text = "spec S { input a; clock b; clock c = a.wait(2); queue: a precedes b max 2; }";
    let expected = "\
controller S
  input a
  clock b
  clock c, dead if c.dead
  state c.dead: bool = false
  state c.alive: bool = true
  state c.left: int in 0..=2 = 2
  state queue.lead: int in 0..=2 = 0
  constraint 0, c: `c = a.wait(2)` (s.ccsl:1)
    rule dead(c)
    test $0: c.dead
    allows !$0 || !c
  constraint 1, c: `c = a.wait(2)` (s.ccsl:1)
    rule wait(c, a)
    test $0: c.alive
    test $1: c.left < 2
    test $2: c.left > 0
    allows (c && $0 && a && $1) || (!c && !($0 && a && $1))
    case a && $2 && $0
      c.left := c.left - 1
  constraint 2, queue: `a precedes b max 2` (s.ccsl:1)
    rule precedes(b, a)
    test $0: queue.lead > 0
    test $1: queue.lead < 2
    allows !(b && !$0) && !(a && !$1)
    case a && !b && $1
      queue.lead := queue.lead + 1
    case b && !a && $0
      queue.lead := queue.lead - 1
  lifecycle
    routine c_settle
      if c.alive
        if c.left == 0
          c.left := 2
          c.alive := false
    to settle, at most 3 times
      run c_settle
      if !c.dead && !c.alive
        c.dead := true
        unsettle
    after a step
      unsettle
      settle
";
    assert_eq!(listing("s.ccsl", text), expected);
}

#[test]
fn an_operation_that_may_fault_is_marked() {
    let text = "library l { relation r clock c; var n := 1; { {c} [n *= 2]; } } l.r(clock[a])";
    let listing = listing("r.crd", text);
    assert!(listing.contains(".n *? 2\n"), "{listing}");
}

#[test]
fn a_node_is_listed_as_procedures() {
    let text = "node sum(x : int) returns (y : int); let y = x + (0 -> pre y); tel";
    let expected = "\
node sum
  input x: int
  output y: int
  procedure sum(x: int)
    state last_y: int = 0
    let y = x + last_y
    last_y := y
    return y
";
    assert_eq!(listing("sum.lus", text), expected);
}

#[test]
fn a_monitor_is_listed_with_its_breaches() {
    let expected = "\
monitor ack
  time u32
  event REQ()
  event ACK()
  rule on_0: `on REQ: ACK within 10` (ack.tlr:1)
    breach 0, late: `ACK within 10` (ack.tlr:1)
  procedure judge(now: u32, events: bits[2])
    state on_0_is_waiting: bool = false
    state on_0_since: u32 = 0
    let failed = [false]
    if on_0_is_waiting && !((now - on_0_since) <= 10)
      failed.set_bit(0)
      on_0_is_waiting := false
    if events.bit(0)
      if !on_0_is_waiting
        on_0_is_waiting := true
        on_0_since := now
    if events.bit(1)
      on_0_is_waiting := false
    return failed
";
    assert_eq!(listing("ack.tlr", "time u32; on REQ: ACK within 10;"), expected);
}

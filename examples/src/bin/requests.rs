//! Requests that overlap, each with its own timeout. `spawn` gives each a slot, with its own clocks.

use ccsl_rt::{Controller, policy::Eager};

use RequestsClock::{
    PendingSlot0RequestExpire as Expire0, PendingSlot0RequestReply as Reply0,
    PendingSlot1RequestExpire as Expire1, PendingSlot1RequestReply as Reply1, Send, Tick,
};

ccsl_macros::ccsl! {
    #[ccsl(inputs = "tick, send, pending.slot0.request.reply, pending.slot1.request.reply")]
    struct Requests = "specs/requests.crd";
}

fn main() {
    let mut requests = Requests::new();
    for event in [Send, Tick, Send, Send, Tick, Tick, Reply0, Send, Reply1, Tick, Reply0] {
        // A request takes the first free slot, whose number can serve as its tag on the wire.
        let free_slot =
            [Reply0, Reply1].iter().take_while(|&&reply| requests.accepts(reply)).count();
        match requests.step(event, &mut Eager) {
            Ok(ticks) => ticks.iter().for_each(|clock| match clock {
                Tick => println!("tick"),
                Send => println!("send request {free_slot}"),
                Reply0 => println!("request 0 is answered"),
                Reply1 => println!("request 1 is answered"),
                Expire0 => println!("  request 0 times out"),
                Expire1 => println!("  request 1 times out"),
            }),
            Err(violation) if event == Send => println!("no slot is free: {violation}"),
            Err(violation) => println!("a reply comes too late: {violation}"),
        }
    }
}

#[test]
fn agrees_with_the_reference_interpreter() -> Result<(), ccsl_codegen::differential::Mismatch> {
    let spec = ccsl_codegen::Spec::file("specs/requests.crd").inputs([
        "tick",
        "send",
        "pending.slot0.request.reply",
        "pending.slot1.request.reply",
    ]);
    ccsl_codegen::differential::check::<Requests>(&spec, 1)
}

#[test]
fn every_clock_can_always_tick_again() {
    assert_eq!(ccsl_examples::starving_clocks::<Requests>(), ccsl_rt::ClockSet::EMPTY);
}

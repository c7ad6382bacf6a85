ccsl_macros::ccsl! {
    spec Link {
        clock tick, start;
        tick precedes start ahead 3 max 2;
    }
}

fn main() {
    let _ = ccsl_rt::Controller::tick(&mut Link::new(), LinkClock::Tick);
}

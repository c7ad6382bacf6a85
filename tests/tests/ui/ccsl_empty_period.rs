ccsl_macros::ccsl! {
    spec Link {
        clock tick, start = tick.filtered([1, ()]);
    }
}

fn main() {
    let _ = ccsl_rt::Controller::tick(&mut Link::new(), LinkClock::Tick);
}

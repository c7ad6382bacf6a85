ccsl_macros::ccsl! {
    spec Link {
        clock tick;
        modes Power { Idle { on tick => Runing; } Running {} }
    }
}

fn main() {
    let _ = ccsl_rt::Controller::tick(&mut Link::new(), LinkClock::Tick);
}

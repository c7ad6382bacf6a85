ccsl_macros::ccsl! {
    spec Link {
        clock tick;
        let first = second + tick;
        let second = first.delayed(1);
    }
}

fn main() {
    let _ = ccsl_rt::Controller::tick(&mut Link::new(), LinkClock::Tick);
}

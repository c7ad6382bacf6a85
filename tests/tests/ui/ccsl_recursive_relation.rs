ccsl_macros::ccsl! {
    relation again(a) { again(a); }

    spec Link {
        clock tick;
        again(tick);
    }
}

fn main() {
    let _ = ccsl_rt::Controller::tick(&mut Link::new(), LinkClock::Tick);
}

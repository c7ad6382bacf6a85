ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; var count := 0; {
                [cuont < 3] { a } [count += 1];
            }
        }
        l.r(clock[a])
    }
}

// The types are still there, so this adds no error.
fn main() {
    let _ = ccsl_rt::Controller::tick(&mut Link::new(), LinkClock::A);
}

ccsl_macros::ccsl! {
    struct One = clockrdl { library l { relation r { clock[a] } } l.r }
    struct Two = clockrdl { library l { relation r { clock[a] } } l.r }
}

fn main() {
    let _: ccsl_rt::ClockSet<OneClock> = TwoClock::set(&[TwoClock::A]);
}

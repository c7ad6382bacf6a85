macro_rules! once {
    ($clock:ident) => {
        ccsl_macros::ccsl! {
            struct Link = clockrdl { library l { relation r clock start; { { $clock }; } } l.r(clock[a]) }
        }
    };
}

once!(strat);

fn main() {}

ccsl_macros::ccsl! {
    struct Link = clockrdl r"
        library l { relation r clock start; { { strat }; } }
        l.r(clock[a])
    ";
}

fn main() {}

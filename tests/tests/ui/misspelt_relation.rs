ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l { relation fifo clock a; { { a }; } }
        l.ffio(clock[a])
    }
}

fn main() {}

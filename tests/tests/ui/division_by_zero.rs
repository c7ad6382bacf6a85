ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; const n := 0 share := 10 / n; {
                { a };
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

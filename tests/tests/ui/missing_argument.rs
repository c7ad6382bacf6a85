ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; const depth; {
                [depth > 0] { a };
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

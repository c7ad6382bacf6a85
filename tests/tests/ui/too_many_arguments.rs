ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; {
                { a };
            }
        }
        l.r(clock[a] 7)
    }
}

fn main() {}

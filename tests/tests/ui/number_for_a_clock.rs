ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; {
                { a };
            }
        }
        l.r(42)
    }
}

fn main() {}

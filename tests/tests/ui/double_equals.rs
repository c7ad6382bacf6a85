ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; var n := 0; {
                [n == 0] { a };
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; var n := 0; {
                [m > 0] { a };
                { b };
                { a } [n := n & 1];
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; var n := 4294967296; {
                { a };
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

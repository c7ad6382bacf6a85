ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a b; {
                { a b };
            }
        }
        l.r(clock[x] clock[x])
    }
}

fn main() {}

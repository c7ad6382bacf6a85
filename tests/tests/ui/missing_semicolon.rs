ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a b; {
                { a }
                { b };
            }
        }
        l.r(clock[a] clock[b])
    }
}

fn main() {}

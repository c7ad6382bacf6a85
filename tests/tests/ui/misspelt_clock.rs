ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock start; {
                { strat };
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; const depth := 2; {
                { a } [depth -= 1];
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

#![deny(warnings)]

ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; var p := true q := false; {
                [p | q & p] { a };
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

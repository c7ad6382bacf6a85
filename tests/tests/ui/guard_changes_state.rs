ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; var waiting := {|1|}; {
                [waiting.remove() = 1] { a };
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; var waiting := {||}; {
                [waiting.isEmtpy()] { a };
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock write; {
                { write };
            }
        }
        l.r(wirte: clock[a])
    }
}

fn main() {}

ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation outer { inner }
            relation inner { outer }
        }
        l.outer
    }
}

fn main() {}

ccsl_macros::ccsl! {
    struct Link = clockrdl {
        import "nowhere.crd"
        library l { relation r { clock[a] } }
        l.r
    }
}

fn main() {}

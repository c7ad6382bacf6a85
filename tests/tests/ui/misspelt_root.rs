ccsl_macros::ccsl! {
    #[ccsl(root = "l.rr")]
    struct Link = clockrdl { library l { relation r clock tick; { { tick }; } } }
}

fn main() {}

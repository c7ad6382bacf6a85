ccsl_macros::ccsl! {
    #[ccsl(root = "l.r", inputs = [tikc])]
    struct Link = clockrdl { library l { relation r clock tick; { { tick }; } } }
}

fn main() {}

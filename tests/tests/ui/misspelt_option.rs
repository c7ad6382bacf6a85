ccsl_macros::ccsl! {
    #[ccsl(root = "l.r", queue_capasity = 4)]
    struct Link = clockrdl { library l { relation r clock tick; { { tick }; } } }
}

fn main() {}

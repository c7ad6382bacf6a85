ccsl_macros::ccsl! { struct Link = clockrld { } }

fn main() {}

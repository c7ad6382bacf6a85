ccsl_macros::ccsl! {
    struct Link = clockrdl {
        library l {
            relation r clock a; var n := 0; def down(k) { return k = 0 ? 0 : down(k - 1) } {
                { a } [n := down(n)];
            }
        }
        l.r(clock[a])
    }
}

fn main() {}

ccsl_macros::ccsl! {
    struct Boiler = rules {
        on GAS: FLAME within 500; # half a second
        not LEAK;
    }
}

fn main() {}

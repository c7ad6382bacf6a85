#![deny(deprecated)]

ccsl_macros::ccsl! {
    struct Boiler = rules {
        on GAS: valves = 1;
    }
}

fn main() {}

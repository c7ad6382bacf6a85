ccsl_macros::ccsl! {
    struct Boiler = rules {
        event HEAT(percent: u8);
        on HEAT: HEAT.precent <= 10;
    }
}

fn main() {}

use ccsl_rt::Monitor;

ccsl_macros::ccsl! {
    struct Boiler = rules {
        time u32;
        event HEAT(percent: u8);
        on HEAT: 0 < HEAT.percent < 10;
        on GAS: FLAME within 500;
    }
}

fn main() {
    let events = [BoilerEvent::Gas, BoilerEvent::Heat { percent: 5 }];
    assert!(Boiler::new().observe(0, events).is_empty());
}

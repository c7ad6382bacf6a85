use ccsl_rt::Node;

ccsl_macros::ccsl! {
    struct Heater = lustre {
        type mode = enum { Off, On };
        node heater(degrees : real) returns (state : mode);
        let
            state = if degrees < 18 then On else Off;
        tel
    }
}

fn main() {
    let output: HeaterOutput = Heater::new().step(HeaterInput { degrees: 17.5 });
    assert_eq!(output.state, HeaterMode::On);
}

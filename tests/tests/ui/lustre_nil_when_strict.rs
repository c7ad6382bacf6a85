ccsl_macros::ccsl! {
    #[ccsl(strict = true)]
    struct Slope = lustre {
        node slope(x : int) returns (y : int);
        let
            y = x - pre x;
        tel
    }
}

fn main() {}

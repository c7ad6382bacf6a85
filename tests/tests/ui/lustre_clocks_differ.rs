ccsl_macros::ccsl! {
    struct Sum = lustre {
        node sum(x : int; ready : bool) returns (y : int);
        let
            y = x + (x when ready);
        tel
    }
}

fn main() {}

ccsl_macros::ccsl! {
    struct Counter = lustre "
        node counter() returns (count : int);
        var next : int;
        let
            next = count + 1;
            count = 0 -> next;
        tel";
}

fn main() {}

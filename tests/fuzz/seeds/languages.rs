#[ccsl(root = l.r, silent = any, loop_limit = 9, include = ["specs"])]
pub struct Bus = clockrdl { library l { relation r clock a b; { {a}; {b}; } } }
#[ccsl(strict, dialect = "l2c")]
struct Sum = lustre { node sum(x : int) returns (s : int); let s = x + (0 fby s); tel }
pub struct Watch = rules r#"on REQ: { print REQ.id; ACK within 2; }"#;

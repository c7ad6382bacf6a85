//! `step` and `new` of three published nodes, under names by which `targets/measure` links each alone.
//! It generates them first, in the folder `GENERATED_NODES`.
#![no_std]

use board as _;
use ccsl_rt::Node;

macro_rules! export {
    ($($Node:ident),*) => {$(
        include!(concat!(env!("GENERATED_NODES"), "/", stringify!($Node), ".rs"));

        const _: () = {
            #[unsafe(export_name = concat!(stringify!($Node), ".step"))]
            fn step(node: &mut $Node, input: <$Node as Node>::Input) -> <$Node as Node>::Output {
                node.step(input)
            }

            #[unsafe(export_name = concat!(stringify!($Node), ".new"))]
            fn new(node: &mut $Node) {
                *node = $Node::new();
            }
        };
    )*};
}

export!(Stopwatch, Pip, Boiler);

//! The monitors. `tests/tests/firmware/machines.rs` lists the same for the reference interpreter.

use ccsl_macros::ccsl;

use crate::{
    Visitor,
    controllers::{HeaterClock, SamplerClock},
};

ccsl! {
    struct Link = "specs/link.tlr";
    struct Oven = "specs/oven.tlr";
    struct Safety = "../../examples/specs/safety.tlr";
    struct Sampling = "specs/sampling.tlr";
}

pub fn visit(visitor: &mut impl Visitor) {
    visitor.monitor::<Link>("Link");
    visitor.monitor::<Oven>("Oven");
    visitor.monitor_of::<Safety, HeaterClock>("Safety");
    visitor.monitor_of::<Sampling, SamplerClock>("Sampling");
}

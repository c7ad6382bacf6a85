//! The nodes. `tests/tests/firmware/machines.rs` lists the same for the reference interpreter.

use ccsl_macros::ccsl;

use crate::Visitor;

ccsl! {
    struct Regulator = "../../examples/specs/regulator.lus";
    struct Scalars = "specs/scalars.lus";
    struct Tables = "specs/tables.lus";
    struct Gears = "specs/gears.lus";
}

pub fn visit(visitor: &mut impl Visitor) {
    visitor.node::<Regulator>("Regulator");
    visitor.node::<Scalars>("Scalars");
    visitor.node::<Tables>("Tables");
    visitor.node::<Gears>("Gears");
}

//! The source languages. Each folder owns its lexing, parsing, checking and lowering to the IR.

pub(crate) mod ccsl;
pub(crate) mod clockrdl;
pub(crate) mod lustre;
pub(crate) mod program;
pub(crate) mod rules;

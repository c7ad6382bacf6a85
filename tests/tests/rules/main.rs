//! The compiler of temporal rules. One program holds all its tests, since linking takes longer than
//! most of them.

mod deadlines;
mod heads;
mod imports;
mod interface;
mod limits;
mod mistakes;
mod random;
mod script;
mod statements;
mod values;
mod wrapping;

//! The Lustre compiler. One program holds all its tests, since linking takes longer than most of them.

mod clocks;
mod dialects;
mod limits;
mod random;
mod types;
mod values;
mod verdict;

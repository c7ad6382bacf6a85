//! Prints the LIR as source code. A back end knows no source language, and decides nothing.

pub(crate) mod rust;

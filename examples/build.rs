//! Generates the controller of `src/bin/logger.rs`.

use ccsl_codegen::{Error, Spec};

fn main() -> Result<(), Error> {
    Spec::file("specs/logger.crd").inputs(["timer", "spi_done"]).build("logger.rs")
}

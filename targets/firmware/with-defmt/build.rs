//! Links defmt's table of format strings.

fn main() {
    println!("cargo:rustc-link-arg=-Tdefmt.x");
}

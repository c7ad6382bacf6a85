//! Lifts the board's limit on flash, since the image holds each machine under every policy.

fn main() {
    println!("cargo:rustc-link-arg=--defsym=_flash_size=16M");
}

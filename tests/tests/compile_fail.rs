//! Mistakes in `ccsl!` point at the guilty token.

#[test]
fn mistakes() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

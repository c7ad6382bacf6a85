//! Each program prints what stands in `expected/`.

use std::process::Command;

fn assert_prints(program: &str, expected: &str) {
    let output = Command::new(program).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
}

#[test]
fn half_bridge() {
    assert_prints(env!("CARGO_BIN_EXE_half_bridge"), include_str!("expected/half_bridge.txt"));
}

#[test]
fn logger() {
    assert_prints(env!("CARGO_BIN_EXE_logger"), include_str!("expected/logger.txt"));
}

#[test]
fn uart() {
    assert_prints(env!("CARGO_BIN_EXE_uart"), include_str!("expected/uart.txt"));
}

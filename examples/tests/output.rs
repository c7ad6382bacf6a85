//! Each program prints what stands in `expected/`.

use std::process::Command;

fn assert_prints(program: &str, expected: &str) {
    let output = Command::new(program).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
}

#[test]
fn bus() {
    assert_prints(env!("CARGO_BIN_EXE_bus"), include_str!("expected/bus.txt"));
}

#[test]
fn engine() {
    assert_prints(env!("CARGO_BIN_EXE_engine"), include_str!("expected/engine.txt"));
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
fn pump() {
    assert_prints(env!("CARGO_BIN_EXE_pump"), include_str!("expected/pump.txt"));
}

#[test]
fn requests() {
    assert_prints(env!("CARGO_BIN_EXE_requests"), include_str!("expected/requests.txt"));
}

#[test]
fn sampler() {
    assert_prints(env!("CARGO_BIN_EXE_sampler"), include_str!("expected/sampler.txt"));
}

#[test]
fn uart() {
    assert_prints(env!("CARGO_BIN_EXE_uart"), include_str!("expected/uart.txt"));
}

#[test]
fn heater() {
    assert_prints(env!("CARGO_BIN_EXE_heater"), include_str!("expected/heater.txt"));
}

//! Plays the interrupts in `inputs.txt` to a scheduler, and prints the ticks that follow from each.
#![no_std]
#![no_main]

use board::{print, println};
use ccsl_rt::{Clock, Scheduler, policy::Eager};

ccsl_macros::ccsl! {
    #[ccsl(inputs = "rx, tx_done")]
    struct Uart = "../../../examples/specs/uart.crd";
}

const AT_RESET: Scheduler<Uart, Eager> = Scheduler::new(Uart::new(), Eager);

/// Plays the script once.
#[board::entry]
fn main() -> ! {
    let mut scheduler = AT_RESET;
    for name in include_str!("../inputs.txt").split_ascii_whitespace() {
        let Some(interrupt) = UartClock::from_name(name) else {
            println!("the spec has no clock `{name}`");
            board::exit(1)
        };
        print!("{name} ->");
        match scheduler.run(interrupt, |clock| print!(" {}", clock.name())) {
            Ok(_) => println!(),
            Err(violation) => println!(" {violation}"),
        }
    }
    board::exit(0)
}

//! A `Scheduler` turns a serial port's interrupts into work. `ccsl!` reads the spec from a file.

use ccsl_rt::{Scheduler, policy::Eager};

use UartClock::{Echo, Rx, TxDone, TxStart};

ccsl_macros::ccsl! {
    #[ccsl(inputs = "rx, tx_done")]
    struct Uart = "specs/uart.crd";
}

fn main() {
    let mut scheduler = Scheduler::new(Uart::new(), Eager);
    // Bytes come faster than they leave, until the sixth finds both FIFOs full.
    for interrupt in [Rx, Rx, Rx, Rx, Rx, Rx, TxDone, Rx] {
        let run = scheduler.run(interrupt, |clock| match clock {
            Rx => println!("a byte arrives"),
            TxDone => println!("a byte has left"),
            Echo => println!("  copy a byte to the transmit FIFO"),
            TxStart => println!("  start the transmitter"),
        });
        if let Err(violation) = run {
            println!("overrun: {violation}");
        }
    }
}

#[test]
fn agrees_with_the_reference_interpreter() -> Result<(), ccsl_codegen::differential::Mismatch> {
    let spec = ccsl_codegen::Spec::file("specs/uart.crd").inputs(["rx", "tx_done"]);
    ccsl_codegen::differential::check::<Uart>(&spec, 1)
}

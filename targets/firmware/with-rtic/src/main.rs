//! RTIC 2: a hardware task posts to an inbox, and a software task of lower priority awaits it.
#![no_std]
#![no_main]

use ccsl_rt::Inbox;

ccsl_macros::ccsl!("../meter.ccsl");

// It needs no lock, so it is a plain static instead of a shared resource.
static INBOX: Inbox<MeterClock, 4> = Inbox::new();

#[rtic::app(device = board::device, peripherals = false, dispatchers = [Spare])]
mod app {
    use board::println;
    use ccsl_rt::{Scheduler, policy::Eager};

    use crate::{INBOX, Meter, MeterClock};

    #[shared]
    struct Shared {}

    #[local]
    struct Local {}

    #[init]
    fn init(_: init::Context) -> (Shared, Local) {
        control::spawn().expect("the task is not running yet");
        board::start_timer(1_000);
        (Shared {}, Local {})
    }

    #[idle]
    fn idle(_: idle::Context) -> ! {
        loop {
            cortex_m::asm::wfi();
        }
    }

    #[task(binds = SysTick, priority = 2)]
    fn post_tick(_: post_tick::Context) {
        // The inbox counts what it has no room for, and `control` reports that.
        let _ = INBOX.post(MeterClock::Tick);
    }

    #[task(priority = 1)]
    async fn control(_: control::Context) {
        let mut scheduler = Scheduler::new(Meter::new(), Eager);
        let mut sent = 0;
        while sent < 3 {
            let input = INBOX.take().await;
            let outcome = scheduler.run(input, |clock| {
                println!("{clock}");
                sent += u32::from(clock == MeterClock::Send);
            });
            if let Err(violation) = outcome {
                println!("{input}: {violation}");
            }
            if let lost @ 1.. = INBOX.take_lost() {
                println!("lost {lost} ticks");
            }
        }
        board::exit(0)
    }
}

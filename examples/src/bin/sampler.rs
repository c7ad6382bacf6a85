//! An ADC sampler with a deadline. The timer's tick is refused when taking it would miss the deadline.

use ccsl_rt::{ClockSet, Request, Scheduler, policy::Eager};

use SamplerClock::{DmaDone, Filter, Start, Tick};

ccsl_macros::ccsl!("specs/sampler.ccsl");

fn main() {
    let mut sampler = Scheduler::new(Sampler::new(), Eager);
    let mut react = |interrupts: &[SamplerClock], held_back: ClockSet<SamplerClock>| {
        for &interrupt in interrupts {
            let run =
                sampler.run(Request::from(interrupt).forbid(held_back), |clock| match clock {
                    Tick => println!("  tick"),
                    DmaDone => println!("  a block has arrived"),
                    Start => println!("    start the ADC"),
                    Filter => println!("    filter a block"),
                });
            if let Err(violation) = run {
                println!("  {interrupt:?} is {violation}");
            }
        }
    };

    println!("A block is filtered as soon as it arrives:");
    react(&[Tick, Tick, DmaDone, Tick, Tick], ClockSet::EMPTY);

    println!("The processor is too busy to filter, and both halves of the buffer fill:");
    react(&[Tick, DmaDone, Tick, Tick, Tick, Tick, DmaDone, Tick, Tick], Filter.into());

    println!("It catches up:");
    react(&[Tick], ClockSet::EMPTY);
}

#[test]
fn agrees_with_the_reference_interpreter() -> Result<(), ccsl_codegen::differential::Mismatch> {
    let spec = ccsl_codegen::Spec::file("specs/sampler.ccsl");
    ccsl_codegen::differential::check::<Sampler>(&spec, 1)
}

#[test]
fn every_clock_can_always_tick_again() {
    assert_eq!(ccsl_examples::starving_clocks::<Sampler>(), ccsl_rt::ClockSet::EMPTY);
}

//! The walk of a generated monitor. `tests/tests/firmware/monitor.rs` is its twin on the reference
//! interpreter.

use core::fmt::{self, Write};

use ccsl_rt::{
    __private::{Cells, Rulebook},
    Broken, Clock, ClockSet, Event, Monitor, Printed,
};

use crate::{
    instants::{Instants, MOST_EVENTS, write_breaches},
    walk::Walk,
};

type Drawn<M> = [Option<<M as Monitor>::Event>; MOST_EVENTS];
type Sink<'a> = &'a mut dyn FnMut(Printed<'_>);
type Observe<M> = fn(&mut M, <M as Monitor>::Time, Drawn<M>, Sink) -> Broken<<M as Monitor>::Event>;

pub struct MonitorWalk<M: Monitor> {
    monitor: M,
    instants: Instants,
    observe: Observe<M>,
}

impl<M: Monitor + Default> MonitorWalk<M> {
    pub fn new() -> Self {
        let observe: Observe<M> = |monitor, time, [first, second, third], sink| {
            monitor.observe_with(time, (first, (second, third)), sink)
        };
        Self { monitor: M::default(), instants: Instants::new(), observe }
    }

    /// The events that are clocks of `C` reach the monitor as a set.
    pub fn with_clocks<C: Clock>() -> Self {
        let observe: Observe<M> = |monitor, time, mut events, sink| {
            let clocks = events.iter_mut().filter_map(|event| {
                let clock = C::from_name(event.as_ref()?.name())?;
                event.take().map(|_| clock)
            });
            let (clocks, [first, second, third]) = (ClockSet::from_iter(clocks), events);
            monitor.observe_with(time, (clocks, (first, (second, third))), sink)
        };
        Self { observe, ..Self::new() }
    }
}

impl<M: Monitor<Time: Cells>> Walk for MonitorWalk<M> {
    fn step(&mut self, _: usize, trace: &mut dyn Write) -> fmt::Result {
        let (instants, mut written) = (&mut self.instants, Ok(()));
        instants.let_time_pass();
        let events = core::array::from_fn(|_| {
            M::Event::build(instants.event(M::Event::NAMES.len())?, instants)
        });
        let time = Cells::read(&mut instants.now);
        let broken = (self.observe)(&mut self.monitor, time, events, &mut |line| {
            written = written.and_then(|()| writeln!(trace, "{line}"));
        });
        let breaches =
            broken.breaches().map(|it| (it.rule_index(), it.condition(), it.line(), it.kind()));
        written.and_then(|()| write_breaches(trace, breaches))
    }
}

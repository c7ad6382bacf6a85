//! Puts the entry points of machines into an image, with arguments of which the optimiser knows
//! nothing. The image is never run: `targets/run` looks at what the linker kept.
#![no_std]

use core::{
    hint::black_box,
    pin::Pin,
    task::{Context, Poll},
};

use ccsl_rt::{
    __private::Cells,
    Breach, Broken, Clock, ClockSet, Constraint, Controller, Event, Events, Inbox, InboxFull,
    Monitor, Node, Policy, Printed, Request, Run, Scheduler, Violation,
    policy::{Eager, Fair, Lazy, Priority, Random},
};
use machines::{ReactionVisitor, Visitor};

type Set<M> = ClockSet<<M as Controller>::Clock>;
type Outcome<T, M> = Result<T, Violation<<M as Controller>::Clock>>;

/// Links the entry points of each machine that it visits.
pub struct Linker;

impl ReactionVisitor for Linker {
    fn reactions<M: Controller + Clone + Default>(&mut self, _: &str) {
        keep(M::default as _);
        keep(react::<M> as _);
        keep(run_reactions::<M> as _);
    }
}

impl Visitor for Linker {
    fn controller<M: Controller + Clone + Default>(&mut self, name: &str) {
        self.reactions::<M>(name);
        keep(tick::<M> as _);
        keep(solve::<M> as _);
        link_step::<M, Eager>();
        link_step::<M, Lazy>();
        link_step::<M, Priority<&[M::Clock]>>();
        link_step::<M, Fair>();
        link_step::<M, Random>();
        keep(run::<M> as _);
        keep(use_inbox::<M::Clock> as _);
    }

    fn node<N: Node + Default>(&mut self, _: &str) {
        keep(N::default as _);
        keep(step_node::<N> as _);
        keep(failed_assertion::<N> as _);
    }

    fn monitor<M: Monitor + Default>(&mut self, _: &str) {
        keep(M::default as _);
        keep(observe::<M, M::Event> as _);
        keep(observe_with::<M> as _);
        keep(read_broken::<M::Event> as _);
    }

    fn monitor_of<M: Monitor<Time: Cells> + Default, C: Clock>(&mut self, name: &str) {
        self.monitor::<M>(name);
        keep(observe::<M, ClockSet<C>> as _);
    }
}

/// Links `step` of `M` under the policy `P`.
pub fn link_step<M: Controller, P: Policy<M::Clock>>() {
    keep(step::<M, P> as _);
}

/// Once its address has escaped, a function has to be ready for any caller.
fn keep(function: *const ()) {
    black_box(function);
}

fn tick<M: Controller>(controller: &mut M, ticks: Set<M>) -> Outcome<(), M> {
    controller.tick(ticks)
}

fn solve<M: Controller>(controller: &M, [must, forbid, prefer]: [Set<M>; 3]) -> Option<Set<M>> {
    controller.solve(must, forbid, prefer)
}

fn step<M: Controller, P: Policy<M::Clock>>(
    controller: &mut M,
    request: Request<M::Clock>,
    policy: &mut P,
) -> Outcome<Set<M>, M> {
    controller.step(request, policy)
}

fn run<M: Controller>(
    scheduler: &mut Scheduler<M, Eager>,
    request: Request<M::Clock>,
    handler: fn(M::Clock),
) -> Outcome<Run, M> {
    scheduler.run(request, handler)
}

fn react<M: Controller>(controller: &mut M, input: Option<M::Clock>) -> Outcome<Set<M>, M> {
    controller.react(input)
}

fn run_reactions<M: Controller>(
    scheduler: &mut Scheduler<M, Eager>,
    input: Option<M::Clock>,
    handler: fn(M::Clock),
) -> Outcome<Run, M> {
    scheduler.react(input, handler)
}

fn step_node<N: Node>(node: &mut N, input: N::Input) -> N::Output {
    node.step(input)
}

fn failed_assertion<N: Node>(node: &N) -> Option<&'static Constraint> {
    node.failed_assertion()
}

fn observe<M: Monitor, E: Events<M::Event>>(
    monitor: &mut M,
    time: M::Time,
    events: E,
) -> Broken<M::Event> {
    monitor.observe(time, events)
}

fn observe_with<M: Monitor>(
    monitor: &mut M,
    time: M::Time,
    events: &[M::Event],
    sink: fn(Printed<'_>),
) -> Broken<M::Event> {
    monitor.observe_with(time, events, sink)
}

fn read_broken<E: Event>(broken: Broken<E>, reader: fn(Breach<E>)) {
    black_box((broken.is_empty(), broken.len()));
    broken.iter().for_each(reader);
    for breach in broken.breaches().map(black_box) {
        black_box((breach.rule(), breach.rule_index(), breach.kind()));
        black_box((breach.condition(), breach.line()));
        breach.events().for_each(|name| _ = black_box(name));
    }
}

fn use_inbox<C: Clock>(inbox: &Inbox<C, 5>, clock: C, context: &mut Context<'_>) {
    let _: Result<(), InboxFull<C>> = black_box(black_box(inbox).post(clock));
    black_box(black_box(inbox).try_take());
    black_box(black_box(inbox).is_empty());
    black_box(black_box(inbox).take_lost());
    let _: Poll<C> = black_box(Pin::new(black_box(&mut inbox.take())).poll(context));
}

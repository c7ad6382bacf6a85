// All that firmware can use, on the machines of this folder.

use std::{
    collections::HashSet,
    error::Error,
    fmt::Debug,
    hash::Hash,
    pin::pin,
    task::{Context, Poll, Waker},
};

use PlantClock::{Log, Pump, Ready, Sample, Service, Tick};
use ccsl_codegen::{Spec, differential};
use ccsl_rt::{
    Breach, BreachKind, Broken, Clock, ClockSet, Clocks, Constraint, Controller, Event, Events, Explanation, Fault,
    Inbox, InboxFull, Monitor, Node, Policy, Printed, PrintedValue, Request, Run, Scheduler, Steps, Violation,
    ViolationKind,
    policy::{Choice, Choices, Eager, Fair, Lazy, Priority, Random},
};

type Set = ClockSet<PlantClock>;

fn is_machine<M: Clone + Debug + Default + PartialEq + Send + Sync>(_: &M) {}
fn is_plain<T: Copy + Debug + Eq + Hash + Send + Sync>(_: &T) {}
fn is_error<E: Error + Copy + Eq + Hash + 'static>(_: &E) {}

fn started() -> Plant {
    let mut plant = const { Plant::new() };
    plant.tick(Tick | Sample | Ready).unwrap();
    plant
}

#[test]
fn clocks_and_sets() {
    const WORK: Set = PlantClock::set(&[Pump, Log]);
    assert_eq!(PlantClock::ALL, [Tick, Service, Sample, Pump, Log, Ready]);
    assert_eq!((Pump.index(), Pump.name(), Pump.to_string()), (3, "pump", "pump".to_owned()));
    assert_eq!(PlantClock::from_name("log"), Some(Log));
    assert!(Tick < Log && Set::EMPTY < WORK);

    assert_eq!((Set::INPUTS, Set::ALL.len(), Set::default()), (Tick | Service, 6, Set::EMPTY));
    assert_eq!((WORK & Log) | Tick, (WORK ^ [Pump, Tick]) - Ready);
    assert!(WORK.contains(Log) && WORK.is_subset(!Set::INPUTS) && WORK.is_disjoint(Tick) && !WORK.is_empty());
    let mut set = Set::from(Tick);
    set.insert(Pump);
    set.remove(Tick);
    set.extend([Log]);
    set |= Ready;
    set &= !Set::INPUTS;
    set ^= Sample;
    set -= Sample | Ready;
    let clocks: Clocks<PlantClock> = set.iter();
    assert_eq!((clocks.len(), clocks.collect::<Set>()), (2, WORK));
    assert!(set.into_iter().eq((&set).into_iter().take(2)));
    assert_eq!(set.to_string(), "{pump, log}");
    is_plain(&set);
}

#[test]
fn controllers() {
    let mut plant = started();
    is_machine(&plant);
    assert_eq!(HashSet::from([plant.clone(), Plant::default()]).len(), 2);
    assert!(plant.accepts(Pump) && !plant.accepts(Pump | Log));
    assert_eq!((plant.dead(), plant.enabled()), (Ready.into(), Tick | Service | Pump | Log));
    let steps: Steps<Plant> = plant.steps();
    assert_eq!(steps.count(), 8);
    assert_eq!(plant.solve(Tick, Pump, Pump | Log), Some(Tick | Log));

    let violation: Violation<PlantClock> = plant.tick(Pump | Log).unwrap_err();
    let constraint: &Constraint = violation.constraint().unwrap();
    assert_eq!(violation.kind(), ViolationKind::Refused);
    assert_eq!(*constraint, Plant::CONSTRAINTS[violation.constraint_index().unwrap()]);
    assert_eq!(
        (constraint.label(), constraint.text(), constraint.file(), constraint.line()),
        ("bus", "pump excludes log", "plant.ccsl", 18)
    );
    assert!(violation.to_string().contains(&constraint.to_string()));
    is_error(&violation);

    let explanation: Explanation<PlantClock> = plant.explain(Pump | Log);
    assert!(explanation.len() == 1 && !explanation.is_empty() && explanation.iter().eq([constraint]));
    assert!(explanation.indices().eq(violation.constraint_index()));
    assert_eq!(explanation.to_string(), constraint.to_string());

    assert_eq!(plant.duty_mode(), PlantDutyMode::Running);
    assert_eq!(plant.step(Service, &mut Lazy), Ok(Service.into()));
    assert_eq!(plant.duty_mode().to_string(), "Serviced");

    let fault = Mailbox::new().tick(MailboxClock::Drain).unwrap_err().kind();
    assert_eq!(fault, ViolationKind::Fault(Fault::DivisionByZero));
    is_error(&Fault::Overflow);
    is_plain(&[Fault::IndexOutOfRange, Fault::EmptyQueue, Fault::FullQueue, Fault::AssertionFailed, Fault::LoopLimit]);
    is_plain(&[ViolationKind::Limit, ViolationKind::Contradiction, ViolationKind::Declined]);
}

/// Logs if it can, and counts its steps.
struct Diarist(usize);

impl Policy<PlantClock> for Diarist {
    fn choose<'a, M>(&mut self, choices: Choices<'a, M>) -> Option<Choice<'a, M>>
    where
        M: Controller<Clock = PlantClock>,
    {
        assert!(choices.controller().enabled().contains(Log));
        choices.require(Log).forbid(Pump).prefer(Set::EMPTY).filter(|it| it.ticks().contains(Log))
    }

    fn taken(&mut self, ticks: Set) {
        self.0 += ticks.len();
    }
}

#[test]
fn requests_and_policies() {
    let request = Request::from([Log]).forbid(Pump).allow(Tick);
    assert_eq!((request.required(), request.forbidden()), (Log.into(), Pump | Service));
    assert_eq!(Request::<PlantClock>::new(), Request::default());
    is_plain(&request);

    let (mut plant, any) = (started(), Request::new());
    assert_eq!(plant.plan(any, &mut Eager), Ok(Pump.into()));
    assert_eq!(plant.plan(any, &mut Lazy), Ok(Set::EMPTY));
    assert_eq!(plant.plan(any, &mut Fair::new()), Ok(Pump.into()));
    let mut priority = Priority::new([Pump, Log]);
    priority.order_mut().reverse();
    assert_eq!(plant.plan(any, &mut priority), Ok(Log.into()));
    assert!(plant.accepts(plant.plan(any, &mut Random::new(7)).unwrap()));
    let mut diarist = Diarist(0);
    assert_eq!((plant.step(any, &mut &mut diarist), diarist.0), (Ok(Log.into()), 1));
}

#[test]
fn the_scheduler_and_its_inbox() {
    static INBOX: Inbox<PlantClock, 2> = Inbox::new();
    INBOX.post(Tick).and_then(|()| INBOX.post(Service)).unwrap();
    let full: InboxFull<PlantClock> = INBOX.post(Tick).unwrap_err();
    assert_eq!((full.clock(), INBOX.take_lost(), INBOX.is_empty()), (Tick, 1, false));
    is_error(&full);

    let mut scheduler = const { Scheduler::new(Plant::new(), Eager).with_budget(8) };
    let mut done = Vec::new();
    let run: Run = scheduler.run(INBOX.try_take().unwrap(), |clock| done.push(clock)).unwrap();
    assert_eq!((run.steps(), run.is_settled(), &done[..]), (2, true, &[Tick, Sample, Pump, Ready, Log][..]));
    assert_eq!(pin!(INBOX.take()).poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(Service));

    (*scheduler.controller_mut(), *scheduler.policy_mut()) = (started(), Eager);
    assert_eq!((scheduler.controller(), scheduler.policy()), (&started(), &Eager));
    assert_eq!(scheduler.into_parts(), (started(), Eager));
}

#[test]
fn nodes() {
    let mut filter = const { Filter::new() };
    is_machine(&filter);
    let input: <Filter as Node>::Input = FilterInput { readings: [2, 4], trim: true, offset: Some(0.5) };
    let output: <Filter as Node>::Output = filter.step(input);
    let seen = FilterRange { low: 2, high: 4 };
    assert_eq!(output, FilterOutput { mean: 3, way: FilterTrend::Rising, seen, trimmed: Some(0.5) });
    assert_eq!((output.way.to_string(), FilterTrend::default()), ("Rising".to_owned(), FilterTrend::Falling));
    assert_eq!(filter.failed_assertion(), None);

    assert_eq!(filter.step(FilterInput { readings: [9, 1], ..FilterInput::default() }).trimmed, None);
    assert_eq!((filter.failed_assertion_index(), filter.failed_assertion()), (Some(0), Some(&Filter::ASSERTIONS[0])));
}

fn judge(watch: &mut Watch, time: <Watch as Monitor>::Time, events: impl Events<WatchEvent>) -> Broken<WatchEvent> {
    watch.observe(time, events)
}

#[test]
fn monitors() {
    let mut watch = const { Watch::new() };
    is_machine(&watch);
    let level = |value| WatchEvent::Level { value, probe: "inlet".try_into().unwrap() };
    assert_eq!((level(0).index(), level(0).name(), level(0).to_string()), (6, "LEVEL", "LEVEL".to_owned()));
    assert_eq!(<Watch as Monitor>::Event::NAMES[2], "sample");

    assert_eq!(judge(&mut watch, 1, (Tick | Sample, Some(level(99)))).into_result(), Ok(()));
    assert!(judge(&mut watch, 2, [WatchEvent::Tick]).is_empty() && judge(&mut watch, 3, []).is_empty());
    assert!(judge(&mut watch, 4, &[WatchEvent::Pump][..]).is_empty());
    let mut lines = Vec::new();
    let broken = watch.observe_with(7, level(200), |printed: Printed| {
        assert_eq!(printed.values(), [PrintedValue::Text("inlet"), PrintedValue::Unsigned(200)]);
        lines.push(printed.to_string());
    });
    assert_eq!((broken.len(), broken.breaches().count(), lines), (2, 3, vec!["inlet 200".to_owned()]));
    is_error(&broken);

    let breach: Breach<WatchEvent> = broken.iter().next().unwrap();
    assert_eq!((breach.kind(), breach.condition(), breach.line()), (BreachKind::Late, "log within 5", 6));
    assert_eq!(*breach.rule(), Watch::RULES[breach.rule_index()]);
    assert!(breach.events().eq(["LEVEL"]) && broken.to_string().contains(&breach.to_string()));
    is_error(&breach);
    is_plain(&[BreachKind::Failed, BreachKind::TwoStates, BreachKind::Fault(Fault::Overflow)]);
    let values = [PrintedValue::Bool(true), PrintedValue::Signed(-1), PrintedValue::F32(0.5), PrintedValue::F64(2.5)];
    assert_eq!(values.map(|value| value.to_string()), ["true", "-1", "0.5", "2.5"]);
}

#[test]
fn each_machine_agrees_with_its_spec() -> Result<(), differential::Mismatch> {
    let spec = |name| Spec::file(format!("compatibility/0.1/{name}"));
    differential::check::<Plant>(&spec("plant.ccsl"), 1)?;
    differential::check::<Mailbox>(&spec("mailbox.crd"), 1)?;
    differential::check_node::<Filter>(&spec("filter.lus"), 1)?;
    differential::check_monitor::<Watch>(&spec("watch.tlr"), 1)
}

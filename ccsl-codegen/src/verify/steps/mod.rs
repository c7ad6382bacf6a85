//! Lists every allowed step of a state with the state that it leads to.
//!
//! Clocks are decided one by one. A constraint is asked at each of its clocks whether it can still
//! be met, and acts at its last, so that steps which start alike share that work. What a constraint
//! allows and does comes from the interpreter, through the cache in `local`.

#[cfg(test)]
mod tests;

use std::{collections::BTreeSet, ops::ControlFlow, rc::Rc};

use super::{
    local::{Cases, Code, Local, Memory, NARROW, first_two},
    order::clock_order,
    parts::Part,
};
use crate::ir::{ClockId, Controller, Fault, Reading, Usage};

/// By port, the combinations of ticks in which it ticks.
const TICKING: [u64; NARROW] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// Something worth a warning in a step. Constraints are given by position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Oddity {
    Overlap {
        constraint: usize,
        cases: [u32; 2],
    },
    TwoWriters {
        variable: usize,
        constraints: [usize; 2],
    },
    /// The step has been listed already, with other hidden clocks.
    OpenHidden {
        clock: usize,
    },
}

pub(super) trait Visitor {
    /// `ticks` are in no order. `next` is by `StateId`, or else the constraint that faults.
    fn step(&mut self, ticks: &[usize], next: Result<&[Code], (usize, Fault)>) -> ControlFlow<()>;
    fn oddity(&mut self, _ticks: &[usize], _oddity: Oddity) {}
}

/// A constraint of the part.
struct Member {
    constraint: usize,
    /// By case, the positions of the variables that it may write.
    writes: Vec<Vec<usize>>,
    /// The variables that any case may write: each position with its `StateId`.
    written: Vec<(usize, usize)>,
    /// It can act as soon as its clocks are decided, since no other constraint writes its variables
    /// before it does, or the same ones.
    is_direct: bool,
    /// Its cases are written by the user, so two that overlap are worth a warning.
    is_users: bool,
    cases: Cases,
    fault: Option<Fault>,
}

/// A member's port, at the place of its clock.
#[derive(Clone, Copy)]
struct Use {
    member: usize,
    /// For a narrow member: the combinations in which the port ticks.
    ticking: Option<u64>,
    /// The entries of `combinations` that it reads and writes.
    before: usize,
    after: usize,
    is_last: bool,
}

pub(super) struct Lister<'m> {
    controller: &'m Controller,
    pub(super) memory: Memory<'m>,
    /// The clocks in the order in which they are decided, with their uses.
    order: Rc<[(usize, Vec<Use>)]>,
    /// From here on in `order`, clocks are hidden and may be open.
    first_free: usize,
    members: Vec<Member>,
    indirect: Vec<usize>,
    lifecycle: Option<Vec<usize>>,
    variables: Vec<usize>,
    /// How many more values of clocks may be tried.
    pub(super) fuel: u64,

    /// What each narrow member still allows: at the start, and then after each use.
    combinations: Vec<u64>,
    decided: Vec<Option<bool>>,
    ticks: Vec<usize>,
    /// How many members have a fault or an overlap in the step so far.
    troubled: usize,
    /// The first values found for the hidden clocks of these visible ones.
    first_hidden: Option<Vec<Option<bool>>>,
    /// After the direct members have acted, and after all have.
    next: Vec<Code>,
    last: Vec<Code>,
}

enum Stop {
    Listing,
    HiddenClocks,
}

impl<'m> Lister<'m> {
    pub(super) fn new(controller: &'m Controller, part: &Part) -> Self {
        let mut members: Vec<Member> =
            part.constraints.iter().map(|&it| member(controller, it)).collect();
        let mut writers = vec![0; controller.state.len()];
        members.iter().flat_map(|member| &member.written).for_each(|it| writers[it.1] += 1);
        for member in &mut members {
            member.is_direct &= member.written.iter().all(|it| writers[it.1] == 1);
        }
        let (clocks, first_free) = clock_order(controller, part);
        let mut uses = vec![Vec::new(); controller.clocks.len()];
        for (index, &constraint) in part.constraints.iter().enumerate() {
            for (port, clock) in controller.constraints[constraint].clocks.iter().enumerate() {
                uses[clock.0].push((index, port));
            }
        }
        let ports = |member: usize| controller.constraints[part.constraints[member]].clocks.len();
        let (mut latest, mut seen): (Vec<usize>, _) =
            ((0..members.len()).collect(), vec![0; members.len()]);
        let mut entries = members.len();
        let order = clocks.into_iter().map(|clock| {
            let uses = uses[clock].iter().map(|&(member, port)| {
                let (before, after) = (latest[member], entries);
                (latest[member], entries) = (after, entries + 1);
                seen[member] += 1;
                let ticking = TICKING.get(port).copied().filter(|_| ports(member) <= NARROW);
                Use { member, ticking, before, after, is_last: seen[member] == ports(member) }
            });
            (clock, uses.collect())
        });
        let order = order.collect();
        let lifecycle = part.has_lifecycle.then(|| {
            let mut variables = BTreeSet::new();
            controller.lifecycle.state(&controller.constraints, |it| variables.extend([it.0]));
            variables.into_iter().collect()
        });
        Self {
            controller,
            memory: Memory::new(controller),
            order,
            first_free,
            indirect: (0..members.len()).filter(|&member| !members[member].is_direct).collect(),
            members,
            lifecycle,
            variables: part.variables.clone(),
            fuel: 0,
            combinations: vec![0; entries],
            decided: vec![None; controller.clocks.len()],
            ticks: Vec::new(),
            troubled: 0,
            first_hidden: None,
            next: vec![0; controller.state.len()],
            last: vec![0; controller.state.len()],
        }
    }

    /// Breaks if the visitor does, or the fuel runs out.
    pub(super) fn list(&mut self, state: &[Code], visitor: &mut impl Visitor) -> ControlFlow<()> {
        self.variables.iter().for_each(|&variable| self.next[variable] = state[variable]);
        let locals: Vec<Rc<Local>> =
            self.members.iter().map(|member| self.memory.local(member.constraint, state)).collect();
        for (member, local) in locals.iter().enumerate() {
            self.combinations[member] = local.allowed;
            if self.controller.constraints[self.members[member].constraint].clocks.is_empty() {
                if local.allowed == 0 {
                    return ControlFlow::Continue(());
                }
                self.act(member, local, local.cases[0]);
            }
        }
        self.decide(&Rc::clone(&self.order), 0, &locals, visitor).map_break(drop)
    }

    fn decide(
        &mut self,
        order: &[(usize, Vec<Use>)],
        depth: usize,
        locals: &[Rc<Local>],
        visitor: &mut impl Visitor,
    ) -> ControlFlow<Stop> {
        let Some((clock, uses)) = order.get(depth) else { return self.finish(visitor) };
        let Some(fuel) = self.fuel.checked_sub(1) else { return ControlFlow::Break(Stop::Listing) };
        self.fuel = fuel;
        let mut flow = ControlFlow::Continue(());
        for ticks in [false, true] {
            self.decided[*clock] = Some(ticks);
            if flow.is_continue()
                && uses.iter().all(|it| self.admits(it, ticks, &locals[it.member]))
            {
                let is_shown = ticks && *clock < self.controller.visible;
                if is_shown {
                    self.ticks.push(*clock);
                }
                flow = self.decide(order, depth + 1, locals, visitor);
                self.ticks.truncate(self.ticks.len() - usize::from(is_shown));
            }
        }
        self.decided[*clock] = None;
        if depth == self.first_free {
            self.first_hidden = None;
            if matches!(flow, ControlFlow::Break(Stop::HiddenClocks)) {
                return ControlFlow::Continue(());
            }
        }
        flow
    }

    #[inline]
    fn admits(&mut self, port: &Use, ticks: bool, local: &Local) -> bool {
        let Some(ticking) = port.ticking else { return self.wide_admits(port, local) };
        let left = self.combinations[port.before] & if ticks { ticking } else { !ticking };
        self.combinations[port.after] = left;
        if left != 0 && port.is_last {
            self.act(port.member, local, local.cases[left.trailing_zeros() as usize]);
        }
        left != 0
    }

    fn wide_admits(&mut self, port: &Use, local: &Local) -> bool {
        let constraint = &self.controller.constraints[self.members[port.member].constraint];
        self.fuel = self.fuel.saturating_sub(constraint.clocks.len() as u64 / 4);
        let ticks = |port: usize| self.decided[constraint.clocks[port].0];
        let reading =
            Reading { rule: self.controller.rule_of(constraint), tests: &local.tests, ticks };
        let may_allow = reading.may_allow();
        if may_allow && port.is_last {
            let cases = first_two(reading.cases());
            self.act(port.member, local, cases);
        }
        may_allow
    }

    /// Replaces whatever the member did in the last step that was tried.
    #[inline]
    fn act(&mut self, member: usize, local: &Local, cases: Cases) {
        let member = &mut self.members[member];
        self.troubled -= usize::from(member.is_troubled());
        (member.cases, member.fault) = (cases, None);
        if member.is_direct {
            match self.memory.effect(member.constraint, local, cases[0]) {
                Ok(codes) => member.written.iter().for_each(|&(at, id)| self.next[id] = codes[at]),
                Err(fault) => member.fault = Some(fault),
            }
        }
        self.troubled += usize::from(member.is_troubled());
    }

    #[inline]
    fn finish(&mut self, visitor: &mut impl Visitor) -> ControlFlow<Stop> {
        if self.first_free < self.order.len() {
            if let Some(first) = &self.first_hidden {
                let clock = first.iter().zip(&self.decided).position(|(one, other)| one != other);
                clock
                    .into_iter()
                    .for_each(|clock| visitor.oddity(&self.ticks, Oddity::OpenHidden { clock }));
                return ControlFlow::Break(Stop::HiddenClocks);
            }
            self.first_hidden = Some(self.decided.clone());
        }
        let flow = if self.troubled == 0 && self.indirect.is_empty() && self.lifecycle.is_none() {
            visitor.step(&self.ticks, Ok(&self.next))
        } else {
            let outcome = self.act_together(visitor);
            visitor.step(&self.ticks, outcome.map(|()| self.last.as_slice()))
        };
        flow.map_break(|()| Stop::Listing)
    }

    /// Runs the actions that depend on the order of the constraints, and then the lifecycle. It leaves
    /// the next state in `last`.
    fn act_together(&mut self, visitor: &mut impl Visitor) -> Result<(), (usize, Fault)> {
        self.variables.iter().for_each(|&variable| self.last[variable] = self.next[variable]);
        // By variable, the constraint that has written it.
        let mut writers: Vec<(usize, usize)> = Vec::new();
        for member in &self.members {
            let constraint = member.constraint;
            if let (true, [Some(first), Some(second)]) = (member.is_users, member.cases) {
                visitor.oddity(&self.ticks, Oddity::Overlap { constraint, cases: [first, second] });
            }
            member.fault.map_or(Ok(()), |fault| Err((constraint, fault)))?;
            let (false, Some(case)) = (member.is_direct, member.cases[0]) else { continue };
            let local = self.memory.local(constraint, &self.last);
            let codes = self
                .memory
                .effect(constraint, &local, Some(case))
                .map_err(|it| (constraint, it))?;
            for &position in &member.writes[case as usize] {
                let variable = self.controller.constraints[constraint].state[position].0;
                self.last[variable] = codes[position];
                if let Some(&(_, earlier)) = writers.iter().find(|writer| writer.0 == variable) {
                    visitor.oddity(
                        &self.ticks,
                        Oddity::TwoWriters { variable, constraints: [earlier, constraint] },
                    );
                }
                writers.push((variable, constraint));
            }
        }
        if let Some(variables) = &self.lifecycle {
            self.fuel = self.fuel.saturating_sub(variables.len() as u64);
            let ticks = |clock: ClockId| self.decided[clock.0] == Some(true);
            self.memory.follow_lifecycle(variables, &mut self.last, &ticks);
        }
        Ok(())
    }
}

impl Member {
    #[inline]
    fn is_troubled(&self) -> bool {
        self.fault.is_some() || self.is_users && self.cases[1].is_some()
    }
}

fn member(controller: &Controller, index: usize) -> Member {
    let constraint = &controller.constraints[index];
    let rule = controller.rule_of(constraint);
    let functions = Usage::of_functions(&rule.functions);
    let writes = rule.cases.iter().map(|case| {
        let usage = Usage::of(&case.action.block, &functions);
        usage.state().filter(|&position| usage.writes_state(position)).collect::<BTreeSet<_>>()
    });
    let writes: Vec<Vec<usize>> = writes.map(Vec::from_iter).collect();
    let written: BTreeSet<usize> = writes.iter().flatten().copied().collect();
    Member {
        constraint: index,
        written: written
            .into_iter()
            .map(|position| (position, constraint.state[position].0))
            .collect(),
        writes,
        is_direct: !rule.shares_state(),
        is_users: rule.can_fault,
        cases: [None; 2],
        fault: None,
    }
}

//! Walks every machine at random, and prints digests of its steps. `expected.txt` holds those of the
//! reference interpreter.
#![no_std]
#![no_main]

mod calls;
mod cells;
mod controller;
mod instants;
mod monitor;
mod node;
mod reaction;
mod walk;

use core::fmt::{self, Write};

use ccsl_rt::{__private::Cells, Clock, Controller, Monitor, Node};
use machines::{Digest, ReactionVisitor, Visitor};

use controller::ControllerWalk;
use monitor::MonitorWalk;
use node::NodeWalk;
use reaction::ReactionWalk;

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        board::print!("{text}");
        Ok(())
    }
}

impl ReactionVisitor for Console {
    #[inline(never)]
    fn reactions<M: Controller + Clone + Default>(&mut self, name: &str) {
        walk::summarise(name, &mut ReactionWalk::<M>::new(), self).expect("no writer fails");
    }
}

impl Visitor for Console {
    // Inlined, the states of all machines could be on the stack at once.
    #[inline(never)]
    fn controller<M: Controller + Clone + Default>(&mut self, name: &str) {
        walk::summarise(name, &mut ControllerWalk::<M>::new(), self).expect("no writer fails");
    }

    #[inline(never)]
    fn node<N: Node<Input: Cells, Output: Cells> + Default>(&mut self, name: &str) {
        walk::summarise(name, &mut NodeWalk::<N>::new(), self).expect("no writer fails");
    }

    #[inline(never)]
    fn monitor<M: Monitor<Time: Cells> + Default>(&mut self, name: &str) {
        walk::summarise(name, &mut MonitorWalk::<M>::new(), self).expect("no writer fails");
    }

    #[inline(never)]
    fn monitor_of<M: Monitor<Time: Cells> + Default, C: Clock>(&mut self, name: &str) {
        let mut walk = MonitorWalk::<M>::with_clocks::<C>();
        walk::summarise(name, &mut walk, self).expect("no writer fails");
    }
}

/// Prints a line for each machine.
#[board::entry]
fn main() -> ! {
    machines::visit_all(&mut Console);
    board::exit(0)
}

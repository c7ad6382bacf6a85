//! The low-level IR: the layout of a machine's state, and structured code over words and rows of bits.
//!
//! `lower` builds it from the IR and the solver's gates, and `opt` lists the optimisations. All that
//! concerns speed and size is decided by then, so a back end only has to print it.

pub(crate) mod build;
mod code;
mod intrinsic;
mod liveness;
mod lower;
mod machine;
mod name;
mod opt;
mod print;
mod prose;
mod types;
mod visit;

pub(crate) use code::{
    Arm, Binary, Binding, Block, Closure, Constant, Expr, For, If, Literal, Operator, Parts,
    Pattern, Statement,
};
pub(crate) use intrinsic::Intrinsic;
pub(crate) use machine::{
    ControllerInterface, Field, Function, Inlining, Interface, Machine, NodeInterface, Role, Table,
};
pub(crate) use name::{Name, STEP, THIS};
pub(crate) use prose::{docs_or, quoted};
pub(crate) use types::{Error, Type};
pub(crate) use visit::{Node, NodeMut};

use crate::{ir, remarks::Remarks, solver::Solution};

pub(crate) fn controller<'a>(
    controller: &'a ir::Controller,
    solution: &'a Solution,
    remarks: &mut Remarks,
) -> Machine<'a> {
    let mut lowering = lower::controller::Lowering::new(controller, solution);
    let methods = lowering.methods();
    opt::report(&lowering, remarks);
    optimised(lowering.finish(methods), remarks)
}

pub(crate) fn node<'a>(node: &'a ir::Node, remarks: &mut Remarks) -> Machine<'a> {
    optimised(lower::node::lower(node), remarks)
}

pub(crate) fn monitor<'a>(monitor: &'a ir::Monitor, remarks: &mut Remarks) -> Machine<'a> {
    optimised(lower::monitor::lower(monitor), remarks)
}

fn optimised<'a>(mut machine: Machine<'a>, remarks: &mut Remarks) -> Machine<'a> {
    opt::rewrite(&mut machine, remarks);
    machine
}

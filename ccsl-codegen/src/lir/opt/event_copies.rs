//! Gives a small monitor a copy of its rules for each lone event, which folds to what that event concerns.

use super::Log;
use crate::lir::{
    Arm, Expr, Inlining, Interface, Intrinsic, Literal, Machine, Name, NodeMut, Operator, Pattern,
    build::{arm, choose, none},
    lower::monitor::{EVENTS, OCCURRING},
    quoted,
};

const MOST_COPIED_EXPRESSIONS: usize = 2000;
const ONLY: Name = Name::Fixed("only_event");

pub(super) fn run(machine: &mut Machine, log: &mut Log) {
    let Interface::Monitor(monitor) = machine.interface else { return };
    let (count, mut expressions) = (monitor.events.len(), 0);
    monitor.judge.body.visit_exprs(&mut |_| expressions += 1);
    if !(1..=32).contains(&count) {
        return log.skipped("there are no events, or more than 32");
    } else if expressions * count > MOST_COPIED_EXPRESSIONS {
        return log.skipped(format!(
            "the copies would have more than {MOST_COPIED_EXPRESSIONS} expressions"
        ));
    }
    log.applied(format!("a copy for each of {count} events, and one for none"));
    machine.functions.iter_mut().for_each(|judge| judge.inlining = Inlining::Always);
    let copy = |call: &Expr, event: usize| {
        let mut call = call.clone();
        NodeMut::Expr(&mut call).rewrite(&mut |node| match node {
            NodeMut::Expr(row) if *row == OCCURRING.get() => {
                *row = Expr::Literal(Literal::Row((0..count).map(|bit| bit == event).collect()));
            }
            _ => {}
        });
        let comment =
            monitor.events.get(event).map_or("No event".to_owned(), |it| quoted(&it.name));
        Arm { comment: Some(comment), ..arm(Pattern::Some(Box::new(Pattern::number(event))), call) }
    };
    for method in &mut machine.methods {
        let only =
            choose(Intrinsic::FavoursSize.of([]), none(), Intrinsic::OnlyEvent.of([EVENTS.get()]));
        let before_call = method.body.statements.len() - 1;
        method.body.statements.insert(before_call, ONLY.bind(only));
        NodeMut::Block(&mut method.body).rewrite(&mut |node| {
            if let NodeMut::Expr(call @ Expr::Apply(Operator::Call(_), _)) = node {
                let mut arms = Vec::from_iter((0..=count).map(|event| copy(call, event)));
                arms.push(arm(Pattern::Any, call.take()));
                *call = Expr::Match(Box::new(ONLY.get()), arms);
            }
        });
    }
}

//! Cuts long functions into parts, since rustc needs quadratic time for a long one.

use super::Log;
use crate::lir::{
    Block, Closure, Error, Expr, Intrinsic, Machine, NodeMut, Parts, Pattern, Statement, THIS,
    Type, build::ok, quoted,
};

/// The most blocks of one list that stay in their function.
pub(crate) const LONGEST_BODY: usize = 160;
const PART: usize = 32;

pub(super) fn run(machine: &mut Machine, log: &mut Log) {
    for function in machine.code_mut() {
        let mut count = 0;
        NodeMut::Block(&mut function.body).rewrite(&mut |node| {
            let NodeMut::Block(block) = node else { return };
            for statement in std::mem::take(&mut block.statements) {
                match statement {
                    Statement::Parts(parts) if parts.blocks.len() > LONGEST_BODY => {
                        count += parts.blocks.len().div_ceil(PART);
                        block.statements.extend(split(parts));
                    }
                    Statement::Parts(parts) => block.statements.extend(joined(parts.blocks)),
                    other => block.statements.push(other),
                }
            }
        });
        log.counted(count, &format!("parts of {}", quoted(function.name.hint())));
    }
    log.otherwise(format!("no function has a list of more than {LONGEST_BODY} pieces"));
}

fn joined(blocks: impl IntoIterator<Item = Block>) -> Vec<Statement> {
    blocks.into_iter().flat_map(|block| block.statements).collect()
}

fn split(Parts { blocks, changes_state, error }: Parts) -> impl Iterator<Item = Statement> {
    let (count, mut blocks) = (blocks.len().div_ceil(PART), blocks.into_iter());
    (0..count).map(move |_| {
        let call = apart(joined(blocks.by_ref().take(PART)), changes_state, error);
        if error.is_some() { call.tried().run() } else { call.run() }
    })
}

/// Runs statements over `THIS` as a function of their own, whose value tells whether they left with an error.
pub(super) fn apart(statements: Vec<Statement>, changes_state: bool, error: Option<Error>) -> Expr {
    let part = Closure {
        parameters: vec![(Pattern::reference(THIS), None)],
        result: error.map(|error| Type::UNIT.or(error)),
        ..Closure::new([], Block { statements, value: error.map(|_| ok()) })
    };
    Intrinsic::Apart.of([THIS.get().dereference().borrow(changes_state), part.into()])
}

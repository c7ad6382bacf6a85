use super::{Parsed, declarations, expression::expression};
use crate::{
    frontend::clockrdl::ast::{BinaryOp, Block, Statement},
    limits,
    source::{Cursor, Problem},
};

pub(super) fn block(cursor: &mut Cursor) -> Parsed<Block> {
    cursor.nested(|cursor| {
        let opening = cursor.expect("{")?;
        let mut statements = Vec::new();
        while !matches!(cursor.peek_text(0), "}" | "]" | ")" | "") {
            if cursor.at("var") || cursor.at("const") {
                locals(cursor, &mut statements)?;
            } else {
                statements.push(statement(cursor)?);
                let _ = cursor.eat(";") || cursor.eat(",");
            }
        }
        cursor.close("}", opening)?;
        Ok(statements)
    })
}

fn locals(cursor: &mut Cursor, statements: &mut Block) -> Parsed<()> {
    let constant = cursor.at("const");
    for (name, value) in declarations(cursor)? {
        match value {
            Some(value) => statements.push(Statement::Local { name, value, constant }),
            None => cursor.problems.add(
                Problem::error(name.span, format!("`{}` needs a value to start with", name.text))
                    .help(format!("write `{} := 0`, for instance", name.text)),
            ),
        }
    }
    Ok(())
}

pub(super) fn statement(cursor: &mut Cursor) -> Parsed<Statement> {
    let start = cursor.span();
    if cursor.at("{") && cursor.peek_text(1) != "|" {
        Ok(Statement::Block(block(cursor)?))
    } else if cursor.eat("if") {
        branches(cursor)
    } else if cursor.eat("while") {
        Ok(Statement::While { condition: expression(cursor)?, body: block(cursor)? })
    } else if cursor.eat("return") {
        let bare = matches!(cursor.peek_text(0), "}" | "]" | ";");
        let value = if bare { None } else { Some(expression(cursor)?) };
        Ok(Statement::Return { value, span: cursor.since(start) })
    } else {
        assignment_or_expression(cursor)
    }
}

/// After an `if`. Each `else if` is one level deeper in the tree, but does not count as nesting.
fn branches(cursor: &mut Cursor) -> Parsed<Statement> {
    let (start, mut branches, mut otherwise) = (cursor.previous_span(), Vec::new(), Block::new());
    loop {
        branches.push((expression(cursor)?, block(cursor)?));
        if !cursor.eat("else") {
            break;
        }
        if !cursor.eat("if") {
            otherwise = block(cursor)?;
            break;
        }
    }
    // Before the tree is built, since even dropping one that is too deep would overflow the stack.
    let depth = branches
        .iter()
        .rfold(branch_depth(&otherwise), |later, (_, then)| 1 + later.max(branch_depth(then)));
    if depth > limits::BRANCHES {
        let message =
            format!("more than {} branches in one `if` and those inside it", limits::BRANCHES);
        cursor.give_up();
        return Err(cursor.problems.error(Problem::limit(start, message)));
    }
    let join = |otherwise, (condition, then)| vec![Statement::If { condition, then, otherwise }];
    Ok(branches.into_iter().rfold(otherwise, join).remove(0))
}

fn branch_depth(block: &[Statement]) -> usize {
    let depths = block.iter().map(|statement| match statement {
        Statement::If { then, otherwise, .. } => {
            1 + branch_depth(then).max(branch_depth(otherwise))
        }
        Statement::While { body, .. } | Statement::Block(body) => branch_depth(body),
        _ => 0,
    });
    depths.max().unwrap_or(0)
}

fn assignment_or_expression(cursor: &mut Cursor) -> Parsed<Statement> {
    let target = expression(cursor)?;
    let operator = match cursor.peek_text(0) {
        ":=" => None,
        "+=" => Some(BinaryOp::Add),
        "-=" => Some(BinaryOp::Subtract),
        "*=" => Some(BinaryOp::Multiply),
        "/=" => Some(BinaryOp::Divide),
        "%=" => Some(BinaryOp::Remainder),
        "&=" => Some(BinaryOp::And),
        "|=" => Some(BinaryOp::Or),
        _ => return Ok(Statement::Expr(target)),
    };
    cursor.advance();
    Ok(Statement::Assign { target, operator, value: expression(cursor)? })
}

use super::{Parsed, declarations, expression::expression};
use crate::{
    clockrdl::ast::{BinaryOp, Block, Statement},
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
        let (condition, then) = (expression(cursor)?, block(cursor)?);
        let otherwise = match (cursor.eat("else"), cursor.at("if")) {
            (false, _) => Vec::new(),
            (true, true) => vec![cursor.nested(statement)?],
            (true, false) => block(cursor)?,
        };
        Ok(Statement::If { condition, then, otherwise })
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

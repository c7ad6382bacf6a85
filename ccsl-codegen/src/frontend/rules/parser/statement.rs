//! Reads the bodies of rules.

use super::{
    DECLARATIONS, HEADS, Parsed, Parser, ends_statement,
    expression::{ARITHMETIC, comparator, expression, made, sum},
    keyword,
};
use crate::{
    frontend::rules::ast::{Block, Branch, Expr, Kind, Statement, StatementKind},
    limits,
    source::{Cursor, Name, Problem, TokenKind},
};

impl Parser<'_> {
    /// From the `:` on.
    pub(super) fn body(&mut self) -> Parsed<Block> {
        self.cursor.expect(":")?;
        self.block()
    }

    /// One statement, or several in braces.
    pub(super) fn block(&mut self) -> Parsed<Block> {
        self.cursor.enter()?;
        let open_branches = self.open_branches;
        let block =
            if self.cursor.at("{") { self.braces() } else { self.statement().map(|it| vec![it]) };
        self.cursor.leave();
        self.open_branches = open_branches;
        block
    }

    fn braces(&mut self) -> Parsed<Block> {
        let (opening, mut block) = (self.cursor.advance(), Block::new());
        while !self.cursor.at("}") && !self.cursor.at_end() {
            let start = self.cursor.position;
            if self.cursor.eat(";") {
                continue;
            }
            match self.block() {
                Ok(inner) => block.extend(inner),
                Err(_) => self.cursor.recover(start, |cursor, braces| {
                    ends_statement(cursor, braces) || braces == 0 && cursor.at("}")
                }),
            }
        }
        self.cursor.close("}", opening).map(|_| block)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let cursor = &mut self.cursor;
        let start = cursor.span();
        let is_before_word = cursor.peek(1).kind == TokenKind::Word;
        let kind = match keyword(cursor) {
            _ if cursor.at("if") => self.branches()?,
            "switch" => self.switch()?,
            word @ ("send" | "space" | "freeze" | "for") => {
                return Err(cursor.unsupported(&format!("`{word}` statements")));
            }
            _ if ["space", "freeze"].contains(&cursor.peek_text(0))
                && [":", "{"].contains(&cursor.peek_text(1)) =>
            {
                return Err(cursor.unsupported(&format!("`{}` statements", cursor.peek_text(0))));
            }
            "function" | "def" if is_before_word => return Err(cursor.unsupported("functions")),
            word if HEADS.contains(&word) || DECLARATIONS.contains(&word) && is_before_word => {
                let problem = Problem::error(
                    start,
                    format!("`{word}` can only start a line of the top level"),
                );
                return Err(cursor.reject(problem.note("rules and declarations do not nest")));
            }
            _ => {
                let kind = simple(cursor)?;
                let span = cursor.since(start);
                return end(cursor, &kind).map(|()| Statement { kind, span });
            }
        };
        Ok(Statement { kind, span: start })
    }

    fn branches(&mut self) -> Parsed<StatementKind> {
        let (mut branches, mut is_braced) = (Vec::new(), true);
        while branches.is_empty() || self.cursor.at("elif") {
            self.cursor.advance();
            let condition = expression(&mut self.cursor)?;
            is_braced = self.cursor.peek_text(1) == "{";
            self.add_branch(&mut branches, condition)?;
        }
        if !is_braced {
            self.warn_of_taken_else(&branches, "if");
        }
        Ok(StatementKind::If(branches, self.otherwise()?))
    }

    fn switch(&mut self) -> Parsed<StatementKind> {
        self.cursor.advance();
        let subject = expression(&mut self.cursor)?;
        self.cursor.expect(":")?;
        let (opening, mut branches) = (self.cursor.expect("{")?, Vec::new());
        let mut is_braced = true;
        while branches.is_empty() || !["else", "}"].contains(&self.cursor.peek_text(0)) {
            let cursor = &mut self.cursor;
            let Some(comparison) = comparator(cursor) else {
                return Err(
                    cursor.expected("a case that starts with `==`, `!=`, `<`, `<=`, `>` or `>=`")
                );
            };
            let (start, value) = (cursor.advance(), sum(cursor)?);
            // A long name or string costs as much memory as many operators.
            self.copied += (subject.size + 1).max(subject.span.range().len() / size_of::<Expr>());
            if self.copied > limits::RULE_EXPRESSIONS {
                let message = format!(
                    "the cases make more than {} comparisons and operations",
                    limits::RULE_EXPRESSIONS
                );
                cursor.give_up();
                return Err(cursor.problems.error(Problem::limit(start, message)));
            }
            let condition =
                made(cursor, start, Kind::Compare(comparison, Box::new([subject.clone(), value])))?;
            is_braced = self.cursor.peek_text(1) == "{";
            self.add_branch(&mut branches, condition)?;
        }
        if !is_braced {
            self.warn_of_taken_else(&branches, "switch");
        }
        let otherwise = self.otherwise()?;
        self.cursor.close("}", opening)?;
        Ok(StatementKind::If(branches, otherwise))
    }

    fn add_branch(&mut self, branches: &mut Vec<Branch>, condition: Expr) -> Parsed<()> {
        if self.open_branches == limits::BRANCHES {
            self.cursor.give_up();
            let message = format!(
                "more than {} branches in one `if` or `switch` and those around it",
                limits::BRANCHES
            );
            return Err(self.cursor.problems.error(Problem::limit(condition.span, message)));
        }
        self.open_branches += 1;
        self.body().map(|body| branches.push(Branch { condition, body }))
    }

    /// The last of `branches` has no braces. If its `if` has taken what was meant for the `outer`
    /// statement, that would go unchecked.
    fn warn_of_taken_else(&mut self, branches: &[Branch], outer: &str) {
        if let Some([Statement { kind: StatementKind::If(inner, otherwise), span }]) =
            branches.last().map(|branch| branch.body.as_slice())
            && self.cursor.text_of(*span) == "if"
            && (!otherwise.is_empty() || outer == "if" && inner.len() > 1)
            && !self.cursor.at("else")
        {
            let word = if otherwise.is_empty() { "elif" } else { "else" };
            let message = format!("this `if` takes the `{word}`, not the `{outer}` around it");
            self.cursor.problems.add(Problem::warning(*span, message).help("add braces"));
        }
    }

    fn otherwise(&mut self) -> Parsed<Block> {
        if !self.cursor.eat("else") {
            return Ok(Block::new());
        }
        if self.cursor.at("if") {
            return Err(self.cursor.reject(self.cursor.mismatch("`:`").help("write `elif`")));
        }
        self.body()
    }
}

/// A statement that a `;` ends.
fn simple(cursor: &mut Cursor) -> Parsed<StatementKind> {
    let start = cursor.span();
    if keyword(cursor) == "print" {
        cursor.advance();
        return Ok(StatementKind::Print(cursor.separated(expression)?));
    }
    let first = expression(cursor)?;
    if cursor.eat("within") {
        return Ok(StatementKind::Deadline { answer: first, limit: sum(cursor)? });
    }
    let symbol = cursor.peek_text(0).strip_suffix('=');
    let operator = ARITHMETIC.iter().find(|row| Some(row.0) == symbol).map(|row| row.1);
    if symbol != Some("") && operator.is_none() {
        return Ok(StatementKind::Check(first));
    }
    let target = match &first.kind {
        Kind::Name(text) if !text.contains('.') => Name { text: text.clone(), span: first.span },
        _ => {
            let problem = Problem::error(first.span, "only a variable can be assigned");
            return Err(cursor.problems.error(problem.help("`==` compares")));
        }
    };
    cursor.advance();
    let mut value = expression(cursor)?;
    if let Some(operator) = operator {
        value = made(cursor, start, Kind::Arithmetic(operator, Box::new([first, value])))?;
    }
    Ok(StatementKind::Assign(target, value))
}

fn end(cursor: &mut Cursor, statement: &StatementKind) -> Parsed<()> {
    if cursor.eat(";") {
        return Ok(());
    }
    let mut problem = cursor.mismatch("`;`");
    if let StatementKind::Check(Expr { kind: Kind::Name(word), .. }) = statement {
        problem = problem
            .suggest(word, HEADS.into_iter().chain(DECLARATIONS).chain(["print", "switch", "if"]));
    }
    Err(cursor.reject(problem))
}

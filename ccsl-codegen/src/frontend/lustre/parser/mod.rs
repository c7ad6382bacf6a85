//! Reads declarations, nodes and equations.

mod expression;
mod operand;
mod types;
mod words;

pub(crate) use words::LEXICON;

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use super::ast::{Constant, Equation, File, Node, TypeDeclaration};
use crate::{
    Dialect,
    source::{Cursor, FileId, Name, Parsed, Problem, Problems, TokenKind},
};
use words::name;

const STARTS_OF_ITEMS: [&str; 5] = ["node", "function", "type", "const", "include"];

struct Parser<'t> {
    dialect: Dialect,
    /// A node may be named like an operator, such as `current`.
    nodes: FxHashSet<&'t str>,
    /// Operands that are being read inside each other.
    depth: Cell<usize>,
    /// Those of the node that is being read.
    callees: RefCell<Vec<Name>>,
}

pub(super) fn parse(id: FileId, text: &str, dialect: Dialect, problems: &mut Problems) -> File {
    let cursor = &mut Cursor::new(id, text, &LEXICON, problems);
    let tokens = (0..).take_while(|&ahead| cursor.peek(ahead).kind != TokenKind::End);
    let nodes = tokens.filter(|&ahead| ["node", "function"].contains(&cursor.peek_text(ahead)));
    let nodes = nodes.map(|ahead| cursor.peek_text(ahead + 1)).collect();
    let parser = Parser { dialect, nodes, depth: Cell::new(0), callees: RefCell::default() };
    let mut file = File::default();
    while !cursor.at_end() {
        let start = cursor.position;
        if parser.item(cursor, &mut file).is_err() {
            // `const` also starts a parameter, and a declaration inside a node.
            let starts_item = |cursor: &Cursor| {
                STARTS_OF_ITEMS[..3].contains(&cursor.peek_text(0)) && cursor.is_name(1)
            };
            cursor.recover(start, |cursor, _| starts_item(cursor));
        }
    }
    let is_contract =
        |comment: &str| ["(*@", "/*@", "--@"].iter().any(|start| comment.starts_with(start));
    let contracts =
        cursor.comments(0..cursor.position + 1).filter(|comment| is_contract(comment.1));
    for span in contracts.map(|comment| comment.0.first(3)).collect::<Vec<_>>() {
        cursor.problems.add(
            Problem::warning(span, "this contract is ignored")
                .help("write `assert` to check a condition in each step"),
        );
    }
    file
}

impl Parser<'_> {
    fn item(&self, cursor: &mut Cursor, file: &mut File) -> Parsed<()> {
        match cursor.peek_text(0) {
            "include" if cursor.peek(1).kind == TokenKind::String => {
                cursor.advance();
                file.includes.push(cursor.take_name());
                cursor.eat(";");
            }
            "type" => {
                cursor.advance();
                file.types.push(self.type_declaration(cursor)?);
                while cursor.is_name(0) && cursor.peek_text(1) == "=" {
                    file.types.push(self.type_declaration(cursor)?);
                }
            }
            "const" => self.constants(cursor, &mut file.constants)?,
            "main" | "node" | "function" => file.nodes.push(self.node(cursor)?),
            "package" | "model" | "uses" | "provides" => return Err(cursor.unsupported("packages")),
            "contract" => return Err(cursor.unsupported("contract declarations")),
            "extern" | "unsafe" => return Err(cursor.unsupported("extern functions")),
            word => {
                let problem = cursor.mismatch("`node`, `function`, `type`, `const` or `include`");
                return Err(cursor.reject(problem.suggest(word, STARTS_OF_ITEMS)));
            }
        }
        Ok(())
    }

    fn type_declaration(&self, cursor: &mut Cursor) -> Parsed<TypeDeclaration> {
        let name = name(cursor, "the name of a type")?;
        if cursor.at(";") || cursor.at(",") {
            return Err(cursor.unsupported("extern types"));
        }
        cursor.expect("=")?;
        let ty = self.ty(cursor)?;
        cursor.expect(";")?;
        Ok(TypeDeclaration { name, ty })
    }

    /// From `const` on.
    fn constants(&self, cursor: &mut Cursor, constants: &mut Vec<Constant>) -> Parsed<()> {
        cursor.advance();
        loop {
            let name = name(cursor, "the name of a constant")?;
            let ty = cursor.eat(":").then(|| self.ty(cursor)).transpose()?;
            if cursor.at(";") {
                return Err(cursor.unsupported("extern constants, without a value,"));
            }
            cursor.expect("=")?;
            constants.push(Constant { name, ty, value: self.expression(cursor)? });
            cursor.expect(";")?;
            if !(cursor.is_name(0) && ["=", ":"].contains(&cursor.peek_text(1))) {
                return Ok(());
            }
        }
    }

    fn node(&self, cursor: &mut Cursor) -> Parsed<Node> {
        let (start, is_main) = (cursor.position, cursor.eat("main"));
        let is_function = cursor.eat("function");
        if !is_function {
            cursor.expect("node")?;
        }
        if cursor.at("imported") && cursor.is_name(1) {
            return Err(cursor.unsupported("extern functions"));
        }
        let name = name(cursor, "the name of a node")?;
        if cursor.at("<<") || cursor.at("=") {
            return Err(cursor.unsupported("static parameters and static recursion"));
        }
        self.callees.take();
        let inputs = self.parameters(cursor)?;
        cursor.expect("returns")?;
        let outputs = self.parameters(cursor)?;
        cursor.eat(";");
        if cursor.at_end() || ["node", "function", "type"].contains(&cursor.peek_text(0)) {
            let problem = Problem::error(name.span, "extern functions are not supported")
                .label("this has no `let`");
            return Err(cursor.problems.error(problem));
        }
        let (locals, constants, equations, assertions, callees) = Default::default();
        let mut node = Node {
            name,
            is_function,
            is_main,
            is_marked_main: false,
            inputs,
            outputs,
            locals,
            constants,
            equations,
            assertions,
            callees,
        };
        self.body(cursor, &mut node)?;
        node.is_marked_main = cursor
            .comments(start + 1..cursor.position)
            .any(|comment| comment.1.starts_with("--%MAIN"));
        node.callees = self.callees.take();
        let _ = cursor.eat(";") || cursor.eat(".");
        Ok(node)
    }

    fn body(&self, cursor: &mut Cursor, node: &mut Node) -> Parsed<()> {
        while !cursor.at("let") {
            if cursor.at("const") {
                self.constants(cursor, &mut node.constants)?;
            } else if cursor.eat("var") {
                while !["let", "var", "const"].contains(&cursor.peek_text(0)) {
                    self.variables(cursor, &mut node.locals)?;
                    if !cursor.at("let") {
                        cursor.expect(";")?;
                    }
                }
            } else {
                return Err(cursor.expected("`var`, `const` or `let`"));
            }
        }
        let opening = cursor.advance();
        while !(cursor.at("tel") || cursor.at_end() || cursor.at("node") && cursor.is_name(1)) {
            if cursor.at("automaton") && !["=", ","].contains(&cursor.peek_text(1)) {
                return Err(cursor.unsupported("automata"));
            }
            let start = cursor.position;
            if self.statement(cursor, node).is_err() {
                cursor.recover(start, |cursor, braces| {
                    braces == 0 && cursor.previous_text() == ";" || cursor.at("tel")
                });
            }
        }
        cursor.close("tel", opening).map(drop)
    }

    fn statement(&self, cursor: &mut Cursor, node: &mut Node) -> Parsed<()> {
        let start = cursor.span();
        if cursor.at("assert") && !["=", ","].contains(&cursor.peek_text(1)) {
            cursor.advance();
            node.assertions.push((self.expression(cursor)?, cursor.since(start)));
        } else {
            let targets =
                if cursor.at("(") { cursor.list(target)? } else { cursor.separated(target)? };
            let span = cursor.since(start);
            cursor.expect("=")?;
            node.equations.push(Equation { targets, value: self.flows(cursor)?, span });
        }
        if cursor.at("tel") { Ok(()) } else { cursor.expect(";").map(drop) }
    }
}

fn target(cursor: &mut Cursor) -> Parsed<Name> {
    let target = name(cursor, "a variable to define")?;
    if cursor.at("[") || cursor.at(".") {
        let problem =
            Problem::error(cursor.span(), "slices, items and fields on the left are not supported");
        return Err(
            cursor.reject(problem.help(format!("define all of `{}` in one equation", target.text)))
        );
    }
    Ok(target)
}

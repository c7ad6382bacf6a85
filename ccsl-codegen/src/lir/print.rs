//! The LIR as text, for `--dump lir`.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{
    Binary, Block, Constant, Expr, Field, Function, Interface, Intrinsic, Literal, Machine, Name,
    Operator, Pattern, Statement, Type,
};
use crate::ir::{self, Arithmetic, Comparison, Value};

impl fmt::Display for Machine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer {
            machine: self,
            depth: 0,
            names: FxHashMap::default(),
            uses: FxHashMap::default(),
        };
        writeln!(f, "state {}", printer.fields(&self.fields))?;
        if let Interface::Node(node) = &self.interface {
            for (position, fields) in node.instances.iter().enumerate() {
                writeln!(f, "\ninstance{position} {}", printer.fields(fields))?;
            }
        }
        for table in &self.tables {
            let (name, value) = (printer.name(&table.name), printer.expr(&table.value));
            writeln!(f, "\ntable {name}: {} = {value}", table.ty)?;
        }
        self.methods.iter().try_for_each(|it| write!(f, "\n{}", printer.function("method", it)))?;
        self.functions.iter().try_for_each(|it| write!(f, "\n{}", printer.function("fn", it)))
    }
}

struct Printer<'a> {
    machine: &'a Machine<'a>,
    depth: usize,
    names: FxHashMap<Name, String>,
    /// How many names have had each hint.
    uses: FxHashMap<String, usize>,
}

fn list<T>(items: impl IntoIterator<Item = T>, text: impl FnMut(T) -> String) -> String {
    items.into_iter().map(text).collect::<Vec<_>>().join(", ")
}

/// The spec's words, with nothing in them that a terminal would act on.
fn word(text: &str) -> String {
    text.chars().map(|c| if c.is_ascii_graphic() { c } else { '_' }).collect()
}

impl Printer<'_> {
    fn name(&mut self, name: &Name) -> String {
        let spelled = self.names.entry(name.clone()).or_insert_with(|| {
            let hint = word(name.hint());
            let uses = self.uses.entry(hint.clone()).or_default();
            *uses += 1;
            if *uses == 1 { hint } else { format!("{hint}'{uses}") }
        });
        spelled.clone()
    }

    /// In braces, and indented.
    fn lines(&mut self, lines: impl FnOnce(&mut Self) -> Vec<String>) -> String {
        self.depth += 1;
        let lines = lines(self);
        self.depth -= 1;
        let indent = "    ".repeat(self.depth);
        let lines: String = lines.iter().flat_map(|line| ["\n    ", &indent, line]).collect();
        if lines.is_empty() { "{}".to_owned() } else { format!("{{{lines}\n{indent}}}") }
    }

    fn fields(&mut self, fields: &[Field]) -> String {
        self.lines(|this| {
            let field = |Field { name, ty, initial, .. }: &Field| {
                format!("{}: {ty} = {}", this.name(name), this.expr(initial))
            };
            fields.iter().map(field).collect()
        })
    }

    fn function(&mut self, keyword: &str, function: &Function) -> String {
        let Function { docs, name, parameters, result, body, inlining, .. } = function;
        let docs: String =
            docs.iter().filter(|it| !it.is_empty()).flat_map(|it| ["// ", it, "\n"]).collect();
        let name = self.name(name);
        let parameters = list(parameters, |(it, ty)| format!("{}: {ty}", self.pattern(it)));
        let body = self.block(body);
        format!("{docs}{keyword} {name}({parameters}) -> {result} inline({inlining:?}) {body}\n")
    }

    fn block(&mut self, block: &Block) -> String {
        self.lines(|this| {
            let mut lines = Vec::from_iter(block.statements.iter().map(|it| this.statement(it)));
            lines.extend(block.value.iter().map(|value| format!("=> {}", this.expr(value))));
            lines
        })
    }

    fn statement(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::Comment(text) => format!("// {text}"),
            Statement::Let(pattern, ty, value) => {
                let ty = ty.as_ref().map(|ty| format!(": {ty}")).unwrap_or_default();
                format!("let {}{ty} = {}", self.pattern(pattern), self.expr(value))
            }
            Statement::Assign(place, operator, value) => {
                let operator = operator.map_or("", Binary::symbol);
                format!("{} {operator}= {}", self.expr(place), self.expr(value))
            }
            Statement::Do(expr) => self.expr(expr),
            Statement::For(each) => {
                let (counter, order) =
                    (self.pattern(&each.counter), if each.is_descending { " down" } else { "" });
                let (start, end) = (self.expr(&each.start), self.expr(&each.end));
                format!("for {counter} in {start}..{end}{order} {}", self.block(&each.body))
            }
            Statement::While(Some(it), body) => {
                format!("while {} {}", self.expr(it), self.block(body))
            }
            Statement::While(None, body) => format!("loop {}", self.block(body)),
            Statement::Break => "break".to_owned(),
            Statement::Return(None) => "return".to_owned(),
            Statement::Return(Some(value)) => format!("return {}", self.expr(value)),
            Statement::Parts(parts) => {
                format!("parts {}", list(&parts.blocks, |it| self.block(it)))
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Any => "_".to_owned(),
            Pattern::Bind(binding) if !binding.is_used => {
                format!("unused {}", self.name(&binding.name))
            }
            Pattern::Bind(binding) if binding.is_mutable => {
                format!("mut {}", self.name(&binding.name))
            }
            Pattern::Bind(binding) => self.name(&binding.name),
            Pattern::Literal(literal) => self.literal(literal),
            Pattern::Range(range) => format!("{range:?}"),
            Pattern::OneOf(parts) => format!("one of {}", list(parts, |it| self.pattern(it))),
            Pattern::Tuple(parts) => format!("({})", list(parts, |it| self.pattern(it))),
            Pattern::Array(parts) => format!("[{}]", list(parts, |it| self.pattern(it))),
            Pattern::Some(inner) => format!("Some({})", self.pattern(inner)),
            Pattern::Ok(inner) => format!("Ok({})", self.pattern(inner)),
            Pattern::Err(inner) => format!("Err({})", self.pattern(inner)),
            Pattern::Stop(stop) => format!("{stop:?}"),
            Pattern::Event(event, members) => {
                let members =
                    list(members, |(member, it)| format!("{member}: {}", self.pattern(it)));
                format!("event{event}({members})")
            }
        }
    }

    fn expr(&mut self, expr: &Expr) -> String {
        match expr {
            Expr::Literal(literal) => self.literal(literal),
            Expr::Variable(name) => self.name(name),
            Expr::Apply(operator, operands) => self.apply(operator, operands),
            Expr::If(choice) => {
                let text =
                    format!("if {} {}", self.expr(&choice.condition), self.block(&choice.then));
                if choice.otherwise.is_empty() {
                    text
                } else {
                    text + " else " + &self.block(&choice.otherwise)
                }
            }
            Expr::Match(subject, arms) => {
                let subject = self.expr(subject);
                let arms = self.lines(|this| {
                    let arms = arms.iter().map(|arm| {
                        let guard = arm.guard.iter().map(|it| format!(" if {}", this.expr(it)));
                        let guard = String::from_iter(guard);
                        format!("{}{guard} {}", this.pattern(&arm.pattern), this.block(&arm.body))
                    });
                    arms.collect()
                });
                format!("match {subject} {arms}")
            }
            Expr::Block(block) => self.block(block),
            Expr::Closure(closure) => {
                let parameters = list(&closure.parameters, |it| self.pattern(&it.0));
                format!("|{parameters}| {}", self.block(&closure.body))
            }
        }
    }

    fn apply(&mut self, operator: &Operator, operands: &[Expr]) -> String {
        let operands = Vec::from_iter(operands.iter().map(|operand| self.expr(operand)));
        let all = operands.join(", ");
        match operator {
            Operator::Not => format!("!{all}"),
            Operator::Negate => format!("-{all}"),
            Operator::Binary(it) => format!("({})", operands.join(&format!(" {} ", it.symbol()))),
            Operator::Dereference => format!("(*{all})"),
            Operator::Borrow { is_mutable } => {
                format!("&{}{all}", if *is_mutable { "mut " } else { "" })
            }
            Operator::Field(name) => format!("{all}.{}", self.name(name)),
            Operator::Member(_, part) | Operator::Part(part) | Operator::Input(part) => {
                format!("{all}.{part}")
            }
            Operator::Item(index) => format!("{all}[{index}]"),
            Operator::Array => format!("[{all}]"),
            Operator::Repeat(length) => format!("[{all}; {length}]"),
            Operator::Tuple => format!("({all})"),
            Operator::Build(ty) => format!("{}({all})", data_type(ty)),
            Operator::Widen(ty) => format!("{ty}({all})"),
            Operator::Cast(ty) => format!("({all} as {ty})"),
            Operator::Try => format!("{all}?"),
            Operator::Call(name) => format!("{}({all})", self.name(name)),
            Operator::Intrinsic(Intrinsic::Wrapping(it, ty)) => {
                format!("Wrapping({it:?}, {ty})({all})")
            }
            Operator::Intrinsic(intrinsic) => format!("{intrinsic:?}({all})"),
            Operator::Outputs | Operator::Some | Operator::None | Operator::Ok | Operator::Err => {
                format!("{operator:?}({all})")
            }
        }
    }

    fn literal(&mut self, literal: &Literal) -> String {
        let name_of = |constant| word(&self.machine.interface.name_of(constant));
        match literal {
            Literal::Bool(value) => value.to_string(),
            Literal::Integer(value) => value.to_string(),
            Literal::Bits(bits) | Literal::Word(bits) => format!("{bits:#x}"),
            Literal::Row(bits) => {
                format!(
                    "0b{}",
                    String::from_iter(bits.iter().rev().map(|&bit| if bit { '1' } else { '0' }))
                )
            }
            Literal::Mask { clocks, start } => {
                let clocks = list(clocks, |&clock| name_of(Constant::Clock(clock)));
                if *start == 0 {
                    format!("{{{clocks}}}")
                } else {
                    format!("({{{clocks}}} >> {start})")
                }
            }
            Literal::Constant(constant) => format!("#{}", name_of(*constant)),
            Literal::Value(it, ty) | Literal::Static(it, ty) => value(it, ty),
            Literal::Stored(it, variable) => value(it, &variable.ty),
            Literal::Table(name) => self.name(name),
        }
    }
}

fn value(whole: &Value, ty: &ir::Type) -> String {
    match (whole, ty) {
        (Value::Bool(value), _) => value.to_string(),
        (Value::Int(value), _) => value.to_string(),
        (Value::Number(bits), ir::Type::Number(number)) if number.range().is_some() => {
            number.integer(*bits).to_string()
        }
        (Value::Number(bits), _) => format!("{:?}", f64::from_bits(*bits)),
        (Value::List(_), ir::Type::Text(_)) => format!("{:?}", whole.as_text()),
        (Value::List(parts), _) => {
            format!("[{}]", list(parts.iter().enumerate(), |(at, part)| value(part, ty.part(at))))
        }
    }
}

fn data_type(ty: &ir::Type) -> String {
    match ty {
        ir::Type::Bool => "bool".to_owned(),
        ir::Type::Int => "i32".to_owned(),
        ir::Type::Array { item, length } => format!("[{}; {length}]", data_type(item)),
        ir::Type::Queue { item, capacity } => format!("queue[{}; {capacity}]", data_type(item)),
        ir::Type::Record(fields) => format!("record({})", list(fields, |it| data_type(&it.1))),
        ir::Type::Bits(length) => format!("row{length}"),
        ir::Type::Number(number) => number.name().to_owned(),
        ir::Type::Enum(values) => format!("enum({})", list(values.iter(), |it| word(it))),
        ir::Type::Instance(procedure) => format!("instance{procedure}"),
        ir::Type::Text(capacity) => format!("text{capacity}"),
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(ty) => f.write_str(&data_type(ty)),
            Self::Stored(variable) => {
                let narrow = variable.narrow().map_or("i32".to_owned(), |it| format!("{it:?}"));
                f.write_str(&data_type(&variable.ty).replace("i32", &narrow.to_lowercase()))
            }
            Self::Row(bits) => write!(f, "row{bits}"),
            Self::Planes { lanes, planes } => write!(f, "planes[row{lanes}; {planes}]"),
            Self::Counters { lanes } => write!(f, "counters[row{lanes}]"),
            Self::Array(item, length) => write!(f, "[{item}; {length}]"),
            Self::Tuple(parts) => write!(f, "({})", list(parts, Self::to_string)),
            Self::Option(inner) => write!(f, "{inner} or None"),
            Self::Fallible(inner, error) => write!(f, "{inner} or {error:?}"),
            Self::Reference { target, is_mutable: true } => write!(f, "&mut {target}"),
            Self::Reference { target, .. } => write!(f, "&{target}"),
            _ => write!(f, "{self:?}"),
        }
    }
}

impl Binary {
    fn symbol(self) -> &'static str {
        match self {
            Self::And => "&&",
            Self::Or => "||",
            Self::BitAnd => "&",
            Self::BitOr => "|",
            Self::ShiftRight => ">>",
            Self::Compare(Comparison::Equal) => "==",
            Self::Compare(Comparison::NotEqual) => "!=",
            Self::Compare(Comparison::Less) => "<",
            Self::Compare(Comparison::LessOrEqual) => "<=",
            Self::Compare(Comparison::Greater) => ">",
            Self::Compare(Comparison::GreaterOrEqual) => ">=",
            Self::Arithmetic(Arithmetic::Add) => "+",
            Self::Arithmetic(Arithmetic::Subtract) => "-",
            Self::Arithmetic(Arithmetic::Multiply) => "*",
            Self::Arithmetic(Arithmetic::Divide) => "/",
            Self::Arithmetic(Arithmetic::Remainder) => "%",
        }
    }
}

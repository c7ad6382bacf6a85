//! From the items of a spec to its [`Model`], in the order of the text.

use std::mem;

use super::{
    Outcome,
    model::{Automaton, Contents, Law, Mode, Model, Operand, Relation, Tie},
    names::Names,
};
use crate::{
    frontend::ccsl::ast::{
        Argument, Clock, ClockKind, Constraint, ConstraintKind, Expr, ExprKind, Item, Modes,
        Program,
    },
    limits,
    reference::{
        Undefined,
        arguments::match_arguments,
        clockrdl::{Builder, Enclosure, Value},
        inventory::{Inventory, qualified},
    },
    source::{Name, Quote, Sources, Span},
};

pub(super) struct Expander<'a> {
    pub(super) program: &'a Program,
    pub(super) sources: &'a Sources,
    pub(super) file_constants: &'a Names<'a>,
    /// It holds the inventory, which the two languages share.
    pub(super) clockrdl: Builder<'a>,
    pub(super) model: Model,
    /// Of the mode that is being read, or else of the spec.
    pub(super) contents: Contents,
    pub(super) in_mode: bool,
    pub(super) depth: usize,
}

impl<'a> Expander<'a> {
    pub(super) fn inventory(&mut self) -> &mut Inventory {
        self.clockrdl.inventory()
    }

    /// `names` holds the parameters, and `path` is the label of the use.
    pub(super) fn block(
        &mut self,
        items: &'a [Item],
        mut names: Names<'a>,
        path: &str,
    ) -> Outcome<()> {
        for item in items {
            match item {
                Item::Constant(constant) => names.declare_constant(constant),
                Item::Clock(Clock { kind, name, .. }) => {
                    let is_plain = !(self.in_mode && *kind == ClockKind::Let);
                    let tie = if is_plain { Tie::PlainName } else { Tie::OtherName };
                    let clock = self.inventory().create_clock();
                    names.declare_clock(&name.text, Operand { clock, tie });
                }
                Item::Constraint(_) | Item::Modes(_) => {}
            }
        }
        let mut position = 0;
        for item in items {
            match item {
                Item::Constant(_) => {}
                Item::Clock(clock) => self.clock(clock, &names, path)?,
                Item::Modes(modes) => self.modes(modes, &names, path)?,
                Item::Constraint(constraint) => {
                    self.constraint(constraint, position, &names, path)?;
                    position += 1;
                }
            }
        }
        Ok(())
    }

    fn quote(&self, span: Span) -> Quote {
        self.sources.quote(span, self.program.lexicon())
    }

    fn cite(&mut self, label: &str, span: Span) -> usize {
        let quote = self.quote(span);
        self.inventory().cite(label.to_owned(), quote)
    }

    fn clock(&mut self, declared: &Clock, names: &Names, path: &str) -> Outcome<()> {
        let name = qualified(path, &declared.name.text);
        let twice = || Undefined(format!("`{name}` is declared twice"));
        let own = names.clock(&declared.name.text).ok_or_else(twice)?;
        if declared.kind == ClockKind::Input {
            self.inventory().inputs.insert(own.clock);
        }
        if declared.kind != ClockKind::Let {
            self.inventory().reveal(own.clock, name.clone());
        }
        let Some(definition) = &declared.definition else { return Ok(()) };
        let constraint = self.cite(&name, declared.span);
        if declared.kind == ClockKind::Let {
            return self.alias(own.clock, definition, names, constraint);
        }
        let sides = vec![own, self.expression(definition, names, constraint)?];
        self.relate(constraint, Law::Equality, sides);
        Ok(())
    }

    fn constraint(
        &mut self,
        written: &Constraint,
        position: usize,
        names: &Names,
        path: &str,
    ) -> Outcome<()> {
        let label = match &written.label {
            Some(label) => qualified(path, &label.text),
            None => qualified(path, &format!("{}_{position}", written.kind.keyword())),
        };
        let (law, sides) = match &written.kind {
            ConstraintKind::Use { path, arguments } => {
                return match path.as_slice() {
                    [name] => self.ccsl_use(name, arguments, names, &label),
                    _ => self.clockrdl_use(path, arguments, names, &label, written.span),
                };
            }
            ConstraintKind::Precedence { left, right, strict, ahead, max } => {
                let number = |expr: &Option<Expr>| {
                    expr.as_ref().map(|expr| names.number(expr).map(i64::from)).transpose()
                };
                let (ahead, max) = (number(ahead)?.unwrap_or(0), number(max)?);
                (Law::Precedence { strict: *strict, ahead, max }, vec![left, right])
            }
            ConstraintKind::Alternates(left, right) => {
                (Law::Precedence { strict: true, ahead: 0, max: Some(1) }, vec![left, right])
            }
            ConstraintKind::Excludes(left, right) => (Law::Exclusion, vec![left, right]),
            ConstraintKind::Exclusive(all) => (Law::Exclusion, all.iter().collect()),
            ConstraintKind::Equals(left, right) => (Law::Equality, vec![left, right]),
            ConstraintKind::Subclock(left, right) => (Law::Subclock, vec![left, right]),
        };
        let constraint = self.cite(&label, written.span);
        let sides = sides.into_iter().map(|side| self.expression(side, names, constraint));
        let sides = sides.collect::<Outcome<_>>()?;
        self.relate(constraint, law, sides);
        Ok(())
    }

    fn relate(&mut self, constraint: usize, law: Law, sides: Vec<Operand>) {
        let directions = match law {
            Law::Subclock => vec![(sides[1], sides[0])],
            Law::Equality => vec![(sides[0], sides[1]), (sides[1], sides[0])],
            Law::Exclusion => vec![],
            Law::Precedence { .. } => vec![(sides[0], sides[1])],
        };
        let passes_death = |(from, to): &(Operand, Operand)| {
            to.tie == Tie::PlainName && (from.tie == Tie::PlainName || !self.in_mode)
        };
        let kills = directions.into_iter().filter(passes_death);
        let kills = kills.map(|(from, to)| (from.clock, to.clock)).collect();
        self.contents.relations.push(self.model.relations.len());
        self.model.relations.push(Relation { constraint, law, sides, kills });
    }

    fn clock_argument(&mut self, expr: &Expr, names: &Names, label: &str) -> Outcome<Operand> {
        if let ExprKind::Name(name) = &expr.kind
            && let Some(named) = names.clock(&name.text)
        {
            return Ok(named);
        }
        let (constraint, clock) = (self.cite(label, expr.span), self.inventory().create_clock());
        self.alias(clock, expr, names, constraint)?;
        Ok(Operand { clock, tie: Tie::OtherName })
    }

    fn ccsl_use(
        &mut self,
        name: &Name,
        arguments: &[Argument],
        names: &Names,
        label: &str,
    ) -> Outcome<()> {
        let relation = self.program.relations.iter().find(|it| it.name.text == name.text);
        let unknown = || Undefined(format!("there is no relation `{}`", name.text));
        let relation = relation.ok_or_else(unknown)?;
        let parameters = relation.parameters.iter().map(|parameter| &parameter.name);
        let targets = match_arguments(parameters, argument_names(arguments))?;
        let mut inside = Names::inside(self.file_constants);
        for (Argument { value, .. }, target) in arguments.iter().zip(targets) {
            let parameter = &relation.parameters[target];
            if parameter.is_int {
                inside.declare_number(&parameter.name.text, names.number(value)?);
            } else {
                let clock = self.clock_argument(value, names, label)?;
                inside.declare_clock(&parameter.name.text, clock);
            }
        }
        if self.depth > 2 * limits::NESTING {
            return Err(Undefined("relations are nested too deeply".into()));
        }
        self.depth += 1;
        self.block(&relation.items, inside, label)?;
        self.depth -= 1;
        Ok(())
    }

    fn clockrdl_use(
        &mut self,
        path: &[Name],
        arguments: &[Argument],
        names: &Names,
        label: &str,
        span: Span,
    ) -> Outcome<()> {
        let mut values = Vec::new();
        for Argument { name, value } in arguments {
            values.push((name.as_ref(), self.clockrdl_value(value, names, label)?));
        }
        let quote = self.quote(span);
        self.clockrdl.use_relation(path, values, label, quote)
    }

    fn clockrdl_value(&mut self, expr: &Expr, names: &Names, label: &str) -> Outcome<Value> {
        Ok(match &expr.kind {
            _ if names.is_number(expr) => Value::Int(names.number(expr)?),
            ExprKind::Name(Name { text, .. })
                if matches!(text.as_str(), "true" | "false") && !names.is_declared(text) =>
            {
                Value::Bool(text == "true")
            }
            ExprKind::Word { prefix, period } if period.is_empty() => {
                let letters = prefix.iter().map(|letter| self.clockrdl_value(letter, names, label));
                Value::array(letters.collect::<Outcome<_>>()?)
            }
            _ => Value::Clock(self.clock_argument(expr, names, label)?.clock),
        })
    }

    fn modes(&mut self, block: &Modes, names: &Names, path: &str) -> Outcome<()> {
        if self.in_mode || block.modes.is_empty() {
            return Err(Undefined("`modes` is empty, or inside a mode".into()));
        }
        let label = qualified(path, &block.name.text);
        let constraint = self.cite(&label, block.header);
        let (top, mut modes) = (mem::take(&mut self.contents), Vec::new());
        self.in_mode = true;
        for mode in &block.modes {
            let member = self.clockrdl.open(Enclosure::Mode);
            let path = qualified(&label, &mode.name.text);
            for (position, written) in mode.constraints.iter().enumerate() {
                self.constraint(written, position, names, &path)?;
            }
            let mut exits = Vec::new();
            for (trigger, Name { text, .. }) in &mode.exits {
                let target = block.modes.iter().position(|mode| mode.name.text == *text);
                let target =
                    target.ok_or_else(|| Undefined(format!("there is no mode `{text}`")))?;
                exits.push((self.expression(trigger, names, constraint)?.clock, target));
            }
            self.clockrdl.close();
            modes.push(Mode { contents: mem::take(&mut self.contents), member, exits });
        }
        (self.contents, self.in_mode) = (top, false);
        self.model.automata.push(Automaton { constraint, modes });
        Ok(())
    }
}

fn argument_names(arguments: &[Argument]) -> impl Iterator<Item = Option<&Name>> {
    arguments.iter().map(|argument| argument.name.as_ref())
}

//! Finds out which macro each call means and which clocks each body may name, and checks all
//! that does not depend on a call's arguments. So a macro is checked even if it is never called.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{
    Body, Call, Connective, Expr, ExprKind, Macro, Number, NumberKind, Parameters, Specification,
    StatementKind,
};
use crate::{
    limits,
    source::{Name, Problem, Problems, Span, repeats},
};

pub(super) struct Names<'a> {
    /// The macro of each sound call, by the span of its name there.
    pub(super) callees: FxHashMap<Span, usize>,
    pub(super) top_level: FxHashSet<&'a str>,
    /// Names in macros that are declared only if a call turns them into clocks of the top level.
    pub(super) unsettled: FxHashSet<Span>,
}

#[derive(Clone)]
enum Progress {
    Unvisited,
    Open,
    /// For each clock parameter, whether the macro defines it.
    Done(Vec<bool>),
}

struct Resolver<'a, 'p> {
    macros: &'a [Macro],
    by_name: FxHashMap<&'a str, usize>,
    progress: Vec<Progress>,
    /// For each macro, the clocks that it lists or defines.
    declared: Vec<FxHashSet<&'a str>>,
    names: Names<'a>,
    unknown: Unknown,
    problems: &'p mut Problems,
}

/// What the statements of one body can name, beside the clocks of the top level.
#[derive(Default)]
struct Scope<'a> {
    declared: FxHashSet<&'a str>,
    clock_parameters: FxHashSet<&'a str>,
    number_parameters: FxHashSet<&'a str>,
}

/// Reports unknown names. A hint searches all known ones, so it stops when no more would be shown.
#[derive(Default)]
pub(super) struct Unknown(FxHashSet<Span>);

impl Unknown {
    pub(super) fn report(
        &mut self,
        span: Span,
        problems: &mut Problems,
        problem: impl FnOnce() -> Problem,
    ) {
        if self.0.len() <= limits::PROBLEMS && self.0.insert(span) {
            problems.add(problem());
        }
    }
}

pub(super) fn unknown_clock<'a>(name: &Name, known: impl Iterator<Item = &'a str>) -> Problem {
    Problem::error(name.span, format!("there is no clock `{}`", name.text))
        .help("list it after `Clock`, or define it")
        .suggest(&name.text, known)
}

pub(super) fn too_deep(call: &Call) -> Problem {
    Problem::limit(call.name.span, format!("calls are nested more than {} deep", limits::NESTING))
}

pub(super) fn resolve<'a>(specification: &'a Specification, problems: &mut Problems) -> Names<'a> {
    let macros = &specification.macros;
    check_distinct("a macro", macros.iter().map(|it| &it.name), problems);
    let mut resolver = Resolver {
        macros,
        by_name: macros.iter().enumerate().rev().map(|(at, it)| (&*it.name.text, at)).collect(),
        progress: vec![Progress::Unvisited; macros.len()],
        declared: vec![FxHashSet::default(); macros.len()],
        names: Names {
            callees: FxHashMap::default(),
            top_level: FxHashSet::default(),
            unsettled: FxHashSet::default(),
        },
        unknown: Unknown::default(),
        problems,
    };
    let body = &specification.body;
    resolver.names.top_level = resolver.defined_in(body, 0);
    resolver.names.top_level.extend(texts(&body.listed));
    (0..macros.len()).for_each(|index| resolver.visit(index, 0));

    resolver.check_body(body, &Scope::default());
    for (index, Macro { parameters, body, .. }) in macros.iter().enumerate() {
        let Parameters { clocks, numbers } = parameters;
        let mut in_order: Vec<&Name> = clocks.iter().chain(numbers).collect();
        in_order.sort_by_key(|name| name.span);
        check_distinct("a parameter", in_order.into_iter(), resolver.problems);
        let scope = Scope {
            declared: std::mem::take(&mut resolver.declared[index]),
            clock_parameters: texts(clocks).collect(),
            number_parameters: texts(numbers).collect(),
        };
        resolver.check_body(body, &scope);
    }
    resolver.names
}

fn texts(names: &[Name]) -> impl Iterator<Item = &str> {
    names.iter().map(|name| name.text.as_str())
}

fn check_distinct<'a>(what: &str, names: impl Iterator<Item = &'a Name>, problems: &mut Problems) {
    repeats(what, names).for_each(|problem| problems.add(problem));
}

impl<'a> Resolver<'a, '_> {
    fn visit(&mut self, index: usize, depth: usize) {
        if !matches!(self.progress[index], Progress::Unvisited) {
            return;
        }
        self.progress[index] = Progress::Open;
        let Macro { parameters, body, .. } = &self.macros[index];
        let mut declared = self.defined_in(body, depth + 1);
        let defines = texts(&parameters.clocks).map(|name| declared.contains(name)).collect();
        self.progress[index] = Progress::Done(defines);
        declared.extend(texts(&body.listed).chain(texts(&parameters.clocks)));
        self.declared[index] = declared;
    }

    /// The left sides of definitions, and the arguments that a macro defines for its caller.
    fn defined_in(&mut self, body: &'a Body, depth: usize) -> FxHashSet<&'a str> {
        let mut defined = FxHashSet::default();
        for statement in &body.statements {
            match &statement.kind {
                StatementKind::Definition(name, _) => defined.extend([name.text.as_str()]),
                StatementKind::Call(call) => {
                    let arguments = texts(&call.clocks).zip(self.follow(call, depth));
                    defined.extend(arguments.filter(|it| *it.1).map(|it| it.0));
                }
                _ => {}
            }
        }
        defined
    }

    /// Resolves a call, and tells which of its clocks the macro defines.
    fn follow(&mut self, call: &Call, depth: usize) -> &[bool] {
        let Name { text, span } = &call.name;
        let Some(&index) = self.by_name.get(text.as_str()) else {
            self.unknown.report(*span, self.problems, || {
                let known: Vec<&str> = self.macros.iter().map(|it| &*it.name.text).collect();
                let problem = Problem::error(*span, format!("there is no macro `{text}`"));
                problem.suggest_or_list(text, "the file defines", &known)
            });
            return &[];
        };
        if depth == limits::NESTING {
            self.problems.add(too_deep(call));
            return &[];
        }
        self.visit(index, depth);
        let callee = &self.macros[index];
        let Progress::Done(defines) = &self.progress[index] else {
            let problem = Problem::error(*span, format!("`{text}` leads to a call of itself"));
            self.problems.add(problem.note("a macro is expanded in place, so it cannot recurse"));
            return &[];
        };
        match check_arguments(call, callee) {
            Ok(()) => self.names.callees.extend([(*span, index)]),
            Err(problem) => self.problems.add(problem),
        }
        defines
    }

    fn check_body(&mut self, body: &Body, scope: &Scope) {
        for statement in &body.statements {
            match &statement.kind {
                StatementKind::Precedence { left, right, bounds, .. } => {
                    self.check_clocks([left, right], scope);
                    self.check_numbers(bounds.init.iter().chain(&bounds.max), scope);
                }
                StatementKind::Alternates(left, right)
                | StatementKind::Subclock(left, right)
                | StatementKind::Synchronizes(left, right) => {
                    self.check_clocks([left, right], scope);
                }
                StatementKind::Exclusion(clocks) => self.check_clocks(clocks, scope),
                StatementKind::Mention(clock) => self.check_clocks([clock], scope),
                StatementKind::Definition(_, value) => self.check_expression(value, scope),
                StatementKind::Call(call) => {
                    self.check_clocks(&call.clocks, scope);
                    self.check_numbers(&call.numbers, scope);
                }
            }
        }
    }

    fn check_expression(&mut self, expression: &Expr, scope: &Scope) {
        let operands = match &expression.kind {
            ExprKind::Clock(clock) => return self.check_clocks([clock], scope),
            ExprKind::Chain(connective, operator, operands) => {
                self.check_connective(*connective, *operator);
                operands.iter().collect()
            }
            ExprKind::Extremum(_, operands) => operands.iter().collect(),
            ExprKind::Delay { base, ticks, on } => {
                self.check_numbers([ticks], scope);
                [&**base].into_iter().chain(on.as_deref()).collect()
            }
            ExprKind::SampledOn(base, on) => vec![&**base, on],
            ExprKind::Window { base, period, from, up_to } => {
                self.check_numbers([period, from, up_to].into_iter().flatten(), scope);
                vec![&**base]
            }
        };
        operands.into_iter().for_each(|operand| self.check_expression(operand, scope));
    }

    fn check_connective(&mut self, connective: Connective, span: Span) {
        let (word, instead) = match connective {
            Connective::Nor => ("nor", "+"),
            Connective::Nand => ("nand", "*"),
            _ => return,
        };
        let help =
            format!("subtract from a clock that gives the instants: `base - (a {instead} b)`");
        self.problems.add(Problem::error(span, format!("`{word}` has no meaning")).help(help));
    }

    fn check_clocks<'n>(&mut self, clocks: impl IntoIterator<Item = &'n Name>, scope: &Scope) {
        for clock in clocks {
            let (text, top_level) = (clock.text.as_str(), &self.names.top_level);
            if scope.declared.contains(text) || top_level.contains(text) {
                continue;
            }
            if text.split('_').any(|piece| scope.clock_parameters.contains(piece)) {
                self.names.unsettled.insert(clock.span);
                continue;
            }
            self.unknown.report(clock.span, self.problems, || {
                if scope.number_parameters.contains(text) {
                    return Problem::error(
                        clock.span,
                        format!("`{text}` is a number, not a clock"),
                    );
                }
                unknown_clock(clock, scope.declared.iter().chain(top_level).copied())
            });
        }
    }

    fn check_numbers<'n>(&mut self, numbers: impl IntoIterator<Item = &'n Number>, scope: &Scope) {
        numbers.into_iter().for_each(|number| self.check_number(number, false, scope));
    }

    fn check_number(&mut self, number: &Number, follows_operator: bool, scope: &Scope) {
        match &number.kind {
            NumberKind::Arithmetic(first, rest) => {
                self.check_number(first, follows_operator, scope);
                rest.iter().for_each(|(_, operand)| self.check_number(operand, true, scope));
            }
            NumberKind::Parameter(Name { text, span })
                if !scope.number_parameters.contains(text.as_str()) =>
            {
                let clocks = [&scope.declared, &self.names.top_level];
                let is_clock = clocks.iter().any(|clocks| clocks.contains(text.as_str()));
                self.unknown.report(*span, self.problems, || {
                    if !is_clock {
                        let known = scope.number_parameters.iter().copied().chain(["Infinity"]);
                        return Problem::error(*span, format!("there is no `int` named `{text}`"))
                            .suggest(text, known);
                    }
                    let problem =
                        Problem::error(*span, format!("`{text}` is a clock, not a number"));
                    if follows_operator {
                        return problem.help("a filter in a chain needs brackets: `(a $ 1) + b`");
                    }
                    problem
                });
            }
            _ => {}
        }
    }
}

fn check_arguments(call: &Call, callee: &Macro) -> Result<(), Problem> {
    let lists = [
        ("clock", callee.parameters.clocks.len(), call.clocks.len()),
        ("number", callee.parameters.numbers.len(), call.numbers.len()),
    ];
    let Some((what, wanted, given)) = lists.into_iter().find(|list| list.1 != list.2) else {
        return Ok(());
    };
    let plural = if wanted == 1 { "" } else { "s" };
    let message = format!("`{}` takes {wanted} {what}{plural}, but gets {given}", call.name.text);
    Err(Problem::error(call.name.span, message).related(callee.name.span, "defined here"))
}

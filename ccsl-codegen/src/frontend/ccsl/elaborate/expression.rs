//! Checks a clock expression, and works out its numbers.

use super::scope::{Meaning, Scope};
use crate::{
    frontend::ccsl::{
        ast::{self, Expr, ExprKind},
        network::{Node, Operator, Word},
    },
    limits,
    source::{Name, Problem, Problems, Reported, Span},
};

/// Each with the fewest and the most arguments that it takes, and how they are written.
const METHODS: &[(&str, usize, usize, &str)] = &[
    ("sampled_on", 1, 1, "base"),
    ("strictly_sampled_on", 1, 1, "base"),
    ("upto", 1, 1, "stop"),
    ("wait", 1, 1, "n"),
    ("filtered", 1, 1, "[1, (0, 1)]"),
    ("every", 1, 2, "period, offset"),
    ("delayed", 1, 1, "n"),
    ("deferred", 2, 2, "base, [3, (2)]"),
    ("delayed_on", 2, 2, "base, n"),
    ("then", 1, 1, "next"),
    ("repeat", 0, 0, ""),
];

type Checked<T> = Result<T, Reported>;

impl Scope<'_, '_> {
    pub(super) fn node(&self, expr: &Expr, problems: &mut Problems) -> Checked<Node> {
        let span = expr.span;
        let (operator, operands) = match &expr.kind {
            ExprKind::Name(name) => (self.named(name, problems)?, Vec::new()),
            ExprKind::Int(_) => {
                return Err(
                    problems.error(Problem::error(span, "expected a clock, found a number"))
                );
            }
            ExprKind::Word { .. } => {
                return Err(problems.error(
                    Problem::error(span, "expected a clock, found a word")
                        .help("a word picks ticks of a clock: `a.filtered([...])`"),
                ));
            }
            ExprKind::Chain { first, rest } => return self.chain(first, rest, problems),
            ExprKind::Function { name, arguments } => {
                return self.function(name, arguments, span, problems);
            }
            ExprKind::Method { receiver, name, arguments } => {
                let (receiver, method) =
                    (self.node(receiver, problems), self.method(name, arguments, problems));
                let (operator, other) = method?;
                (operator, [receiver?].into_iter().chain(other).collect())
            }
            ExprKind::Window { base, from, period, up_to } => {
                let times = up_to.map(|last| {
                    if last < *from { 0 } else { ((last - from) / period).saturating_add(1) }
                });
                (
                    Operator::Periodic { skip: *from, period: *period, times },
                    vec![self.node(base, problems)?],
                )
            }
        };
        Ok(Node { operator, operands, span })
    }

    /// Checks all of them, even after one has failed.
    pub(super) fn nodes<'x>(
        &self,
        exprs: impl IntoIterator<Item = &'x Expr>,
        problems: &mut Problems,
    ) -> Checked<Vec<Node>> {
        exprs
            .into_iter()
            .map(|expr| self.node(expr, problems))
            .collect::<Vec<_>>()
            .into_iter()
            .collect()
    }

    fn named(&self, name: &Name, problems: &mut Problems) -> Checked<Operator> {
        match (self.find(&name.text), name.text.as_str()) {
            (Some((_, Meaning::Clock(clock))), _) => clock.map(Operator::Named),
            (Some(_), text) => Err(problems.error(Problem::error(
                name.span,
                format!("expected a clock, found the number `{text}`"),
            ))),
            (None, "always") => Ok(Operator::Always),
            (None, "never") => Ok(Operator::Never),
            (None, _) => Err(problems.error(self.unknown(name, "clock"))),
        }
    }

    /// Operands of one operator stay side by side, so that a union of many clocks is one node.
    fn chain(
        &self,
        first: &Expr,
        rest: &[(ast::Operator, Expr)],
        problems: &mut Problems,
    ) -> Checked<Node> {
        let mut operands = self
            .nodes([first].into_iter().chain(rest.iter().map(|link| &link.1)), problems)?
            .into_iter();
        let (mut open, mut height): (Vec<Node>, usize) = (operands.by_ref().take(1).collect(), 0);
        for links in rest.chunk_by(|one, other| one.0 == other.0) {
            let span = first.span.to(links[links.len() - 1].1.span);
            let operator = match links[0].0 {
                ast::Operator::Plus => Operator::Union,
                ast::Operator::Minus => Operator::Difference,
                ast::Operator::Times => Operator::Intersection,
                ast::Operator::Divide | ast::Operator::Remainder => {
                    return Err(problems.error(
                        Problem::error(span, "clocks cannot be divided")
                            .help("for every n-th tick, write `a.every(n)`"),
                    ));
                }
            };
            height += 1;
            check_height(height, span, problems)?;
            open.extend(operands.by_ref().take(links.len()));
            open = vec![Node { operator, operands: open, span }];
        }
        Ok(open.remove(0))
    }

    fn function(
        &self,
        name: &Name,
        arguments: &[Expr],
        span: Span,
        problems: &mut Problems,
    ) -> Checked<Node> {
        let operands = self.nodes(arguments, problems)?;
        let operator = match name.text.as_str() {
            "inf" => Operator::Inf,
            "sup" => Operator::Sup,
            _ if operands.len() == 2 => Operator::Xor,
            _ => {
                return Err(problems.error(Problem::error(
                    name.span,
                    format!("`xor` takes 2 clocks, but gets {}", operands.len()),
                )));
            }
        };
        check_height(operands.len(), span, problems)?;
        let folded = operands.into_iter().reduce(|left, right| Node {
            operator: operator.clone(),
            operands: vec![left, right],
            span,
        });
        folded.ok_or_else(|| {
            problems.error(Problem::error(name.span, format!("`{}` needs clocks", name.text)))
        })
    }

    /// The operator, and its second operand if it has one.
    fn method(
        &self,
        name: &Name,
        arguments: &[Expr],
        problems: &mut Problems,
    ) -> Checked<(Operator, Option<Node>)> {
        let Some(&(method, fewest, most, example)) =
            METHODS.iter().find(|method| method.0 == name.text)
        else {
            let known: Vec<&str> = METHODS.iter().map(|method| method.0).collect();
            return Err(problems.error(
                Problem::error(name.span, format!("a clock has no method `{}`", name.text))
                    .suggest_or_list(&name.text, "there are", &known),
            ));
        };
        if !(fewest..=most).contains(&arguments.len()) {
            let problem = Problem::error(
                name.span,
                format!("`{method}` cannot take {} arguments", arguments.len()),
            );
            return Err(problems.error(problem.help(format!("write `{method}({example})`"))));
        }
        let mut number = |position: usize, least: i32, what: &str| {
            self.int_from(least, what, &arguments[position], problems)
        };
        let operator = match method {
            "wait" => return Ok((Operator::Wait(number(0, 1, "the tick to wait for")?), None)),
            "delayed" => {
                return Ok((
                    Operator::Periodic { skip: number(0, 0, "a delay")?, period: 1, times: None },
                    None,
                ));
            }
            "every" => {
                let (period, skip) = (
                    number(0, 1, "a period"),
                    if arguments.len() == 2 { number(1, 0, "an offset") } else { Ok(0) },
                );
                return Ok((
                    Operator::Periodic { skip: skip?, period: period?, times: None },
                    None,
                ));
            }
            "filtered" => {
                return Ok((
                    Operator::Filtered(self.word(
                        &arguments[0],
                        problems,
                        |letter, problems| self.bit(letter, problems),
                    )?),
                    None,
                ));
            }
            "repeat" => return Ok((Operator::Repeat, None)),
            "delayed_on" => number(1, 1, "a delay on another clock").map(|delay| {
                Operator::Deferred(Word { letters: vec![delay], repeats_from: Some(0) })
            }),
            "deferred" => self
                .word(&arguments[1], problems, |letter, problems| {
                    self.int_from(1, "a delay", letter, problems)
                })
                .map(Operator::Deferred),
            "upto" => Ok(Operator::Upto),
            "then" => Ok(Operator::Then),
            _ => Ok(Operator::Sampled { strict: method == "strictly_sampled_on" }),
        };
        let other = self.node(&arguments[0], problems)?;
        Ok((operator?, Some(other)))
    }

    fn bit(&self, letter: &Expr, problems: &mut Problems) -> Checked<i32> {
        match self.int(letter, problems)? {
            bit @ (0 | 1) => Ok(bit),
            other => Err(problems.error(Problem::error(
                letter.span,
                format!("a filter's letters are 0 or 1, but this is {other}"),
            ))),
        }
    }
}

/// Brackets multiply this by the nesting limit at worst, which the passes have stack for.
fn check_height(height: usize, span: Span, problems: &mut Problems) -> Checked<()> {
    if height <= limits::CLOCK_EXPRESSION_HEIGHT {
        return Ok(());
    }
    let message = format!(
        "more than {} operators, each an operand of the next",
        limits::CLOCK_EXPRESSION_HEIGHT
    );
    Err(problems.error(Problem::limit(span, message).help("name a part with `let`")))
}

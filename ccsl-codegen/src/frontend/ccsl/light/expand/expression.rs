//! The expressions of CCSL that mean the same as those of Light-CCSL, and never die.

use super::{Expanded, Expander, Frame, number::integer};
use crate::{
    frontend::ccsl::{
        ast::{Expr, ExprKind, Operator},
        light::syntax::{self, Connective, ExprKind as Written},
    },
    source::{Name, Span},
};

impl Expander<'_> {
    pub(super) fn expression(&mut self, written: &syntax::Expr, frame: &Frame) -> Expanded<Expr> {
        self.spend(0)?;
        let span = written.span;
        let kind = match &written.kind {
            Written::Clock(clock) => ExprKind::Name(self.name(clock, frame)?),
            Written::Chain(connective, _, operands) => {
                self.chain(*connective, operands, span, frame)?
            }
            Written::Extremum(name, operands) => match operands.as_slice() {
                [only] => self.expression(only, frame)?.kind,
                _ => ExprKind::Function {
                    name: name.clone(),
                    arguments: self.operands(operands, frame)?,
                },
            },
            Written::Delay { base, ticks, on } => {
                let base = self.expression(base, frame)?;
                let count = self.count("a delay", 0, ticks, frame)?;
                let on = on.as_ref().map(|on| self.expression(on, frame)).transpose()?;
                let ticks = integer(count, ticks.span);
                match on {
                    _ if count == 0 => base.kind,
                    None => method(base, "delayed", vec![ticks], span),
                    Some(on) => method(base, "delayed_on", vec![on, ticks], span),
                }
            }
            Written::SampledOn(base, on) => {
                let (base, on) = (self.expression(base, frame)?, self.expression(on, frame)?);
                method(base, "strictly_sampled_on", vec![on], span)
            }
            Written::Window { base, period, from, up_to } => {
                let base = Box::new(self.expression(base, frame)?);
                let mut count = |what, least, number: &Option<syntax::Number>| {
                    number.as_ref().map_or(Ok(least), |it| self.count(what, least, it, frame))
                };
                let (period, from) = (count("a period", 1, period)?, count("a start", 0, from)?);
                let up_to = self.limit("an end", up_to.as_ref(), frame)?;
                ExprKind::Window { base, from, period, up_to }
            }
        };
        Ok(Expr { kind, span })
    }

    fn operands(&mut self, written: &[syntax::Expr], frame: &Frame) -> Expanded<Vec<Expr>> {
        written.iter().map(|operand| self.expression(operand, frame)).collect()
    }

    fn chain(
        &mut self,
        connective: Connective,
        written: &[syntax::Expr],
        span: Span,
        frame: &Frame,
    ) -> Expanded<ExprKind> {
        let paid_before = self.bytes - self.copied_bytes;
        let mut operands = self.operands(written, frame)?;
        if connective == Connective::Xor {
            let size = self.bytes - self.copied_bytes - paid_before;
            self.spend(size)?;
            self.copied_bytes += size;
            self.exclusions.push((operands.clone(), span));
        }
        let operator = match connective {
            // `nor` and `nand` have been reported.
            Connective::Or | Connective::Xor | Connective::Nor => Operator::Plus,
            Connective::And | Connective::Nand => Operator::Times,
            Connective::Minus => Operator::Minus,
        };
        let first = Box::new(operands.remove(0));
        Ok(ExprKind::Chain { first, rest: operands.into_iter().map(|it| (operator, it)).collect() })
    }
}

fn method(receiver: Expr, name: &str, arguments: Vec<Expr>, span: Span) -> ExprKind {
    let name = Name { text: name.to_owned(), span };
    ExprKind::Method { receiver: Box::new(receiver), name, arguments }
}

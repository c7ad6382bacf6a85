//! `if`, `case` and `merge`.

use rustc_hash::FxHashMap;

use super::{Checked, Checker, expression::pair, node::Scope};
use crate::{
    frontend::lustre::{
        ast,
        tree::{Expr, Kind, Scalar, Type, Value},
    },
    source::{Name, Problem, Span, spelling},
};

impl<'a> Checker<'a> {
    pub(super) fn conditional(
        &mut self,
        scope: &mut Scope<'a>,
        operands: &'a [ast::Expr; 3],
        span: Span,
    ) -> Checked<Vec<Expr>> {
        let condition = self.condition(scope, &operands[0], "`if`");
        let columns = self.alike(scope, &[&operands[1], &operands[2]], "the branches of `if`")?;
        let mut condition = condition?;
        if columns.len() != 1 {
            let variable = scope.named("condition", condition);
            condition = scope.read(variable, operands[0].span);
        }
        let choice = |(column, condition)| {
            let [then, otherwise] = *pair(column);
            Expr {
                ty: then.ty.clone(),
                kind: Kind::If(Box::new([condition, then, otherwise])),
                span,
            }
        };
        let conditions = std::iter::repeat_n(condition, columns.len());
        Ok(columns.into_iter().zip(conditions).map(choice).collect())
    }

    pub(super) fn case(
        &mut self,
        scope: &mut Scope<'a>,
        subject: &'a ast::Expr,
        arms: &'a [[ast::Expr; 2]],
        span: Span,
    ) -> Checked<Vec<Expr>> {
        let subject = self.single(scope, subject)?;
        let is_discrete =
            |ty: &Type| ty.is_integer() || ty.tags().is_some() || *ty == Type::Scalar(Scalar::Char);
        self.expect(&subject, is_discrete, "`case` takes an enum, an integer, `char` or `bool`")?;
        let (mut patterns, mut seen): (Vec<Value>, FxHashMap<i64, Span>) = Default::default();
        for (position, [pattern, _]) in arms.iter().enumerate() {
            if matches!(&pattern.kind, ast::Kind::Name(name) if name.text == "_") {
                let Some([next, _]) = arms.get(position + 1) else { break };
                return Err(self.wrong_type(
                    Problem::error(next.span, "this arm is never taken")
                        .related(pattern.span, "this takes every value"),
                ));
            }
            let pattern = self.single(scope, pattern)?;
            self.expect_same(
                "a pattern and its subject have different types",
                &pattern,
                (&subject.ty, subject.span),
            )?;
            let value = self.value_of(scope, &pattern, "a pattern")?;
            let number = if let Value::Integer(number) = value {
                number
            } else {
                (value == Value::Bool(true)).into()
            };
            if let Some(first) = seen.insert(number, pattern.span) {
                return Err(self.wrong_type(
                    Problem::error(pattern.span, "two arms are for this value")
                        .related(first, "first here"),
                ));
            }
            patterns.push(value);
        }
        if patterns.len() == arms.len() {
            let missing: Option<Vec<&str>> = subject.ty.tags().map(|tags| {
                (0..).zip(tags).filter(|(tag, _)| !seen.contains_key(tag)).map(|it| it.1).collect()
            });
            if missing.as_ref().is_none_or(|missing| !missing.is_empty()) {
                let values =
                    missing.map_or("a value".to_owned(), |missing| spelling::list(&missing));
                return Err(self.wrong_type(
                    Problem::error(span, format!("this `case` misses {values}"))
                        .help("add an arm, such as `| _ : ...`"),
                ));
            }
            // The last arm is for the one value that is left.
            patterns.pop();
        }
        let columns = self.alike(
            scope,
            &arms.iter().map(|arm| &arm[1]).collect::<Vec<_>>(),
            "the arms of `case`",
        )?;
        let subject = scope.named("subject", subject);
        Ok(columns
            .into_iter()
            .map(|arms| Expr {
                ty: arms[0].ty.clone(),
                kind: Kind::Case(subject, patterns.clone(), arms),
                span,
            })
            .collect())
    }

    pub(super) fn merge(
        &mut self,
        scope: &mut Scope<'a>,
        clock: &Name,
        operands: &'a [ast::Expr],
        span: Span,
    ) -> Checked<Vec<Expr>> {
        let (variable, tags) = self.clock_variable(scope, clock)?;
        let arms: Vec<_> = operands.iter().map(|operand| self.arm(scope, operand)).collect();
        let ordered: Vec<&ast::Expr> = match operands {
            [then, otherwise]
                if arms.iter().all(Option::is_none)
                    && scope.variables[variable.0].ty == Type::BOOL =>
            {
                vec![otherwise, then]
            }
            _ => {
                let mut by_tag: Vec<Option<(Span, &ast::Expr)>> = vec![None; tags.len()];
                for (arm, operand) in arms.into_iter().zip(operands) {
                    let Some((value, flow)) = arm else {
                        let problem = Problem::error(
                            operand.span,
                            format!("expected an arm such as `({} -> ...)`", tags[0]),
                        );
                        return Err(self.wrong_type(problem.note("`merge` takes an arm for each value, or else two plain operands for `true` and `false`")));
                    };
                    if let Some((first, _)) = by_tag[self.tag(scope, variable, &tags, &value)?]
                        .replace((value.span, flow))
                    {
                        let problem = Problem::error(
                            value.span,
                            format!("two arms are for `{}`", value.text),
                        );
                        return Err(self.wrong_type(problem.related(first, "first here")));
                    }
                }
                let missing: Vec<&str> = tags
                    .iter()
                    .zip(&by_tag)
                    .filter(|(_, arm)| arm.is_none())
                    .map(|(tag, _)| tag.as_str())
                    .collect();
                if !missing.is_empty() {
                    return Err(self.wrong_type(Problem::error(
                        span,
                        format!("this `merge` misses {}", spelling::list(&missing)),
                    )));
                }
                by_tag.into_iter().flatten().map(|arm| arm.1).collect()
            }
        };
        let columns = self.alike(scope, &ordered, "the operands of `merge`")?;
        Ok(columns
            .into_iter()
            .map(|arms| Expr { ty: arms[0].ty.clone(), kind: Kind::Merge(variable, arms), span })
            .collect())
    }

    /// The value and the flow of an operand such as `(true -> flow)`.
    fn arm(&self, scope: &Scope, operand: &'a ast::Expr) -> Option<(Name, &'a ast::Expr)> {
        let ast::Kind::List(items) = &operand.kind else { return None };
        let [ast::Expr { kind: ast::Kind::Arrow(sides), .. }] = items.as_slice() else {
            return None;
        };
        let text = match &sides[0].kind {
            ast::Kind::Literal(Value::Bool(truth), _) => truth.to_string(),
            ast::Kind::Name(Name { text, .. })
                if self.enum_values.contains_key(text.as_str())
                    && !scope.by_name.contains_key(text.as_str()) =>
            {
                text.clone()
            }
            _ => return None,
        };
        Some((Name { text, span: sides[0].span }, &sides[1]))
    }
}

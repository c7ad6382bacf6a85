//! Names, lists and the temporal operators. Other expressions are handed on.

use super::{Checked, Checker, node::Scope};
use crate::{
    frontend::lustre::{
        ast,
        tree::{Expr, Kind, Type, Value, VariableId},
    },
    limits,
    source::{Class, Name, Problem, Span},
};

/// An expression of the type of its operand.
fn around(operand: Expr, span: Span, kind: impl FnOnce(Box<Expr>) -> Kind) -> Expr {
    Expr { ty: operand.ty.clone(), kind: kind(Box::new(operand)), span }
}

impl<'a> Checker<'a> {
    pub(super) fn flows(
        &mut self,
        scope: &mut Scope<'a>,
        expr: &'a ast::Expr,
    ) -> Checked<Vec<Expr>> {
        let flows = self.deeper(expr.span, |checker| checker.flows_of_kind(scope, expr))?;
        self.work += flows.len();
        if self.work > limits::LUSTRE_EXPRESSIONS {
            let message =
                format!("the program has more than {} expressions", limits::LUSTRE_EXPRESSIONS);
            let problem = Problem::unplaced(message)
                .note("a node with `const` parameters counts for each set of values");
            return Err(self.fail(Class::Limit, problem));
        }
        Ok(flows)
    }

    fn flows_of_kind(&mut self, scope: &mut Scope<'a>, expr: &'a ast::Expr) -> Checked<Vec<Expr>> {
        let span = expr.span;
        Ok(match &expr.kind {
            ast::Kind::Literal(value, scalar) => {
                vec![Expr { kind: Kind::Constant(value.clone()), ty: Type::Scalar(*scalar), span }]
            }
            ast::Kind::Name(name) => vec![self.name(scope, name)?],
            ast::Kind::List(items) => self.all_flows(scope, items)?,
            ast::Kind::Pre(operand) => self
                .flows(scope, operand)?
                .into_iter()
                .map(|it| around(it, span, Kind::Pre))
                .collect(),
            ast::Kind::Arrow(operands) => {
                let pairs =
                    self.alike(scope, &[&operands[0], &operands[1]], "the operands of `->`")?;
                pairs
                    .into_iter()
                    .map(pair)
                    .map(|two| Expr { ty: two[0].ty.clone(), kind: Kind::Arrow(two), span })
                    .collect()
            }
            ast::Kind::Fby(operands, delay) => {
                let delay = delay
                    .as_ref()
                    .map_or(Ok(1), |delay| self.count(scope, delay, "the delay of `fby`", 1))?;
                let pairs =
                    self.alike(scope, &[&operands[0], &operands[1]], "the operands of `fby`")?;
                let delayed = |[first, flow]: [Expr; 2]| {
                    around(flow, span, |flow| Kind::Fby { first: Box::new(first), flow, delay })
                };
                pairs.into_iter().map(|two| delayed(*pair(two))).collect()
            }
            ast::Kind::When(operand, sampler) => {
                let (flows, (variable, tag)) =
                    (self.flows(scope, operand)?, self.sampler(scope, sampler)?);
                flows
                    .into_iter()
                    .map(|flow| around(flow, span, |flow| Kind::When(flow, variable, tag)))
                    .collect()
            }
            ast::Kind::Current(operand) => {
                let flows = self.flows(scope, operand)?;
                let held = |flow: Expr| Expr {
                    ty: flow.ty.clone(),
                    kind: Kind::Current(scope.named("sampled", flow)),
                    span,
                };
                flows.into_iter().map(held).collect()
            }
            ast::Kind::Merge(clock, operands) => self.merge(scope, clock, operands, span)?,
            ast::Kind::If(operands) => self.conditional(scope, operands, span)?,
            ast::Kind::Case(subject, arms) => self.case(scope, subject, arms, span)?,
            ast::Kind::Call { .. } => self.call(scope, expr, &[])?,
            ast::Kind::Unary(operator, operand) => {
                let operand = self.single(scope, operand)?;
                vec![self.unary(*operator, operand, span)?]
            }
            ast::Kind::Binary(operator, operands) => {
                let [left, right] = operands.each_ref().map(|operand| self.single(scope, operand));
                vec![self.binary(*operator, [left?, right?], span)?]
            }
            _ => vec![self.data(scope, expr)?],
        })
    }

    pub(super) fn all_flows(
        &mut self,
        scope: &mut Scope<'a>,
        items: &'a [ast::Expr],
    ) -> Checked<Vec<Expr>> {
        let each: Vec<Checked<Vec<Expr>>> =
            items.iter().map(|item| self.flows(scope, item)).collect();
        Ok(each.into_iter().collect::<Checked<Vec<_>>>()?.into_iter().flatten().collect())
    }

    pub(super) fn single(&mut self, scope: &mut Scope<'a>, expr: &'a ast::Expr) -> Checked<Expr> {
        let mut flows = self.flows(scope, expr)?;
        match flows.len() {
            1 => Ok(flows.remove(0)),
            count => Err(self.wrong_type(Problem::error(
                expr.span,
                format!("expected one flow, found a list of {count}"),
            ))),
        }
    }

    pub(super) fn condition(
        &mut self,
        scope: &mut Scope<'a>,
        expr: &'a ast::Expr,
        of: &str,
    ) -> Checked<Expr> {
        let condition = self.single(scope, expr)?;
        self.expect(
            &condition,
            |ty| *ty == Type::BOOL,
            &format!("the condition of {of} has to be `bool`"),
        )
        .map(|()| condition)
    }

    /// Operands that have to be lists of the same types. Gives, for each position, the flow of each.
    pub(super) fn alike(
        &mut self,
        scope: &mut Scope<'a>,
        operands: &[&'a ast::Expr],
        what: &str,
    ) -> Checked<Vec<Vec<Expr>>> {
        let each: Vec<Checked<Vec<Expr>>> =
            operands.iter().map(|operand| self.flows(scope, operand)).collect();
        let lists = each.into_iter().collect::<Checked<Vec<_>>>()?;
        let mut columns: Vec<Vec<Expr>> = lists[0].iter().map(|_| Vec::new()).collect();
        for (list, operand) in lists.into_iter().zip(operands) {
            if list.len() != columns.len() {
                let problem =
                    Problem::error(operand.span, format!("{what} have different numbers of flows"));
                let problem = problem.label(format!("this has {}", list.len()));
                return Err(self.wrong_type(
                    problem.related(operands[0].span, format!("this has {}", columns.len())),
                ));
            }
            for (flow, column) in list.into_iter().zip(&mut columns) {
                if let Some(first) = column.first() {
                    self.expect_same(
                        &format!("{what} have different types"),
                        &flow,
                        (&first.ty, first.span),
                    )?;
                }
                column.push(flow);
            }
        }
        Ok(columns)
    }

    pub(super) fn expect(
        &mut self,
        expr: &Expr,
        fits: impl Fn(&Type) -> bool,
        demand: &str,
    ) -> Checked<()> {
        if fits(&expr.ty) {
            return Ok(());
        }
        Err(self.wrong_type(Problem::error(
            expr.span,
            format!("{demand}, not {}", self.show(&expr.ty)),
        )))
    }

    pub(super) fn expect_same(
        &mut self,
        message: &str,
        expr: &Expr,
        other: (&Type, Span),
    ) -> Checked<()> {
        if expr.ty == *other.0 {
            Ok(())
        } else {
            Err(self.mismatch(message, [(&expr.ty, expr.span), other]))
        }
    }

    fn name(&mut self, scope: &mut Scope<'a>, name: &Name) -> Checked<Expr> {
        let (text, span) = (name.text.as_str(), name.span);
        let constant = |(value, ty)| Expr { kind: Kind::Constant(value), ty, span };
        if let Some(&variable) = scope.by_name.get(text) {
            let read = scope.read(variable, span);
            return Ok(match scope.parameters.get(&variable) {
                Some(Some(value)) => constant((value.clone(), read.ty)),
                _ => read,
            });
        }
        if let Some(known) = self.local_constant(scope, name).or_else(|| self.global_constant(name))
        {
            return known.map(constant);
        }
        if let Some((ty, position, _)) = self.enum_values.get(text) {
            return Ok(constant((Value::Integer(*position as i64), ty.clone())));
        }
        let known = scope
            .names()
            .chain(self.constants.keys().copied())
            .chain(self.enum_values.keys().copied());
        let mut problem =
            Problem::error(span, format!("unknown name `{text}`")).suggest(text, known);
        if self.declared_nodes.contains_key(text) {
            problem = problem.help(format!("to call the node, write `{text}(...)`"));
        }
        Err(self.fail(Class::Definition, problem))
    }

    /// A variable that can be a clock, and the names of its values.
    pub(super) fn clock_variable(
        &mut self,
        scope: &mut Scope<'a>,
        name: &Name,
    ) -> Checked<(VariableId, Vec<String>)> {
        let Some(&variable) = scope.by_name.get(name.text.as_str()) else {
            self.name(scope, name)?;
            let problem = Problem::error(
                name.span,
                format!("a clock has to be a variable, and `{}` is a constant", name.text),
            );
            return Err(self.fail(Class::Clock, problem));
        };
        let read = scope.read(variable, name.span);
        self.expect(&read, |ty| ty.tags().is_some(), "a clock has to be `bool` or an enum")?;
        Ok((variable, read.ty.tags().into_iter().flatten().map(str::to_owned).collect()))
    }

    /// The position of `value` among the `tags` of the clock `variable`.
    pub(super) fn tag(
        &mut self,
        scope: &Scope,
        variable: VariableId,
        tags: &[String],
        value: &Name,
    ) -> Checked<usize> {
        tags.iter().position(|tag| *tag == value.text).ok_or_else(|| {
            let (name, ty) =
                (&scope.variables[variable.0].name, self.show(&scope.variables[variable.0].ty));
            let problem = Problem::error(
                value.span,
                format!("the clock `{name}` is {ty}, and cannot be `{}`", value.text),
            );
            self.wrong_type(problem.suggest_or_list(
                &value.text,
                "its values are",
                &tags.iter().map(String::as_str).collect::<Vec<_>>(),
            ))
        })
    }

    pub(super) fn sampler(
        &mut self,
        scope: &mut Scope<'a>,
        sampler: &ast::Sampler,
    ) -> Checked<(VariableId, usize)> {
        let (variable, tags) = self.clock_variable(scope, &sampler.variable)?;
        Ok((variable, self.tag(scope, variable, &tags, &sampler.value)?))
    }
}

/// A column of [`Checker::alike`] for two operands.
pub(super) fn pair(mut column: Vec<Expr>) -> Box<[Expr; 2]> {
    let second = column.remove(1);
    Box::new([column.remove(0), second])
}

//! Calls of nodes and of prefix operators, and iterators over both.

use super::{Checked, Checker, node::Scope};
use crate::{
    frontend::lustre::{
        ast::{self, Callee},
        constant::evaluate,
        tree::{
            Binary, Call, Clock, Equation, Expr, Iterator, Kind, Node, NodeId, Type, Unary, Value,
            VariableId,
        },
    },
    limits,
    source::{Class, Name, Problem, Span},
};

type Iteration = Option<(Iterator, usize)>;

impl<'a> Checker<'a> {
    /// A node's results go into `targets` as far as those reach, and else into new variables.
    pub(super) fn call(
        &mut self,
        scope: &mut Scope<'a>,
        expr: &'a ast::Expr,
        targets: &[Option<VariableId>],
    ) -> Checked<Vec<Expr>> {
        let (ast::Kind::Call { callee, iteration, arguments }, span) = (&expr.kind, expr.span)
        else {
            return Ok(Vec::new());
        };
        let arguments = self.all_flows(scope, arguments)?;
        let rounds = |(iterator, rounds): &'a (Iterator, Box<ast::Expr>)| {
            Ok((*iterator, self.count(scope, rounds, "the size of an iterator", 1)?))
        };
        let iteration: Iteration = iteration.as_ref().map(rounds).transpose()?;
        let callee = match (callee, iteration) {
            (Callee::Node(name), _) => self.callee(scope, name, &arguments, iteration)?,
            (Callee::Operator(unary, binary), None) => {
                return Ok(vec![self.apply((*unary, *binary), arguments, span)?]);
            }
            (Callee::Operator(unary, binary), Some(iteration)) => {
                self.operator_as_node((*unary, *binary), &arguments, iteration, span)?
            }
        };
        let node = &self.nodes[callee.0];
        let signature = Node {
            variables: node.variables[..node.inputs + node.outputs].to_vec(),
            name: node.name.clone(),
            equations: Vec::new(),
            calls: Vec::new(),
            assertions: Vec::new(),
            ..*node
        };
        if let Some((iterator, _)) = iteration {
            self.check_iterable(&signature, iterator, span)?;
        }
        self.check_arguments(&signature, &arguments, iteration, span)?;
        let (mut results, mut stored) = (Vec::new(), Vec::new());
        for (position, output) in signature.output_variables().iter().enumerate() {
            let ty = self.outside(&output.ty, position, iteration, span)?;
            let target = targets.get(position).copied().flatten();
            stored.push(target.unwrap_or_else(|| {
                scope.add_anonymous(
                    &format!("{}.{}", signature.name, output.name),
                    ty.clone(),
                    span,
                )
            }));
            results.push(Expr { kind: Kind::Variable(stored[position]), ty, span });
        }
        scope.calls.push(Call {
            callee,
            iteration,
            clock: Clock::Base,
            arguments,
            targets: stored,
            span,
        });
        Ok(results)
    }

    /// The type of an argument or a result, given that of the callee's input or output at `position`.
    fn outside(
        &mut self,
        ty: &Type,
        position: usize,
        iteration: Iteration,
        span: Span,
    ) -> Checked<Type> {
        match iteration {
            Some((iterator, rounds)) if position >= iterator.accumulators() => {
                self.array_of(ty.clone(), rounds, span)
            }
            _ => Ok(ty.clone()),
        }
    }

    fn check_arguments(
        &mut self,
        callee: &Node,
        arguments: &[Expr],
        iteration: Iteration,
        span: Span,
    ) -> Checked<()> {
        if arguments.len() != callee.inputs {
            let problem = Problem::error(
                span,
                format!(
                    "`{}` has {} inputs, and gets {}",
                    callee.name,
                    callee.inputs,
                    arguments.len()
                ),
            );
            return Err(self.wrong_type(problem.related(callee.span, "declared here")));
        }
        for (position, (argument, input)) in
            arguments.iter().zip(callee.input_variables()).enumerate()
        {
            let wanted = self.outside(&input.ty, position, iteration, span)?;
            let what = if wanted == input.ty { "input" } else { "array for the input" };
            self.expect_same(
                &format!("the {what} `{}` and its argument have different types", input.name),
                argument,
                (&wanted, input.span),
            )?;
        }
        Ok(())
    }

    fn check_iterable(&mut self, node: &Node, iterator: Iterator, span: Span) -> Checked<()> {
        if let Some(sampled) = node.variables.iter().find(|variable| variable.clock != Clock::Base)
        {
            let problem = Problem::error(
                span,
                format!(
                    "`{}` cannot be iterated, since `{}` is not on its base clock",
                    node.name, sampled.name
                ),
            );
            return Err(self.fail(Class::Clock, problem.related(sampled.span, "declared here")));
        }
        let (fits, demand) = match iterator {
            Iterator::Map => return Ok(()),
            Iterator::Red => (
                node.inputs >= 2 && node.outputs == 1,
                "`red` takes an accumulator and items, and gives only an accumulator",
            ),
            Iterator::Fill => (
                node.inputs == 1 && node.outputs >= 2,
                "`fill` takes only an accumulator, and gives an accumulator and items",
            ),
            Iterator::FillRed => (
                node.inputs >= 1 && node.outputs >= 1,
                "`fillred` takes and gives an accumulator, each time followed by items",
            ),
        };
        if !fits {
            let label = format!("this has {} inputs and {} outputs", node.inputs, node.outputs);
            return Err(self.wrong_type(
                Problem::error(span, format!("the node of {demand}")).related(node.span, label),
            ));
        }
        let (input, output) = (&node.variables[0], &node.variables[node.inputs]);
        if input.ty == output.ty {
            return Ok(());
        }
        Err(self.mismatch(
            "the accumulator goes in and comes out with different types",
            [(&output.ty, output.span), (&input.ty, input.span)],
        ))
    }

    /// The node, made for the values of its `const` parameters.
    fn callee(
        &mut self,
        scope: &Scope,
        name: &Name,
        arguments: &[Expr],
        iteration: Iteration,
    ) -> Checked<NodeId> {
        let Some(&position) = self.declared_nodes.get(name.text.as_str()) else {
            let problem = Problem::error(name.span, format!("unknown node `{}`", name.text));
            return Err(self.fail(
                Class::Definition,
                problem.suggest(&name.text, self.declared_nodes.keys().copied()),
            ));
        };
        let inputs = self.file.nodes[position]
            .inputs
            .iter()
            .flat_map(|group| group.names.iter().map(move |name| (group, name)));
        let mut values: Vec<Option<Value>> = Vec::new();
        for ((group, input), argument) in inputs.zip(arguments) {
            let mut is_steady = true;
            argument.visit(&mut |part| {
                is_steady &=
                    part.variable().is_none_or(|variable| scope.parameters.contains_key(&variable))
                        && !matches!(part.kind, Kind::Pre(_) | Kind::Arrow(_) | Kind::Fby { .. });
            });
            if group.is_constant && !is_steady {
                let problem = Problem::error(
                    argument.span,
                    format!("the `const` input `{}` needs a constant", input.text),
                );
                return Err(self.wrong_type(problem.related(input.span, "declared here")));
            }
            let value = (group.is_constant && iteration.is_none())
                .then(|| evaluate(argument).ok())
                .flatten();
            let value = value.filter(|_| !matches!(group.ty, ast::Type::Array(..)));
            if value.is_some() {
                // A value of another type would reach the body before the arguments are compared.
                let declared = self.ty(&mut Scope::default(), &group.ty)?;
                self.expect_same(
                    &format!("the input `{}` and its argument have different types", input.text),
                    argument,
                    (&declared, input.span),
                )?;
            }
            values.push(value);
        }
        self.instance(position, &values)
    }

    /// More than two arguments fold from the left.
    fn apply(
        &mut self,
        operator: (Option<Unary>, Option<Binary>),
        arguments: Vec<Expr>,
        span: Span,
    ) -> Checked<Expr> {
        let (count, mut arguments) = (arguments.len(), arguments.into_iter());
        match (operator, arguments.next()) {
            ((Some(unary), _), Some(only)) if count == 1 => self.unary(unary, only, span),
            ((_, Some(binary)), Some(first)) if (2..=limits::NESTING).contains(&count) => {
                arguments.try_fold(first, |left, right| self.binary(binary, [left, right], span))
            }
            ((_, binary), _) => {
                let wanted = if binary.is_some() {
                    format!("from 2 to {} operands", limits::NESTING)
                } else {
                    "one operand".to_owned()
                };
                Err(self.wrong_type(Problem::error(
                    span,
                    format!("this operator takes {wanted}, and gets {count}"),
                )))
            }
        }
    }

    /// A function that applies the operator once. `fill` and `fillred` also list each new accumulator.
    fn operator_as_node(
        &mut self,
        operator: (Option<Unary>, Option<Binary>),
        arguments: &[Expr],
        (iterator, _): (Iterator, usize),
        span: Span,
    ) -> Checked<NodeId> {
        let (mut scope, mut operands) = (Scope::default(), Vec::new());
        for (position, argument) in arguments.iter().enumerate() {
            let is_array = position >= iterator.accumulators();
            self.expect(
                argument,
                |ty| !is_array || matches!(ty, Type::Array(..)),
                "an iterator takes an array here",
            )?;
            let ty = if is_array { argument.ty.part(0) } else { &argument.ty };
            let input = scope.add_anonymous("operand", ty.clone(), argument.span);
            operands.push(scope.read(input, argument.span));
        }
        let (value, outputs) = (
            self.apply(operator, operands, span)?,
            if matches!(iterator, Iterator::Fill | Iterator::FillRed) { 2 } else { 1 },
        );
        let results: Vec<VariableId> =
            (0..outputs).map(|_| scope.add_anonymous("result", value.ty.clone(), span)).collect();
        let mut equations: Vec<Equation> = results[1..]
            .iter()
            .map(|&target| Equation { target, value: scope.read(results[0], span), span })
            .collect();
        equations.push(Equation { target: results[0], value, span });
        let (name, variables, inputs) = ("operator".to_owned(), scope.variables, arguments.len());
        let (calls, assertions) = Default::default();
        Ok(self.add_node(
            Node { name, span, variables, inputs, outputs, equations, calls, assertions },
            Ok(()),
            true,
            false,
        ))
    }
}

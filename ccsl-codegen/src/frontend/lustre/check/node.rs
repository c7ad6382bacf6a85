//! The variables and equations of one node.

use rustc_hash::FxHashMap;

use super::{
    Checked, Checker, Interface,
    declarations::{Lazy, Progress},
};
use crate::{
    frontend::lustre::{
        analysis::{self, Setting},
        ast,
        tree::{
            Assertion, Call, Clock, Equation, Expr, Kind, Node, NodeId, Type, Value, Variable,
            VariableId,
        },
    },
    source::{Class, Name, Problem, Span},
};

/// The node that is being checked. Global declarations get an empty one.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) variables: Vec<Variable>,
    pub(super) equations: Vec<Equation>,
    pub(super) calls: Vec<Call>,
    pub(super) by_name: FxHashMap<&'a str, VariableId>,
    constants: FxHashMap<&'a str, Lazy<'a, ast::Constant, (Value, Type)>>,
    /// The `const` parameters, each with its value if the call has given one.
    pub(super) parameters: FxHashMap<VariableId, Option<Value>>,
    pub(super) has_open_constants: bool,
}

impl Scope<'_> {
    pub(super) fn add_anonymous(&mut self, name: &str, ty: Type, span: Span) -> VariableId {
        self.variables.push(Variable {
            name: name.to_owned(),
            ty,
            clock: Clock::Base,
            span,
            is_anonymous: true,
        });
        VariableId(self.variables.len() - 1)
    }

    /// A variable that has the value of `expr`.
    pub(super) fn named(&mut self, name: &str, expr: Expr) -> VariableId {
        if let Kind::Variable(variable) = expr.kind {
            return variable;
        }
        let target = self.add_anonymous(name, expr.ty.clone(), expr.span);
        self.equations.push(Equation { target, span: expr.span, value: expr });
        target
    }

    pub(super) fn read(&self, variable: VariableId, span: Span) -> Expr {
        Expr { kind: Kind::Variable(variable), ty: self.variables[variable.0].ty.clone(), span }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().chain(self.constants.keys()).copied()
    }
}

impl<'a> Checker<'a> {
    /// The node at `position` of the file. `values` are by input, for the `const` ones.
    pub(super) fn instance(
        &mut self,
        position: usize,
        values: &[Option<Value>],
    ) -> Checked<NodeId> {
        let key = (
            position,
            if values.iter().all(Option::is_none) { String::new() } else { format!("{values:?}") },
        );
        if let Some(&known) = self.instances.get(&key) {
            return known;
        }
        let (written, is_main) =
            (&self.file.nodes[position], Some(position) == self.main && key.1.is_empty());
        let node = self.node(written, values);
        let result =
            node.map(|(node, body)| self.add_node(node, body, written.is_function, is_main));
        *self.instances.entry(key).or_insert(result)
    }

    /// A faulty node is kept too, so that the types of its calls can still be checked.
    pub(super) fn add_node(
        &mut self,
        mut node: Node,
        body: Checked<()>,
        is_function: bool,
        is_main: bool,
    ) -> NodeId {
        let setting = Setting {
            nodes: &self.nodes,
            summaries: &self.summaries,
            is_strict: self.options.is_strict,
            is_function,
        };
        let is_sound =
            body.is_ok() && node.calls.iter().all(|call| !self.summaries[call.callee.0].is_faulty);
        let summary =
            is_sound.then(|| analysis::analyse(&mut node, &setting, self.problems).ok()).flatten();
        if is_main {
            let (inputs, outputs) =
                (node.input_variables().to_vec(), node.output_variables().to_vec());
            self.interface = Some(Interface {
                name: node.name.clone(),
                inputs,
                outputs,
                type_names: self.type_names.clone(),
            });
        }
        self.nodes.push(node);
        self.summaries.push(summary.unwrap_or_else(analysis::Summary::faulty));
        NodeId(self.nodes.len() - 1)
    }

    /// With whether its body is right.
    fn node(
        &mut self,
        written: &'a ast::Node,
        values: &[Option<Value>],
    ) -> Checked<(Node, Checked<()>)> {
        let scope = &mut Scope::default();
        let [inputs, outputs] = [&written.inputs, &written.outputs]
            .map(|groups| groups.iter().map(|group| group.names.len()).sum());
        self.declare_variables(scope, written, values, inputs)?;

        let mut result = self.check_definitions(scope, written, inputs);
        for constant in &written.constants {
            result = self.local_constant(scope, &constant.name).transpose().and(result);
        }
        for equation in &written.equations {
            result = self.equation(scope, equation).and(result);
        }
        let mut assertions = Vec::new();
        for (condition, span) in &written.assertions {
            let condition = self.condition(scope, condition, "`assert`");
            result = condition
                .map(|it| {
                    assertions
                        .push(Assertion { condition: scope.named("asserted", it), span: *span })
                })
                .and(result);
        }
        let Scope { variables, equations, calls, .. } = std::mem::take(scope);
        Ok((
            Node {
                name: written.name.text.clone(),
                span: written.name.span,
                variables,
                inputs,
                outputs,
                equations,
                calls,
                assertions,
            },
            result,
        ))
    }

    fn declare_variables(
        &mut self,
        scope: &mut Scope<'a>,
        written: &'a ast::Node,
        values: &[Option<Value>],
        inputs: usize,
    ) -> Checked<()> {
        let groups = || [&written.inputs, &written.outputs, &written.locals].into_iter().flatten();
        let names = || {
            groups()
                .flat_map(|group| &group.names)
                .chain(written.constants.iter().map(|constant| &constant.name))
        };
        let mut result = self.distinct(names());
        scope.constants.extend(
            written
                .constants
                .iter()
                .map(|constant| (constant.name.text.as_str(), Lazy::new(constant))),
        );
        for (group, name) in
            groups().flat_map(|group| group.names.iter().map(move |name| (group, name)))
        {
            let id = VariableId(scope.variables.len());
            if let Some(constant) = self.constants.get(name.text.as_str()) {
                let problem = Problem::error(
                    name.span,
                    format!("`{}` has the name of a constant", name.text),
                );
                result = Err(self.fail(
                    Class::Definition,
                    problem.related(constant.declaration.name.span, "declared here"),
                ));
            }
            if group.is_constant && id.0 >= inputs {
                result = Err(self.fail(
                    Class::Definition,
                    Problem::error(name.span, "only an input can be `const`"),
                ));
            } else if group.is_constant {
                let value = values.get(id.0).cloned().flatten();
                scope.has_open_constants |= value.is_none();
                scope.parameters.insert(id, value);
            }
            scope.by_name.insert(&name.text, id);
            scope.variables.push(Variable {
                name: name.text.clone(),
                ty: Type::INT,
                clock: Clock::Base,
                span: name.span,
                is_anonymous: false,
            });
        }
        result?;
        // A size may name a later `const` parameter, so those get their types first.
        for is_constant in [true, false] {
            for group in groups().filter(|group| group.is_constant == is_constant) {
                match self.ty(scope, &group.ty) {
                    Ok(ty) => group.names.iter().for_each(|name| {
                        scope.variables[scope.by_name[name.text.as_str()].0].ty = ty.clone()
                    }),
                    Err(reported) => result = Err(reported),
                }
            }
        }
        result?;
        for (group, sampler) in groups().filter_map(|group| Some((group, group.clock.as_ref()?))) {
            let (variable, tag) = self.sampler(scope, sampler)?;
            group.names.iter().for_each(|name| {
                scope.variables[scope.by_name[name.text.as_str()].0].clock =
                    Clock::On(variable, tag)
            });
        }
        Ok(())
    }

    pub(super) fn local_constant(
        &mut self,
        scope: &mut Scope<'a>,
        name: &Name,
    ) -> Option<Checked<(Value, Type)>> {
        let Lazy { declaration, progress } = scope.constants.get(name.text.as_str())?;
        let (declaration, progress) = (*declaration, progress.clone());
        let record = |_: &mut Self, scope: &mut Scope<'a>, progress: Progress<_>| {
            scope.constants.insert(&declaration.name.text, Lazy { declaration, progress });
        };
        Some(self.lazily(name, (scope, progress), record, |checker, scope| {
            checker.constant(scope, declaration)
        }))
    }

    /// Every output and local has one equation, and no input has any.
    fn check_definitions(
        &mut self,
        scope: &Scope,
        written: &ast::Node,
        inputs: usize,
    ) -> Checked<()> {
        let mut defined: Vec<Option<Span>> = vec![None; scope.variables.len()];
        let mut found = Vec::new();
        for Name { text, span } in written
            .equations
            .iter()
            .flat_map(|equation| &equation.targets)
            .filter(|name| name.text != "_")
        {
            found.extend(match scope.by_name.get(text.as_str()) {
                None => Some(
                    Problem::error(*span, format!("`{text}` is not a variable of this node"))
                        .suggest(text, scope.by_name.keys().copied()),
                ),
                Some(id) if id.0 < inputs => Some(Problem::error(
                    *span,
                    format!("the input `{text}` cannot have an equation"),
                )),
                Some(id) => defined[id.0].replace(*span).map(|first| {
                    Problem::error(*span, format!("`{text}` is defined twice"))
                        .related(first, "first here")
                }),
            });
        }
        let undefined = scope
            .variables
            .iter()
            .zip(defined)
            .skip(inputs)
            .filter(|(variable, span)| span.is_none() && !variable.is_anonymous);
        found.extend(undefined.map(|(variable, _)| {
            Problem::error(variable.span, format!("`{}` has no equation", variable.name))
        }));
        let mut outcome = Ok(());
        for problem in found {
            outcome = Err(self.fail(Class::Definition, problem));
        }
        outcome
    }

    fn equation(&mut self, scope: &mut Scope<'a>, equation: &'a ast::Equation) -> Checked<()> {
        let targets: Vec<Option<VariableId>> = equation
            .targets
            .iter()
            .map(|name| scope.by_name.get(name.text.as_str()).copied())
            .collect();
        let mut flows = Vec::new();
        self.defining(scope, &equation.value, &targets, &mut flows)?;
        if flows.len() != targets.len() {
            let problem = Problem::error(
                equation.value.span,
                "the two sides have different numbers of flows",
            );
            let problem = problem
                .label(format!("this has {}", flows.len()))
                .related(equation.span, format!("this has {}", targets.len()));
            return Err(self.wrong_type(problem));
        }
        for ((name, target), (value, is_stored)) in equation.targets.iter().zip(targets).zip(flows)
        {
            let Some(target) = target else {
                // Its calls still run, for the sake of their assertions.
                scope.named("dropped", value);
                continue;
            };
            let declared = scope.variables[target.0].ty.clone();
            self.expect_same(
                &format!("`{}` and its value have different types", name.text),
                &value,
                (&declared, name.span),
            )?;
            if !is_stored {
                scope.equations.push(Equation { target, value, span: name.span });
            }
        }
        Ok(())
    }

    /// Adds the flows of a right side, each with whether a call puts it into its target already. Only
    /// so can one result of a call be the clock of another.
    fn defining(
        &mut self,
        scope: &mut Scope<'a>,
        expr: &'a ast::Expr,
        targets: &[Option<VariableId>],
        flows: &mut Vec<(Expr, bool)>,
    ) -> Checked<()> {
        match &expr.kind {
            ast::Kind::List(items) => {
                return items
                    .iter()
                    .try_for_each(|item| self.defining(scope, item, targets, flows));
            }
            ast::Kind::Call { callee: ast::Callee::Node(_), .. }
            | ast::Kind::Call { iteration: Some(_), .. } => {
                let results =
                    self.call(scope, expr, targets.get(flows.len()..).unwrap_or_default())?;
                flows.extend(results.into_iter().map(|result| (result, true)));
            }
            _ => flows.extend(self.flows(scope, expr)?.into_iter().map(|flow| (flow, false))),
        }
        Ok(())
    }
}

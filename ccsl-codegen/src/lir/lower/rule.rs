//! The functions that the constraints of one rule share.

use std::ops::Range;

use super::{
    calling::Callable,
    check::CheckCode,
    dispatch::Stage,
    expression::{Scope, names_of},
    guard::{Guard, Guards},
    statement::Writer,
    variables::ROUNDS,
};
use crate::{
    ir::{self, Body, LocalId, Origin, Rule, Usage},
    lir::{
        Error, Expr, Function, Literal, Name, Pattern, Role, Statement, Type, docs_or,
        opt::shared_actions::{Shared, share_actions},
        quoted,
    },
    solver::{Circuit, RuleLogic, Wire},
};

/// How a rule's constraints are laid out, which decides the functions that it needs.
#[derive(Default)]
pub(crate) struct Uses<'a> {
    /// Some are taken one by one.
    pub(crate) alone: bool,
    /// Some are in a vector group that calls the rule's tests and actions.
    pub(crate) in_arrays: bool,
    /// Of those that are taken one by one.
    pub(crate) origins: Vec<&'a Origin>,
    /// One of them acts as soon as its own fault precheck passes.
    pub(crate) acts_in_precheck: bool,
    /// One of them is in a table, and its tests are asked apart from that.
    pub(crate) in_table: bool,
    /// Its checks also work out a disabled mask.
    pub(crate) disables: bool,
    /// Another rule has the same name.
    pub(crate) has_namesake: bool,
}

/// A constraint as the spec has it.
pub(crate) fn citation(Origin { label, quote, .. }: &Origin) -> String {
    let is_labelled = quote.text.strip_prefix(label).is_some_and(|rest| rest.starts_with(" ="));
    if is_labelled { quoted(&quote.text) } else { quoted(&format!("{label}: {}", quote.text)) }
}

impl Uses<'_> {
    /// A question, and the constraints that it is asked of.
    pub(crate) fn docs(&self, question: &str) -> Vec<String> {
        /// The table of constraints has them all.
        const MOST_QUOTED: usize = 16;
        let mut docs = vec![question.to_owned()];
        for origin in self.origins.iter().take(MOST_QUOTED) {
            docs.extend([String::new(), citation(origin)]);
            docs.extend(
                docs_or(&origin.docs, String::new()).into_iter().filter(|line| !line.is_empty()),
            );
        }
        if self.origins.len() > MOST_QUOTED {
            docs.extend([String::new(), format!("And {} more.", self.origins.len() - MOST_QUOTED)]);
        }
        docs
    }

    /// What the names of the rule's functions start with.
    fn prefix(&self, rule: &Rule) -> String {
        match self.origins.as_slice() {
            [only] if self.has_namesake => only.label.clone(),
            [first, ..] if self.has_namesake => format!("like {}", first.label),
            _ => rule.name.clone(),
        }
    }
}

/// One of [`RuleLogic::cases`].
pub(crate) struct CaseCode {
    pub(crate) when: Wire,
    /// `None` if the case is there only to shadow later ones.
    pub(crate) action: Option<Callable>,
    pub(crate) precheck: Option<Callable>,
    /// Both take these after the state.
    pub(crate) numbers: Vec<i32>,
    /// Both are those of an earlier case.
    pub(crate) is_follower: bool,
    /// Tests whose results are known after the action.
    pub(crate) settles: Vec<(usize, bool)>,
}

#[derive(Default)]
pub(crate) struct RuleCode {
    pub(crate) tests: Vec<Callable>,
    pub(crate) cases: Vec<CaseCode>,
    /// For what it allows, and for its limits.
    pub(crate) checks: [CheckCode; 2],
    /// For a definition: the value of its clock.
    pub(crate) value: Option<Guard>,
    /// Gives the fault that `update` would run into.
    pub(crate) precheck: Option<Guard>,
    pub(crate) update: Option<Guard>,
    /// `precheck` and `update` in one.
    pub(crate) try_update: Option<Guard>,
}

impl RuleCode {
    pub(crate) fn compares_patterns(&self) -> bool {
        [&self.checks[0].guard, &self.update].into_iter().flatten().any(|guard| guard.by_pattern)
    }
}

/// A test that is more than a few operations is worth asking only once.
pub(crate) fn is_costly(test: &ir::Test) -> bool {
    test.body.as_expr().is_none_or(|expr| expr.height() > 3)
}

pub(crate) struct RuleWriter<'a> {
    rule: &'a Rule,
    logic: &'a RuleLogic,
    uses: &'a Uses<'a>,
    loop_limit: u32,
    prefix: String,
    variable_names: Vec<Name>,
    /// By `FunctionId`.
    usages: Vec<Usage>,
    functions: Vec<Callable>,
    output: &'a mut Vec<Function>,
}

/// A body of the IR that is to become a function.
struct Definition<'a> {
    doc: String,
    name: String,
    body: &'a Body,
    /// The locals that are parameters.
    parameters: Range<usize>,
    result: Option<&'a ir::Type>,
    role: Role,
}

impl<'a> RuleWriter<'a> {
    pub(crate) fn new(
        (rule, logic): (&'a Rule, &'a RuleLogic),
        uses: &'a Uses<'a>,
        loop_limit: u32,
        output: &'a mut Vec<Function>,
    ) -> Self {
        let variable_names = rule.variables.iter().map(|it| Name::fresh(&it.name)).collect();
        let (prefix, usages) = (uses.prefix(rule), Usage::of_functions(&rule.functions));
        Self {
            rule,
            logic,
            uses,
            loop_limit,
            prefix,
            variable_names,
            usages,
            functions: Vec::new(),
            output,
        }
    }

    pub(crate) fn write(mut self, circuit: &Circuit) -> RuleCode {
        let (rule, uses) = (self.rule, self.uses);
        if !uses.alone && !uses.in_arrays && !uses.in_table {
            return RuleCode::default();
        }
        for function in &rule.functions {
            let callable = self.define(Definition {
                doc: format!("The function {}.", quoted(&function.name)),
                name: function.name.clone(),
                body: &function.body,
                parameters: 0..function.parameters,
                result: function.result.as_ref(),
                role: Role::Defined,
            });
            self.functions.push(callable);
        }
        let tests = rule.tests.iter().map(|test| {
            // A test may be a part of what the spec says there, or the negation of one.
            let doc = format!("A condition on which {} depends.", quoted(&test.text));
            self.leaf("test", doc, &test.body, 0, Some(&ir::Type::Bool))
        });
        let tests = tests.collect();
        let cases = self.cases();
        let code = RuleCode { tests, cases, ..RuleCode::default() };
        if !uses.alone {
            return code;
        }
        let mut guards = Guards {
            rule,
            logic: self.logic,
            circuit,
            code: &code,
            prefix: &self.prefix,
            variable_names: &self.variable_names,
            port_names: rule.ports.iter().map(Name::fresh).collect(),
            output: self.output,
        };
        let checks = [false, true].map(|is_limit| guards.check(is_limit, uses));
        let docs = || uses.docs("Does the hidden clock tick?");
        let value = self.logic.value.map(|value| guards.predicate("ticks", docs(), value));
        let (precheck, update) = (guards.dispatch(Stage::Precheck), guards.dispatch(Stage::Update));
        let try_update = if uses.acts_in_precheck { guards.dispatch(Stage::Both) } else { None };
        RuleCode { checks, value, precheck, update, try_update, ..code }
    }

    fn cases(&mut self) -> Vec<CaseCode> {
        let (rule, logic) = (self.rule, self.logic);
        let mut cases: Vec<CaseCode> = Vec::new();
        for (&(index, when), sharing) in
            logic.cases.iter().zip(share_actions(rule, logic, !self.uses.in_arrays))
        {
            let (case, numbers) = (&rule.cases[index], sharing.numbers.len());
            let (action, precheck) = match &sharing.action {
                Shared::With(earlier) => {
                    (cases[*earlier].action.clone(), cases[*earlier].precheck.clone())
                }
                Shared::Own(body) => {
                    let text = quoted(&case.text)
                        + if sharing.has_followers { ", and those like it" } else { "" };
                    let precheck = ir::fault_precheck(body, rule, &self.usages).map(|precheck| {
                        let doc = format!("Faults as the action would in {text}.");
                        self.leaf("precheck", doc, &precheck, numbers, None)
                    });
                    let action = (!body.block.is_empty()).then(|| {
                        let doc = format!("The action of {text}.");
                        self.leaf("update", doc, &ir::after_precheck(body), numbers, None)
                    });
                    (action, precheck)
                }
            };
            let (is_follower, settles) =
                (matches!(sharing.action, Shared::With(_)), case.settles.clone());
            cases.push(CaseCode {
                when,
                action,
                precheck,
                numbers: sharing.numbers,
                is_follower,
                settles,
            });
        }
        cases
    }

    /// A function that is named after the variables that it changes, or else after those that it reads.
    /// So many of its last locals are parameters.
    fn leaf(
        &mut self,
        verb: &str,
        doc: String,
        body: &Body,
        parameters: usize,
        result: Option<&ir::Type>,
    ) -> Callable {
        const MOST_NAMED: usize = 2;
        let usage = Usage::of(&body.block, &self.usages);
        let writes = usage.state().any(|position| usage.writes_state(position));
        let named = usage.state().filter(|&position| !writes || usage.writes_state(position));
        let named = named.take(MOST_NAMED).map(|position| &self.rule.variables[position].name);
        let name = named.fold(verb.to_owned(), |name, variable| name + " " + variable);
        let parameters = body.locals.len() - parameters..body.locals.len();
        self.define(Definition { doc, name, body, parameters, result, role: Role::Leaf })
    }

    fn define(
        &mut self,
        Definition { doc, name, body, parameters, result, role }: Definition,
    ) -> Callable {
        let (variables, usage) = (&self.rule.variables, Usage::of(&body.block, &self.usages));
        let callable =
            Callable::new(Name::fresh(format!("{} {name}", self.prefix)), usage, variables);
        let usage = &callable.usage;
        let scope = Scope {
            variables,
            state: callable.places(&self.variable_names),
            locals: &body.locals,
            local_names: names_of(&body.locals),
            functions: &self.functions,
            ..Scope::default()
        };
        let mut writer = Writer { scope, usage, has_dead_stores: true };
        let result = result.map_or(Type::UNIT, |ty| Type::Value(ty.clone()));
        let mut function = Function::new(
            callable.name.clone(),
            callable.parameters(&self.variable_names, variables),
            if usage.is_partial { result.or(Error::Fault) } else { result },
            writer.body(&body.block),
        );
        function.parameters.extend(parameters.map(|local| writer.declaration(LocalId(local))));
        // A function that the spec defines spends its caller's rounds.
        let (rounds, ty) = (Pattern::reference(ROUNDS), Type::WORD.reference(true));
        if usage.loops && role == Role::Defined {
            function.parameters.push((rounds, ty));
        } else if usage.loops {
            let limit = Expr::Literal(Literal::Word(self.loop_limit)).borrow(true);
            function.body.statements.insert(0, Statement::Let(rounds, Some(ty), limit));
        }
        self.output.push(Function { role, ..function.doc(doc) });
        callable
    }
}

//! Resolves names, checks types, and takes lists apart. Each node then goes through the analyses.

mod branches;
mod calls;
mod data;
mod declarations;
mod expression;
mod node;
mod operators;
mod roots;

use rustc_hash::FxHashMap;

use super::{
    analysis::Summary,
    ast,
    tree::{Node, NodeId, Program, Type, Value, Variable},
};
use crate::{
    options::Options,
    source::{Class, Name, Problem, Problems, Reported, Span},
};
use declarations::Lazy;

type Checked<T> = Result<T, Reported>;

/// What can be made of a program, faulty or not.
#[derive(Default)]
pub(crate) struct Outcome {
    /// `None` after an error.
    pub(crate) program: Option<Program>,
    /// By `NodeId`.
    pub(super) summaries: Vec<Summary>,
    /// The main node without its body, as far as that is known.
    pub(super) interface: Option<Interface>,
}

pub(super) struct Interface {
    pub(super) name: String,
    pub(super) inputs: Vec<Variable>,
    pub(super) outputs: Vec<Variable>,
    pub(super) type_names: Vec<(String, Type)>,
}

struct Checker<'a> {
    file: &'a ast::File,
    options: &'a Options,
    problems: &'a mut Problems,
    types: FxHashMap<&'a str, Lazy<'a, ast::TypeDeclaration, Type>>,
    constants: FxHashMap<&'a str, Lazy<'a, ast::Constant, (Value, Type)>>,
    /// Each with its position in its type, and its declaration.
    enum_values: FxHashMap<&'a str, (Type, usize, Span)>,
    type_names: Vec<(String, Type)>,
    /// By name, the position in `file.nodes`.
    declared_nodes: FxHashMap<&'a str, usize>,
    /// By that position and the values of the `const` parameters, as text.
    instances: FxHashMap<(usize, String), Checked<NodeId>>,
    nodes: Vec<Node>,
    summaries: Vec<Summary>,
    /// The main node's position in `file.nodes`.
    main: Option<usize>,
    interface: Option<Interface>,
    /// Declarations and nodes that are being checked inside each other.
    depth: usize,
    /// Expressions checked so far. Nodes with `const` parameters are checked many times.
    work: usize,
    /// A size has needed the value of a `const` parameter that has none.
    lacked_a_constant: bool,
}

pub(super) fn check(file: &ast::File, options: &Options, problems: &mut Problems) -> Outcome {
    let (types, constants, enum_values, type_names, declared_nodes, instances, nodes, summaries) =
        Default::default();
    let mut checker = Checker {
        file,
        options,
        problems,
        types,
        constants,
        enum_values,
        type_names,
        declared_nodes,
        instances,
        nodes,
        summaries,
        main: None,
        interface: None,
        depth: 0,
        work: 0,
        lacked_a_constant: false,
    };
    checker.declare();
    let root = checker.check_nodes();
    let Checker { nodes, summaries, interface, problems, .. } = checker;
    let program =
        root.ok().filter(|_| problems.check().is_ok()).map(|root| Program { nodes, root });
    Outcome { program, summaries, interface }
}

impl Checker<'_> {
    fn fail(&mut self, class: Class, problem: Problem) -> Reported {
        self.problems.error(problem.class(class))
    }

    fn wrong_type(&mut self, problem: Problem) -> Reported {
        self.fail(Class::Type, problem)
    }

    fn declared_twice(&mut self, name: &Name, first: Span) -> Reported {
        self.fail(Class::Definition, Problem::declared_twice(&name.text, name.span, first))
    }

    /// In backquotes.
    fn show(&self, ty: &Type) -> String {
        format!("`{}`", ty.describe(&self.type_names))
    }

    /// Two things that should have one type, each at its place.
    fn mismatch(
        &mut self,
        message: &str,
        [(one, here), (other, there)]: [(&Type, Span); 2],
    ) -> Reported {
        let message = format!("{message}: {} and {}", self.show(other), self.show(one));
        let mut problem =
            Problem::error(here, message).label(format!("this is {}", self.show(one)));
        problem = problem.related(there, format!("this is {}", self.show(other)));
        if one.is_number() && other.is_number() {
            let what = if one.is_real() == other.is_real() {
                "numbers of different types"
            } else {
                "mixed int and real"
            };
            problem =
                problem.help(format!("{what} need a cast, such as `{}(...)`", other.describe(&[])));
        }
        self.wrong_type(problem)
    }
}

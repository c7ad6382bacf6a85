//! Calls and iterators. A callee is written when a call needs it.

use super::{
    Construct,
    node::{Clock, Node, Scope, Variable},
    types::Type,
};

impl Scope<'_> {
    fn inner(&self) -> Scope<'_> {
        let has_state = self.has_state && !self.choices.maybe(20, Construct::Function);
        Scope::new(self.program, self.level + 1, has_state)
    }

    fn add_node(&self, node: Node) -> String {
        let name = node.name.clone();
        self.program.nodes.borrow_mut().push(node);
        name
    }

    /// The name of a node with these types, all on its base clock.
    fn callee(&self, inputs: &[Type], outputs: &[Type]) -> String {
        let fit = |variables: &[Variable], types: &[Type]| {
            variables.iter().map(|it| &it.ty).eq(types)
                && variables.iter().all(|it| it.clock.is_none())
        };
        let serves = |node: &&Node| {
            fit(&node.inputs, inputs)
                && fit(&node.outputs, outputs)
                && (self.has_state || !node.has_state)
        };
        if let Some(node) = self.program.nodes.borrow().iter().find(serves) {
            self.choices.note(Construct::RepeatedCall);
            return node.name.clone();
        }
        let inner = self.inner();
        let inputs = inputs.iter().map(|ty| inner.input(ty, &None)).collect();
        let outputs = outputs.iter().map(|ty| inner.define(ty, &None, 2)).collect();
        self.add_node(inner.finish(self.choices.fresh("f"), inputs, outputs))
    }

    /// A call, `map` or `red` with one result.
    pub(super) fn call(&self, ty: &Type, clock: &Clock, depth: usize) -> String {
        let (choices, length) = (self.choices, self.choices.count(1..=3));
        let of = |ty: &Type| self.expression(ty, clock, depth);
        let other = choices.pick(&self.program.types.numbers);
        choices.note_if(clock.is_some(), Construct::SlowCall);
        match ty {
            Type::Array(item, length) if choices.maybe(70, Construct::MapNode) => {
                let node = self.callee(&[(**item).clone(), other.clone()], &[(**item).clone()]);
                format!("map<<{node}; {length}>>({}, {})", of(ty), of(&other.array(*length)))
            }
            _ => {
                let node = self.callee(&[ty.clone(), other.clone()], std::slice::from_ref(ty));
                if choices.maybe(30, Construct::RedNode) {
                    return format!(
                        "red<<{node}; {length}>>({}, {})",
                        of(ty),
                        of(&other.array(length))
                    );
                }
                choices.note(Construct::Call);
                format!("{node}({}, {})", of(ty), of(&other))
            }
        }
    }

    /// `fill` or `fillred`, which have two results.
    pub(super) fn fill(&self, clock: &Clock) {
        let (choices, length) = (self.choices, self.choices.count(1..=3));
        let total = choices.pick(&self.program.types.numbers);
        let (over_node, takes_items) = (choices.chance(60), choices.chance(50));
        let item = if over_node { self.any_type() } else { total.clone() };
        let both = [total.clone(), item.clone()];
        let (iterator, callee, construct) = match (takes_items, over_node) {
            (true, true) => ("fillred", self.callee(&both, &both), Construct::FillRedNode),
            (false, true) => ("fill", self.callee(&both[..1], &both), Construct::FillNode),
            (true, false) => {
                ("fillred", format!("${}$", self.operator(&total)), Construct::FillRedOperator)
            }
            (false, false) => ("fill", "-$".to_owned(), Construct::FillOperator),
        };
        choices.note(construct);
        let targets = [total, item.array(length)].map(|ty| self.variable(&ty, clock));
        let arguments = targets[..=usize::from(takes_items)].iter();
        let arguments: Vec<_> = arguments.map(|it| self.expression(&it.ty, clock, 1)).collect();
        let value = format!("{iterator}<<{callee}; {length}>>({})", arguments.join(", "));
        self.equate(&targets, &value);
    }

    /// The second argument reads the first result, which needs the second input only through delays.
    pub(super) fn false_cycle(&self, clock: &Clock) {
        let (inner, ty, length) = (self.inner(), self.any_type(), self.choices.count(1..=3));
        let (early, late) = (inner.input(&ty, &None), inner.variable(&ty, &None));
        inner.late.borrow_mut().push(late.clone());
        let first = inner.define(&ty, &None, 2);
        inner.ready.borrow_mut().push(late.clone());
        let outputs = vec![first, inner.define(&ty, &None, 1)];
        let node = self.add_node(inner.finish(self.choices.fresh("f"), vec![early, late], outputs));

        let array = ty.array(length);
        let (callee, types) = self.choices.one_of(&[
            ((node.clone(), [&ty, &ty]), Construct::FalseCycle),
            ((format!("map<<{node}; {length}>>"), [&array, &array]), Construct::FalseCycleInMap),
            (
                (format!("fillred<<{node}; {length}>>"), [&ty, &array]),
                Construct::FalseCycleInFillRed,
            ),
        ]);
        let targets = types.map(|ty| self.variable(ty, clock));
        let repeat = if types[0] == types[1] { String::new() } else { format!("^{length}") };
        let start = self.expression(types[0], clock, 1);
        self.equate(&targets, &format!("{callee}({start}, {}{repeat})", targets[0].name));
    }

    /// A call of a node whose inputs and outputs are clocked on each other.
    pub(super) fn call_with_clocks(&self, base: &Clock) {
        let node = self.inner().with_free_interface(self.choices.fresh("f"));
        self.choices.note_if(base.is_some(), Construct::SlowCall);
        let mut outer: Vec<(&Variable, Variable)> = Vec::new();
        let mut arguments = Vec::new();
        let interface = || node.inputs.iter().chain(&node.outputs);
        for inner in interface() {
            let clock = inner.clock.as_ref().map_or(base.clone(), |sampler| {
                let is_input = node.inputs.contains(&sampler.variable);
                let kind =
                    if is_input { Construct::InputAsClock } else { Construct::OutputAsClock };
                self.choices.note(kind);
                let found = outer.iter().find(|pair| *pair.0 == sampler.variable);
                found.expect("a clock comes before its flows").1.on(sampler.tag)
            });
            let samples = |it: &Variable| it.clock.as_ref().is_some_and(|it| it.variable == *inner);
            if node.outputs.contains(inner) {
                outer.push((inner, self.variable(&inner.ty, &clock)));
            } else if interface().any(samples) {
                let variable = self.define(&inner.ty, &clock, 1);
                arguments.push(variable.name.clone());
                outer.push((inner, variable));
            } else {
                arguments.push(self.expression(&inner.ty, &clock, 1));
            }
        }
        let results = outer.into_iter().filter(|pair| node.outputs.contains(pair.0));
        let targets: Vec<Variable> = results.map(|pair| pair.1).collect();
        self.equate(&targets, &format!("{}({})", node.name, arguments.join(", ")));
        self.add_node(node);
    }
}

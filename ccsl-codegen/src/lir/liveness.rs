//! Marks each variable as used or not, and as mutable or not.
//!
//! The code is walked backwards. A declaration takes the uses of its name that have been met since
//! the end of its scope. An unused `Let` whose value has no effect is dropped on the way, so lowering may
//! declare whatever the code after it might need.

use rustc_hash::FxHashMap;

use super::{Block, Expr, Function, Name, Node, NodeMut, Operator, Pattern, Statement};

/// Gives the number of declarations that it has dropped.
pub(crate) fn mark(function: &mut Function) -> usize {
    let mut uses = Uses::default();
    uses.block(&mut function.body);
    function.parameters.iter_mut().for_each(|(pattern, _)| uses.declare(pattern));
    uses.dropped
}

#[derive(Default)]
struct Uses {
    /// The variables that are used further on, each with whether it is changed.
    later: FxHashMap<Name, bool>,
    dropped: usize,
}

/// The uses of variables that an inner declaration hides.
type Hidden = Vec<(Name, bool)>;

impl Uses {
    fn hide(&mut self, pattern: &mut Pattern, hidden: &mut Hidden) {
        pattern.bindings(&mut |binding| hidden.extend(self.later.remove_entry(&binding.name)));
    }

    fn restore(&mut self, hidden: Hidden) {
        for (name, is_changed) in hidden {
            *self.later.entry(name).or_default() |= is_changed;
        }
    }

    fn declare(&mut self, pattern: &mut Pattern) {
        pattern.bindings(&mut |binding| {
            let usage = self.later.remove(&binding.name);
            binding.is_used = usage.is_some();
            binding.is_mutable = usage == Some(true) && !binding.is_reference;
        });
    }

    fn scope(&mut self, mut patterns: Vec<&mut Pattern>, inside: impl FnOnce(&mut Self)) {
        let mut hidden = Vec::new();
        patterns.iter_mut().for_each(|pattern| self.hide(pattern, &mut hidden));
        inside(self);
        patterns.into_iter().for_each(|pattern| self.declare(pattern));
        self.restore(hidden);
    }

    fn block(&mut self, block: &mut Block) {
        let mut hidden = Vec::new();
        for statement in &mut block.statements {
            if let Statement::Let(pattern, ..) = statement {
                self.hide(pattern, &mut hidden);
            }
        }
        block.value.iter_mut().for_each(|value| self.node(NodeMut::Expr(value)));
        block.statements.reverse();
        block.statements.retain_mut(|statement| {
            if let Statement::Let(pattern, _, value) = statement {
                self.declare(pattern);
                if pattern.is_unused() && !Node::Expr(value).has_effect() {
                    self.dropped += 1;
                    return false;
                }
            }
            self.node(NodeMut::Statement(statement));
            true
        });
        block.statements.reverse();
        self.restore(hidden);
    }

    fn node(&mut self, node: NodeMut) {
        match node {
            NodeMut::Block(block) => self.block(block),
            NodeMut::Expr(Expr::Variable(name)) => {
                self.later.entry(name.clone()).or_default();
            }
            NodeMut::Expr(Expr::Closure(closure)) => {
                let patterns = closure.parameters.iter_mut().map(|it| &mut it.0).collect();
                self.scope(patterns, |uses| uses.block(&mut closure.body));
            }
            NodeMut::Expr(Expr::Match(subject, arms)) => {
                for arm in arms {
                    self.scope(vec![&mut arm.pattern], |uses| {
                        uses.block(&mut arm.body);
                        arm.guard.iter_mut().for_each(|guard| uses.node(NodeMut::Expr(guard)));
                    });
                }
                self.node(NodeMut::Expr(subject));
            }
            NodeMut::Statement(Statement::For(each)) => {
                self.scope(vec![&mut each.counter], |uses| uses.block(&mut each.body));
                self.node(NodeMut::Expr(&mut each.start));
                self.node(NodeMut::Expr(&mut each.end));
            }
            node => {
                if let Some(name) = changed_place(&node).and_then(root) {
                    self.later.insert(name.clone(), true);
                }
                node.children(&mut |child| self.node(child));
            }
        }
    }
}

fn changed_place<'a>(node: &'a NodeMut) -> Option<&'a Expr> {
    match node {
        NodeMut::Statement(Statement::Assign(place, ..)) => Some(place),
        NodeMut::Expr(Expr::Apply(operator, operands)) => match operator {
            Operator::Borrow { is_mutable: true } => operands.first(),
            Operator::Intrinsic(intrinsic) if intrinsic.changes_first() => operands.first(),
            _ => None,
        },
        _ => None,
    }
}

/// The variable that a place is part of, unless the place is behind a reference.
fn root(place: &Expr) -> Option<&Name> {
    match place {
        Expr::Variable(name) => Some(name),
        Expr::Apply(Operator::Member(..) | Operator::Item(_) | Operator::Part(_), whole) => {
            root(&whole[0])
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lir::{
        Binding, Closure, Intrinsic, Type,
        build::{boolean, number, when},
    };

    const ROW: Name = Name::Fixed("row");

    /// For the parameter `ROW` and then each `Let` that is left: is it used, and is it mutable?
    fn marks(ty: Type, body: Block) -> Vec<(bool, bool)> {
        let mut function = Function::new(Name::Fixed("f"), [(ROW, ty)], Type::UNIT, body);
        mark(&mut function);
        let mut patterns = vec![&function.parameters[0].0];
        Node::Block(&function.body).walk(&mut |node| {
            if let Node::Statement(Statement::Let(pattern, ..)) = node {
                patterns.push(pattern);
            }
        });
        let marks = patterns.into_iter().map(|pattern| match pattern {
            Pattern::Bind(Binding { is_used, is_mutable, .. }) => (*is_used, *is_mutable),
            _ => unreachable!(),
        });
        marks.collect()
    }

    fn set_bit() -> Statement {
        Intrinsic::Put.of([ROW.get(), number(0), boolean(true)]).run()
    }

    #[test]
    fn a_change_through_a_reference_is_none_to_the_variable() {
        assert_eq!(marks(Type::WORD, [set_bit()].into()), [(true, true)]);
        assert_eq!(marks(Type::WORD.reference(true), [set_bit()].into()), [(true, false)]);
    }

    #[test]
    fn a_use_belongs_to_the_declaration_in_scope() {
        let inner = when(boolean(true), [ROW.bind(number(0)), set_bit()]);
        assert_eq!(marks(Type::WORD, [inner.clone()].into()), [(false, false), (true, true)]);
        assert_eq!(
            marks(Type::WORD, Block::new([inner], ROW.get())),
            [(true, false), (true, true)]
        );
        let view = Intrinsic::View.of([Closure::new([ROW], ROW.get()).into()]);
        assert_eq!(marks(Type::WORD, view.into()), [(false, false)]);
    }

    #[test]
    fn unused_variables_go_in_one_pass_unless_their_values_have_effects() {
        let [first, second] = ["first", "second"].map(Name::fresh);
        let chain = |value| [first.bind(value), second.bind(first.get())].into();
        assert_eq!(marks(Type::WORD, chain(ROW.get())), [(false, false)]);
        assert_eq!(marks(Type::WORD, chain(ROW.get().tried())), [(true, false), (false, false)]);
    }
}

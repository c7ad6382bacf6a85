//! Walks over code.

use super::{Binding, Block, Expr, If, Name, Operator, Pattern, Statement};

#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Expr(&'a Expr),
    Statement(&'a Statement),
    Block(&'a Block),
}

pub(crate) enum NodeMut<'a> {
    Expr(&'a mut Expr),
    Statement(&'a mut Statement),
    Block(&'a mut Block),
}

/// Visits what is directly in a node, in the order of the code, by shared or by mutable reference.
macro_rules! children {
    ($node:expr, $visit:ident, $Node:ident $(, $mutable:tt)?) => {
        match $node {
            $Node::Block(Block { statements, value }) => {
                IntoIterator::into_iter(statements).for_each(|it| $visit($Node::Statement(it)));
                IntoIterator::into_iter(value).for_each(|it| $visit($Node::Expr(it)));
            }
            $Node::Expr(Expr::Literal(_) | Expr::Variable(_))
            | $Node::Statement(Statement::Comment(_) | Statement::Break | Statement::Return(None)) => {}
            $Node::Expr(Expr::Apply(_, operands)) => {
                IntoIterator::into_iter(operands).for_each(|it| $visit($Node::Expr(it)));
            }
            $Node::Expr(Expr::If(choice)) => {
                let If { condition, then, otherwise } = & $($mutable)? **choice;
                $visit($Node::Expr(condition));
                $visit($Node::Block(then));
                $visit($Node::Block(otherwise));
            }
            $Node::Expr(Expr::Match(subject, arms)) => {
                $visit($Node::Expr(subject));
                for arm in arms {
                    IntoIterator::into_iter(& $($mutable)? arm.guard).for_each(|it| $visit($Node::Expr(it)));
                    $visit($Node::Block(& $($mutable)? arm.body));
                }
            }
            $Node::Expr(Expr::Block(block)) => $visit($Node::Block(block)),
            $Node::Expr(Expr::Closure(closure)) => $visit($Node::Block(& $($mutable)? closure.body)),
            $Node::Statement(
                Statement::Let(_, _, one) | Statement::Do(one) | Statement::Return(Some(one)),
            ) => $visit($Node::Expr(one)),
            $Node::Statement(Statement::Assign(place, _, value)) => {
                $visit($Node::Expr(value));
                $visit($Node::Expr(place));
            }
            $Node::Statement(Statement::For(each)) => {
                $visit($Node::Expr(& $($mutable)? each.start));
                $visit($Node::Expr(& $($mutable)? each.end));
                $visit($Node::Block(& $($mutable)? each.body));
            }
            $Node::Statement(Statement::While(condition, body)) => {
                IntoIterator::into_iter(condition).for_each(|it| $visit($Node::Expr(it)));
                $visit($Node::Block(body));
            }
            $Node::Statement(Statement::Parts(parts)) => {
                IntoIterator::into_iter(& $($mutable)? parts.blocks).for_each(|it| $visit($Node::Block(it)));
            }
        }
    };
}

impl<'a> Node<'a> {
    pub(crate) fn children(self, visit: &mut impl FnMut(Node<'a>)) {
        children!(self, visit, Node);
    }

    /// Visits this node and then all inside it.
    pub(crate) fn walk(self, visit: &mut impl FnMut(Node<'a>)) {
        visit(self);
        self.children(&mut |child| child.walk(visit));
    }

    pub(crate) fn any(self, holds: impl Fn(Node<'a>) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |node| found |= holds(node));
        found
    }

    /// How many expressions and statements it has.
    pub(crate) fn size(self) -> usize {
        let mut size = 0;
        self.walk(&mut |node| size += usize::from(!matches!(node, Node::Block(_))));
        size
    }

    /// Visits the function of each call.
    pub(crate) fn calls(self, visit: &mut impl FnMut(&'a Name)) {
        self.walk(&mut |node| {
            if let Node::Expr(Expr::Apply(Operator::Call(function), _)) = node {
                visit(function);
            }
        });
    }

    /// Might it do more than work out a value?
    pub(crate) fn has_effect(self) -> bool {
        self.any(|node| match node {
            Node::Expr(Expr::Apply(Operator::Intrinsic(intrinsic), _)) => intrinsic.has_effect(),
            Node::Expr(Expr::Apply(operator, _)) => {
                matches!(operator, Operator::Try | Operator::Call(_))
            }
            Node::Statement(statement) => {
                !matches!(statement, Statement::Let(..) | Statement::Do(_))
            }
            Node::Expr(_) | Node::Block(_) => false,
        })
    }
}

impl NodeMut<'_> {
    pub(crate) fn children(self, visit: &mut impl FnMut(NodeMut)) {
        children!(self, visit, NodeMut, mut);
    }

    /// Visits all inside this node and then the node, so that what `visit` puts in is not visited.
    pub(crate) fn rewrite(mut self, visit: &mut impl FnMut(NodeMut)) {
        let inner = match &mut self {
            Self::Expr(expr) => NodeMut::Expr(expr),
            Self::Statement(statement) => NodeMut::Statement(statement),
            Self::Block(block) => NodeMut::Block(block),
        };
        inner.children(&mut |child| child.rewrite(visit));
        visit(self);
    }
}

impl Expr {
    /// Moves it out, to be replaced.
    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, super::build::boolean(false))
    }
}

impl Pattern {
    pub(crate) fn bindings(&mut self, visit: &mut impl FnMut(&mut Binding)) {
        match self {
            Self::Bind(binding) => visit(binding),
            Self::OneOf(parts) | Self::Tuple(parts) | Self::Array(parts) => {
                parts.iter_mut().for_each(|part| part.bindings(visit));
            }
            Self::Some(inner) | Self::Ok(inner) | Self::Err(inner) => inner.bindings(visit),
            Self::Event(_, members) => members.iter_mut().for_each(|it| it.1.bindings(visit)),
            Self::Any | Self::Literal(_) | Self::Range(_) | Self::Stop(_) => {}
        }
    }

    /// Is it a variable that nothing uses, or no variable at all?
    pub(crate) fn is_unused(&self) -> bool {
        matches!(self, Self::Any | Self::Bind(Binding { is_used: false, .. }))
    }
}

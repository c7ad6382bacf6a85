//! Which nodes there are, which is the main one, and which never end for calling themselves.

use rustc_hash::FxHashSet;

use super::{Checked, Checker};
use crate::{
    frontend::lustre::tree::NodeId,
    graph, limits,
    source::{Class, Problem, Problems, spelling},
};

impl Checker<'_> {
    /// Checks every node, and gives the main one.
    pub(super) fn check_nodes(&mut self) -> Checked<NodeId> {
        let nodes = &self.file.nodes;
        for (position, node) in nodes.iter().enumerate() {
            if let Some(first) = self.declared_nodes.insert(&node.name.text, position) {
                self.declared_twice(&node.name, nodes[first].name.span);
            }
        }
        let order = self.callees_first()?;
        let main = self.find_main();
        self.main = main.ok();
        for position in order {
            if Some(position) == self.main
                || !nodes[position].inputs.iter().any(|group| group.is_constant)
            {
                let _ = self.instance(position, &[]);
            } else {
                self.check_without_constants(position);
            }
        }
        self.instance(main?, &[])
    }

    /// A node whose sizes depend on its `const` parameters can be checked only where it is called.
    fn check_without_constants(&mut self, position: usize) {
        let before = std::mem::take(self.problems);
        let known: FxHashSet<_> = self.instances.keys().cloned().collect();
        self.lacked_a_constant = false;
        let _ = self.instance(position, &[]);
        let found: Problems = std::mem::replace(self.problems, before);
        if self.lacked_a_constant {
            // Their errors are dropped, and have to come up again if they are really called.
            let is_sound = |id: &NodeId| !self.summaries[id.0].is_faulty;
            self.instances
                .retain(|key, result| result.as_ref().is_ok_and(is_sound) || known.contains(key));
        } else {
            self.problems.merge(found);
        }
    }

    fn callees_first(&mut self) -> Checked<Vec<usize>> {
        let nodes = &self.file.nodes;
        let callees = |node: &crate::frontend::lustre::ast::Node| {
            node.callees
                .iter()
                .filter_map(|name| self.declared_nodes.get(name.text.as_str()).copied())
                .collect()
        };
        let edges: Vec<Vec<usize>> = nodes.iter().map(callees).collect();
        let order = graph::sorted(&edges).map_err(|cycle| {
            let names: Vec<&str> = cycle
                .iter()
                .chain(&cycle[..1])
                .map(|&node| nodes[node].name.text.as_str())
                .collect();
            let call = nodes[cycle[0]]
                .callees
                .iter()
                .find(|name| name.text == names[1])
                .unwrap_or(&nodes[cycle[0]].name);
            let problem = Problem::error(call.span, format!("`{}` calls itself", names[0]))
                .cycle(names, "calls");
            self.fail(
                Class::Definition,
                problem.help(
                    "static recursion is not supported; an iterator such as `map` or `red` may do",
                ),
            )
        })?;
        let mut depths = vec![1; nodes.len()];
        for &node in &order {
            depths[node] += edges[node].iter().map(|&callee| depths[callee]).max().unwrap_or(0);
            if depths[node] > limits::NESTING {
                let message = format!("calls are nested more than {} deep", limits::NESTING);
                return Err(self.fail(Class::Limit, Problem::error(nodes[node].name.span, message)));
            }
        }
        Ok(order)
    }

    fn find_main(&mut self) -> Checked<usize> {
        let nodes = &self.file.nodes;
        let names: Vec<&str> = nodes.iter().map(|node| node.name.text.as_str()).collect();
        if let Some(root) = &self.options.root {
            return self.declared_nodes.get(root.as_str()).copied().ok_or_else(|| {
                let problem = Problem::unplaced(format!("there is no node `{root}`"));
                self.fail(Class::Definition, problem.suggest_or_list(root, "the nodes are", &names))
            });
        }
        for is_marked in [
            |node: &crate::frontend::lustre::ast::Node| node.is_marked_main,
            |node: &crate::frontend::lustre::ast::Node| node.is_main,
        ] {
            let marked: Vec<usize> =
                (0..nodes.len()).filter(|&node| is_marked(&nodes[node])).collect();
            if let [_, second, ..] = *marked {
                let marked: Vec<&str> = marked.iter().map(|&node| names[node]).collect();
                let problem = Problem::error(
                    nodes[second].name.span,
                    format!("{} are each marked as the main node", spelling::list(&marked)),
                );
                return Err(
                    self.fail(Class::Definition, problem.help("pick one with the option `root`"))
                );
            }
            if let [only] = *marked {
                return Ok(only);
            }
        }
        let called: FxHashSet<&str> =
            nodes.iter().flat_map(|node| &node.callees).map(|name| name.text.as_str()).collect();
        let main = self
            .declared_nodes
            .get("main")
            .copied()
            .or(names.iter().rposition(|name| !called.contains(name)));
        main.ok_or_else(|| {
            self.fail(Class::Definition, Problem::unplaced("the program has no node"))
        })
    }
}

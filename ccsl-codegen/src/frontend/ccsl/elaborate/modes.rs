//! Expands a block of modes.

use super::{Expander, Labels, scope::Scope};
use crate::{
    frontend::ccsl::{
        ast,
        network::{Mode, Modes, Part},
    },
    ir::{self, Condition, Life},
    source::{Problem, Reported},
};

impl<'a> Expander<'a, '_, '_> {
    pub(super) fn modes(
        &mut self,
        block: &'a ast::Modes,
        scope: &Scope<'a, '_>,
    ) -> Result<Modes, Reported> {
        if self.is_in_mode || block.modes.is_empty() {
            let cause = if self.is_in_mode {
                "a relation that is used inside a mode cannot have modes"
            } else {
                "a `modes` block needs at least one mode"
            };
            return Err(self.error(Problem::error(block.header, cause)));
        }
        let label = format!("{}{}", scope.prefix, block.name.text);
        let origin = self.origin(label.clone(), block.header, &block.docs)?;
        let mut names = Labels::default();
        block.modes.iter().try_for_each(|mode| self.label(&mode.name, &mut names))?;
        let modes = block.modes.iter().map(|mode| self.mode(mode, block, &label, scope)).collect();

        let builder = &mut self.shared.builder;
        let present = builder.new_state(&label, "mode", ir::Type::Int, ir::Value::Int(0));
        let named = block.modes.iter().map(|mode| (mode.name.text.clone(), mode.docs.to_vec()));
        builder.controller.mode_sets.push(ir::ModeSet {
            name: label,
            docs: block.docs.to_vec(),
            modes: named.collect(),
            present,
        });
        Ok(Modes { origin, set: builder.controller.mode_sets.len() - 1, modes })
    }

    fn mode(
        &mut self,
        mode: &'a ast::Mode,
        block: &ast::Modes,
        block_label: &str,
        scope: &Scope<'a, '_>,
    ) -> Mode {
        let (label, first_clock) = (
            format!("{block_label}.{}", mode.name.text),
            self.shared.builder.controller.clocks.len(),
        );
        let (prefix, mut parts, mut labels) = (format!("{label}."), Vec::new(), Labels::default());
        self.is_in_mode = true;
        self.shared.kills.open(&self.shared.builder, false);
        for constraint in &mode.constraints {
            let _ = self.constraint(constraint, &prefix, &mut labels, scope, &mut parts);
        }
        parts.push(Part::Foreign(Life {
            stop: self.shared.kills.close(&mut self.shared.builder),
            ..Life::new(Condition::FALSE)
        }));
        self.is_in_mode = false;

        let known: Vec<&str> = block.modes.iter().map(|mode| mode.name.text.as_str()).collect();
        let mut exits = Vec::new();
        for (trigger, target) in &mode.exits {
            let position = known.iter().position(|name| *name == target.text).ok_or_else(|| {
                let problem = Problem::error(
                    target.span,
                    format!("`{}` has no mode `{}`", block.name.text, target.text),
                );
                self.error(problem.suggest_or_list(&target.text, "it has", &known))
            });
            exits.extend(scope.node(trigger, self.problems()).ok().zip(position.ok()));
        }
        Mode { label, parts, exits, own_clocks: self.shared.builder.clocks_since(first_clock) }
    }
}

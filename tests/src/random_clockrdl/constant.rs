//! Values that are worked out at compile time, where a fault would be an error.

use super::{Construct, code::Code, scope::Scope, types::Type};

/// `@` stands for the function's name. Each takes a number from 0 to 6 and gives an integer.
const RECURSIONS: &[&str] = &[
    "def @(n) { return n < 2 ? n : @(n - 1) + @(n - 2) }",
    "def @(n) { if n = 0 { return 1 } return n * @(n - 1) }",
    "def @(n) { return n = 0 ? 0 : 1 - @_other(n - 1) }\ndef @_other(n) { return n = 0 ? 2 : @(n - 1) }",
    // Its queue outgrows every capacity, which holds only at run time.
    "def @(n) { return @_fill({||} n + 17).size - 17 }\n\
     def @_fill(q n) { if n = 0 { return q } q.add(n) return @_fill(q, n - 1) }",
];

/// Only at compile time can the size of an array be a function's parameter.
const RAMP: &str = "def @(n step) { var a := array(n) i := 1; while i < n { a[i] := a[i - 1] + step i += 1 } return a }";

impl Scope<'_> {
    /// A default or an argument.
    pub(super) fn constant(&mut self, ty: &Type) -> Code {
        let draft = self.draft;
        let can_define = self.mode.calls > 0;
        match ty {
            Type::Int if can_define && draft.maybe(7, Construct::CompileTimeRecursion) => {
                let name = self.define_from(draft.pick(RECURSIONS));
                return Code::atom(format!("{name}({})", draft.below(7)));
            }
            Type::Array(element, size)
                if **element == Type::Int
                    && can_define
                    && draft.maybe(20, Construct::CompileTimeSize) =>
            {
                let name = self.define_from(RAMP);
                return Code::atom(format!(
                    "{name}({size}, {})",
                    draft.pick(&[1, -64, 128, 40_000])
                ));
            }
            _ => {}
        }
        if draft.chance(10)
            && let Some(call) = self.call(Some(ty), 1)
        {
            draft.note(Construct::CompileTimeFunction);
            return call;
        }
        if draft.chance(25) { self.expression(ty, 2) } else { self.literal(ty, 0) }
    }

    fn define_from(&mut self, template: &str) -> String {
        let name = self.draft.fresh("build");
        self.definitions.push(template.replace('@', &name));
        name
    }
}

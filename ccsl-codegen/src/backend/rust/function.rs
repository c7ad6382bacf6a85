//! Functions and methods.

use askama::Template;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{data::Static, names, printer::Printer};
use crate::lir::{Function, Inlining, Interface, Pattern, THIS, Type};

#[derive(Template)]
#[template(path = "function.rs.j2", escape = "none")]
struct FunctionItem<'a> {
    docs: &'a [String],
    attribute: &'static str,
    name: Ident,
    parameters: Vec<TokenStream>,
    result: Option<TokenStream>,
    body: TokenStream,
}

/// All the code of a machine.
pub(super) struct CodeItems {
    /// For the `impl` of the runtime's trait.
    pub(super) methods: String,
    /// The functions, tables and constants that those use.
    pub(super) helpers: String,
}

impl Printer<'_> {
    pub(super) fn code(&mut self) -> askama::Result<CodeItems> {
        let machine = self.machine;
        let methods =
            machine.methods.iter().map(|it| self.function(it, true)).collect::<Result<_, _>>()?;
        // Callers first.
        let mut helpers: String = machine
            .functions
            .iter()
            .rev()
            .map(|it| self.function(it, false))
            .collect::<Result<_, _>>()?;
        for table in &machine.tables {
            let (ty, value) = (self.ty(&table.ty), self.expr(&table.value));
            helpers += &format!(
                "const {}: {ty} = {};\n",
                self.items[&table.name],
                value.into_token_stream()
            );
        }
        for Static { name, ty, value } in &self.data.statics {
            helpers += &format!("static {name}: {ty} = {value};\n");
        }
        Ok(CodeItems { methods, helpers })
    }

    fn function(&mut self, function: &Function, is_method: bool) -> askama::Result<String> {
        let parameters =
            function.parameters.iter().map(|it| self.parameter(it, is_method)).collect();
        let item = FunctionItem {
            docs: &function.docs,
            attribute: match function.inlining {
                Inlining::Allowed => "#[inline]",
                Inlining::Unhinted | Inlining::UnlessSmaller => "",
                Inlining::Always => "#[inline(always)]",
                Inlining::Never => "#[inline(never)]",
            },
            name: if is_method {
                names::ident(function.name.hint())
            } else {
                self.items[&function.name].clone()
            },
            parameters,
            result: (function.result != Type::UNIT).then(|| self.ty(&function.result)),
            body: self.block(&function.body),
        };
        self.end_function();
        Ok(match function.inlining {
            Inlining::UnlessSmaller => {
                self.audience.in_macro("rt::inline_unless_smaller", &item.render()?)
            }
            _ => item.render()? + "\n",
        })
    }

    fn parameter(&mut self, (pattern, ty): &(Pattern, Type), is_method: bool) -> TokenStream {
        let name = match pattern {
            // Nothing of a controller's takes `self`, so that it does not show among the user's methods.
            Pattern::Bind(binding)
                if is_method
                    && binding.name == THIS
                    && !matches!(self.machine.interface, Interface::Controller(_)) =>
            {
                self.variables.insert(THIS, names::ident("self"));
                return quote!(&mut self);
            }
            Pattern::Bind(binding) if !binding.is_used => {
                format_ident!("_{}", self.variable(&binding.name)).into_token_stream()
            }
            _ => self.pattern(pattern),
        };
        let ty = match ty {
            Type::Reference { target, is_mutable } if is_method && **target == Type::Machine => {
                if *is_mutable {
                    quote!(&mut Self)
                } else {
                    quote!(&Self)
                }
            }
            _ => self.ty(ty),
        };
        quote!(#name: #ty)
    }
}

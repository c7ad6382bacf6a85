//! Statements, blocks and patterns.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{
    expression::symbol,
    names,
    printer::Printer,
    syntax::{Code, Precedence},
};
use crate::{
    ir::Stop,
    lir::{Arm, Binding, Block, Closure, Expr, For, If, Pattern, Statement, build::boolean},
};

impl Printer<'_> {
    /// Without its braces.
    pub(super) fn block(&mut self, block: &Block) -> TokenStream {
        let mut tokens: TokenStream =
            block.statements.iter().map(|it| self.statement(it)).collect();
        tokens.extend(block.value.iter().map(|value| self.expr(value).into_token_stream()));
        tokens
    }

    /// In braces, unless it is only a value.
    fn body(&mut self, block: &Block) -> TokenStream {
        let code = self.block(block);
        if block.statements.is_empty() && block.value.is_some() { code } else { quote!({ #code }) }
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Comment(text) => self.audience.comment(text),
            Statement::Let(pattern, ty, value) => {
                let (value, ty) = (self.expr(value), ty.as_ref().map(|ty| self.ty(ty)).into_iter());
                let pattern = self.pattern(pattern);
                quote!(let #pattern #(: #ty)* = #value;)
            }
            Statement::Assign(place, operator, value) => {
                let (place, value) = (self.expr(place), self.expr(value));
                let operator = operator.map_or(String::new(), |it| symbol(it).1.to_string());
                let operator = format!("{operator}=").parse::<TokenStream>().ok();
                quote!(#place #operator #value;)
            }
            Statement::Do(Expr::Block(block))
                if !block.statements.iter().any(|it| matches!(it, Statement::Let(..))) =>
            {
                self.block(block)
            }
            Statement::Do(expr @ (Expr::If(_) | Expr::Match(..) | Expr::Block(_))) => {
                self.expr(expr).into_token_stream()
            }
            Statement::Do(expr) => {
                let expr = self.expr(expr);
                quote!(#expr;)
            }
            Statement::For(each) => {
                let For { counter, start, end, is_descending, body } = &**each;
                let [start, end] = [start, end].map(|it| self.expr(it).at(Precedence::Sum));
                let range = if *is_descending {
                    quote!((#start..#end).rev())
                } else {
                    quote!(#start..#end)
                };
                let (counter, body) = (self.pattern(counter), self.block(body));
                quote!(for #counter in #range { #body })
            }
            Statement::While(condition, body) => {
                match (condition.as_ref().map(|it| self.expr(it)), self.block(body)) {
                    (Some(condition), body) => quote!(while #condition { #body }),
                    (None, body) => quote!(loop { #body }),
                }
            }
            Statement::Break => quote!(break;),
            Statement::Return(value) => {
                let value = value.as_ref().map(|value| self.expr(value));
                quote!(return #value;)
            }
            Statement::Parts(parts) => parts.blocks.iter().map(|block| self.block(block)).collect(),
        }
    }

    pub(super) fn choice(&mut self, If { condition, then, otherwise }: &If) -> Code {
        let (condition, then, rest) =
            (self.expr(condition), self.block(then), self.block(otherwise));
        let rest = match (otherwise.statements.as_slice(), &otherwise.value) {
            ([], None) => quote!(),
            ([], Some(Expr::If(_))) | ([Statement::Do(Expr::If(_))], None) => quote!(else #rest),
            _ => quote!(else { #rest }),
        };
        Code::new(Precedence::Loose, quote!(if #condition { #then } #rest))
    }

    pub(super) fn selection(&mut self, subject: &Expr, arms: &[Arm]) -> Code {
        let subject = self.expr(subject);
        if let [
            Arm { pattern, guard: None, body, .. },
            Arm { pattern: Pattern::Any, body: rest, .. },
        ] = arms
            && (body, rest) == (&boolean(true).into(), &boolean(false).into())
        {
            let pattern = self.pattern(pattern);
            return Code::tight(quote!(::core::matches!(#subject, #pattern)));
        }
        if let [
            Arm { pattern, guard: None, body, .. },
            Arm { pattern: Pattern::Any, body: rest, .. },
        ] = arms
            && rest.is_empty()
            && !matches!(pattern, Pattern::Literal(_) | Pattern::Range(_) | Pattern::OneOf(_))
        {
            let (pattern, body) = (self.pattern(pattern), self.block(body));
            return Code::new(Precedence::Loose, quote!(if let #pattern = #subject { #body }));
        }
        let arms = arms.iter().map(|Arm { comment, pattern, guard, body }| {
            let comment = comment.as_ref().map(|text| self.audience.arm_comment(text));
            let (pattern, guard) =
                (self.pattern(pattern), guard.as_ref().map(|it| self.expr(it)).into_iter());
            let body = self.body(body);
            quote!(#comment #pattern #(if #guard)* => #body,)
        });
        Code::new(Precedence::Loose, quote!(match #subject { #(#arms)* }))
    }

    pub(super) fn closure(
        &mut self,
        Closure { parameters, result, body, is_always_inlined }: &Closure,
    ) -> Code {
        let parameters = Vec::from_iter(parameters.iter().map(|(pattern, ty)| {
            let (pattern, ty) =
                (self.pattern(pattern), ty.as_ref().map(|ty| self.ty(ty)).into_iter());
            quote!(#pattern #(: #ty)*)
        }));
        let rest = match result {
            Some(result) => {
                let (result, body) = (self.ty(result), self.block(body));
                quote!(-> #result { #body })
            }
            None => self.body(body),
        };
        let attribute = is_always_inlined.then(|| quote!(#[inline(always)]));
        Code::new(Precedence::Prefix, quote!(#attribute |#(#parameters),*| #rest))
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> TokenStream {
        let mut all =
            |parts: &[Pattern]| Vec::from_iter(parts.iter().map(|part| self.pattern(part)));
        match pattern {
            Pattern::Any => quote!(_),
            Pattern::Bind(binding) => self.binding(binding),
            Pattern::Literal(literal) => self.literal(literal).into_token_stream(),
            Pattern::Range(range) => {
                let [start, end] = [*range.start(), *range.end()].map(Literal::i64_unsuffixed);
                quote!(#start..=#end)
            }
            Pattern::OneOf(parts) => {
                let parts = all(parts);
                quote!(#(#parts)|*)
            }
            Pattern::Tuple(parts) => {
                let parts = all(parts);
                quote!((#(#parts,)*))
            }
            Pattern::Array(parts) => {
                let parts = all(parts);
                quote!([#(#parts),*])
            }
            Pattern::Some(inner) => self.wrapped(quote!(rt::Some), inner),
            Pattern::Ok(inner) => self.wrapped(quote!(rt::Ok), inner),
            Pattern::Err(inner) => self.wrapped(quote!(rt::Err), inner),
            Pattern::Stop(Stop::Overflow) => quote!(rt::Stop::Overflow),
            Pattern::Stop(Stop::DivisionByZero) => quote!(rt::Stop::DivisionByZero),
            Pattern::Event(event, members) => {
                let patterns = Vec::from_iter(members.iter().map(|member| self.pattern(&member.1)));
                let (enumeration, variant) = (&self.enumeration, &self.variants[*event]);
                let (name, fields) = (
                    names::ident(&variant.name),
                    members.iter().map(|it| &variant.members[it.0].name),
                );
                quote!(#enumeration::#name { #(#fields: #patterns,)* .. })
            }
        }
    }

    fn wrapped(&mut self, variant: TokenStream, inner: &Pattern) -> TokenStream {
        let inner = self.pattern(inner);
        quote!(#variant(#inner))
    }

    fn binding(&mut self, binding: &Binding) -> TokenStream {
        if !binding.is_used {
            return quote!(_);
        }
        let is_new = !self.variables.contains_key(&binding.name);
        let mut name = self.variable(&binding.name);
        if binding.has_dead_stores && is_new {
            // rustc forgives a value that is never read only behind an underscore.
            name = format_ident!("_{name}");
            self.variables.insert(binding.name.clone(), name.clone());
        }
        let mutable = binding.is_mutable.then(|| quote!(mut));
        quote!(#mutable #name)
    }
}

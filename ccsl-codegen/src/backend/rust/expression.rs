//! Expressions.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{
    printer::Printer,
    syntax::{Code, Precedence, hex, integer, number, row_literal, struct_literal},
};
use crate::{
    ir::{Arithmetic, Comparison},
    lir::{Binary, Constant, Expr, Literal, Operator},
};

/// A mask of more clocks is a number.
pub(super) const MOST_NAMED_CLOCKS: usize = 6;

impl Printer<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Code {
        match expr {
            Expr::Literal(literal) => self.literal(literal),
            Expr::Variable(name) => Code::tight(self.variable(name)),
            Expr::Apply(operator, operands) => self.apply(operator, operands),
            Expr::If(choice) => self.choice(choice),
            Expr::Match(subject, arms) => self.selection(subject, arms),
            Expr::Block(block) => {
                let block = self.block(block);
                Code::new(Precedence::Loose, quote!({ #block }))
            }
            Expr::Closure(closure) => self.closure(closure),
        }
    }

    pub(super) fn exprs(&mut self, exprs: &[Expr]) -> Vec<Code> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// To stand before a `.` or an index, which follow references by themselves.
    pub(super) fn receiver(&mut self, expr: &Expr) -> TokenStream {
        match expr {
            Expr::Apply(Operator::Dereference, reference) => self.expr(&reference[0]),
            _ => self.expr(expr),
        }
        .at(Precedence::Tight)
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Code {
        match literal {
            Literal::Bool(value) => Code::tight(value),
            Literal::Integer(value) => integer(*value),
            Literal::Bits(bits) => Code::tight(hex(*bits)),
            Literal::Word(u32::MAX) => Code::tight(quote!(u32::MAX)),
            Literal::Word(word) => Code::tight(word),
            Literal::Row(bits) => Code::tight(row_literal(bits)),
            Literal::Mask { clocks, start } => self.mask(clocks, *start),
            Literal::Constant(constant) => Code::tight(self.constant(*constant)),
            Literal::Value(value, ty) => self.data.literal(value, ty),
            Literal::Static(value, ty) => Code::tight(self.data.table(value, ty)),
            Literal::Stored(value, variable) => self.data.stored_literal(value, variable),
            Literal::Table(name) => Code::tight(&self.items[name]),
        }
    }

    fn mask(&mut self, clocks: &[usize], start: usize) -> Code {
        let mut clocks = clocks.to_vec();
        clocks.sort_unstable();
        clocks.dedup();
        let named = clocks.iter().filter(|_| clocks.len() <= MOST_NAMED_CLOCKS).map(|&clock| {
            let (clock, offset) = (self.constant(Constant::Clock(clock)), number(start));
            let bit =
                if start == 0 { quote!(1 << #clock) } else { quote!(1 << (#clock - #offset)) };
            Code::new(Precedence::Shift, bit)
        });
        named.reduce(|all, bit| all.infix(Precedence::BitOr, &quote!(|), &bit)).unwrap_or_else(
            || Code::tight(hex(clocks.iter().map(|clock| 1 << (clock - start)).sum())),
        )
    }

    fn apply(&mut self, operator: &Operator, operands: &[Expr]) -> Code {
        match (operator, operands) {
            (Operator::Intrinsic(intrinsic), _) => return self.intrinsic(intrinsic, operands),
            (Operator::Borrow { .. }, [Expr::Apply(Operator::Dereference, reference)]) => {
                return self.expr(&reference[0]);
            }
            (
                Operator::Field(_)
                | Operator::Member(..)
                | Operator::Item(_)
                | Operator::Part(_)
                | Operator::Input(_),
                _,
            ) => {
                let (whole, selector) = (self.receiver(&operands[0]), self.selector(operator));
                return Code::tight(quote!(#whole #selector));
            }
            _ => {}
        }
        let values = self.exprs(operands);
        Code::tight(match operator {
            Operator::Not => return values[0].prefixed(quote!(!)),
            Operator::Negate => {
                return Code::tight(values[0].at(Precedence::Tight)).prefixed(quote!(-));
            }
            Operator::Dereference => return values[0].prefixed(quote!(*)),
            Operator::Borrow { is_mutable: true } => return values[0].prefixed(quote!(&mut)),
            Operator::Borrow { .. } => return values[0].prefixed(quote!(&)),
            Operator::Binary(binary) => {
                let (precedence, symbol) = symbol(*binary);
                return values[0].infix(precedence, &symbol, &values[1]);
            }
            Operator::Cast(ty) => {
                let (value, ty) = (values[0].at(Precedence::Tight), self.ty(ty));
                return Code::new(Precedence::Loose, quote!(#value as #ty));
            }
            Operator::Build(ty) => return self.data.build(&values, ty),
            Operator::Outputs => {
                return struct_literal(&self.ports[1].0, &self.ports[1].1, &values);
            }
            Operator::Array => quote!([#(#values),*]),
            Operator::Repeat(length) => {
                let length = number(*length);
                quote!([#(#values)*; #length])
            }
            Operator::Tuple => quote!((#(#values,)*)),
            Operator::Widen(ty) => {
                let ty = self.ty(ty);
                quote!(#ty::from(#(#values)*))
            }
            Operator::Some => quote!(rt::Some(#(#values)*)),
            Operator::None => quote!(rt::None),
            Operator::Ok if values.is_empty() => quote!(rt::Ok(())),
            Operator::Ok => quote!(rt::Ok(#(#values)*)),
            Operator::Err => quote!(rt::Err(#(#values)*)),
            Operator::Try => {
                let value = values[0].at(Precedence::Tight);
                quote!(#value?)
            }
            Operator::Call(function) => {
                let function = &self.items[function];
                quote!(#function(#(#values),*))
            }
            _ => quote!(),
        })
    }

    /// What follows a whole to select a part of it.
    fn selector(&mut self, operator: &Operator) -> TokenStream {
        let part = match operator {
            Operator::Field(name) => self.fields[name].to_token_stream(),
            Operator::Member(ty, position) => {
                self.data.record(ty).fields[*position].name.to_token_stream()
            }
            Operator::Input(position) => self.ports[0].1[*position].to_token_stream(),
            Operator::Part(position) | Operator::Item(position) => {
                number(*position).into_token_stream()
            }
            _ => quote!(),
        };
        if matches!(operator, Operator::Item(_)) { quote!([#part]) } else { quote!(.#part) }
    }
}

pub(super) fn symbol(operator: Binary) -> (Precedence, TokenStream) {
    match operator {
        Binary::And => (Precedence::And, quote!(&&)),
        Binary::Or => (Precedence::Or, quote!(||)),
        Binary::BitAnd => (Precedence::BitAnd, quote!(&)),
        Binary::BitOr => (Precedence::BitOr, quote!(|)),
        Binary::ShiftRight => (Precedence::Shift, quote!(>>)),
        Binary::Compare(Comparison::Equal) => (Precedence::Comparison, quote!(==)),
        Binary::Compare(Comparison::NotEqual) => (Precedence::Comparison, quote!(!=)),
        Binary::Compare(Comparison::Less) => (Precedence::Comparison, quote!(<)),
        Binary::Compare(Comparison::LessOrEqual) => (Precedence::Comparison, quote!(<=)),
        Binary::Compare(Comparison::Greater) => (Precedence::Comparison, quote!(>)),
        Binary::Compare(Comparison::GreaterOrEqual) => (Precedence::Comparison, quote!(>=)),
        Binary::Arithmetic(Arithmetic::Add) => (Precedence::Sum, quote!(+)),
        Binary::Arithmetic(Arithmetic::Subtract) => (Precedence::Sum, quote!(-)),
        Binary::Arithmetic(Arithmetic::Multiply) => (Precedence::Product, quote!(*)),
        Binary::Arithmetic(Arithmetic::Divide) => (Precedence::Product, quote!(/)),
        Binary::Arithmetic(Arithmetic::Remainder) => (Precedence::Product, quote!(%)),
    }
}

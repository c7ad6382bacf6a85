//! The intrinsics, as calls of `ccsl_rt::__private` and of `core`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{
    data::narrow_name,
    names,
    printer::Printer,
    syntax::{Code, hex, number, row_type},
};
use crate::{
    ir::{self, Arithmetic, End, Failure, Number},
    lir::{Expr, Intrinsic, Literal, Operator, Type},
};

enum Spelling {
    /// In the runtime's module.
    Function(&'static str),
    /// Of the first operand.
    Method(&'static str),
    /// The same, from the trait `Bits`.
    RowMethod(&'static str),
    Path(TokenStream),
    /// See [`Printer::special`].
    Special,
}

impl Printer<'_> {
    pub(super) fn intrinsic(&mut self, intrinsic: &Intrinsic, operands: &[Expr]) -> Code {
        let spelling = self.spelling(intrinsic);
        self.uses_bits |= matches!(spelling, Spelling::RowMethod(_))
            || matches!(
                intrinsic,
                Intrinsic::Zero(_) | Intrinsic::FromWords(_) | Intrinsic::NoBits(_)
            );
        Code::tight(match spelling {
            Spelling::Function(name) => {
                let (name, values) = (names::ident(name), self.exprs(operands));
                quote!(rt::#name(#(#values),*))
            }
            Spelling::Method(name) | Spelling::RowMethod(name) => {
                let (receiver, name, values) =
                    (self.receiver(&operands[0]), names::ident(name), self.exprs(&operands[1..]));
                quote!(#receiver.#name(#(#values),*))
            }
            Spelling::Path(path) => {
                let values = self.exprs(operands);
                quote!(#path(#(#values),*))
            }
            Spelling::Special => self.special(intrinsic, operands),
        })
    }

    fn spelling(&mut self, intrinsic: &Intrinsic) -> Spelling {
        use Intrinsic::*;
        use Spelling::{Function, Method, RowMethod};
        let by_end = |end: &End, first, last| Method(if *end == End::First { first } else { last });
        match intrinsic {
            ColdPath => Function("cold_path"),
            Hint => Function("Hint"),
            ClockSet => Function("clock_set"),
            UnlessFaulty => Function("unless_faulty"),
            Refused => Function("refused"),
            AtLimit => Function("at_limit"),
            NotAnInput => Function("not_an_input"),
            View => Function("View"),
            Outside => Function("outside"),
            Inverted => RowMethod("inverted"),
            Resize => RowMethod("resize"),
            Bit => RowMethod("bit"),
            Word => RowMethod("word"),
            Window => RowMethod("window"),
            WindowAt => RowMethod("window_at"),
            Spread => RowMethod("spread"),
            Put => RowMethod("put"),
            SetWord => RowMethod("set_word"),
            KeepIf => RowMethod("keep_if"),
            KeepFrom => RowMethod("keep_from"),
            KeepWindow => RowMethod("keep_window"),
            KeepListed => RowMethod("keep_listed"),
            Merge => RowMethod("merge"),
            ShiftDown => RowMethod("shift_down"),
            Pack => Function("pack"),
            LanesOf => Function("lanes_of"),
            LanesIf => Function("lanes_if"),
            Blend => Function("blend"),
            Beside => Function("beside"),
            Chain => Function("chain"),
            PreferredView => Function("preferred"),
            Disable => Function("sift"),
            DisableScattered => Function("sift_scattered"),
            Both => Function("both"),
            OnlyOne => Function("only_one"),
            Probe => Function("probe"),
            BestEitherWay => Function("best_either_way"),
            FeasibleEitherWay => Function("feasible_either_way"),
            Specialise => Function("specialise"),
            IsActive => Method("counts"),
            Gather => Method("gather"),
            FirstRefusingLane => Function("first_refusing"),
            Refusing => Function("refusing"),
            Blame => Function("blame"),
            EachLane => Function("each_lane"),
            Planes => Function("Planes"),
            PlanesNonzero => Method("nonzero"),
            PlanesLess => Method("less"),
            PlanesEqual => Method("equal"),
            PlanesOverlap => Method("overlap"),
            PlanesBit => Method("bit"),
            PlanesCount => Method("count"),
            PlanesAssign => Method("assign"),
            PlanesInclude => Method("include"),
            PlanesShift => Method("shift"),
            Checked(operator) => Function(by_operator(
                *operator,
                ["add", "subtract", "multiply", "divide", "remainder"],
            )),
            NarrowedReal => Function("narrowed_real"),
            Position => Function("position"),
            IfKnown => Function("if_known"),
            Attempt => Function("attempt"),
            Spend => Function("spend"),
            Element { is_mutable } => Function(if *is_mutable { "element_mut" } else { "element" }),
            QueueElement { is_mutable } => {
                Method(if *is_mutable { "element_mut" } else { "element" })
            }
            Get { is_mutable } => Method(if *is_mutable { "get_mut" } else { "get" }),
            CountIsBetween => Function("count_is_between"),
            Contains => Method("contains"),
            Peek(end) => by_end(end, "first", "last"),
            Pop(end) => by_end(end, "remove_first", "remove_last"),
            Push(end) => by_end(end, "add_first", "add_last"),
            Size => Method("size"),
            IsEmpty => Method("is_empty"),
            IsFull => Method("is_full"),
            Copy => Method("clone"),
            BorrowText => Method("as_str"),
            OwnText => Function("text"),
            ValueOr => Method("unwrap_or"),
            IsError => Method("is_err"),
            SomeIf => Method("then_some"),
            Occurring => Method("occurring"),
            OnlyEvent => Method("only"),
            VisitEvents => Method("visit"),
            Broken => Function("broken"),
            _ => self.path(intrinsic).map_or(Spelling::Special, Spelling::Path),
        }
    }

    /// The function for an intrinsic that needs a type or a size.
    fn path(&mut self, intrinsic: &Intrinsic) -> Option<TokenStream> {
        let generic = |name: &str, arguments: TokenStream| {
            let name = names::ident(name);
            quote!(rt::#name::<#arguments>)
        };
        let size = |count: &usize| quote::ToTokens::into_token_stream(number(*count));
        Some(match intrinsic {
            Intrinsic::FromWords(bits) => row_item(*bits, "from_words"),
            Intrinsic::NoBits(bits) => row_item(*bits, "none"),
            Intrinsic::Store(bits) => generic("stored", row_type(*bits)),
            Intrinsic::PreferredPhase(bits) => generic("wish", row_type(*bits)),
            Intrinsic::AtMostOne(bits) => generic("at_most_one", row_type(*bits)),
            Intrinsic::FirstRefusingMember(count) => generic("first_refusing_member", size(count)),
            Intrinsic::EachMember(count) => generic("each_member", size(count)),
            Intrinsic::ByLane { lanes, planes } => {
                let (row, planes) = (row_type(*lanes), number(*planes));
                generic("by_lane", quote!(#row, #planes))
            }
            Intrinsic::Slice { start, length } => {
                let [start, length] = [start, length].map(size);
                generic("slice", quote!(_, _, #start, #length))
            }
            Intrinsic::Narrowed(wide, narrow) => {
                let [wide, narrow] = [wide, narrow].map(|ty| self.ty(ty));
                generic("narrowed", quote!(#wide, #narrow))
            }
            Intrinsic::Wrapping(operator, ty) => {
                let names = [
                    "wrapping_add",
                    "wrapping_sub",
                    "wrapping_mul",
                    "quotient_or_zero",
                    "remainder_or_zero",
                ];
                let (ty, name) = (self.ty(ty), names::ident(by_operator(*operator, names)));
                match operator {
                    Arithmetic::Divide | Arithmetic::Remainder => {
                        quote!(<#ty as rt::Integer>::#name)
                    }
                    _ => quote!(#ty::#name),
                }
            }
            Intrinsic::WrappingNegate(ty) => {
                let ty = self.ty(ty);
                quote!(#ty::wrapping_neg)
            }
            Intrinsic::Exact(operator, ty) => {
                let name = names::ident(by_operator(
                    *operator,
                    ["plus", "minus", "times", "over", "modulo"],
                ));
                let ty = self.ty(ty);
                quote!(<#ty as rt::Exact>::#name)
            }
            Intrinsic::Extend(_) => quote!(i32::from),
            Intrinsic::Truncate(narrow) => {
                let name = format_ident!("to_{}", narrow_name(*narrow));
                quote!(rt::#name)
            }
            Intrinsic::Max => quote!(::core::cmp::max),
            Intrinsic::Take => quote!(::core::mem::take),
            Intrinsic::Default => quote!(::core::default::Default::default),
            Intrinsic::Complete => quote!(Self::complete),
            _ => return None,
        })
    }

    /// Those that are more than one call.
    fn special(&mut self, intrinsic: &Intrinsic, operands: &[Expr]) -> TokenStream {
        let mut values = self.exprs(operands).into_iter();
        let (first, second) = (values.next(), values.next());
        match (intrinsic, operands) {
            (Intrinsic::FavoursSize, _) => quote!(rt::FAVOURS_SIZE),
            (Intrinsic::EveryCheck, _) => quote!(rt::EVERY_CHECK),
            (Intrinsic::Zero(bits), _) => row_item(*bits, "ZERO"),
            // A generic parameter would move the reference.
            (Intrinsic::Apart, [Expr::Apply(Operator::Borrow { is_mutable: true }, _), _]) => {
                quote!(rt::apart(&mut *#first, #second))
            }
            (Intrinsic::Apart, _) => quote!(rt::apart(#first, #second)),
            (Intrinsic::MemberItem { is_mutable: true }, _) => quote!(#first.get_mut(#second)?),
            (Intrinsic::MemberItem { .. }, _) => quote!(#first.get(#second)?),
            (Intrinsic::Counters, _) => {
                quote!(rt::Counters { low: #first, high: #second, large: #(#values)* })
            }
            (Intrinsic::Typed(ty @ Type::Row(..=32)), [Expr::Literal(Literal::Bits(bits))]) => {
                format!("{}_{}", hex(*bits), self.ty(ty)).parse().unwrap_or_default()
            }
            (Intrinsic::Typed(ty), _) => {
                let ty = self.ty(ty);
                quote!(::core::convert::identity::<#ty>(#first))
            }
            (Intrinsic::Ensure(Failure::Assertion), _) => {
                quote!(rt::ensure(#first, rt::Fault::AssertionFailed))
            }
            (Intrinsic::Ensure(Failure::FullQueue), _) => {
                quote!(rt::ensure(#first, rt::Fault::FullQueue))
            }
            (Intrinsic::Attribute, _) => quote!(#first.map_err(|fault| (#second, fault))),
            (Intrinsic::RefusalOr, _) => quote!(#first.err().map_or(#second, usize::from)),
            (Intrinsic::Print(types), _) => {
                let values = second
                    .into_iter()
                    .chain(values)
                    .zip(types)
                    .map(|(value, ty)| printed(&value, ty));
                quote!(#first(rt::printed(&[#(#values),*])))
            }
            _ => quote!(),
        }
    }
}

/// A constant or function of the trait `Bits`.
fn row_item(bits: usize, name: &str) -> TokenStream {
    let (row, name) = (row_type(bits), names::ident(name));
    if bits <= 32 { quote!(#row::#name) } else { quote!(<#row>::#name) }
}

fn by_operator(
    operator: Arithmetic,
    [add, subtract, multiply, divide, remainder]: [&str; 5],
) -> &str {
    match operator {
        Arithmetic::Add => add,
        Arithmetic::Subtract => subtract,
        Arithmetic::Multiply => multiply,
        Arithmetic::Divide => divide,
        Arithmetic::Remainder => remainder,
    }
}

/// As a `PrintedValue`.
fn printed(value: &Code, ty: &ir::Type) -> TokenStream {
    match ty {
        ir::Type::Bool => quote!(rt::PrintedValue::Bool(#value)),
        ir::Type::Text(_) => quote!(rt::PrintedValue::Text(#value)),
        ir::Type::Number(Number::F32) => quote!(rt::PrintedValue::F32(#value)),
        ir::Type::Number(Number::F64) => quote!(rt::PrintedValue::F64(#value)),
        ir::Type::Number(Number::U64) => quote!(rt::PrintedValue::Unsigned(#value)),
        ir::Type::Number(Number::I64) => quote!(rt::PrintedValue::Signed(#value)),
        ir::Type::Number(Number::U8 | Number::U16 | Number::U32) => {
            quote!(rt::PrintedValue::Unsigned(u64::from(#value)))
        }
        _ => quote!(rt::PrintedValue::Signed(i64::from(#value))),
    }
}

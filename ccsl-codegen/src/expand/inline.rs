//! Spells a macro's tokens out as text, and finds the way back from a place in that text.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, LineColumn, Spacing, Span, TokenStream, TokenTree};

/// Tokens further apart than this come from elsewhere, through `macro_rules!`.
const WIDEST_GAP: usize = 1000;

pub(super) struct Inline {
    pub(super) text: String,
    pub(super) first_line: usize,
    /// The first `#` that is not that of a `///` comment.
    pub(super) hash: Option<Span>,
    /// Each token's bytes in the text, in order.
    tokens: Vec<(Range<usize>, Span)>,
    closing: Span,
    line: usize,
    previous: Option<(Class, LineColumn)>,
}

/// What decides whether two tokens would run together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Word,
    Punct(Spacing),
    Bracket,
}

impl Inline {
    /// An error past the last token points at `closing`.
    pub(super) fn new(stream: TokenStream, closing: Span) -> Self {
        let first_line = stream
            .clone()
            .into_iter()
            .next()
            .map_or(closing, |first| first.span())
            .start()
            .line
            .max(1);
        let mut inline = Self {
            text: String::new(),
            first_line,
            hash: None,
            tokens: Vec::new(),
            closing,
            line: first_line,
            previous: None,
        };
        inline.add_stream(stream);
        inline
    }

    /// The first and the last token that `range` touches.
    pub(super) fn spans(&self, range: &Range<usize>) -> [Span; 2] {
        let first = self.tokens.partition_point(|(token, _)| token.end <= range.start);
        let last = self
            .tokens
            .partition_point(|(token, _)| token.start < range.end)
            .saturating_sub(1)
            .max(first);
        [first, last].map(|index| self.tokens.get(index).map_or(self.closing, |token| token.1))
    }

    /// Without recursion, since rustc passes on brackets of any depth.
    fn add_stream(&mut self, stream: TokenStream) {
        let mut open = vec![(stream.into_iter().peekable(), None)];
        while let Some((tokens, closing)) = open.last_mut() {
            match tokens.next() {
                None => {
                    if let Some((bracket, span)) = *closing {
                        self.add(bracket, Class::Bracket, span);
                    }
                    open.pop();
                }
                Some(TokenTree::Group(group)) => {
                    let brackets = brackets(&group);
                    if let Some([opening, _]) = brackets {
                        self.add(opening, Class::Bracket, group.span_open());
                    }
                    open.push((
                        group.stream().into_iter().peekable(),
                        brackets.map(|[_, closing]| (closing, group.span_close())),
                    ));
                }
                // A `///` comment arrives as an attribute.
                Some(TokenTree::Punct(punct))
                    if punct.as_char() == '#' && tokens.peek().and_then(doc_comment).is_some() =>
                {
                    let comment = tokens.next().as_ref().and_then(doc_comment).unwrap_or_default();
                    self.add_comment(&comment, punct.span());
                }
                Some(TokenTree::Punct(punct)) => {
                    self.hash = self.hash.or((punct.as_char() == '#').then(|| punct.span()));
                    self.add(&punct.to_string(), Class::Punct(punct.spacing()), punct.span())
                }
                Some(word) => {
                    self.add(word.to_string().trim_start_matches("r#"), Class::Word, word.span())
                }
            }
        }
    }

    fn add_comment(&mut self, comment: &str, span: Span) {
        for line in comment.split(['\n', '\r']) {
            self.previous = Some((Class::Word, span.start()));
            self.add(&format!("/// {line}\n"), Class::Word, span);
            self.tokens.pop();
            self.line += 1;
        }
    }

    /// Positions only make the text look like the source. What it means follows from the tokens alone.
    fn add(&mut self, token: &str, class: Class, span: Span) {
        let start = span.start();
        let touches = match (self.previous, class) {
            // `:=` is two tokens to Rust, and `macro_rules!` forgets that they touched.
            _ if token == "=" && self.text.ends_with(':') => true,
            (None, _) | (Some((Class::Punct(Spacing::Joint), _)), Class::Punct(_)) => true,
            (Some((Class::Word, _)), Class::Word)
            | (Some((Class::Punct(_), _)), Class::Punct(_)) => false,
            (Some((_, end)), _) => end == start,
        };
        let joined = touches && self.previous.is_some();
        if !joined && (self.line + 1..self.line + WIDEST_GAP).contains(&start.line) {
            self.text.push_str(&"\n".repeat(start.line - self.line));
            self.line = start.line;
        } else if !touches {
            self.text.push(' ');
        }
        self.tokens.push((self.text.len()..self.text.len() + token.len(), span));
        self.text.push_str(token);
        self.previous = Some((class, span.end()));
    }
}

fn brackets(group: &Group) -> Option<[&'static str; 2]> {
    // An `$expr` of `macro_rules!` holds together as if in brackets; a path or a literal needs none.
    let has_operator = |token: TokenTree| matches!(token, TokenTree::Punct(punct) if !".:".contains(punct.as_char()));
    match group.delimiter() {
        Delimiter::Brace => Some(["{", "}"]),
        Delimiter::Bracket => Some(["[", "]"]),
        Delimiter::None if !group.stream().into_iter().skip(1).any(has_operator) => None,
        Delimiter::Parenthesis | Delimiter::None => Some(["(", ")"]),
    }
}

/// The text of `[doc = "..."]`.
fn doc_comment(token: &TokenTree) -> Option<String> {
    let TokenTree::Group(group) = token else { return None };
    let attribute: syn::MetaNameValue = syn::parse2(group.stream()).ok()?;
    let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) = attribute.value else {
        return None;
    };
    attribute.path.is_ident("doc").then(|| text.value())
}

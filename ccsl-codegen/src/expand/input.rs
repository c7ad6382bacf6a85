//! The forms that `ccsl!` takes.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{
    Attribute, LitInt, LitStr, Token, Visibility,
    ext::IdentExt,
    meta::ParseNestedMeta,
    parse::{Parse, ParseStream},
    punctuated::Punctuated,
    token,
};

use crate::{
    Dialect, Language, Silent,
    options::{Options, check_queue_capacity},
    source::Problem,
};

const OPTIONS: &[&str] = &[
    "root",
    "name",
    "inputs",
    "include",
    "lang",
    "queue_capacity",
    "loop_limit",
    "silent",
    "dialect",
    "strict",
    "crate",
];
const FORMS: &str = "expected `spec Name { ... }`, `\"file\"`, `struct Name = \"file\";` or `struct Name = clockrdl { ... }`";

pub(super) struct Machines(pub(super) Vec<Machine>);

pub(super) struct Machine {
    pub(super) options: Options,
    /// Where the options that name something in the spec are written.
    pub(super) option_values: Vec<(String, Span)>,
    /// All but `#[ccsl]`.
    pub(super) attributes: Vec<Attribute>,
    /// `None` in the form that is only a path.
    pub(super) visibility: Option<Visibility>,
    pub(super) source: Source,
    /// Mistakes that leave enough to go on with.
    pub(super) errors: Vec<syn::Error>,
}

pub(super) enum Source {
    File(LitStr),
    Text(LitStr),
    Tokens(Group),
    /// `spec Name { ... }`, and the other CCSL items of the invocation that stand before and after it.
    Spec {
        name: Ident,
        tokens: TokenStream,
        preamble: [TokenStream; 2],
    },
}

impl Source {
    pub(super) fn span(&self) -> Span {
        match self {
            Self::File(literal) | Self::Text(literal) => literal.span(),
            Self::Tokens(group) => group.span_open(),
            Self::Spec { name, .. } => name.span(),
        }
    }
}

impl Parse for Machines {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (mut machines, mut items) = (Vec::<(Machine, usize)>::new(), Vec::new());
        while !input.is_empty() || machines.is_empty() {
            match ccsl_item(input)? {
                Some(item) => items.extend(item),
                None => machines.push((input.parse()?, items.len())),
            }
        }
        for (machine, before) in &mut machines {
            if let Source::Spec { preamble, .. } = &mut machine.source {
                *preamble = [&items[..*before], &items[*before..]]
                    .map(|items| items.iter().cloned().collect());
            }
        }
        Ok(Self(machines.into_iter().map(|(machine, _)| machine).collect()))
    }
}

/// An `import`, a `const` or a `relation`, which every `spec` of the invocation can use.
fn ccsl_item(input: ParseStream) -> syn::Result<Option<Vec<TokenTree>>> {
    let ahead = input.fork();
    ahead.call(Attribute::parse_outer)?;
    let keyword = ahead.call(Ident::parse_any).map(|word| word.to_string()).unwrap_or_default();
    if !matches!(keyword.as_str(), "import" | "const" | "relation") {
        return Ok(None);
    }
    input.call(Attribute::parse_outer)?;
    let mut tokens = Vec::new();
    loop {
        let is_last = input.peek(Token![;]) || input.peek(token::Brace);
        tokens.push(input.parse()?);
        if is_last {
            return Ok(Some(tokens));
        }
    }
}

impl Parse for Machine {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (settings, attributes): (Vec<_>, Vec<_>) = input
            .call(Attribute::parse_outer)?
            .into_iter()
            .partition(|attribute| attribute.path().is_ident("ccsl"));
        let (mut options, mut option_values, mut errors) =
            (Options::default(), Vec::new(), Vec::new());
        for setting in settings {
            errors.extend(
                setting
                    .parse_nested_meta(|meta| set_option(&meta, &mut options, &mut option_values))
                    .err(),
            );
        }
        let (visibility, source) = if input.peek(LitStr) {
            (None, Source::File(input.parse()?))
        } else {
            (Some(input.parse()?), declared(input, &mut options, &mut option_values)?)
        };
        if input.parse::<Option<Token![;]>>()?.is_none() {
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(Self { options, option_values, attributes, visibility, source, errors })
    }
}

/// From `spec` or `struct` on.
fn declared(
    input: ParseStream,
    options: &mut Options,
    values: &mut Vec<(String, Span)>,
) -> syn::Result<Source> {
    let span = input.span();
    let keyword =
        input.call(Ident::parse_any).ok().filter(|word| word == "spec" || word == "struct");
    let (keyword, name): (Ident, Ident) =
        (keyword.ok_or_else(|| syn::Error::new(span, FORMS))?, input.parse()?);
    values.push((name.to_string(), name.span()));
    if keyword == "struct" {
        options.name = Some(name.to_string());
        input.parse::<Token![=]>()?;
        return source(input, options);
    }
    (options.language, options.root) = (Some(Language::Ccsl), Some(name.unraw().to_string()));
    let tokens =
        [keyword.into(), name.clone().into(), input.parse::<TokenTree>()?].into_iter().collect();
    Ok(Source::Spec { name, tokens, preamble: Default::default() })
}

fn source(input: ParseStream, options: &mut Options) -> syn::Result<Source> {
    if input.peek(LitStr) {
        return Ok(Source::File(input.parse()?));
    }
    let language: Ident = input.parse().map_err(|error| syn::Error::new(error.span(), FORMS))?;
    options.language = Some(
        Language::named(&language.to_string())
            .map_err(|problem| error_at(language.span(), &problem))?,
    );
    if input.peek(token::Brace) {
        Ok(Source::Tokens(input.parse()?))
    } else if input.peek(LitStr) {
        Ok(Source::Text(input.parse()?))
    } else {
        Err(input.error("expected the spec, in braces or as a string"))
    }
}

fn set_option(
    meta: &ParseNestedMeta,
    options: &mut Options,
    values: &mut Vec<(String, Span)>,
) -> syn::Result<()> {
    let key = meta.path.to_token_stream().to_string();
    if !OPTIONS.contains(&key.as_str()) {
        let problem = Problem::unplaced(format!("unknown option `{key}`")).suggest_or_list(
            &key,
            "the options are",
            OPTIONS,
        );
        return Err(syn::Error::new_spanned(&meta.path, describe(&problem)));
    }
    if key == "strict" {
        options.is_strict =
            !meta.input.peek(Token![=]) || meta.value()?.parse::<syn::LitBool>()?.value;
        return Ok(());
    }
    let input = meta.value()?;
    let mut text = |input: ParseStream| {
        let Text(text, span) = input.parse()?;
        values.push((text.clone(), span));
        syn::Result::Ok((text, span))
    };
    match key.as_str() {
        "root" => options.root = Some(text(input)?.0),
        "name" => options.name = Some(text(input)?.0),
        "crate" => options.runtime_crate = text(input)?.0,
        "lang" => {
            let (name, span) = text(input)?;
            options.language =
                Some(Language::named(&name).map_err(|problem| error_at(span, &problem))?);
        }
        "silent" => {
            let (name, span) = text(input)?;
            options.silent = Silent::named(&name).map_err(|problem| error_at(span, &problem))?;
        }
        "dialect" => {
            let (name, span) = text(input)?;
            options.dialect = Dialect::named(&name).map_err(|problem| error_at(span, &problem))?;
        }
        "include" => {
            options.search_folders.extend(list(input)?.into_iter().map(|folder| folder.0.into()))
        }
        "inputs" => {
            for Text(names, span) in list(input)? {
                for name in names.split([',', ' ']).filter(|name| !name.is_empty()) {
                    options.inputs.push(name.to_owned());
                    values.push((name.to_owned(), span));
                }
            }
        }
        "queue_capacity" => {
            let number: LitInt = input.parse()?;
            let capacity = number.base10_parse()?;
            check_queue_capacity(capacity).map_err(|problem| error_at(number.span(), &problem))?;
            options.queue_capacity = capacity;
        }
        _ => options.loop_limit = input.parse::<LitInt>()?.base10_parse()?,
    }
    Ok(())
}

/// A string, or a path such as `left.tick` or `hal::ccsl` without quotes.
struct Text(String, Span);

impl Parse for Text {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let span = input.span();
        if input.peek(LitStr) {
            return Ok(Self(input.parse::<LitStr>()?.value(), span));
        }
        let mut text = String::new();
        loop {
            if input.parse::<Option<Token![::]>>()?.is_some() {
                text.push_str("::");
            } else if !text.is_empty() {
                let Some(_) = input.parse::<Option<Token![.]>>()? else {
                    return Ok(Self(text, span));
                };
                text.push('.');
            }
            let word = input
                .call(Ident::parse_any)
                .map_err(|error| syn::Error::new(error.span(), "expected a string or a name"))?;
            text.push_str(&word.unraw().to_string());
        }
    }
}

/// One text, or several in square brackets.
fn list(input: ParseStream) -> syn::Result<Vec<Text>> {
    if !input.peek(token::Bracket) {
        return Ok(vec![input.parse()?]);
    }
    let inside;
    syn::bracketed!(inside in input);
    Ok(Punctuated::<Text, Token![,]>::parse_terminated(&inside)?.into_iter().collect())
}

/// The paths in a `#[derive]`, or `None` for any other attribute.
pub(super) fn derived(attribute: &Attribute) -> Option<Vec<TokenStream>> {
    let paths =
        attribute.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated).ok();
    Some(
        paths
            .filter(|_| attribute.path().is_ident("derive"))?
            .iter()
            .map(ToTokens::to_token_stream)
            .collect(),
    )
}

fn error_at(span: Span, problem: &Problem) -> syn::Error {
    syn::Error::new(span, describe(problem))
}

/// For a message that rustc puts its own excerpt under.
pub(super) fn describe(problem: &Problem) -> String {
    let mut text = problem.message.clone();
    text.extend(problem.label.iter().map(|label| format!(": {label}")));
    text.extend(problem.notes.iter().map(|note| format!("\nnote: {note}")));
    text.extend(problem.help.iter().map(|help| format!("\nhelp: {help}")));
    text
}

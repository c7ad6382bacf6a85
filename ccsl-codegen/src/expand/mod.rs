//! The `ccsl!` macro.

mod find;
mod inline;
mod input;

use std::{
    env,
    path::{Path, PathBuf},
};

use proc_macro2::{Ident, Span, TokenStream, fallback};
use quote::{ToTokens, quote};

use crate::{
    Compilation, Diagnostic, Spec,
    backend::rust::{self, Declaration},
    options::Options,
    remarks::Remarks,
    source::{FileId, Input, Problem, Sources},
    stack,
};
use inline::Inline;
use input::{Machine, Machines, Source, derived, describe};

/// Expands an invocation of `ccsl!`. Only `ccsl-macros`, of the same version, may call it, and not from
/// two threads at once.
pub fn expand(input: TokenStream) -> TokenStream {
    match syn::parse2::<Machines>(input) {
        Ok(Machines(machines)) => machines.into_iter().map(machine).collect(),
        Err(error) => error.into_compile_error(),
    }
}

/// The types are there even beside an error, so that one typo does not turn the whole crate red.
fn machine(machine: Machine) -> TokenStream {
    let inline = inline_of(&machine);
    let spec = spec_of(&machine, inline.as_ref(), machine.source.span().file().as_ref());
    let Compilation { loader, mut problems, machine: compiled, .. } =
        crate::compile(&spec, crate::Purpose::Code);
    if !machine.errors.is_empty() {
        // An option is missing, so whatever the passes found may be only an echo.
        problems = Default::default();
    }

    let items = items(&compiled, &machine)
        .and_then(|items| items.parse::<TokenStream>().map_err(Problem::internal))
        .map_err(|problem| problems.error(problem));
    let mut output = items.unwrap_or_default();
    // Cargo watches only what rustc has read.
    let files = loader
        .files_read
        .iter()
        .filter_map(|file| std::path::absolute(file).ok()?.into_os_string().into_string().ok());
    output.extend(files.map(|file| {
        quote!(
            const _: &[u8] = ::core::include_bytes!(#file);
        )
    }));
    output.extend(machine.errors.iter().map(syn::Error::to_compile_error));
    // Tokens do not always tell where a line ends, so such a comment could swallow the rules after it.
    if let (crate::Machine::Monitor { .. }, Some(Inline { hash: Some(hash), .. })) =
        (&compiled, &inline)
    {
        output.extend(error([*hash; 2], "among Rust tokens, a comment starts with `//`, not `#`"));
    }
    for diagnostic in problems.into_diagnostics(&loader.sources) {
        let (spans, message) = locate(&diagnostic, &machine, inline.as_ref(), &loader.sources);
        output.extend(if diagnostic.problem.is_error() {
            error(spans, &message)
        } else {
            warning(spans[0], &message)
        });
    }
    output
}

fn inline_of(machine: &Machine) -> Option<Inline> {
    match &machine.source {
        Source::Tokens(group) => Some(Inline::new(group.stream(), group.span_close())),
        Source::Spec { name, tokens, preamble } => {
            let ([before, after], last) = (preamble, name.span());
            Some(Inline::new(quote!(#before #tokens #after), last))
        }
        Source::File(_) | Source::Text(_) => None,
    }
}

fn spec_of(machine: &Machine, inline: Option<&Inline>, rust_file: &Path) -> Spec {
    let text = |(text, first_line)| Input::Text {
        path: rust_file.to_owned(),
        text,
        first_line,
        import_folder: PathBuf::new(),
    };
    let input = match &machine.source {
        Source::File(path) => Input::File(path.value().replace('\\', "/").into()),
        Source::Text(literal) => text((literal.value(), literal.span().start().line.max(1))),
        Source::Tokens(_) | Source::Spec { .. } => {
            text(inline.map(|inline| (inline.text.clone(), inline.first_line)).unwrap_or_default())
        }
    };
    let base = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    let is_state_seen = machine.attributes.iter().any(|attribute| {
        !["doc", "cfg", "allow", "expect"].iter().any(|name| attribute.path().is_ident(name))
    });
    Spec { input, options: Options { base, is_state_seen, ..machine.options.clone() } }
}

/// rustc's own stack is too small for a long chain of operators, and its tokens cannot leave its thread.
/// So the code is written on another thread, with tokens that are plain data, and comes back as text.
fn items(compiled: &crate::Machine, machine: &Machine) -> Result<String, Problem> {
    let spelled = |tokens: &dyn ToTokens| tokens.to_token_stream().to_string();
    let visibility = machine.visibility.as_ref().map(|visibility| spelled(visibility));
    let (mut attributes, mut conditions, mut derives) = (String::new(), String::new(), Vec::new());
    for attribute in &machine.attributes {
        match derived(attribute) {
            Some(paths) => derives.extend(paths.iter().map(TokenStream::to_string)),
            None if attribute.path().is_ident("cfg") => conditions += &spelled(attribute),
            None => attributes += &spelled(attribute),
        }
    }
    let has_docs = machine.attributes.iter().any(|attribute| attribute.path().is_ident("doc"));
    let options = &machine.options;

    let _plain_tokens = PlainTokens::start();
    stack::on_deep_stack(|| {
        let usual = Declaration::new(options)?;
        rust::items(
            &compiled.lower(&mut Remarks::default()),
            &Declaration {
                visibility: visibility.clone().unwrap_or(usual.visibility),
                attributes: attributes.clone(),
                has_docs,
                conditions: conditions.clone(),
                derives: derives.clone(),
                ..usual
            },
        )
    })
}

/// While it lives, `proc_macro2` makes its own tokens and does not call on rustc.
struct PlainTokens;

impl PlainTokens {
    fn start() -> Self {
        fallback::force();
        Self
    }
}

impl Drop for PlainTokens {
    fn drop(&mut self) {
        fallback::unforce();
    }
}

/// The first and last token to point at, and what to say there.
fn locate(
    diagnostic: &Diagnostic,
    machine: &Machine,
    inline: Option<&Inline>,
    sources: &Sources,
) -> ([Span; 2], String) {
    let problem = &diagnostic.problem;
    match (problem.span, inline) {
        (Some(span), Some(inline)) if span.file == FileId::ROOT => {
            let related = problem.related.iter().fold(problem.clone(), |problem, (span, label)| {
                let file = if span.file == FileId::ROOT {
                    String::new()
                } else {
                    format!(" of {}", sources.file(span.file).name)
                };
                problem.note(format!("line {}{file}: {label}", sources.line(*span)))
            });
            (inline.spans(&span.range()), describe(&related))
        }
        // A span cannot point into a string or a file, so the message brings its own excerpt.
        (Some(_), _) => {
            let rendered = diagnostic.to_string();
            (
                [machine.source.span(); 2],
                rendered.split_once(": ").map_or(&*rendered, |split| split.1).to_owned(),
            )
        }
        (None, _) => {
            let named = machine
                .option_values
                .iter()
                .find(|(value, _)| problem.message.contains(&format!("`{value}`")));
            ([named.map_or(machine.source.span(), |named| named.1); 2], describe(problem))
        }
    }
}

fn error(spans: [Span; 2], message: &str) -> TokenStream {
    // rustc underlines from the first token of the invocation to the last.
    let [first, last] = spans.map(|span| Ident::new("here", span));
    syn::Error::new_spanned(quote!(#first #last), message).into_compile_error()
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(span: Span, message: &str) -> TokenStream {
    let name = Ident::new("SPEC_WARNING", span);

    quote! {
        const _: () = {
            #[deprecated = #message]
            const #name: () = ();
            #name
        };
    }
}

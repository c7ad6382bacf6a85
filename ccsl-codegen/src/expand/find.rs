//! Finds an invocation of the macro in a Rust file, to use its spec outside the macro.

use std::{fs, path::Path};

use proc_macro2::{TokenStream, TokenTree};

use super::{
    inline_of,
    input::{Machines, Source},
    spec_of,
};
use crate::{
    Error, Spec,
    source::{Problem, read_text},
    stack,
};

impl Spec {
    /// The spec and the options of the `ccsl!` in `rust_file` that declares the type `name`. It lets
    /// the differential test check an inline spec.
    ///
    /// # Errors
    /// The file cannot be read, or declares no such type outside a `macro_rules!`.
    pub fn from_macro(rust_file: impl AsRef<Path>, name: &str) -> Result<Self, Error> {
        let rust_file = rust_file.as_ref();
        stack::on_deep_stack(|| find_spec(rust_file, name)).map_err(Error::from_problem)
    }
}

fn find_spec(rust_file: &Path, name: &str) -> Result<Spec, Problem> {
    let unreadable =
        |cause: String| Problem::io(format!("cannot read `{}`: {cause}", rust_file.display()));
    let text = fs::File::open(rust_file)
        .and_then(read_text)
        .map_err(|error| unreadable(error.to_string()))?;
    let mut pending =
        vec![text.parse::<TokenStream>().map_err(|error| unreadable(error.to_string()))?];
    let mut others = Vec::new();
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (position, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            if !matches!(&tokens[..position], [.., TokenTree::Ident(name), TokenTree::Punct(bang)] if name == "ccsl" && bang.as_char() == '!')
            {
                pending.push(group.stream());
                continue;
            }
            for machine in
                syn::parse2::<Machines>(group.stream()).map_or(Vec::new(), |machines| machines.0)
            {
                let own = match &machine.source {
                    Source::Spec { name, .. } => {
                        machine.options.name.clone().or(Some(name.to_string()))
                    }
                    _ => machine.options.name.clone(),
                };
                if own.as_deref() == Some(name) {
                    return Ok(spec_of(&machine, inline_of(&machine).as_ref(), rust_file));
                }
                others.extend(own);
            }
        }
    }
    let others: Vec<&str> = others.iter().map(String::as_str).collect();
    let problem = Problem::io(format!("no `ccsl!` in `{}` declares `{name}`", rust_file.display()));
    Err(problem.suggest_or_list(name, "there are", &others))
}

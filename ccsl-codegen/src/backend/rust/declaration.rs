//! What the user decides about the generated items.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::{camel, is_type_name};
use crate::{options::Options, source::Problem};

#[derive(Clone)]
pub(crate) struct Declaration {
    /// `None` to name the type after the spec.
    pub(crate) name: Option<String>,
    pub(crate) visibility: String,
    /// For the struct. Without docs among them, it gets its own.
    pub(crate) attributes: String,
    pub(crate) has_docs: bool,
    /// `#[cfg]`s, which every item gets.
    pub(crate) conditions: String,
    /// The user's, for the struct and whatever is in it.
    pub(crate) derives: Vec<String>,
    /// The path of `ccsl_rt`.
    pub(crate) runtime: TokenStream,
}

impl Declaration {
    /// Public, and with nothing added.
    pub(crate) fn new(options: &Options) -> Result<Self, Problem> {
        if let Some(name) = options.name.as_deref().filter(|name| !is_type_name(name)) {
            let problem = Problem::io(format!("`{name}` cannot name the generated type"));
            return Err(problem.help(format!("use upper camel case, such as `{}`", camel(name))));
        }
        let path = &options.runtime_crate;
        let runtime =
            syn::parse::Parser::parse_str(syn::Path::parse_mod_style, &path.replace('-', "_"))
                .map_err(|_| {
                    Problem::io(format!(
                        "the option `crate` must be a Rust path, which `{path}` is not"
                    ))
                })?;
        // Inside the generated code, `rt` means something else.
        let hidden = runtime.leading_colon.is_none()
            && runtime.segments.first().is_some_and(|first| first.ident == "rt");
        Ok(Self {
            name: options.name.clone(),
            visibility: "pub".to_owned(),
            attributes: String::new(),
            has_docs: false,
            conditions: String::new(),
            derives: Vec::new(),
            runtime: if hidden { quote!(::#runtime) } else { quote!(#runtime) },
        })
    }

    /// The usual traits and the user's, each once.
    pub(super) fn derives(&self, is_copy: bool, has_reals: bool) -> String {
        let usual = ["Clone", "Debug", "PartialEq"]
            .into_iter()
            .chain(["Eq", "Hash"].into_iter().filter(|_| !has_reals));
        let mut derives: Vec<String> =
            usual.chain(is_copy.then_some("Copy")).map(str::to_owned).collect();
        for derive in self.derives.iter().cloned() {
            let last = derive.rsplit(':').next().unwrap_or_default().trim();
            if last != "Default" && !derives.iter().any(|known| known == last) {
                derives.push(derive);
            }
        }
        derives.join(", ")
    }
}

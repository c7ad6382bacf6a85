//! Random ClockRDL specs that are valid and well typed. A seed fixes the spec.
//!
//! Most are free-form: a few relations with random state, guards and actions. The others are large
//! regular networks of small relations, which the solver treats in ways of their own.

mod automaton;
mod buffer;
mod caller;
mod code;
mod composite;
mod constant;
mod construct;
mod draft;
mod expression;
mod function;
mod gauge;
mod group;
mod layout;
mod network;
mod place;
mod primitive;
mod scope;
mod shared;
mod signature;
mod stage;
mod statement;
mod types;

use ccsl_codegen::Silent;

pub use construct::Construct;

use crate::choices::RandomSpec;
use draft::Draft;

/// The spec for `seed`, in the language of the original tool.
pub fn generate(seed: u64) -> RandomSpec<Construct> {
    let draft = Draft::new(seed, false);
    draft.finish(if seed % 10 < 3 { network::spec(&draft) } else { composite::spec(&draft) })
}

/// The spec for `seed`, with the extensions.
pub fn generate_extended(seed: u64) -> RandomSpec<Construct> {
    let draft = Draft::new(!seed, true);
    let is_network = draft.note_if(seed % 16 == 15, Construct::SilentNetwork);
    let mut sample = if is_network { network::spec(&draft) } else { composite::spec(&draft) };
    let modes = [
        (Some(Silent::Any), Construct::SilentAny),
        (Some(Silent::Interleaved), Construct::SilentInterleaved),
        (Some(Silent::Together), Construct::SilentTogether),
        (None, Construct::SilentTogether),
    ];
    sample.silent = draft.one_of(if is_network { &modes[..2] } else { &modes });
    draft.finish(sample)
}

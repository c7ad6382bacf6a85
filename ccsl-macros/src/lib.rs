//! The [`ccsl!`] macro, which compiles a spec into a `no_std` state machine as the crate is built.

use std::sync::Mutex;

use proc_macro::TokenStream;

/// Declares a machine `X`: a controller with `XClock`, a node with `XInput` and `XOutput`, or a monitor with
/// `XEvent`. The crate must depend on `ccsl-rt`.
///
/// ```
/// use ccsl_rt::Controller;
///
/// ccsl_macros::ccsl! {
///     /// Two drivers that must not use the bus at once.
///     pub spec Bus {
///         input spi;
///         clock i2c;
///         spi excludes i2c;
///     }
/// }
///
/// assert!(Bus::new().accepts(BusClock::Spi));
/// assert!(!Bus::new().accepts(BusClock::Spi | BusClock::I2c));
/// ```
///
/// | Form | The spec is |
/// |---|---|
/// | `ccsl! { pub spec Bus { ... } }` | CCSL, with any `import`, `const` and `relation` beside it |
/// | `ccsl!("specs/bus.crd");` | a file; the type is `pub`, and named after the root |
/// | `ccsl! { pub struct Bus = "specs/bus.crd"; }` | a file |
/// | `ccsl! { pub struct Bus = clockrdl { ... } }` | the tokens, in `ccsl`, `light_ccsl`, `clockrdl`, `lustre` or `rules` |
/// | `ccsl! { pub struct Bus = clockrdl r#"..."#; }` | the string |
///
/// Paths start at the folder of the crate's `Cargo.toml`, and so do the imports of an inline spec.
/// Editing any file that was read rebuilds the crate.
///
/// Docs, derives and other attributes go to the struct, and a `#[cfg]` to every item. `#[ccsl(...)]`
/// takes the command's options: `root`, `name`, `inputs`, `include`, `lang`, `queue_capacity`,
/// `loop_limit`, `silent`, `dialect`, `strict` and `crate`. A warning about the spec shows as the use of a deprecated constant.
#[proc_macro]
pub fn ccsl(input: TokenStream) -> TokenStream {
    // An editor may expand on several threads, and an expansion switches `proc_macro2` for all of them.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    ccsl_codegen::__expand(input.into()).into()
}

//! The differential test catches what it should, and both of its sides do what the docs say.

// A warning about a spec arrives as a deprecation, and some of these specs are odd on purpose.
#![allow(deprecated)]

#[macro_use]
#[path = "differential/both.rs"]
mod both;

#[path = "differential/ccsl_clocks.rs"]
mod ccsl_clocks;
#[path = "differential/ccsl_structure.rs"]
mod ccsl_structure;
#[path = "differential/extensions.rs"]
mod extensions;
#[path = "differential/groups.rs"]
mod groups;
#[path = "differential/instances.rs"]
mod instances;
#[path = "differential/interpreter.rs"]
mod interpreter;
#[path = "differential/monitors.rs"]
mod monitors;
#[path = "differential/mutants.rs"]
mod mutants;
#[path = "differential/sabotage.rs"]
mod sabotage;
#[path = "differential/specialised.rs"]
mod specialised;
#[path = "differential/statements.rs"]
mod statements;
#[path = "differential/steps.rs"]
mod steps;
#[path = "differential/values.rs"]
mod values;

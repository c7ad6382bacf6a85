//! What the compiler refuses, so that no input makes it hang or run out of memory or stack.

pub(crate) const SOURCE_BYTES: usize = 16 << 20;
/// A Light-CCSL spec in memory, with its macros expanded.
pub(crate) const EXPANSION_BYTES: usize = 32 << 20;
/// In one file.
pub(crate) const TOKENS: usize = 1 << 20;
pub(crate) const NAME_BYTES: usize = 1024;
/// The names, labels and constraints of a controller, counted for each use of their relation.
pub(crate) const UNFOLDED_BYTES: usize = 16 << 20;
/// Errors shown in one run, and warnings.
pub(crate) const PROBLEMS: usize = 50;
/// Brackets, blocks, libraries, imports, instances and calls inside each other.
pub(crate) const NESTING: usize = 128;
/// Operators in one chain, each an operand of the next.
pub(crate) const EXPRESSION_HEIGHT: usize = 4096;
/// The same for clocks, where a run of one operator counts once.
pub(crate) const CLOCK_EXPRESSION_HEIGHT: usize = 256;

pub(crate) const VISIBLE_CLOCKS: usize = 1024;
/// Hidden ones included.
pub(crate) const CLOCKS: usize = 8192;
pub(crate) const INSTANCES: usize = 32_768;
/// Each has two checks, which the runtime numbers in 16 bits.
pub(crate) const CONSTRAINTS: usize = 32_767;
/// Of one `spawn`.
pub(crate) const SLOTS: usize = 1024;
/// Integers and Booleans in one value, and in a controller's whole state.
pub(crate) const VALUE_CELLS: usize = 1 << 18;
/// Arrays, queues and records inside each other.
pub(crate) const VALUE_DEPTH: usize = 16;

/// Of a Lustre program, once its nodes are made for their `const` parameters.
pub(crate) const LUSTRE_EXPRESSIONS: usize = 1 << 20;
/// Values that one step of a node works out or keeps, with those of all its calls.
pub(crate) const NODE_SIZE: usize = 1 << 22;

/// Of a monitor.
pub(crate) const EVENTS: usize = 4096;
/// The conditions, deadlines and faults by which a monitor's rules can be broken.
pub(crate) const BREACHES: usize = 65_535;
/// Of one `if` or `switch`, with those that lead to it.
pub(crate) const BRANCHES: usize = 256;
/// In one expression of a rule. Like a branch, each nests the code that rustc has to compile.
pub(crate) const RULE_OPERATORS: usize = 256;
/// The operators that the `switch`es of a rule file repeat for their cases.
pub(crate) const RULE_EXPRESSIONS: usize = 1 << 18;
/// Of a string in a monitor.
pub(crate) const TEXT_BYTES: usize = 4096;
/// That one ClockRDL guard or action makes, not counting the rounds of loops.
pub(crate) const CALLS: usize = 1 << 22;
/// Steps of compile-time evaluation for a whole spec.
pub(crate) const FUEL: u64 = 10_000_000;
/// Expressions, statements and calls being evaluated at once at compile time.
pub(crate) const EVALUATION_DEPTH: usize = 10_000;
/// Decision nodes and gates that the solver may make for one part of a spec.
pub(crate) const SOLVER_WORK: usize = 4_000_000;
/// Steps on decision diagrams that the passes may take for one spec. Past it, the solver does their work.
pub(crate) const SPECIALISING_WORK: usize = 6_000_000;
/// In the tree of a spec's reactions, roughly. Past it, the solver is likely to be smaller.
pub(crate) const REACTION_INSTRUCTIONS: usize = 6_000;
/// Gates in one generated function.
pub(crate) const SOLVER_GATES: usize = 200_000;

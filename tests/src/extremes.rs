//! Specs that pass a limit, and usual ones of any size, in each language.

use std::thread;

/// A spec that has to be refused.
#[derive(Debug)]
pub struct Extreme {
    /// Its name says what it is, and its extension in which language.
    pub file: &'static str,
    /// The spec.
    pub text: String,
    /// A part of the error.
    pub cause: &'static str,
}

/// The extensions of the specs that [`usual`] writes.
pub const LANGUAGES: [&str; 5] = ["ccsl", "lc", "crd", "lus", "tlr"];

/// A line for each number from 1 to `count`, which stands for `#`. The one before it stands for `@`.
fn lines(count: usize, line: &str) -> String {
    let numbered = |number: usize| {
        line.replace('#', &number.to_string()).replace('@', &(number - 1).to_string())
    };
    (1..=count).map(|number| numbered(number) + "\n").collect()
}

fn light(definitions: &str, statements: &str) -> String {
    format!("Specification S {definitions} {{ Clock a, b [ {statements} ] }}")
}

fn primitive(declarations: &str, guard: &str) -> String {
    format!(
        "library l {{ relation r clock a; {declarations} {{ [{guard}] {{a}}; }} }} l.r(clock[a])"
    )
}

fn node(others: &str, value: &str) -> String {
    format!("{others} node main(a : int) returns (b : int); let b = {value}; tel")
}

fn doubling_ccsl(leaf: &str, label: &str) -> String {
    let levels = lines(40, &format!("relation r#(a) {{ x{label}: r@(a); y{label}: r@(a); }}"));
    format!("relation r0(a) {{ {leaf} }} {levels} spec S {{ clock a; r40(a); }}")
}

fn doubling_clockrdl(label: &str) -> String {
    let levels = lines(40, &format!("relation r# clock a; {{ x{label}: r@(a) y{label}: r@(a) }}"));
    format!("library l {{ relation r0 clock a; {{ {{a}}; }} {levels} }} l.r40(clock[a])")
}

/// Each is refused, quickly and in little memory.
pub fn extremes() -> Vec<Extreme> {
    let (nested, deep) = ("(".repeat(100_000) + "a" + &")".repeat(100_000), "deep");
    let (sum, long) = ("a + ".repeat(100_000) + "a", "x".repeat(1000));
    let macros = lines(40, "def m#(Clock a, Clock b) [ call m@(a, b) call m@(b, a) ]");
    let nodes = lines(40, "node n#(a : int) returns (b : int); let b = n@(a) + n@(a); tel");
    let functions = lines(40, "def f#(x) { return f@(x) + f@(x) }");
    let renamed = format!(
        "spec S {{ clock a; {} {} }}",
        lines(3000, "const value_# = 1;"),
        lines(3000, "valeu_# excludes a;")
    );
    let cases = [
        ("brackets.ccsl", format!("spec S {{ clock a, b; b == {nested}; }}"), deep),
        ("brackets.lc", light("", &format!("b = {nested}")), deep),
        ("brackets.crd", primitive("", &nested), deep),
        ("brackets.lus", node("", &nested), deep),
        ("brackets.tlr", format!("var a; {nested} > 0;"), deep),
        (
            "recursion.ccsl",
            "relation r(a) { r(a); } spec S { clock a; r(a); }".to_owned(),
            "itself",
        ),
        ("recursion.lc", light("def m(Clock a) [ call m(a) ]", "call m(a)"), "itself"),
        (
            "recursion.crd",
            "library l { relation r clock a; { r(a) } } l.r(clock[a])".to_owned(),
            "itself",
        ),
        ("recursion.lus", node("", "main(a)"), "itself"),
        ("doubling.ccsl", doubling_ccsl("a == a;", ""), "more than 32768"),
        (
            "doubling.lc",
            light(
                &format!("def m0(Clock a, Clock b) [ Precedence a < b ] {macros}"),
                "call m40(a, b)",
            ),
            "expands to more than",
        ),
        ("doubling.crd", doubling_clockrdl(""), "more than 32768"),
        (
            "doubling.lus",
            node(
                &format!("node n0(a : int) returns (b : int); let b = 0 fby a; tel {nodes}"),
                "n40(a)",
            ),
            "more than 4194304",
        ),
        (
            "doubling-calls.crd",
            primitive(
                &format!("var n := 0; def f0(x) {{ return x * x }} {functions}"),
                "f40(n) > 0",
            ),
            "more than 4194304",
        ),
        ("doubling-labels.ccsl", doubling_ccsl("a == a;", &long), "16 MiB"),
        ("doubling-labels.crd", doubling_clockrdl(&long), "16 MiB"),
        (
            "doubling-text.ccsl",
            doubling_ccsl(&format!("a == a /* {} */ + a;", long.repeat(100)), ""),
            "16 MiB",
        ),
        ("array.crd", primitive("var n := array(2000000000);", "true"), "262144"),
        ("array.lus", node("", "(a ^ 2000000000)[0]"), "262144"),
        (
            "chain.ccsl",
            format!("spec S {{ clock a; a == {}a; }}", "a + a - ".repeat(50_000)),
            "more than 256",
        ),
        ("chain.crd", primitive("", &sum), "more than 4096"),
        ("chain.lus", node("", &sum), "more than 4096"),
        ("chain.tlr", format!("var a; {sum} > 0;"), "more than 256"),
        ("name.ccsl", format!("spec S {{ clock {long}{long}; }}"), "at most 1024 bytes"),
        ("name.lc", light("", &format!("Clock '{long}{long}'")), "at most 1024 bytes"),
        ("renamed.ccsl", renamed, "cannot find"),
        ("symbols.ccsl", format!("const A = {}0;", "0+".repeat(600_000)), "at most 1048576 words"),
        ("large.tlr", " ".repeat(17 << 20), "at most 16 MiB"),
    ];
    cases.map(|(file, text, cause)| Extreme { file, text, cause }).into()
}

/// A spec of so many clocks, equations or rules, each of which depends on the one before.
///
/// # Panics
/// If `extension` is not one of [`LANGUAGES`].
pub fn usual(extension: &str, size: usize) -> String {
    match extension {
        "ccsl" => format!(
            "spec S {{ input c0; {} }}",
            lines(size, "clock c#; c@ precedes c# max 1 + # % 5;")
        ),
        "lc" => format!(
            "Specification S {{ Clock c0 [ {} ] }}",
            lines(size, "Clock c# Precedence c@ < (max: 1 + # % 5) c#")
        ),
        "crd" => format!(
            "library l {{ relation buffer(size) clock put get; var n := 0; {{ [n < size] {{put}} [n += 1]; \
             [n > 0] {{get}} [n -= 1]; }} relation top {{ clock[c0] {} }} }} l.top",
            lines(size, "clock[c#] buffer(1 + # % 5, c@, c#)")
        ),
        "lus" => format!(
            "node main(v0 : int) returns (last : int); var {} let {} last = v{size}; tel",
            lines(size, "v# : int;"),
            lines(size, "v# = if v@ > # then v@ - 1 else 0 fby (v@ + v#);")
        ),
        "tlr" => format!("time u32; {}", lines(size, "on E@: { E# within 10; E@.level < #; }")),
        _ => panic!("there is no language `{extension}`"),
    }
}

/// A quarter of what rustc gives a macro.
const MACRO_STACK: usize = 2 << 20;

/// What `ccsl!` makes of a spec, on a small stack.
///
/// # Panics
/// If the macro does.
pub fn expansion(extension: &str, text: &str) -> String {
    let input = format!("struct Subject = {extension} {text:?};");
    let expand = move || ccsl_codegen::__expand(input.parse().unwrap()).to_string();
    thread::Builder::new().stack_size(MACRO_STACK).spawn(expand).unwrap().join().unwrap()
}

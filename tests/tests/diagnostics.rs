//! What the compiler says about faulty specs. Each snapshot shows the spec above its diagnostics.

use std::fmt::Write;

use ccsl_codegen::Spec;

fn report(specs: &[String]) -> String {
    report_in("spec.crd", specs)
}

fn report_in(file: &str, specs: &[String]) -> String {
    let mut text = String::new();
    for spec in specs {
        let diagnostics = match Spec::text(file, spec).queue_capacity(2).compile() {
            Ok(generated) => generated.warnings().to_vec(),
            Err(error) => error.diagnostics().to_vec(),
        };
        assert!(!diagnostics.is_empty(), "nothing is wrong with {spec}");
        writeln!(text, "========\n{spec}\n--------").unwrap();
        diagnostics.iter().for_each(|diagnostic| writeln!(text, "{diagnostic}").unwrap());
    }
    text
}

/// A primitive root with one clock, `a`.
fn relation(declarations: &str, transitions: &str) -> String {
    format!(
        "library l {{ relation r clock a;\n{declarations}\n{{ {transitions} }} }}\nl.r(clock[a])"
    )
}

#[test]
fn syntax() {
    let report = report(&[
        String::new(),
        "libary l { }".to_owned(),
        "relation r clock a; { {a}; }".to_owned(),
        "library l { relation r clock a; { {a}; }".to_owned(),
        "library l { /* relation r { } }".to_owned(),
        "import “kernel.crd”".to_owned(),
        "library l { relation r { clock[a] } }\nl.r\nl.r".to_owned(),
        "library l {\nrelation r clock a { {a}; }\nrelation s clock if; { }\nrelation t { clock[a] {a}; }\n}".to_owned(),
        relation("var n = 0;", "{a};"),
        relation("var größe := 0x10;", "{a};"),
        relation("var n := 0;", "[n <] {a};\n{a} [n := 1 n := 2];\n[n > 0 && n < 9] {a};\n{a} [{ var t; }];"),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn instances() {
    let with = |body: &str| {
        format!(
            "library l {{ library k {{ relation pass clock a; const n := 1; {{ [n > 0] {{a}}; }} }}\nrelation top {{ clock[x]\n{body} }} }}\nl.top"
        )
    };
    let report = report(&[
        "library l { relation needy const n; { clock[a] } relation one clock a; { {a}; } relation top { one(clock[a]) } }".to_owned(),
        with("pass(x)"),
        with("k.pass(x n: 1 n: 2)"),
        with("k.pass(x x)"),
        with("k.pass(y)"),
        with("pass_1: k.pass(x) k.pass(x)"),
        with("k.pass(x (2))"),
        with("k.pass(x [[1] [2]].size)"),
        "library l { relation r { } relation r { } }\nl.r".to_owned(),
        relation("const a := 1;", "{a};"),
        relation("const n := m m := 1;", "{a};"),
        relation("const n := f(); def f { assert(1 2) return 0 }", "{a};"),
        relation("const n := f(); def f { var i := 0; while i < 3 { print(i) } }", "{a};"),
        relation("var n := 0 m := f(); def f { n := 1 return n }", "{a};"),
        relation("const n := 2147483647 + 1;", "{a};"),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn types() {
    let report = report(&[
        relation("var n := [1 true];", "{a};"),
        relation("var q := {|1 2 3|};", "{a};"),
        relation("var q := {||};", "{a} [q.add(1)];\n[q.first] {a};"),
        relation("var q := {||};", "{a} [q.add(q)];"),
        relation("var n := [1 2];", "{a} [n := [1 2 3]];\n{a} [n.add(1)];\n{a} [n.size := 1];"),
        relation("var p := {left = 1};", "[p.lfet > 0] {a};\n[p[0] > 0] {a};\n[a] {a};"),
        relation("var n := 1;", "{a} [n := array(n).size];"),
        relation(
            "var n := 0; def f { if n > 0 { return 1 } }",
            "[f() = 1] {a};\n{a} [f];\n{a} [f(1)];",
        ),
        relation("var n := 0; def bump { n += 1 return true }", "[bump()] {a};"),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn warnings() {
    let report = report(&[
        relation("const n := [1 -2];", "{a};"),
        relation("var p := true;", "[p ? p : p ? p : p] {a};"),
        relation("var n := 0;", "{a} [n = 1];"),
        relation("", ""),
        "library l { relation r clock a; const n; { {a}; } }\nl.r(clock[a] n: 1 n: 1)".to_owned(),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn extensions() {
    let top = |body: &str| {
        let parts =
            "relation count clock a; ref n; { {a} [n += 1]; } relation one clock a; { {a}; }";
        format!("library l {{ {parts}\nrelation top const k := 1; {{ clock[x]\n{body} }} }}\nl.top")
    };
    let report = report(&[
        top("count(x)"),
        top("count(x n: k)"),
        top("spawn 0 on x one(x) spawn 2 on k one(x) spawn 2 on y one(x)"),
        top("sequence { first: one(x) first: one(x) }"),
        relation("", "{a !a};"),
        relation("var n := 0;", "[die()] {a};\n{a} [die(n)];\n[dead(1)] {a};"),
        relation("const n := dead(a);", "{a};"),
        relation("var q := queue(3);", "{a} [q := {||}];\n{a} [q := queue(0)];"),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn ccsl() {
    let spec = |items: &str| {
        format!(
            "relation pair(a, n: int) {{ a.every(n) precedes a; }}\nspec S {{ clock a, b;\n{items} }}"
        )
    };
    let specs = [
        "const N = 1;".to_owned(),
        "spec One { } spec Two { }".to_owned(),
        "import \"notes.txt\"; spec S { }".to_owned(),
        spec("a precedes b\nclokc c;\na preceeds b;\na < b;\na = b;\ninput d = a;"),
        spec("a precedes c; clock a; const N = M + 1; const M = N;"),
        spec("a causes b ahead 3 max 2; a precedes b max -1; a precedes 2; a precedes b max a;"),
        spec(
            "a.evry(2) == b;\na.every(0) == b;\na.wait() == b;\na.filtered([2]) == b;\na.deferred(b, 3) == b;\na / b == a;",
        ),
        spec("clock c = a.filtered([1, ()]);"),
        spec("let c = d + a; let d = c.delayed(1);"),
        spec("pair(a); pair(a, m: 1); pair(a, 0); piar(a, 1); kernel.forceOne(a);"),
        "relation ping(a) { pong(a); } relation pong(a) { ping(a); }\nspec S { clock a; ping(a); }"
            .to_owned(),
        spec("modes M { Idle { on a => Runing; } Running { } }\nmodes N { }\nM: a == b;"),
        spec("modes M { Idle { clock c; } }"),
    ];
    let report = report_in("spec.ccsl", &specs);
    insta::assert_snapshot!(report);
}

//! Light-CCSL: what its forms mean, and what the compiler says about faulty files.

use std::fmt::Write;

use ccsl_codegen::{Diagnostic, Severity, Spec, differential::Reference};
use ccsl_tests::equivalence;

fn spec(text: &str) -> Spec {
    Spec::text("spec.lc", text)
}

/// A file with these macros and statements, and the clocks `a`, `b` and `c`.
fn with_macros(macros: &str, statements: &str) -> String {
    format!("Specification S {macros}{{ Clock a b c [\n{statements}\n] }}")
}

fn file(statements: &str) -> String {
    with_macros("", statements)
}

fn diagnostics(text: &str) -> Vec<Diagnostic> {
    match spec(text).compile() {
        Ok(generated) => generated.warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    }
}

/// Each file above its diagnostics.
fn report(files: &[String]) -> String {
    let mut text = String::new();
    for file in files {
        let diagnostics = diagnostics(file);
        assert!(!diagnostics.is_empty(), "nothing is wrong with {file}");
        writeln!(text, "========\n{file}\n--------").unwrap();
        diagnostics.iter().for_each(|diagnostic| writeln!(text, "{diagnostic}").unwrap());
    }
    text
}

#[track_caller]
fn assert_same(left: &Spec, right: &Spec, title: &str) {
    equivalence::compare(left, right).unwrap_or_else(|difference| panic!("{title}: {difference}"));
}

#[track_caller]
fn assert_means(statements: &str, ccsl: &str) {
    let ccsl = Spec::text("spec.ccsl", format!("spec S {{ clock a, b, c; {ccsl}; }}"));
    assert_same(&spec(&file(statements)), &ccsl, statements);
}

fn clocks(text: &str) -> Vec<String> {
    Reference::new(&spec(text)).unwrap().clocks().to_vec()
}

#[test]
fn relations_mean_what_their_ccsl_forms_do() {
    assert_means("Precedence a < b <= c", "a precedes b; b causes c");
    assert_means(
        "Precedence a <= (init: 1 max: 2) b < (max: 1) c",
        "a causes b ahead 1 max 2; b alternates c",
    );
    assert_means("Precedence a < (max: -1) b < (max: ∞) c", "a precedes b; b precedes c");
    assert_means("Precedence a < (max: 0) b", "a == never; b == never");
    assert_means("Precedence a <= (max: 0) b", "a == b");
    assert_means("Alternates a ~ b SubClocking c", "a alternates b");
    assert_means("SubClocking a <- b <- c", "a subclock of b; b subclock of c");
    assert_means("Synchronizes a = b = c", "a == b; b == c");
    assert_means("Exclusion a # b # c", "a excludes b; b excludes c; a excludes c");
}

#[test]
fn definitions_mean_what_their_ccsl_forms_do() {
    assert_means("c = a $ 2", "c == a.delayed(2)");
    assert_means("c = a delay for 2 on b", "c == a.delayed_on(b, 2)");
    assert_means("c = a $ 0 on b", "c == a");
    assert_means("c = a sampledOn b", "c == a.delayed_on(b, 1)");
    assert_means("Let x be inf(a, b, c)", "clock x = inf(inf(a, b), c)");
    assert_means("Let c be sup(a, b)", "c == sup(a, b)");
    assert_means("Let x be a xor b xor c", "clock x = a + b + c; exclusive(a, b, c)");
    assert_means("Let x be a - (b xor c)", "clock x = a - b - c; b excludes c");
    assert_means("c = a $ 1 c = b $ 1", "c == a.delayed(1); c == b.delayed(1)");
}

#[test]
fn the_first_operator_of_a_chain_binds_loosest() {
    for (chain, grouped) in [
        ("a + b * c", "a + (b * c)"),
        ("a * b + c", "a * (b + c)"),
        ("a and b or c * d", "a * (b + c) * d"),
        ("a - b + c", "a - (b + c)"),
        ("a + b - c", "a + (b - c)"),
        ("a minus b - c", "(a - b) - c"),
        ("a + b * c - d * a", "a + (b * (c - d) * a)"),
        ("d - a * b + c", "d - (a * (b + c))"),
    ] {
        assert_means(&format!("Clock d Let x be {chain}"), &format!("clock d, x = {grouped}"));
    }
}

#[test]
fn filters_count_from_zero_and_never_die() {
    for (statement, expected) in [
        ("x = a [1, 3]", ".xxx......"),
        ("x = a [3, 1]", ".........."),
        ("x = a [0, 0]", "x........."),
        ("x = a [7, Infinity]", ".......xxx"),
        ("repeat x every a", "xxxxxxxxxx"),
        ("repeat x every 3 a", "x..x..x..x"),
        ("repeat x every 3 a from 1 upTo 6", ".x..x....."),
        ("repeat x every 3 a from 1 upTo 7", ".x..x..x.."),
        ("repeat x every a upTo 1", "xx........"),
        ("Let x be every 2 a from 5 upTo -1", ".....x.x.x"),
    ] {
        let mut reference = Reference::new(&spec(&file(statement))).unwrap();
        let mut next = |_| {
            let step = reference.solve(&["a"], &[], &[]).unwrap();
            reference.tick(&Vec::from_iter(step.iter().map(String::as_str))).unwrap();
            if step == ["a", "x"] { 'x' } else { '.' }
        };
        assert_eq!(String::from_iter((0..10).map(&mut next)), expected, "{statement}");
        assert!(reference.dead().is_empty(), "{statement}");
    }
}

#[test]
fn statements_need_no_terminator() {
    assert_means("x = a $ 1 b y = a $ 1", "clock x = a.delayed_on(b, 1), y = a.delayed(1)");
    assert_means("x = a $ 1 y = b $ 1", "clock x = a.delayed(1), y = b.delayed(1)");
    assert_means("repeat x every a y = b $ 1", "clock x = a, y = b.delayed(1)");
    assert_means("Synchronizes a = b x = c $ 1", "a == b; clock x = c.delayed(1)");
}

#[test]
fn forms_with_one_plain_meaning_are_accepted() {
    assert_means("x = (a + b) * c;", "clock x = (a + b) * c");
    assert_means("Let x = inf(a, b) + c", "clock x = inf(a, b) + c");
    assert_means("x = a; y = every 2 b", "clock x = a, y = b.every(2)");
    assert_means("x = (a * b) $ 1 on (b + c)", "clock x = (a * b).delayed_on(b + c, 1)");
    assert_means("Precedence a < (max : 2, init : 1) b", "a precedes b ahead 1 max 2");
    assert_eq!(clocks("Specification S { Clock a, Clock b [ ] }"), ["a", "b"]);
}

#[test]
fn listed_clocks_come_first_and_the_others_as_they_appear() {
    let macros = "def f(Clock p) [ Clock t_p, shared  u = p $ 1 ]";
    let text = with_macros(macros, "Precedence z < b call f(c) y = z $ 1 z = a $ 1 call f(a)");
    assert_eq!(clocks(&text), ["a", "b", "c", "z", "t_c", "shared", "u", "y", "t_a"]);

    let text = "Specification 'a spec' { Clock max in, init 'on' \"a b\" ^repeat \"max\" never }";
    assert_eq!(clocks(text), ["max", "in", "init", "on", "a b", "repeat", "never"]);
    spec(text).compile().unwrap();
}

#[test]
fn a_call_means_its_expansion() {
    for (macros, calls, expansion) in [
        (
            "def f(int n, Clock p, int m, Clock q) [ Precedence p < (init: n-m-1 max: n+m*2-6) q ]",
            "call f(b, a)(5, 2)",
            "Precedence b < (init: 2 max: 3) a",
        ),
        (
            "def f(Clock p, int n) [ call g(p, c)(n/2, n%2, Infinity) ]
             def g(Clock p, Clock q, int n, int k, int u) [ repeat q every n p from k upTo u ]",
            "call f(a)(5)",
            "repeat c every 2 a from 1",
        ),
        (
            "def f(Clock a, Clock b) [ a_then_b = a sampledOn b  SubClocking a <- c ]",
            "call f(b, a)",
            "b_then_a = b sampledOn a  SubClocking b <- c",
        ),
        (
            "def f(Clock p) [ Clock t Alternates p ~ t ]",
            "call f(a) call f(b)",
            "Clock t Alternates a ~ t Alternates b ~ t",
        ),
        (
            "def f(Clock p, Clock the_q) [ the_q = p $ 1 ] def g(Clock q) [ call f(a, q) ]",
            "call g(x) Exclusion x # b",
            "x = a $ 1 Exclusion x # b",
        ),
        (
            "def f(Clock p) [ Alternates p ~ p_done ]",
            "Clock a_done call f(a)",
            "Clock a_done Alternates a ~ a_done",
        ),
    ] {
        assert_same(&spec(&with_macros(macros, calls)), &spec(&file(expansion)), macros);
    }
}

#[test]
fn a_violation_names_the_link_or_the_call() {
    let text = "Specification S
        def wait(Clock p, Clock q) [ Precedence p < q  p_late = p $ 1 ]
        { Clock a b c d e [
            Precedence a < b <= (max: 2) c
            x = a $ 1  x = a $ 0 on b
            call wait(a, d)
            Let y be e xor a
        ] }";
    let mut reference = Reference::new(&spec(text)).unwrap();
    for (step, quoted) in [
        (&["b"][..], "`precedes_0: a < b` at spec.lc:4"),
        (&["c"], "`causes_1: b <= (max: 2) c` at spec.lc:4"),
        (&["x"], "`x: x = a $ 1` at spec.lc:5"),
        (&["a"], "`x_2: x = a $ 0 on b` at spec.lc:5"),
        (&["d"], "`wait_2.precedes_0: p < q` at spec.lc:2"),
        (&["a_late"], "`wait_2.a_late: p_late = p $ 1` at spec.lc:2"),
        (&["e"], "`y: Let y be e xor a` at spec.lc:7"),
    ] {
        assert_eq!(reference.tick(step).unwrap_err().to_string(), format!("refused by {quoted}"));
    }
    let mut reference = Reference::new(&spec(&file("Let c be a xor b"))).unwrap();
    assert_eq!(reference.tick(&["a", "b", "c"]).unwrap_err().label(), Some("exclusive_0"));
}

#[test]
fn syntax_errors() {
    let report = report(&[
        String::new(),
        "specification S { Clock a }".to_owned(),
        "Specification S { Clocks a b }".to_owned(),
        "Specification S { Clock a on b [ Alternates a b ] }".to_owned(),
        "Specification S { Clock a b Precedence a < b }".to_owned(),
        "Specification S { Clock a '' [ Exclusion a # a }".to_owned(),
        "Specification S { Clock a } Specification T { Clock a }".to_owned(),
        with_macros("\ndef f(clock p) [ SubClocking p ]\ndef g(Clock p) [ x = ]\n", "call f(a, 1)"),
        file("x = a $ 1\nPrecedance a < b\nAlternates a ~ b ~ c\nPrecedence a ~ b\nx = a [1 2]"),
        file(
            "a < b\nPrecedence a < (max: 1 max: 2) b < (mx: 1) c\nLet x bee a\nx = a $\ny = inf()",
        ),
        file("Let x be a + b $ 1\nLet y be a sampledOn b or c\nz = a $ 2147483648"),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn name_errors() {
    let report = report(&[
        file("ready = a $ 1\nPrecedence raedy < other\nLet x be a nor b\nLet y be a nand b"),
        file("Let x be a $ 1 + b\ny = a [0, infinity]"),
        with_macros(
            "\ndef pass(Clock p, int size) [ Clock t  q = t $ sise  SubClocking size <- p_done ]\n",
            "call pas(a)\ncall pass(a, b)(1)\ncall pass(a)\ncall pass(a)(1)\nSubClocking t",
        ),
        with_macros(
            "\ndef f(Clock p, int p) [ call g(p) ]\ndef g(Clock p) [ call f(p)(1) ]\ndef g(Clock p) [ ]\n",
            "call g(a)",
        ),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn number_errors() {
    let report = report(&[
        file(
            "Precedence a < (init: 3 max: 2) b < (init: -1 max: -2) c\nrepeat x every 0 a from -1",
        ),
        file("x = a $ Infinity\ny = a [0, -3]"),
        with_macros(
            "\ndef f(Clock p, int n, int m) [ repeat x every n/m p from n*n ]\n",
            "call f(a)(1, 0)\ncall f(a)(1, 2)\ncall f(a)(65536, 1)\ncall f(a)(1, ∞)",
        ),
    ]);
    insta::assert_snapshot!(report);
}

#[test]
fn warnings() {
    let report = report(&[file("Let x be a * b + c\nLet y be a - b or c and a")]);
    insta::assert_snapshot!(report);
    assert!(diagnostics(&file("Let x be a + b or c\nLet y be a * (b + c)")).is_empty());
}

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let errors = diagnostics(text).into_iter().filter(|it| it.severity() == Severity::Error);
    let messages: Vec<String> = errors.map(|error| error.message().to_owned()).collect();
    assert!(messages.iter().any(|message| message.contains(words)), "{messages:?}");
}

#[test]
fn expansion_and_nesting_have_limits() {
    let tower = |height: usize, body: &str| {
        let level =
            |n| format!("def f{n}(Clock p) [ {} ]", body.replace('?', &format!("f{}", n + 1)));
        let macros = String::from_iter((0..height).map(level));
        with_macros(&format!("{macros} def f{height}(Clock p) [ ]"), "call f0(a)")
    };
    assert_refused(&tower(60, "call ?(p) call ?(p)"), "expands to more than 32768 statements");
    assert_refused(&tower(60, "Clock p_p call ?(p_p)"), "expands to more than 32 MiB");
    assert_refused(&tower(20_000, "call ?(p)"), "calls are nested more than 128 deep");
    assert_refused(&file(&format!("x = {}", "(".repeat(100_000))), "nested more than 128");
    assert_refused(&file(&format!("x = a $ {}", "(".repeat(100_000))), "nested more than 128");
}

#[test]
fn long_chains_stay_flat() {
    let long = |link: &str| link.repeat(20_000);
    let statements = format!("x = a{}  y = a $ 1{}", long(" + b"), long(" * 1"));
    spec(&file(&statements)).compile().unwrap();
    // Each product is a hidden clock, so this meets the limit on those, not the one on nesting.
    assert_refused(&file(&format!("x = a{}", long(" + b * c"))), "more than 8192 clocks");
}

#[test]
fn a_file_that_is_cut_short_or_lacks_a_token_gets_an_answer() {
    let text = "Specification S def f ( Clock p , int n ) [ Clock t , u t = p $ n - 1 on u ] \
        { Clock a ^ b [ Precedence a < ( init : 1 ) b call f ( a ) ( 2 ) x = a [ 1 , ∞ ] \
        Let y be a xor ( inf ( a , 'b' ) ) repeat z every 2 a from 1 Exclusion a # b ] }"
        .replace("^ ", "^");
    spec(&text).compile().unwrap();
    let tokens: Vec<&str> = text.split(' ').collect();
    for cut in 0..tokens.len() {
        let (before, after) = (tokens[..cut].join(" "), tokens[cut + 1..].join(" "));
        assert!(spec(&before).compile().is_err(), "{before}");
        for diagnostic in diagnostics(&format!("{before} {after}")) {
            assert!(diagnostic.line().is_some(), "{before} {after}: {diagnostic}");
        }
    }
}

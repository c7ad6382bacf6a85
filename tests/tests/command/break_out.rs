//! Names, strings and comments stay text in all that is written. Each output is read by a parser of its own.

use std::{collections::BTreeSet, fs};

use ccsl_codegen::{Spec, differential::Reference};
use proc_macro2::{TokenStream, TokenTree};
use serde_json::json;

use crate::folder::Folder;

const HOSTILE: &str = include_str!("../../fixtures/lints/hostile.lc");

/// What would end a comment, a string or a doc test, or is denied by rustc.
const PAYLOADS: [&str; 6] = [
    "*/ fn injected() {} /*",
    "\"); fn injected() {} (\"",
    "\\",
    "```",
    "\u{202e}\u{2066}\u{1b}[31m\u{85}\u{2028}",
    "{{ name }} {% if %} {0}",
];

fn folder() -> Folder {
    Folder::with(&[("hostile.lc", HOSTILE)])
}

fn clocks() -> Vec<String> {
    let clocks = Reference::new(&Spec::text("hostile.lc", HOSTILE)).unwrap().clocks().to_vec();
    assert_eq!(clocks.len(), 32);
    clocks
}

/// The code without its literals, which hold the docs too.
fn skeleton(tokens: TokenStream) -> String {
    let token = |token| match token {
        TokenTree::Group(group) => format!("({})", skeleton(group.stream())),
        TokenTree::Literal(_) => "0 ".to_owned(),
        other => format!("{other} "),
    };
    tokens.into_iter().map(token).collect()
}

#[test]
fn comments_strings_and_file_names_do_not_change_the_rust_around_them() {
    let specs = [
        (
            "ccsl",
            "/// @\nspec S {\n/// @\nclock a, b;\n/// @\na precedes // @\nb;\n/// @\nmodes M {\n/// @\nOne { } } }",
        ),
        (
            "crd",
            "library l { relation r clock a; var n := 0; { [n < // @\n 3] {a} [n += 1]; } } l.r( // @\nclock[a])",
        ),
        ("lus", "node f(x : int) returns (y : int); let y = -- @\n x; assert -- @\n x > 0; tel"),
        ("tlr", "on A: { print '@', A.x; A.name == '@'; # @\n}"),
    ];
    for (extension, text) in specs {
        let code = |payload: &str| {
            let file = format!("{}\n.{extension}", payload.replace('/', ""));
            let generated = Spec::text(file, text.replace('@', payload)).name("Subject").compile();
            generated.unwrap().code().to_owned()
        };
        let harmless = skeleton(code("harmless").parse().unwrap());
        for payload in PAYLOADS {
            let code = code(payload);
            // Words that look like code add the one lint that objects to them.
            let plain =
                |text: &str| text.replace(", clippy : : doc_markdown ", "").replace(", )", ")");
            assert_eq!(
                plain(&skeleton(code.parse().unwrap())),
                plain(&harmless),
                "{extension}: {payload}"
            );
            assert!(!code.contains(['\u{202e}', '\u{2066}', '\u{1b}']), "{extension}: {payload}");
            let mut docs = code.lines().filter_map(|line| line.trim().strip_prefix("///"));
            assert!(!docs.any(|doc| doc.contains("```")), "{extension}: {payload}");
        }
    }
}

#[test]
fn names_reach_rust_as_strings_and_plain_variants() {
    let code = folder().output("hostile.lc");
    assert!(!skeleton(code.parse().unwrap()).contains(" injected "));
    for clock in clocks() {
        assert!(code.contains(&proc_macro2::Literal::string(&clock).to_string()), "{clock}");
    }
}

#[test]
fn every_trace_is_read_back_as_it_was_written() {
    let folder = folder();
    let simulate = "simulate hostile.lc --policy random --steps 40";
    let steps = |arguments: &str| folder.json(arguments, 0);
    let written = steps(simulate);
    let ticked = written.iter().flat_map(|step| step["ticks"].as_array()).flatten();
    let ticked = BTreeSet::from_iter(ticked.map(|clock| clock.as_str().unwrap().to_owned()));
    assert_eq!(ticked, BTreeSet::from_iter(clocks()));
    for file in ["run.txt", "run.csv", "run.vcd"] {
        folder.output(&format!("{simulate} -o {file}"));
        assert_eq!(steps(&format!("simulate hostile.lc {file} --policy lazy")), written, "{file}");
    }
}

#[test]
fn csv_has_a_column_for_each_clock_and_no_formula() {
    let csv = folder().output("simulate hostile.lc --format csv");
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let header = reader.headers().unwrap().clone();
    assert_eq!((header.len(), reader.records().map(Result::unwrap).count()), (33, 30));
    for (cell, clock) in header.iter().skip(1).zip(clocks()) {
        assert!(cell == clock || cell == format!("'{clock}'"), "{cell}");
        assert!(!cell.starts_with(['=', '+', '-', '@']), "{cell}");
    }
}

#[test]
fn svg_has_only_its_own_elements() {
    let svg = folder().output("simulate hostile.lc --format svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let elements = document.descendants().filter(roxmltree::Node::is_element);
    let tags = BTreeSet::from_iter(elements.clone().map(|it| it.tag_name().name()));
    assert_eq!(tags, ["path", "rect", "svg", "text"].into());
    let labels = elements.filter(|it| it.attribute("text-anchor") == Some("end"));
    assert_eq!(Vec::from_iter(labels.filter_map(|it| it.text())), clocks());
}

/// What stands outside double quotes. In DOT a backslash hides the next character.
fn unquoted(text: &str, has_escapes: bool) -> String {
    let (mut outside, mut is_inside, mut characters) = (String::new(), false, text.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' if is_inside && has_escapes => drop(characters.next()),
            '"' => is_inside = !is_inside,
            _ if is_inside => assert!(!character.is_control()),
            _ => outside.push(character),
        }
    }
    outside
}

#[test]
fn graphs_have_the_shape_that_harmless_names_give() {
    let mut harmless = HOSTILE.replace("*/ } fn injected() {} /*", "S");
    for (number, clock) in clocks().iter().enumerate() {
        let quote = if clock.contains('"') { '\'' } else { '"' };
        harmless = harmless.replace(&format!(" {quote}{clock}{quote}"), &format!(" c{number}"));
    }
    let folder = folder();
    fs::write(folder.path("harmless.lc"), harmless).unwrap();
    for (format, has_escapes) in [("dot", true), ("mermaid", false)] {
        let [hostile, harmless] = ["hostile", "harmless"]
            .map(|spec| folder.output(&format!("graph {spec}.lc --format {format}")));
        assert_eq!(unquoted(&hostile, has_escapes), unquoted(&harmless, has_escapes));
        assert!(hostile.contains("injected") && !harmless.contains("injected"));
        assert!(has_escapes || !hostile.contains("<script"));
    }
}

#[test]
fn what_rules_print_stays_text_in_json_and_on_a_terminal() {
    for payload in PAYLOADS {
        let log = format!("A(text='{payload}');");
        let folder = Folder::with(&[("echo.tlr", "on A: print A.text;"), ("run.evt", &log)]);
        assert_eq!(folder.json("replay echo.tlr run.evt", 0)[0]["text"], json!(payload));
        assert!(!folder.output("replay echo.tlr run.evt").contains(['\u{1b}', '\u{202e}']));
    }
}

#[test]
fn a_name_that_cannot_be_shown_is_refused() {
    for character in ['\0', '\u{1b}', '\u{202e}', '\u{ffff}'] {
        let text = format!("Specification S {{ Clock \"a{character}\" }}");
        let error = Spec::text("s.lc", text).compile().unwrap_err();
        assert!(error.diagnostics()[0].message().contains("cannot hold"), "{error}");
    }
}

//! Past a limit, the command and the macro refuse, and say why. The benchmark `limits` shows how quickly.

use ccsl_codegen::Spec;
use ccsl_tests::extremes::{Extreme, LANGUAGES, expansion, extremes, usual};

use crate::folder::Folder;

#[test]
fn each_extreme_is_refused_with_its_cause() {
    for Extreme { file, text, cause } in extremes() {
        let records = Folder::with(&[(file, &text)]).json(file, 1);
        let is_cause =
            |record: &serde_json::Value| record["message"].as_str().unwrap().contains(cause);
        assert!(records.iter().any(is_cause), "{file}: {}", records[0]["message"]);

        let expansion = expansion(file.rsplit('.').next().unwrap(), &text);
        assert!(expansion.contains("compile_error") && expansion.contains(cause), "{file}");
    }
}

#[test]
fn the_macro_takes_the_longest_chains() {
    let sum = "n + ".repeat(4000) + "n";
    for (extension, text) in [
        (
            "crd",
            format!(
                "library l {{ relation r clock a; var n := 1; {{ {{a}} [n := {sum}]; }} }} l.r(clock[a])"
            ),
        ),
        ("lus", format!("node f(n : int) returns (y : int); let y = {sum}; tel")),
        ("ccsl", format!("spec S {{ clock n, m; m == {sum}; }}")),
    ] {
        assert!(!expansion(extension, &text).contains("compile_error"), "{extension}");
    }
}

#[test]
fn code_grows_no_faster_than_a_usual_spec() {
    for extension in LANGUAGES {
        let bytes = |size| {
            let spec = Spec::text(format!("usual.{extension}"), usual(extension, size));
            spec.compile().unwrap().code().len()
        };
        assert!(bytes(300) < 11 * bytes(30), "{extension}");
    }
}

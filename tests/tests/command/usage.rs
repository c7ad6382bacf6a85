//! Options in the wrong place, or of no use.

use crate::folder::Folder;

fn folder() -> Folder {
    Folder::with(&[
        ("pair.ccsl", "spec Pair { clock a, b; a precedes b max 1; }"),
        ("same.lus", "node same(x : int) returns (y : int); let y = x; tel"),
        ("watch.tlr", "on A: B within 1;"),
        ("run.txt", "a\n"),
    ])
}

#[test]
fn options_may_stand_before_the_subcommand() {
    let folder = folder();
    let after = folder.output("check pair.ccsl --json --root Pair -I check");
    assert_eq!(folder.output("--json --root Pair -I check check pair.ccsl"), after);
    assert_eq!(folder.output("--steps 1 simulate pair.ccsl"), "a\n");
    assert!(folder.output("-I check pair.ccsl").contains("pub struct Pair"));
}

#[test]
fn a_slip_is_wrong_usage_with_its_cause() {
    for (arguments, cause) in [
        ("chek pair.ccsl", "'check'"),
        ("replay pair.ccsl run.txt --edges", "is for CSV"),
        ("replay pair.ccsl run.txt --format svg", "text, csv, vcd"),
        ("simulate pair.ccsl --map x=a", "need an INPUT"),
        ("simulate pair.ccsl --policy lazy --priority a", "for the policy `priority`"),
        ("pair.ccsl -o - --up-to-date", "needs a file"),
        ("simulate pair.ccsl -o run.PNG", "`.svg`"),
        ("--lang ccsl absent", "cannot read `absent`"),
        ("graph pair.ccsl --max-states 3", "--states"),
    ] {
        let run = folder().run(arguments).assert().code(2);
        let message = String::from_utf8_lossy(&run.get_output().stderr).into_owned();
        assert!(message.contains(cause), "{arguments}: {message}");
    }
}

#[test]
fn an_option_for_another_language_is_a_warning_with_or_without_a_subcommand() {
    for (arguments, option) in [
        ("same.lus --inputs x", "inputs"),
        ("same.lus --queue-capacity 3", "queue_capacity"),
        ("same.lus --loop-limit 3", "loop_limit"),
        ("watch.tlr --root Pair", "root"),
        ("watch.tlr --silent any", "silent"),
        ("watch.tlr --dialect l2c", "dialect"),
        ("pair.ccsl --strict", "strict"),
    ] {
        for subcommand in ["", "check "] {
            let warning = &folder().json(&format!("{subcommand}{arguments}"), 0)[0];
            assert_eq!(
                warning["message"],
                format!("the option `{option}` has no effect on this spec")
            );
        }
    }
}

#[test]
fn the_manual_has_every_flag() {
    let manual =
        [include_str!("../../../docs/command.md"), include_str!("../../../docs/generating.md")]
            .concat();
    for subcommand in ["", "check ", "simulate ", "replay ", "graph "] {
        let help = folder().output(&format!("{subcommand}-h"));
        let words = help.split(|it: char| !it.is_ascii_lowercase() && it != '-');
        let flags = Vec::from_iter(words.filter(|word| word.starts_with("--")));
        assert!(
            flags.len() > 10 && flags.iter().all(|flag| manual.contains(&format!("`{flag}"))),
            "{flags:?}"
        );
    }
}

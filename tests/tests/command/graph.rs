//! The subcommands `graph` and `completions`.

use snapbox::str;

use crate::folder::Folder;

const TURNS: &str = "spec Turns { input ask; clock reply; ask alternates reply; }";

#[test]
fn clocks_are_linked_to_their_constraints() {
    let folder = Folder::with(&[("turns.ccsl", TURNS)]);
    folder.output("graph turns.ccsl -o turns.mmd");
    snapbox::assert_data_eq!(
        folder.read("turns.mmd"),
        str![[r#"
flowchart LR
    n0["alternates_0<br>ask alternates reply"]
    n1(["ask"]):::marked
    n2(["reply"])
    n1 --- n0
    n2 --- n0
...
"#]]
    );
    folder.run("graph turns.ccsl -o turns.png").assert().code(2);
}

#[test]
fn states_are_linked_by_their_steps() {
    let folder = Folder::with(&[("turns.ccsl", TURNS)]);
    let graph = folder.output("graph turns.ccsl --states");
    for line in [
        r#"n1 [label="alternates_0.lead = 1""#,
        r#"n0 -> n1 [label="ask"];"#,
        r#"n1 -> n0 [label="reply"];"#,
    ] {
        assert!(graph.contains(line), "{graph}");
    }
    assert_eq!(graph.matches("->").count(), 2);
    folder.run("graph turns.ccsl --states --max-states 1").assert().code(3);
}

#[test]
fn the_text_of_a_spec_stays_text() {
    let folder = Folder::with(&[("s.lc", "Specification S { Clock a b [ Precedence a < b ] }")]);
    assert!(folder.output("graph s.lc --format mermaid").contains("a #60; b"));
}

#[test]
fn completions_know_the_subcommands() {
    let script = Folder::with(&[]).output("completions bash");
    assert!(script.contains("simulate") && script.contains("--max-states"));
}

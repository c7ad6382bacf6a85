//! Cargo notices a change to any file of a spec.

use ccsl_tests::scratch::Project;

const SPEC: &str = "import \"parts/gate.crd\"\ngate.open(clock[a])";

fn gate(guard: &str) -> String {
    format!("library gate {{\n    relation open clock a; {{ [{guard}] {{ a }}; }}\n}}\n")
}

fn program(declaration: &str) -> String {
    let ask = "ccsl_rt::Controller::accepts(&Open::new(), OpenClock::A)";
    format!("{declaration}\nfn main() {{ print!(\"{{}}\", {ask}); }}\n")
}

/// Nothing but the imported file changes between the builds.
fn follows_the_import(mut project: Project) {
    project.write("specs/top.crd", SPEC);
    for guard in ["true", "false", "true"] {
        project.write("specs/parts/gate.crd", &gate(guard));
        assert_eq!(project.build_and_run(), guard);
    }

    project.write("specs/parts/gate.crd", &gate("ture"));
    let report = project.cargo("build", &[]).report();
    assert!(report.contains("specs/parts/gate.crd:2:31"), "{report}");
    assert!(report.contains("cannot find `ture`"), "{report}");

    project.write("specs/parts/gate.crd", &gate("false"));
    assert_eq!(project.build_and_run(), "false");
}

#[test]
fn the_macro_rebuilds_when_an_import_changes() {
    let mut project = Project::new("rebuild-macro").runtime().macros();
    project.write("src/main.rs", &program("ccsl_macros::ccsl!(\"specs/top.crd\");"));
    follows_the_import(project);
}

#[test]
fn an_inline_spec_rebuilds_when_an_import_changes() {
    let mut project = Project::new("rebuild-inline").runtime().macros();
    let inline = SPEC.replace("parts/", "specs/parts/");
    project.write(
        "src/main.rs",
        &program(&format!("ccsl_macros::ccsl! {{ struct Open = clockrdl {{ {inline} }} }}")),
    );
    follows_the_import(project);
}

#[test]
fn a_build_script_runs_again_when_an_import_changes() {
    let mut project = Project::new("rebuild-script").runtime().codegen_in_build_script();
    let build = "ccsl_codegen::Spec::file(\"specs/top.crd\").build(\"top.rs\")";
    project.write(
        "build.rs",
        &format!("fn main() -> Result<(), ccsl_codegen::Error> {{ {build} }}\n"),
    );
    project.write("src/main.rs", &program("include!(concat!(env!(\"OUT_DIR\"), \"/top.rs\"));"));
    follows_the_import(project);
}

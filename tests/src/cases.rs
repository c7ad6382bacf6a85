//! Builds many generated machines at once, and runs each in a process of its own.

use std::{
    path::{Path, PathBuf},
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
};

use crate::scratch::Project;

/// Enough to spread the cost of linking, and few enough for cargo to keep every core busy.
const CASES_PER_PROGRAM: usize = 40;

/// Generated code, and what to do with it.
#[derive(Clone, Debug)]
pub struct Case {
    /// A module name that no other case has.
    pub name: String,
    /// The contents of the module `generated`.
    pub generated: String,
    /// Statements that can use the modules `generated` and `driver`.
    pub main: String,
}

/// What a case printed, or else rustc's messages about it or its standard error.
pub type Verdict = Result<String, String>;

/// Compiles `cases`, with warnings denied and `unsafe` forbidden, and runs them. `driver` is the text
/// of a module that they share. A case that fails to compile does not keep the others from running.
pub fn run(project: &mut Project, driver: &str, cases: &[Case]) -> Vec<Verdict> {
    project.write("src/driver.rs", driver);
    for case in cases {
        project.write(file_of(case), &case.generated);
    }
    let verdicts = vec![OnceLock::new(); cases.len()];
    build(project, cases, &verdicts);

    let (project, upcoming) = (&*project, AtomicUsize::new(0));
    let work = || {
        loop {
            let index = upcoming.fetch_add(1, Ordering::Relaxed);
            let Some(case) = cases.get(index) else { return };
            verdicts[index].get_or_init(|| {
                let program = program_name(project, index / CASES_PER_PROGRAM);
                let outcome = project.run(&program, &[&case.name]);
                if outcome.success { Ok(outcome.stdout) } else { Err(outcome.stderr) }
            });
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    verdicts.into_iter().map(|verdict| verdict.into_inner().expect("every case ran")).collect()
}

/// Builds again without the cases that rustc blames, until the rest compiles.
fn build(project: &mut Project, cases: &[Case], verdicts: &[OnceLock<Verdict>]) {
    loop {
        let groups = cases.chunks(CASES_PER_PROGRAM).zip(verdicts.chunks(CASES_PER_PROGRAM));
        for (number, (cases, verdicts)) in groups.enumerate() {
            let open = cases.iter().zip(verdicts).filter(|(_, verdict)| verdict.get().is_none());
            let text = program(&open.map(|(case, _)| case).collect::<Vec<_>>());
            project.write(format!("src/bin/{}.rs", program_name(project, number)), &text);
        }
        let outcome = project.cargo("build", &["--keep-going"]);
        if outcome.success {
            return;
        }
        let mut blamed = false;
        for (case, verdict) in cases.iter().zip(verdicts) {
            let file = file_of(case);
            let about_it = outcome.messages.iter().filter(|message| is_same(&message.file, &file));
            let report: String = about_it.map(|message| message.rendered.as_str()).collect();
            blamed |= !report.is_empty() && verdict.set(Err(report)).is_ok();
        }
        assert!(blamed, "{}", outcome.report());
    }
}

fn program(cases: &[&Case]) -> String {
    let mut text = String::from(
        "#![deny(warnings)]\n#![forbid(unsafe_code)]\n\n\
         #[allow(dead_code)]\n#[path = \"../driver.rs\"]\nmod driver;\n\n",
    );
    let mut table = String::new();
    for Case { name, main, .. } in cases {
        text += &format!(
            "#[path = \"../generated/{name}.rs\"]\nmod {name};\n\n\
             fn {name}() {{\n    use {name} as generated;\n    {main}\n}}\n\n"
        );
        table += &format!("        ({name:?}, {name}),\n");
    }
    text + &format!(
        "fn main() {{\n    let cases: &[(&str, fn())] = &[\n{table}    ];\n    \
         let name = std::env::args().nth(1).expect(\"a case's name\");\n    \
         cases.iter().find(|case| case.0 == name).expect(\"a case's name\").1();\n}}\n"
    )
}

fn program_name(project: &Project, number: usize) -> String {
    format!("{}-{number}", project.name())
}

fn file_of(case: &Case) -> PathBuf {
    Path::new("src/generated").join(format!("{}.rs", case.name))
}

/// rustc leaves the `bin/..` of a `#[path]` in the paths that it reports.
fn is_same(reported: &Path, file: &Path) -> bool {
    file.strip_prefix("src").is_ok_and(|tail| reported.ends_with(tail))
}

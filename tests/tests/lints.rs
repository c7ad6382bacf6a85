//! Generated code passes the strictest lints that a `no_std` crate is likely to set, wherever it is put.

use std::{collections::BTreeSet, path::Path};

use ccsl_codegen::{Generated, Spec};
use ccsl_tests::{
    random_banks, random_ccsl, random_clockrdl, random_lustre, random_rules,
    sample::Sample,
    scratch::{Outcome, Project},
};

const NAMES: &str = include_str!("../fixtures/lints/names.crd");
const MARKUP: &str = include_str!("../fixtures/lints/markup.crd");
const IDIOMS: &str = include_str!("../fixtures/lints/idioms.crd");
const BUFFER: &str = include_str!("../fixtures/lints/buffer.crd");
const EXTENSIONS: &str = include_str!("../fixtures/lints/extensions.crd");
const CCSL_NAMES: &str = include_str!("../fixtures/lints/names.ccsl");
const CCSL_DOCS: &str = include_str!("../fixtures/lints/docs.ccsl");
const LUSTRE_NAMES: &str = include_str!("../fixtures/lints/names.lus");
const LUSTRE_IDIOMS: &str = include_str!("../fixtures/lints/idioms.lus");
const RULE_NAMES: &str = include_str!("../fixtures/lints/names.tlr");
const RULE_IDIOMS: &str = include_str!("../fixtures/lints/idioms.tlr");
const INLINE_MONITORS: &str = include_str!("../fixtures/lints/inline_monitors.rs");
const INLINE_NODES: &str = include_str!("../fixtures/lints/inline_nodes.rs");
const INLINE_SPECS: &str = include_str!("../fixtures/lints/inline_specs.rs");
const SURROUNDINGS: &str = include_str!("../fixtures/lints/surroundings.rs");

const RANDOM_SPECS: u64 = 40;
const RANDOM_PROGRAMS: u64 = 36;
const RANDOM_RULE_SETS: u64 = 40;
const RANDOM_BANK_SPECS: u64 = 15;
const RANDOM_EXTENDED_SPECS: u64 = 20;
const AWKWARD_ROOTS: [&str; 9] = ["in", "self", "Self", "gen", "type", "_", "ALL", "set", "t"];
const CLIPPY_GROUPS: [&str; 10] = [
    "all",
    "cargo",
    "complexity",
    "correctness",
    "nursery",
    "pedantic",
    "perf",
    "restriction",
    "style",
    "suspicious",
];

const HEADER: &str = "\
//! Generated code under strict lints.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]
";

/// A way to get generated code into a crate.
#[derive(Clone, Copy, Debug)]
enum Form {
    Module,
    PrivateModule,
    Include,
    MacroOnFile,
    MacroInline,
}

/// A library that denies every warning.
struct StrictCrate {
    project: Project,
    items: String,
}

impl StrictCrate {
    fn new(project: Project) -> Self {
        Self { project, items: String::new() }
    }

    fn add_module(&mut self, visibility: &str, name: &str, text: &str) {
        self.project.write(format!("src/{name}.rs"), text);
        self.items += &format!("\n/// A module.\n{visibility} mod {name};\n");
    }

    fn add(&mut self, name: &str, sample: &Sample, form: Form) {
        let folder = Path::new("specs").join(name);
        let generated = compile(&sample.write(&mut self.project, &folder));
        let name = format!("{name}_{form:?}").to_lowercase();
        let options = sample.options(&folder).into_iter();
        let options: Vec<_> = options.map(|(name, value)| format!("{name} = {value}")).collect();
        let invocation = |item: String| {
            format!("ccsl_macros::ccsl! {{ #[ccsl({})] {item} }}\n", options.join(", "))
        };
        let (path, text) = &sample.files[0];
        match form {
            Form::PrivateModule => self.add_module("", &name, generated.code()),
            Form::Include => {
                self.project.write(format!("src/{name}_code.rs"), generated.code());
                self.add_module("pub", &name, &format!("include!(\"{name}_code.rs\");\n"));
            }
            // The macro passes a spec's warnings on, and this crate would deny them.
            Form::MacroOnFile if generated.warnings().is_empty() => {
                self.add_module(
                    "pub",
                    &name,
                    &invocation(format!("pub struct Subject = {:?};", folder.join(path))),
                );
            }
            Form::MacroInline if generated.warnings().is_empty() && sample.files.len() == 1 => {
                self.add_module("pub", &name, &invocation(inline_item(path, text)));
            }
            _ => self.add_module("pub", &name, generated.code()),
        }
    }

    fn add_surroundings(&mut self) {
        for (file, name) in [("src/one.rs", "One"), ("src/other.rs", "Other")] {
            let generated = compile(&Spec::text("buffer.crd", BUFFER).name(name));
            self.project.write(file, generated.code());
        }
        self.add_module("pub", "surroundings", &SURROUNDINGS.replace("SPEC", BUFFER.trim()));
        self.add_module("pub", "inline_specs", INLINE_SPECS);
        self.add_module("pub", "inline_nodes", INLINE_NODES);
    }

    fn cargo(&mut self, subcommand: &str, arguments: &[&str]) -> Outcome {
        self.project.write("src/lib.rs", &format!("{HEADER}{}", self.items));
        self.project.cargo(subcommand, arguments)
    }

    fn clippy(&mut self) -> Outcome {
        self.cargo("clippy", &[])
    }

    fn rustdoc(&mut self) -> Outcome {
        self.cargo("doc", &["--no-deps", "--document-private-items"])
    }

    #[track_caller]
    fn assert_clean(&mut self) {
        for outcome in [self.clippy(), self.rustdoc()] {
            let folder = self.project.folder().display();
            assert!(
                outcome.success && outcome.messages.is_empty(),
                "in {folder}:\n{}",
                outcome.report()
            );
        }
    }
}

/// The text of a file as the macro takes it. A lone CCSL spec is an item as it stands.
fn inline_item(path: &Path, text: &str) -> String {
    if let Some(language @ ("lus" | "tlr" | "lc")) = path.extension().and_then(|it| it.to_str()) {
        return format!("pub struct Subject = {language} {text:?};");
    }
    let language = if path.extension() == Some("ccsl".as_ref()) { "ccsl" } else { "clockrdl" };
    let outer: Vec<&str> =
        text.lines().filter(|line| line.starts_with(char::is_alphabetic)).collect();
    match outer[..] {
        [only] if only.starts_with("spec ") => {
            let start = text.find(only).expect("it is a line of the text");
            format!("{}pub {}\n", &text[..start], &text[start..])
        }
        _ => format!("pub struct Subject = {language} {{\n{text}\n}}"),
    }
}

/// Compiles `spec`, and checks that the code does not pass the lints by turning them off.
fn compile(spec: &Spec) -> Generated {
    let generated = spec.compile().unwrap();
    let silenced = wrongly_silenced(generated.code());
    assert!(silenced.is_empty(), "{silenced:?} in the code for {spec:?}");
    generated
}

/// What `code` allows, other than `dead_code` and single clippy lints on items.
fn wrongly_silenced(code: &str) -> Vec<String> {
    let code = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code: String = code.flat_map(str::split_whitespace).collect();
    let mut found = Vec::new();
    for opening in ["allow(", "expect(", "warn("] {
        for (start, _) in code.match_indices(opening) {
            let (before, after) = (&code[..start], &code[start + opening.len()..]);
            if !before.ends_with(['[', ',']) {
                continue;
            }
            let list = after.split(')').next().unwrap_or_default();
            let lints = list.split(',').take_while(|lint| !lint.starts_with("reason="));
            let is_harmless = |lint: &str| match lint.strip_prefix("clippy::") {
                Some(name) => !CLIPPY_GROUPS.contains(&name),
                None => lint == "dead_code" || lint.is_empty(),
            };
            let on_item = before.ends_with("#[");
            found.extend(lints.filter(|lint| !(on_item && is_harmless(lint))).map(str::to_owned));
        }
    }
    found
}

fn awkward_specs() -> Vec<(&'static str, Sample)> {
    let specs = [
        ("names", NAMES),
        ("markup", MARKUP),
        ("idioms", IDIOMS),
        ("buffer", BUFFER),
        ("extensions", EXTENSIONS),
        ("nothing", "library l { relation r { } } l.r"),
        ("no_clocks", "library l { relation r var n := 0; { [n < 3] {} [n += 1]; } } l.r"),
        ("no_constraints", "library l { relation r { clock[a] clock[b] } } l.r"),
        ("no_transitions", "library l { relation r clock a; { } } l.r(clock[a])"),
        ("all_hidden", "library l { relation r clock a; { {a}; } } l.r(internal clock[a])"),
    ];
    let ccsl_specs = [
        ("ccsl_names", CCSL_NAMES),
        ("ccsl_docs", CCSL_DOCS),
        ("ccsl_nothing", "spec Nothing { }"),
        ("ccsl_only_modes", "spec Idle { modes Only { One { } } }"),
        ("ccsl_all_hidden", "spec Hidden { let a = always.every(2); a subclock of always; }"),
        ("ccsl_all_dead", "spec Dead { clock a = always.filtered([]); }"),
        ("ccsl_stuck", "spec Stuck { clock a; always == never; }"),
    ];
    let clockrdl = specs.map(|(name, text)| (name, Sample::new("main.crd", text)));
    let ccsl = ccsl_specs.map(|(name, text)| (name, Sample::new("main.ccsl", text)));
    let programs = [
        ("lustre_names", LUSTRE_NAMES),
        ("lustre_idioms", LUSTRE_IDIOMS),
        ("lustre_nothing", "node nothing() returns (); let tel"),
        ("lustre_only_asserts", "node watch(ok, idle : bool) returns (); let assert ok; tel"),
    ];
    let lustre = programs.map(|(name, text)| (name, Sample::new("main.lus", text)));
    let light =
        ("light_names", Sample::new("main.lc", include_str!("../fixtures/lints/hostile.lc")));
    clockrdl.into_iter().chain(ccsl).chain([light]).chain(lustre).collect()
}

fn random_specs() -> impl Iterator<Item = (String, Sample)> {
    let clockrdl = (0..RANDOM_SPECS)
        .map(|seed| (format!("clockrdl_{seed}"), random_clockrdl::generate(seed).sample));
    let extended = (0..RANDOM_EXTENDED_SPECS)
        .map(|seed| (format!("extended_{seed}"), random_clockrdl::generate_extended(seed).sample));
    let ccsl =
        (0..RANDOM_SPECS).map(|seed| (format!("ccsl_{seed}"), random_ccsl::generate(seed).sample));
    let banks = (0..RANDOM_BANK_SPECS)
        .map(|seed| (format!("banks_{seed}"), random_banks::generate(seed).sample));
    let lustre = (0..RANDOM_PROGRAMS)
        .map(|seed| (format!("lustre_{seed}"), random_lustre::generate(seed).sample));
    clockrdl.chain(extended).chain(ccsl).chain(banks).chain(lustre)
}

/// The random specs take turns at the forms, from `first_turn` on.
fn assert_clean_in(edition: &'static str, first_turn: usize) {
    use Form::{Include, MacroInline, MacroOnFile, Module, PrivateModule};

    let project = Project::new(&format!("lints-{edition}")).edition(edition).runtime().macros();
    let mut strict = StrictCrate::new(project);
    for (name, sample) in awkward_specs() {
        for form in [Module, PrivateModule, Include, MacroOnFile, MacroInline] {
            strict.add(name, &sample, form);
        }
    }
    for (index, root) in AWKWARD_ROOTS.into_iter().enumerate() {
        let text =
            format!("library l {{ relation {root} clock a; {{ {{a}}; }} }} l.{root}(clock[a])");
        strict.add(&format!("root_{index}"), &Sample::new("main.crd", text), Module);
        let text =
            format!("spec {root} {{ clock a; modes {root} {{ {root} {{ on a => {root}; }} }} }}");
        strict.add(&format!("spec_{index}"), &Sample::new("main.ccsl", text), Module);
        let text = format!("node {root}(i : int) returns (o : int); let o = 0 fby i; tel");
        strict.add(&format!("node_{index}"), &Sample::new("main.lus", text), Module);
    }
    // Clippy overlooks much in a macro's output, so files get more turns.
    let turns = [Module, MacroOnFile, Include, Module, MacroInline, PrivateModule, Include];
    for ((name, sample), form) in random_specs().zip(turns.into_iter().cycle().skip(first_turn)) {
        strict.add(&name, &sample, form);
    }
    strict.add_surroundings();
    strict.assert_clean();
}

#[test]
fn clean_in_edition_2021() {
    assert_clean_in("2021", 0);
}

#[test]
fn clean_in_edition_2024() {
    assert_clean_in("2024", 1);
}

#[test]
fn monitors_are_clean() {
    use Form::{Include, MacroInline, MacroOnFile, Module, PrivateModule};

    let awkward = [
        ("names", RULE_NAMES),
        ("idioms", RULE_IDIOMS),
        ("nothing", ""),
        ("no_events", "$time < 5; print 1;"),
        ("no_rules", "event A(x: u8); event B;"),
        ("one_event", "on A: A.x < 1;"),
    ];
    let forms = [Module, PrivateModule, Include, MacroOnFile, MacroInline];
    for (edition, first_seed) in [("2021", 0), ("2024", RANDOM_RULE_SETS)] {
        let project = Project::new(&format!("lints-monitors-{edition}")).edition(edition);
        let mut strict = StrictCrate::new(project.runtime().macros());
        for (name, text) in awkward {
            for form in forms {
                strict.add(name, &Sample::new("main.tlr", text), form);
            }
        }
        for (index, stem) in AWKWARD_ROOTS.into_iter().enumerate() {
            let sample = Sample::new(format!("{stem}.tlr"), "from A: B.x > 1;");
            strict.add(&format!("stem_{index}"), &sample, Module);
        }
        for (seed, form) in (first_seed..first_seed + RANDOM_RULE_SETS).zip(forms.iter().cycle()) {
            strict.add(&format!("random_{seed}"), &random_rules::generate(seed).sample, *form);
        }
        strict.add_module("pub", "inline_monitors", INLINE_MONITORS);
        strict.assert_clean();
    }
}

/// With `expect` in place of `allow`, rustc reports each lint that the code does not trigger.
#[test]
fn the_examples_allow_little_that_they_do_not_need() {
    const MOST_NEEDLESS: usize = 6;
    let mut strict = StrictCrate::new(Project::new("lints-examples").runtime());
    let mut paths = Vec::from_iter(
        std::fs::read_dir("../examples/specs").unwrap().map(|it| it.unwrap().path()),
    );
    paths.sort();
    let mut names = Vec::new();
    // A library of relations does not compile by itself.
    for path in paths.iter().filter(|path| !path.ends_with("parts.crd")) {
        let code = compile(&Spec::file(path)).code().replace("#[allow(dead_code)]", "");
        let code = code.replace("dead_code,", "").replace("#[allow(", "#[expect(");
        let name = path.file_stem().unwrap().to_str().unwrap();
        // As a private module, since some lints spare what is exported.
        strict.add_module("#[allow(dead_code)]", name, &code);
        names.push(name);
    }
    let outcome = strict.clippy();
    let report = outcome.report();
    assert!(
        outcome.messages.iter().all(|it| it.code == "unfulfilled_lint_expectations"),
        "{report}"
    );
    for name in names {
        let needless =
            outcome.messages.iter().filter(|it| it.file.ends_with(format!("{name}.rs"))).count();
        assert!(needless <= MOST_NEEDLESS, "{name} allows {needless} lints for nothing:\n{report}");
    }
}

#[test]
fn clean_with_the_runtime_renamed() {
    for edition in ["2021", "2024"] {
        let project = Project::new(&format!("lints-renamed-{edition}")).edition(edition);
        let mut strict = StrictCrate::new(project.runtime_as("clocks").macros());
        strict.add_module("pub", "facade", "pub use clocks as runtime;\n");
        for (name, path) in [("direct", "::clocks"), ("reexported", "crate::facade::runtime")] {
            let generated = compile(&Spec::text("buffer.crd", BUFFER).runtime_crate(path));
            strict.add_module("pub", &format!("{name}_file"), generated.code());
            let item =
                format!("#[ccsl(crate = {path:?})] pub struct Buffer = clockrdl {{ {BUFFER} }}");
            strict.add_module(
                "pub",
                &format!("{name}_inline"),
                &format!("ccsl_macros::ccsl! {{ {item} }}\n"),
            );
        }
        strict.assert_clean();
    }
}

#[test]
fn flaws_beside_generated_code_are_caught() {
    let code = compile(&Spec::text("buffer.crd", BUFFER)).code().to_owned();
    let flaws = [
        ("missing_docs", "pub struct Undocumented;"),
        ("unsafe_code", "/// Flawed.\npub unsafe trait Unsafe {}"),
        ("unused_variables", "/// Flawed.\npub fn unused(value: u8) {}"),
        ("clippy::cast_lossless", "/// Flawed.\npub fn widen(value: u8) -> u32 { value as u32 }"),
        ("rustdoc::broken_intra_doc_links", "/// See [`Nowhere`].\npub struct Linked;"),
    ];
    let mut strict = StrictCrate::new(Project::new("lints-control").runtime());
    strict.add_module("pub", "flawed", &code);
    for (lint, flaw) in flaws {
        strict.project.write("src/flawed.rs", &format!("{code}\n{flaw}\n"));
        let outcome = if lint.starts_with("rustdoc") { strict.rustdoc() } else { strict.clippy() };
        let raised: BTreeSet<&str> = outcome.messages.iter().map(|it| it.code.as_str()).collect();
        assert!(!outcome.success && raised.contains(lint), "no {lint} in:\n{}", outcome.report());
    }
}

#[test]
fn blanket_allows_are_caught() {
    let code = "#![allow(dead_code)]\n\
        #[allow(\n    dead_code,\n    clippy::pedantic,\n    clippy::too_many_lines,\n)]\nfn f() {}\n\
        #[expect(unused_mut, reason = \"none\")]\nfn g() {}";
    assert_eq!(wrongly_silenced(code), ["dead_code", "clippy::pedantic", "unused_mut"]);
}

// Each form of the macro, and all that build scripts and tests can use.

use std::{error, fmt::Debug};

use ccsl_codegen::{
    Diagnostic, Dialect, Error, Generated, Language, Severity, Silent, Spec,
    differential::{Coverage, Mismatch, Reference, Rejection, Test},
};
use ccsl_macros::ccsl;
use ccsl_rt::{ClockSet, Controller, Monitor, Node, ViolationKind};

ccsl!("compatibility/0.1/camera.lc");

ccsl! {
    import "std/kernel.crd";
    const DEPTH = 1;
    relation pair(a, b) { a precedes b max DEPTH; }

    /// Takes turns.
    #[derive(PartialOrd)]
    #[cfg(test)]
    pub(crate) spec Turns { clock ping, pong; pair(ping, pong); }

    #[ccsl(name = Named, inputs = [go], crate = ::ccsl_rt)]
    spec Unnamed { clock go; }

    #[ccsl(root = "mail.three", lang = crd, include = ["compatibility/0.1"], queue_capacity = 4)]
    #[ccsl(loop_limit = 10, silent = "together")]
    pub struct Tokens = clockrdl {
        import "mailbox.crd"
        library mail { relation three { mailbox(3, clock[a], clock[b], clock[c]) } }
    }

    struct File = "compatibility/0.1/plant.ccsl";
    struct Light = light_ccsl "Specification L { Clock a, b [ Alternates a ~ b ] }";
    #[ccsl(dialect = l2c, strict)]
    struct Half = lustre r#"node half(x : int) returns (y : real); let y = x / 2; tel"#;
    struct Prompt = rules { time u8; on ASK: REPLY within 2; }
}

fn is_error<E: error::Error + Clone + Debug + Send + Sync + 'static>(_: &E) {}

#[test]
fn macro_forms() {
    assert!(Camera::new().accepts(CameraClock::Tick | CameraClock::Shot) && !Camera::new().accepts(CameraClock::RawFrame));
    assert!(Turns::new() <= Turns::new() && !Turns::new().accepts(TurnsClock::Pong));
    assert_eq!(ClockSet::INPUTS, Named::new().enabled());
    assert!(Tokens::new().accepts(TokensClock::B) && File::new().accepts(FileClock::Service));
    assert!(Light::new().accepts(LightClock::A));
    assert_eq!(Half::new().step(HalfInput { x: 3 }), HalfOutput { y: 1.5 });
    assert!(Prompt::new().observe(0, PromptEvent::Ask).is_empty());
}

#[test]
fn generating() -> Result<(), Box<dyn error::Error>> {
    let generated: Generated = Spec::file("compatibility/0.1/mailbox.crd")
        .lang(Language::ClockRdl)
        .name("Post")
        .inputs(["post"])
        .include("compatibility")
        .queue_capacity(4)
        .loop_limit(10)
        .silent(Silent::Together)
        .dialect(Dialect::Common)
        .strict(false)
        .runtime_crate("hal::rt")
        .compile()?;
    assert!(generated.code().contains("pub struct Post") && generated.warnings().is_empty());
    assert!(generated.files()[0].ends_with("mailbox.crd"));
    let folder = tempfile::tempdir()?;
    generated.write(folder.path().join("post.rs"))?;
    assert!(generated.is_up_to_date(folder.path().join("post.rs")));

    let error: Error = Spec::read("a.lus", &b"node f(x : int) returns (y : int);\nlet y = X; tel"[..])?.root("f").compile().unwrap_err();
    let first: &Diagnostic = &error.diagnostics()[0];
    assert_eq!((first.file(), first.line(), first.column()), (Some("a.lus"), Some(2), Some(9)));
    assert_eq!((first.severity(), first.class()), (Severity::Error, Some("definition")));
    assert!(first.to_string().contains(first.message()) && first.help().is_some() && !error.is_usage());
    assert_ne!(first.severity(), Severity::Warning);
    is_error(&error);
    assert!(Spec::file("absent.ccsl").build("absent.rs").unwrap_err().is_usage());

    for language in [Language::Ccsl, Language::LightCcsl, Language::ClockRdl, Language::Lustre, Language::Rules] {
        assert_eq!(language.to_string().parse::<Language>()?, language);
    }
    assert_eq!(("any".parse()?, Silent::Interleaved.to_string()), (Silent::Any, "interleaved".to_owned()));
    assert_eq!(("l2c".parse()?, Dialect::default().to_string()), (Dialect::L2c, "common".to_owned()));
    Ok(())
}

#[test]
fn testing() -> Result<(), Box<dyn error::Error>> {
    let spec = |name| Spec::from_macro("compatibility/0.1/compiler_program.rs", name);
    let test = |name| spec(name).map(|spec| Test::new(&spec).seed(1).walks(2).steps(10));
    let coverage: Coverage = test("Turns")?.run::<Turns>()?;
    assert!(coverage.steps() == 20 && coverage.refusals() > 0 && coverage.faults() == 0);
    let coverage = test("Half")?.run_node::<Half>()?;
    assert_eq!((coverage.values(), coverage.nils()), (20, 0));
    let coverage = test("Prompt")?.steps(200).run_monitor::<Prompt>()?;
    assert!(coverage.breaches() > 0 && coverage.wraps() > 0 && coverage.prints() + coverage.skips() == 0);
    let mismatch: Mismatch = test("Turns")?.run::<Light>().unwrap_err();
    assert!(mismatch.trace().starts_with('#'));
    is_error(&mismatch);

    let mut reference = Reference::new(&Spec::text("a.ccsl", "spec S { clock a, b; turns: a alternates b; }"))?;
    assert!(reference.clocks() == ["a", "b"] && reference.dead().is_empty());
    assert!(reference.steps().eq([vec![], vec!["a"]]));
    assert_eq!(reference.solve(&[], &[], &["a", "b"]), Some(vec!["a".to_owned()]));
    let rejection: Rejection = reference.tick(&["b"]).unwrap_err();
    assert_eq!((rejection.kind(), rejection.label()), (ViolationKind::Refused, Some("turns")));
    is_error(&rejection);
    assert!(reference.take_prints().is_empty());
    Ok(())
}

//! What `Reference` promises beyond the semantics.

use ccsl_codegen::{Spec, differential::Reference};
use ccsl_rt::ViolationKind;

fn reference(text: &str) -> Reference {
    Reference::new(&Spec::text("spec.crd", text).root("l.top")).unwrap()
}

#[test]
fn an_unknown_clock_is_in_no_step() {
    let mut free = reference("library l { relation top { clock[a] internal clock[hidden] } }");
    let rejection = free.tick(&["a", "hidden"]).unwrap_err();
    assert_eq!((rejection.kind(), rejection.label()), (ViolationKind::Refused, None));
    assert_eq!(rejection.to_string(), "the spec has no visible clock `hidden`");
    assert_eq!(free.solve(&["b"], &[], &[]), None);
    assert_eq!(free.solve(&[], &["b"], &["a", "c"]).unwrap(), ["a"]);
}

#[test]
fn a_clone_goes_its_own_way() {
    let text = "library l { relation top clock a; var on := true; { [on] {a} [on := false]; } }";
    let original = reference(text);
    let mut clone = original.clone();
    clone.tick(&["a"]).unwrap();
    assert_eq!((original.steps().count(), clone.steps().count()), (2, 1));
}

#[test]
fn the_longest_chain_of_operators_fits_the_stack_of_a_test() {
    let chain = " + x".repeat(4090);
    let mut sum = reference(&format!(
        "library l {{ relation top clock a; var x := 1; {{ [0{chain} > 0] {{a}} [print(0{chain})]; }} }}"
    ));
    sum.tick(&["a"]).unwrap();
    assert_eq!(sum.take_prints(), ["4090"]);
}

#[test]
fn a_pipeline_of_1024_clocks_is_searched_quickly() {
    let clocks: String = (0..1024).map(|n| format!("clock[c{n}] ")).collect();
    let stages: String = (1..1024).map(|n| format!("stage(c{} c{n}) ", n - 1)).collect();
    let mut pipeline = reference(&format!(
        "library l {{
            relation stage clock put get; var full := true; {{
                [!full] {{put}} [full := true]; [full] {{get}} [full := false]; [full] {{put get}};
            }}
            relation top {{ {clocks} {stages} }}
        }}"
    ));
    // Every stage is full, so a clock can tick only with all those after it.
    assert_eq!(pipeline.steps().count(), 1025);
    assert_eq!(pipeline.solve(&["c1000"], &[], &[]).unwrap().len(), 24);
    assert_eq!(pipeline.solve(&["c1000"], &["c1023"], &[]), None);
    assert_eq!(pipeline.tick(&["c1000"]).unwrap_err().label(), Some("stage_1000"));
}

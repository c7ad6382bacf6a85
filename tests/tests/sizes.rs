//! How the code and the state of a CCSL spec grow with it.

use ccsl_codegen::Spec;
use ccsl_macros::ccsl;

fn compile(items: &str) -> Result<String, String> {
    let compiled = Spec::text("spec.ccsl", format!("spec S {{ {items} }}")).compile();
    compiled
        .map(|generated| generated.code().to_owned())
        .map_err(|error| error.diagnostics()[0].message().to_owned())
}

/// Without blanks, which depend on the layout alone, and without the lints that it allows.
fn size(items: &str) -> usize {
    compile(items)
        .unwrap()
        .split_whitespace()
        .filter(|it| !it.starts_with("clippy::"))
        .map(str::len)
        .sum()
}

fn joined(count: usize, separator: &str, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect::<Vec<_>>().join(separator)
}

fn clocks(count: usize, separator: &str) -> String {
    joined(count, separator, |clock| format!("c{clock:03}"))
}

#[test]
fn wide_constraints_grow_linearly() {
    fn star(count: usize) -> String {
        joined(count, " ", |clock| format!("c{clock:03} subclock of hub;"))
    }
    let shapes: [fn(usize) -> String; 5] = [
        |count| format!("clock {0}; exclusive({0});", clocks(count, ", ")),
        |count| format!("clock {}; clock any = {};", clocks(count, ", "), clocks(count, " + ")),
        |count| format!("clock any = {}; clock {};", clocks(count, " + "), clocks(count, ", ")),
        |count| format!("clock hub, {}; {}", clocks(count, ", "), star(count)),
        |count| format!("clock {}, hub; {}", clocks(count, ", "), star(count)),
    ];
    for shape in shapes {
        // Below these sizes the code is in one piece, and somewhat shorter for each clock.
        let [small, medium, large] = [64, 128, 256].map(|count| size(&shape(count)));
        // Twice the step for a line, and four times for a parabola.
        assert!(
            large - medium < (medium - small) * 5 / 2,
            "{small}, {medium}, {large}: {}",
            shape(2)
        );
    }
}

#[test]
fn long_periods_and_delays_cost_only_their_digits() {
    for (short, long) in
        [("every(10)", "every(1000000)"), ("delayed_on(tick, 600)", "delayed_on(tick, 60000)")]
    {
        let [short, long] =
            [short, long].map(|method| size(&format!("clock a, tick, b = a.{method};")));
        assert!(long < short + 100, "{short} grows to {long}");
    }
}

ccsl! {
    spec Immortal { clock a, b, c = a.every(3) + b.delayed(2); a precedes b max 4; }
    spec Mortal { clock a, b, c = a.upto(b); a precedes b max 4; }
    spec OneLongDelay { clock a, tick, b = a.delayed_on(tick, 256); }

    struct Members = clockrdl {
        library l {
            relation fill clock a; var cells := array(100); { [cells[0] = 0] {a} [cells[0] := 1]; }
            relation top { clock[a] sequence { fill(a) fill(a) fill(a) } }
        }
        l.top
    }
}

#[test]
fn only_what_can_die_has_state_for_it() {
    assert_eq!(size_of::<Immortal>(), 3, "a byte for each counter");
    let has_death = |state: String| ["dead", "alive", "flags"].iter().any(|it| state.contains(it));
    assert!(!has_death(format!("{:?}", Immortal::new())));
    assert!(has_death(format!("{:?}", Mortal::new())));
}

#[test]
fn a_delay_of_256_is_256_bits() {
    assert_eq!(size_of::<OneLongDelay>(), 32);
}

#[test]
fn members_of_a_sequence_share_their_storage() {
    assert!(size_of::<Members>() < 2 * size_of::<[i32; 100]>());
}

#[test]
fn what_is_too_large_is_refused() {
    let refused = |items: String, expected: &str| {
        let message = compile(&items).err().unwrap_or_else(|| "it compiles".to_owned());
        assert!(message.contains(expected), "{message}");
    };
    refused(format!("clock a, b = {}a;", "(".repeat(100_000)), "nested more than 128");
    refused(format!("clock a, b = a{};", ".delayed(1)".repeat(100_000)), "nested more than 128");
    refused(format!("clock a, b = a{};", " + a - a".repeat(50_000)), "more than 256 operators");
    assert!(compile(&format!("clock a, b = a{};", " + a".repeat(100_000))).is_ok());

    let doubling = joined(40, " ", |level| {
        format!("relation r{}(a) {{ r{level}(a); r{level}(a); }}", level + 1)
    });
    let error = Spec::text(
        "spec.ccsl",
        format!("relation r0(a) {{ }} {doubling} spec S {{ clock a; r40(a); }}"),
    )
    .compile();
    assert!(error.unwrap_err().to_string().contains("used more than 32768 times"));
}

#[test]
fn a_counter_is_narrow_if_its_neighbours_bound_it() {
    ccsl! { spec Alone { clock a, b; a causes b; } }
    ccsl! { spec Held { clock a, b; a causes b; a precedes b max 3; } }
    ccsl! { spec Apart { clock a, b, c; a causes b; a precedes c max 3; } }
    assert_eq!([size_of::<Alone>(), size_of::<Held>(), size_of::<Apart>()], [4, 1, 8]);
}

#[test]
fn items_are_narrow_unless_their_array_is_used_whole() {
    ccsl! { struct Short = clockrdl {
        library l { relation r clock a; var marks := [0 0 0 0]; { {a} [marks[1] := 200]; } } l.r(clock[a])
    } }
    ccsl! { struct Items = clockrdl {
        library l { relation r clock a; var marks := [0 0 0 0 0 0 0 0 0]; { {a} [marks[1] := 200]; } }
        l.r(clock[a])
    } }
    ccsl! { struct Whole = clockrdl {
        library l {
            relation r clock a; var marks := [0 0 0 0] old := [0 0 0 0]; {
                {a} [{ old := marks marks[1] := 200 }];
            }
        }
        l.r(clock[a])
    } }
    assert_eq!([size_of::<Short>(), size_of::<Items>(), size_of::<Whole>()], [1, 9, 32]);
}

//! Generated nodes give the values that were worked out on paper.

use ccsl_macros::ccsl;
use ccsl_rt::Node;

fn run<N: Node + Default, I, O, const STEPS: usize>(
    inputs: [I; STEPS],
    step: impl Fn(&mut N, I) -> O,
) -> [O; STEPS] {
    let mut node = N::default();
    inputs.map(|input| step(&mut node, input))
}

#[test]
fn the_dialects_read_one_text_in_two_ways() {
    ccsl! {
        struct Common = "fixtures/lustre/precedence.lus";
        #[ccsl(dialect = "l2c")]
        struct L2c = "fixtures/lustre/precedence.lus";
    }
    let inputs = [(true, 7), (true, 20), (false, 30)];
    let common = run(inputs, |node: &mut Common, (c, x)| {
        let o = node.step(CommonInput { c, x });
        (o.arrow, o.sum, o.choice, o.half)
    });
    assert_eq!(common, [(1, 1, 1, 3.0), (1, 8, 1, 10.0), (3, 21, 20, 15.0)]);
    let l2c = run(inputs, |node: &mut L2c, (c, x)| {
        let o = node.step(L2cInput { c, x });
        (o.arrow, o.sum, o.choice, o.half)
    });
    assert_eq!(l2c, [(1, 0, 1, 3.5), (3, 8, 7, 10.0), (3, 21, 20, 15.0)]);
}

#[test]
fn precedence_that_the_dialects_share() {
    ccsl! {
        struct F = lustre "node f(t : bool; x : int) returns (right, loose : bool; y, z, w : int);
        let
            right = not t => t => not t;
            loose = t or t => not t;
            y = 1 + if t then 2 else 3 + 4;
            z = 1 fby 2 fby x;
            w = merge t (true -> x when t + 1) (false -> 0);
        tel";
    }
    let seen = run([5, 6, 7], |node: &mut F, x| node.step(FInput { t: true, x }));
    assert_eq!((seen[0].right, seen[0].loose, seen[0].y, seen[0].w), (true, false, 3, 6));
    assert_eq!(seen.map(|it| it.z), [1, 2, 5]);
}

#[test]
fn slices_nor_and_fill() {
    ccsl! {
        struct F = lustre "
        function double(a : int) returns (b, item : int); let b = 2 * a; item = a; tel
        function f(a : int^4; p, q : bool)
        returns (middle : int^2; one : int^1; none : bool; last : int; powers, signs, sums : int^3);
        let
            middle = a[1..2]; one = a[1..3][2..2]; none = nor(p, q);
            last, powers = fill<<double; 3>>(a[0]);
            _, signs = fill<<-$; 3>>(a[0]);
            _, sums = fillred<<$+$; 3>>(100, a[0..2]);
        tel";
    }
    let step = |p, q| F::new().step(FInput { a: [3, 5, 7, 9], p, q });
    let o = step(false, false);
    assert_eq!((o.middle, o.one, o.last, o.powers), ([5, 7], [9], 24, [3, 6, 12]));
    assert_eq!((o.signs, o.sums), ([-3, 3, -3], [103, 108, 115]));
    assert_eq!([o.none, step(true, false).none, step(false, true).none], [true, false, false]);
}

#[test]
fn const_parameters_local_constants_and_include() {
    ccsl! {
        struct F = lustre r#"
        include "fixtures/lustre/library.lus"
        const k = 1;
        node own() returns (o : int); const k = 50; let o = k; tel
        node f(x : int) returns (two, three, inner, outer : int);
        let two = total(2, [x, 1]); three = total(3, x^3); inner = own(); outer = k; tel"#;
    }
    assert_eq!(F::new().step(FInput { x: 4 }), FOutput { two: 5, three: 12, inner: 50, outer: 1 });
}

#[test]
fn arithmetic_is_total() {
    ccsl! {
        struct F = lustre "function f(x, y : int; r : real)
        returns (sum, quotient, rest, item, whole : int; low : short; same : int^2; third : real);
        let
            sum = x + y; quotient = x div y; rest = x mod y; whole = int r; low = short x;
            item = [8, 9][y]; same = ([8, 9] with [y] = 1); third = 0.33333333333333331;
        tel";
    }
    let step = |x, y, r| {
        let o = F::new().step(FInput { x, y, r });
        assert_eq!(o.third.to_bits(), (1.0_f64 / 3.0).to_bits());
        (o.sum, o.quotient, o.rest, o.item, o.whole, o.low, o.same)
    };
    assert_eq!(step(-7, 2, -2.9), (-5, -3, -1, 0, -2, -7, [8, 9]));
    assert_eq!(step(65_537, 0, 1e30), (65_537, 0, 0, 8, i32::MAX, 1, [1, 9]));
    assert_eq!(step(i32::MIN, -1, f64::NAN), (i32::MAX, i32::MIN, 0, 0, 0, 0, [8, 9]));
}

#[test]
fn each_call_has_its_own_state_and_clock() {
    ccsl! {
        struct F = lustre "
        node count(by : int) returns (n : int); let n = by + (0 fby n); tel
        node pad(x : int when k; k : bool) returns (y : int); let y = merge k x (-1) + 100 * count(1); tel
        node f(c, d : bool) returns (twice, padded, branch : int; on_c, on_d, late : int);
        let
            twice = count(1) + count(1);
            on_c = count(1 when c); on_d = count(1 when d); late = count(1) when d;
            padded = pad(on_c, c);
            branch = if d then count(1) else 0;
        tel";
    }
    let seen = run([(true, false), (false, true), (true, true)], |node: &mut F, (c, d)| {
        let o = node.step(FInput { c, d });
        (o.twice, o.on_c, o.on_d, o.late, o.padded, o.branch)
    });
    assert_eq!(seen[0], (2, Some(1), None, None, 101, 0));
    assert_eq!(seen[1], (4, None, Some(1), Some(2), 199, 2));
    assert_eq!(seen[2], (6, Some(2), Some(2), Some(3), 302, 3));
}

#[test]
#[expect(deprecated, reason = "the warning that `held` may be nil")]
fn memories_hold_what_was_true_then() {
    ccsl! {
        struct F = lustre "
        node f(c : bool; i : int; a : int^2) returns (held, item, ring : int; slow : int when c);
        let
            held = current (a[0] when c);
            item = 0 -> pre (a.[i] default 0);
            ring = fby(i; 2; a[1]);
            slow = 7 -> pre slow + 1;
        tel";
    }
    let inputs = [(false, 0, [1, 2]), (true, 1, [3, 4]), (false, 0, [5, 6]), (true, 1, [7, 8])];
    let seen = run(inputs, |node: &mut F, (c, i, a)| node.step(FInput { c, i, a }));
    assert_eq!(seen.map(|it| it.held), [0, 3, 3, 7]);
    assert_eq!(seen.map(|it| it.item), [0, 1, 4, 5]);
    assert_eq!(seen.map(|it| it.ring), [2, 2, 0, 1]);
    assert_eq!(seen.map(|it| it.slow), [None, Some(7), None, Some(8)]);
}

#[test]
fn false_cycles_in_either_order() {
    ccsl! {
        struct F = lustre "
        node split(a, b : int) returns (p, q : int); let q = b + (0 fby q); p = a + 1; tel
        node last(a : int) returns (b : int); let b = 0 fby a; tel
        node f(x : int) returns (p, q, r, s : int; ring : int^2);
        var t, u : int;
        let
            p, q = split(x, 10 * p);
            s = t; r, t = split(x, u); u = 10 * r;
            ring = map<<last; 2>>([ring[1] + x, ring[0]]);
        tel";
    }
    let seen = run([1, 2, 3], |node: &mut F, x| node.step(FInput { x }));
    assert_eq!(seen.map(|it| (it.p, it.q)), [(2, 20), (3, 50), (4, 90)]);
    assert_eq!(seen.map(|it| (it.r, it.s)), [(2, 20), (3, 50), (4, 90)]);
    assert_eq!(seen.map(|it| it.ring), [[0, 0], [1, 0], [2, 1]]);
}

#[test]
fn keywords_of_rust_are_names_and_a_missing_input_is_zero() {
    ccsl! {
        struct F = lustre "node f(loop : bool; match : int when loop) returns (fn : int);
        let fn = merge loop (match + 1) 9; tel";
    }
    let seen = run([(true, Some(4)), (true, None), (false, Some(4))], |node: &mut F, (c, x)| {
        node.step(FInput { loop_: c, match_: x }).fn_
    });
    assert_eq!(seen, [5, 1, 9]);
}

#[test]
fn the_failed_assertion_is_the_first_in_the_text() {
    ccsl! {
        struct F = lustre "
        function small(x : int) returns (y : int); let y = x; assert x < 10; tel
        node f(x : int; c : bool) returns (y : int);
        let assert x < 5; y = small(x when c); tel";
    }
    let seen = run([(20, true), (20, false), (1, true)], |node: &mut F, (x, c)| {
        node.step(FInput { x, c });
        node.failed_assertion().map(|it| it.text())
    });
    assert_eq!(seen, [Some("assert x < 10"), Some("assert x < 5"), None]);
}

#[test]
fn the_least_and_the_greatest_index_are_out_of_range() {
    ccsl! {
        struct F = lustre "node f(a : int^2) returns (high, low, wide : int; same : int^2);
        let
            high = (a.[2147483647] default 7);
            low = (a.[-2147483648] default 8);
            wide = (a.[4294967295u] default 9);
            same = (a with [2147483646 + high - 6] = 0);
        tel";
    }
    assert_eq!(
        F::new().step(FInput { a: [1, 2] }),
        FOutput { high: 7, low: 8, wide: 9, same: [1, 2] }
    );
}

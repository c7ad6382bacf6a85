//! Every operation against a table of all values, on seeded random diagrams.

use super::*;

const RANGE: Interval = Interval::new(-1, 3);

struct Bench {
    forest: Forest,
    variables: [Var; 3],
    seed: u64,
}

impl Bench {
    fn new() -> Self {
        let mut forest = Forest::new(usize::MAX);
        let variables = [(); 3].map(|()| forest.add_variable(RANGE).unwrap());
        Self { forest, variables, seed: 1 }
    }

    fn below(&mut self, bound: u64) -> i64 {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((self.seed >> 33) % bound) as i64
    }

    fn variable(&mut self) -> Var {
        self.variables[self.below(3) as usize]
    }

    fn set(&mut self, depth: usize) -> Diagram {
        if depth == 0 {
            let (variable, low, length) = (self.variable(), self.below(6) - 2, self.below(3));
            return self.forest.is_within(variable, Interval::new(low, low + length));
        }
        let [condition, then, otherwise] = [(); 3].map(|()| self.set(depth - 1));
        self.forest.select(condition, then, otherwise)
    }

    /// Its values stay within `RANGE`.
    fn number(&mut self) -> Diagram {
        let (condition, variable, constant) = (self.set(1), self.variable(), self.below(4));
        let (value, constant) = (self.forest.value_of(variable), self.forest.constant(constant));
        let (is_least, less) = (self.forest.is_below(variable, 0), self.forest.plus(value, -1));
        let counted = self.forest.select(is_least, value, less);
        self.forest.select(condition, counted, constant)
    }

    fn at(&self, diagram: Diagram, point: [i64; 3]) -> i64 {
        self.forest.evaluate(diagram, &|variable| point[variable.index()])
    }

    fn table(&self, diagram: Diagram) -> Vec<i64> {
        points().map(|point| self.at(diagram, point)).collect()
    }
}

fn points() -> impl Iterator<Item = [i64; 3]> {
    (0..125).map(|number| [number % 5 - 1, number / 5 % 5 - 1, number / 25 - 1])
}

#[test]
fn sets_with_the_same_points_are_the_same_node() {
    let (mut bench, mut known) = (Bench::new(), FxHashMap::default());
    for _ in 0..2000 {
        let set = bench.set(1);
        assert_eq!(*known.entry(bench.table(set)).or_insert(set), set);
    }
    assert!((500..1900).contains(&known.len()), "{}", known.len());
}

#[test]
fn quantifiers_and_projections_agree_with_a_search() {
    let mut bench = Bench::new();
    for _ in 0..200 {
        let (one, other, variable) = (bench.set(2), bench.set(2), bench.variable());
        let holds = |bench: &Bench, point| bench.at(one, point) * bench.at(other, point) == 1;
        let quantified = bench.forest.and_exists(one, other, variable.into());
        for point in points() {
            let is_near =
                |near: &[i64; 3]| (0..3).all(|i| i == variable.index() || near[i] == point[i]);
            let expected = points().filter(is_near).any(|near| holds(&bench, near));
            assert_eq!(bench.at(quantified, point) == 1, expected);
        }
        let meets = points().any(|point| holds(&bench, point));
        assert_eq!(bench.forest.intersects(one, other), meets);
        let implies = points().all(|point| bench.at(one, point) <= bench.at(other, point));
        assert_eq!(bench.forest.implies(one, other), implies);
        let inside = points().filter(|&point| bench.at(one, point) == 1);
        let values = inside.map(|point| Interval::only(point[variable.index()])).collect();
        assert_eq!(bench.forest.values(one, variable), values);
    }
}

#[test]
fn simplified_diagrams_agree_where_it_matters() {
    let mut bench = Bench::new();
    for round in 0..1000 {
        let (number, set, care) = (bench.number(), bench.set(round % 3), bench.set(2));
        let (on, off) = (bench.forest.and(care, set), bench.forest.without(care, set));
        let (restricted, separator) =
            (bench.forest.restrict(number, care), bench.forest.separator(on, off));
        for point in points().filter(|&point| bench.at(care, point) == 1) {
            assert_eq!(bench.at(restricted, point), bench.at(number, point));
            assert_eq!(bench.at(separator, point), bench.at(set, point));
        }
    }
}

#[test]
fn a_substitution_is_simultaneous() {
    let mut bench = Bench::new();
    for _ in 0..300 {
        let [number, first, last] = [(); 3].map(|()| bench.number());
        let values = [(bench.variables[0], first), (bench.variables[2], last)];
        let substituted = bench.forest.substitute(number, &values);
        let equal = bench.forest.surely_equal(first, last);
        for point in points() {
            let moved = [bench.at(first, point), point[1], bench.at(last, point)];
            assert_eq!(bench.at(substituted, point), bench.at(number, moved));
            assert!(bench.at(equal, point) == 0 || moved[0] == moved[2]);
        }
    }
}

#[test]
fn spent_work_is_reported_and_spoils_no_later_result() {
    let (mut bench, mut unlimited) = (Bench::new(), Bench::new());
    bench.forest.limit_work(50);
    bench.set(3);
    assert!(bench.forest.check().is_err());
    bench.forest.limit_work(usize::MAX);
    bench.seed = 1;
    let (set, expected) = (bench.set(3), unlimited.set(3));
    assert_eq!(bench.table(set), unlimited.table(expected));
}

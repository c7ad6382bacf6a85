use super::*;
use crate::reference::Random;

/// Allows the rows whose bit is set. A row has a bit for each of the clocks.
struct TruthTable {
    clocks: Vec<usize>,
    rows: u64,
    /// Says nothing until all its clocks are decided, as a condition may.
    reticent: bool,
}

impl Condition for TruthTable {
    fn clocks(&self) -> &[usize] {
        &self.clocks
    }

    fn may_hold(&self, ticks: &[Option<bool>]) -> bool {
        let fits = |row: usize| {
            let mut clocks = self.clocks.iter().enumerate();
            clocks.all(|(bit, &clock)| ticks[clock] != Some(row >> bit & 1 == 0))
        };
        self.reticent && self.clocks.iter().any(|&clock| ticks[clock].is_none())
            || (0..1 << self.clocks.len()).any(|row| self.rows >> row & 1 == 1 && fits(row))
    }
}

#[test]
fn finds_what_trying_every_step_finds() {
    const CLOCKS: usize = 8;
    let mut random = Random::new(0);
    let mut steps_found = 0;
    for _ in 0..2000 {
        let conditions: Vec<Box<dyn Condition>> = (0..random.below(9))
            .map(|_| {
                let clocks = Vec::from_iter(random.few(CLOCKS, 4));
                let rows = random.bits() | random.bits();
                Box::new(TruthTable { clocks, rows, reticent: random.one_in(2) }) as _
            })
            .collect();
        let active: Vec<bool> = conditions.iter().map(|_| !random.one_in(6)).collect();
        let visible = random.below(CLOCKS + 1);
        let bounds = Bounds { must: random.few(visible, 1), forbid: random.few(visible, 1) };
        let prefer = random.subset(visible);

        let mut expected: Vec<Clocks> = Vec::new();
        for departures in 0..1 << CLOCKS {
            let ticks =
                |clock| prefer.contains(&clock) != (departures >> (CLOCKS - 1 - clock) & 1 == 1);
            let step: Clocks = (0..CLOCKS).filter(|&clock| ticks(clock)).collect();
            let decided: Vec<_> = (0..CLOCKS).map(|clock| Some(ticks(clock))).collect();
            if conditions.iter().zip(&active).all(|(it, active)| !active || it.may_hold(&decided))
                && bounds.must.is_subset(&step)
                && bounds.forbid.is_disjoint(&step)
            {
                expected.push(step);
            }
        }
        expected.dedup_by(|later, first| later.range(..visible).eq(first.range(..visible)));

        let watchers = Search::watchers(&conditions, CLOCKS);
        let search = Search::new(&conditions, &watchers, visible, active);
        assert_eq!(Vec::from_iter(search.within(&bounds).preferring(&prefer)), expected);
        steps_found += expected.len();
    }
    assert!(steps_found > 10_000, "only {steps_found} steps were compared");
}

#[test]
fn a_late_dead_end_does_not_retry_unrelated_guesses() {
    let differ = |clocks: [usize; 2]| -> Box<dyn Condition> {
        Box::new(TruthTable { clocks: clocks.into(), rows: 0b0110, reticent: false })
    };
    let conditions = [differ([997, 998]), differ([998, 999]), differ([999, 997])];
    let watchers = Search::watchers(&conditions, 1000);
    assert_eq!(Search::new(&conditions, &watchers, 1000, vec![true; 3]).next(), None);
}

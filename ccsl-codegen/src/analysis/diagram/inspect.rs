//! What a diagram is made of.

use super::{Diagram, Forest, LEAF, Node, Term, Var, VarSet};
use crate::ir::{Interval, ValueSet};

impl Forest {
    /// The variables that it asks about, or whose values it gives.
    pub(crate) fn support(&self, diagram: Diagram) -> VarSet {
        self.nodes[diagram.0 as usize].support
    }

    pub(crate) fn term(&self, diagram: Diagram) -> Option<Term> {
        let node = &self.nodes[diagram.0 as usize];
        (node.order == LEAF).then(|| self.terms[node.below.0 as usize])
    }

    /// The variable that it asks about first, and where each set of its values leads.
    pub(crate) fn cases(&self, diagram: Diagram) -> Option<(Var, Vec<(ValueSet, Diagram)>)> {
        let Node { variable, order, .. } = self.nodes[diagram.0 as usize];
        let Interval { mut low, high: last } = self.range((order != LEAF).then_some(variable)?);
        let (mut cases, mut rest) = (Vec::<(ValueSet, Diagram)>::new(), diagram);
        while low <= last {
            let node = &self.nodes[rest.0 as usize];
            let (high, side) =
                if node.variable == variable { (node.bound - 1, node.below) } else { (last, rest) };
            match cases.iter_mut().find(|case| case.1 == side) {
                Some(case) => case.0.push(Interval::new(low, high)),
                None => cases.push((Interval::new(low, high).into(), side)),
            }
            (low, rest) = (high + 1, node.above);
        }
        Some((variable, cases))
    }

    /// The same for any variable.
    pub(crate) fn cases_of(&mut self, diagram: Diagram, variable: Var) -> Vec<(ValueSet, Diagram)> {
        let mut cases = Vec::<(ValueSet, Diagram)>::new();
        for cell in self.cells(diagram, variable) {
            let value = self.constant(cell.low);
            let side = self.substitute(diagram, &[(variable, value)]);
            match cases.iter_mut().find(|case| case.1 == side) {
                Some(case) => case.0.push(cell),
                None => cases.push((cell.into(), side)),
            }
        }
        cases
    }

    /// The runs of values of `variable` that no question of `diagram` tells apart, in order.
    pub(crate) fn cells(&mut self, diagram: Diagram, variable: Var) -> Vec<Interval> {
        let (range, questions) = (self.range(variable), self.questions(&[diagram]));
        let bounds = questions.iter().filter(|it| it.0 == variable).map(|it| it.1);
        let mut cuts = Vec::from_iter(bounds.chain([range.low, range.high + 1]));
        cuts.sort_unstable();
        cuts.dedup();
        cuts.windows(2).map(|cuts| Interval::new(cuts[0], cuts[1] - 1)).collect()
    }

    /// The values that `variable` has in `set`.
    pub(crate) fn values(&mut self, set: Diagram, variable: Var) -> ValueSet {
        let projection = self.project_on(set, variable);
        let Some((_, cases)) = self.cases(projection) else {
            return ValueSet::from_iter(
                (projection == Diagram::TRUE).then(|| self.range(variable)),
            );
        };
        cases.into_iter().find(|case| case.1 == Diagram::TRUE).unwrap_or_else(no_case).0
    }

    /// In order of the values that lead to them.
    pub(crate) fn terms_of(&mut self, diagram: Diagram) -> Vec<Term> {
        let mut positions = Vec::new();
        self.walk(&[diagram], &mut |node| {
            if node.order == LEAF {
                positions.push(node.below.0 as usize);
            }
        });
        positions.into_iter().map(|position| self.terms[position]).collect()
    }

    /// Each variable with a bound that it is compared with, perhaps several times.
    pub(crate) fn questions(&mut self, diagrams: &[Diagram]) -> Vec<(Var, i64)> {
        let mut questions = Vec::new();
        self.walk(diagrams, &mut |node| {
            if node.order != LEAF {
                questions.push((node.variable, node.bound));
            }
        });
        questions
    }

    pub(crate) fn node_count(&mut self, diagram: Diagram) -> usize {
        let mut count = 0;
        self.walk(&[diagram], &mut |_| count += 1);
        count
    }

    /// About how many comparisons its code takes. One tests for an interval.
    pub(crate) fn comparisons(&mut self, diagram: Diagram) -> usize {
        self.stamp += 1;
        self.count_comparisons(diagram)
    }

    fn count_comparisons(&mut self, diagram: Diagram) -> usize {
        let node = &mut self.nodes[diagram.0 as usize];
        if node.order == LEAF || node.visit == self.stamp {
            return 0;
        }
        node.visit = self.stamp;
        self.work += 1;
        let (variable, below, above) = (node.variable, node.below, node.above);
        let next = &self.nodes[above.0 as usize];
        let is_interval = next.variable.0 == variable.0 && next.above.0 == below.0;
        usize::from(!is_interval) + self.count_comparisons(below) + self.count_comparisons(above)
    }

    /// The share of all values of the variables that is in `set`.
    pub(crate) fn density(&mut self, set: Diagram) -> f64 {
        if let Some(&density) = self.densities.get(&set) {
            return density;
        }
        let Some((variable, cases)) = self.cases(set) else { return f64::from(set.0) };
        let range = self.range(variable);
        let weighed = cases.iter().map(|case| case.0.len() as f64 * self.density(case.1));
        let density = weighed.sum::<f64>() / (range.high - range.low + 1) as f64;
        self.densities.insert(set, density);
        density
    }

    fn walk(&mut self, diagrams: &[Diagram], visit: &mut dyn FnMut(&Node)) {
        self.stamp += 1;
        diagrams.iter().for_each(|&diagram| self.walk_from(diagram, visit));
    }

    fn walk_from(&mut self, diagram: Diagram, visit: &mut dyn FnMut(&Node)) {
        let node = &mut self.nodes[diagram.0 as usize];
        if node.visit == self.stamp {
            return;
        }
        node.visit = self.stamp;
        self.work += 1;
        visit(node);
        if node.order != LEAF {
            let (below, above) = (node.below, node.above);
            self.walk_from(below, visit);
            self.walk_from(above, visit);
        }
    }

    pub(crate) fn evaluate(&self, mut diagram: Diagram, value_of: &dyn Fn(Var) -> i64) -> i64 {
        loop {
            if let Some(term) = self.term(diagram) {
                return term.evaluate(value_of);
            }
            let node = &self.nodes[diagram.0 as usize];
            diagram = if value_of(node.variable) < node.bound { node.below } else { node.above };
        }
    }
}

fn no_case() -> (ValueSet, Diagram) {
    (ValueSet::default(), Diagram::FALSE)
}

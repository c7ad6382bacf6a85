//! What each variable needs in the same instant.

use std::collections::BTreeSet;

use super::Summary;
use crate::{
    frontend::lustre::tree::{Call, Expr, Kind, Node},
    graph,
    source::Problem,
};

/// Adds the variables that `expr` needs now.
fn add_reads(expr: &Expr, reads: &mut Vec<usize>) {
    reads.extend(expr.variable().map(|variable| variable.0));
    match &expr.kind {
        Kind::Pre(_) => {}
        Kind::Fby { first, .. } => add_reads(first, reads),
        _ => expr.operands().into_iter().for_each(|operand| add_reads(operand, reads)),
    }
}

/// By result, the arguments that it needs. In an iteration, it needs those of the accumulator too.
fn needs_of(call: &Call, summaries: &[Summary]) -> Vec<BTreeSet<usize>> {
    let mut needs = summaries[call.callee.0].needs.clone();
    if call.iteration.is_some_and(|(iterator, rounds)| iterator.accumulators() == 1 && rounds > 1) {
        let carried = needs[0].clone();
        needs
            .iter_mut()
            .filter(|needs| needs.contains(&0))
            .for_each(|needs| needs.extend(&carried));
    }
    needs
}

/// Does every result need every argument? Looking inside the callee then breaks no cycle.
pub(crate) fn is_opaque(call: &Call, summaries: &[Summary]) -> bool {
    summaries[call.callee.0].needs.iter().all(|needs| needs.len() == call.arguments.len())
}

/// Over the variables, and then a vertex for each argument of a call and for each whole call. A result
/// needs that whole, unless `looks_inside`. Gives the vertices of the whole calls too.
fn dependencies(
    node: &Node,
    summaries: &[Summary],
    looks_inside: bool,
) -> (Vec<Vec<usize>>, Vec<usize>) {
    let mut edges: Vec<Vec<usize>> = node
        .variables
        .iter()
        .map(|variable| Vec::from_iter(variable.clock.variable().map(|id| id.0)))
        .collect();
    node.equations
        .iter()
        .for_each(|equation| add_reads(&equation.value, &mut edges[equation.target.0]));
    let mut wholes = Vec::new();
    for call in &node.calls {
        let first = edges.len();
        for argument in &call.arguments {
            edges.push(Vec::new());
            edges.last_mut().into_iter().for_each(|reads| add_reads(argument, reads));
        }
        // An argument on a slower clock needs that clock, which is an argument too.
        edges
            .push((first..edges.len()).chain(call.clock.variable().map(|clock| clock.0)).collect());
        let whole = edges.len() - 1;
        let needs =
            (looks_inside && !is_opaque(call, summaries)).then(|| needs_of(call, summaries));
        for (position, target) in call.targets.iter().enumerate() {
            match &needs {
                Some(needs) => {
                    edges[target.0].extend(needs[position].iter().map(|input| first + input))
                }
                None => edges[target.0].push(whole),
            }
        }
        wholes.push(whole);
    }
    (edges, wholes)
}

/// By output, the inputs that it needs; or the cycle that leaves no order in which to work.
pub(super) fn needs(node: &Node, summaries: &[Summary]) -> Result<Vec<BTreeSet<usize>>, Problem> {
    let (edges, _) = dependencies(node, summaries, true);
    let order = graph::sorted(&edges).map_err(|cycle| explain(node, &cycle))?;
    // A bit for each input.
    let words = node.inputs.div_ceil(64);
    let mut reached = vec![0_u64; words * edges.len()];
    for vertex in order {
        if vertex < node.inputs {
            reached[vertex * words + vertex / 64] |= 1 << (vertex % 64);
        }
        for (next, word) in
            edges[vertex].iter().flat_map(|next| (0..words).map(move |word| (next, word)))
        {
            reached[vertex * words + word] |= reached[next * words + word];
        }
    }
    let inputs_of = |output: usize| {
        (0..node.inputs)
            .filter(|input| reached[output * words + input / 64] >> (input % 64) & 1 == 1)
            .collect()
    };
    Ok((node.inputs..node.inputs + node.outputs).map(inputs_of).collect())
}

fn explain(node: &Node, cycle: &[usize]) -> Problem {
    const MOST_MARKED: usize = 6;
    let named: Vec<usize> = cycle
        .iter()
        .copied()
        .filter(|&vertex| node.variables.get(vertex).is_some_and(|it| !it.is_anonymous))
        .collect();
    let named = if named.is_empty() { cycle[..1].to_vec() } else { named };
    let names: Vec<&str> =
        named.iter().chain(&named[..1]).map(|&id| node.variables[id].name.as_str()).collect();
    let place = |id: usize| {
        let equation = node
            .equations
            .iter()
            .find(|equation| equation.target.0 == id)
            .map(|equation| equation.span);
        let call = || {
            node.calls
                .iter()
                .find(|call| call.targets.iter().any(|target| target.0 == id))
                .map(|call| call.span)
        };
        equation.or_else(call).unwrap_or(node.variables[id].span)
    };
    let problem = Problem::error(
        place(named[0]),
        format!("`{}` depends on itself in the same instant", names[0]),
    );
    let others = named.iter().enumerate().take(MOST_MARKED).skip(1);
    let problem = others.fold(problem, |problem, (position, &id)| {
        problem.related(place(id), format!("`{}` needs `{}`", names[position], names[position + 1]))
    });
    problem.cycle(names, "needs").help("break the cycle with `pre` or `fby`")
}

/// By call: taken as a whole, it would need its own results.
pub(crate) fn calls_in_cycles(node: &Node, summaries: &[Summary]) -> Vec<bool> {
    let (edges, wholes) = dependencies(node, summaries, false);
    let mut is_in_cycle = vec![false; edges.len()];
    graph::components(&edges)
        .iter()
        .filter(|component| component.len() > 1)
        .flatten()
        .for_each(|&vertex| is_in_cycle[vertex] = true);
    wholes.into_iter().map(|whole| is_in_cycle[whole]).collect()
}

//! Orders things by what they need. A graph lists, for each vertex, the vertices that it needs.

/// The groups of vertices that all need each other, each after those that it needs.
/// Without recursion, since a chain can be as long as the program.
pub(crate) fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const PLACED: usize = usize::MAX;
    let (mut entered, mut lowest) = (vec![None; edges.len()], vec![0; edges.len()]);
    let (mut open, mut components) = (Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut path = vec![(root, 0)];
        while let Some((vertex, followed)) = path.pop() {
            if followed == 0 && entered[vertex].is_some() {
                continue;
            }
            if followed == 0 {
                (entered[vertex], lowest[vertex]) = (Some(open.len()), open.len());
                open.push(vertex);
            } else {
                lowest[vertex] = lowest[vertex].min(lowest[edges[vertex][followed - 1]]);
            }
            if let Some(&next) = edges[vertex].get(followed) {
                path.extend([(vertex, followed + 1), (next, 0)]);
            } else if entered[vertex] == Some(lowest[vertex]) {
                let component = open.split_off(lowest[vertex]);
                component.iter().for_each(|&member| lowest[member] = PLACED);
                components.push(component);
            }
        }
    }
    components
}

fn is_cycle(component: &[usize], edges: &[Vec<usize>]) -> bool {
    component.len() > 1 || edges[component[0]].contains(&component[0])
}

/// Each vertex after those that it needs, or else a short cycle.
pub(crate) fn sorted(edges: &[Vec<usize>]) -> Result<Vec<usize>, Vec<usize>> {
    let components = components(edges);
    match components.iter().find(|component| is_cycle(component, edges)) {
        Some(knot) => Err(shortest_cycle(knot.iter().copied().min().unwrap_or(0), edges)),
        None => Ok(components.concat()),
    }
}

/// `start` lies on a cycle.
fn shortest_cycle(start: usize, edges: &[Vec<usize>]) -> Vec<usize> {
    let (mut came_from, mut queue) =
        (vec![None; edges.len()], std::collections::VecDeque::from([start]));
    while let Some(vertex) = queue.pop_front().filter(|_| came_from[start].is_none()) {
        for &next in &edges[vertex] {
            if came_from[next].is_none() {
                came_from[next] = Some(vertex);
                queue.push_back(next);
            }
        }
    }
    let back = |&vertex: &usize| came_from[vertex].filter(|_| vertex != start);
    let mut cycle: Vec<usize> = std::iter::successors(came_from[start], back).collect();
    cycle.reverse();
    cycle
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_after_what_they_need() {
        let edges = [vec![1, 4], vec![2], vec![1, 3], vec![], vec![3, 0], vec![5, 2]];
        assert_eq!(components(&edges), [vec![3], vec![1, 2], vec![0, 4], vec![5]]);
        assert_eq!(sorted(&edges), Err(vec![1, 2]));
        assert_eq!(sorted(&[vec![0]]), Err(vec![0]));
        assert_eq!(sorted(&[vec![2, 1], vec![2], vec![]]), Ok(vec![2, 1, 0]));
    }
}

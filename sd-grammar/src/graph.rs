//! Searches over directed graphs whose nodes are numbered from zero.

fn successors(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); count];
    for (from, to) in edges {
        successors[from].push(to);
    }
    successors
}

/// Which nodes can be reached from `starts`, those included.
pub fn reachable(
    count: usize,
    starts: impl IntoIterator<Item = usize>,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<bool> {
    let successors = successors(count, edges);
    let mut seen = vec![false; count];
    let mut pending: Vec<usize> = starts.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            pending.extend(&successors[node]);
        }
    }
    seen
}

/// Gives two nodes the same number if each can reach the other (Kosaraju's algorithm). So an edge
/// lies on a cycle exactly when its ends have the same number.
pub fn strong_components(count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut forward = successors(count, edges.iter().copied());
    let mut seen = vec![false; count];
    let mut finished = Vec::with_capacity(count);
    for root in 0..count {
        let mut path = if seen[root] { Vec::new() } else { vec![root] };
        while let Some(&node) = path.last() {
            seen[node] = true;
            match forward[node].pop() {
                Some(next) if !seen[next] => path.push(next),
                Some(_) => {}
                None => finished.extend(path.pop()),
            }
        }
    }
    let backward = successors(count, edges.iter().map(|&(from, to)| (to, from)));
    let mut component = vec![usize::MAX; count];
    for &root in finished.iter().rev() {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if component[node] == usize::MAX {
                component[node] = root;
                pending.extend(&backward[node]);
            }
        }
    }
    component
}

//! Walks over directed graphs whose vertices are numbered from zero. None of them recurses.

use crate::collections::CollectVec;
use crate::runtime::Order;

/// Each vertex's successors, which is the form that most of these functions take.
fn successors(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut successors = vec![Vec::new(); count];
    for (from, to) in edges {
        successors[from].push(to);
    }
    successors
}

pub fn reversed(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    reversed
}

/// Marks and gives the vertices that `roots` reach without passing a marked one.
pub fn flood(
    edges: &[Vec<usize>],
    roots: impl IntoIterator<Item = usize>,
    marked: &mut [bool],
) -> Vec<usize> {
    let mut found = Vec::new();
    let mut pending: Vec<usize> = roots.into_iter().collect_vec();
    while let Some(vertex) = pending.pop() {
        if !std::mem::replace(&mut marked[vertex], true) {
            found.push(vertex);
            pending.extend(&edges[vertex]);
        }
    }
    found
}

/// The unmarked vertices, each after its successors, except where those lead back to it.
pub fn postorder(edges: &[Vec<usize>], marked: &[bool]) -> Vec<usize> {
    let mut seen = marked.to_vec();
    let mut order = Vec::new();
    let mut path = Vec::new();
    for root in 0..edges.len() {
        if !std::mem::replace(&mut seen[root], true) {
            path.push((root, edges[root].iter()));
        }
        while let Some((vertex, successors)) = path.last_mut() {
            match successors.next() {
                Some(&next) if std::mem::replace(&mut seen[next], true) => {}
                Some(&next) => path.push((next, edges[next].iter())),
                None => {
                    order.push(*vertex);
                    path.pop();
                }
            }
        }
    }
    order
}

/// One vertex from each part of the unmarked graph that no other part leads to.
pub fn sources(edges: &[Vec<usize>], mut marked: Vec<bool>) -> Vec<usize> {
    let mut sources = postorder(edges, &marked);
    sources.reverse();
    sources.retain(|&vertex| !flood(edges, [vertex], &mut marked).is_empty());
    sources.order();
    sources
}

/// Which vertices can be reached from `starts`, those included.
pub fn reachable(
    count: usize,
    starts: impl IntoIterator<Item = usize>,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<bool> {
    let mut marked = vec![false; count];
    flood(&successors(count, edges), starts, &mut marked);
    marked
}

/// Gives two vertices the same number if each can reach the other (Kosaraju's algorithm). So an edge
/// lies on a cycle exactly when its ends have the same number.
pub fn strong_components(count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    components_of(&successors(count, edges.iter().copied()))
}

/// The same, given each vertex's successors.
pub fn components_of(forward: &[Vec<usize>]) -> Vec<usize> {
    let (backward, mut marked) = (reversed(forward), vec![false; forward.len()]);
    let mut components = vec![0; forward.len()];
    for root in postorder(forward, &marked).into_iter().rev() {
        flood(&backward, [root], &mut marked)
            .into_iter()
            .for_each(|vertex| components[vertex] = root);
    }
    components
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_nodes_on_a_common_cycle_share_a_component() {
        let found = components_of(&[vec![1], vec![2, 3], vec![1], vec![4], vec![3], vec![0]]);
        let first_alike = found.iter().map(|ours| found.iter().position(|theirs| theirs == ours));
        assert_eq!(first_alike.flatten().collect::<Vec<_>>(), [0, 1, 1, 3, 3, 5]);
    }

    #[test]
    fn a_long_cycle_needs_no_deep_stack() {
        let ring: Vec<_> = (0..100_000).map(|node| vec![(node + 1) % 100_000]).collect();
        let found = components_of(&ring);
        assert!(found.iter().all(|&component| component == found[0]));
    }
}

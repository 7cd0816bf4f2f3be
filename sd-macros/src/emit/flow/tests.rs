//! Reads structured code back, and checks that every jump arrives where the graph says.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, TokenTree};

use super::*;

/// Where control goes: to a node, or wherever the dispatch sends a key.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Arrival {
    Node(usize),
    Key(u32),
    Dispatch,
}

#[derive(Default)]
struct Reader {
    /// The labels in scope, where they lead, and whether they were used.
    labels: Vec<(String, Arrival, bool)>,
    jumps: BTreeMap<usize, Vec<Arrival>>,
    arms: BTreeMap<u32, Arrival>,
    depth: usize,
    deepest: usize,
}

fn trees(group: &TokenTree) -> Vec<TokenTree> {
    let TokenTree::Group(group) = group else { panic!("{group} is no group") };
    assert_eq!(group.delimiter(), Delimiter::Brace);
    group.stream().into_iter().collect()
}

fn number<T: std::str::FromStr>(tree: &TokenTree) -> T {
    tree.to_string().parse().ok().expect("a number")
}

/// What runs first in this code.
fn entry(code: &[TokenTree]) -> Arrival {
    match code[0].to_string().as_str() {
        "'" => entry(&trees(&code[if matches!(code[3], TokenTree::Ident(_)) { 4 } else { 3 }])),
        "node" => Arrival::Node(number(&code[1])),
        _ => Arrival::Dispatch,
    }
}

impl Reader {
    fn group(&mut self, group: &TokenTree) -> Arrival {
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        let arrival = self.read(&trees(group));
        self.depth -= 1;
        arrival
    }

    fn labelled(&mut self, label: &TokenTree, leads: Arrival, group: &TokenTree) -> Arrival {
        self.labels.push((label.to_string(), leads, leads == Arrival::Dispatch));
        let arrival = self.group(group);
        assert!(self.labels.pop().unwrap().2, "{label} is unused");
        arrival
    }

    fn read(&mut self, code: &[TokenTree]) -> Arrival {
        match code[0].to_string().as_str() {
            "'" if matches!(code[3], TokenTree::Ident(_)) => {
                self.labelled(&code[1], entry(code), &code[4])
            }
            "'" => {
                let after = self.read(&code[4..]);
                self.labelled(&code[1], after, &code[3])
            }
            "break" | "continue" => {
                let label = self.labels.iter_mut().find(|label| label.0 == code[2].to_string());
                let label = label.expect("a label in scope");
                label.2 = true;
                label.1
            }
            "selector" => Arrival::Key(number(&code[2])),
            "match" => {
                let arms = trees(&code[2]);
                for arm in arms.chunks(4).take_while(|arm| arm[0].to_string() != "_") {
                    let arrival = self.group(&arm[3]);
                    assert!(self.arms.insert(number(&arm[0]), arrival).is_none());
                }
                Arrival::Dispatch
            }
            _ => {
                let jumps = code[2..].iter().map(|jump| self.group(jump)).collect();
                assert!(self.jumps.insert(number(&code[1]), jumps).is_none(), "written twice");
                Arrival::Node(number(&code[1]))
            }
        }
    }
}

/// Gives the number of jumps that go round the dispatch.
fn check(successors: &[Vec<usize>], roots: &[(usize, u32)]) -> usize {
    let selector = Ident::new("selector", Span::call_site());
    let code = structure(successors, roots, &selector, &mut |node, jump| {
        let jumps = successors[node].iter().map(|&target| jump(target));
        let node = Literal::usize_unsuffixed(node);
        quote! { node #node #({ #jumps })* }
    });
    let mut reader = Reader::default();
    reader.read(&code.into_iter().collect::<Vec<_>>());
    assert!(reader.deepest <= 2 * MAX_DEPTH + MAX_TOP_BLOCKS + 4, "{} deep", reader.deepest);
    assert_eq!(reader.jumps.len(), reverse_postorder(successors, roots).len());
    for (root, key) in roots {
        assert_eq!(reader.arms[key], Arrival::Node(*root));
    }
    let mut indirect = 0;
    for (&node, jumps) in &reader.jumps {
        for (&target, mut arrival) in successors[node].iter().zip(jumps) {
            if let Arrival::Key(key) = arrival {
                indirect += 1;
                arrival = &reader.arms[key];
            }
            assert_eq!(*arrival, Arrival::Node(target));
        }
    }
    indirect
}

#[test]
fn reducible_graphs_have_only_direct_jumps() {
    assert_eq!(check(&[vec![1, 2], vec![3], vec![3, 2], vec![0, 4], vec![]], &[(0, 0)]), 0);
    assert_eq!(check(&[vec![2], vec![2, 0], vec![2]], &[(0, 7), (1, 3)]), 0);
}

#[test]
fn a_loop_with_two_ways_in_goes_round_the_dispatch_once() {
    assert_eq!(check(&[vec![1, 2], vec![2], vec![1]], &[(0, 0)]), 1);
}

#[test]
fn random_graphs_keep_their_jumps() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..600 {
        let count = random.usize(1..if round % 30 == 0 { 1500 } else { 14 });
        let reach = [2, 5, count][round % 7 % 3];
        let successors: Vec<Vec<usize>> = (0..count)
            .map(|node| {
                let near = node.saturating_sub(reach / 2)..count.min(node + reach + 1);
                let mut targets: Vec<_> =
                    (0..random.usize(0..3)).map(|_| random.usize(near.clone())).collect();
                targets.extend((node + 1 < count).then_some(node + 1));
                targets
            })
            .collect();
        let roots = (0..count).filter(|&node| node == 0 || round % 4 == 0 && random.u8(..5) == 0);
        check(&successors, &roots.zip(0..).collect::<Vec<_>>());
    }
}

#[test]
fn long_and_wide_graphs_stay_shallow() {
    let last = 10_000;
    let graph = |targets: &dyn Fn(usize) -> Vec<usize>| -> Vec<_> {
        (0..last).map(targets).chain([Vec::new()]).collect()
    };
    check(&graph(&|node| vec![node + 1, last]), &[(0, 0)]);
    check(&graph(&|node| vec![node + 1, node + 1]), &[(0, 0)]);
    check(&graph(&|node| vec![node + 1, node.saturating_sub(1)]), &[(0, 0)]);
    let fan = |node| if node == 0 { (1..=last).collect() } else { vec![node + 1] };
    check(&graph(&fan), &[(0, 0)]);
}

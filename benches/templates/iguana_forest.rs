//! Iguana on one grammar. `Generated` and `START` are imported by lines that set-up appends.

use std::collections::HashMap;
use std::process::ExitCode;

use contender::{Session, TreeCount};
use iguana_runtime::arena::Arena;
use iguana_runtime::ids::SPPFNodeId;
use iguana_runtime::input::Input;
use iguana_runtime::parser::{GLLResult, Parser};
use iguana_runtime::sppf::SPPFNode;

fn main() -> ExitCode {
    contender::main(&[("forest", forest)])
}

fn forest(session: &Session) {
    session.serve(|text, lap| {
        let input = Input::from(text);
        let arena = Arena::new();
        let mut parser = Generated::new(&input, &arena);
        // `run` builds the forest alone; `parse` would go on to build a tree from it.
        let GLLResult::Success(success) = parser.run(START) else { panic!("syntax error") };
        lap.finish(&parser, |parser, facts| {
            let root = success.sppf_node_id;
            facts.result("end", parser.sppf_node(root).right_extent().into());
            count_trees(parser, root).report(facts);
        })
    });
}

fn count_trees(parser: &Generated, root: SPPFNodeId) -> TreeCount {
    let mut counts = HashMap::new();
    let mut pending = vec![(root, false)];
    while let Some((node, children_done)) = pending.pop() {
        if children_done {
            let product = |children: &Vec<SPPFNodeId>| {
                children.iter().fold(TreeCount::ONE, |product, child| {
                    product.times(Option::expect(counts[child], "the forest has a cycle"))
                })
            };
            let ways = derivations(parser, node);
            let count = ways.iter().map(product).fold(TreeCount::ZERO, TreeCount::plus);
            counts.insert(node, Some(count));
        } else if !counts.contains_key(&node) {
            counts.insert(node, None);
            pending.push((node, true));
            pending.extend(derivations(parser, node).concat().into_iter().map(|id| (id, false)));
        }
    }
    counts[&root].expect("the root is counted last")
}

fn derivations(parser: &Generated, node: SPPFNodeId) -> Vec<Vec<SPPFNodeId>> {
    match parser.sppf_node(node) {
        SPPFNode::Terminal(_) => vec![vec![]],
        SPPFNode::Nonterminal(first) => {
            let others = parser.nonterminal_nodes_children_map().get(&node).into_iter().flatten();
            others.map(|other| other.0).chain([first.child]).map(|child| vec![child]).collect()
        }
        SPPFNode::Intermediate(first) => {
            let others = parser.intermediate_nodes_children_map().get(&node).into_iter().flatten();
            others.chain([&first.child]).map(|&(left, right)| vec![left, right]).collect()
        }
    }
}

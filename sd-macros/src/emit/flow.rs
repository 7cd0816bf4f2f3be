//! Writes a control-flow graph as labelled blocks and loops, after Ramsey's "Beyond Relooper".
//!
//! A node with one way in is written at that jump. A node with several follows a block around its
//! dominator, and is reached by `break`; a jump back to a dominator is a `continue`.
//!
//! Ramsey's graphs are reducible and have one entry. Ours have a dispatch on a selector above
//! their roots. A jump into the middle of a loop, or to a node that would nest too deeply for
//! rustc, sets the selector and goes round the dispatch.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use sd_grammar::collections::CollectVec;
use sd_grammar::runtime::Order;

use crate::streams::PushStream;

/// How deep nodes nest under the dispatch.
const MAX_DEPTH: usize = 64;
/// How many blocks stand around the dispatch.
const MAX_TOP_BLOCKS: usize = 128;
/// After this many tries at a layout, every node with several ways in goes under the dispatch.
const MAX_ROUNDS: usize = 24;

/// Gives diverging statements that go to a node.
pub type Jump<'a> = dyn FnMut(usize) -> TokenStream + 'a;
/// Gives the statements of a node, which must diverge.
pub type Body<'a> = dyn FnMut(usize, &mut Jump) -> TokenStream + 'a;

/// The label of the loop that [`structure`] gives.
pub fn dispatch_label() -> Lifetime {
    Lifetime::new("'dispatch", Span::mixed_site())
}

/// A loop that starts at the root whose key is in `selector`, a mutable `u32`.
///
/// `successors[n]` lists a node once for each jump to it in the body of `n`. A body may also set
/// the selector to the key of a root, and continue at [`dispatch_label`]. Keys above those of the
/// roots are taken. Nodes that no root leads to are left out.
pub fn structure(
    successors: &[Vec<usize>],
    roots: &[(usize, u32)],
    selector: &Ident,
    body: &mut Body,
) -> TokenStream {
    Layout::new(successors, roots).dispatch(selector, body)
}

/// Diverging statements that start at `root`. They have a dispatch only if they need one.
pub fn structure_from(successors: &[Vec<usize>], root: usize, body: &mut Body) -> TokenStream {
    let selector = Ident::new("selector", Span::mixed_site());
    let layout = Layout::new(successors, &[(root, 0)]);
    if layout.order.iter().all(|&node| node == root || layout.parent[node].is_some()) {
        return layout.node(root, &selector, body);
    }
    let dispatch = layout.dispatch(&selector, body);
    quote! { let mut #selector: ::core::primitive::u32 = 0; #dispatch }
}

/// Where each node is written.
struct Layout<'a> {
    successors: &'a [Vec<usize>],
    /// The reachable nodes in reverse postorder. A jump is forward if it goes later in this.
    order: Vec<usize>,
    position: Vec<usize>,
    /// The sources of the forward jumps to each node.
    sources: Vec<Vec<usize>>,
    /// The values of the selector that lead to each node.
    keys: Vec<Vec<u32>>,
    next_key: u32,
    /// Whether forward jumps to the node go round the dispatch.
    apart: Vec<bool>,
    /// The nearest dominator by forward jumps, or none for the dispatch.
    parent: Vec<Option<usize>>,
    /// How many dominators each node has.
    level: Vec<usize>,
    /// The children of each node that have several ways in, in order.
    joins: Vec<Vec<usize>>,
    is_loop: Vec<bool>,
}

impl<'a> Layout<'a> {
    fn new(successors: &'a [Vec<usize>], roots: &[(usize, u32)]) -> Self {
        let count = successors.len();
        let mut layout = Layout {
            successors,
            order: reverse_postorder(successors, roots),
            position: vec![0; count],
            sources: vec![Vec::new(); count],
            keys: vec![Vec::new(); count],
            next_key: roots.iter().map(|root| root.1 + 1).max().unwrap_or(0),
            apart: vec![false; count],
            parent: vec![None; count],
            level: vec![0; count],
            joins: Vec::new(),
            is_loop: Vec::new(),
        };
        for &(root, key) in roots {
            layout.keys[root].push(key);
        }
        for (position, &node) in layout.order.iter().enumerate() {
            layout.position[node] = position;
        }
        let mut backward = Vec::new();
        for &node in &layout.order {
            for &target in &successors[node] {
                if layout.position[target] > layout.position[node] {
                    layout.sources[target].push(node);
                } else {
                    backward.push((node, target));
                }
            }
        }
        // Each key that is handed out moves a node to the top, and so changes the dominators.
        for round in 0.. {
            if round == MAX_ROUNDS {
                let joins = (0..count).filter(|&node| layout.sources[node].len() > 1);
                for node in joins.chain(backward.iter().map(|jump| jump.1)).collect_vec() {
                    layout.give_key(node);
                }
            }
            layout.find_dominators();
            let settled = layout.next_key;
            layout.find_loops(&backward);
            layout.limit_depth();
            if layout.next_key == settled {
                break;
            }
        }
        layout.limit_top_blocks();
        layout
    }

    fn give_key(&mut self, node: usize) {
        if self.keys[node].is_empty() {
            self.keys[node].push(self.next_key);
            self.next_key += 1;
        }
    }

    fn find_dominators(&mut self) {
        self.joins = vec![Vec::new(); self.successors.len()];
        for index in 0..self.order.len() {
            let node = self.order[index];
            let mut parent = None;
            if self.keys[node].is_empty() {
                let (first, others) = (self.sources[node][0], &self.sources[node][1..]);
                parent = others.iter().try_fold(first, |a, &b| self.common_dominator(a, b));
            }
            parent = parent.filter(|&parent| self.level[parent] < MAX_DEPTH);
            self.parent[node] = parent;
            self.level[node] = parent.map_or(0, |parent| self.level[parent] + 1);
            if let Some(parent) = parent
                && self.sources[node].len() > 1
            {
                self.joins[parent].push(node);
            }
        }
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> Option<usize> {
        while a != b {
            if self.level[a] > self.level[b] {
                a = self.parent[a]?;
            } else {
                b = self.parent[b]?;
            }
        }
        Some(a)
    }

    fn dominates(&self, dominator: usize, node: usize) -> bool {
        self.common_dominator(dominator, node) == Some(dominator)
    }

    fn find_loops(&mut self, backward: &[(usize, usize)]) {
        self.is_loop = vec![false; self.successors.len()];
        for &(source, target) in backward {
            if self.dominates(target, source) {
                self.is_loop[target] = true;
            } else {
                self.give_key(target);
            }
        }
    }

    /// Counts the blocks of joins too, which the levels leave out.
    fn limit_depth(&mut self) {
        // The depth of each node's own statements, inside the blocks of its joins.
        let mut depths = vec![0; self.successors.len()];
        for index in 0..self.order.len() {
            let node = self.order[index];
            let mut depth = self.parent[node].map_or(0, |parent| depths[parent] + 1);
            if let Some(parent) = self.parent[node]
                && let Some(index) = self.joins[parent].iter().position(|&join| join == node)
            {
                depth -= index + 1;
            }
            if depth > MAX_DEPTH || !self.keys[node].is_empty() {
                self.give_key(node);
                depth = 0;
            }
            while depth + self.joins[node].len() > MAX_DEPTH {
                let last = self.joins[node].pop();
                last.into_iter().for_each(|join| self.give_key(join));
            }
            depths[node] = depth + self.joins[node].len();
        }
    }

    /// Keeps direct the jumps to the nodes that have the most.
    fn limit_top_blocks(&mut self) {
        let mut blocks = self.top_blocks();
        blocks.order_by_key(|&node| std::cmp::Reverse(self.sources[node].len()));
        for &node in blocks.iter().skip(MAX_TOP_BLOCKS) {
            self.apart[node] = true;
            self.give_key(node);
        }
    }

    fn top_blocks(&self) -> Vec<usize> {
        let nodes = self.order.iter().copied();
        nodes
            .filter(|&node| self.parent[node].is_none() && self.follows_a_block(node))
            .collect_vec()
    }

    fn follows_a_block(&self, node: usize) -> bool {
        let inline = usize::from(self.parent[node].is_some());
        self.sources[node].len() > inline && !self.apart[node]
    }

    fn dispatch(&self, selector: &Ident, body: &mut Body) -> TokenStream {
        let mut arms = TokenStream::new();
        for &node in self.order.iter().filter(|&&node| !self.keys[node].is_empty()) {
            let keys = self.keys[node].iter().map(|&key| Literal::u32_unsuffixed(key));
            let code = self.enter(node, selector, body);
            arms.push(quote! { #(#keys)|* => { #code } });
        }
        let choice = quote! { match #selector { #arms _ => ::core::unreachable!(), } };
        let code = self.blocks(choice, &self.top_blocks(), selector, body);
        let label = dispatch_label();
        quote! { #label: loop { #code } }
    }

    fn node(&self, node: usize, selector: &Ident, body: &mut Body) -> TokenStream {
        // A jump may need the body of another node, and this one has `body` borrowed.
        let mut inline = Vec::new();
        for &target in &self.successors[node] {
            if self.parent[target] == Some(node) && !self.follows_a_block(target) {
                inline.push((target, self.node(target, selector, body)));
            }
        }
        inline.order_by_key(|code| code.0);
        let own =
            body(node, &mut |target| match inline.binary_search_by_key(&target, |code| code.0) {
                Ok(index) => inline[index].1.clone(),
                Err(_) => self.jump(node, target, selector),
            });
        let code = self.blocks(own, &self.joins[node], selector, body);
        if !self.is_loop[node] {
            return code;
        }
        let label = label("again", node);
        quote! { #label: loop { #code } }
    }

    fn blocks(
        &self,
        mut code: TokenStream,
        joins: &[usize],
        selector: &Ident,
        body: &mut Body,
    ) -> TokenStream {
        for &join in joins {
            let (label, after) = (label("to", join), self.node(join, selector, body));
            code = quote! { #label: { #code } #after };
        }
        code
    }

    fn enter(&self, node: usize, selector: &Ident, body: &mut Body) -> TokenStream {
        if !self.follows_a_block(node) {
            return self.node(node, selector, body);
        }
        let label = label("to", node);
        quote! { break #label; }
    }

    fn jump(&self, source: usize, target: usize, selector: &Ident) -> TokenStream {
        debug_assert!(self.successors[source].contains(&target), "a jump that is not listed");
        let forward = self.position[target] > self.position[source];
        if forward && !self.apart[target] {
            let label = label("to", target);
            quote! { break #label; }
        } else if !forward && self.dominates(target, source) {
            let label = label("again", target);
            quote! { continue #label; }
        } else {
            let (key, label) = (Literal::u32_unsuffixed(self.keys[target][0]), dispatch_label());
            quote! { #selector = #key; continue #label; }
        }
    }
}

fn label(kind: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'{kind}_{node}"), Span::mixed_site())
}

fn reverse_postorder(successors: &[Vec<usize>], roots: &[(usize, u32)]) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; successors.len()]);
    for &(root, _) in roots {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut path = vec![(root, successors[root].iter().rev())];
        while let Some((node, targets)) = path.last_mut() {
            match targets.next() {
                Some(&target) if seen[target] => {}
                Some(&target) => {
                    seen[target] = true;
                    path.push((target, successors[target].iter().rev()));
                }
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order.reverse();
    order
}

#[cfg(test)]
mod tests;

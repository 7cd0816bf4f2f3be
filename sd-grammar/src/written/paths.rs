//! Questions about the paths of an alternative.

use super::{ArcId, Child, Step, Written};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, Map, PushAll, Set, SortedMap, SortedSet};
use crate::model::{AlternativeId, Grammar};

/// How a walk treats labelled groups.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Groups {
    /// A group is one child.
    Whole,
    /// The walk goes through it, and ends only at the exit of a rule.
    Inline,
}

/// Where a node leads without taking a child.
#[derive(Default)]
pub struct Closure {
    /// The arcs that carry a child or end the walk, each with the tokens that close every way to it.
    pub arcs: Vec<(ArcId, TokenSet)>,
    /// For each of `arcs`: how many of its scopes have a token already.
    pub begun: Vec<usize>,
    /// The tokens that a `!` on the way names.
    pub named: TokenSet,
    /// Whether two ways meet.
    pub rejoins: bool,
}

/// What the matches of an owner can be, if no condition fails.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Lengths {
    pub can_be_empty: bool,
    pub can_be_filled: bool,
}

impl Written {
    /// By owner.
    pub fn lengths(&self, grammar: &Grammar) -> Vec<Lengths> {
        const TOKEN: Lengths = Lengths { can_be_empty: false, can_be_filled: true };
        let mut lengths = vec![Lengths::default(); grammar.owners().count()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for id in (0..self.parts.len()).rev().map(AlternativeId::new) {
                let of = |child: Child| {
                    child.owner().map_or(TOKEN, |it| lengths[grammar.owner_index(it)])
                };
                let needs_a_token =
                    |arc| self.child(arc).is_some_and(|child| !of(child).can_be_empty);
                let ahead = self.arcs_ahead(id, [self.start(id)], needs_a_token);
                let index = grammar.owner_index(grammar.alternatives[id].owner);
                let mut known = lengths[index];
                known.can_be_empty |=
                    ahead.iter().any(|&arc| matches!(self.arcs[arc].step, Step::Exit));
                known.can_be_filled |=
                    self.children_of(id).any(|(_, child)| of(child).can_be_filled);
                has_changed |= std::mem::replace(&mut lengths[index], known) != known;
            }
        }
        lengths
    }

    pub fn closure(&self, from: usize, groups: Groups) -> Closure {
        self.closure_within(from, groups, 0)
    }

    /// `begun` of the scopes around `from` have a token. A scope that is left and entered again has none.
    pub fn closure_within(&self, from: usize, groups: Groups, begun: usize) -> Closure {
        let mut closure = Closure::default();
        let mut seen: SortedMap<(usize, usize), TokenSet> = SortedMap::new();
        let mut pending = vec![(from, begun, TokenSet::new())];
        while let Some((node, begun, mut unless)) = pending.pop() {
            let begun = begun.min(self.depths[node]);
            if let Some(earlier) = seen.get(&(node, begun)) {
                closure.rejoins = true;
                unless = unless.intersection(earlier);
                if unless == *earlier {
                    continue;
                }
            }
            for &id in &self.nodes[node] {
                let mut unless = unless.clone();
                if let Step::Not(tokens) = &self.arcs[id].step {
                    closure.named.insert_all(&self.arcs[id].named.difference(&unless));
                    unless.insert_all(tokens);
                }
                let onward = self.passes_to(id, groups).iter();
                pending.push_all(onward.map(|&to| (to, begun, unless.clone())));
            }
            seen.insert((node, begun), unless);
        }
        for ((node, begun), unless) in seen.into_vec() {
            let stops =
                self.nodes[node].iter().filter(|&&id| self.passes_to(id, groups).is_empty());
            closure.arcs.push_all(stops.map(|&id| (id, unless.clone())));
            closure.begun.resize(closure.arcs.len(), begun);
        }
        closure
    }

    /// The nodes that an arc leads to without taking a child.
    fn passes_to(&self, id: ArcId, groups: Groups) -> &[usize] {
        let arc = &self.arcs[id];
        let onward = std::slice::from_ref(&arc.to);
        match (&arc.step, groups) {
            (Step::Empty | Step::Not(_), _) => onward,
            (Step::Child(Child::Group(group)), Groups::Inline) => &self.groups[group.index()].0,
            (Step::Exit, Groups::Inline) if !self.nodes[arc.to].contains(&id) => onward,
            _ => &[],
        }
    }

    /// The alternative, and those of the groups in it at any depth.
    pub fn with_groups(&self, alternative: AlternativeId) -> Vec<AlternativeId> {
        let mut found = vec![alternative];
        let mut next = 0;
        while let Some(&outer) = found.get(next) {
            for (_, child) in self.children_of(outer) {
                if let Child::Group(group) = child {
                    let starts = self.groups[group.index()].0.iter();
                    found
                        .push_all(starts.map(|&start| self.arcs[self.nodes[start][0]].alternative));
                }
            }
            next += 1;
        }
        found
    }

    /// The arcs with a token or a rule, in an alternative and its groups.
    pub fn leaves(&self, alternative: AlternativeId) -> Vec<ArcId> {
        let arcs = self.with_groups(alternative).into_iter().flat_map(|part| self.arcs_of(part));
        arcs.filter(|&arc| self.arcs[arc].leaf.is_some()).collect_vec()
    }

    /// Whether a walk can end right after this arc.
    pub fn can_be_last(&self, arc: ArcId, groups: Groups) -> bool {
        let closure = self.closure(self.arcs[arc].to, groups);
        closure.arcs.iter().any(|&(next, _)| self.child(next).is_none())
    }

    /// Whether the next child alone always says which way the alternative and its groups go.
    pub fn is_predictable(&self, alternative: AlternativeId) -> bool {
        self.closures(alternative).all(|closure| {
            let mut children = Set::new();
            !closure.rejoins
                && closure.arcs.iter().all(|&(arc, _)| children.insert(self.child(arc)))
        })
    }

    /// Whether it is shown that the children alone, in the end, say which way it went.
    pub fn is_unambiguous(&self, alternative: AlternativeId) -> bool {
        self.closures(alternative).all(|closure| !closure.rejoins)
            && self.has_one_path_each(alternative, Groups::Inline)
    }

    /// The closures at the start, and after each token or rule.
    fn closures(&self, alternative: AlternativeId) -> impl Iterator<Item = Closure> {
        let after_leaves = self.leaves(alternative).into_iter().map(|arc| self.arcs[arc].to);
        let nodes: SortedSet<usize> = after_leaves.chain([self.start(alternative)]).collect();
        nodes.into_vec().into_iter().map(|node| self.closure(node, Groups::Inline))
    }

    /// Whether a bounded search shows that no two series of arcs take the same children.
    pub fn has_one_path_each(&self, of: AlternativeId, groups: Groups) -> bool {
        let mut budget: usize = 300_000;
        let mut closures: Map<usize, Vec<ArcId>> = Map::new();
        let mut arcs_at = |node| {
            let arcs = |_: &_| {
                self.closure(node, groups).arcs.into_iter().map(|(arc, _)| arc).collect_vec()
            };
            closures.entry(node).or_insert_with(arcs).clone()
        };
        let mut seen = Set::new();
        let mut pending = vec![(self.start(of), self.start(of), false)];
        while let Some((left, right, parted)) = pending.pop() {
            if !seen.insert((left, right, parted)) {
                continue;
            }
            let (ours, theirs) = (arcs_at(left), arcs_at(right));
            let Some(rest) = budget.checked_sub(ours.len() * theirs.len()) else { return false };
            budget = rest;
            for &one in &ours {
                for &other in theirs.iter().filter(|&&other| self.child(other) == self.child(one)) {
                    if self.child(one).is_some() {
                        pending.push((
                            self.arcs[one].to,
                            self.arcs[other].to,
                            parted || one != other,
                        ));
                    } else if parted {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// The arcs of one alternative that a path can take from `starts` on, if it passes no arc that
    /// is `closed`. Groups count as whole.
    pub fn arcs_ahead(
        &self,
        alternative: AlternativeId,
        starts: impl IntoIterator<Item = usize>,
        closed: impl Fn(ArcId) -> bool,
    ) -> Vec<ArcId> {
        let nodes = &self.parts[alternative.index()].nodes;
        let mut seen = vec![false; nodes.len()];
        let mut pending: Vec<usize> = starts.into_iter().collect_vec();
        let mut ahead = Vec::new();
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut seen[node - nodes.start], true) {
                continue;
            }
            for &arc in self.nodes[node].iter().filter(|&&arc| !closed(arc)) {
                ahead.push(arc);
                if !matches!(self.arcs[arc].step, Step::Exit) {
                    pending.push(self.arcs[arc].to);
                }
            }
        }
        ahead
    }

    /// The arcs that can come some time after one of `arcs`.
    pub fn arcs_after(&self, alternative: AlternativeId, arcs: &[ArcId]) -> Vec<ArcId> {
        self.arcs_ahead(alternative, arcs.iter().map(|&arc| self.arcs[arc].to), |_| false)
    }
}

//! An automaton as an expression, by eliminating one state after another.

use std::collections::{BTreeMap, BTreeSet};

use super::dfa::{self, Dfa};
use super::nfa::TooLarge;
use crate::import::characters::Set;
use crate::import::expr::{Count, Expr};

const MAX_STATES: usize = 400;
const MAX_PARTS: usize = 1500;

pub fn expression(dfa: &Dfa) -> Result<Expr, TooLarge> {
    let states = dfa.minimal().states;
    if states.len() > MAX_STATES {
        return Err(TooLarge);
    }
    let (start, end) = (states.len(), states.len() + 1);
    let mut arcs = BTreeMap::from([((start, 0), Expr::EMPTY)]);
    for (from, state) in states.iter().enumerate() {
        for to in state.moves.iter().map(|it| it.to).collect::<BTreeSet<_>>() {
            let class = dfa::class(state.moves.iter().filter(|it| it.to == to));
            arcs.insert((from, to), Expr::Set(Set::of(&class)));
        }
        arcs.extend(state.accepts.then_some(((from, end), Expr::EMPTY)));
    }
    let mut left: BTreeSet<_> = (0..states.len()).collect();
    while let Some(state) = cheapest(&left, &arcs, end + 1) {
        left.remove(&state);
        let again = arcs.remove(&(state, state)).map_or(Expr::EMPTY, |it| it.repeated(Count::ANY));
        let ins: Vec<_> = arcs.extract_if(.., |arc, _| arc.1 == state).collect();
        let outs: Vec<_> = arcs.extract_if(.., |arc, _| arc.0 == state).collect();
        for ((from, _), before) in &ins {
            for ((_, to), after) in &outs {
                let through = joined([before, &again, after].into_iter().flat_map(Expr::items));
                let arc = arcs.entry((*from, *to)).or_insert(Expr::NEVER);
                *arc = either(arc, &through);
                if arc.parts().count() > MAX_PARTS {
                    return Err(TooLarge);
                }
            }
        }
    }
    Ok(arcs.remove(&(start, end)).unwrap_or(Expr::NEVER))
}

/// The state whose elimination copies least.
fn cheapest(
    left: &BTreeSet<usize>,
    arcs: &BTreeMap<(usize, usize), Expr>,
    count: usize,
) -> Option<usize> {
    let (mut ins, mut outs, mut loops) = (vec![(0, 0); count], vec![(0, 0); count], vec![0; count]);
    for (&(from, to), arc) in arcs {
        let size = arc.parts().count();
        if from == to {
            loops[from] = size;
        } else {
            ins[to] = (ins[to].0 + 1, ins[to].1 + size);
            outs[from] = (outs[from].0 + 1, outs[from].1 + size);
        }
    }
    left.iter().rev().copied().min_by_key(|&state| {
        let ((arrivals, before), (departures, after)) = (ins[state], outs[state]);
        let copies = |count: usize| count.saturating_sub(1);
        before * copies(departures)
            + after * copies(arrivals)
            + loops[state] * copies(arrivals * departures)
    })
}

/// A sequence in which `a a*` is `a+`.
fn joined<'e>(items: impl Iterator<Item = &'e Expr>) -> Expr {
    let mut row: Vec<Expr> = Vec::new();
    for item in items {
        match item {
            Expr::Repeat(inner, Count::ANY) if row.ends_with(inner.items()) => {
                row.truncate(row.len() - inner.items().len());
                row.push(Expr::Repeat(inner.clone(), Count::SOME));
            }
            _ => row.push(item.clone()),
        }
    }
    Expr::sequence(row)
}

/// A choice in which a common beginning and end are written once.
fn either(one: &Expr, other: &Expr) -> Expr {
    if *one == Expr::NEVER {
        return other.clone();
    }
    let (one, other) = (one.items(), other.items());
    let head = one.iter().zip(other).take_while(|(one, other)| one == other).count();
    let ends = one[head..].iter().rev().zip(other[head..].iter().rev());
    let tail = ends.take_while(|(one, other)| one == other).count();
    let middle = match (&one[head..one.len() - tail], &other[head..other.len() - tail]) {
        ([], [Expr::Repeat(item, Count::SOME)]) | ([Expr::Repeat(item, Count::SOME)], []) => {
            Expr::Repeat(item.clone(), Count::ANY)
        }
        ([], items) | (items, []) => Expr::sequence(items.to_vec()).repeated(Count::OPTIONAL),
        (one, other) => Expr::choice([one, other].map(|it| Expr::sequence(it.to_vec()))),
    };
    joined(one[..head].iter().chain(middle.items()).chain(&one[one.len() - tail..]))
}

//! Proposes a `!` or an `&` at each place that one of the two trees passes and the other does not.

use std::ops::Range;

use super::candidates::{Candidate, Proposer, is_use};
use super::edit::{Change, Piece, text};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll};
use crate::model::{AlternativeId, Body, Expr, ExprKind, Grammar, Owner, Repeat, Symbol, TokenId};
use crate::runtime::Order;
use crate::verdict::parting::{Branch, Parting};

/// A `!` in some alternative.
#[derive(Clone)]
pub struct Guard {
    pub alternative: AlternativeId,
    pub side: Side,
    pub tokens: TokenSet,
    spot: Spot,
    /// The tokens that could come there, if they are known and the end of the input is not one.
    possible: Option<TokenSet>,
}

/// Where a `!` stands in its alternative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    End,
    Before,
    After,
}

/// How it is written in.
#[derive(Clone)]
enum Spot {
    Before(usize),
    After(usize),
    /// Brackets go round these tokens and the `!`, which comes first or last.
    Bracketed(Range<usize>, Side),
    /// In place of `()`.
    Instead(Range<usize>),
    /// `a?` becomes `(a | !b)`, in which the pieces are `a`.
    Otherwise(Range<usize>, Vec<Piece>),
    /// On an empty arc, after the node at this index.
    Arc(usize),
    /// On an arc to a new exit, in place of the node here, in the `exit` statement that starts there.
    Exit {
        node: Range<usize>,
        statement: usize,
    },
}

/// A place in a node, and the token that comes next there.
#[derive(Clone, Copy, PartialEq)]
pub struct Passage {
    pub alternative: AlternativeId,
    pub side: Side,
    /// The child beside it: its symbol, how many of those come before it, and how many there are.
    child: Option<(Symbol, usize, usize)>,
    pub token: TokenId,
    /// How many children come before it, and how many tokens of the witness.
    children: usize,
    position: usize,
}

/// The passages of one tree that the other does not have.
pub fn own_passages(parting: &Parting, side: usize) -> Vec<Passage> {
    let mut theirs = passages(parting, parting.roots()[1 - side].descendants().collect_vec());
    theirs.iter_mut().for_each(|it| it.position = 0);
    let mut ours = passages(parting, parting.own_nodes(side));
    ours.retain(|&it| !theirs.contains(&Passage { position: 0, ..it }));
    ours
}

fn passages(parting: &Parting, nodes: Vec<Branch<'_>>) -> Vec<Passage> {
    let mut passages = Vec::new();
    for node in nodes {
        let Some(alternative) = node.alternative else { continue };
        let mut add = |side, child, children, position: usize| {
            let token = parting.tokens.get(position).map(|it| it.0);
            passages.push_all(token.map(|token| Passage {
                alternative,
                side,
                child,
                token,
                children,
                position,
            }));
        };
        let children = node.children();
        add(Side::End, None, children.len(), node.tokens.end);
        for (index, child) in children.iter().enumerate() {
            let alike =
                |some: &[Branch]| some.iter().filter(|it| it.symbol == child.symbol).count();
            let which = Some((child.symbol, alike(&children[..index]), alike(&children)));
            // To rule out the very token that comes would end the alternative for good.
            if child.alternative.is_some() {
                add(Side::Before, which, index, child.tokens.start);
            }
            add(Side::After, which, index + 1, child.tokens.end);
        }
    }
    passages
}

impl Proposer<'_> {
    pub fn guards(&self) -> Vec<Candidate> {
        let mut passages = [own_passages(self.parting, 0), own_passages(self.parting, 1)].concat();
        // A `!` on an inner node gives the usual answer: that each match takes all that it can.
        let passes_on = |id: AlternativeId| self.grammar.alternatives[id].lone().is_some();
        passages.order_by_key(|it| (passes_on(it.alternative), it.side, it.position));
        let mut guards = Vec::new();
        for passage in passages {
            let Passage { alternative, side, token, .. } = passage;
            let possible =
                passage.child.filter(|_| side == Side::Before).and_then(|it| self.first(it.0));
            let contested = self.contested(passage);
            for tokens in [contested, TokenSet::from_iter([token])] {
                let guard = |spot| Guard {
                    alternative,
                    side,
                    tokens: tokens.clone(),
                    spot,
                    possible: possible.clone(),
                };
                guards.push_all(self.spots(passage).into_iter().map(guard));
            }
        }
        guards.into_iter().map(|guard| guard.candidate(self.grammar)).collect_vec()
    }

    /// The tokens that a rule starts with, unless it can be empty.
    fn first(&self, symbol: Symbol) -> Option<TokenSet> {
        let Symbol::Rule(rule) = symbol else { return None };
        let (machine, mut first) = (&self.compiled.machine, TokenSet::new());
        for entry in machine.entries.iter().filter(|it| it.owner == Owner::Rule(rule)) {
            first.insert_all(&machine.real_tokens(Some(&entry.first).filter(|_| !entry.nullable)?));
        }
        Some(self.grammar.gaps.bases(&first))
    }

    /// The tokens that could stand where the passage's does, in both trees.
    fn contested(&self, passage: Passage) -> TokenSet {
        let starts = |root: Branch<'_>| {
            let mut nodes = root.descendants().filter(|it| !it.tokens.is_empty());
            self.first(nodes.find(|it| it.tokens.start == passage.position)?.symbol)
        };
        let [one, other] = self.parting.roots().map(starts);
        let mut tokens =
            one.zip(other).map(|(one, other)| one.intersection(&other)).unwrap_or_default();
        tokens.insert(passage.token);
        tokens
    }

    fn spots(&self, Passage { alternative, side, child, .. }: Passage) -> Vec<Spot> {
        if let Body::Entry { component, .. } = self.grammar.alternatives[alternative].body {
            let diagram = &self.grammar.components[component];
            let is_written = self.grammar.rules[self.grammar.rule_of(alternative)].leaf.is_none();
            let start = self.row.find(diagram.place).filter(|_| side == Side::End && is_written);
            return start.map(|it| self.spots_in_diagram(it.start + 1)).unwrap_or_default();
        }
        let parts = self.parts(alternative);
        let Some((symbol, index, count)) = child else {
            let is_optional = |it: &&Expr| matches!(it.kind, ExprKind::Repeat(_, Repeat::Optional));
            let optionals = parts.iter().rev().map(|part| part.0).filter(is_optional).take(2);
            let otherwise = optionals.filter_map(|it| self.otherwise(it));
            let end = self.terms(alternative).map(|terms| {
                match self.row.word(terms.start) == "(" && terms.len() == 2 {
                    true => Spot::Instead(terms),
                    false => Spot::After(terms.end - 1),
                }
            });
            return otherwise.chain(end).collect_vec();
        };
        let mut uses = parts.into_iter().filter(|part| is_use(part.0, symbol)).collect_vec();
        if uses.len() == count {
            uses = vec![uses[index]];
        }
        uses.into_iter()
            .filter_map(|(leaf, parent)| self.spot_beside(leaf, parent, side))
            .collect_vec()
    }

    fn otherwise(&self, optional: &Expr) -> Option<Spot> {
        let range = self.row.find(optional.place)?;
        let (item, last) = (self.after_label(range.start), range.end - 1);
        let is_labelled = item > range.start;
        let present = match &*self.row.word(last) {
            "]" if is_labelled => {
                vec![
                    Piece::Source(range.start..item),
                    Piece::Open,
                    Piece::Source(item + 1..last),
                    Piece::Close,
                ]
            }
            "]" => vec![Piece::Source(item + 1..last)],
            "?" if !is_labelled && self.row.word(item) == "(" && self.row.past(item) == last => {
                vec![Piece::Source(item + 1..last - 1)]
            }
            "?" => vec![Piece::Source(range.start..last)],
            _ => return None,
        };
        Some(Spot::Otherwise(range, present))
    }

    fn spot_beside(&self, leaf: &Expr, parent: Option<&Expr>, side: Side) -> Option<Spot> {
        let mut range = self.row.find(leaf.place)?;
        if self.row.word(range.start.wrapping_sub(1)) == ":" {
            range.start -= 2;
        }
        let is_operand = parent.is_some_and(|parent| {
            matches!(
                parent.kind,
                ExprKind::Repeat(..) | ExprKind::Counted(..) | ExprKind::Separated { .. }
            )
        });
        let has_brackets = self.row.past(range.start - 1) == range.end + 1;
        Some(match side {
            _ if is_operand && !has_brackets => Spot::Bracketed(range, side),
            Side::Before => Spot::Before(range.start),
            _ => Spot::After(range.end - 1),
        })
    }

    /// The empty arcs and the exits of the diagram whose brace is at `open`.
    fn spots_in_diagram(&self, open: usize) -> Vec<Spot> {
        let node_at = |at: usize| match self.row.word(at) {
            word if word == "'" => Some(at..at + 2),
            word => word.starts_with(|it: char| it.is_ascii_digit()).then_some(at..at + 1),
        };
        let (mut spots, mut exit, mut at) = (Vec::new(), None, open + 1);
        while at < self.row.past(open) - 1 {
            match (&*self.row.word(at), node_at(at)) {
                ("exit", _) => exit = Some(at),
                (";" | ".", _) => exit = None,
                (_, Some(node)) => match exit {
                    Some(statement) => spots.push(Spot::Exit { node, statement }),
                    None if self.row.word(node.end) == "-" && node_at(node.end + 2).is_some() => {
                        spots.push(Spot::Arc(node.end - 1));
                    }
                    None => {}
                },
                _ => {}
            }
            at = self.row.past(at);
        }
        spots
    }
}

impl Guard {
    pub fn candidate(self, grammar: &Grammar) -> Candidate {
        // The same can be said either way round, and the shorter reads better.
        let others = self.possible.as_ref().map(|all| all.difference(&self.tokens));
        let (sign, tokens) = match &others {
            Some(others) if (1..self.tokens.len()).contains(&others.len()) => ('&', others),
            _ => ('!', &self.tokens),
        };
        let printer = crate::printing::Printer { grammar, is_bare: false };
        let guard = printer.lookahead(sign, &tokens.iter().collect_vec());
        let around = |range: &Range<usize>, inside: Vec<Piece>| Change {
            range: range.clone(),
            with: [&[Piece::Open][..], &inside, &[Piece::Close]].concat(),
        };
        let changes = match &self.spot {
            Spot::Before(token) => vec![Change::before(*token, &guard)],
            Spot::After(token) => vec![Change::after(*token, &guard)],
            Spot::Instead(range) => vec![Change::instead(range.clone(), &guard)],
            Spot::Bracketed(range, Side::Before) => {
                vec![around(range, vec![text(format!("{guard} ")), Piece::Source(range.clone())])]
            }
            Spot::Bracketed(range, _) => {
                vec![around(range, vec![Piece::Source(range.clone()), text(format!(" {guard}"))])]
            }
            Spot::Otherwise(range, present) => {
                vec![around(range, [&present[..], &[text(format!(" | {guard}"))]].concat())]
            }
            Spot::Arc(node) => vec![Change::after(*node, &format!("-> {guard}"))],
            Spot::Exit { node, statement } => {
                let (end, exit) =
                    (format!("'end{statement}"), Piece::Source(*statement..*statement + 1));
                let arc = vec![
                    Piece::Source(node.clone()),
                    text(format!(" -> {guard} -> {end}; ")),
                    exit,
                ];
                vec![
                    Change { range: *statement..*statement + 1, with: arc },
                    Change::instead(node.clone(), &end),
                ]
            }
        };
        let name = crate::verdict::words::Words(grammar).alternative(self.alternative);
        let words = match self.side {
            Side::End => format!("let {name} end only where `{guard}` holds"),
            _ => format!("put `{guard}` in {name}"),
        };
        Candidate { words, changes, only_filters: true, guard: Some(self) }
    }
}

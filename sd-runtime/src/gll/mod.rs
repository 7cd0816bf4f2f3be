//! GLL: a recursive-descent parser that, where the next token allows several moves, makes them all.
//!
//! Three structures let the alternatives share their work, and a fourth holds the result:
//!
//! | Structure | File | Holds | So that |
//! |---|---|---|---|
//! | Descriptor set | `descriptors` | Each "go on from this state on this stack" | None is done twice |
//! | Graph-structured stack (GSS) | `gss` | All the call stacks | A rule is parsed once at each position |
//! | Popped set | `popped` | Calls that have returned already | A late caller still gets the result |
//! | Shared packed parse forest (SPPF) | `sppf` | All the trees | What they share is stored once |
//!
//! `step` is the algorithm, and handles one token. `engine/fork.rs` calls it for each token of a fork,
//! until one thread with one stack is left. A parse that makes a `Forest` then just goes on. Any other
//! *replays* the fork's tree, making its moves as the deterministic parser would have, or fails as
//! ambiguous if there are several.
//!
//! The grammar is a graph. An *entry* is where a rule starts in it, and an *exit* where one may end. A
//! *site* is where a caller goes on when its call returns. A call that reads `A` or `B`, whichever
//! comes, has a site for each, and the return's *site offset* picks one. A reduction makes a node and
//! does not return, since left recursion goes on from there: one call reads all of `1+2+3`.
//!
//! # An example
//!
//! This diagram is figure 1 of Ryazanov and Nazina, *Building parsers based on syntax diagrams with
//! multiport components*. Its entries are `S` at node 1 and `A` at node 2, and its exit is node 3.
//! The text `ac` has two trees, `S(a c)` and `S(A(a) c)`. `tests.rs` checks each line below.
//!
//! ```text
//! 1 -d-> 3    1 -a-> 4    1 -A-> 4    4 -c-> 3    2 -a-> 3    2 -b-> 5 -b-> 3
//! ```
//!
//! Nodes become states, and arcs become [`Move`](crate::tables::Move)s that the next token selects.
//! The exit becomes a reduction, which makes the rule's node, and a return. Each entry has its own
//! copy of it: states 3 and 7 for `S`, and 6 and 8 for `A`. `$` is the end of the input.
//!
//! ```text
//! 0  a b d: call S, back to 9            5  b: shift to 6
//! 1  d: shift to 3    a: shift to 4      6  c: reduce A, on to 8
//!    a b: call A, back to 4              7  $: return
//! 2  a: shift to 6    b: shift to 5      8  c: return
//! 3  $: reduce S, on to 7                9  $: shift, and accept
//! 4  c: shift to 3
//! ```
//!
//! The deterministic parser calls `S` and stops in state 1, where `a` selects two moves. That is a
//! *fork*. GLL starts with one [`Thread`], in state 1 on a GSS node for that call. Under that node is
//! the deterministic parser's stack, the *trunk*, which here holds only `root`. Below, `(1, S)`
//! is a state and a GSS node. Each step makes descriptors of the threads and works through them;
//! a shift makes a thread for the next step, and any other move may add descriptors to this one.
//!
//! ```text
//! token  descriptor  move
//!   a    (1, S)      shift: thread (4, S)
//!                    call: new GSS node A, with an edge back to state 4 on S; adds (2, A)
//!        (2, A)      shift: thread (6, A)
//!   c    (4, S)      Its children so far are the SPPF node n = a. shift: thread (3, S)
//!        (6, A)      reduce: SPPF node A(a); adds (8, A)
//!        (8, A)      return, along the edge, to (4, S). That is in the set already, so nothing is
//!                    parsed again, and n only gains a second derivation: n = a or A(a)
//!   $    (3, S)      reduce: SPPF node S(n c), which holds both trees; adds (7, S)
//!        (7, S)      return: adds (9, root)
//!        (9, root)   shift: accepted
//! ```
//!
//! After `c` one thread is left, with one stack. So the engine does not ask GLL for the last step,
//! but hands back to the deterministic parser. Those are full steps: normally `direct` makes the shift
//! of `(2, A)` without a descriptor.
//!
//! # Where this departs from the paper
//!
//! - A GSS node is an entry and a position, and the way back is on its edges (Afroozeh and
//!   Izmaylova, *Faster, Practical GLL Parsing*).
//! - All threads take each token together. So descriptors and GSS nodes are looked up only at the
//!   current position, with no hashing, and only empty matches need the popped set.
//! - A descriptor has one SPPF node, to which derivations that are found later are added.
//! - Cycles and empty matches are allowed.
//! - The deterministic parser's stack is the bottom of the GSS (`trunk`).
//! - Where there is only one way to go on, moves are made without descriptors (`direct`).
//! - Long right recursion returns in one step (`shortcut`).
//!
//! A step only adds to the GSS, so the same threads can try several tokens.

mod descriptors;
mod direct;
mod gss;
mod popped;
mod shortcut;
pub(crate) mod sppf;
mod step;
#[cfg(test)]
mod tests;
mod trunk;

use alloc::vec::Vec;

use crate::ids::{Position, StateId, Symbol, TokenId};
use crate::scan::Question;
use crate::tables::{Alternative, Move, Tables};
use crate::token_set::TokenSet;
use descriptors::DescriptorSet;
use gss::Gss;
use popped::PoppedSet;
use shortcut::Shortcuts;
use sppf::{Derivation, Ref, Sppf};
use step::Step;

pub(crate) use gss::{Edge, GssNodeId};
pub use trunk::{ChildrenSoFar, Frame};

/// One way for the parse to go on, waiting for the next token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thread {
    pub state: StateId,
    /// The call that it is in.
    pub stack: GssNodeId,
    /// That call's children so far: the earlier ones, then the token just taken. They get an SPPF
    /// node only if the thread can go on.
    pub children: Derivation,
}

#[derive(Default)]
pub(crate) struct Gll {
    pub gss: Gss,
    pub descriptors: DescriptorSet,
    popped: PoppedSet,
    shortcuts: Shortcuts,
    /// The threads that took the token of the last step.
    pub survivors: Vec<Thread>,
    /// Someone looks at the GSS, to explain or repair a text, so each step must be a full one.
    pub is_watched: bool,
}

impl Gll {
    pub fn clear(&mut self) {
        self.gss.clear();
        self.shortcuts.clear();
    }

    /// Starts a new GSS on the `trunk`, and returns the one thread that stands on top of it.
    /// `is_in_forest` says that the whole parse makes a `Forest`, so that the trunk's frames have their
    /// children in the SPPF. Otherwise `Ref::TRUNK` stands for those that were built before the fork.
    pub fn begin(
        &mut self,
        tables: &Tables<'_>,
        trunk: &[Frame],
        state: StateId,
        children: Ref,
        is_in_forest: bool,
    ) -> Thread {
        self.clear();
        let stack = self.gss.begin(tables, trunk, is_in_forest);
        Thread { state, stack, children: children.then(Ref::NONE) }
    }

    /// Lets the threads take `token`, and sets `survivors`. With a `forest`, it adds what it finds
    /// to the SPPF, with the token at that position. Returns the work done, which counts against the
    /// step limit.
    #[inline]
    pub fn step(
        &mut self,
        tables: &Tables<'_>,
        trunk: &[Frame],
        threads: &[Thread],
        token: TokenId,
        forest: Option<(&mut Sppf, Position)>,
    ) -> usize {
        match forest {
            Some((sppf, position)) => {
                self.step_for::<true>(tables, trunk, threads, token, sppf, position)
            }
            None => self.step_for::<false>(
                tables,
                trunk,
                threads,
                token,
                &mut Sppf::default(),
                Position(0),
            ),
        }
    }

    /// As parameters, the references are known not to overlap, which saves many reads.
    #[inline(never)]
    fn step_for<const FOREST: bool>(
        &mut self,
        tables: &Tables<'_>,
        trunk: &[Frame],
        threads: &[Thread],
        token: TokenId,
        sppf: &mut Sppf,
        position: Position,
    ) -> usize {
        Step::<FOREST> { gll: self, tables, trunk, token, position, sppf, work: 0 }.run(threads)
    }

    /// Whether some thread can take `token`. Builds no forest, and adds to `work`.
    pub fn takes(
        &mut self,
        tables: &Tables<'_>,
        trunk: &[Frame],
        threads: &[Thread],
        token: TokenId,
        work: &mut usize,
    ) -> bool {
        *work += self.step(tables, trunk, threads, token, None);
        !self.survivors.is_empty()
    }

    /// The rule of which the last step tried to make the most nodes, to blame if a fork runs away.
    #[cold]
    pub fn busiest_rule(&self, tables: &Tables<'_>) -> Option<Symbol> {
        let mut counts = alloc::vec![0_usize; tables.name_ends.len()];
        for descriptor in (0..).map_while(|index| self.descriptors.get(index)) {
            for step in tables.moves(descriptor.moves) {
                if let Move::Reduce { alternative, .. } = *step {
                    let made = tables.storeys(alternative).map(|id| tables.alternative(id));
                    let rule = made.take(1).find(|made| !made.is(Alternative::GROUP));
                    rule.inspect(|rule| counts[rule.symbol.index()] += 1);
                }
            }
        }
        let busiest = (0..counts.len()).rev().max_by_key(|&symbol| counts[symbol]);
        busiest.filter(|&symbol| counts[symbol] > 0).map(Symbol::new)
    }

    /// What the threads say to the scanner's question.
    pub fn answer(
        &mut self,
        tables: &Tables<'_>,
        trunk: &[Frame],
        threads: &[Thread],
        question: Question<'_>,
        work: &mut usize,
    ) -> bool {
        let mut led: Option<Vec<Thread>> = None;
        for &token in question.lead {
            self.takes(tables, trunk, led.as_deref().unwrap_or(threads), token, work);
            led = Some(self.survivors.clone());
        }
        let threads = led.as_deref().unwrap_or(threads);
        tables.answer(question, |kind| self.takes(tables, trunk, threads, kind, work))
    }

    pub fn memory(&self) -> usize {
        self.gss.memory() + self.descriptors.memory() + self.shortcuts.memory()
    }
}

/// The tokens that the threads' states could take with some stack. `words` is room for the set.
#[inline]
pub(crate) fn candidates<'w>(
    tables: &Tables<'w>,
    threads: &[Thread],
    words: &'w mut Vec<u64>,
) -> TokenSet<'w> {
    let [first, others @ ..] = threads else { return TokenSet(&[]) };
    let set = |thread: &Thread| tables.state(thread.state).candidates;
    let mut others = others.iter().map(set).filter(|&other| other != set(first));
    let (first, Some(second)) = (tables.set(set(first)), others.next()) else {
        return tables.set(set(first));
    };
    words.resize(first.0.len(), 0);
    for ((word, one), other) in words.iter_mut().zip(first.0).zip(tables.set(second).0) {
        *word = one | other;
    }
    for other in others {
        words.iter_mut().zip(tables.set(other).0).for_each(|(word, theirs)| *word |= theirs);
    }
    TokenSet(words)
}

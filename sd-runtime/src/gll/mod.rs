//! GLL on diagrams, after Ryazanov and Nazina, *Building parsers based on syntax diagrams with
//! multiport components*. It departs from the paper in these ways:
//!
//! - A stack node is an entry and a position, and the way back is on its edges (Afroozeh and
//!   Izmaylova, *Faster, Practical GLL Parsing*).
//! - All threads take each token together. So descriptors and stack nodes are looked up only at the
//!   current position, with no hashing, and only empty matches need a popped set.
//! - A descriptor's forest node is the one node for its state, stack node and position. Derivations
//!   that are found later are added to it, and nothing is copied.
//! - Cycles and empty matches are allowed.
//! - The deterministic parser's stack is the *trunk* of the graph. A frame becomes a node only when a
//!   thread returns to it.
//! - Long right recursion returns in one step (`shortcut`).
//!
//! A step only adds to the graph, so the same threads can try several tokens.

mod shortcut;
mod stack;

use alloc::vec::Vec;

use crate::engine::Frame;
use crate::forest::arena::{Arena, Ref};
use crate::tables::{Choice, Move, Site, State, Tables};
use stack::{Edge, NIL, Stack};

/// A reading that has just taken a token. Its children so far are `left`, then `right`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thread {
    pub state: u32,
    pub stack: u32,
    pub left: Ref,
    pub right: Ref,
}

/// What stays the same while GLL runs.
pub(crate) struct Ground<'a> {
    pub tables: &'a Tables<'a>,
    pub trunk: &'a [Frame],
    /// Whether the frames hold forest nodes. If not, their children have been built already.
    pub trunk_has_items: bool,
}

pub(crate) struct Work {
    pub steps: usize,
    pub descriptors: usize,
}

#[derive(Clone, Copy)]
struct Descriptor {
    state: u32,
    stack: u32,
    item: Ref,
    choice: Choice,
    /// The stack node's descriptor before this one.
    next: u32,
}

/// A return of a call that was made at the current position.
#[derive(Clone, Copy)]
struct EmptyMatch {
    flavor: u32,
    node: Ref,
    next: u32,
}

#[derive(Default)]
pub(crate) struct Gll {
    stack: Stack,
    /// Those of the current position. The ones not yet looked at are the work list.
    descriptors: Vec<Descriptor>,
    empty_matches: Vec<EmptyMatch>,
    /// By entry, its stack node at the current position. Stale values are recognised, not cleared.
    calls: Vec<u32>,
    shortcuts: shortcut::Shortcuts,
}

impl Ground<'_> {
    /// Sets `words` to the tokens that the threads' states could take with some stack.
    pub fn candidates(&self, threads: &[Thread], words: &mut Vec<u64>) {
        words.clear();
        words.resize(self.tables.set_words as usize, 0);
        for thread in threads {
            for (word, theirs) in words.iter_mut().zip(self.tables.candidates(thread.state).0) {
                *word |= theirs;
            }
        }
    }
}

impl Gll {
    pub fn clear(&mut self) {
        self.stack.clear();
        self.shortcuts.clear();
    }

    /// Starts a new graph, and returns the node for the top of the trunk.
    pub fn begin(&mut self, ground: &Ground<'_>) -> u32 {
        self.clear();
        self.calls.resize(ground.tables.afters.len(), NIL);
        self.stack.lift(ground, ground.trunk.len())
    }

    /// Sets `survivors` to the threads after `token`. `forest` is the arena and the token's index.
    pub fn step(
        &mut self,
        ground: &Ground<'_>,
        threads: &[Thread],
        token: u32,
        forest: Option<(&mut Arena, usize)>,
        survivors: &mut Vec<Thread>,
    ) -> Work {
        self.descriptors.clear();
        self.empty_matches.clear();
        survivors.clear();
        let first_new = self.stack.nodes.len() as u32;
        let tables = ground.tables;
        let steps = match forest {
            Some((arena, index)) => {
                Step::<true> { gll: self, tables, ground, token, arena, first_new, steps: 0 }
                    .run(threads, index, survivors)
            }
            None => Step::<false> {
                gll: self,
                tables,
                ground,
                token,
                arena: &mut Arena::default(),
                first_new,
                steps: 0,
            }
            .run(threads, 0, survivors),
        };
        Work { steps, descriptors: self.descriptors.len() }
    }

    pub fn memory(&self) -> usize {
        self.stack.memory() + size_of_val(&*self.descriptors) + self.shortcuts.memory()
    }

    pub fn is_full(&self) -> bool {
        self.stack.edges.len() >= 1 << 31
    }
}

/// The work at one position.
struct Step<'s, const FOREST: bool> {
    gll: &'s mut Gll,
    tables: &'s Tables<'s>,
    ground: &'s Ground<'s>,
    token: u32,
    arena: &'s mut Arena,
    /// Calls from this stack node on were made at this position.
    first_new: u32,
    steps: usize,
}

impl<const FOREST: bool> Step<'_, FOREST> {
    fn run(mut self, threads: &[Thread], token_index: usize, survivors: &mut Vec<Thread>) -> usize {
        self.gll.shortcuts.next_position();
        for thread in threads {
            self.resume(thread);
        }
        let mut next = 0;
        while let Some(&Descriptor { state, stack, item, choice, .. }) =
            self.gll.descriptors.get(next)
        {
            next += 1;
            let first = self.tables.states[state as usize].moves + choice.offset();
            for step in &self.tables.moves[first as usize..(first + choice.count()) as usize] {
                match *step {
                    Move::Shift(state, recorded) => {
                        survivors.push(Thread {
                            state,
                            stack,
                            left: item,
                            right: Ref::token(token_index, recorded),
                        });
                    }
                    Move::Call(site, start) => {
                        self.call(Edge { site, caller: stack, item, next: NIL }, start)
                    }
                    Move::Reduce(alternative, class) => {
                        let entry = self.gll.stack.nodes[stack as usize].entry;
                        self.add(
                            self.tables.afters[(entry + class) as usize],
                            stack,
                            item,
                            Ref::exit(alternative),
                        );
                    }
                    Move::Return(flavor) => self.pop(stack, flavor, item),
                }
            }
        }
        self.steps
    }

    fn resume(&mut self, &Thread { state, stack, left, right }: &Thread) {
        let info = &self.tables.states[state as usize];
        if right == Ref::NONE && info.is(State::AFTER) {
            // The fork came just after a reduction, whose node must stay the node that is returned.
            let choice = self.tables.choice(info, self.token);
            self.gll.descriptors.push(Descriptor { state, stack, item: left, choice, next: NIL });
        } else {
            self.add(state, stack, left, right);
        }
    }

    /// Notes that `state` is reached on `stack` with the children `left`, then `right`.
    #[inline(always)]
    fn add(&mut self, state: u32, stack: u32, left: Ref, right: Ref) {
        self.steps += 1;
        let info = &self.tables.states[state as usize];
        let choice = self.tables.choice(info, self.token);
        if choice.is_none() {
            return;
        }
        let descriptors = &mut self.gll.descriptors;
        if info.is(State::SOLE) {
            let item = if FOREST { self.arena.join(left, right) } else { Ref::NONE };
            descriptors.push(Descriptor { state, stack, item, choice, next: NIL });
            return;
        }
        let node = &mut self.gll.stack.nodes[stack as usize];
        // The node's list is from an earlier position unless its head points back at the node.
        let is_current = |head: &Descriptor| head.stack == stack && head.next != NIL;
        let head = if descriptors.get(node.descriptors as usize).is_some_and(is_current) {
            node.descriptors
        } else {
            LIST_END
        };
        let mut link = head;
        while let Some(earlier) = descriptors.get(link as usize) {
            if earlier.state == state {
                if FOREST {
                    self.arena.add_derivation(earlier.item, left, right);
                }
                return;
            }
            link = earlier.next;
        }
        node.descriptors = descriptors.len() as u32;
        let item = if FOREST { self.arena.node(left, right) } else { Ref::NONE };
        descriptors.push(Descriptor { state, stack, item, choice, next: head });
    }

    #[inline(always)]
    fn call(&mut self, edge: Edge, start: u32) {
        let entry = self.tables.sites[edge.site as usize].entry;
        let known = self.gll.calls[entry as usize];
        match self.gll.stack.nodes.get(known as usize) {
            Some(node) if self.is_new(known) && node.entry == entry => {
                let mut link = node.empty_matches;
                self.steps += 1;
                self.gll.stack.add_edge(known, edge);
                while let Some(&EmptyMatch { flavor, node, next }) =
                    self.gll.empty_matches.get(link as usize)
                {
                    self.go_back(edge, flavor, node);
                    link = next;
                }
            }
            _ => {
                let node = self.gll.stack.push(entry, edge);
                self.gll.calls[entry as usize] = node;
                self.add(start, node, Ref::NONE, Ref::NONE);
            }
        }
    }

    #[inline(always)]
    fn is_new(&self, stack: u32) -> bool {
        stack >= self.first_new && !self.gll.stack.nodes[stack as usize].is_trunk()
    }

    #[inline(always)]
    fn pop(&mut self, stack: u32, flavor: u32, node: Ref) {
        if self.is_new(stack) {
            let head = &mut self.gll.stack.nodes[stack as usize].empty_matches;
            self.gll.empty_matches.push(EmptyMatch { flavor, node, next: *head });
            *head = self.gll.empty_matches.len() as u32 - 1;
        } else if self.take_shortcut(stack, node) {
            return;
        }
        let mut link = self.gll.stack.first_edge(self.ground, stack);
        while let Some(&edge) = self.gll.stack.edges.get(link as usize) {
            self.go_back(edge, flavor, node);
            link = edge.next;
        }
    }

    #[inline(always)]
    fn go_back(&mut self, edge: Edge, flavor: u32, node: Ref) {
        let site = &self.tables.sites[(edge.site + flavor) as usize];
        self.add(site.to, edge.caller, edge.item, node.called(site.is(Site::RECORDED)));
    }
}

/// Ends a list of descriptors. `NIL` marks those that are in no list.
const LIST_END: u32 = NIL - 1;

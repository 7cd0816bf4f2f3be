//! Hands over to GLL, and takes over again when one thread is left.

use core::mem::{replace, swap, take};

use super::{Cursor, Making, Run};
use crate::gll::sppf::Ref;
use crate::gll::sppf::tree_moves::{OnlyTree, TreeMove};
use crate::gll::{ChildrenSoFar, Frame, candidates};
use crate::ids::Position;
use crate::limits::Limit;
use crate::scan::{END, Lexeme, NO_TOKEN, Proposal};
use crate::stats::ForkCost;
use crate::stop::{Outcome, Stop};
use crate::tables::Site;

impl Run<'_> {
    #[inline(never)]
    pub(super) fn fork(&mut self) -> Outcome {
        self.refuel()?;
        let (before, cursor) = (self.engine.stats, self.engine.cursor);
        let floor = self.begin_fork();
        let outcome = self.run_threads().and_then(|()| self.hand_back(floor, cursor.end));
        let engine = &mut *self.engine;
        if let Some(costs) = &mut engine.fork_costs {
            let tokens = engine.stats.tokens - before.tokens;
            let descriptors = engine.stats.descriptors - before.descriptors;
            costs.push(ForkCost { state: cursor.state, offset: cursor.end, tokens, descriptors });
        }
        outcome
    }

    /// Trees and values need a forest too, but only until the fork is over.
    fn builds_forest(&self) -> bool {
        self.making != Making::Nothing
    }

    /// Makes a thread of the cursor, and returns the index of the fork's first forest node.
    fn begin_fork(&mut self) -> usize {
        let (keeps_forest, engine) = (self.making == Making::Forest, &mut *self.engine);
        if !keeps_forest {
            engine.stats.forest_nodes += engine.sppf.size();
            engine.sppf.clear();
            engine.tokens.clear();
        }
        let floor = engine.sppf.begin_fork();
        let Cursor { state, so_far, .. } = engine.cursor;
        let children =
            if keeps_forest { so_far.node() } else { engine.sppf.node(Ref::NONE.then(Ref::TRUNK)) };
        let thread = engine.gll.begin(self.tables, &engine.frames, state, children, keeps_forest);
        engine.threads.clear();
        engine.threads.push(thread);
        floor
    }

    /// Takes tokens until the input ends, or one thread can go on alone.
    fn run_threads(&mut self) -> Outcome {
        let builds_forest = self.builds_forest();
        let (mut taken, mut guessed_wrong) = (0, false);
        loop {
            let mut is_a_guess = false;
            if self.engine.cursor.next.kind == NO_TOKEN {
                let proposal = if guessed_wrong { None } else { self.propose_for_threads() };
                (self.engine.cursor.next, is_a_guess) = match proposal {
                    Some(Proposal { token, is_contested }) => (token, is_contested),
                    None => (self.scan_for_threads()?, false),
                };
            }
            let engine = &mut *self.engine;
            let (token, gll) = (engine.cursor.next, &mut engine.gll);
            let forest =
                builds_forest.then_some((&mut engine.sppf, Position::new(engine.tokens.len())));
            let work = gll.step(self.tables, &engine.frames, &engine.threads, token.kind, forest);
            engine.budget.spend(work + 1);
            engine.stats.descriptors += gll.descriptors.len();
            // To take a contested token costs no more than to ask whether it can be taken.
            guessed_wrong = gll.survivors.is_empty();
            if guessed_wrong && is_a_guess {
                engine.cursor.next.kind = NO_TOKEN;
                continue;
            } else if guessed_wrong {
                return Err(Stop::Syntax);
            }
            swap(&mut engine.threads, &mut gll.survivors);
            if builds_forest {
                engine.tokens.push(token);
            }
            if let Err(limit) = engine.check_limits_if_due(self.source.length) {
                let forked_in =
                    engine.frames.last().map(|frame| self.tables.site(frame.site).symbol);
                let forked_in = forked_in.filter(|symbol| symbol.0 >= self.tables.token_count);
                engine.runaway = engine.gll.busiest_rule(self.tables).or(forked_in);
                return Err(limit);
            }
            if token.kind == END {
                self.finished = true;
                return Ok(());
            }
            (engine.cursor.end, engine.cursor.next.kind) = (token.end, NO_TOKEN);
            engine.stats.tokens += 1;
            engine.stats.forked_tokens += 1;
            taken += 1;
            if matches!(engine.threads[..], [only] if engine.gll.gss.can_hand_back(only.stack, taken))
            {
                return Ok(());
            }
        }
    }

    #[inline]
    fn propose_for_threads(&mut self) -> Option<Proposal> {
        if self.engine.stats.tokens >= self.patch_due
            && let Some(token) = self.patched()
        {
            return Some(Proposal { token, is_contested: false });
        }
        self.tables.lexicon.direct?;
        let (from, engine) = (self.scan_from(), &mut *self.engine);
        let candidates = candidates(self.tables, &engine.threads, &mut engine.candidates);
        self.source.propose(self.tables, from, candidates)
    }

    #[inline(never)]
    fn scan_for_threads(&mut self) -> Outcome<Lexeme> {
        let (tables, from) = (self.tables, self.scan_from());
        if let Some((gaps, text)) = self.source.gapped(tables) {
            return self.read_for_threads(gaps, text);
        }
        let engine = &mut *self.engine;
        let budget = &mut engine.budget;
        let candidates = candidates(tables, &engine.threads, &mut engine.candidates);
        let mut work = 0;
        let mut takes =
            |kind| engine.gll.takes(tables, &engine.frames, &engine.threads, kind, &mut work);
        let viable = &mut |kind| tables.is_viable(kind, &mut takes);
        let token = self.source.scan(tables, from, candidates, budget, viable);
        budget.spend(work);
        if token.kind == NO_TOKEN { Err(Stop::Syntax) } else { Ok(token) }
    }

    /// Turns the one thread's path through the GSS into frames. The fork began at the offset
    /// `forked_at`, and made the forest nodes from the index `floor` on.
    fn hand_back(&mut self, floor: usize, forked_at: u32) -> Outcome {
        let (builds_forest, engine) = (self.builds_forest(), &mut *self.engine);
        let thread = engine.threads[0];
        let depth = engine.gll.gss.trace_callers(thread.stack);
        let mut children = Ref::NONE;
        if builds_forest {
            // The end of the input is no part of a finished forest.
            let is_root = self.finished && self.making == Making::Forest;
            children =
                if is_root { thread.children.left } else { engine.sppf.join(thread.children) };
            engine.gll.expand_shortcuts(self.tables, &mut engine.sppf, children, floor);
            engine.settler.settle(self.tables, &mut engine.sppf, floor);
        }
        if matches!(self.making, Making::Nothing | Making::Forest) {
            // Of the calls that the fork made, it is only known that they have begun by now.
            let mut start = engine.frames.get(depth).map_or(engine.cursor.start, |it| it.start);
            let latest = engine.cursor.end.saturating_sub(1);
            engine.frames.truncate(depth);
            let dated = |frame| Frame { start: replace(&mut start, latest), ..frame };
            engine.frames.extend(engine.gll.gss.frames().map(dated));
            let cursor = &mut engine.cursor;
            (cursor.so_far, cursor.start, cursor.height) =
                (ChildrenSoFar::in_forest(children), start, 0);
        } else {
            engine.cursor.end = forked_at;
            self.replay_thread(children)?;
        }
        self.engine.cursor.state = thread.state;
        self.refuel()
    }

    /// Makes the moves that led from the fork to the thread with these `children`.
    fn replay_thread(&mut self, children: Ref) -> Outcome {
        let engine = &mut *self.engine;
        let (mut tree, tokens) = (take(&mut engine.tree_moves), take(&mut engine.tokens));
        tree.moves.clear();
        // Empty nodes are shared, so a tree can be exponentially larger than its forest.
        let room = engine.limits.memory_for(self.source.length) / (4 * size_of::<TreeMove>());
        let steps = usize::try_from(engine.budget.left()).unwrap_or(usize::MAX);
        let limit = if steps < room { Limit::Steps } else { Limit::Memory };
        let mut picker = OnlyTree { nodes_left: engine.sppf.size() + room.min(steps) };
        let mut is_unique = true;
        for edge in engine.gll.gss.callers() {
            is_unique &= tree.append(self.tables, &engine.sppf, edge.children, &mut picker);
            let recorded = self.tables.site(edge.site).is(Site::RECORDED);
            tree.moves.push(TreeMove::Call { site: edge.site, recorded });
        }
        is_unique &= tree.append(self.tables, &engine.sppf, children, &mut picker);
        let outcome = match picker.nodes_left {
            _ if is_unique => self.replay(&tree.moves, &tokens),
            0 => Err(Stop::Limit(limit)),
            _ => Err(Stop::Ambiguous),
        };
        (self.engine.tree_moves, self.engine.tokens) = (tree, tokens);
        outcome
    }
}

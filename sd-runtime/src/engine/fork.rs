//! Hands over to GLL, and takes over again when one thread is left.

use alloc::vec::Vec;
use core::mem::{swap, take};

use super::{Frame, Making, Run, Stop};
use crate::forest::arena::Ref;
use crate::forest::script::{Event, OnlyTree};
use crate::forest::settle::settle;
use crate::gll::{Ground, Thread};
use crate::limits::Limit;
use crate::scan::{END, Lexeme, NO_TOKEN};
use crate::stats::ForkCost;
use crate::tables::Site;
use crate::token_set::TokenSet;

impl Run<'_> {
    pub(super) fn fork(&mut self) -> Result<(), Stop> {
        self.refuel()?;
        let (before, cursor) = (self.engine.stats, self.engine.cursor);
        let outcome = self.run_threads();
        let engine = &mut *self.engine;
        if let Some(costs) = &mut engine.fork_costs {
            let tokens = engine.stats.tokens - before.tokens;
            let descriptors = engine.stats.descriptors - before.descriptors;
            costs.push(ForkCost { state: cursor.state, offset: cursor.end, tokens, descriptors });
        }
        outcome
    }

    fn builds_forest(&self) -> bool {
        self.making != Making::Nothing
    }

    fn run_threads(&mut self) -> Result<(), Stop> {
        let (keeps_forest, builds_forest) = (self.making == Making::Forest, self.builds_forest());
        let engine = &mut *self.engine;
        if !keeps_forest {
            engine.stats.forest_nodes += engine.arena.size();
            engine.arena.clear();
            engine.tokens.clear();
        }
        let floor = engine.arena.open_region();
        let item = if keeps_forest {
            Ref(engine.cursor.base)
        } else {
            engine.arena.node(Ref::NONE, Ref::TRUNK)
        };
        let ground =
            Ground { tables: self.tables, trunk: &engine.frames, trunk_has_items: keeps_forest };
        let stack = engine.gll.begin(&ground);
        engine.threads.clear();
        engine.threads.push(Thread {
            state: engine.cursor.state,
            stack,
            left: item,
            right: Ref::NONE,
        });

        let resumed_end = engine.cursor.end;
        let mut taken = 0;
        loop {
            if self.engine.cursor.next.kind == NO_TOKEN {
                self.engine.cursor.next = self.scan_for_threads()?;
            }
            let engine = &mut *self.engine;
            let token = engine.cursor.next;
            let ground = Ground {
                tables: self.tables,
                trunk: &engine.frames,
                trunk_has_items: keeps_forest,
            };
            let forest = builds_forest.then_some((&mut engine.arena, engine.tokens.len()));
            let work = engine.gll.step(
                &ground,
                &engine.threads,
                token.kind,
                forest,
                &mut engine.next_threads,
            );
            engine.budget.spend(work.steps + 1);
            engine.stats.descriptors += work.descriptors;
            if engine.next_threads.is_empty() {
                return Err(Stop::Syntax);
            }
            swap(&mut engine.threads, &mut engine.next_threads);
            if builds_forest {
                engine.tokens.push(token);
            }
            engine.check_limits(self.source.length)?;
            if token.kind == END {
                self.finished = true;
                break;
            }
            (engine.cursor.end, engine.cursor.next.kind) = (token.end, NO_TOKEN);
            engine.stats.tokens += 1;
            engine.stats.forked_tokens += 1;
            taken += 1;
            if matches!(engine.threads[..], [thread] if engine.gll.can_hand_back(thread.stack, taken))
            {
                break;
            }
        }
        self.hand_back(floor, resumed_end)
    }

    fn scan_for_threads(&mut self) -> Result<Lexeme, Stop> {
        let (place, tables, engine) =
            ((self.taken(), self.engine.cursor.end), self.tables, &mut *self.engine);
        if self.observer.as_ref().is_some_and(|observer| observer.halts_at() == place.1) {
            return Err(Stop::Syntax);
        }
        let ground = Ground {
            tables,
            trunk: &engine.frames,
            trunk_has_items: self.making == Making::Forest,
        };
        ground.candidates(&engine.threads, &mut engine.candidates);
        let candidates = TokenSet(&engine.candidates);
        if self.observer.is_none()
            && let Some(token) = self.source.scan_directly(tables, place.1, candidates)
        {
            return Ok(token);
        }
        let mut steps = 0;
        let mut viable = |token| {
            let mut columns = [Some(token), tables.twin(token)].into_iter().flatten();
            columns.any(|column| {
                steps += engine
                    .gll
                    .step(&ground, &engine.threads, column, None, &mut engine.next_threads)
                    .steps;
                !engine.next_threads.is_empty()
            })
        };
        let token = self.source.scan(tables, place, candidates, &mut engine.budget, &mut viable);
        if let Some(observer) = &mut self.observer {
            let open = |text| {
                tables.lexicon.runs_off_the_end(
                    text,
                    place.1,
                    candidates,
                    &mut engine.budget,
                    &mut viable,
                )
            };
            observer.scanned(token, self.source.text.and_then(open));
        }
        engine.budget.spend(steps);
        if token.kind == NO_TOKEN { Err(Stop::Syntax) } else { Ok(token) }
    }

    /// Turns the one thread's path through the graph into frames.
    fn hand_back(&mut self, floor: u32, resumed_end: u32) -> Result<(), Stop> {
        let (builds_forest, engine) = (self.builds_forest(), &mut *self.engine);
        let thread = engine.threads[0];
        let depth = engine.gll.trace_callers(thread.stack);
        let mut item = Ref::NONE;
        if builds_forest {
            let root_alone = self.finished && self.making == Making::Forest;
            item =
                if root_alone { thread.left } else { engine.arena.join(thread.left, thread.right) };
            if engine.gll.has_shortcuts() {
                let roots: Vec<Ref> =
                    engine.gll.callers().map(|(_, item)| item).chain([item]).collect();
                engine.gll.expand_shortcuts(self.tables, &mut engine.arena, &roots, floor);
            }
            settle(self.tables, &mut engine.arena, floor);
        }
        if matches!(self.making, Making::Nothing | Making::Forest) {
            engine.frames.truncate(depth);
            engine.frames.extend(engine.gll.callers().map(|(site, item)| Frame {
                site,
                start: 0,
                base: item.0,
                height: 0,
            }));
            (engine.cursor.base, engine.cursor.start, engine.cursor.height) = (item.0, 0, 0);
        } else {
            self.replay_thread(item, resumed_end)?;
        }
        self.engine.cursor.state = thread.state;
        self.refuel()
    }

    fn replay_thread(&mut self, item: Ref, resumed_end: u32) -> Result<(), Stop> {
        let engine = &mut *self.engine;
        let (mut script, tokens) = (take(&mut engine.script), take(&mut engine.tokens));
        script.events.clear();
        // Empty nodes are shared, so a tree can be exponentially larger than its forest.
        let room = engine.limits.memory_for(self.source.length) / (4 * size_of::<Event>());
        let steps = usize::try_from(engine.budget.left()).unwrap_or(usize::MAX);
        let limit = if steps < room { Limit::Steps } else { Limit::Memory };
        let mut picker = OnlyTree { nodes_left: engine.arena.size() + room.min(steps) };
        let mut is_unique = true;
        for (site, item) in engine.gll.callers() {
            is_unique &= script.append(self.tables, &engine.arena, item, &mut picker);
            let recorded = self.tables.sites[site as usize].is(Site::RECORDED);
            script.events.push(Event::Call { site, recorded });
        }
        is_unique &= script.append(self.tables, &engine.arena, item, &mut picker);
        engine.cursor.end = resumed_end;
        let outcome = match picker.nodes_left {
            _ if is_unique => self.replay(&script.events, &tokens),
            0 => Err(Stop::Limit(limit)),
            _ => Err(Stop::Ambiguous),
        };
        (self.engine.script, self.engine.tokens) = (script, tokens);
        outcome
    }
}

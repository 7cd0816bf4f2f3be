//! What each move adds to the result. The table-driven steps and the replay share these.

use super::{Child, Making, Run, Stop};
use crate::forest::arena::Ref;
use crate::limits::Limit;
use crate::scan::END;
use crate::span::Span;
use crate::tables::{Alternative, Site};
use crate::tree::TreeNode;
use crate::tree::values::build_values;

impl Run<'_> {
    /// What the current frame adds to.
    #[inline(always)]
    pub(super) fn target(&self) -> Making {
        if self.engine.frames.len() >= self.tree_depth { Making::Tree } else { self.making }
    }

    #[inline(always)]
    pub(super) fn add_token(&mut self, target: Making, recorded: bool) {
        let engine = &mut *self.engine;
        let token = engine.cursor.next;
        match target {
            _ if token.kind == END => self.finished = true,
            Making::Values if recorded => engine.cursor.record(&mut engine.children),
            Making::Nothing | Making::Values => {}
            Making::Tree => engine.tree.push(TreeNode::token(token, engine.tree.len())),
            Making::Forest => {
                let leaf = Ref::token(engine.tokens.len(), false);
                engine.tokens.push(token);
                engine.cursor.base = engine.arena.join(Ref(engine.cursor.base), leaf).0;
            }
        }
    }

    #[inline(always)]
    pub(super) fn call(&mut self, target: Making, site: u32, recorded: bool) {
        let engine = &mut *self.engine;
        if target == Making::Values && recorded {
            engine
                .cursor
                .record_call(&mut engine.children, self.tables.sites[site as usize].symbol);
        }
        let base = match target {
            Making::Values if self.tables.sites[site as usize].is(Site::DEFERRED) => {
                self.tree_depth = engine.frames.len() + 1;
                0
            }
            Making::Nothing | Making::Values => engine.children.len(),
            Making::Tree => engine.tree.len(),
            Making::Forest => Ref::NONE.0 as usize,
        };
        engine.cursor.call(&mut engine.frames, site, base);
    }

    /// `span` matters only for trees and values.
    #[inline(always)]
    pub(super) fn reduce(&mut self, target: Making, index: u32, span: Span) -> Result<(), Stop> {
        let engine = &mut *self.engine;
        if !engine.cursor.count_if_empty() {
            engine.refuel_for_empty_nodes(self.source.length)?;
        }
        if target == Making::Forest {
            engine.cursor.base = engine.arena.node(Ref(engine.cursor.base), Ref::exit(index)).0;
            return Ok(());
        }
        if !engine.cursor.rise() {
            return Err(Stop::Limit(Limit::Depth));
        }
        let (alternative, base) = (self.tables.alternative(index), engine.cursor.base);
        match (target, &mut self.builder) {
            (Making::Tree, _) if alternative.is(Alternative::GROUP) => {}
            (Making::Tree, _) => engine.tree.push(TreeNode::rule(index, span, base)),
            (Making::Values, Some(builder)) => {
                if alternative.is(Alternative::BY_PATH) {
                    engine.fields.assign(self.tables, index, &mut engine.children, base, span);
                }
                builder.reduce(index, &engine.children[base as usize..], span)?;
                engine.children.truncate(base as usize);
                if alternative.is(Alternative::RECORDS_SELF) {
                    engine.children.push(Child::new(alternative.symbol, span));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Returns the site of the call.
    #[inline(always)]
    pub(super) fn leave(&mut self, target: Making) -> Result<u32, Stop> {
        if target == Making::Tree && self.engine.frames.len() == self.tree_depth {
            self.build_deferred()?;
        }
        let engine = &mut *self.engine;
        let base = engine.cursor.base;
        let site = engine.cursor.leave(&mut engine.frames);
        match target {
            Making::Forest => {
                engine.cursor.base =
                    engine.arena.join(Ref(engine.cursor.base), Ref(base).called(false)).0
            }
            Making::Values => engine.children.truncate(base as usize),
            Making::Nothing | Making::Tree => {}
        }
        if self.making == Making::Values
            && engine.children.last().is_some_and(|child| child.key >= self.tables.token_count)
        {
            engine.cursor.end_record(&mut engine.children);
        }
        Ok(site)
    }

    #[inline(never)]
    fn build_deferred(&mut self) -> Result<(), Stop> {
        let engine = &mut *self.engine;
        self.tree_depth = usize::MAX;
        if let Some(builder) = &mut self.builder {
            let next = engine.cursor.next.kind;
            build_values(
                self.tables,
                &engine.tree,
                next,
                u32::MAX,
                &mut engine.fields,
                &mut **builder,
            )?;
        }
        engine.tree.clear();
        Ok(())
    }

    /// Where an empty node sits, if the frame at `depth` is the innermost that takes the next token:
    /// at the end of the last token, or else at the start of that frame's node.
    pub(super) fn empty_span(&self, depth: usize) -> Span {
        let at = self.start_at(depth).max(self.engine.cursor.end);
        Span { start: at, end: at }
    }

    /// Whether the node at `depth` has a token already, and so have those around it.
    pub(super) fn has_begun(&self, depth: usize) -> bool {
        self.start_at(depth) < self.engine.cursor.end
    }

    fn start_at(&self, depth: usize) -> u32 {
        self.engine.frames.get(depth).map_or(self.engine.cursor.start, |frame| frame.start)
    }
}

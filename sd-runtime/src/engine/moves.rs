//! What each move adds to the result. The table-driven steps and the replay share these.

use super::{Engine, Making, Run};
use crate::fields::Child;
use crate::fields::from_tree::build_values;
use crate::gll::ChildrenSoFar;
use crate::gll::sppf::Ref;
use crate::ids::{AlternativeId, Position, SiteId};
use crate::limits::Limit;
use crate::scan::END;
use crate::span::Span;
use crate::stop::{Outcome, Stop};
use crate::tables::{Alternative, Site};
use crate::tree::TreeNode;

impl Engine {
    #[inline(always)]
    fn add_forest_child(&mut self, child: Ref) {
        let children = self.sppf.join(self.cursor.so_far.node().then(child));
        self.cursor.so_far = ChildrenSoFar::in_forest(children);
    }

    #[cold]
    pub(crate) fn note_known_mistake(&mut self, alternative: AlternativeId, span: Span) -> Outcome {
        self.known_mistakes.push((alternative, span));
        if self.refuses_known_mistakes { Err(Stop::KnownMistake) } else { Ok(()) }
    }
}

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
            Making::Values if recorded => engine
                .cursor
                .record_as(&mut engine.children, self.tables.lexicon.base(token.kind).0),
            Making::Nothing | Making::Values => {}
            Making::Tree => engine.tree.push(TreeNode::token(token, engine.tree.len())),
            Making::Forest => {
                let leaf = Ref::token(Position::new(engine.tokens.len()), false);
                engine.tokens.push(token);
                engine.add_forest_child(leaf);
            }
        }
    }

    #[inline(always)]
    pub(super) fn call(&mut self, target: Making, site: SiteId, recorded: bool) {
        let engine = &mut *self.engine;
        if target == Making::Values && recorded && !self.tables.site(site).is(Site::UNION) {
            engine.cursor.record_call(&mut engine.children, self.tables.site(site).symbol.0);
        }
        let so_far = match target {
            Making::Values if self.tables.site(site).is(Site::DEFERRED) => {
                self.tree_depth = engine.frames.len() + 1;
                ChildrenSoFar::on_stack(0)
            }
            Making::Nothing | Making::Values => ChildrenSoFar::on_stack(engine.children.len()),
            Making::Tree => ChildrenSoFar::on_stack(engine.tree.len()),
            Making::Forest => ChildrenSoFar::in_forest(Ref::NONE),
        };
        engine.cursor.enter(&mut engine.frames, site, so_far);
    }

    /// `span` matters only for trees and values.
    #[inline(always)]
    pub(super) fn reduce(&mut self, target: Making, id: AlternativeId, span: Span) -> Outcome {
        let engine = &mut *self.engine;
        if !engine.cursor.count_if_empty() {
            engine.refuel_for_empty_nodes(self.source.length)?;
        }
        if target == Making::Nothing {
            return Ok(());
        }
        if target == Making::Forest {
            let node = engine.sppf.node(engine.cursor.so_far.node().then(Ref::exit(id)));
            engine.cursor.so_far = ChildrenSoFar::in_forest(node);
            return Ok(());
        }
        if !self.tables.is_tower(id) {
            return self.make_node(target, id, span);
        }
        self.tables.storeys(id).try_for_each(|id| self.make_node(target, id, span))
    }

    #[inline(always)]
    fn make_node(&mut self, target: Making, id: AlternativeId, span: Span) -> Outcome {
        let engine = &mut *self.engine;
        if !engine.cursor.rise() {
            return Err(Stop::Limit(Limit::Depth));
        }
        let (alternative, so_far) = (self.tables.alternative(id), engine.cursor.so_far);
        if alternative.is(Alternative::KNOWN_MISTAKE) {
            engine.note_known_mistake(id, span)?;
        }
        match (target, &mut self.builder) {
            (Making::Tree, _) if alternative.is(Alternative::GROUP) => {}
            (Making::Tree, _) => engine.tree.push(TreeNode::rule(id, span, so_far.first())),
            (Making::Values, Some(builder)) => {
                if alternative.is(Alternative::BY_PATH) {
                    engine.fields.assign(self.tables, id, &mut engine.children, so_far, span);
                }
                builder.reduce(id, &engine.children[so_far.first()..], span)?;
                engine.children.truncate(so_far.first());
                if alternative.is(Alternative::RECORDS_SELF) {
                    engine.children.push(Child::new(alternative.symbol.0, span));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Returns the site of the call.
    #[inline(always)]
    pub(super) fn leave(&mut self, target: Making) -> Outcome<SiteId> {
        if target == Making::Tree && self.engine.frames.len() == self.tree_depth {
            self.build_deferred()?;
        }
        let engine = &mut *self.engine;
        let so_far = engine.cursor.so_far;
        let site = engine.cursor.leave(&mut engine.frames);
        match target {
            Making::Forest => engine.add_forest_child(so_far.node().called(false)),
            Making::Values if self.tables.site(site).is(Site::UNION) => {}
            Making::Values => {
                engine.children.truncate(so_far.first());
                let site = self.tables.site(site);
                if self.tables.is_token(site.symbol) && site.is(Site::RECORDED) {
                    engine.cursor.end_record(&mut engine.children);
                }
            }
            Making::Nothing | Making::Tree => {}
        }
        if self.making == Making::Values
            && engine.children.last().is_some_and(|child| child.key.0 >= self.tables.token_count)
        {
            engine.cursor.end_record(&mut engine.children);
        }
        Ok(site)
    }

    /// Builds the values of a call that had to collect its whole tree first.
    #[inline(never)]
    fn build_deferred(&mut self) -> Outcome {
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
                |alternative, children, span| builder.reduce(alternative, children, span),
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

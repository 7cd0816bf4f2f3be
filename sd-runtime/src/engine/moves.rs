//! What each move adds to the result. The table-driven steps and the replay share these.
//!
//! They work on a copy of the engine's cursor, which the caller puts back.

use super::{Build, Cursor, Engine, Making, Run};
use crate::fields::Child;
use crate::fields::from_tree::build_values;
use crate::gll::ChildrenSoFar;
use crate::gll::sppf::Ref;
use crate::ids::{AlternativeId, Position, SiteId, TokenId};
use crate::limits::Limit;
use crate::span::Span;
use crate::stop::{Outcome, Stop};
use crate::tables::{Alternative, Site, Tables};
use crate::tree::TreeNode;

impl Engine {
    #[inline(always)]
    fn add_forest_child(&mut self, cursor: &mut Cursor, child: Ref) {
        let children = self.sppf.join(cursor.so_far.node().then(child));
        cursor.so_far = ChildrenSoFar::in_forest(children);
    }

    #[cold]
    pub(crate) fn note_known_mistake(&mut self, alternative: AlternativeId, span: Span) -> Outcome {
        self.known_mistakes.push((alternative, span));
        if self.refuses_known_mistakes { Err(Stop::KnownMistake) } else { Ok(()) }
    }

    /// Builds the values of a call that had to collect its whole tree first.
    #[inline(never)]
    fn build_deferred(
        &mut self,
        tables: &Tables<'_>,
        builder: &mut dyn Build,
        next: TokenId,
    ) -> Outcome {
        let reduce = |alternative, children: &_, span| builder.reduce(alternative, children, span);
        build_values(tables, &self.tree, next, u32::MAX, &mut self.fields, reduce)?;
        self.tree.clear();
        Ok(())
    }
}

impl Run<'_> {
    /// What the current frame adds to.
    #[inline(always)]
    pub(super) fn target(&self) -> Making {
        if self.engine.frames.len() >= self.tree_depth { Making::Tree } else { self.making }
    }

    /// The next token is not the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add_token(&mut self, cursor: &mut Cursor, target: Making, recorded: bool) {
        let (engine, token) = (&mut *self.engine, cursor.next);
        match target {
            Making::Values if recorded => {
                cursor.record_as(&mut engine.children, self.tables.lexicon.base(token.kind).0)
            }
            Making::Nothing | Making::Values => {}
            Making::Tree => engine.tree.push(TreeNode::token(token, engine.tree.len())),
            Making::Forest => {
                let leaf = Ref::token(Position::new(engine.tokens.len()), false);
                engine.tokens.push(token);
                engine.add_forest_child(cursor, leaf);
            }
        }
    }

    /// Returns whether the callee has another target, since it must collect its whole tree first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call(
        &mut self,
        cursor: &mut Cursor,
        target: Making,
        id: SiteId,
        recorded: bool,
    ) -> bool {
        self.enter(cursor, target, id, recorded);
        let is_deferred = target == Making::Values && self.tables.site(id).is(Site::DEFERRED);
        if is_deferred {
            (self.tree_depth, cursor.so_far) =
                (self.engine.frames.len(), ChildrenSoFar::on_stack(0));
        }
        is_deferred
    }

    /// A call that is not deferred.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter(
        &mut self,
        cursor: &mut Cursor,
        target: Making,
        id: SiteId,
        recorded: bool,
    ) {
        let engine = &mut *self.engine;
        if target == Making::Values && recorded && !self.tables.site(id).is(Site::UNION) {
            cursor.record_call(&mut engine.children, self.tables.site(id).symbol.0);
        }
        let so_far = match target {
            Making::Nothing | Making::Values => ChildrenSoFar::on_stack(engine.children.len()),
            Making::Tree => ChildrenSoFar::on_stack(engine.tree.len()),
            Making::Forest => ChildrenSoFar::in_forest(Ref::NONE),
        };
        cursor.enter(&mut engine.frames, id, so_far);
    }

    /// `span` matters only for trees and values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn reduce(
        &mut self,
        cursor: &mut Cursor,
        target: Making,
        id: AlternativeId,
        span: Span,
    ) -> Outcome {
        if !cursor.count_if_empty() {
            cursor.empty_fuel = Cursor::FULL;
            self.engine.charge_for_empty_nodes(self.source.length)?;
        }
        self.make_nodes(cursor, target, id, false, span)
    }

    /// Does what a call, a plain reduction and a return would. Returns false, and does nothing, if
    /// that needs a look ahead or a check of the limits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add_empty_child(
        &mut self,
        cursor: &mut Cursor,
        target: Making,
        id: AlternativeId,
    ) -> Outcome<bool> {
        let has_spans = matches!(target, Making::Tree | Making::Values);
        let is_placed = !has_spans || cursor.start < cursor.end || cursor.next.start == cursor.end;
        if !is_placed || cursor.empty_fuel == 0 || cursor.max_height == 0 {
            return Ok(false);
        }
        cursor.empty_fuel -= 1;
        cursor.height = cursor.height.max(has_spans.into());
        let (engine, span) = (&mut *self.engine, Span { start: cursor.end, end: cursor.end });
        match (target, &mut self.builder) {
            (Making::Forest, _) => {
                let node = engine.sppf.node(Ref::NONE.then(Ref::exit(id)));
                engine.add_forest_child(cursor, node.called(false));
            }
            (Making::Tree, _) => engine.tree.push(TreeNode::rule(id, span, engine.tree.len())),
            (Making::Values, Some(builder)) => builder.reduce(id, &[], span)?,
            _ => {}
        }
        Ok(true)
    }

    /// Makes a node or a tower. If it is known to be [plain](Tables::is_plain), that saves some reads.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn make_nodes(
        &mut self,
        cursor: &mut Cursor,
        target: Making,
        id: AlternativeId,
        is_plain: bool,
        span: Span,
    ) -> Outcome {
        match target {
            Making::Nothing => Ok(()),
            Making::Forest => {
                let node = self.engine.sppf.node(cursor.so_far.node().then(Ref::exit(id)));
                cursor.so_far = ChildrenSoFar::in_forest(node);
                Ok(())
            }
            _ if is_plain => self.make_node(cursor, target, id, 0, span),
            _ => {
                let mut rest = id;
                loop {
                    let (lowest, higher) = self.tables.lowest_storey(rest);
                    let flags = self.tables.alternative(lowest).flags;
                    self.make_node(cursor, target, lowest, flags, span)?;
                    let Some(higher) = higher else { return Ok(()) };
                    rest = higher;
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn make_node(
        &mut self,
        cursor: &mut Cursor,
        target: Making,
        id: AlternativeId,
        flags: u32,
        span: Span,
    ) -> Outcome {
        let engine = &mut *self.engine;
        if !cursor.rise() {
            return Err(Stop::Limit(Limit::Depth));
        }
        let (is, so_far) = (|flag| flags & flag != 0, cursor.so_far);
        if is(Alternative::KNOWN_MISTAKE) {
            engine.note_known_mistake(id, span)?;
        }
        match (target, &mut self.builder) {
            (Making::Tree, _) if is(Alternative::GROUP) => {}
            (Making::Tree, _) => engine.tree.push(TreeNode::rule(id, span, so_far.first())),
            (Making::Values, Some(builder)) => {
                if is(Alternative::BY_PATH) {
                    engine.fields.assign(self.tables, id, &mut engine.children, so_far, span);
                }
                builder.reduce(id, cursor.recorded(&engine.children), span)?;
                cursor.forget(&mut engine.children);
                if is(Alternative::RECORDS_SELF) {
                    engine.children.push(Child::new(self.tables.alternative(id).symbol.0, span));
                }
            }
            _ => {}
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn ends_a_deferred_call(&self, target: Making) -> bool {
        target == Making::Tree && self.engine.frames.len() == self.tree_depth
    }

    /// Returns the site of the call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn leave(&mut self, cursor: &mut Cursor, target: Making) -> Outcome<SiteId> {
        let was_deferred = self.ends_a_deferred_call(target);
        let (engine, tables) = (&mut *self.engine, self.tables);
        if was_deferred {
            self.tree_depth = usize::MAX;
            if let Some(builder) = &mut self.builder {
                engine.build_deferred(tables, *builder, cursor.next.kind)?;
            }
        }
        let so_far = cursor.so_far;
        let id = cursor.leave(&mut engine.frames);
        match target {
            Making::Forest => engine.add_forest_child(cursor, so_far.node().called(false)),
            Making::Values if tables.site(id).is(Site::UNION) => {}
            Making::Values => {
                engine.children.truncate(so_far.first());
                let site = tables.site(id);
                if site.is(Site::RECORDED) && tables.is_token(site.symbol) {
                    cursor.end_record(&mut engine.children);
                }
            }
            Making::Nothing | Making::Tree => {}
        }
        if (target == Making::Values || was_deferred)
            && engine.children.last().is_some_and(|child| child.key.0 >= tables.token_count)
        {
            cursor.end_record(&mut engine.children);
        }
        Ok(id)
    }
}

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
        let (engine, mut is_deferred) = (&mut *self.engine, false);
        if target == Making::Values {
            let site = self.tables.site(id);
            if recorded && !site.is(Site::UNION) {
                cursor.record_call(&mut engine.children, site.symbol.0);
            }
            is_deferred = site.is(Site::DEFERRED);
        }
        let so_far = match target {
            _ if is_deferred => {
                self.tree_depth = engine.frames.len() + 1;
                ChildrenSoFar::on_stack(0)
            }
            Making::Nothing | Making::Values => ChildrenSoFar::on_stack(engine.children.len()),
            Making::Tree => ChildrenSoFar::on_stack(engine.tree.len()),
            Making::Forest => ChildrenSoFar::in_forest(Ref::NONE),
        };
        cursor.enter(&mut engine.frames, id, so_far);
        is_deferred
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
        let engine = &mut *self.engine;
        if !cursor.count_if_empty() {
            cursor.empty_fuel = Cursor::FULL;
            engine.charge_for_empty_nodes(self.source.length)?;
        }
        if target == Making::Nothing {
            return Ok(());
        }
        if target == Making::Forest {
            let node = engine.sppf.node(cursor.so_far.node().then(Ref::exit(id)));
            cursor.so_far = ChildrenSoFar::in_forest(node);
            return Ok(());
        }
        let mut rest = id;
        loop {
            let (lowest, higher) = self.tables.lowest_storey(rest);
            self.make_node(cursor, target, lowest, span)?;
            let Some(higher) = higher else { return Ok(()) };
            rest = higher;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn make_node(
        &mut self,
        cursor: &mut Cursor,
        target: Making,
        id: AlternativeId,
        span: Span,
    ) -> Outcome {
        let engine = &mut *self.engine;
        if !cursor.rise() {
            return Err(Stop::Limit(Limit::Depth));
        }
        let (alternative, so_far) = (self.tables.alternative(id), cursor.so_far);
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
                builder.reduce(id, cursor.recorded(&engine.children), span)?;
                cursor.forget(&mut engine.children);
                if alternative.is(Alternative::RECORDS_SELF) {
                    engine.children.push(Child::new(alternative.symbol.0, span));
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

//! Makes a tree of any input.

use alloc::vec::Vec;
use core::mem::take;

use super::Repairs;
use crate::collections::PushAll;
use crate::engine::{Checkpoint, Making, Run};
use crate::error::Error;
use crate::ids::AlternativeId;
use crate::job::Job;
use crate::span::span;
use crate::stop::Stop;
use crate::tables::Move;
use crate::tree::{Damage, TreeNode};

impl Job<'_> {
    /// `repair` is [`Job::repair`] with the grammar's own builder.
    pub(crate) fn any_tree(
        &mut self,
        repair: &mut dyn FnMut(&mut Job<'_>) -> Repairs,
    ) -> (Vec<TreeNode>, Damage, Vec<Error>) {
        self.engine.refuses_known_mistakes = false;
        self.keep_checkpoints();
        let mut outcome = self.run(Making::Tree, None);
        let mut repairs = Repairs { is_complete: true, ..Repairs::default() };
        // Two readings may hide mistakes further on.
        if matches!(outcome, Err(Stop::Ambiguous)) {
            self.keep_checkpoints();
            let recognized = self.run(Making::Nothing, None);
            outcome = match recognized {
                Err(Stop::Syntax) => recognized,
                _ => self.run(Making::Tree, None),
            };
        }
        if matches!(outcome, Err(Stop::Syntax)) {
            let so_far = (take(&mut self.engine.tree), take(&mut self.engine.known_mistakes));
            repairs = repair(self);
            let job = &mut self.patched(&repairs.patches);
            let mut run = Run::new(job.engine, job.tables, job.source, Making::Tree);
            outcome = match &repairs.checkpoint {
                Some(checkpoint @ Checkpoint { built: Some((nodes, known_mistakes)), .. }) => {
                    (run.engine.tree, run.engine.known_mistakes) = so_far;
                    run.engine.tree.truncate(*nodes);
                    run.engine.known_mistakes.truncate(*known_mistakes);
                    run.resume(checkpoint)
                }
                _ => run.parse(job.root),
            };
        }
        let patches = take(&mut repairs.patches);
        let job = &mut self.patched(&patches);
        let (mut nodes, mut is_whole) = (take(&mut job.engine.tree), outcome.is_ok());
        match outcome {
            Err(Stop::Ambiguous) => {
                repairs.fail(job, Stop::Ambiguous);
                let forest = job.forest(*job.tables, job.source.text).ok();
                if let Some(first) = forest.and_then(|forest| forest.trees().next()) {
                    (nodes, is_whole) = (first, true);
                }
            }
            Err(stop) if repairs.is_complete => repairs.fail(job, stop),
            _ => job.report_known_mistakes(&mut repairs.errors),
        }

        let mut damage = Damage::default();
        let end = if is_whole { u32::MAX } else { nodes.last().map_or(0, |last| last.span.end) };
        for patch in &patches {
            damage.deleted.push_all(patch.deleted.filter(|deleted| deleted.end <= end));
            damage.inserted.push_all(patch.tokens.iter().filter(|it| it.start == it.end).copied());
        }
        if !is_whole {
            damage.is_cut_short = true;
            damage.deleted.push(span(end, u32::MAX));
            job.add_root(&mut nodes);
        }
        (nodes, damage, repairs.errors)
    }

    /// Puts the nodes of a run that has failed under one of the start rule.
    fn add_root(&self, nodes: &mut Vec<TreeNode>) {
        let tables = self.tables;
        let first_move = tables.state(tables.as_written(self.root)).moves as usize;
        let rule = tables.moves[first_move..].iter().find_map(|step| match *step {
            Move::Call { site, .. } => Some(tables.site(site).symbol),
            _ => None,
        });
        let alternative = tables.alternatives.iter().position(|it| Some(it.symbol) == rule);
        let (first, last) = (nodes.first(), nodes.last());
        let whole = span(first.map_or(0, |it| it.span.start), last.map_or(0, |it| it.span.end));
        nodes.push(TreeNode::rule(AlternativeId::new(alternative.unwrap_or(0)), whole, 0));
    }
}

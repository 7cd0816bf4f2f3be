//! Proves a grammar unambiguous, or finds a text that has two trees.
//!
//! Each pass leaves fewer conflicts to the next:
//!
//! 1. A deterministic machine has none.
//! 2. [`crate::lr`] finds those of the LR(1) automaton.
//! 3. `pairs::Regular` settles those that a regular lookahead decides.
//! 4. `pairs::Search` follows both choices of each that is left. It ends in a proof, or in phrases
//!    with two derivations, which [`crate::sentences`] makes whole.
//! 5. Random sentences are aimed at the rest, and a grammar of few tokens has all its short texts
//!    parsed.
//!
//! A large grammar that this leaves undecided goes through it again, with steps to match its size.
//! [`fixes`] then looks for edits that end each ambiguity.
//!
//! The proofs are about tokens. They hold for texts, since a text is scanned in only one way. The
//! searches need not be exact: `findings` believes nothing that the real parser does not confirm.

mod cause;
mod effort;
mod findings;
pub mod fixes;
mod forest;
mod hunt;
mod message;
mod pairs;
mod parting;
#[cfg(test)]
mod tests;
mod words;

pub use effort::{Effort, Progress, Stage};
use effort::{Kind, MOVES_PER_SEARCH, with_part};
use findings::{Finding, Findings};
use hunt::Hunt;
use pairs::{Regular, Table};

use crate::Compiled;
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Severity};
use crate::diagrams::{Diagrams, Links, NodeId, Sets};
use crate::lr::{Automaton, Conflict, split_by_first_token};
use crate::model::RuleId;
use crate::sentences::Sentences;

/// A witness has fewer tokens than this.
const TOO_LONG: u32 = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Proved: no text has two trees.
    Unambiguous,
    /// The witness has two trees as `start`. For a grammar on the user's tokens it holds their
    /// names, with spaces between.
    Ambiguous {
        start: RuleId,
        witness: String,
    },
    Undecided,
}

pub struct Judgement {
    /// `#[ambiguous]` does not change it.
    pub verdict: Verdict,
    /// The errors, given the grammar's `#[ambiguous]` and `#[unambiguous]`.
    pub diagnostics: Vec<Diagnostic>,
    /// The ambiguity that each diagnostic is about, if they are about any.
    findings: Vec<Finding>,
}

/// The errors that the macro reports.
pub fn diagnose(compiled: &Compiled, source: &dyn fixes::Source) -> Vec<Diagnostic> {
    if compiled.grammar.module.ambiguous {
        return Vec::new();
    }
    let mut judgement = judge(compiled, Effort::standard());
    fixes::advise(&mut judgement, compiled, source, fixes::Diligence::BRIEF);
    judgement.diagnostics
}

pub fn judge(compiled: &Compiled, effort: Effort) -> Judgement {
    if compiled.machine.is_deterministic() {
        return Judgement::PROVED;
    }
    let (plain, moves) = (Diagrams::new(compiled), compiled.machine.move_count());
    let is_standard = effort.kind() == Kind::Standard;
    let (first, had_automaton) = seek(Findings::new(compiled), &plain, effort);
    let is_large = !had_automaton || moves >= 2 * MOVES_PER_SEARCH;
    if !(is_standard && is_large && first.verdict == Verdict::Undecided) {
        return first;
    }
    let (mut second, _) = seek(Findings::new(compiled), &plain, Effort::of(Kind::Large(moves)));
    if compiled.grammar.module.unambiguous.is_none() {
        second.diagnostics.iter_mut().for_each(|it| it.severity = Severity::Warning);
    }
    second
}

/// Also tells whether the LR automaton could be built.
fn seek(findings: Findings<'_>, plain: &Diagrams, mut effort: Effort) -> (Judgement, bool) {
    let mut budget = effort.begin(Stage::Automaton);
    let quarter = budget.left() / 4;
    let split = with_part(&mut budget, quarter, |part| split_by_first_token(plain, part));
    let diagrams = split.as_ref().unwrap_or(plain);

    // Diagrams that were too large to make have no roots, and so no conflicts either.
    if !diagrams.roots.is_empty()
        && let Some(automaton) = Automaton::new(diagrams, &mut budget)
        && let Some(mut conflicts) = automaton.conflicts(diagrams, &mut budget)
    {
        conflicts.retain(|conflict| automaton.is_lr1_conflict(diagrams, conflict, &mut budget));
        (judge_conflicts(findings, diagrams, &automaton, conflicts, effort), true)
    } else {
        (judge_blindly(findings, diagrams, effort), false)
    }
}

/// The share of its stage's steps that one conflict may take from the others.
const LOOKAHEAD_SHARES: u64 = 4;

fn judge_conflicts(
    findings: Findings<'_>,
    diagrams: &Diagrams,
    automaton: &Automaton,
    mut conflicts: Vec<Conflict>,
    mut effort: Effort,
) -> Judgement {
    if conflicts.is_empty() {
        return Judgement::PROVED;
    }
    let (compiled, table) = (findings.compiled, Table::new(diagrams, automaton));
    if let Some(table) = &table {
        let (mut regular, mut budget) = (Regular::new(table), effort.begin(Stage::Lookahead));
        let share = budget.left() / LOOKAHEAD_SHARES;
        conflicts.retain(|it| !with_part(&mut budget, share, |part| regular.proves(it, part)));
    }
    let sentences = Sentences::new(diagrams, &automaton.links, &automaton.sets, TOO_LONG);
    let mut hunt = Hunt::new(findings, diagrams, sentences, effort);
    let mut unexplained = conflicts.first().cloned();
    if let Some(table) = &table {
        let left = hunt.search(table, conflicts);
        (conflicts, unexplained) = (left.unproved, left.unexplained);
    }
    if conflicts.is_empty() {
        return Judgement::PROVED;
    }
    let aims = conflicts.iter().flat_map(|conflict| {
        let items = conflict.choices.into_iter().filter_map(|choice| choice.item());
        items.map(|item| (item, Some(&conflict.tokens)))
    });
    hunt.try_random_sentences(&aims.collect_vec());
    hunt.try_short_texts();

    let unproved = compiled.grammar.module.unambiguous.and(unexplained).map(|conflict| {
        let before = hunt.tokens_before(automaton, conflict.state);
        message::unproved(&conflict, before.as_deref(), automaton, diagrams, &compiled.grammar)
    });
    hunt.findings.conclude(unproved)
}

/// Without an automaton there is no proof, and nothing to aim at.
fn judge_blindly(findings: Findings<'_>, diagrams: &Diagrams, mut effort: Effort) -> Judgement {
    let unproved = findings.compiled.grammar.module.unambiguous.map(message::too_large);
    let links = Links::new(diagrams);
    let Some(sets) = Sets::within(diagrams, &mut effort.begin(Stage::Lookahead)) else {
        return findings.conclude(unproved);
    };
    let mut hunt =
        Hunt::new(findings, diagrams, Sentences::new(diagrams, &links, &sets, TOO_LONG), effort);
    let aims = (0..diagrams.nodes.len()).map(|node| (NodeId::new(node), None)).collect_vec();
    hunt.try_random_sentences(&aims);
    hunt.findings.conclude(unproved)
}

impl Judgement {
    const PROVED: Judgement =
        Judgement { verdict: Verdict::Unambiguous, diagnostics: Vec::new(), findings: Vec::new() };
}

//! Decides which labelled groups the machine calls as if they were rules.
//!
//! A call builds the group's value as soon as the group ends. But groups make no nodes, so a call is
//! used only where it cannot show: not as a second tree, a lost operand or a moved empty span. An
//! inlined group is built with the node around it.

use super::Machine;
use crate::collections::CollectVec;
use crate::model::{AlternativeId, Grammar, Owner, RuleId};
use crate::written::{ArcId, Child, Groups, Step, Written};

pub fn choose(grammar: &Grammar, written: &Written) -> Vec<Groups> {
    let mut choices = vec![Groups::Whole; grammar.alternatives.len()];
    if grammar.groups.is_empty() {
        return choices;
    }
    let nullable = nullable_rules(grammar, written);
    for rule in grammar.rule_ids() {
        for &alternative in &grammar.rules[rule].alternatives {
            let parts = written.with_groups(alternative);
            let inline = parts.len() > 1
                && (!written.is_predictable(alternative)
                    || hides_operand(grammar, written, rule, alternative)
                    || parts[1..].iter().any(|&part| starts_empty(written, part, &nullable)));
            if inline {
                parts.iter().for_each(|part| choices[part.index()] = Groups::Inline);
            }
        }
    }
    choices
}

/// Inlines the groups that stand in the way of left factoring, unless that would hold up their
/// actions. Returns whether there were any.
pub fn inline_at_forks(
    grammar: &Grammar,
    written: &Written,
    machine: &Machine,
    choices: &mut [Groups],
) -> bool {
    let mut found = false;
    for fork in machine.forks() {
        let state = &machine.states[fork.state];
        let arcs = state
            .moves
            .iter()
            .filter(|step| step.select.intersects(&fork.tokens))
            .flat_map(|step| &step.arcs);
        for &arc in arcs.filter(|&&arc| matches!(written.child(arc), Some(Child::Group(_)))) {
            let alternative = grammar.outermost(written.arcs[arc].alternative);
            if !has_group_actions(grammar, written, alternative) {
                written
                    .with_groups(alternative)
                    .iter()
                    .for_each(|part| choices[part.index()] = Groups::Inline);
                found = true;
            }
        }
    }
    found
}

pub fn has_group_actions(grammar: &Grammar, written: &Written, alternative: AlternativeId) -> bool {
    written.with_groups(alternative)[1..]
        .iter()
        .any(|&part| grammar.output_of(grammar.alternatives[part].owner).is_some())
}

fn hides_operand(grammar: &Grammar, written: &Written, rule: RuleId, of: AlternativeId) -> bool {
    let has_levels = grammar.rules[rule].levels != [None];
    let first = written.closure(written.start(of), Groups::Inline).arcs;
    written.leaves(of).into_iter().any(|arc| {
        written.arcs[arc].alternative != of
            && written.child(arc) == Some(Child::Rule(rule))
            && (first.iter().any(|(first, _)| *first == arc)
                || has_levels && written.can_be_last(arc, Groups::Inline))
    })
}

/// Whether the first child in a group's alternative can be an empty node.
fn starts_empty(written: &Written, part: AlternativeId, nullable: &[bool]) -> bool {
    let inside = written.with_groups(part);
    written.closure(written.start(part), Groups::Inline).arcs.iter().any(|&(arc, _)| {
        inside.contains(&written.arcs[arc].alternative)
            && matches!(written.child(arc), Some(Child::Rule(rule)) if nullable[rule.index()])
    })
}

/// By owner index, ignoring `!`.
fn nullable_rules(grammar: &Grammar, written: &Written) -> Vec<bool> {
    let mut nullable = vec![false; grammar.owners().count()];
    let mut users: Vec<Vec<AlternativeId>> = vec![Vec::new(); nullable.len()];
    for arc in &written.arcs {
        if let Step::Child(child) = arc.step
            && let Some(owner) = child.owner()
        {
            users[grammar.owner_index(owner)].push(arc.alternative);
        }
    }
    let mut pending: Vec<AlternativeId> = grammar.alternative_ids().collect_vec();
    while let Some(alternative) = pending.pop() {
        let index = grammar.owner_index(grammar.alternatives[alternative].owner);
        let is_nullable = |owner: Owner| nullable[grammar.owner_index(owner)];
        let takes_text =
            |arc: ArcId| written.child(arc).is_some_and(|c| !c.owner().is_some_and(is_nullable));
        let ahead = written.arcs_ahead(alternative, [written.start(alternative)], takes_text);
        if !nullable[index] && ahead.iter().any(|&arc| matches!(written.arcs[arc].step, Step::Exit))
        {
            nullable[index] = true;
            pending.append(&mut users[index]);
        }
    }
    nullable
}

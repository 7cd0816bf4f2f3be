//! Proposes a rule of its own for an operand that levels do not reach.
//!
//! ```text
//! E = N > E "between" E "and" E > E "and" E;      E = EOperand > E "between" EOperand "and" E > E "and" E;
//!                                                 EOperand = N;
//! ```

use std::ops::Range;

use super::candidates::{Candidate, Proposer, is_use};
use super::edit::{Change, Piece, text};
use crate::collections::{CollectVec, PushAll};
use crate::model::{AlternativeId, Associativity, Expr, RuleId, Symbol};

impl Proposer<'_> {
    pub fn operand_rules(&self) -> Vec<Candidate> {
        let (grammar, mut candidates) = (self.grammar, Vec::new());
        let operators =
            self.alternatives(&|node| node.children().iter().any(|it| it.symbol == node.symbol));
        for &id in &operators {
            let rule = grammar.rule_of(id);
            let parts = self.parts(id).into_iter().map(|part| part.0);
            let all = parts.filter(|part| is_use(part, Symbol::Rule(rule))).collect_vec();
            let is_edge = |it: &Expr| {
                self.edges(id, rule).iter().flatten().any(|edge| std::ptr::eq(*edge, it))
            };
            let middle = all.iter().copied().filter(|it| !is_edge(it)).collect_vec();
            if middle.is_empty() {
                continue;
            }
            let level = |it: &AlternativeId| grammar.alternatives[*it].level;
            let those = |keep: &dyn Fn(&AlternativeId) -> bool| {
                grammar
                    .by_level(&grammar.rules[rule].alternatives)
                    .into_iter()
                    .filter(keep)
                    .collect_vec()
            };
            let tighter = those(&|it| level(it) < level(&id));
            // These lose fewer texts, as `a between b or c and d`, but say everything twice.
            let others = those(&|it| *it == id || !operators.contains(it));
            let unrelated = those(&|it| !operators.contains(it));
            for (members, moves) in
                [(&tighter, true), (&tighter, false), (&unrelated, false), (&others, false)]
            {
                for operands in [&middle, &all] {
                    candidates.push_all(self.operand_rule(id, operands, members, moves, None));
                }
            }
            // A chain that `#[nonassoc]` refuses may have parsed only through the middle operand.
            let first = those(&|it| level(it) == level(&id))[0];
            if let Some(nonassoc) = self.attribute(first, "nonassoc") {
                candidates.push_all(self.operand_rule(id, &middle, &others, false, Some(nonassoc)));
            }
        }
        candidates
    }

    /// The new rule has the `members`, which stay in the old one too unless it `moves` them. The
    /// `nonassoc` of the alternative's level, if given, becomes `#[left]`.
    fn operand_rule(
        &self,
        id: AlternativeId,
        operands: &[&Expr],
        members: &[AlternativeId],
        moves: bool,
        nonassoc: Option<Range<usize>>,
    ) -> Option<Candidate> {
        let (grammar, rule) = (self.grammar, self.grammar.rule_of(id));
        let name = self.fresh_name(rule, "Operand");
        let rename = |operand: &&Expr| Some(Change::instead(self.symbol_of(operand)?, &name));
        let mut changes = operands.iter().map(rename).collect_if_all()?;
        let (&first, &last) = (members.first()?, members.last()?);
        changes.push_all(nonassoc.clone().map(|it| Change::instead(it, "#[left]")));
        if moves {
            let start = self.row.before_attributes(self.terms(first)?.start);
            changes.push(Change::instead(start..self.end(last)?, &name));
        }

        let output =
            grammar.rules[rule].output.as_ref().map(|it| format!(" -> {}", quote::quote!(#it)));
        let (mut body, mut previous) = (vec![text(output.unwrap_or_default() + " = ")], None);
        for &member in members {
            let alternative = &grammar.alternatives[member];
            let opens = previous != Some(alternative.level);
            if previous.replace(alternative.level).is_some() {
                body.push(text(if opens { " > " } else { " | " }));
            }
            let side =
                match nonassoc.is_some() && alternative.level == grammar.alternatives[id].level {
                    true => Some(Associativity::Left),
                    false => grammar.rules[rule].levels[alternative.level],
                };
            let error =
                alternative.error.as_ref().map(|message| format!("#[error = {message:?}] "));
            body.push_all(
                side.filter(|_| opens).map(|side| text(format!("{} ", side.attribute()))),
            );
            body.push_all(
                alternative
                    .preferred
                    .then(|| text("#[prefer] "))
                    .into_iter()
                    .chain(error.map(text)),
            );
            body.push_all(self.renamed(member, rule, &name, member == id)?);
        }
        changes.push(self.new_rule(id, &name, body)?);
        let also = if nonassoc.is_some() { ", and let it group from the left" } else { "" };
        let words = format!(
            "give the operands of {} a rule of their own{also}",
            self.words().alternative(id)
        );
        Some(Candidate::new(words, changes))
    }

    /// An alternative with its ending, and with `name` for the operands at its edges, or for all.
    fn renamed(
        &self,
        id: AlternativeId,
        rule: RuleId,
        name: &str,
        all: bool,
    ) -> Option<Vec<Piece>> {
        let mut operands = self.edges(id, rule).into_iter().flatten().collect_vec();
        if all {
            operands = self.parts(id).into_iter().map(|part| part.0).collect_vec();
            operands.retain(|part| is_use(part, Symbol::Rule(rule)));
        }
        let (mut pieces, mut done) = (Vec::new(), self.terms(id)?.start);
        let terms = done;
        for operand in operands {
            let symbol = self.symbol_of(operand).filter(|it| it.start >= done)?;
            let is_labelled = self.row.word(symbol.start.wrapping_sub(1)) == ":";
            let gap = |is_needed| text(if is_needed { " " } else { "" });
            pieces.push_all([
                gap(done > terms && done < symbol.start),
                Piece::Source(done..symbol.start),
            ]);
            pieces.push_all([gap(symbol.start > terms && !is_labelled), text(name)]);
            done = symbol.end;
        }
        let end = self.end(id)?;
        pieces.push_all([
            text(if done > terms && done < end { " " } else { "" }),
            Piece::Source(done..end),
        ]);
        Some(pieces)
    }

    /// The name in a use of a rule, without its label.
    fn symbol_of(&self, operand: &Expr) -> Option<Range<usize>> {
        self.row.find(operand.place.last.into()).filter(|range| range.len() == 1)
    }
}

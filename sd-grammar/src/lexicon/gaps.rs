//! The scanner's tables for a grammar to which gaps matter.

use super::Lexicon;
use super::dfa::Dfa;
use super::resolve::{Form, Resolved};
use super::shadows::is_unconditional;
use crate::bits::TokenSet;
use crate::collections::{CollectVec, SortedSet};
use crate::diagnostic::Diagnostic;
use crate::model::{Grammar, TokenId};
use crate::runtime;

/// Each of them multiplies the tokens of the tables.
const MAX_PERMITS: usize = 32;

/// What a [`runtime::Gaps`] borrows.
#[derive(Clone)]
pub struct Gaps {
    plain: runtime::Gaps<'static>,
    permits: Vec<(u64, u32)>,
    scopes: Vec<u64>,
    homes: Vec<u64>,
    line_starters: TokenSet,
}

impl Gaps {
    pub fn lend(&self) -> runtime::Gaps<'_> {
        let (line_starters, homes) = (self.line_starters.words(), &self.homes);
        runtime::Gaps {
            permits: &self.permits,
            scopes: &self.scopes,
            homes,
            line_starters,
            ..self.plain
        }
    }
}

impl Lexicon {
    /// The sets of scopes that can allow a gap, that of all scopes first.
    pub fn permits(&self, grammar: &Grammar) -> Result<Vec<u64>, Box<Diagnostic>> {
        let (tables, scopes) = (self.lend(), &grammar.gaps.scopes);
        if scopes.is_empty() {
            return Ok(vec![0]);
        }
        let too_many = || {
            let first = grammar.gaps.scoped_rules.first().map(|it| &grammar.rules[it.0].name);
            let message = format!("the rules' skips make more than {MAX_PERMITS} sorts of gap");
            let help = "give more rules the same `#[skip(…)]`";
            Box::new(
                Diagnostic::error(first.unwrap_or(&grammar.module.name).span, message).help(help),
            )
        };
        let having = |skip: u32| -> u64 {
            let has = |scope: &usize| scopes[*scope] >> (skip - tables.first_skip) & 1 != 0;
            (0..scopes.len()).filter(has).map(|scope| 1 << scope).sum()
        };
        // Several skips can match one piece, and a gap can have several pieces.
        let mut pieces = SortedSet::new();
        for bounds in tables.starts.windows(2) {
            let starters = &tables.starters[bounds[0] as usize..bounds[1] as usize];
            let skips = starters.iter().filter(|&&it| it >= tables.first_skip);
            pieces.extend(closure(skips.map(|&it| having(it)), |a, b| a | b).ok_or_else(too_many)?);
        }
        let all = u64::MAX >> (64 - scopes.len());
        let permits =
            closure(pieces.iter().copied().chain([all]), |a, b| a & b).ok_or_else(too_many)?;
        Ok(permits.into_iter().rev().collect_vec())
    }

    /// Makes the tables for a grammar that has its variants. `line_starters` are the tokens that can
    /// follow a token of layout or the start.
    pub fn add_gaps(&mut self, grammar: &Grammar, line_starters: &TokenSet, homes: Vec<u64>) {
        let gaps = &grammar.gaps;
        let Some(variants) = &gaps.variants else { return };
        let number = |class: usize| (class * variants.written_tokens) as u32;
        let mut permits = variants
            .classes
            .iter()
            .enumerate()
            .map(|(index, it)| (it.permit, number(index)))
            .collect_vec();
        permits.dedup_by_key(|permit| permit.0);
        let line_starters = line_starters.difference(&gaps.newline.into_iter().collect());
        let kind =
            |token: Option<TokenId>| token.map_or(runtime::NO_TOKEN, |it| runtime::TokenId(it.0));
        let blanks =
            b" \t\n\r".iter().filter(|&&it| self.is_plain_blank(grammar, it, &line_starters));
        let plain = runtime::Gaps {
            spacings: variants.spacings.map(number),
            last: number(variants.last),
            permits: &[],
            scopes: &[],
            homes: &[],
            first_marker: variants.first_marker() as u32,
            newline: kind(gaps.newline),
            indent: kind(gaps.indent),
            dedent: kind(gaps.dedent),
            line_starters: &[],
            plain_blanks: blanks.map(|blank| 1 << blank).sum(),
            direct: None,
        };
        self.gaps =
            Some(Gaps { plain, permits, scopes: gaps.scopes.clone(), homes, line_starters });
    }

    /// Whether going over the byte by itself, at the start of a line, comes to the same as a contest.
    fn is_plain_blank(&self, grammar: &Grammar, byte: u8, line_starters: &TokenSet) -> bool {
        let (tables, blank) = (self.lend(), char::from(byte).to_string());
        let range = tables.starts[usize::from(byte)]..tables.starts[usize::from(byte) + 1];
        let starters = &tables.starters[range.start as usize..range.end as usize];
        let module = grammar.gaps.scopes.first().copied().unwrap_or(u64::MAX);
        let is_in_force = |it: &&u32| {
            it.checked_sub(tables.first_skip).is_some_and(|skip| module.wrapping_shr(skip) & 1 != 0)
        };
        let skips = || starters.iter().filter(is_in_force);
        !starters.iter().any(|&it| line_starters.contains(TokenId(it)))
            && skips().all(|&skip| is_a_run(&self.resolved[skip as usize]))
            && (b"\n\r".contains(&byte) || skips().any(|&skip| tables.matches_whole(skip, &blank)))
    }
}

/// Whether a skip matches one character, or any run of some.
fn is_a_run(skip: &Resolved) -> bool {
    let is_run = match &skip.form {
        Form::Literal(text) => text.len() == 1,
        Form::Pattern(dfa) => {
            let ends = |row: &[u16]| row.iter().all(|&next| next as usize == Dfa::DEAD);
            let is_end = |state| {
                dfa.accepts(state)
                    && (ends(dfa.row(state)) || dfa.row(state) == dfa.row(Dfa::START))
            };
            (0..dfa.states())
                .all(|state| state == Dfa::DEAD || state == Dfa::START || is_end(state))
        }
        _ => false,
    };
    is_run && is_unconditional(skip) && skip.minus.is_empty()
}

/// All that joining some of the sets can make. None if that is too many.
fn closure(sets: impl Iterator<Item = u64>, join: fn(u64, u64) -> u64) -> Option<Vec<u64>> {
    let mut all = SortedSet::new();
    for set in sets {
        let joined: Vec<u64> = all.iter().map(|&other| join(set, other)).collect_vec();
        all.extend(joined.into_iter().chain([set]));
        if all.len() > MAX_PERMITS {
            return None;
        }
    }
    Some(all.into_vec())
}

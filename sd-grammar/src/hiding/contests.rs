//! Finds a sentence that is refused or read otherwise, because another token wins in it.
//!
//! The winner either takes the same text and goes first, as `"1"` does before `r"[0-9]"`, or runs on
//! into what follows, as `"ab"` does over `"a" "b"`.

use super::search::{Aim, Reading, Search, Sentence, Text};
use super::{Facts, MOST_WARNINGS};
use crate::collections::PushAll;
use crate::diagnostic::Diagnostic;
use crate::leaves;
use crate::lexicon::{Rivalry, never_wins, subject};
use crate::model::TokenId;
use crate::runtime::Budget;
use crate::written::{ArcId, Child};

/// How many followers are tried for one pair of tokens.
const MOST_FOLLOWERS: usize = 3;

pub struct Suspect {
    rivalry: Rivalry,
    /// If the winner runs on: the next token, its text, and what the winner needs after that.
    next: Option<(TokenId, String, String)>,
}

pub fn suspects(facts: &mut Facts, known: &[Diagnostic], budget: &mut Budget) -> Vec<Suspect> {
    let (grammar, lexicon) = (facts.compiled.as_written(), &facts.compiled.lexicon);
    let joins = facts.separators.is_empty()
        || facts.has_tight_gaps()
        || facts.tokens().any(|it| facts.is_immediate(it));
    let mut gaps = facts.separators.clone();
    gaps.push_all(facts.separators.first().map(|gap| gap.repeat(2)));
    let mut suspects = Vec::new();
    for rivalry in lexicon.rivalries(grammar, joins, budget) {
        let Rivalry { loser, winner, ref text, is_tie } = rivalry;
        let spans_gaps = || gaps.iter().all(|gap| lexicon.overrun(winner, text, gap).is_some());
        let spans_gaps = !is_tie && spans_gaps();
        if !(is_tie || joins || spans_gaps) || budget.is_spent() {
            continue;
        }
        let states = &facts.compiled.machine.states;
        budget.spend(states.len() / 4);
        let message = never_wins(grammar, loser.index());
        let (losers, winners) = (facts.kinds(loser), facts.kinds(winner));
        if !states.iter().any(|it| it.select.intersects(&losers) && it.select.intersects(&winners))
            || known.iter().any(|it| it.message == message)
        {
            continue;
        }
        if is_tie {
            suspects.push(Suspect { rivalry, next: None });
            continue;
        }
        let wanted = lexicon.overrun(winner, text, "").unwrap_or_default();
        let mut found = 0;
        for follower in facts.followers(loser).iter() {
            let is_joined =
                gaps.is_empty() || facts.has_tight_gaps() || facts.is_immediate(follower);
            if found == MOST_FOLLOWERS
                || !(is_joined || spans_gaps)
                || !lexicon.is_written(follower)
                || grammar.gaps.is_layout(follower)
            {
                continue;
            }
            budget.spend(10);
            let gap = if is_joined { "" } else { &gaps[0] };
            let fitting = fitting_word(facts, follower, &wanted);
            let mut words = fitting.iter().chain(facts.samples(follower));
            let next = words.find_map(|word| {
                Some((
                    follower,
                    word.clone(),
                    lexicon.overrun(winner, text, &format!("{gap}{word}"))?,
                ))
            });
            if next.is_some() {
                suspects.push(Suspect { rivalry: rivalry.clone(), next });
                found += 1;
            }
        }
    }
    suspects
}

/// A text of the token that agrees with `wanted` for as far as both go.
fn fitting_word(facts: &mut Facts, token: TokenId, wanted: &str) -> Option<String> {
    let lexicon = &facts.compiled.lexicon;
    let ends = wanted.char_indices().map(|(at, it)| at + it.len_utf8()).rev();
    let mut starts = ends.map(|end| &wanted[..end]);
    let start = starts.find(|start| lexicon.lend().matches_whole(token.0, start));
    start
        .map(str::to_owned)
        .or_else(|| Some(format!("{wanted}{}", lexicon.overrun(token, "", wanted)?)))
}

pub fn confirm(search: &mut Search, suspects: &[Suspect]) -> Vec<Diagnostic> {
    let (mut warnings, mut warned) = (Vec::new(), Vec::new());
    for suspect in suspects {
        let Rivalry { loser, winner, .. } = suspect.rivalry;
        if warned.contains(&(loser, winner))
            || warned.len() == MOST_WARNINGS
            || search.budget.is_spent()
        {
            continue;
        }
        let next = suspect.next.as_ref().map(|next| next.0);
        let aim = Aim { token: loser, next, rival: Some(winner).filter(|&it| it != loser) };
        if let Some(warning) = search.find(aim, |search, it| prove(search, suspect, it)) {
            warnings.push(warning);
            warned.push((loser, winner));
        }
    }
    warnings
}

fn prove(search: &mut Search, suspect: &Suspect, mut sentence: Sentence) -> Option<Diagnostic> {
    let (&Rivalry { loser, winner, ref text, .. }, at) = (&suspect.rivalry, sentence.at);
    sentence.words[at].clone_from(text);
    if let Some((_, word, wanted)) = &suspect.next {
        sentence.words[at + 1].clone_from(word);
        let mut wanted = wanted.as_str();
        for index in at + 2..sentence.tokens.len() {
            if !wanted.is_empty() {
                sentence.words[index] =
                    fitting_word(&mut search.facts, sentence.tokens[index], wanted)?;
                wanted = wanted.get(sentence.words[index].len()..).unwrap_or_default();
            }
        }
    }
    let written = search.write_plainly(&sentence, None);
    let Text { text, words } = &written;
    // A token's own `!`, or a keyword's need of a break, may rule the text out on purpose.
    let is_whole = |index: usize| {
        let alone = search.scan(text, words[index].start, &sentence.tokens[index..=index]);
        search.facts.compiled.grammar.gaps.is_layout(sentence.tokens[index])
            || alone.kind.0 == sentence.tokens[index].0
                && (alone.end as usize == words[index].end || index == at && loser == winner)
    };
    let won = search.scan(text, words[at].start, &[loser, winner]);
    let runs_on = won.end as usize > words[at].end;
    if !(0..words.len()).all(is_whole) || won.kind.0 != winner.0 || loser == winner && !runs_on {
        return None;
    }
    // That `Word+` takes `ab` as one word is the very meaning of a longest match.
    if loser == winner && search.can_spare_the_next(&sentence) {
        return None;
    }
    let is_refused = match search.read(&sentence, &written) {
        Reading::RefusedAt(offset) if offset >= won.end as usize => true,
        Reading::Otherwise(index, read) if (index, read) == (at, won) && loser != winner => false,
        _ => return None,
    };
    if !is_refused && !runs_on && are_options(&search.facts, loser, winner) {
        return None;
    }
    let mut others = search.facts.separators.clone();
    if !others.is_empty() {
        others.push_all([search.plain_gap().repeat(2), String::new()]);
    }
    for other in &others {
        for written in
            [search.write(&sentence, &[other], None), search.write_plainly(&sentence, Some(other))]
        {
            if matches!(search.read(&sentence, &written), Reading::AsMeant | Reading::Unknown) {
                return None;
            }
        }
    }
    let taken = &text[won.start as usize..won.end as usize];
    Some(warning(&search.facts, &suspect.rivalry, &sentence, text, taken, is_refused))
}

fn warning(
    facts: &Facts,
    &Rivalry { loser, winner, is_tie, .. }: &Rivalry,
    sentence: &Sentence,
    text: &str,
    taken: &str,
    is_refused: bool,
) -> Diagnostic {
    let grammar = &facts.compiled.grammar;
    let [lost, won] = [loser, winner].map(|token| &grammar.tokens[token]);
    let [hidden, hider] = [loser, winner].map(|token| subject(grammar, token.index()));
    let fate = if is_refused { "refused" } else { "read otherwise" };
    let message = match loser == winner {
        true => format!("{hider} takes too much, so the sentence {text:?} is {fate}"),
        false => format!("{hider} hides {hidden}, so the sentence {text:?} is {fate}"),
    };
    let tokens = sentence.tokens.iter().map(|&token| grammar.tokens[token].written());
    let why = match is_tie {
        true => "of matches of one length, a literal wins, and then the earlier pattern",
        false => "the longest match wins, whatever comes after it",
    };
    let mut warning = Diagnostic::warning(lost.place, message)
        .note(format!("the grammar has it as `{}`", Vec::from_iter(tokens).join(" ")))
        .note(why);
    warning = match loser == winner {
        true => warning.note(format!("so the token takes all of {taken:?}")),
        false => warning.label(won.place, format!("this takes {taken:?}")),
    };
    let (loser_name, winner_name) = (lost.written(), won.written());
    match (won.literal(), &lost.name) {
        _ if !is_tie || lost.literal().is_some() => {}
        (Some(word), Some(_)) => {
            let help = format!("to try both, put `#[soft({word:?})]` before `token {loser_name}`");
            warning = warning.help(help);
        }
        (Some(word), None) => {
            let token = format!("#[soft({word:?})] token Name = {loser_name};");
            warning = warning.help(format!("to try both, declare `{token}` and use that"));
        }
        (None, _) if is_refused => {
            let help = format!("write `({loser_name} | {winner_name})` where both may come");
            warning = warning.help(format!("{help} and `{loser_name}` is meant"));
        }
        (None, _) => {}
    }
    if could_be_scannerless(facts) {
        warning = warning
            .help("to try every token at every length, put `#[scannerless]` on the module line");
    }
    if warning.helps.is_empty() {
        return warning.help("narrow one of the tokens, so that this text has only one reading");
    }
    if is_refused { warning } else { warning.note("once both are tried, the text is ambiguous") }
}

fn could_be_scannerless(facts: &Facts) -> bool {
    let (mut grammar, lexicon) = (facts.compiled.as_written().clone(), &facts.compiled.lexicon);
    grammar.module.scannerless = Some(grammar.module.name.span);
    lexicon.needs_no_scanner(&grammar)
        && leaves::lower(&grammar, lexicon, &mut Vec::new()).is_some()
}

/// Whether a rule has `(A | B)`, which says that either will do.
fn are_options(facts: &Facts, one: TokenId, other: TokenId) -> bool {
    let written = &facts.compiled.written;
    let target = |arcs: &[ArcId], token| {
        let arc = arcs.iter().find(|&&arc| written.child(arc) == Some(Child::Token(token)))?;
        Some(written.arcs[*arc].to)
    };
    written
        .nodes
        .iter()
        .any(|arcs| target(arcs, one).is_some_and(|to| target(arcs, other) == Some(to)))
}

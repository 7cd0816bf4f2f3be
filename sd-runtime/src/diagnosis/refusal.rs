//! Says why an expected token was not taken, although its text is there.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::collections::CollectVec;
use crate::error::Excerpt;
use crate::gll::Thread;
use crate::ids::TokenId;
use crate::probe::Probe;
use crate::scan::{END, Lexeme, Obstacle, Spacing};

/// Without this, a message would read `found "v", expected "v"`.
pub(super) struct Refusal {
    pub kind: TokenId,
    pub reason: String,
}

/// The refusals among the `expected` tokens. `found` was scanned from `from`.
pub(super) fn refusals(
    probe: &mut Probe<'_>,
    threads: &[Thread],
    expected: &[TokenId],
    from: u32,
    found: Lexeme,
) -> Vec<Refusal> {
    if found.kind == END {
        // The start rule's skips may not take what another rule's did.
        let is_refused =
            expected.contains(&END) && probe.tables.lexicon.gaps.is_some() && from < found.start;
        let reason = "no space or comment may end the input".into();
        return Vec::from_iter(is_refused.then_some(Refusal { kind: END, reason }));
    }
    let shown = probe.show(found);
    let refusal = |&kind: &TokenId| {
        let reason = obstacle(probe, kind, from, found);
        let reason =
            reason.or_else(|| wrong_gap(probe, threads, kind, from, found)).or_else(|| {
                let is_namesake = probe.tables.name(kind) == shown;
                is_namesake
                    .then(|| format!("only another token that is called {shown} may come here"))
            })?;
        Some(Refusal { kind, reason })
    };
    expected.iter().filter_map(refusal).collect_vec()
}

fn obstacle(probe: &mut Probe<'_>, kind: TokenId, from: u32, found: Lexeme) -> Option<String> {
    let (text, name) = (probe.source.text?, probe.tables.name(kind));
    let budget = &mut probe.engine.budget;
    Some(match probe.tables.lexicon.obstacle(kind, text, from, found, budget)? {
        Obstacle::Gap(gap) if gap.trim().is_empty() => format!("no space may come before {name}"),
        Obstacle::Gap(_) => format!("no space or comment may come before {name}"),
        Obstacle::Anchor(must) => format!("{name} must {must}"),
        Obstacle::NoBreak => format!("{name} needs a break after it"),
        Obstacle::Follower(next) => format!("{name} may not be followed by {}", Excerpt(next)),
    })
}

/// For a token that is there, and could have come after another gap.
fn wrong_gap(
    probe: &mut Probe<'_>,
    threads: &[Thread],
    kind: TokenId,
    from: u32,
    found: Lexeme,
) -> Option<String> {
    let (lexicon, name) = (&probe.tables.lexicon, probe.tables.name(kind));
    let (gaps, text) = (lexicon.gaps?, probe.source.text?);
    if kind == END || !lexicon.matches_whole(kind.0, &text[found.span().range()]) {
        return None;
    }
    let gap = &text[from as usize..found.start as usize];
    let mut takes_after =
        |spacing: Spacing| probe.takes(threads, TokenId(kind.0 + gaps.spacings[spacing as usize]));
    let spacing = Spacing::of(gap.as_bytes());
    let blank = if gap.trim().is_empty() { "space" } else { "space or comment" };
    Some(match spacing {
        // Then it is the skips that differ, if anything.
        _ if takes_after(spacing) => {
            let is_scoped = !gaps.scopes.is_empty() && !gap.is_empty();
            return is_scoped.then(|| format!("this {blank} may not come before {name}"));
        }
        Spacing::Broken if takes_after(Spacing::SameLine) => {
            format!("no line end may come before {name}")
        }
        Spacing::Adjacent if takes_after(Spacing::SameLine) => {
            format!("a space must come before {name}")
        }
        Spacing::Broken | Spacing::SameLine if takes_after(Spacing::Adjacent) => {
            format!("no {blank} may come before {name}")
        }
        _ => format!("a line end must come before {name}"),
    })
}

//! Says why an expected token was not taken, although its text is there.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::Excerpt;
use crate::ids::TokenId;
use crate::probe::Probe;
use crate::scan::{END, Lexeme, Obstacle};

/// Without this, a message would read `found "v", expected "v"`.
pub(super) struct Refusal {
    pub kind: TokenId,
    pub reason: String,
}

/// The refusals among the `expected` tokens. `found` was scanned from `from`.
pub(super) fn refusals(
    probe: &mut Probe<'_>,
    expected: &[TokenId],
    from: u32,
    found: Lexeme,
) -> Vec<Refusal> {
    if found.kind == END {
        return Vec::new();
    }
    let shown = probe.show(found);
    let refusal = |&kind: &TokenId| {
        let reason = obstacle(probe, kind, from, found).or_else(|| {
            let is_namesake = probe.tables.name(kind) == shown;
            is_namesake.then(|| format!("only another token that is called {shown} may come here"))
        })?;
        Some(Refusal { kind, reason })
    };
    expected.iter().filter_map(refusal).collect()
}

fn obstacle(probe: &mut Probe<'_>, kind: TokenId, from: u32, found: Lexeme) -> Option<String> {
    let (text, name) = (probe.source.text?, probe.tables.name(kind));
    let budget = &mut probe.engine.budget;
    Some(match probe.tables.lexicon.obstacle(kind, text, from, found, budget)? {
        Obstacle::Gap(gap) if gap.trim().is_empty() => format!("no space may come before {name}"),
        Obstacle::Gap(_) => format!("no space or comment may come before {name}"),
        Obstacle::NoBreak => format!("{name} needs a break after it"),
        Obstacle::Follower(next) => format!("{name} may not be followed by {}", Excerpt(next)),
    })
}

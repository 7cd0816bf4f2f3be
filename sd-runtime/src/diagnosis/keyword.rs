//! Notices a keyword that was probably meant as a name, as `match` is in `match = 1`.

use crate::error::Message;
use crate::gll::Thread;
use crate::ids::TokenId;
use crate::probe::Probe;
use crate::scan::{Lexeme, NO_TOKEN};

pub(super) fn is_keyword(probe: &Probe<'_>, token: Lexeme) -> bool {
    let lexicon = &probe.tables.lexicon;
    let matcher = lexicon.matchers.get(lexicon.base(token.kind).index());
    matcher.is_some_and(|it| it.keyword) && token.start < token.end
}

/// Says so if the parse would have got past its error with a name in place of the `keyword`, which
/// is the last token taken. The `threads` are those before it.
pub(super) fn mention_keyword(
    probe: &mut Probe<'_>,
    threads: &[Thread],
    keyword: Lexeme,
    message: &mut Message,
) {
    let (Some(text), lexicon) = (probe.source.text, probe.tables.lexicon) else { return };
    let word = &text[keyword.span().range()];
    let is_name = |name: &TokenId| {
        let matcher = lexicon.matchers.get(name.index());
        matcher.is_some_and(|it| !it.keyword && lexicon.is_whole(it.shape, word))
    };
    // The name would have come after the same gap.
    let variant = keyword.kind.0 - lexicon.base(keyword.kind).0;
    let is_misread = probe.with_own_budget(|probe| {
        let mut names = probe.candidates(threads);
        names.retain(|name| name.0 < lexicon.first_skip && is_name(name));
        names.into_iter().any(|name| {
            probe.after(threads, TokenId(name.0 + variant)).is_some_and(|after| {
                let next = probe.scan(&after, keyword.end).kind;
                next != NO_TOKEN && probe.takes(&after, next)
            })
        })
    });
    if is_misread {
        message.say("; ").say(probe.show(keyword)).say(" was read as a keyword");
    }
}

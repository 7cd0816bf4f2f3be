//! What lies between the tokens of a tree: the matches of skips, and text that recovery deleted.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::{Shape, TreeNode};
use crate::collections::PushAll;
use crate::scan::{Lexeme, NO_TOKEN, origin};
use crate::span::{Span, span};
use crate::tables::Tables;

/// One match of a skip, such as a comment or a run of blanks.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Skip<'i> {
    name: &'i str,
    text: &'i str,
    span: Span,
}

impl<'i> Skip<'i> {
    /// Which skip it is. For `skip Comment;` that is what messages call the token, so `Comment` or its
    /// `#[name]`. Any other is written out, as in `r"\s+"`. What sd skips of its own accord is
    /// `end of line` or `byte-order mark`.
    #[must_use]
    pub fn name(self) -> &'i str {
        self.name
    }

    /// The text that it matched.
    #[must_use]
    pub fn text(self) -> &'i str {
        self.text
    }

    /// Where it stands in the input.
    #[must_use]
    pub fn span(self) -> Span {
        self.span
    }
}

impl fmt::Debug for Skip<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}@{:?}", self.name, self.text, self.span)
    }
}

/// What recovery has done to the input of a tree. Both lists are in order.
#[derive(Clone, Default)]
pub(crate) struct Damage {
    /// One that ends at `u32::MAX` is the rest of the input.
    pub deleted: Vec<Span>,
    pub inserted: Vec<Lexeme>,
    /// Whether the parse was never finished, so that the root's children fit none of its alternatives.
    pub is_cut_short: bool,
}

impl<'i> Shape<'i> {
    /// Where the first stretch of a gap ends, and whether it was deleted or skipped.
    pub(super) fn stretch(&self, gap: Range<usize>) -> (usize, bool) {
        let deleted = &self.damage.deleted;
        match deleted.get(deleted.partition_point(|it| it.end() <= gap.start)) {
            Some(next) if next.start() > gap.start => (next.start().min(gap.end), false),
            Some(rest) if rest.end == u32::MAX => (gap.end, true),
            Some(next) => (next.end().min(gap.end), true),
            None => (gap.end, false),
        }
    }

    /// The first match in a stretch of skipped text. `after` is the index of the token before it.
    pub(super) fn skip(
        &self,
        text: &'i str,
        within: Range<usize>,
        after: Option<usize>,
    ) -> Skip<'i> {
        let (lexicon, Range { start, end }) = (&self.tables.lexicon, within);
        let scope = self.scopes.get(after.unwrap_or(self.nodes.len() - 1));
        let in_force = scope.zip(lexicon.gaps).map(|(&it, gaps)| gaps.scopes[usize::from(it)]);
        let matched = lexicon.skip_at(text, (start, end), in_force.unwrap_or(u64::MAX));
        let rest = &text[start..end];
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|it| rest.starts_with(it));
        let layout = lexicon.gaps.filter(|gaps| gaps.newline != NO_TOKEN).zip(line_end);
        let (name, end) = match (matched, layout) {
            _ if start < origin(Some(text)) as usize => ("byte-order mark", '\u{feff}'.len_utf8()),
            (None, Some((gaps, line_end))) => {
                (self.tables.name(gaps.newline), start + line_end.len())
            }
            // An inline rule has no node to tell of its skips, and a repair can move a gap.
            _ => match matched.or_else(|| lexicon.skip_at(&text[..end], (start, end), u64::MAX)) {
                Some((skip, end)) => (self.tables.skip_name(skip), end),
                None => ("", end),
            },
        };
        Skip { name, text: &text[start..end], span: span(start as u32, end as u32) }
    }

    /// The skips between the last token that ends by `offset` and the next one. Empty ones do not count.
    pub(super) fn skips_around(&self, text: &'i str, offset: usize) -> Vec<Skip<'i>> {
        let is_written =
            |node: &TreeNode| node.token_kind().is_some() && node.span.start < node.span.end;
        let (before, after) =
            self.nodes.split_at(self.nodes.partition_point(|it| it.span.end() <= offset));
        let previous = before.iter().rposition(is_written);
        let end = after.iter().find(|it| is_written(it)).map_or(text.len(), |it| it.span.start());
        let (mut at, mut skips) = (previous.map_or(0, |it| before[it].span.end()), Vec::new());
        while at < end {
            let (stretch_end, is_deleted) = self.stretch(at..end);
            let skip = (!is_deleted).then(|| self.skip(text, at..stretch_end, previous));
            at = skip.map_or(stretch_end, |skip| skip.span.end());
            skips.push_all(skip);
        }
        skips
    }

    pub(super) fn is_missing(&self, node: TreeNode) -> bool {
        let (lexicon, inserted) = (&self.tables.lexicon, &self.damage.inserted);
        let kind = node.token_kind().unwrap_or(NO_TOKEN);
        let is_layout = lexicon.is_indentation(kind)
            || kind != NO_TOKEN && lexicon.gaps.is_some_and(|it| it.newline == lexicon.base(kind));
        let here = &inserted[inserted.partition_point(|it| it.start < node.span.start)..];
        node.span.start == node.span.end
            && self.tables.is_token(node.symbol(&self.tables))
            && (!is_layout
                || here
                    .iter()
                    .take_while(|it| it.start == node.span.start)
                    .any(|it| it.kind == kind))
    }
}

/// For a rule's node, the scope inside it. For a token, the scope of the gap after it, which is that of
/// the innermost node that goes on. Empty if no rule has skips of its own.
pub(super) fn scopes(tables: &Tables<'_>, nodes: &[TreeNode]) -> Vec<u8> {
    if tables.lexicon.gaps.is_none_or(|gaps| gaps.scopes.is_empty()) {
        return Vec::new();
    }
    // The nodes around the current one, and how many of them are around the token after it too.
    let (mut scopes, mut around, mut shared) = (vec![0; nodes.len()], Vec::<usize>::new(), 1);
    for (index, node) in nodes.iter().enumerate().rev() {
        while around.pop_if(|outer| nodes[*outer].first as usize > index).is_some() {}
        shared = shared.min(around.len().max(1));
        if let Some(alternative) = node.alternative() {
            let outer = around.last().map_or(0, |&outer| scopes[outer]);
            scopes[index] = tables.alternative(alternative).scope().unwrap_or(outer);
            around.push(index);
        } else {
            scopes[index] = scopes[around[shared - 1]];
            shared = around.len();
        }
    }
    scopes
}

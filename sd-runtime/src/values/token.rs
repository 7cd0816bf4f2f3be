//! The leaves of typed trees.

use core::fmt;
use core::ops::{Index, Range};

use crate::Span;

/// A token in a typed tree: a piece of the input, and where it stands.
///
/// `Token<'i>` comes from text, and `Token<'i, [Tok]>` from a slice of your own tokens. Two tokens
/// are equal if both their spans and their contents are, and they are ordered by span first.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token<'i, I: ?Sized = str> {
    pub(super) span: Span,
    pub(super) content: &'i I,
}

/// What a parser reads: text, or a slice of the user's tokens.
pub trait Input: Index<Range<usize>, Output = Self> {}

impl Input for str {}
impl<T> Input for [T] {}

#[inline]
pub fn token<I: Input + ?Sized>(input: &I, start: u32, end: u32) -> Token<'_, I> {
    let span = Span { start, end };
    Token { span, content: &input[span.range()] }
}

impl<I: ?Sized> Token<'_, I> {
    /// Where the token stands in the input.
    #[inline]
    #[must_use]
    pub const fn span(&self) -> Span {
        self.span
    }

    /// Whether error recovery inserted the token. Such a token is empty. The only others that are,
    /// and so also answer `true`, are `@indent`, `@dedent`, and a `@newline` at the end of the input.
    #[inline]
    #[must_use]
    pub const fn is_missing(&self) -> bool {
        self.span.start == self.span.end
    }
}

impl<'i> Token<'i> {
    /// The text that the token matched.
    #[inline]
    #[must_use]
    pub const fn text(&self) -> &'i str {
        self.content
    }
}

impl<'i, T> Token<'i, [T]> {
    /// The item of the input that the token matched. `None` only if it [is missing](Self::is_missing).
    #[inline]
    #[must_use]
    pub const fn item(&self) -> Option<&'i T> {
        self.content.first()
    }
}

impl<I: ?Sized> Clone for Token<'_, I> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Token<'_, I> {}

/// A missing token at the start of the input.
impl<'i, I: ?Sized> Default for Token<'i, I>
where
    &'i I: Default,
{
    fn default() -> Self {
        Token { span: Span::default(), content: Default::default() }
    }
}

impl<I: fmt::Debug + ?Sized> fmt::Debug for Token<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.content, self.span)
    }
}

/// Writes the token's text.
impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.content)
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    #[test]
    fn a_token_is_a_piece_of_the_text() {
        let word = token("a été", 2, 7);
        assert_eq!((word.text(), word.span().range(), word.is_missing()), ("été", 2..7, false));
        assert_eq!(format!("{word:>4} {word:?}"), " été \"été\"@2..7");
        assert!(size_of::<Option<Token>>() <= 24);
    }

    #[test]
    fn only_a_missing_token_has_no_item() {
        let items: &[u8] = &[7, 8];
        assert_eq!(token(items, 1, 2).item(), Some(&8));
        assert_eq!(token(items, 1, 1).item(), None);
        assert!(token(items, 2, 2).is_missing());
    }

    #[test]
    fn equality_takes_both_text_and_span() {
        assert_eq!(token("aa", 0, 1), token("ab", 0, 1));
        assert_ne!(token("aa", 0, 1), token("aa", 1, 2));
        assert_ne!(token("aa", 0, 1), token("ba", 0, 1));
    }
}

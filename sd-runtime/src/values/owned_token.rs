//! The leaves of typed trees that outlive their input.

use alloc::boxed::Box;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use super::token::Token;
use crate::Span;

/// With the span and a tag, this makes 32 bytes.
const INLINE_BYTES: usize = 23;

/// A token in the tree of an `#[owned]` grammar: a [`Token`] with a copy of its text, or of its item.
///
/// It has the same methods and traits, but for `Copy`. A text of up to 23 bytes needs no allocation.
pub struct OwnedToken<I: ?Sized = str> {
    span: Span,
    content: Content<I>,
}

enum Content<I: ?Sized> {
    /// As many bytes as the span has are a `str`. For items, it stands for none.
    Inline([u8; INLINE_BYTES]),
    Boxed(Box<I>),
}

/// What an [`OwnedToken`] can be a piece of.
pub trait Ownable {
    fn lend(token: &OwnedToken<Self>) -> Token<'_, Self>;
}

impl Ownable for str {
    #[inline]
    fn lend(token: &OwnedToken) -> Token<'_> {
        Token::new(token.span.start, token.text())
    }
}

impl<T> Ownable for [T] {
    #[inline]
    fn lend(token: &OwnedToken<[T]>) -> Token<'_, [T]> {
        let content = token.item().map_or(&[][..], core::slice::from_ref);
        Token::new(token.span.start, content)
    }
}

/// An input whose pieces can be copied.
pub trait Copies {
    fn own(&self, span: Span) -> OwnedToken<Self>;
}

impl Copies for str {
    #[inline(always)]
    fn own(&self, span: Span) -> OwnedToken {
        let text = &self[span.range()];
        // To copy a fixed number of bytes takes no call.
        match self.as_bytes()[span.start()..].first_chunk() {
            Some(&bytes) if text.len() <= INLINE_BYTES => {
                OwnedToken { span, content: Content::Inline(bytes) }
            }
            _ => Token::new(span.start, text).into(),
        }
    }
}

impl<T: Clone> Copies for [T] {
    fn own(&self, span: Span) -> OwnedToken<[T]> {
        Token::new(span.start, &self[span.range()]).into()
    }
}

impl From<Token<'_>> for OwnedToken {
    fn from(token: Token<'_>) -> Self {
        let (span, text) = (token.span(), token.text());
        let mut bytes = [0; INLINE_BYTES];
        let Some(room) = bytes.get_mut(..text.len()) else {
            return OwnedToken { span, content: Content::Boxed(text.into()) };
        };
        room.copy_from_slice(text.as_bytes());
        OwnedToken { span, content: Content::Inline(bytes) }
    }
}

impl<T: Clone> From<Token<'_, [T]>> for OwnedToken<[T]> {
    fn from(token: Token<'_, [T]>) -> Self {
        OwnedToken { span: token.span(), content: Content::Boxed(token.content().into()) }
    }
}

impl<I: ?Sized> OwnedToken<I> {
    /// Where the token stood in the input.
    #[inline]
    #[must_use]
    pub const fn span(&self) -> Span {
        self.span
    }

    /// As [`Token::is_missing`].
    #[inline]
    #[must_use]
    pub const fn is_missing(&self) -> bool {
        self.span.start == self.span.end
    }
}

impl OwnedToken {
    /// The text that the token matched.
    #[inline]
    #[must_use]
    pub fn text(&self) -> &str {
        match &self.content {
            // SAFETY: they were copied from a `str` that has the span's length, and neither changes.
            Content::Inline(bytes) => unsafe {
                str::from_utf8_unchecked(&bytes[..self.span.range().len()])
            },
            Content::Boxed(text) => text,
        }
    }
}

impl<T> OwnedToken<[T]> {
    /// The item that the token matched. `None` only if it [is missing](Self::is_missing).
    #[inline]
    #[must_use]
    pub fn item(&self) -> Option<&T> {
        match &self.content {
            Content::Inline(_) => None,
            Content::Boxed(items) => items.first(),
        }
    }
}

impl<I: ?Sized> Clone for OwnedToken<I>
where
    Box<I>: Clone,
{
    #[inline]
    fn clone(&self) -> Self {
        let content = match &self.content {
            Content::Inline(bytes) => Content::Inline(*bytes),
            Content::Boxed(content) => Content::Boxed(content.clone()),
        };
        OwnedToken { span: self.span, content }
    }
}

/// A missing token at the start of the input.
impl<I: ?Sized> Default for OwnedToken<I> {
    fn default() -> Self {
        OwnedToken { span: Span::default(), content: Content::Inline([0; INLINE_BYTES]) }
    }
}

impl<I: Ownable + PartialEq + ?Sized> PartialEq for OwnedToken<I> {
    fn eq(&self, other: &Self) -> bool {
        I::lend(self) == I::lend(other)
    }
}

impl<I: Ownable + Eq + ?Sized> Eq for OwnedToken<I> {}

impl<I: Ownable + PartialOrd + ?Sized> PartialOrd for OwnedToken<I> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        I::lend(self).partial_cmp(&I::lend(other))
    }
}

impl<I: Ownable + Ord + ?Sized> Ord for OwnedToken<I> {
    fn cmp(&self, other: &Self) -> Ordering {
        I::lend(self).cmp(&I::lend(other))
    }
}

impl<I: Ownable + Hash + ?Sized> Hash for OwnedToken<I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        I::lend(self).hash(state);
    }
}

impl<I: Ownable + fmt::Debug + ?Sized> fmt::Debug for OwnedToken<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        I::lend(self).fmt(f)
    }
}

/// Writes the token's text.
impl fmt::Display for OwnedToken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_piece_of_a_text_is_copied_whole() {
        let text = "é€a".repeat(12);
        let bounds = || (0..=text.len()).filter(|&at| text.is_char_boundary(at));
        for (start, end) in bounds().flat_map(|start| bounds().map(move |end| (start, end))) {
            if start <= end {
                let borrowed = Token::new(start as u32, &text[start..end]);
                let owned = text.own(borrowed.span());
                assert_eq!((owned.text(), owned.span()), (borrowed.text(), borrowed.span()));
                assert_eq!(owned.clone(), OwnedToken::from(borrowed));
            }
        }
        assert_eq!(size_of::<Option<OwnedToken>>(), 32);
    }
}

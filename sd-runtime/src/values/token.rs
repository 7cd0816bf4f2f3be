//! The leaves of typed trees.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::{Index, Range};
use core::ptr::{self, NonNull};
use core::{fmt, mem};

use super::address::Address;
use crate::Span;

/// A token in a typed tree: a piece of the input, and where it stands.
///
/// `Token<'i>` comes from text, and `Token<'i, [Tok]>` from a slice of your own tokens. Two tokens
/// are equal if both their spans and their contents are, and they are ordered by span first.
// Tokens are much of a tree, so the length is kept once, in the span.
pub struct Token<'i, I: ?Sized = str> {
    span: Span,
    start: Address,
    borrows: PhantomData<&'i I>,
}

/// What a parser reads: text, or a slice of the user's tokens.
///
/// # Safety
///
/// A pointer to it is an address and a length, as one to a slice is.
pub unsafe trait Input: Index<Range<usize>, Output = Self> {
    fn piece(&self, range: Range<usize>) -> Option<&Self>;
}

// SAFETY: see the check below.
unsafe impl Input for str {
    #[inline(always)]
    fn piece(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }
}

// SAFETY: it is a slice.
unsafe impl<T> Input for [T] {
    #[inline(always)]
    fn piece(&self, range: Range<usize>) -> Option<&[T]> {
        self.get(range)
    }
}

// The traits of `Token` hold for any `I`, where no cast can make a pointer. So they rest on this.
// SAFETY: it runs in the compiler, which refuses a pointer that is read as a length.
const _: () =
    assert!(unsafe { as_slice("abc").len() == 3 && as_slice::<[u16]>(&[0; 5]).len() == 5 });

/// # Safety
///
/// A pointer to an `I` is as large as one to a slice.
#[inline(always)]
const unsafe fn as_slice<I: ?Sized>(content: &I) -> *const [()] {
    // SAFETY: the caller's promise.
    unsafe { mem::transmute_copy(&content) }
}

/// None if `span` is no piece of the input.
#[inline(always)]
pub fn token<I: Input + ?Sized>(input: &I, span: Span) -> Option<Token<'_, I>> {
    Some(Token::new(span.start, input.piece(span.range())?))
}

impl<'i, I: ?Sized> Token<'i, I> {
    /// `content` is a piece of an input, and so ends within the range of a span.
    #[inline(always)]
    pub(super) fn new(start: u32, content: &'i I) -> Self
    where
        I: Input,
    {
        // SAFETY: that is what `Input` says.
        let end = start.wrapping_add(unsafe { as_slice(content) }.len() as u32);
        let address = Address::new(NonNull::from_ref(content).cast());
        Token { span: Span { start, end }, start: address, borrows: PhantomData }
    }

    #[inline(always)]
    pub(super) const fn content(&self) -> &'i I {
        let length = self.span.end.wrapping_sub(self.span.start) as usize;
        let slice = ptr::slice_from_raw_parts(self.start.of::<()>(), length);
        // SAFETY: these are the parts of the reference that the token was made from.
        unsafe { mem::transmute_copy(&slice) }
    }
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
        self.content()
    }
}

impl<'i, T> Token<'i, [T]> {
    /// The item of the input that the token matched. `None` only if it [is missing](Self::is_missing).
    #[inline]
    #[must_use]
    pub const fn item(&self) -> Option<&'i T> {
        self.content().first()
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
        let content = <&I>::default();
        // SAFETY: the sizes are compared first. A vtable is never at 0, so this is a slice.
        let is_empty =
            size_of::<&I>() == size_of::<&[()]>() && unsafe { as_slice(content) }.is_empty();
        assert!(is_empty, "a token is a piece of a text or of a slice");
        let start = Address::new(NonNull::from_ref(content).cast());
        Token { span: Span::default(), start, borrows: PhantomData }
    }
}

impl<I: PartialEq + ?Sized> PartialEq for Token<'_, I> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span && self.content() == other.content()
    }
}

impl<I: Eq + ?Sized> Eq for Token<'_, I> {}

impl<I: PartialOrd + ?Sized> PartialOrd for Token<'_, I> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.span, self.content()).partial_cmp(&(other.span, other.content()))
    }
}

impl<I: Ord + ?Sized> Ord for Token<'_, I> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.span, self.content()).cmp(&(other.span, other.content()))
    }
}

impl<I: Hash + ?Sized> Hash for Token<'_, I> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.span, self.content()).hash(state);
    }
}

impl<I: fmt::Debug + ?Sized> fmt::Debug for Token<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.content(), self.span)
    }
}

/// Writes the token's text.
impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.content())
    }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    fn token<I: Input + ?Sized>(input: &I, start: u32, end: u32) -> Token<'_, I> {
        super::token(input, Span { start, end }).unwrap()
    }

    #[test]
    fn a_token_is_a_piece_of_the_text() {
        let word = token("a été", 2, 7);
        assert_eq!((word.text(), word.span().range(), word.is_missing()), ("été", 2..7, false));
        assert_eq!(format!("{word:>4} {word:?}"), " été \"été\"@2..7");
        assert!(size_of::<Option<Token>>() <= 16);
        assert!(super::token("é", Span { start: 0, end: 1 }).is_none());
        assert_eq!((Token::<str>::default().text(), Token::<[u8]>::default().item()), ("", None));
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

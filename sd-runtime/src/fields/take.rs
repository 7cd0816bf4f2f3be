//! How generated code takes the fields of a node from the stacks, and puts its value back.

use alloc::vec::Vec;

use super::Child;
use crate::span::Span;
use crate::stop::{ActionError, Outcome, Stop};
use crate::values::private::{Copies, Input, token};
use crate::values::public::{OwnedToken, Token};

#[inline(always)]
pub fn read_token<'i, I: Input + ?Sized>(input: &'i I, child: &Child) -> Token<'i, I> {
    token(input, child.start, child.end)
}

/// The token that is all of a node.
#[inline(always)]
pub fn whole_token<I: Input + ?Sized>(input: &I, span: Span) -> Token<'_, I> {
    token(input, span.start, span.end)
}

#[inline(always)]
pub fn nth_token<'i, I: Input + ?Sized>(
    input: &'i I,
    children: &[Child],
    before: usize,
) -> Token<'i, I> {
    read_token(input, &children[before])
}

#[inline(always)]
pub fn nth_last_token<'i, I: Input + ?Sized>(
    input: &'i I,
    children: &[Child],
    after: usize,
) -> Token<'i, I> {
    read_token(input, &children[children.len() - after - 1])
}

/// The children without so many at each end.
#[inline(always)]
pub fn between(children: &[Child], before: usize, after: usize) -> &[Child] {
    &children[before..children.len() - after]
}

#[inline]
pub fn read_optional_token<'i, I: Input + ?Sized>(
    input: &'i I,
    children: &[Child],
) -> Option<Token<'i, I>> {
    children.first().map(|child| read_token(input, child))
}

#[inline]
pub fn read_tokens<'i, I: Input + ?Sized>(input: &'i I, children: &[Child]) -> Vec<Token<'i, I>> {
    children.iter().map(|child| read_token(input, child)).collect()
}

#[inline(always)]
pub fn own<I: Copies + ?Sized>(input: &I, token: Token<'_, I>) -> OwnedToken<I> {
    input.own(token.span())
}

#[inline]
pub fn own_optional_token<I: Copies + ?Sized>(
    input: &I,
    children: &[Child],
) -> Option<OwnedToken<I>> {
    children.first().map(|child| input.own(child.span()))
}

#[inline]
pub fn own_tokens<I: Copies + ?Sized>(input: &I, children: &[Child]) -> Vec<OwnedToken<I>> {
    children.iter().map(|child| input.own(child.span())).collect()
}

/// What the action of one of the user's own tokens sees.
#[inline]
pub fn item_of<'i, T>(token: Token<'i, [T]>) -> Result<&'i T, ActionError> {
    token.item().ok_or_else(|| "a missing token has no value".into())
}

/// A guard has given another answer than when the item was classified.
#[cold]
pub fn unmatched_item<T>() -> Result<T, ActionError> {
    Err("the item no longer matches its token's pattern".into())
}

#[inline(always)]
pub fn read_value<T>(values: &mut Vec<T>) -> T {
    present(values.pop())
}

#[inline]
pub fn read_optional_value<T>(values: &mut Vec<T>, children: &[Child]) -> Option<T> {
    if children.is_empty() { None } else { values.pop() }
}

#[inline]
pub fn read_values<T>(values: &mut Vec<T>, children: &[Child]) -> Vec<T> {
    values.split_off(values.len() - children.len())
}

/// Puts the value of an action on its stack.
#[inline(always)]
pub fn keep<T>(values: &mut Vec<T>, result: Result<T, ActionError>, span: Span) -> Outcome {
    values.push(result.map_err(|error| Stop::action(span, error))?);
    Ok(())
}

/// An empty list with room for the children that have one of `keys`.
#[inline]
pub fn list_for<T>(children: &[Child], keys: &[u32]) -> Vec<T> {
    Vec::with_capacity(children.iter().filter(|child| keys.contains(&child.key.0)).count())
}

#[inline(always)]
pub fn take_last<'c>(children: &mut &'c [Child]) -> Option<&'c Child> {
    children.split_off_last()
}

#[inline(always)]
pub fn present<T>(field: Option<T>) -> T {
    field.unwrap_or_else(|| missing_child())
}

#[cold]
fn missing_child() -> ! {
    unreachable!("a node is made only when its children are there")
}

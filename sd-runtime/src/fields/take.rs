//! How generated code takes the fields of a node from the stacks, and puts its value back.
//!
//! The rare paths are `extern "C"` so that they cannot unwind. Each node would otherwise need code to
//! drop the fields read so far, which is slow to compile and forces copies of them.

use alloc::vec::Vec;

use super::{Child, UNBUILT, take_group};
use crate::span::Span;
use crate::stop::{ActionError, Outcome, Stop};
use crate::values::private::{Blocks, Copies, Filling, Input, token};
use crate::values::public::{List, OwnedToken, Token};

#[inline(always)]
pub fn read_token<'i, I: Input + ?Sized>(input: &'i I, child: &Child) -> Token<'i, I> {
    whole_token(input, child.span())
}

/// The token that is all of a node.
#[inline(always)]
pub fn whole_token<I: Input + ?Sized>(input: &I, span: Span) -> Token<'_, I> {
    present(token(input, span))
}

#[inline(always)]
pub fn nth_token<'i, I: Input + ?Sized>(
    input: &'i I,
    children: &[Child],
    before: usize,
) -> Token<'i, I> {
    read_token(input, present(children.get(before)))
}

#[inline(always)]
pub fn nth_last_token<'i, I: Input + ?Sized>(
    input: &'i I,
    children: &[Child],
    after: usize,
) -> Token<'i, I> {
    read_token(input, present(children.get(children.len().wrapping_sub(after + 1))))
}

/// The children without so many at each end.
#[inline(always)]
pub fn between(children: &[Child], before: usize, after: usize) -> &[Child] {
    present(children.get(before..children.len().wrapping_sub(after)))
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

#[inline]
pub fn list_tokens<'i, I: Input + ?Sized>(
    blocks: &mut Blocks,
    input: &'i I,
    children: &[Child],
) -> List<Token<'i, I>> {
    let mut filling = Filling::new(blocks, children.len());
    for child in children.iter().rev() {
        filling.push(read_token(input, child));
    }
    filling.finish()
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
    let last = present(values.len().checked_sub(1));
    // SAFETY: this is `pop` without the `Option`, which would cost a large value another copy.
    unsafe {
        values.set_len(last);
        values.as_ptr().add(last).read()
    }
}

#[inline]
pub fn read_optional_value<T>(values: &mut Vec<T>, children: &[Child]) -> Option<T> {
    if children.is_empty() { None } else { Some(read_value(values)) }
}

#[inline]
pub fn read_values<T>(values: &mut Vec<T>, children: &[Child]) -> Vec<T> {
    values.split_off(values.len() - children.len())
}

#[inline]
pub fn list_values<T>(blocks: &mut Blocks, values: &mut Vec<T>, children: &[Child]) -> List<T> {
    let mut filling = Filling::new(blocks, children.len());
    filling.take_rest(values);
    filling.finish()
}

/// Larger nodes are worth being made in their place on the stack.
const SMALL: usize = 64;

/// Comes before the fields of a node are read, so that no call stands between that and [`put`].
#[inline(always)]
pub fn prepare<T>(values: &mut Vec<T>) {
    if size_of::<T>() > SMALL && values.len() == values.capacity() {
        grow(values);
    }
}

#[inline(always)]
pub fn put<T>(values: &mut Vec<T>, value: T) {
    let length = values.len();
    if length == values.capacity() {
        if size_of::<T>() > SMALL { missing_child() } else { grow(values) }
    }
    // SAFETY: there is room for one more.
    unsafe {
        values.as_mut_ptr().add(length).write(value);
        values.set_len(length + 1);
    }
}

#[cold]
#[inline(never)]
extern "C" fn grow<T>(values: &mut Vec<T>) {
    values.reserve(1);
}

/// Puts the value of an action on its stack.
#[inline(always)]
pub fn keep<T>(values: &mut Vec<T>, result: Result<T, ActionError>, span: Span) -> Outcome {
    values.push(result.map_err(|error| Stop::action(span, error))?);
    Ok(())
}

/// An empty vector with room for the children that have one of `keys`.
#[inline]
pub fn vector_for<T>(children: &[Child], keys: &[u32]) -> Vec<T> {
    Vec::with_capacity(count(children, keys))
}

#[inline]
pub fn list_for<T>(blocks: &mut Blocks, children: &[Child], keys: &[u32]) -> Filling<T> {
    Filling::new(blocks, count(children, keys))
}

/// The children of an unbuilt group are not the node's own.
#[inline]
fn count(mut children: &[Child], keys: &[u32]) -> usize {
    let mut count = 0;
    while let Some(child) = take_last(&mut children) {
        count += usize::from(keys.contains(&child.key.0));
        if child.key.0 / UNBUILT == 1 {
            take_group(&mut children, child);
        }
    }
    count
}

#[inline(always)]
pub fn take_last<'c>(children: &mut &'c [Child]) -> Option<&'c Child> {
    children.split_off_last()
}

#[inline(always)]
pub fn present<T>(field: Option<T>) -> T {
    match field {
        Some(field) => field,
        None => missing_child(),
    }
}

#[cold]
#[inline(never)]
extern "C" fn missing_child() -> ! {
    unreachable!("a node is made only when its children are there")
}

//! Room on the call stack for code that recurses over a typed tree.
//!
//! Every cycle among generated types passes through a `Boxed` or a `List`, so guarding those two
//! guards derived `Clone`, `Debug` and the rest, whose code is not ours.

/// How deep a typed tree may be unless the parser is told otherwise. Without a stack that grows,
/// this leaves each level 4 KiB of a 2 MiB thread.
pub const DEFAULT_DEPTH_LIMIT: Option<u32> =
    if cfg!(feature = "stacker") { None } else { Some(500) };

const KIB: usize = 1024;

/// The stack that may be used between the guard around a `T` and the next one.
///
/// A `T` can hold a chain of unboxed nodes, one for every few of its bytes, and unoptimised code
/// keeps several copies of each in its frames: hence the square.
const fn room_for<T>() -> usize {
    let size = size_of::<T>();
    let chain = if size < 16 * KIB { size * size / 4 } else { 64 * KIB * KIB };
    size.saturating_mul(128).saturating_add(128 * KIB + chain)
}

/// Runs `work`, which descends into one `T`.
#[inline]
pub fn descend<T, R>(work: impl FnOnce() -> R) -> R {
    with_room(const { room_for::<T>() }, work)
}

/// Runs `work`, which descends into `count` values of `T` in turn.
///
/// A long list asks for more room than its items will. Otherwise, if it stood just short of the
/// stack's end, each item would map and unmap a stack of its own.
#[inline]
pub fn descend_each<T, R>(count: usize, work: impl FnOnce() -> R) -> R {
    let margin = (count | 1).ilog2() as usize * 16 * KIB;
    with_room(const { room_for::<T>() }.saturating_add(margin), work)
}

/// Runs `work`, which prints values of `T`. Under `{:#?}` each write goes back up through an
/// indenting adapter for every level above, with no guard on the way.
pub fn descend_printing<T, R>(count: usize, indented: bool, work: impl FnOnce() -> R) -> R {
    if indented {
        with_room(const { room_for::<T>().saturating_add(4 * KIB * KIB) }, work)
    } else {
        descend_each::<T, R>(count, work)
    }
}

#[cfg(feature = "stacker")]
#[inline]
fn with_room<R>(room: usize, work: impl FnOnce() -> R) -> R {
    // Erasing the closure's type keeps one copy of the stack switch, not one for each node type.
    #[cold]
    fn grow(room: usize, work: &mut dyn FnMut()) {
        stacker::grow(room.saturating_mul(2).saturating_add(4 * KIB * KIB), work);
    }

    if stacker::remaining_stack().is_some_and(|remaining| remaining >= room) {
        return work();
    }
    let (mut work, mut result) = (Some(work), None);
    grow(room, &mut || result = work.take().map(|work| work()));
    result.expect("the new stack ran the closure")
}

#[cfg(not(feature = "stacker"))]
#[inline]
fn with_room<R>(_room: usize, work: impl FnOnce() -> R) -> R {
    work()
}

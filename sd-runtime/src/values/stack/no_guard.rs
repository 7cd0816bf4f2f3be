//! Stands in for the guards where there is no other stack to move to.

use core::marker::PhantomData;

/// Miri's stack has no end.
pub const ALLOWS_ANY_DEPTH: bool = cfg!(all(feature = "stacker", miri));

#[inline]
pub fn descend<T, R>(work: impl FnOnce() -> R) -> R {
    let _ = PhantomData::<T>;
    work()
}

pub fn descend_printing<T, R>(_indented: bool, work: impl FnOnce() -> R) -> R {
    descend::<T, R>(work)
}

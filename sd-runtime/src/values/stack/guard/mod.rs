//! Decides when a walk over a tree moves to a stack of our own.
//!
//! Not every system says where a thread's stack ends, so we never ask. A walk may use a small
//! allowance of its caller's stack, measured from its first guard. Past that it goes on on stacks
//! whose ends we know. A guard then costs one comparison, and a shallow tree needs no new stack.

extern crate std;

#[cfg_attr(
    not(all(
        target_pointer_width = "64",
        any(target_arch = "x86_64", all(target_arch = "aarch64", unix))
    )),
    path = "switch_with_stacker.rs"
)]
mod switch;

use core::cell::Cell;

use switch::{on_another_stack, stack_pointer};

pub const ALLOWS_ANY_DEPTH: bool = true;

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

/// How much of the caller's stack lies between a walk's first guard and its last.
const ALLOWANCE: usize = 32 * KIB;
/// Nodes up to this size are ordinary. A larger one never runs on the caller's stack.
const ORDINARY_SIZE: usize = 2 * KIB;
/// The end of each of our stacks is kept for what runs below the last guard.
const RESERVE: usize = room_for(ORDINARY_SIZE);
/// As much as a main thread has. Only the pages that are used take memory.
const STACK_SIZE: usize = 8 * MIB;

/// The stack that may be used between the guard around a value of this size and the next one.
///
/// A value can hold a chain of unboxed nodes, one for every few of its bytes, and unoptimised code
/// keeps several copies of each in its frames: hence the square.
const fn room_for(size: usize) -> usize {
    let chain = if size < 16 * KIB { size * size / 4 } else { 64 * MIB };
    size.saturating_mul(128).saturating_add(128 * KIB + chain)
}

/// The addresses at which a guard lets a walk go on. Stacks grow downwards.
#[derive(Clone, Copy)]
struct Zone {
    floor: usize,
    height: usize,
}

std::thread_local! {
    /// It is empty between walks.
    static ZONE: Cell<Zone> = const { Cell::new(Zone { floor: 0, height: 0 }) };
}

/// Runs `work`, which descends into values of `T`.
#[inline]
pub fn descend<T, R>(work: impl FnOnce() -> R) -> R {
    with_room(const { extra_room::<T>() }, work)
}

/// Runs `work`, which prints values of `T`. Under `{:#?}` each write goes back up through an
/// indenting adapter for every level above, with no guard on the way. Those are many only once
/// the walk has left the caller's stack.
pub fn descend_printing<T, R>(indented: bool, work: impl FnOnce() -> R) -> R {
    let adapters = if indented && ZONE.get().height > ALLOWANCE { 3 * MIB } else { 0 };
    with_room(const { extra_room::<T>() }.saturating_add(adapters), work)
}

/// What a `T` needs on top of the reserve.
const fn extra_room<T>() -> usize {
    if size_of::<T>() <= ORDINARY_SIZE { 0 } else { room_for(size_of::<T>()) }
}

#[inline]
fn with_room<R>(room: usize, work: impl FnOnce() -> R) -> R {
    if has_room(room) {
        return work();
    }
    // Erasing the closure's type keeps one copy of the rest, not one for each node type.
    let (mut work, mut result) = (Some(work), None);
    in_new_zone(room, &mut || result = work.take().map(|work| work()));
    result.expect("the closure has run")
}

#[inline]
fn has_room(room: usize) -> bool {
    let zone = ZONE.get();
    let above_floor = stack_pointer().wrapping_sub(zone.floor);
    room <= above_floor && above_floor < zone.height
}

#[cold]
#[inline(never)]
fn in_new_zone(room: usize, work: &mut dyn FnMut()) {
    /// Also when a panic passes.
    struct Restore(Zone);

    impl Drop for Restore {
        fn drop(&mut self) {
            ZONE.set(self.0);
        }
    }

    let (outer, here) = (Restore(ZONE.get()), stack_pointer());
    // Above the zone no walk is under way, or a visitor has moved to a stack of its own.
    if room == 0 && here >= outer.0.floor + outer.0.height {
        ZONE.set(Zone { floor: here.saturating_sub(ALLOWANCE), height: ALLOWANCE });
        return work();
    }
    let size = room.saturating_mul(2).saturating_add(STACK_SIZE);
    on_another_stack(size, &mut |end| {
        let floor = end + RESERVE;
        ZONE.set(Zone { floor, height: stack_pointer() - floor });
        work();
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Recurses through `levels` guards, and gives what `bottom` does.
    fn dive<R>(levels: usize, bottom: fn() -> R) -> R {
        let padding = [0u8; 64];
        let result =
            descend::<u8, _>(|| if levels == 0 { bottom() } else { dive(levels - 1, bottom) });
        core::hint::black_box(&padding);
        result
    }

    fn on_a_tiny_thread(work: fn()) {
        std::thread::Builder::new().stack_size(64 * KIB).spawn(work).unwrap().join().unwrap();
    }

    #[test]
    fn only_a_deep_walk_leaves_the_callers_stack() {
        on_a_tiny_thread(|| {
            let is_on_callers_stack = || ZONE.get().height == ALLOWANCE;
            assert!(dive(20, is_on_callers_stack));
            assert!(descend_printing::<u8, _>(true, || descend_printing::<u8, _>(
                true,
                is_on_callers_stack
            )));
            assert!(!dive(200_000, is_on_callers_stack));
            assert!(dive(20, is_on_callers_stack));
        });
    }

    #[test]
    fn a_panic_crosses_every_stack_and_ends_the_walk() {
        on_a_tiny_thread(|| {
            let fail = || std::panic::resume_unwind(alloc::boxed::Box::new(7));
            let payload = std::panic::catch_unwind(|| dive::<()>(100_000, fail)).unwrap_err();
            assert_eq!((payload.downcast_ref(), ZONE.get().height), (Some(&7), 0));
            assert_eq!(dive(100_000, || 1), 1);
        });
    }

    #[test]
    fn a_walk_can_run_while_its_thread_ends() {
        struct Late;
        impl Drop for Late {
            fn drop(&mut self) {
                assert_eq!(dive(10_000, || 1), 1);
            }
        }
        std::thread_local!(static LATE: Late = const { Late });
        on_a_tiny_thread(|| LATE.with(|_| dive(10_000, || ())));
    }
}

//! The system allocator, with counters that cost one predictable branch while they are off.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};

static COUNTING: AtomicBool = AtomicBool::new(false);
static BYTES: AtomicI64 = AtomicI64::new(0);
static PEAK: AtomicI64 = AtomicI64::new(0);
static BLOCKS: AtomicI64 = AtomicI64::new(0);
static REQUESTS: AtomicI64 = AtomicI64::new(0);

/// The heap's use since [`reset`], while counting was on.
#[derive(Clone, Copy)]
pub struct Usage {
    pub peak_bytes: i64,
    pub live_blocks: i64,
    /// Allocations and reallocations.
    pub requests: i64,
}

pub fn reset() {
    for counter in [&BYTES, &PEAK, &BLOCKS, &REQUESTS] {
        counter.store(0, Relaxed);
    }
}

pub fn set_counting(on: bool) {
    COUNTING.store(on, Relaxed);
}

pub fn usage() -> Usage {
    Usage {
        peak_bytes: PEAK.load(Relaxed),
        live_blocks: BLOCKS.load(Relaxed),
        requests: REQUESTS.load(Relaxed),
    }
}

/// glibc puts off merging small freed blocks until the next large request. That is part of dropping
/// a tree, and this makes it happen.
pub fn settle() {
    drop(black_box(Vec::<u8>::with_capacity(1 << 16)));
}

#[cold]
fn record(bytes: i64, blocks: i64, requests: i64) {
    PEAK.fetch_max(BYTES.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    BLOCKS.fetch_add(blocks, Relaxed);
    REQUESTS.fetch_add(requests, Relaxed);
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every method passes its arguments unchanged to `System`, which has the same contract.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if COUNTING.load(Relaxed) {
            record(layout.size() as i64, 1, 1);
        }
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if COUNTING.load(Relaxed) {
            record(layout.size() as i64, 1, 1);
        }
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if COUNTING.load(Relaxed) {
            record(size as i64 - layout.size() as i64, 0, 1);
        }
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if COUNTING.load(Relaxed) {
            record(-(layout.size() as i64), -1, 0);
        }
        unsafe { System.dealloc(block, layout) }
    }
}

//! Memory for the nodes and short lists of a tree, taken from the allocator a block at a time.
//!
//! To allocate and free each node on its own costs more than to parse it. So a parse deals out
//! *rooms* from blocks, and a block counts those that are still in use and goes with the last. A room
//! may outlive the parse, and go to any thread.
//!
//! The four bytes before a room say how far back its block starts. They are 0 for a room that is an
//! allocation of its own.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::ptr::{self, NonNull};

use super::address::Address;
use count::Count;

/// Blocks grow from the first size to the last, so that a small tree stays small. The last bounds
/// what one node can keep alive. Were it much smaller, glibc would give the pages of each tree back
/// to the system, and the next would pay a fifth of its time to get them again. Huge pages are no
/// gain: in a virtual machine, fresh ones can make a large parse twice as slow.
const FIRST_SIZE: usize = 256;
const LAST_SIZE: usize = 1024 * 1024;
/// What is left at the end of a block is wasted, so larger things get no room in one.
const MAX_ROOM: usize = 4096;
const LARGE_ROOM: usize = 1024;
const ALIGN: usize = 16;
const MARK: usize = size_of::<u32>();

/// The start of a block.
struct Header {
    /// Until the parse is done with the block, it counts as if each byte were a room.
    rooms: Count,
    size: usize,
}

/// The blocks that a parse is filling. Large rooms are mostly the unused parts of enums. Without them
/// in between, a walk over the small ones reads memory that the processor has fetched ahead.
pub struct Blocks {
    small: Block,
    large: Block,
}

struct Block {
    start: *mut u8,
    size: usize,
    used: usize,
    rooms: usize,
}

impl Blocks {
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub const fn new() -> Blocks {
        Blocks { small: Block::NONE, large: Block::NONE }
    }

    /// How many of a `T` a room in a block can hold.
    pub(super) const fn most<T>() -> usize {
        match size_of::<T>() {
            _ if !Blocks::can_hold(Layout::new::<T>()) => 0,
            0 => MAX_ROOM,
            size => MAX_ROOM / size,
        }
    }

    #[inline(always)]
    const fn can_hold(layout: Layout) -> bool {
        count::IS_ATOMIC && layout.size() <= MAX_ROOM && layout.align() <= ALIGN
    }

    /// Memory for `layout`, to be given to [`release`].
    #[inline(always)]
    pub(super) fn room(&mut self, layout: Layout) -> Address {
        if !Blocks::can_hold(layout) {
            return own_room(layout);
        }
        if layout.size() < LARGE_ROOM { self.small.room(layout) } else { self.large.room(layout) }
    }
}

impl Block {
    const NONE: Block = Block { start: ptr::null_mut(), size: 0, used: 0, rooms: 0 };

    #[inline(always)]
    fn room(&mut self, layout: Layout) -> Address {
        let size = layout.size().next_multiple_of(MARK);
        let offset = |used: usize| match layout.align() {
            ..=MARK => used + MARK,
            align => (used + MARK + align - 1) & !(align - 1),
        };
        if offset(self.used) + size > self.size {
            self.next_block(size);
        }
        let offset = offset(self.used);
        (self.used, self.rooms) = (offset + size, self.rooms + 1);
        // SAFETY: the room and its mark lie in the block, after all others, and both are aligned.
        unsafe { marked(self.start.add(offset), offset) }
    }

    /// It cannot unwind, so its callers need no code to drop what they hold.
    #[cold]
    #[inline(never)]
    extern "C" fn next_block(&mut self, room: usize) {
        let least = size_of::<Header>() + ALIGN + room;
        let size = (2 * self.size).clamp(FIRST_SIZE, LAST_SIZE).max(least);
        let start = allocate(block_layout(size));
        // SAFETY: the block is new, and has a header's size and alignment at least.
        unsafe { start.cast::<Header>().write(Header { rooms: Count::new(size), size }) };
        *self = Block { start, size, used: size_of::<Header>(), rooms: 0 };
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        if !self.start.is_null() {
            // SAFETY: these are the rooms that were counted and never dealt out.
            unsafe { vacate(self.start, self.size - self.rooms) };
        }
    }
}

/// A room outside any block, to be given to [`release`].
pub(super) fn own_room(layout: Layout) -> Address {
    let (whole, offset) = with_mark(layout);
    // SAFETY: the mark and the room are what `whole` is made of.
    unsafe { marked(allocate(whole).add(offset), 0) }
}

/// # Safety
///
/// `room` was given for `layout`, and is not used afterwards.
#[inline(never)]
pub(super) unsafe fn release(room: Address, layout: Layout) {
    let room = room.of::<u8>();
    // SAFETY: each room has its mark, which leads to the start of the allocation that it is in.
    unsafe {
        match room.sub(MARK).cast::<u32>().read() as usize {
            0 => {
                let (whole, offset) = with_mark(layout);
                dealloc(room.sub(offset), whole);
            }
            offset => vacate(room.sub(offset), 1),
        }
    }
}

/// # Safety
///
/// The caller gives up so many of the rooms that the block counts.
#[inline(always)]
unsafe fn vacate(block: *mut u8, rooms: usize) {
    let header = block.cast::<Header>();
    // SAFETY: the block lives while it counts a room, and only one caller takes the last.
    unsafe {
        if count::take_last(&raw const (*header).rooms, rooms) {
            dealloc(block, block_layout((*header).size));
        }
    }
}

/// # Safety
///
/// The four bytes before `room` are aligned, and the caller's to write.
#[inline(always)]
unsafe fn marked(room: *mut u8, offset: usize) -> Address {
    // SAFETY: the caller's promise, which also means that it is not null.
    unsafe {
        room.sub(MARK).cast::<u32>().write(offset as u32);
        Address::new(NonNull::new_unchecked(room))
    }
}

/// The layout of a room that is an allocation of its own, and where the room starts in it.
#[inline]
fn with_mark(layout: Layout) -> (Layout, usize) {
    Layout::new::<u32>().extend(layout).expect("a value is far smaller than the address space")
}

fn block_layout(size: usize) -> Layout {
    Layout::from_size_align(size, ALIGN).expect("a block is small")
}

fn allocate(layout: Layout) -> *mut u8 {
    assert!(layout.size() > 0);
    // SAFETY: its size is not zero.
    let start = unsafe { alloc(layout) };
    if start.is_null() { handle_alloc_error(layout) } else { start }
}

#[cfg(target_has_atomic = "ptr")]
mod count {
    pub use core::sync::atomic::AtomicUsize as Count;
    use core::sync::atomic::{Ordering, fence};

    pub const IS_ATOMIC: bool = true;

    /// Takes `some` away, and tells whether none are left. The orderings are those of an `Arc`.
    #[inline(always)]
    pub unsafe fn take_last(count: *const Count, some: usize) -> bool {
        // SAFETY: the caller still holds what it takes away. If that is all, nobody else can look.
        let is_last = unsafe {
            (*count).load(Ordering::Relaxed) == some
                || (*count).fetch_sub(some, Ordering::Release) == some
        };
        if is_last {
            fence(Ordering::Acquire);
        }
        is_last
    }
}

/// Without atomics a block could not be shared between threads, so none is made.
#[cfg(not(target_has_atomic = "ptr"))]
mod count {
    pub type Count = core::cell::Cell<usize>;

    pub const IS_ATOMIC: bool = false;

    pub unsafe fn take_last(_: *const Count, _: usize) -> bool {
        unreachable!("there are no blocks")
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn rooms_are_aligned_and_apart_and_outlive_the_parse() {
        let (mut blocks, mut rooms) = (Blocks::new(), Vec::new());
        for index in 0..3000_usize {
            let size = [0, 1, 6, 24, 300, MAX_ROOM, MAX_ROOM + 1][index % 7];
            let layout = Layout::from_size_align(size, 1 << (index % 6)).unwrap();
            let room = blocks.room(layout);
            assert_eq!(room.of::<u8>().addr() % layout.align(), 0);
            // SAFETY: the room has this size.
            unsafe { room.of::<u8>().write_bytes(index as u8, size) };
            rooms.push((room, layout, index as u8));
        }
        drop(blocks);
        rooms.sort_by_key(|room| room.2);
        for (room, layout, byte) in rooms {
            // SAFETY: it was filled above, and is released only here.
            unsafe {
                let bytes = core::slice::from_raw_parts(room.of::<u8>(), layout.size());
                assert!(bytes.iter().all(|&it| it == byte));
                release(room, layout);
            }
        }
    }
}

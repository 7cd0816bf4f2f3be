//! Asks Linux for memory in pages of 2 MiB. In pages of 4 KiB, the faults are a third of the time
//! that a very large tree takes.

use alloc::alloc::Layout;
use core::ptr::NonNull;

pub const SIZE: usize = 2 * 1024 * 1024;
pub const LAYOUT: Layout = match Layout::from_size_align(SIZE, SIZE) {
    Ok(layout) => layout,
    Err(_) => panic!("a page's size is a power of two"),
};

/// Memory for [`LAYOUT`], unless the global allocator cannot align so far. The system is free to use
/// small pages all the same.
// Without `stacker` the runtime needs no `std`, and so the C library may not be linked.
#[cfg(all(feature = "stacker", target_os = "linux", not(miri)))]
pub fn allocate() -> Option<NonNull<u8>> {
    use core::ffi::{c_int, c_void};

    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, length: usize, advice: c_int) -> c_int;
    }
    // SAFETY: the size is not zero, and the advice changes neither what the memory holds nor
    // whether it can be used.
    unsafe {
        let start = NonNull::new(alloc::alloc::alloc(LAYOUT))?;
        madvise(start.as_ptr().cast(), SIZE, MADV_HUGEPAGE);
        Some(start)
    }
}

#[cfg(not(all(feature = "stacker", target_os = "linux", not(miri))))]
pub fn allocate() -> Option<NonNull<u8>> {
    None
}

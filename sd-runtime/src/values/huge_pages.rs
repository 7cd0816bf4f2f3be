//! Asks Linux for memory in pages of 2 MiB. In pages of 4 KiB, the faults are a third of the time
//! that a very large tree takes.

pub const SIZE: usize = 2 * 1024 * 1024;

/// Without `stacker` the runtime needs no `std`, and so the C library may not be linked.
pub const ARE_KNOWN: bool = cfg!(all(feature = "stacker", target_os = "linux", not(miri)));

/// `start` is that of [`SIZE`] bytes, aligned to as many. The system is free to refuse.
#[cfg(all(feature = "stacker", target_os = "linux", not(miri)))]
pub fn ask_for(start: *mut u8) {
    use core::ffi::{c_int, c_void};

    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, length: usize, advice: c_int) -> c_int;
    }
    // SAFETY: this advice changes neither what memory holds nor whether it can be used.
    unsafe { madvise(start.cast(), SIZE, MADV_HUGEPAGE) };
}

#[cfg(not(all(feature = "stacker", target_os = "linux", not(miri))))]
pub fn ask_for(_: *mut u8) {}

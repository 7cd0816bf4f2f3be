//! A stack for corosensei on Linux and macOS. Its own needs the libc crate, which takes longer to
//! build than corosensei does.

extern crate std;

use core::ffi::{c_int, c_void};
use core::ptr;
use std::io;

use corosensei::stack::valgrind::ValgrindStackRegistration;
use corosensei::stack::{Stack, StackPointer};

unsafe extern "C" {
    fn mmap(
        at: *mut c_void,
        length: usize,
        access: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn mprotect(at: *mut c_void, length: usize, access: c_int) -> c_int;
    fn munmap(at: *mut c_void, length: usize) -> c_int;
}

const PROT_NONE: c_int = 0;
const PROT_READ: c_int = 1;
const PROT_WRITE: c_int = 2;
const MAP_PRIVATE: c_int = 2;
const MAP_ANONYMOUS: c_int = if cfg!(target_os = "linux") { 0x20 } else { 0x1000 };
const MAP_FAILED: usize = usize::MAX;

/// The largest that these systems use, and so a whole number of pages on each.
const PAGE: usize = 64 * 1024;

/// Its lowest page cannot be touched, so that an overflow ends the program.
pub struct MappedStack {
    start: *mut c_void,
    length: usize,
    _registration: ValgrindStackRegistration,
}

impl MappedStack {
    pub fn new(size: usize) -> io::Result<Self> {
        let length = size.div_ceil(PAGE).saturating_add(1).saturating_mul(PAGE);
        // SAFETY: the system picks the address, so no memory that is in use changes.
        let start =
            unsafe { mmap(ptr::null_mut(), length, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) };
        if start.addr() == MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        let _registration = ValgrindStackRegistration::new(start.cast(), length);
        let stack = MappedStack { start, length, _registration };
        // SAFETY: these pages are part of the new mapping.
        match unsafe { mprotect(start.byte_add(PAGE), length - PAGE, PROT_READ | PROT_WRITE) } {
            0 => Ok(stack),
            _ => Err(io::Error::last_os_error()),
        }
    }

    fn address(&self, offset: usize) -> StackPointer {
        StackPointer::new(self.start.expose_provenance() + offset).expect("no mapping is at null")
    }
}

// SAFETY: both ends are those of pages, and what lies between is ours and has a guard page.
unsafe impl Stack for MappedStack {
    fn base(&self) -> StackPointer {
        self.address(self.length)
    }

    fn limit(&self) -> StackPointer {
        self.address(0)
    }
}

impl Drop for MappedStack {
    fn drop(&mut self) {
        // SAFETY: this is the whole mapping, and whatever ran on it has borrowed it.
        unsafe { munmap(self.start, self.length) };
    }
}

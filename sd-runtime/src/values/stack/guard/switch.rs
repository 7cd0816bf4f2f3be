//! Changes stacks with corosensei, which needs no C compiler and so builds quickly.

extern crate std;

#[cfg(any(target_os = "linux", target_os = "macos"))]
#[path = "mapped_stack.rs"]
mod mapped_stack;

use core::arch::asm;
use core::cell::Cell;

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
use corosensei::stack::DefaultStack;
use corosensei::stack::Stack;

#[cfg(any(target_os = "linux", target_os = "macos"))]
use self::mapped_stack::MappedStack as DefaultStack;

std::thread_local! {
    /// The stack that was left last. A long list may stand just where a stack ends, and its items
    /// would otherwise each map one.
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

/// The address of a local would not do: a sanitizer moves locals to the heap.
#[inline(always)]
pub fn stack_pointer() -> usize {
    let pointer;
    // SAFETY: it only copies a register.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    pointer
}

/// Runs `work` on a stack of at least `size` bytes, and tells it where that ends. A panic is caught
/// there and resumed here.
pub fn on_another_stack(size: usize, work: &mut dyn FnMut(usize)) {
    // There is no spare once the thread has begun to end.
    let spare = SPARE.try_with(Cell::take).ok().flatten();
    let mut stack =
        spare.filter(|spare| spare.base().get() - spare.limit().get() >= size).unwrap_or_else(
            || DefaultStack::new(size).expect("no memory for the stack of a deep tree"),
        );
    let end = stack.limit().get();
    corosensei::on_stack(&mut stack, || work(end));
    let _ = SPARE.try_with(|spare| spare.set(Some(stack)));
}

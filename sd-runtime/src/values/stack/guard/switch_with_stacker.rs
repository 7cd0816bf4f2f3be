//! Changes stacks with stacker, which knows more processors than corosensei does.

#[inline(always)]
pub fn stack_pointer() -> usize {
    let marker = 0u8;
    core::hint::black_box(&raw const marker).addr()
}

/// Runs `work` with at least three quarters of `size` bytes of stack, and tells it where they end.
/// stacker keeps no stack for the next time, so this stays on the present one while that will do.
pub fn on_another_stack(size: usize, work: &mut dyn FnMut(usize)) {
    stacker::maybe_grow(size / 4 * 3, size, || {
        work(stack_pointer() - stacker::remaining_stack().unwrap_or(size / 4 * 3));
    });
}

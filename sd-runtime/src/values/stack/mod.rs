//! Room on the call stack for code that recurses over a typed tree.
//!
//! Every cycle among generated types passes through a `Boxed` or a `List`, so guarding those two
//! guards derived `Clone`, `Debug` and the rest, whose code is not ours. Where a guard cannot move
//! to another stack, the parser limits the depth of trees instead.

// The platforms are those of the dependencies in Cargo.toml.
#[cfg_attr(
    not(all(
        feature = "stacker",
        not(miri),
        any(unix, windows),
        not(target_os = "cygwin"),
        any(
            target_arch = "x86_64",
            target_arch = "aarch64",
            target_arch = "arm64ec",
            target_arch = "x86",
            target_arch = "arm",
            target_arch = "loongarch64",
            target_arch = "riscv32",
            target_arch = "riscv64",
            target_arch = "s390x",
            target_arch = "powerpc",
            target_arch = "powerpc64",
            target_arch = "mips",
            target_arch = "mips64",
            target_arch = "sparc",
            target_arch = "sparc64"
        )
    )),
    path = "no_guard.rs"
)]
mod guard;

pub use guard::{descend, descend_printing};

/// How deep a tree of values that nest may be, unless the parser is told otherwise. Without a stack
/// that grows, this leaves each level 4 KiB of a 2 MiB thread.
pub const DEFAULT_DEPTH_LIMIT: Option<u32> = if guard::ALLOWS_ANY_DEPTH { None } else { Some(500) };

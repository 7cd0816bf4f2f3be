//! What parsers made by `sd_macros::grammar!` link against.
#![no_std]

extern crate alloc;

mod budget;
mod scan;
mod span;
mod token_set;
mod values;

pub use span::Span;
pub use values::public::*;

/// Internals for generated code and for sd's own crates. The name carries the version, so that a
/// macro and a runtime that do not match fail to build.
#[doc(hidden)]
pub mod __private_0_1_0 {
    pub use crate::budget::Budget;
    pub use crate::scan::*;
    pub use crate::span::span;
    pub use crate::token_set::TokenSet;
    pub use crate::values::private::*;
}

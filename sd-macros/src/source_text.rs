//! Code that is made as text, where tokens would take too long.
//!
//! The macro runs unoptimised, and rustc's lexer is many times as fast as `quote!` is then. The
//! tokens all get the span of the call, so only code without the user's own tokens may come this way.

use std::fmt::Display;

use proc_macro2::TokenStream;

/// Skips `proc_macro2`'s own lexer where it can, since that would read the text first, unoptimised.
pub fn lexed(code: &str) -> TokenStream {
    const VALID: &str = "the macro writes valid tokens";
    if proc_macro::is_available() {
        code.parse::<proc_macro::TokenStream>().expect(VALID).into()
    } else {
        code.parse().expect(VALID)
    }
}

/// Numbers, each followed by a comma.
pub fn numbers(values: &[impl Display]) -> TokenStream {
    lexed(&values.iter().map(|value| format!("{value},")).collect::<String>())
}

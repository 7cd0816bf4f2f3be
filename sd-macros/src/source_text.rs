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

/// What [`lexed`] turns back into the tokens, none of which may be a literal of several lines.
///
/// rustc indents what it prints, and in a fast path's nested blocks that is most of the text.
pub fn text_of(tokens: &TokenStream) -> String {
    let printed = tokens.to_string();
    let mut text = String::with_capacity(printed.len());
    for line in printed.split_inclusive('\n') {
        text += line.trim_ascii_start();
    }
    text
}

/// Numbers, each followed by a comma.
pub fn numbers(values: &[impl Display]) -> TokenStream {
    lexed(&values.iter().map(|value| format!("{value},")).collect::<String>())
}

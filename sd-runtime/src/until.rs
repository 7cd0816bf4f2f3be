//! `then` functions for tokens whose opener says what their closer is, which no pattern can.
//!
//! Each is given the opener and the text after it, and takes that text up to the end of the closer.
//! `cargo sd parse` can run these, and none of your own, if the grammar writes their whole path.
//!
//! ```
//! sd_macros::grammar! {
//!     mod strings;
//!     skip " ";
//!     token Long = r"\[=*\[" then sd_runtime::until::long_bracket;
//!     token Raw = r##"r#*""## then sd_runtime::until::raw_quote;
//!     token Dollars = r"\$\w*\$" then sd_runtime::until::same_text;
//!     pub Strings = all:(Long | Raw | Dollars)*;
//! }
//!
//! let texts = ["[=[ ]] ]==]]=]", r##"r#"a"b"#"##, r#"r"""#, "$a$ $$ $a$"];
//! let text = texts.join(" ");
//! assert!(strings::Strings::parse(&text)?.all.iter().map(|it| it.text()).eq(texts));
//! assert!(strings::Strings::parse("[=[ ]]").unwrap_err().is_incomplete());
//! # Ok::<(), sd_runtime::Error>(())
//! ```

/// Up to a `]==]` with as many `=` as the opener has, as in Lua and CMake.
pub fn long_bracket(opener: &str, rest: &str) -> Option<usize> {
    let level = opener.matches('=').count();
    rest.match_indices(']').find_map(|(start, _)| {
        let after = &rest.as_bytes()[start + 1..];
        let equals = after.iter().take_while(|&&byte| byte == b'=').count();
        (equals == level && after.get(level) == Some(&b']')).then_some(start + level + 2)
    })
}

/// Up to a `"` and as many `#` as the opener has, as in Rust's raw strings.
pub fn raw_quote(opener: &str, rest: &str) -> Option<usize> {
    let level = opener.matches('#').count();
    rest.match_indices('"').find_map(|(start, _)| {
        let after = rest.as_bytes().get(start + 1..start + 1 + level)?;
        after.iter().all(|&byte| byte == b'#').then_some(start + 1 + level)
    })
}

/// Up to the opener's own text, as in PostgreSQL's `$tag$ … $tag$`.
pub fn same_text(opener: &str, rest: &str) -> Option<usize> {
    Some(rest.find(opener)? + opener.len())
}

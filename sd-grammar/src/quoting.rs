//! Writes patterns as they would stand in a grammar, so that a help can be pasted in.

/// The pattern in a raw string, with as many `#` as its quotes need.
pub fn raw(pattern: &str) -> String {
    let mut hashes = String::new();
    while pattern.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    let visible = |it: char| match it {
        '\t' | '\n' | '\r' => it.escape_default().to_string(),
        _ if it.is_control() => it.escape_unicode().to_string(),
        _ => it.to_string(),
    };
    let pattern: String = pattern.chars().map(visible).collect();
    format!("r{hashes}\"{pattern}\"{hashes}")
}

/// The pattern that matches what a literal does.
pub fn pattern_of(literal: &str, ignore_case: bool) -> String {
    let escaped = regex_syntax::escape(literal);
    let has_case = literal.to_lowercase() != literal.to_uppercase();
    if ignore_case && has_case { format!("(?i:{escaped})") } else { escaped }
}

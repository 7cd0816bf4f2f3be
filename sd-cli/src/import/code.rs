//! `then` functions that find the end of code in a grammar, whatever its language.

/// The rest of a block that `{` or `[` has opened. Brackets in strings and comments do not count.
pub fn block(opener: &str, rest: &str) -> Option<usize> {
    let (open, close) = if opener.ends_with('[') { (b'[', b']') } else { (b'{', b'}') };
    let (bytes, mut at, mut depth) = (rest.as_bytes(), 0, 1);
    while depth > 0 {
        at += match bytes.get(at..)? {
            [] => return None,
            [b'\\', ..] => 2,
            [b'/', b'/', ..] if open == b'{' => rest[at..].find('\n')?,
            [b'/', b'*', ..] => rest[at + 2..].find("*/")? + 4,
            [quote @ (b'"' | b'\''), inside @ ..] => 1 + quoted(*quote, inside).unwrap_or(0),
            [byte, ..] => {
                depth += i64::from(*byte == open) - i64::from(*byte == close);
                1
            }
        };
    }
    Some(at)
}

/// A quote that its line does not close is an apostrophe, or a Rust lifetime.
fn quoted(quote: u8, inside: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        match *inside.get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The rest of a type that `<` has opened, as in `<std::vector<int>>`.
pub fn type_tag(_: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    let is_last = |&(at, sign): &(usize, &str)| {
        match sign {
            "<" => depth += 1,
            _ if rest[..at].ends_with('-') => {}
            _ => depth -= 1,
        }
        depth == 0
    };
    rest.match_indices(['<', '>']).find(is_last).map(|(at, _)| at + 1)
}

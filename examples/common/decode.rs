//! From the bytes of a file to its text.

#[path = "../../sd-grammar/src/files/unicode.rs"]
mod unicode;

use super::position::Positions;
use unicode::Unicode;

/// What a file without a byte-order mark may be written in.
#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "each example uses one")]
pub enum Unmarked {
    Utf8,
    Utf8OrLatin1,
}

/// The text without its byte-order mark, or an error that starts `LINE:COLUMN: `. Line ends stay as
/// they are, since the parser counts all kinds.
pub fn decode(bytes: &[u8], unmarked: Unmarked) -> Result<String, String> {
    let (encoding, mark) = Unicode::marked(bytes).unwrap_or((Unicode::Utf8, 0));
    let text = match encoding.decode(&bytes[mark..]) {
        (text, None) => text,
        // Any bytes are Latin-1, so a zero is the only sign that they are not text.
        _ if mark == 0 && unmarked == Unmarked::Utf8OrLatin1 && !bytes.contains(&0) => {
            bytes.iter().copied().map(char::from).collect()
        }
        (valid, _) => {
            let position = Positions::new(&valid).of(valid.len());
            return Err(format!("{position}: this is not {} text", encoding.name()));
        }
    };
    if matches!(encoding, Unicode::Utf32 { .. }) || text.chars().take(2).any(|c| c == '\0') {
        return Err("1:1: this is not UTF-8 text, nor UTF-16 with a byte-order mark".into());
    }
    Ok(text)
}

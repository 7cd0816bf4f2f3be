//! From the bytes of a file to its text.

use encoding_rs::{DecoderResult, Encoding, UTF_8};

use super::position::Positions;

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
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let text = match decode_strictly(encoding, &bytes[mark..]) {
        Ok(text) => text,
        // Any bytes are Latin-1, so a zero is the only sign that they are not text.
        Err(_) if mark == 0 && unmarked == Unmarked::Utf8OrLatin1 && !bytes.contains(&0) => {
            encoding_rs::mem::decode_latin1(bytes).into_owned()
        }
        Err(valid) => {
            let position = Positions::new(&valid).of(valid.len());
            return Err(format!("{position}: this is not {} text", encoding.name()));
        }
    };
    if text.chars().take(2).any(|c| c == '\0') {
        return Err("1:1: this is not UTF-8 text, nor UTF-16 with a byte-order mark".into());
    }
    Ok(text)
}

/// The error holds the text before the first malformed sequence.
fn decode_strictly(encoding: &'static Encoding, mut bytes: &[u8]) -> Result<String, String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(bytes.len() + char::MAX.len_utf8());
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
            (DecoderResult::InputEmpty, _) => return Ok(text),
            (DecoderResult::Malformed(..), _) => return Err(text),
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
        }
    }
}

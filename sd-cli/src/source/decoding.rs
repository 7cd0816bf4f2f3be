//! Bytes to text. A byte-order mark decides, then `--encoding`; nothing is guessed.

use std::str::FromStr;

use encoding_rs::DecoderResult;
use sd_grammar::files::unicode::Unicode;

use super::Text;
use crate::failure::Failure;
use crate::message::Message;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// One of the WHATWG's Encoding Standard.
    Standard(&'static encoding_rs::Encoding),
    Unicode(Unicode),
}

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let name = name.to_ascii_lowercase();
        let standard =
            |name: &str| encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        match &*name.replace(['-', '_'], "") {
            "utf32le" => Ok(Encoding::Unicode(Unicode::Utf32 { big_endian: false })),
            "utf32be" => Ok(Encoding::Unicode(Unicode::Utf32 { big_endian: true })),
            joined => (standard(&name).or_else(|| standard(joined)).map(Encoding::Standard))
                .ok_or("expected a name such as windows-1252, latin2, shift_jis or utf-16le"),
        }
    }
}

impl Encoding {
    pub(super) fn name(self) -> &'static str {
        match self {
            Encoding::Standard(encoding) => encoding.name(),
            Encoding::Unicode(encoding) => encoding.name(),
        }
    }

    /// The encoding that a byte-order mark names, and how many bytes to leave out.
    pub(super) fn marked(bytes: &[u8]) -> Option<(Encoding, usize)> {
        let (encoding, mark) = Unicode::marked(bytes)?;
        // A UTF-8 mark stays in the text, so that offsets are those of the file.
        Some((Encoding::Unicode(encoding), if encoding == Unicode::Utf8 { 0 } else { mark }))
    }

    /// UTF-16 and UTF-32 without a mark can be valid UTF-8, with zeros around each ASCII letter.
    fn suspected(bytes: &[u8]) -> Option<Unicode> {
        let is_ascii_in = |width: usize, place: usize| {
            let is_ascii = |unit: &&[u8]| (0..width).all(|at| (unit[at] != 0) == (at == place));
            let units = bytes.chunks_exact(width).take(64);
            bytes.len().is_multiple_of(width)
                && 2 * units.clone().filter(is_ascii).count() > units.len()
        };
        let wide = [
            (4, 0, Unicode::Utf32 { big_endian: false }),
            (4, 3, Unicode::Utf32 { big_endian: true }),
            (2, 0, Unicode::Utf16 { big_endian: false }),
            (2, 1, Unicode::Utf16 { big_endian: true }),
        ];
        wide.into_iter().find(|&(width, place, _)| is_ascii_in(width, place)).map(|it| it.2)
    }

    /// The text as far as it is valid, and the offset of the first byte that is not.
    fn decode(self, bytes: &[u8]) -> (String, Option<usize>) {
        match self {
            Encoding::Standard(encoding) => {
                let mut decoder = encoding.new_decoder_without_bom_handling();
                let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
                let mut text = String::with_capacity(room.unwrap_or_default());
                match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
                    (DecoderResult::InputEmpty, _) => (text, None),
                    (DecoderResult::OutputFull, read) => (text, Some(read)),
                    (DecoderResult::Malformed(bad, after), read) => {
                        (text, Some(read - usize::from(bad) - usize::from(after)))
                    }
                }
            }
            Encoding::Unicode(encoding) => encoding.decode(bytes),
        }
    }
}

/// Whether the bytes need no `--encoding`.
pub fn is_utf8(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok() && Encoding::suspected(bytes).is_none()
}

pub fn decode(name: String, bytes: Vec<u8>, asked: Option<Encoding>) -> Result<Text, Failure> {
    let known = Encoding::marked(&bytes).or(asked.map(|asked| (asked, 0)));
    if let (None, Some(suspected)) = (known, Encoding::suspected(&bytes)) {
        let encoding = suspected.name();
        return Err(Message::error(format!(
            "{name}:1:1: this looks like {encoding} with no byte-order mark"
        ))
        .help(format!("read it with `--encoding {}`", encoding.to_lowercase()))
        .help("or, if the zero bytes are meant, with `--encoding utf-8`")
        .no_answer());
    }
    let (encoding, skipped) = known.unwrap_or((Encoding::Unicode(Unicode::Utf8), 0));
    let (content, invalid) = encoding.decode(&bytes[skipped..]);
    let mut text = Text { name, content };
    let Some(invalid) = invalid else { return Ok(text) };

    let start = text.content.len();
    text.content.push(char::REPLACEMENT_CHARACTER);
    let byte = bytes.get(skipped + invalid).copied().unwrap_or_default();
    let message =
        Message::error(format!("the byte 0x{byte:02X} is not valid {} here", encoding.name()));
    let message = message.at(&text, start..text.content.len());
    Err(match Encoding::marked(&bytes) {
        Some(_) => message.note("the file's byte-order mark names that encoding"),
        None => message.help("name the file's encoding, as in `--encoding windows-1252`"),
    }
    .no_answer())
}

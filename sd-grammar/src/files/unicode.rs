//! Byte-order marks, and the encodings that they name.
//!
//! It needs only `std`, since the examples that read files use it too.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unicode {
    Utf8,
    Utf16 { big_endian: bool },
    Utf32 { big_endian: bool },
}

impl Unicode {
    /// The encoding that a byte-order mark names, and the length of the mark.
    pub fn marked(bytes: &[u8]) -> Option<(Unicode, usize)> {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Some((Unicode::Utf8, 3)),
            [0xFF, 0xFE, 0, 0, ..] => Some((Unicode::Utf32 { big_endian: false }, 4)),
            [0, 0, 0xFE, 0xFF, ..] => Some((Unicode::Utf32 { big_endian: true }, 4)),
            [0xFF, 0xFE, ..] => Some((Unicode::Utf16 { big_endian: false }, 2)),
            [0xFE, 0xFF, ..] => Some((Unicode::Utf16 { big_endian: true }, 2)),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Unicode::Utf8 => "UTF-8",
            Unicode::Utf16 { big_endian: false } => "UTF-16LE",
            Unicode::Utf16 { big_endian: true } => "UTF-16BE",
            Unicode::Utf32 { big_endian: false } => "UTF-32LE",
            Unicode::Utf32 { big_endian: true } => "UTF-32BE",
        }
    }

    /// The text as far as it is valid, and the offset of the first byte that is not.
    pub fn decode(self, bytes: &[u8]) -> (String, Option<usize>) {
        let (read, text) = match self {
            Unicode::Utf8 => {
                let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                (text.len(), text.to_owned())
            }
            Unicode::Utf16 { big_endian } => {
                let number = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                let units = bytes.as_chunks().0.iter().map(|&unit| number(unit));
                let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
                (2 * text.encode_utf16().count(), text)
            }
            Unicode::Utf32 { big_endian } => {
                let number = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                let units = bytes.as_chunks().0.iter();
                let text: String = units.map_while(|&unit| char::from_u32(number(unit))).collect();
                (4 * text.chars().count(), text)
            }
        };
        (text, (read < bytes.len()).then_some(read))
    }
}

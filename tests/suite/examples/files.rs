//! Reading files as people save them.

use super::common::decode::{Unmarked, decode};
use super::common::position::Positions;
use super::json::grammar::json::Value;

#[test]
fn marks_choose_the_encoding() {
    let text = "é€€€€€€€€€€€€\r\n𝄞";
    let marked = format!("\u{feff}{text}");
    let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [text.as_bytes(), marked.as_bytes(), &little, &big] {
        assert_eq!(decode(bytes, Unmarked::Utf8).unwrap(), text);
        assert_eq!(decode(bytes, Unmarked::Utf8OrLatin1).unwrap(), text);
    }
}

#[test]
fn latin_1_is_read_only_where_it_is_allowed() {
    assert_eq!(decode(b"a\n'\xe9'", Unmarked::Utf8OrLatin1).unwrap(), "a\n'é'");
    assert_eq!(decode(b"a\n'\xe9'", Unmarked::Utf8).unwrap_err(), "2:2: this is not UTF-8 text");
}

#[test]
fn what_is_not_text_is_refused() {
    let (image, false_mark) = (b"\x89PNG\r\n\x1a\n\0\0", b"\xef\xbb\xbf\xe9");
    let (half_a_unit, unmarked_utf_16, utf_32) = (b"\xff\xfea", b"a\0", b"\xff\xfe\0\0a\0\0\0");
    for bytes in [&image[..], false_mark, half_a_unit, unmarked_utf_16, utf_32] {
        let error = decode(bytes, Unmarked::Utf8OrLatin1).unwrap_err();
        assert!(error.starts_with("1:1: this is not"), "{error}");
    }
}

#[test]
fn positions_are_those_of_errors() {
    for text in ["?", "[\n ?", "[\r\r\n\n\r\"é𝄞\"\t?"] {
        let error = Value::parse(text).unwrap_err();
        let mut positions = Positions::new(text);
        positions.of(text.len());
        assert_eq!(positions.of(text.len() - 1), format!("{}:{}", error.line(), error.column()));
    }
}

//! Writes an edit into a file, and keeps every other byte.

use std::io::Write;
use std::path::Path;

use sd_grammar::files::unicode::Unicode;
use sd_grammar::verdict::fixes::Replacement;

use super::{Encoding, MARK, Text, decoding};
use crate::failure::Failure;

/// The replacements are for `read`, which is the file's text with no mark and with `\n` for line ends.
pub fn rewrite(
    path: &Path,
    asked: Option<Encoding>,
    read: &str,
    replacements: &[Replacement],
) -> Result<(), Failure> {
    let (name, bytes) = Text::bytes(path)?;
    let unable =
        |why: &dyn std::fmt::Display| Failure::unable(format!("cannot change {name}: {why}"));
    let unmarked = (asked.unwrap_or(Encoding::Unicode(Unicode::Utf8)), 0);
    let (encoding, mark) = Encoding::marked(&bytes).unwrap_or(unmarked);
    let old = decoding::decode(name.clone(), bytes.clone(), asked)?.content;
    if encode(encoding, &old).as_deref() != Some(&bytes[mark..]) {
        return Err(unable(&format!(
            "written as {} again, other bytes would change",
            encoding.name()
        )));
    }
    let new =
        edited(&old, read, replacements).ok_or_else(|| unable(&"it has been edited meanwhile"))?;
    let new = encode(encoding, &new)
        .ok_or_else(|| unable(&"its encoding lacks a character of the fix"))?;
    replace(path, &[&bytes[..mark], &new].concat()).map_err(|error| unable(&error))
}

/// None if `read` is not what `file` reads as.
fn edited(file: &str, read: &str, replacements: &[Replacement]) -> Option<String> {
    let origin = file.len() - file.strip_prefix(MARK).unwrap_or(file).len();
    // By offset in `read`.
    let is_second_half = |&at: &usize| file.as_bytes()[..=at].ends_with(b"\r\n");
    let offsets =
        Vec::from_iter((origin..file.len()).filter(|at| !is_second_half(at)).chain([file.len()]));
    let seen = offsets.iter().filter_map(|&at| file.as_bytes().get(at));
    seen.map(|&byte| if byte == b'\r' { b'\n' } else { byte }).eq(read.bytes()).then_some(())?;

    let mut new = file.to_owned();
    for Replacement { range, text } in replacements.iter().rev() {
        let (start, end) = (offsets[range.start], offsets[range.end]);
        let next = file[start..].find(['\n', '\r']).map(|at| start + at);
        let line_end = match next.or_else(|| file.find(['\n', '\r'])).map(|at| &file[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) => &rest[..1],
            None => "\n",
        };
        new.replace_range(start..end, &text.replace('\n', line_end));
    }
    Some(new)
}

fn encode(encoding: Encoding, text: &str) -> Option<Vec<u8>> {
    let unicode = match encoding {
        Encoding::Unicode(unicode) => unicode,
        // The Encoding Standard has no encoder for these two.
        Encoding::Standard(it) if it == encoding_rs::UTF_16LE => {
            Unicode::Utf16 { big_endian: false }
        }
        Encoding::Standard(it) if it == encoding_rs::UTF_16BE => {
            Unicode::Utf16 { big_endian: true }
        }
        Encoding::Standard(standard) => {
            let (bytes, _, lacks_some) = standard.encode(text);
            return (!lacks_some).then(|| bytes.into_owned());
        }
    };
    Some(match unicode {
        Unicode::Utf8 => text.into(),
        Unicode::Utf16 { big_endian } => text
            .encode_utf16()
            .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
            .collect(),
        Unicode::Utf32 { big_endian } => {
            let bytes = if big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
            text.chars().map(u32::from).flat_map(bytes).collect()
        }
    })
}

/// A reader sees the old file or the new one. A link to it stays a link.
fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let path = path.canonicalize()?;
    let permissions = path.metadata()?.permissions();
    if permissions.readonly() {
        return Err(std::io::Error::other("it is read-only"));
    }
    let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    new.write_all(bytes)?;
    new.as_file().set_permissions(permissions)?;
    new.as_file().sync_all()?;
    new.persist(path)?;
    Ok(())
}

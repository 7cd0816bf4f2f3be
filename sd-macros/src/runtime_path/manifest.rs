//! Reads just enough TOML to list a manifest's dependencies. A real parser would add seconds to
//! every user's build, and Cargo has already checked the file.

use std::path::Path;

/// Every table and value, under its whole key. Arrays and escapes are passed over.
pub struct Manifest {
    entries: Vec<(Vec<String>, String)>,
}

enum Piece<'t> {
    /// A string's content, or a bare word.
    Text(&'t str),
    Mark(char),
}

impl Manifest {
    pub fn read(folder: &Path) -> Option<Manifest> {
        std::fs::read_to_string(folder.join("Cargo.toml")).ok().map(|text| Manifest::parse(&text))
    }

    pub fn parse(text: &str) -> Manifest {
        let mut rest = text.trim_start_matches('\u{feff}');
        let mut entries = Vec::new();
        let mut key: Vec<String> = Vec::new();
        // The length of the key of the `[table]`, then of each open inline table.
        let mut tables = vec![0];
        let (mut in_value, mut open_arrays) = (false, 0);
        while let Some(piece) = next_piece(&mut rest) {
            match piece {
                Piece::Mark('[') if in_value => open_arrays += 1,
                Piece::Mark(']') if open_arrays > 0 => open_arrays -= 1,
                _ if open_arrays > 0 => {}
                Piece::Mark('[') => key.clear(),
                Piece::Mark(']') => {
                    tables = vec![key.len()];
                    entries.push((key.clone(), String::new()));
                }
                Piece::Mark('=') => in_value = true,
                Piece::Mark('{') => {
                    tables.push(key.len());
                    in_value = false;
                }
                Piece::Mark(end @ ('}' | ',' | '\n')) => {
                    if end == '}' {
                        tables.pop();
                    }
                    key.truncate(tables.last().copied().unwrap_or(0));
                    in_value = false;
                }
                Piece::Mark(_) => {}
                Piece::Text(value) if in_value => entries.push((key.clone(), value.to_owned())),
                Piece::Text(part) => key.push(part.to_owned()),
            }
        }
        entries.retain(|(key, _)| !key.is_empty());
        Manifest { entries }
    }

    /// None of them is empty.
    pub fn keys(&self) -> impl Iterator<Item = &[String]> {
        self.entries.iter().map(|(key, _)| &key[..])
    }

    pub fn get(&self, wanted: &[&str]) -> Option<&str> {
        self.entries.iter().find(|(key, _)| key == wanted).map(|(_, value)| value.as_str())
    }
}

fn next_piece<'t>(rest: &mut &'t str) -> Option<Piece<'t>> {
    if rest.starts_with('#') {
        *rest = &rest[rest.find('\n')?..];
    }
    let text = *rest;
    if let Some(quote) =
        ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| text.starts_with(quote))
    {
        let (content, after) = split_string(&text[quote.len()..], quote)?;
        *rest = after;
        return Some(Piece::Text(content));
    }
    let is_bare = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    let first = text.chars().next()?;
    if !is_bare(first) {
        *rest = &text[first.len_utf8()..];
        return Some(Piece::Mark(first));
    }
    let (word, after) = text.split_at(text.find(|c| !is_bare(c)).unwrap_or(text.len()));
    *rest = after;
    Some(Piece::Text(word))
}

/// The content of a string that `quote` has opened, and what follows it.
fn split_string<'t>(text: &'t str, quote: &str) -> Option<(&'t str, &'t str)> {
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        if character == '\\' && quote.starts_with('"') {
            characters.next();
        } else if let Some(after) = text[at..].strip_prefix(quote) {
            // A multi-line string may end in quotes of its own.
            return Some((&text[..at], after.trim_start_matches(character)));
        }
    }
    None
}

//! The files that grammars include, and the places in them.
//!
//! On stable Rust, a macro cannot make a span that points into another file. So the tokens of such a
//! file all get the span of the `include` that leads to it, and sd's own [`Span`] also numbers them.

mod lexer;
pub mod unicode;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};

use self::unicode::Unicode;
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, LexemeId, Place, Span};

/// Lexemes are numbered in 32 bits.
const MAX_BYTES: u64 = 16 << 20;

/// What only the macro or the command line knows.
#[derive(Clone, Copy)]
pub struct Host<'h> {
    /// The file that holds an `include` which is in no included file, given its literal and that one's text.
    pub file_of: &'h dyn Fn(proc_macro2::Span, &str) -> Option<PathBuf>,
    /// A name in Unicode's normal form C, if making an identifier of it would not see to that.
    pub normal: fn(&str) -> String,
    /// Whether it wants the grammar's `mentions`.
    pub is_editor: bool,
}

impl Host<'_> {
    /// For a grammar that is in no file, and so can include none.
    pub const NONE: Host<'static> =
        Host { file_of: &|_, _| None, normal: str::to_owned, is_editor: false };
}

#[derive(Default)]
pub struct Files {
    pub list: Vec<File>,
    lexemes: Vec<Lexeme>,
    /// Those that are made of tokens. None of them is read a second time.
    pub(crate) lexed: Vec<Lexed>,
    /// The file that includes them.
    pub(crate) root: Option<PathBuf>,
}

pub struct File {
    /// The path of the file that includes it, with the last part replaced by what that one writes.
    pub path: PathBuf,
    /// Without a byte-order mark, and with `\n` for each line end.
    pub text: Rc<str>,
}

/// A Rust token, a pair of brackets with all that is in it, or a closing bracket.
struct Lexeme {
    file: usize,
    range: Range<usize>,
}

/// The tokens of an included file.
#[derive(Clone)]
pub(crate) struct Lexed {
    pub path: PathBuf,
    pub tokens: TokenStream,
    /// For each token in a row, with each bracket as one of its own. One that a fix has added has none.
    pub lexemes: Vec<Option<LexemeId>>,
    pub sizes: Vec<usize>,
}

impl Lexed {
    pub fn new(path: PathBuf, tokens: TokenStream, lexemes: Vec<Option<LexemeId>>) -> Lexed {
        Lexed { path, sizes: sizes(tokens.clone()), tokens, lexemes }
    }
}

/// For each token in a row: 1, or for an opening bracket how many there are from it to the closing one.
pub(crate) fn sizes(tokens: TokenStream) -> Vec<usize> {
    let (mut sizes, mut open) = (Vec::new(), vec![(tokens.into_iter(), None)]);
    while let Some((innermost, start)) = open.last_mut() {
        match (innermost.next(), *start) {
            (Some(TokenTree::Group(group)), _) => {
                open.push((group.stream().into_iter(), Some(sizes.len())))
            }
            (Some(_), _) => {}
            (None, Some(start)) => {
                sizes[start] = sizes.len() + 1 - start;
                open.pop();
            }
            (None, None) => break,
        }
        sizes.push(1);
    }
    sizes
}

impl Files {
    /// The index of the file that a place lies in, and its bytes in [`File::text`]. None if it is in no included file.
    pub fn locate(&self, place: Place) -> Option<(usize, Range<usize>)> {
        let lexeme = |span: Span| self.lexemes.get(span.lexeme?.index());
        let first = lexeme(place.first)?;
        let last = lexeme(place.last).filter(|last| last.file == first.file).unwrap_or(first);
        Some((first.file, first.range.start..last.range.end.max(first.range.end)))
    }

    /// Reads the file that the literal at `literal` names.
    pub(crate) fn load(
        &mut self,
        path: &Path,
        literal: Span,
        host: Host<'_>,
    ) -> Result<Lexed, Box<Diagnostic>> {
        if let Some(known) = self.lexed.iter().find(|known| known.path == path) {
            return Ok(known.clone());
        }
        let bytes = read(path).map_err(|error| unreadable(path, literal, &error))?;
        let (encoding, mark) = Unicode::marked(&bytes).unwrap_or((Unicode::Utf8, 0));
        let (text, invalid) = encoding.decode(&bytes[mark..]);
        let mut text = with_line_feeds(&text);
        let (file, first) = (self.list.len(), LexemeId::new(self.lexemes.len()));
        // An editor refuses to rename what a macro has made up. It would overwrite the literal.
        let made_up = || literal.rust.resolved_at(proc_macro2::Span::mixed_site());
        let span = if host.is_editor { made_up() } else { literal.rust };
        let lexed = match invalid {
            _ if text.bytes().take(4).any(|byte| byte == 0) => {
                Err((0..0, "this looks like UTF-16 with no byte-order mark".into()))
            }
            Some(invalid) => {
                let (start, byte) = (text.len(), bytes[mark + invalid]);
                text.push(char::REPLACEMENT_CHARACTER);
                Err((
                    start..text.len(),
                    format!("the byte 0x{byte:02X} is not valid {} here", encoding.name()),
                ))
            }
            None => Ok(lexer::lex(&text, span, host.normal)),
        };
        self.list.push(File { path: path.to_owned(), text: text.into() });
        let (range, message, help) = match lexed {
            Ok(Ok((tokens, ranges))) => {
                self.lexemes.push_all(ranges.into_iter().map(|range| Lexeme { file, range }));
                let lexemes = (first.index()..self.lexemes.len()).map(|it| Some(LexemeId::new(it)));
                let lexed = Lexed::new(path.to_owned(), tokens, lexemes.collect_vec());
                self.lexed.push(lexed.clone());
                return Ok(lexed);
            }
            Ok(Err((range, message))) => (
                range,
                message.to_owned(),
                "a grammar is made of Rust tokens, so comments, quotes and escapes are Rust's",
            ),
            Err((range, message)) => {
                (range, message, "save the file as UTF-8, or as UTF-16 with a byte-order mark")
            }
        };
        self.lexemes.push(Lexeme { file, range });
        Err(Diagnostic::error(Span { lexeme: Some(first), ..literal }, message).help(help).into())
    }
}

pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A pipe or a device might never end.
fn read(path: &Path) -> Result<Vec<u8>, String> {
    match std::fs::metadata(path).map_err(|error| error.to_string())? {
        it if !it.is_file() => Err("it is not a regular file".to_owned()),
        it if it.len() > MAX_BYTES => Err(format!("it has more than {} MiB", MAX_BYTES >> 20)),
        _ => std::fs::read(path).map_err(|error| error.to_string()),
    }
}

fn unreadable(path: &Path, literal: Span, why: &str) -> Box<Diagnostic> {
    let error = Diagnostic::error(literal, format!("cannot read {}: {why}", path.display()));
    error.note("the path is relative to the file that the `include` is written in").into()
}

//! The text that a grammar's tokens came from, as far as rustc lets a macro know it.

use std::cell::RefCell;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use sd_grammar::files::Files;
use sd_grammar::verdict::fixes::Source;

pub struct Origin<'f> {
    tokens: TokenStream,
    included: &'f Files,
    /// The file that was read last.
    file: RefCell<Option<(PathBuf, Rc<str>)>>,
}

impl<'f> Origin<'f> {
    pub fn new((tokens, included): (TokenStream, &'f Files)) -> Self {
        Origin { tokens, included, file: RefCell::new(None) }
    }

    fn text(&self, path: PathBuf) -> Option<Rc<str>> {
        let mut file = self.file.borrow_mut();
        if file.as_ref().is_none_or(|file| file.0 != path) {
            let text = std::fs::read_to_string(&path).ok()?.replace("\r\n", "\n");
            *file = Some((path, text.trim_start_matches('\u{feff}').into()));
        }
        file.as_ref().map(|file| Rc::clone(&file.1))
    }
}

impl Source for Origin<'_> {
    fn files(&self) -> &Files {
        self.included
    }

    fn tokens(&self) -> TokenStream {
        self.tokens.clone()
    }

    fn find(&self, span: Span) -> Option<(Rc<str>, Range<usize>)> {
        let span = proc_macro::is_available().then(|| span.unwrap())?;
        let (text, token) = (self.text(span.local_file()?)?, span.source_text()?);
        let lines = text.split_inclusive('\n').take(span.line().checked_sub(1)?);
        let line = lines.map(str::len).sum::<usize>();
        let start = line + text[line..].char_indices().nth(span.column().checked_sub(1)?)?.0;
        // An editor may be expanding text that has not been saved.
        text[start..].starts_with(&token).then(|| (Rc::clone(&text), start..start + token.len()))
    }
}

//! Says which grammar an entry is for, and numbers its tokens, since their spans cannot be stored.

use std::fmt::Write;

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use sd_grammar::collections::PushAll;
use sd_grammar::files::Files;

pub struct Key {
    pub text: String,
    /// In the same order wherever the text is the same.
    pub spans: Vec<Span>,
}

impl Key {
    pub fn new(build: &str, (input, files): (TokenStream, &Files)) -> Key {
        let mut key = Key { text: format!("{build}\n"), spans: vec![Span::call_site()] };
        key.add(input, true);
        // Actions count here, since a place in a file is the number of its lexeme.
        for file in &files.list {
            _ = write!(key.text, "\n{}:{}", file.text.len(), file.text);
        }
        key
    }

    /// Leaves out the code of the rules' actions, which people edit most and no analysis reads.
    fn add(&mut self, tokens: TokenStream, is_outermost: bool) {
        for token in tokens {
            self.spans.push(token.span());
            match token {
                TokenTree::Group(group) => {
                    let is_action = is_outermost
                        && group.delimiter() == Delimiter::Brace
                        && self.text.ends_with("=> ");
                    self.spans.push_all([group.span_open(), group.span_close()]);
                    _ = write!(self.text, "({:?} ", group.delimiter());
                    if !is_action {
                        self.add(group.stream(), false);
                    }
                    self.text.push_str(") ");
                }
                TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint => {
                    self.text.push(punct.as_char());
                }
                other => _ = write!(self.text, "{other} "),
            }
        }
    }
}

//! Counted repetition: `{3}`, `{2,4}` and `{2,}` after a symbol.

use proc_macro2::{Delimiter, Group, TokenTree};

use super::reader::{Reader, flatten};
use crate::diagnostic::Diagnostic;
use crate::model::Times;

const MAX_COUNT: u32 = 1000;

/// Braces that hold only numbers and commas, which no expression does.
pub fn is_count(group: &Group) -> bool {
    let fits = |tree: &TokenTree| match tree {
        TokenTree::Literal(it) => it.to_string().starts_with(|it: char| it.is_ascii_digit()),
        TokenTree::Punct(it) => it.as_char() == ',',
        _ => false,
    };
    group.delimiter() == Delimiter::Brace && {
        let trees = flatten(group.stream()).0;
        !trees.is_empty() && trees.iter().all(fits)
    }
}

impl Reader<'_> {
    /// The inside of the braces.
    pub fn times(&mut self) -> Option<Times> {
        let min = self.count()?;
        let max = match self.eat(",") {
            false => Some(min),
            true if self.at_end() => None,
            true => Some(self.count()?),
        };
        if !self.at_end() {
            self.report(self.expected("`}`").help(FORMS));
            return None;
        }
        if let Some(max) = max.filter(|&max| max < min) {
            let error = Diagnostic::error(self.place_since(0), "the lesser count comes first");
            self.report(error.help(format!("write `{{{max},{min}}}`")));
            return None;
        }
        Some(Times { min, max })
    }

    fn count(&mut self) -> Option<u32> {
        if let Some(TokenTree::Literal(literal)) = self.peek(0)
            && let syn::Lit::Int(number) = syn::Lit::new(literal.clone())
            && number.suffix().is_empty()
        {
            let count = number.base10_parse().ok().filter(|&count| count <= MAX_COUNT);
            if count.is_none() {
                let message = format!("a count may be at most {MAX_COUNT}");
                let help = "repeat it with `*` or `+`, and check the length afterwards";
                self.report(Diagnostic::error(self.span(), message).help(help));
            }
            self.advance(1);
            return count;
        }
        self.report(self.expected("a whole number").help(FORMS));
        None
    }
}

pub const FORMS: &str = "a count follows what it repeats: `a{3}`, `a{0,4}` or `a{2,}`";

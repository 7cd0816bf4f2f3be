//! The pieces of Rust in a grammar: types, paths, patterns and actions.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parse;

use super::fragments::{Constants, grouped};
use super::reader::Reader;
use crate::diagnostic::{Diagnostic, Place};

/// syn recurses on a type, with large frames.
const MAX_TYPE_NESTING: usize = 16;
const MAX_TYPE_TOKENS: usize = 1000;
/// Printing tokens recurses on their brackets.
const MAX_CODE_NESTING: usize = 256;

impl Reader<'_> {
    /// Moves to the first token outside `<…>` at which `stop` holds, or to the end of the item.
    pub fn pass_type(&mut self, stop: impl Fn(&Self) -> bool) {
        let mut open = 0usize;
        while !(self.at_end() || self.at_terminator() || open == 0 && stop(self)) {
            if self.eat_fragment() || self.eat("->") {
                continue;
            }
            if self.is(0, "<") {
                open += 1;
            } else if self.is(0, ">") {
                open = open.saturating_sub(1);
            }
            self.advance(1);
        }
    }

    /// Parses the tokens passed since `start`. `what` is "a type" or the like.
    pub fn parse_since<T: Parse>(&mut self, start: usize, what: &str) -> Option<T> {
        self.parse_around_constants(start, what, |_, _| None)
    }

    pub fn type_since(&mut self, start: usize) -> Option<syn::Type> {
        self.parse_around_constants(start, "a type", |ty: syn::Type, constants| {
            Some(syn::Type::Verbatim(constants.put_back(ty.into_token_stream())))
        })
    }

    pub fn function_since(&mut self, start: usize) -> Option<syn::Path> {
        let what = "the path of a function";
        self.parse_around_constants(start, what, |mut path: syn::Path, constants| {
            for segment in &mut path.segments {
                let syn::PathArguments::AngleBracketed(list) = &mut segment.arguments else {
                    continue;
                };
                for argument in &mut list.args {
                    let tokens = constants.put_back(argument.to_token_stream());
                    *argument = syn::GenericArgument::Type(syn::Type::Verbatim(tokens));
                }
            }
            Some(path)
        })
    }

    /// If syn can parse it only without its constant expressions, `mend` puts those back.
    fn parse_around_constants<T: Parse>(
        &mut self,
        start: usize,
        what: &str,
        mend: impl FnOnce(T, &Constants) -> Option<T>,
    ) -> Option<T> {
        let place = self.place_since(start);
        let tokens: TokenStream = self.since(start).iter().cloned().collect();
        if tokens.is_empty() {
            self.report_expected(what);
            return None;
        }
        if !is_modest_type(tokens) {
            self.report(
                Diagnostic::error(place, format!("this is too complex for {what} in a grammar"))
                    .note(format!(
                        "the limits are {MAX_TYPE_NESTING} levels and {MAX_TYPE_TOKENS} tokens"
                    ))
                    .help("give it a short name outside the grammar"),
            );
            return None;
        }
        let mut constants = Constants::default();
        let without = constants.take_from(self.rust_since(start));
        let whole = syn::parse2(constants.put_back(without.clone())).ok();
        let parsed = whole.or_else(|| mend(syn::parse2(without).ok()?, &constants));
        if parsed.is_none() {
            self.report(Diagnostic::error(place, format!("expected {what} here")));
        }
        parsed
    }

    /// The type after `->`, up to its `=`. One that cannot be read is `()`.
    pub fn output_type(&mut self) -> (Box<syn::Type>, Place) {
        let start = self.position;
        self.pass_type(|reader| reader.is_definer(0));
        if !self.is_definer(0) {
            // A `<` was left open, or the `=` is missing.
            let end = self.position;
            self.position = start;
            while self.position < end && !self.is_definer(0) && !self.is_literal(0) {
                self.advance(1);
            }
        }
        let output = self.type_since(start).unwrap_or_else(unit_type);
        (Box::new(output), self.place_since(start))
    }

    /// A pattern over the user's tokens, with any guard. It is left for rustc to parse.
    pub fn rust_pattern(&mut self) -> TokenStream {
        let start = self.position;
        let mut in_let = false;
        while !self.at_end() && !self.is(0, ";") && !self.is(0, "=>") {
            if self.eat("..=") || self.eat("..") {
                continue;
            }
            // A `.` may also be part of a guard, and `x = …` of an `if let`.
            let ends_here = self.is(0, ".") && (self.peek(1).is_none() || self.item_starts(1));
            if ends_here || !in_let && self.item_starts(0) {
                break;
            }
            in_let = self.is_word(0, "let") || in_let && !self.is_definer(0);
            if !self.eat_fragment() {
                self.advance(1);
            }
        }
        let pattern = self.rust_since(start);
        if pattern.is_empty() {
            self.report_expected("a Rust pattern");
        } else if self.admits_code(pattern.clone(), self.place_since(start)) {
            return grouped(pattern);
        }
        quote::quote!(_)
    }

    /// Reports code that is nested too deeply to be passed on.
    pub fn admits_code(&mut self, code: TokenStream, place: Place) -> bool {
        let mut open = vec![code.into_iter()];
        while let Some(innermost) = open.last_mut() {
            match innermost.next() {
                Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
                Some(_) => {}
                None => drop(open.pop()),
            }
            if open.len() > MAX_CODE_NESTING {
                let message = format!("this code is nested more than {MAX_CODE_NESTING} deep");
                self.report(Diagnostic::error(place, message).help("move it into a function"));
                return false;
            }
        }
        true
    }
}

pub fn unit_type() -> syn::Type {
    syn::parse_quote!(())
}

pub fn is_modest_type(tokens: TokenStream) -> bool {
    is_modest(tokens, 0, &mut 0)
}

/// Bounds syn's recursion from above: any bracket or operator may open a level, until a comma.
fn is_modest(tokens: TokenStream, outer: usize, count: &mut usize) -> bool {
    let mut depth = outer;
    let mut angles = Vec::new();
    let mut after_minus = false;
    for tree in tokens {
        *count += 1;
        let symbol = if let TokenTree::Punct(punct) = &tree { punct.as_char() } else { ' ' };
        match symbol {
            ' ' | ':' | '\'' => {}
            ',' => depth = angles.last().map_or(outer, |before| before + 1),
            '>' if after_minus => {}
            '>' => depth = angles.pop().unwrap_or(depth + 1),
            '<' => {
                angles.push(depth);
                depth += 1;
            }
            _ => depth += 1,
        }
        after_minus = symbol == '-';
        if depth > MAX_TYPE_NESTING || *count > MAX_TYPE_TOKENS {
            return false;
        }
        if let TokenTree::Group(group) = tree
            && (depth == MAX_TYPE_NESTING || !is_modest(group.stream(), depth + 1, count))
        {
            return false;
        }
    }
    true
}

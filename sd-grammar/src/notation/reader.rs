//! A position among Rust tokens, and the small steps that the rest of the notation is read with.

use std::mem;
use std::ops::Range;

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Place, Span};
use crate::files::Lexed;
use crate::model::Name;

pub struct Reader<'d> {
    /// The whole grammar, or the inside of the brackets being read.
    trees: Vec<TokenTree>,
    /// The text of each tree that is an identifier, with any `r#`.
    words: Vec<Option<String>>,
    /// The fragments of a `macro_rules!` that were opened, in order, the outer before the inner.
    fragments: Vec<Fragment>,
    /// The included file that is being read, if one is, and then each tree's offset in its row of tokens.
    file: Option<&'d Lexed>,
    offsets: Vec<usize>,
    pub position: usize,
    /// The brackets being read.
    brackets: Option<Brackets>,
    pub depth: usize,
    /// Whether the current item has been reported for nesting too deeply.
    pub too_deep: bool,
    /// Whether the module line has a `<Tok>`.
    pub user_tokens: bool,
    /// Whether a `=>` belongs to the whole of the token that is being read.
    pub awaits_action: bool,
    diagnostics: &'d mut Vec<Diagnostic>,
}

/// An invisible group, and the trees that it became.
type Fragment = (Group, Range<usize>);

/// A group that knows where it stands.
#[derive(Clone)]
pub struct Brackets {
    pub group: Group,
    pub span: Span,
    /// As in [`Reader::offsets`].
    offset: Option<usize>,
}

impl<'d> Reader<'d> {
    pub fn new(
        input: TokenStream,
        file: Option<&'d Lexed>,
        diagnostics: &'d mut Vec<Diagnostic>,
    ) -> Self {
        let (trees, fragments) = flatten(input);
        Reader {
            words: words(&trees),
            file,
            offsets: file.map_or(Vec::new(), |file| siblings(file, 0, trees.len())),
            trees,
            fragments,
            position: 0,
            brackets: None,
            depth: 0,
            too_deep: false,
            user_tokens: false,
            awaits_action: false,
            diagnostics,
        }
    }

    /// Reads the inside of `brackets`.
    pub fn within<T>(&mut self, brackets: &Brackets, read: impl FnOnce(&mut Self) -> T) -> T {
        let (trees, fragments) = flatten(brackets.group.stream());
        let offsets = match (self.file, brackets.offset) {
            (Some(file), Some(open)) => siblings(file, open + 1, trees.len()),
            _ => Vec::new(),
        };
        let words = mem::replace(&mut self.words, words(&trees));
        let trees = mem::replace(&mut self.trees, trees);
        let offsets = mem::replace(&mut self.offsets, offsets);
        let position = mem::take(&mut self.position);
        let brackets = self.brackets.replace(brackets.clone());
        let fragments = mem::replace(&mut self.fragments, fragments);
        let result = read(self);
        (self.fragments, self.offsets) = (fragments, offsets);
        (self.words, self.trees, self.position, self.brackets) = (words, trees, position, brackets);
        result
    }

    /// Puts what `split` makes of each tree in its place. Fragments are forgotten.
    pub fn split_trees(&mut self, split: impl Fn(TokenTree) -> Vec<TokenTree>) {
        let offsets = mem::take(&mut self.offsets);
        for (index, tree) in mem::take(&mut self.trees).into_iter().enumerate() {
            self.trees.push_all(split(tree));
            offsets.get(index).inspect(|&&offset| self.offsets.resize(self.trees.len(), offset));
        }
        (self.words, self.fragments) = (words(&self.trees), Vec::new());
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.trees.get(self.position + ahead)
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.trees.len()
    }

    pub fn advance(&mut self, count: usize) {
        self.position = (self.position + count).min(self.trees.len());
    }

    pub fn skip_all(&mut self) {
        self.position = self.trees.len();
    }

    /// The tokens that have been passed since `start`.
    pub fn since(&self, start: usize) -> &[TokenTree] {
        &self.trees[start..self.position]
    }

    /// The same with each fragment whole again, for what is Rust and not notation.
    pub fn rust_since(&self, start: usize) -> TokenStream {
        let (mut trees, mut at) = (Vec::new(), start);
        while at < self.position {
            match self.fragments_at(at).find(|(_, place)| place.end <= self.position) {
                Some((group, place)) => {
                    trees.push(group.clone().into());
                    at = place.end;
                }
                None => {
                    trees.push(self.trees[at].clone());
                    at += 1;
                }
            }
        }
        trees.into_iter().collect()
    }

    /// Passes the fragment that starts here, if one does: nothing inside it ends a piece of Rust.
    pub fn eat_fragment(&mut self) -> bool {
        let end = self.fragments_at(self.position).next().map(|(_, place)| place.end);
        self.position = end.unwrap_or(self.position);
        end.is_some()
    }

    fn fragments_at(&self, start: usize) -> impl Iterator<Item = &Fragment> {
        let first = self.fragments.partition_point(|(_, place)| place.start < start);
        self.fragments[first..].iter().take_while(move |(_, place)| place.start == start)
    }

    /// An identifier as written, so that `r#token` is never taken for `token`.
    pub fn word(&self, ahead: usize) -> Option<&str> {
        self.words.get(self.position + ahead)?.as_deref()
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        self.word(ahead) == Some(word)
    }

    pub fn is_literal(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Literal(_)))
    }

    /// Whether `symbol` stands there. What follows it does not matter, as Rust joins `*;` too.
    pub fn is(&self, ahead: usize, symbol: &str) -> bool {
        let symbol = symbol.as_bytes();
        let mut index = 0;
        while index < symbol.len() {
            let Some(TokenTree::Punct(punct)) = self.peek(ahead + index) else { return false };
            // These are two of Rust's tokens each, and `macro_rules!` forgets that they touched.
            let seam = matches!((symbol, index), (b"%%", 0) | (b"::=", 1));
            let joined = index + 1 == symbol.len() || seam || punct.spacing() == Spacing::Joint;
            if punct.as_char() != char::from(symbol[index]) || !joined {
                return false;
            }
            index += 1;
        }
        true
    }

    /// Those of any sort.
    pub fn brackets(&self, ahead: usize) -> Option<Brackets> {
        let (TokenTree::Group(group), index) = (self.peek(ahead)?, self.position + ahead) else {
            return None;
        };
        let (span, offset) = (self.span_at(index), self.offsets.get(index).copied());
        Some(Brackets { group: group.clone(), span, offset })
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<Brackets> {
        self.brackets(ahead).filter(|brackets| brackets.group.delimiter() == delimiter)
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.is(0, symbol);
        if found {
            self.advance(symbol.len());
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(0, word);
        if found {
            self.advance(1);
        }
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Brackets> {
        let group = self.group(0, delimiter)?;
        self.advance(1);
        Some(group)
    }

    pub fn eat_name(&mut self) -> Option<Name> {
        let word = self.word(0)?;
        let name = Name { text: word.trim_start_matches("r#").to_owned(), span: self.span() };
        self.advance(1);
        Some(name)
    }

    /// Whether `=` or `::=` stands there.
    pub fn is_definer(&self, ahead: usize) -> bool {
        self.is(ahead, "::=")
            || self.is(ahead, "=") && !self.is(ahead, "=>") && !self.is(ahead, "==")
    }

    pub fn eat_definer(&mut self) -> bool {
        self.is_definer(0) && (self.eat("::=") || self.eat("="))
    }

    pub fn at_terminator(&self) -> bool {
        self.is(0, ";") || self.is(0, ".") && !self.is(0, "..")
    }

    pub fn eat_terminator(&mut self) -> bool {
        self.at_terminator() && (self.eat(";") || self.eat("."))
    }

    fn span_at(&self, index: usize) -> Span {
        let lexeme = self.file.and_then(|file| file.lexemes[self.offsets[index]]);
        Span { rust: self.trees[index].span(), lexeme }
    }

    /// Of the next token, or of the nearest thing if there is none.
    pub fn span(&self) -> Span {
        match (self.peek(0), &self.brackets) {
            (Some(_), _) => self.span_at(self.position),
            (None, Some(Brackets { group, offset, .. })) => {
                let last =
                    |(file, open): (&Lexed, usize)| file.lexemes[open + file.sizes[open] - 1];
                Span { rust: group.span_close(), lexeme: self.file.zip(*offset).and_then(last) }
            }
            (None, None) => self.previous_span(),
        }
    }

    pub fn previous_span(&self) -> Span {
        match (self.position, &self.brackets) {
            (1.., _) => self.span_at(self.position - 1),
            (0, Some(Brackets { group, span, .. })) => Span { rust: group.span_open(), ..*span },
            (0, None) => Span::call_site(),
        }
    }

    /// From the token at `start` to the last one passed.
    pub fn place_since(&self, start: usize) -> Place {
        match start < self.position {
            true => Place { first: self.span_at(start), last: self.previous_span() },
            false => self.span().into(),
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn mistakes(&self) -> usize {
        self.diagnostics.len()
    }

    /// An error on the next token.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let opener = |group: &Group| brackets(group.delimiter()).0;
        let found = match (self.peek(0), &self.brackets) {
            (None, None) => "the end of the grammar".to_owned(),
            (None, Some(it)) => format!("`{}`", brackets(it.group.delimiter()).1),
            (Some(TokenTree::Group(group)), _) => format!("`{}`", opener(group)),
            (Some(tree), _) => {
                let long = ["::=", "::", "->", "=>", "==", "..=", ".."];
                match long.into_iter().find(|symbol| self.is(0, symbol)) {
                    Some(symbol) => format!("`{symbol}`"),
                    None => format!("`{tree}`"),
                }
            }
        };
        Diagnostic::error(self.span(), format!("expected {what}, found {found}"))
    }

    pub fn report_expected(&mut self, what: &str) {
        self.report(self.expected(what));
    }
}

fn brackets(delimiter: Delimiter) -> (char, char) {
    match delimiter {
        Delimiter::Brace => ('{', '}'),
        Delimiter::Bracket => ('[', ']'),
        Delimiter::Parenthesis | Delimiter::None => ('(', ')'),
    }
}

/// The offsets of `count` trees that follow one another.
fn siblings(file: &Lexed, first: usize, count: usize) -> Vec<usize> {
    let next = |&offset: &usize| Some(offset + file.sizes.get(offset)?);
    std::iter::successors(Some(first), next).take(count).collect_vec()
}

fn words(trees: &[TokenTree]) -> Vec<Option<String>> {
    let word = |tree: &TokenTree| match tree {
        TokenTree::Ident(ident) => Some(ident.to_string()),
        _ => None,
    };
    trees.iter().map(word).collect_vec()
}

/// Opens the invisible groups that `macro_rules!` puts around fragments. One that holds a choice
/// gets parentheses, so that it still binds as a unit.
pub fn flatten(input: TokenStream) -> (Vec<TokenTree>, Vec<Fragment>) {
    let (mut trees, mut fragments) = (Vec::new(), Vec::<Fragment>::new());
    // Each stream that is being read, with its place among the fragments.
    let mut open = vec![(input.into_iter(), None)];
    while let Some((innermost, fragment)) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                fragments.push((group.clone(), trees.len()..trees.len() + 1));
                if holds(&group, '|') {
                    let mut visible = Group::new(Delimiter::Parenthesis, group.stream());
                    visible.set_span(group.span());
                    trees.push(visible.into());
                } else {
                    open.push((group.stream().into_iter(), Some(fragments.len() - 1)));
                }
            }
            Some(tree) => trees.push(tree),
            None => {
                fragment.inspect(|&index| fragments[index].1.end = trees.len());
                open.pop();
            }
        }
    }
    fragments.retain(|(_, place)| !place.is_empty());
    (trees, fragments)
}

/// Whether `symbol` stands directly inside `group`.
pub fn holds(group: &Group, symbol: char) -> bool {
    let is_it = |tree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == symbol);
    group.stream().into_iter().any(is_it)
}

pub fn punct(symbol: char, span: proc_macro2::Span) -> TokenTree {
    let mut punct = Punct::new(symbol, Spacing::Alone);
    punct.set_span(span);
    punct.into()
}

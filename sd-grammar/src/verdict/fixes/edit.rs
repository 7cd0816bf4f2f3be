//! Edits to a grammar's source. They are made on its Rust tokens, so the copy that is tried has
//! exactly the change that is shown.

use std::ops::Range;
use std::path::PathBuf;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::collections::{Map, PushAll};
use crate::diagnostic::{LexemeId, Place, Span, any_error, identity};
use crate::files::{self, Files, Host, Lexed};
use crate::model::Grammar;
use crate::runtime::Order;

/// The tokens of a grammar in a row, with each bracket as one of its own. Those of included files come last.
pub struct Row {
    tokens: Vec<Flat>,
    /// By token.
    lexemes: Vec<Option<LexemeId>>,
    /// The tokens of the grammar's own file, and those of each included one.
    own: Range<usize>,
    included: Vec<(PathBuf, Range<usize>)>,
    root: Option<PathBuf>,
    /// The tokens that each span covers, unless several places have that span.
    places: Map<String, Option<Range<usize>>>,
}

#[derive(Clone)]
enum Flat {
    Open(Group),
    Close(Group),
    Leaf(TokenTree),
}

#[derive(Clone, PartialEq)]
pub enum Piece {
    /// Its brackets match.
    Text(String),
    Open,
    Close,
    /// Tokens of the source as they are.
    Source(Range<usize>),
    /// Starts a line that is indented like that of this token.
    LineLike(usize),
}

/// Puts pieces in the place of some tokens, of which there is at least one.
#[derive(Clone, PartialEq)]
pub struct Change {
    pub range: Range<usize>,
    pub with: Vec<Piece>,
}

/// New text for some bytes of a file.
pub struct Replacement {
    pub range: Range<usize>,
    /// Its line ends are `\n`.
    pub text: String,
}

pub fn text(text: impl Into<String>) -> Piece {
    Piece::Text(text.into())
}

impl Change {
    pub fn before(token: usize, words: &str) -> Change {
        let range = token..token + 1;
        Change { with: vec![text(format!("{words} ")), Piece::Source(range.clone())], range }
    }

    pub fn after(token: usize, words: &str) -> Change {
        let range = token..token + 1;
        Change { with: vec![Piece::Source(range.clone()), text(format!(" {words}"))], range }
    }

    pub fn instead(range: Range<usize>, words: &str) -> Change {
        Change { range, with: vec![text(words)] }
    }
}

impl Row {
    pub fn new(input: TokenStream, files: &Files) -> Row {
        let (tokens, lexemes, included, root) =
            (Vec::new(), Vec::new(), Vec::new(), files.root.clone());
        let mut row = Row { tokens, lexemes, own: 0..0, included, root, places: Map::new() };
        row.own = row.add(input);
        row.lexemes.resize(row.tokens.len(), None);
        for Lexed { path, tokens, lexemes, .. } in &files.lexed {
            row.lexemes.extend(lexemes);
            let range = row.add(tokens.clone());
            row.included.push((path.clone(), range));
        }
        row
    }

    fn add(&mut self, input: TokenStream) -> Range<usize> {
        let first = self.tokens.len();
        let mut open = vec![(input.into_iter(), 0)];
        while let Some((innermost, start)) = open.last_mut() {
            let (start, here) = (*start, self.tokens.len());
            match innermost.next() {
                Some(TokenTree::Group(group)) => {
                    open.push((group.stream().into_iter(), here));
                    self.tokens.push(Flat::Open(group));
                }
                Some(leaf) => {
                    self.note(leaf.span(), here..here + 1);
                    self.tokens.push(Flat::Leaf(leaf));
                }
                None => {
                    open.pop();
                    if let Some(Flat::Open(group)) = self.tokens.get(start).cloned()
                        && !open.is_empty()
                    {
                        // The reader sees through the group around a macro's fragment.
                        if group.delimiter() != Delimiter::None {
                            self.note(group.span(), start..here + 1);
                        }
                        self.tokens.push(Flat::Close(group));
                    }
                }
            }
        }
        first..self.tokens.len()
    }

    fn note(&mut self, rust: proc_macro2::Span, range: Range<usize>) {
        let span = Span { rust, lexeme: self.lexemes.get(range.start).copied().flatten() };
        let identity = identity(span);
        let place = (!self.places.contains_key(&identity)).then_some(range);
        self.places.insert(identity, place);
    }

    pub fn find(&self, place: Place) -> Option<Range<usize>> {
        let find = |span: Span| self.places.get(&identity(span))?.as_ref();
        Some(find(place.first)?.start..find(place.last)?.end).filter(|range| !range.is_empty())
    }

    /// The token as it is written; for a bracket, that one.
    pub fn word(&self, index: usize) -> String {
        let bracket = |group: &Group, all: [&str; 3]| match group.delimiter() {
            Delimiter::Parenthesis => all[0].to_owned(),
            Delimiter::Bracket => all[1].to_owned(),
            Delimiter::Brace => all[2].to_owned(),
            Delimiter::None => String::new(),
        };
        match self.tokens.get(index) {
            Some(Flat::Open(group)) => bracket(group, ["(", "[", "{"]),
            Some(Flat::Close(group)) => bracket(group, [")", "]", "}"]),
            Some(Flat::Leaf(leaf)) => leaf.to_string(),
            None => String::new(),
        }
    }

    /// The index after a token, or after the group that it opens.
    pub fn past(&self, mut index: usize) -> usize {
        let mut depth = 0;
        loop {
            match self.tokens.get(index) {
                Some(Flat::Open(_)) => depth += 1,
                Some(Flat::Close(_)) => depth -= 1,
                Some(Flat::Leaf(_)) => {}
                None => return index,
            }
            index += 1;
            if depth <= 0 {
                return index;
            }
        }
    }

    /// Where the attributes and doc comments start that stand right before a token.
    pub fn before_attributes(&self, mut index: usize) -> usize {
        while let Some(Flat::Close(group)) = self.tokens.get(index.wrapping_sub(1))
            && group.delimiter() == Delimiter::Bracket
            && let Some(open) =
                (0..index).rev().find(|&open| self.past(open) == index && open + 1 < index)
            && self.word(open.wrapping_sub(1)) == "#"
        {
            index = open - 1;
        }
        index
    }

    pub fn span(&self, index: usize) -> Span {
        let rust = match &self.tokens[index] {
            Flat::Open(group) => group.span_open(),
            Flat::Close(group) => group.span_close(),
            Flat::Leaf(leaf) => leaf.span(),
        };
        Span { rust, lexeme: self.lexemes[index] }
    }

    /// The grammar with these changes, unless it then has errors.
    pub fn edited(&self, changes: &[Change]) -> Option<Grammar> {
        let mut files = Files::default();
        for (path, range) in &self.included {
            let (tokens, lexemes) = self.edited_file(range, changes)?;
            files.lexed.push(Lexed::new(path.clone(), tokens, lexemes));
        }
        let host = Host { file_of: &|_, _| self.root.clone(), ..Host::NONE };
        let (grammar, diagnostics) =
            crate::read_in(self.edited_file(&self.own, changes)?.0, host, &mut files);
        grammar.filter(|_| !any_error(&diagnostics))
    }

    /// None if the changes overlap, or leave brackets unmatched.
    fn edited_file(
        &self,
        file: &Range<usize>,
        changes: &[Change],
    ) -> Option<(TokenStream, Vec<Option<LexemeId>>)> {
        let (mut pieces, mut done, mut lexemes) = (Vec::new(), file.start, Vec::new());
        for Change { range, with } in
            in_order(changes).into_iter().filter(|it| file.contains(&it.range.start))
        {
            pieces.push(Piece::Source(Some(done..range.start).filter(|it| it.start <= it.end)?));
            pieces.push_all(with.iter().cloned());
            done = range.end;
        }
        pieces.push(Piece::Source(done..file.end));

        let mut open: Vec<Vec<TokenTree>> = vec![Vec::new()];
        let close = |open: &mut Vec<Vec<TokenTree>>, like: Option<&Group>| {
            let delimiter = like.map_or(Delimiter::Parenthesis, Group::delimiter);
            let mut group = Group::new(delimiter, open.pop()?.into_iter().collect());
            like.inspect(|like| group.set_span(like.span()));
            open.last_mut().map(|outer| outer.push(group.into()))
        };
        for piece in pieces {
            lexemes.push_all(matches!(piece, Piece::Open | Piece::Close).then_some(None));
            match piece {
                Piece::Text(text) => {
                    let tokens = text.parse::<TokenStream>().ok()?;
                    lexemes.push_all(files::sizes(tokens.clone()).iter().map(|_| None));
                    open.last_mut()?.push_all(tokens);
                }
                Piece::Open => open.push(Vec::new()),
                Piece::Close => close(&mut open, None)?,
                Piece::LineLike(_) => {}
                Piece::Source(range) => {
                    lexemes.extend(self.lexemes.get(range.clone())?);
                    for token in self.tokens.get(range)? {
                        match token {
                            Flat::Open(_) => open.push(Vec::new()),
                            Flat::Close(group) => close(&mut open, Some(group))?,
                            Flat::Leaf(leaf) => open.last_mut()?.push(leaf.clone()),
                        }
                    }
                }
            }
        }
        let [whole] = <[_; 1]>::try_from(open).ok()?;
        Some((whole.into_iter().collect(), lexemes))
    }

    /// The same changes to the text of the file, in order. `bytes` says where a span is in that.
    pub fn replacements(
        &self,
        changes: &[Change],
        file: &str,
        bytes: &dyn Fn(Span) -> Option<Range<usize>>,
    ) -> Option<Vec<Replacement>> {
        let extent = |range: &Range<usize>| {
            // The lexeme of an opening bracket reaches to the closing one.
            let last = bytes(self.span(range.end - 1))?;
            let is_open = matches!(self.tokens[range.end - 1], Flat::Open(_))
                && self.lexemes[range.end - 1].is_some();
            Some(
                bytes(self.span(range.start))?.start..if is_open {
                    last.start + 1
                } else {
                    last.end
                },
            )
        };
        let mut replacements = Vec::new();
        for change in in_order(changes) {
            let (mut range, mut text) = (extent(&change.range)?, String::new());
            for piece in &change.with {
                match piece {
                    Piece::Text(words) => text += words,
                    Piece::Open => text.push('('),
                    Piece::Close => text.push(')'),
                    Piece::Source(tokens) if tokens.is_empty() => {}
                    Piece::Source(tokens) => text += file.get(extent(tokens)?)?,
                    Piece::LineLike(token) => {
                        // A comment at the end of the line stays with what it is about.
                        let rest = file[range.end..].lines().next().unwrap_or_default();
                        if rest.trim_start().starts_with("//") {
                            text += rest;
                            range.end += rest.len();
                        }
                        let line = &file[line_start(file, bytes(self.span(*token))?.start)..];
                        text.push('\n');
                        text.extend(line.chars().take_while(|it| matches!(it, ' ' | '\t')));
                    }
                }
            }
            if text.is_empty() {
                range.start = file[..range.start].trim_end_matches([' ', '\t']).len();
            }
            replacements.push(Replacement { range, text });
        }
        Some(replacements)
    }
}

fn in_order(changes: &[Change]) -> Vec<&Change> {
    let mut ordered = Vec::from_iter(changes);
    ordered.order_by_key(|change| change.range.start);
    ordered
}

fn line_start(file: &str, offset: usize) -> usize {
    file[..offset].rfind('\n').map_or(0, |end| end + 1)
}

/// The lines that the replacements touch, as they become.
pub fn edited_lines(file: &str, replacements: &[Replacement]) -> Vec<String> {
    let (mut edited, mut done, mut touched) = (String::new(), 0, Vec::new());
    for Replacement { range, text } in replacements {
        edited += &file[done..range.start.max(done)];
        touched.push(edited.len()..edited.len() + text.len());
        edited += text;
        done = range.end;
    }
    edited += &file[done..];
    let (mut lines, mut start) = (Vec::new(), 0);
    for line in edited.split('\n') {
        let end = start + line.len();
        if touched.iter().any(|it| it.start <= end && start <= it.end) && !line.trim().is_empty() {
            lines.push(line.trim().to_owned());
        }
        start = end + 1;
    }
    lines
}

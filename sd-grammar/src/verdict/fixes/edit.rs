//! Edits to a grammar's source. They are made on its Rust tokens, so the copy that is tried has
//! exactly the change that is shown.

use std::collections::HashMap;
use std::ops::Range;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use crate::diagnostic::{Place, identity};
use crate::runtime::Order;

/// The tokens of a grammar in a row, with each bracket as one of its own.
pub struct Row {
    tokens: Vec<Flat>,
    /// The tokens that each span covers, unless several places have that span.
    places: HashMap<String, Option<Range<usize>>>,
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
    pub fn new(input: TokenStream) -> Row {
        let mut row = Row { tokens: Vec::new(), places: HashMap::new() };
        let mut open = vec![(input.into_iter(), 0)];
        while let Some((innermost, start)) = open.last_mut() {
            let (start, here) = (*start, row.tokens.len());
            match innermost.next() {
                Some(TokenTree::Group(group)) => {
                    open.push((group.stream().into_iter(), here));
                    row.tokens.push(Flat::Open(group));
                }
                Some(leaf) => {
                    row.note(leaf.span(), here..here + 1);
                    row.tokens.push(Flat::Leaf(leaf));
                }
                None => {
                    open.pop();
                    if let Some(Flat::Open(group)) = row.tokens.get(start).cloned()
                        && !open.is_empty()
                    {
                        // The reader sees through the group around a macro's fragment.
                        if group.delimiter() != Delimiter::None {
                            row.note(group.span(), start..here + 1);
                        }
                        row.tokens.push(Flat::Close(group));
                    }
                }
            }
        }
        row
    }

    fn note(&mut self, span: Span, range: Range<usize>) {
        self.places.entry(identity(span)).and_modify(|it| *it = None).or_insert(Some(range));
    }

    pub fn find(&self, place: Place) -> Option<Range<usize>> {
        let find = |span| self.places.get(&identity(span))?.as_ref();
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
        match &self.tokens[index] {
            Flat::Open(group) => group.span_open(),
            Flat::Close(group) => group.span_close(),
            Flat::Leaf(leaf) => leaf.span(),
        }
    }

    /// None if the changes overlap, or leave brackets unmatched.
    pub fn edited(&self, changes: &[Change]) -> Option<TokenStream> {
        let (mut pieces, mut done) = (Vec::new(), 0);
        for Change { range, with } in in_order(changes) {
            pieces.push(Piece::Source(Some(done..range.start).filter(|it| it.start <= it.end)?));
            pieces.extend(with.iter().cloned());
            done = range.end;
        }
        pieces.push(Piece::Source(done..self.tokens.len()));

        let mut open: Vec<Vec<TokenTree>> = vec![Vec::new()];
        let close = |open: &mut Vec<Vec<TokenTree>>, like: Option<&Group>| {
            let delimiter = like.map_or(Delimiter::Parenthesis, Group::delimiter);
            let mut group = Group::new(delimiter, open.pop()?.into_iter().collect());
            like.inspect(|like| group.set_span(like.span()));
            open.last_mut().map(|outer| outer.push(group.into()))
        };
        for piece in pieces {
            match piece {
                Piece::Text(text) => open.last_mut()?.extend(text.parse::<TokenStream>().ok()?),
                Piece::Open => open.push(Vec::new()),
                Piece::Close => close(&mut open, None)?,
                Piece::LineLike(_) => {}
                Piece::Source(range) => {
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
        Some(whole.into_iter().collect())
    }

    /// The same changes to the text of the file, in order. `bytes` says where a span is in that.
    pub fn replacements(
        &self,
        changes: &[Change],
        file: &str,
        bytes: &dyn Fn(Span) -> Option<Range<usize>>,
    ) -> Option<Vec<Replacement>> {
        let extent = |range: &Range<usize>| {
            Some(bytes(self.span(range.start))?.start..bytes(self.span(range.end - 1))?.end)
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
